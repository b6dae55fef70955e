"""A first scenario for a hospital, from the few answers that its planner has to hand."""

from collections.abc import Mapping
from typing import Any

from bedcore.errors import InputError
from bedcore.scenario import FIELDS, NamedWard, Scenario, starter_text
from bedcore.scenario.made_up import figures
from bedcore.scenario.ward_rules import nearest_to_the_marks
from bedcore.support.wording import whole


def starter_for(answers: Mapping[str, Any]) -> Scenario:
    """Scale the starter to a hospital.

    Args:
        answers: What is known, by dotted key, such as {"beds.total": 420}. None leaves a key out.

    Returns:
        A scenario with those answers. Its other sizes are guessed in proportion to them, and every figure
        that is not an answer is in `Scenario.made_up`.

    Raises:
        ScenarioError: Naming every answer that is not valid.
    """
    starter = Scenario.from_toml(starter_text())
    guesses = _guesses(starter, _valid(answers))
    if answers.get("limits.conversion_block") not in (None, 1):
        guesses["beds.wards"] = None
    scenario = starter.replace(guesses | dict(answers))
    return scenario.replace(
        {"notes.made_up": [key for key in figures(scenario._given) if key not in answers]}
    )


def _valid(answers: Mapping[str, Any]) -> dict[str, Any]:
    """The answers to guess from. The scenario itself reports the others."""
    valid = {}
    for key, value in answers.items():
        try:
            valid[key] = FIELDS[key].clean(value)
        except (KeyError, InputError):
            continue
    return valid


def _guesses(starter: Scenario, known: dict[str, Any]) -> dict[str, Any]:
    guesses: dict[str, Any] = {}

    def size(key: str) -> float:
        """As answered, or else as guessed, or else the starter's."""
        value = known.get(key, guesses.get(key, starter.get(key)))
        return float(sum(value) / max(len(value), 1) if isinstance(value, tuple) else value)

    def like(key: str, *others: str, least: int = 0) -> None:
        """Keep the starter's ratio of `key` to the first of `others` that was answered, or the last."""
        other = next((other for other in others if other in known), others[-1])
        guesses[key] = max(whole(starter.get(key) * size(other) / starter.get(other)), least)

    total = size("beds.total")
    like("beds.isolation", "beds.total")
    if known.get("beds.wards"):
        wards = known["beds.wards"]
        marked = sum(ward.beds for ward in wards if ward.open)
        guesses["beds.isolation"] = nearest_to_the_marks(wards, marked or wards[0].beds)
    guesses["beds.isolation"] = max(
        min(guesses["beds.isolation"], total - known.get("ordinary_ward.patients", 0)), 0
    )
    guesses["beds.wards"] = _wards(starter, int(total), int(size("beds.isolation")))
    like("isolation_ward.patients", "beds.isolation")
    like("arrivals.epidemic.last", "isolation_ward.patients", "beds.total", least=1)

    ordinary = max(total - size("beds.isolation"), 0) / (starter.beds.total - starter.beds.isolation)
    guesses["ordinary_ward.patients"] = int(starter.ordinary_ward.patients * ordinary)
    like("arrivals.elective.expected", "limits.max_electives", "beds.total")
    like("limits.max_electives", "arrivals.elective.expected")
    like("limits.max_referrals", "arrivals.elective.expected", least=1)
    like("waiting_list.patients", "arrivals.elective.expected")
    like("goals.subsidy_budget", "beds.total")
    like("costs.final_waiting", "costs.subsidy.linear")

    # Emergencies fill what the electives leave, so that the wards are as full as the starter's.
    elective, stay = "arrivals.elective.expected", "ordinary_ward.elective_stay_days"
    emergency_days = starter.get("arrivals.emergency.expected") * starter.get("ordinary_ward.mean_stay_days")
    bed_days = ordinary * (emergency_days + starter.get(elective) * starter.get(stay))
    left = max(bed_days - size(elective) * size(stay), bed_days / 10)
    guesses["arrivals.emergency.expected"] = whole(left / size("ordinary_ward.mean_stay_days"))
    return guesses


def _wards(starter: Scenario, total: int, open_now: int) -> list[NamedWard]:
    """The starter's wards at this hospital's scale, after one that holds the beds that are open now."""
    first, *others = starter.beds.wards or ()
    wards = [NamedWard(first.name, open_now)] if 0 < open_now <= total else []
    for ward in others:
        beds = min(max(whole(ward.beds * total / starter.beds.total), 1), total - sum(w.beds for w in wards))
        wards += [NamedWard(ward.name, beds)] if beds > 0 else []
    return wards
