"""Why the daily advice opens beds, keeps them or returns them.

Chances are for a whole period, as the goal is: one day's would seem too small to act on.
"""

from datetime import timedelta

import numpy as np

from bedcore.advice.danger import DANGEROUS_CHANCE
from bedcore.advice.today.daily_policy import DailyPolicy
from bedcore.advice.today.sentences import short_date
from bedcore.engine.beds import bed_steps
from bedcore.engine.decision import decision_to
from bedcore.engine.run import whole_quantile
from bedcore.engine.ward_days import refit_days, usable_beds
from bedcore.scenario.timing import Timing
from bedcore.scenario.wording import period_noun
from bedcore.support.wording import counted, fine_percent, listed, percent

_RISK_WORTH_GIVING = 0.05
"""Without a goal, a smaller chance is not given as a reason."""
_DAYS_TO_REOPEN_IN = 14


def reason(policy: DailyPolicy) -> str:
    """The patients once the next review's beds could be ready, then what decided."""
    scenario, before = policy.scenario, policy.scenario.beds.isolation
    timing, waits = Timing.of(scenario), refit_days(scenario, policy.state, policy.beds)
    end = min(max(waits) + timing.review, policy.near.days)
    low, median, high = (int(whole_quantile(policy.patients[:, end], share)) for share in (0.05, 0.5, 0.95))
    if policy.beds > before:
        why = _for_opening(policy, min(waits), len(set(waits)) > 1)
    else:
        why = _for_returning(policy) if policy.beds < before else _for_keeping(policy)
    return (
        f"Isolation has {counted(scenario.isolation_ward.patients, 'patient')}. Expect about {median:,} on "
        f"{_day(policy, end - 1)} (90% range {low:,} to {high:,}). {why.strip()}"
    ).rstrip()


def _for_opening(policy: DailyPolicy, ready: int, is_staggered: bool) -> str:
    scenario, before = policy.scenario, policy.scenario.beds.isolation
    period, noun, limits = Timing.of(scenario).period, period_noun(scenario), scenario.limits
    if policy.beds == policy.near.choices[0]:
        return f"At least {counted(limits.min_isolation, 'bed')} must be kept for isolation."
    # The fewest periods over which doing without them is a risk worth the name.
    ready = min(ready, policy.season.held.shape[1] - 1)
    ends = range(ready + period, policy.season.held.shape[1] + period, period)
    end = next((end for end in ends if _chance(policy, before, ready, end) > _worth_giving(policy)), None)
    if end is None:
        return (
            "A shortage is unlikely without these beds, but at your prices it would cost more than they do."
        )
    periods = (end - ready) // period
    start = _day(policy, ready) if ready else "today"
    span = f"the {noun if periods == 1 else counted(periods, noun)} from {start}"
    acting, not_acting = (percent(_chance(policy, beds, ready, end)) for beds in (None, before))
    when_ready = f", when the {'first ' * is_staggered}new beds are ready," if ready else ""
    early = _why_so_early(policy, end) if periods > 1 else ""
    if _chance(policy, None, ready, end) >= _chance(policy, before, ready, end):  # They will soon go back.
        return f"In {span}{when_ready} the chance of running short is {not_acting} without more beds."
    return (
        f"In {span}{when_ready} the chance of running short is {acting} if you follow the advice, and "
        f"{not_acting} without more beds.{early}"
    )


def _why_so_early(policy: DailyPolicy, end: int) -> str:
    scenario, timing = policy.scenario, Timing.of(policy.scenario)
    most, later = (
        scenario.limits.max_conversions,
        whole_quantile(policy.season.held[:, :end].max(axis=1), 0.95),
    )
    if most is not None and later - scenario.beds.isolation > most:
        return (
            f" They open early because only {counted(most, 'bed')} can convert in a {period_noun(scenario)}."
        )
    return f" The next review is not until {_day(policy, timing.review)}." * (timing.review > timing.period)


def _for_returning(policy: DailyPolicy) -> str:
    limits, (fewest, most) = policy.scenario.limits, policy.near.choices
    why = "The beds that are left should do until more could be ready."
    if policy.season.shortage_chance[0] > DANGEROUS_CHANCE:
        why = "The beds returned would cost more than the shortage that they would spare."
    if policy.beds == most and limits.max_isolation is not None:
        why = f"At most {counted(limits.max_isolation, 'bed')} may be for isolation."
    elif policy.beds == fewest and (limit := _limit_on_returning(policy)):
        why += f" {limit}"
    return f"{why} {_coming_risk(policy)}"


