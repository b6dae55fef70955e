"""The warning for a state of the map in which the policy's action leaves a high chance of running short."""

from dataclasses import replace
from datetime import date

from bedcore.advice.danger import DANGEROUS_CHANCE, unavoidable
from bedcore.advice.obstacles import obstacles, safest_rule
from bedcore.advice.plan import plan_from
from bedcore.engine.arrivals import arrival_moments
from bedcore.engine.policy import Policy
from bedcore.engine.rules import RuleOfThumb
from bedcore.engine.state import State
from bedcore.engine.trial import Trial
from bedcore.hospital.isolation_beds import IsolationBeds
from bedcore.scenario import Scenario
from bedcore.scenario.calendar import Calendar
from bedcore.scenario.derived import peak_range
from bedcore.scenario.per_period import in_period
from bedcore.scenario.wording import period_noun
from bedcore.support.messages import joined
from bedcore.support.wording import counted, money, percent

_PATHS = 4000


def danger_in(policy: Policy, period: int, state: State) -> str | None:
    scenario, beds = policy.scenario, policy.decide(period, state).isolation_beds
    trial = Trial.draw(_one_period(scenario, period, state), _PATHS)
    chance = float(trial.score(RuleOfThumb(0, beds, None)).shortage_chance[0])
    if chance <= DANGEROUS_CHANCE:
        return None
    if period == 1 and state == State.at_start(scenario):
        return plan_from(policy).danger  # The same words and figures as the plan's own.

    noun, safest = period_noun(scenario), trial.run(safest_rule(scenario))
    least = float(safest.shortage_chance[0])
    sentences = [f"Even with this action, the chance of running short in that {noun} is {percent(chance)}."]
    if least > DANGEROUS_CHANCE:
        sentences.append(unavoidable(least, chance, obstacles(safest, 1, least)))
    if percent(least) != percent(chance):
        most = counted(int(safest.isolation_beds[0, 0]), "isolation bed")
        price = money(policy.shortage_price, scenario.currency)
        sentences.append(
            f"With up to {most} it could be {percent(least)}, but their costs outweigh a shortage at "
            f"{price} a patient a {noun}."
        )
    return joined(" ", sentences)


def _one_period(scenario: Scenario, period: int, state: State) -> Scenario:
    """That period alone, as far as the isolation ward goes. A peak not yet seen comes as late as it can."""
    _, latest_peak = peak_range(scenario) or (None, None)
    peak = latest_peak if state.peak_period is None else state.peak_period
    mean, variance = arrival_moments(scenario, "epidemic", period, state.last_epidemic or 0, peak)
    skew = in_period(scenario.arrivals.epidemic.skew, period)
    calendar, beds = Calendar(scenario, scenario.horizon.start or date.min), IsolationBeds.of(scenario)
    lists, day = calendar.lists_after(period - 1, 1), calendar.first_day_of(period - 1)
    beds = replace(beds, open=beds.making(state.isolation_beds, calendar.first_day)).with_refits(beds.refits)
    return scenario.replace(
        {
            **{key: values for key, values in lists.items() if not key.startswith("arrivals.epidemic.")},
            "horizon.periods": 1,
            "arrivals.epidemic": {"expected": mean, "variance": variance, "skew": skew},
            "horizon.start": scenario.horizon.start and day,
            **beds.keys(beds.refits if period == 1 else ()),
            "isolation_ward.patients": state.isolation_patients,
            "ordinary_ward.patients": state.ordinary_patients,
        }
    )
