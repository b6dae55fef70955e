"""Today's warnings and notes in words: who has no bed, and why a high risk remains."""

from datetime import date

import numpy as np

from bedcore.advice.danger import DANGEROUS_CHANCE, for_less_risk, unavoidable
from bedcore.advice.obstacles import limits_on_beds, refit_time
from bedcore.engine.beds import nearest_allowed
from bedcore.engine.daily import DailySolution
from bedcore.engine.decision import Decision
from bedcore.engine.ward_days import usable_beds
from bedcore.hospital.isolation_beds import IsolationBeds
from bedcore.hospital.state import HospitalState
from bedcore.scenario import Scenario
from bedcore.scenario.timing import Timing
from bedcore.scenario.wording import period_noun
from bedcore.support.messages import Message, Option, joined
from bedcore.support.wording import counted, listed, money, percent

_GAIN_WORTH_NAMING = 0.02
_SHARE_WORTH_NAMING = 0.2


def short_date(day: date) -> str:
    """Such as "Thursday 5 Nov"."""
    return f"{day:%A} {day.day} {day:%b}"


def without_a_bed(scenario: Scenario, state: HospitalState) -> int:
    usable = usable_beds(scenario, state, np.array([state.beds.total]))[0]
    return max(scenario.isolation_ward.patients - int(usable), 0)


def no_bed_now(patients: int) -> str:
    if not patients:
        return ""
    return f"{counted(patients, 'patient')} {'has' if patients == 1 else 'have'} no isolation bed now."


def out_of_turn(scenario: Scenario, decision: Decision) -> list[str]:
    """A note, if slower wards may be opening only because they are listed before a quick one."""
    timing, wards = Timing.of(scenario), {ward.name: ward for ward in scenario.beds.wards or ()}
    days = {move.name: timing.refit_of(wards.get(move.name)) for move in decision.wards}
    last = list(days)[-1:] if decision.to_isolation else []
    if not (slower := [name for quick in last for name in days if days[name] > days[quick]]):
        return []
    return [
        f"{last[0]} is ready sooner than {listed(slower, 3)}, but wards open in the order in which they are "
        "listed. If it can open first, list it earlier."
    ]


def partly_open(beds: IsolationBeds) -> list[str]:
    """A note, if the isolation beds are not a whole number of wards."""
    return [
        f"Only {count:,} of the {ward.beds:,} beds in {ward.name} count as open. If that is wrong, say which "
        "wards are."
        for ward in beds.wards
        if 0 < (count := beds.open.get(ward.name, 0)) < ward.beds
    ]


def danger(solution: DailySolution) -> str | None:
    scenario, chance = solution.problem.scenario, float(solution.shortage_chance[0])
    if chance <= DANGEROUS_CHANCE:
        return None
    safest = solution.problem.safest()
    least = float(safest.shortage_chance[0])
    sentences: list[str] = [
        f"The chance of running short of isolation beds on some day of the coming {period_noun(scenario)} is "
        f"{percent(chance)}, even if you follow this advice."
    ]
    if least > DANGEROUS_CHANCE:
        sentences.append(unavoidable(least, chance, _obstacles(safest), "No action"))
    if least <= DANGEROUS_CHANCE or chance - least >= _GAIN_WORTH_NAMING:
        sentences += [_outweighed(solution, least), for_less_risk(scenario)]
    return joined(" ", sentences)


def _obstacles(safest: DailySolution) -> Message:
    problem = safest.problem
    scenario, period = problem.scenario, Timing.of(problem.scenario).period
    over = (problem.patients[:, 1:] - safest.held)[:, :period].clip(min=0)
    beyond_beds, refitting = (
        float(days.any(axis=1).mean()) for days in (over, safest.short[:, :period] > over)
    )
    now = scenario.beds.total, scenario.beds.isolation, problem.patients[0, 0]
    held_back = nearest_allowed(scenario, *now, scenario.ordinary_ward.patients) < nearest_allowed(
        scenario, *now
    )
    limits = ["too few ordinary beds are free to convert"] if held_back else limits_on_beds(scenario, 1)
    if problem.choices[1] < nearest_allowed(scenario, *now, scenario.ordinary_ward.patients):
        opened, most = problem.state.converted_within(period)[0], scenario.limits.max_conversions
        used = f"{opened:,} of the {most:,} beds that can convert in a {period_noun(scenario)} just have"
        limits = [Message(used, " (", Option("limits.max_conversions"), ")")]
    causes = [(beyond_beds, limits), (refitting, [refit_time(scenario)])]
    enough = _SHARE_WORTH_NAMING * max(beyond_beds, refitting)
    return joined(", and ", [cause for part, named in causes if part > enough for cause in named])


def _outweighed(solution: DailySolution, least: float) -> str:
    problem = solution.problem
    scenario, noun = problem.scenario, period_noun(problem.scenario)
    rents = problem.values.at(problem.values.rent[:1], np.array([solution.beds, solution.beds + 1]))[0]
    rent, idle, opening, shortage = (
        money(float(f"{amount:.3g}"), scenario.currency)
        for amount in (
            max(rents[1] - rents[0], 0),
            scenario.costs.idle_bed,
            scenario.costs.to_isolation,
            problem.shortage,
        )
    )
    lowest = "that low" if least > DANGEROUS_CHANCE else f"down to {percent(least)}"
    return (
        f"More beds could bring it {lowest}, but each costs {opening} to convert, {idle} a "
        f"{noun} while idle, and about {rent} a {noun} in ordinary care forgone. That outweighs a "
        f"shortage at {shortage} a patient a {noun}."
    )
