"""Warnings about what no plan can mend, and about the plan's own limits."""

from bedcore.advice.danger import DANGEROUS_CHANCE
from bedcore.advice.obstacles import obstacles
from bedcore.engine.beds import most_beds
from bedcore.engine.run import Amounts, Run
from bedcore.scenario import Scenario
from bedcore.scenario.derived import periods_in_bed
from bedcore.scenario.timing import counts_every_day, longest_refit, waits_a_period
from bedcore.scenario.wording import period_name
from bedcore.support.messages import Message, Option
from bedcore.support.wording import percent, whole

_CHANCE_WORTH_A_WARNING = 0.1
_OUTSIDE_WORTH_A_WARNING = 0.05


def coping_warnings(run: Run, *, goal_explained: bool = False) -> list[str]:
    """With `goal_explained`, a warning about the risk goal has already named the limits on isolation beds."""
    too_few_beds = None if goal_explained else _beyond_isolation_beds(run)
    warnings = [
        too_few_beds or _beyond_all_beds(run),
        shortage_is_free(run.scenario, run.shortage_chance),
        _outside(run),
    ]
    return [warning for warning in warnings if warning]


def _beyond_isolation_beds(run: Run) -> str | None:
    scenario = run.scenario
    most = most_beds(scenario)
    chances = run.shortage_chance_with(most)
    if chances[0] > DANGEROUS_CHANCE:
        chances[0] = 0  # The plan's first warning is about that period.
    worst = int(chances.argmax())
    if chances[worst] < _CHANCE_WORTH_A_WARNING:
        return None
    ready = (scenario.beds.isolation, *most)[worst + 1 - waits_a_period(scenario)]
    chance = "almost surely" if chances[worst] >= 0.995 else f"with a chance of {percent(chances[worst])},"
    return Message(
        f"The hospital {'cannot' if chances[worst] >= 0.5 else 'may not'} cope, whatever it does: in "
        f"{period_name(scenario, worst + 1)}, {chance} there will be more isolation patients than "
        + (
            "it has beds ready for"
            if counts_every_day(scenario) and longest_refit(scenario)
            else f"the {ready:,} beds it could have ready"
        ),
        ". That is because ",
        obstacles(run, worst + 1, chances[worst]),
        ". It would need that changed, or transfers to other hospitals.",
    )


def _beyond_all_beds(run: Run) -> str | None:
    scenario = run.scenario
    emergency_beds = run.emergency_arrivals.mean(axis=0) * periods_in_bed(scenario, scenario.ordinary_ward)
    needed = run.quantile("isolation_patients", 0.5) + emergency_beds
    worst = int(needed.argmax())
    if whole(needed[worst]) <= scenario.beds.total:
        return None
    return (
        f"The hospital cannot cope, whatever it does: in {period_name(scenario, worst + 1)} isolation "
        f"patients and emergencies alone need about {whole(needed[worst]):,} beds, and it has "
        f"{scenario.beds.total:,}."
    )


def shortage_is_free(scenario: Scenario, chances: Amounts) -> str | None:
    worst = float(chances.max())
    if scenario.costs.shortage or scenario.goals.shortage_risk is not None or worst < _CHANCE_WORTH_A_WARNING:
        return None
    return Message(
        f"Nothing counts against a shortage, so this plan lets its chance reach {percent(worst)}. Set ",
        Option("goals.shortage_risk"),
        " or ",
        Option("costs.shortage"),
        ".",
    )


def _outside(run: Run) -> str | None:
    if run.outside_share < _OUTSIDE_WORTH_A_WARNING:
        return None
    return (
        f"{percent(run.outside_share)} of the simulated decisions were in states outside what was solved "
        "for. The costs shown are true of this plan, but a finer resolution may find a better one."
    )
