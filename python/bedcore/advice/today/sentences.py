"""Today's warnings and notes in words: who has no bed, and why a high risk remains."""

from datetime import date

import numpy as np

from bedcore.advice.danger import DANGEROUS_CHANCE, for_less_risk, unavoidable
from bedcore.advice.obstacles import limits_on_beds, refit_time
from bedcore.advice.today.daily_policy import DailyPolicy
from bedcore.engine.beds import bed_steps, nearest_allowed
from bedcore.engine.daily import DailySolution
from bedcore.engine.decision import Decision
from bedcore.engine.ward_days import usable_beds
from bedcore.hospital.isolation_beds import IsolationBeds
from bedcore.hospital.state import HospitalState
from bedcore.scenario import Scenario
from bedcore.scenario.timing import Timing
from bedcore.scenario.wording import period_noun
from bedcore.support.messages import Message, Option, joined
from bedcore.support.wording import counted, fine_percent, listed, money, percent

_GAIN_WORTH_NAMING = 0.02
_SHARE_WORTH_NAMING = 0.2


def short_date(day: date) -> str:
    """Such as "Thursday 5 Nov"."""
    return f"{day:%A} {day.day} {day:%b}"


def without_a_bed(scenario: Scenario, state: HospitalState) -> int:
    usable = usable_beds(scenario, state, np.array([state.beds.total]))[0]
    return max(scenario.isolation_ward.patients - int(usable), 0)


def no_bed_now(patients: int, *, is_counted: bool) -> str:
    if not patients:
        return ""
    if not is_counted:
        return f"About {counted(patients, 'patient')} may have no isolation bed now."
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


def danger(policy: DailyPolicy) -> str | None:
    solution = policy.season
    scenario, chance = solution.problem.scenario, float(solution.shortage_chance[0])
    if chance <= DANGEROUS_CHANCE:
        return None
    safest = solution.problem.safest()
    least = float(safest.shortage_chance[0])
    sentences: list[str] = [
        f"The chance of running short of isolation beds on some day of the coming {period_noun(scenario)} is "
        f"{percent(chance)}, even if you follow this advice."
    ]
    could_be_lower = chance - least >= _GAIN_WORTH_NAMING
    if least > DANGEROUS_CHANCE or not could_be_lower:
        sentences.append(unavoidable(least, chance, _obstacles(safest), "No action"))
    if could_be_lower:
        # With no more to open today, the difference is in what later reviews do.
        sentences += [_outweighed(policy, safest)] if policy.beds < policy.near.choices[1] else []
        sentences.append(_for_less_risk(scenario))
    return joined(" ", sentences)


def _for_less_risk(scenario: Scenario) -> str:
    if (goal := scenario.goals.shortage_risk) is None:
        return for_less_risk(scenario)
    average = f"Your goal of {fine_percent(goal)} is an average over the season's {period_noun(scenario)}s"
    return Message(f"{average}; for less risk, lower ", Option("goals.shortage_risk"), ".")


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


def _outweighed(policy: DailyPolicy, safest: DailySolution) -> str:
    """Sets the next beds' whole cost beside what any more could spare, both for the coming period."""
    scenario, season, values = policy.scenario, policy.season, policy.values
    costs, period, noun = scenario.costs, Timing.of(scenario).period, period_noun(scenario)
    least, steps = float(safest.shortage_chance[0]), bed_steps(scenario)
    lowest = "that low" if least > DANGEROUS_CHANCE else f"down to {percent(least)}"
    more = int(steps[min(int(np.searchsorted(steps, season.beds, "right")), len(steps) - 1)])
    rent = float(np.diff(values.at(values.rent[:1], np.array([season.beds, more])))[0, 0])
    cost = max(rent, 0) + (more - season.beds) * (costs.to_isolation + costs.idle_bed)
    nights = float((season.short[:, :period] - safest.short[:, :period]).sum(axis=1).mean())
    beds, price = (
        money(float(f"{sum_:.2g}"), scenario.currency) for sum_ in (cost, policy.shortage_price / period)
    )
    return (
        f"More beds could bring it {lowest}, and spare on average {nights:.1f} patient-nights without a bed, "
        f"at {price} each. The next {counted(more - season.beds, 'bed')} would cost about {beds} in that "
        f"{noun}, with the ordinary care forgone."
    )