def _limit_on_returning(policy: DailyPolicy) -> str:
    """What, other than the patients in them, keeps the next beds from being returned today."""
    scenario, (fewer, name) = policy.scenario, _next_to_return(policy)
    if fewer == policy.beds or fewer >= policy.near.choices[0] or fewer < scenario.isolation_ward.patients:
        return ""
    if fewer < (counted_last := int(policy.patients[0, 0])):
        return f"The last count was {counted_last:,}, so until a sure one no fewer beds are kept."
    if fewer < scenario.limits.min_isolation:
        return f"At least {counted(scenario.limits.min_isolation, 'bed')} must be kept for isolation."
    return f"The limit on conversions in a {period_noun(scenario)} keeps {name} from being returned."


def _next_to_return(policy: DailyPolicy) -> tuple[int, str]:
    """The beds that it would leave, after today's action, and its name."""
    steps, held = bed_steps(policy.scenario), policy.beds
    fewer = int(steps[steps < held][-1]) if steps[0] < held else held
    wards = [ward.name for ward in decision_to(policy.scenario, held, fewer).wards]
    return fewer, listed(wards) or counted(held - fewer, "bed")


def _for_keeping(policy: DailyPolicy) -> str:
    """Why no beds open, if the risk is high, or else why none are returned."""
    scenario, risk, chance = policy.scenario, _coming_risk(policy), policy.season.shortage_chance[0]
    if chance > _worth_giving(policy) and policy.near.choices[1] <= policy.beds:
        return f"{risk} No more beds can be opened today."
    fewer, name = _next_to_return(policy)
    if limit := _limit_on_returning(policy):
        return f"{risk} {limit}"
    if fewer == policy.beds or chance > DANGEROUS_CHANCE:
        return risk
    if fewer < policy.patients[0, 0]:
        return f"{risk} Without {name} there would be too few beds today." if scenario.beds.wards else risk
    if (without := _chance(policy, fewer, 0, Timing.of(scenario).period)) > _worth_giving(policy):
        return f"{risk} Without {name} it would be {percent(without)}."
    held_later = (
        policy.near.induction(fewer).at(policy.shortage_price).follow(fewer).held[:, :_DAYS_TO_REOPEN_IN]
    )
    if (reopened := float((held_later > fewer).any(axis=1).mean())) > _worth_giving(policy):
        again = f"the chance of reopening within two weeks would be {percent(reopened)}"
        return f"{risk} If you returned {name}, {again}."
    return f"{risk} Returning {name} now would save less than the moves and the added risk would cost."


def _coming_risk(policy: DailyPolicy) -> str:
    scenario, chance = policy.scenario, float(policy.season.shortage_chance[0])
    noun, goal = period_noun(scenario), scenario.goals.shortage_risk
    if chance > DANGEROUS_CHANCE:  # The danger gives it, with its cause.
        return ""
    text = f"The chance of running short in the coming {noun} is {percent(chance)}, if you follow the advice."
    if goal is None or chance < goal + 0.005 or policy.near.choices[1] <= policy.beds:
        return text
    return (
        f"{text.removesuffix('.')}; the goal of {fine_percent(goal)} is an average over the season's {noun}s."
    )


def _chance(policy: DailyPolicy, beds: int | None, first: int, end: int) -> float:
    """Of a shortage on those days, with these beds throughout, or else following the advice."""
    season = policy.season
    end = min(end, season.held.shape[1])
    usable = (
        season.usable if beds is None else usable_beds(policy.scenario, policy.state, np.full((1, end), beds))
    )
    return float((policy.patients[:, first + 1 : end + 1] > usable[:, first:end]).any(axis=1).mean())


def _worth_giving(policy: DailyPolicy) -> float:
    return min(policy.scenario.goals.shortage_risk or _RISK_WORTH_GIVING, DANGEROUS_CHANCE)


def _day(policy: DailyPolicy, days_ahead: int) -> str:
    return short_date(policy.state.day + timedelta(days_ahead))
