"""The period's referrals in words: how many, at what cost, and why now."""

from bedcore.advice.today.daily_inputs import DailyInputs
from bedcore.advice.today.daily_policy import DailyPolicy
from bedcore.advice.today.sentences import short_date
from bedcore.hospital.as_scenario import referral_limits
from bedcore.hospital.state import referral_cost
from bedcore.scenario.per_period import in_period
from bedcore.scenario.wording import period_noun
from bedcore.support.wording import counted, money


def referrals_summary(inputs: DailyInputs, referrals: int, policy: DailyPolicy | None) -> str:
    """Without a daily `policy` the action has named them already, and the weekly plan has its own reasons."""
    scenario, made = inputs.scenario, inputs.state.referred
    noun, budget, currency = period_noun(scenario), scenario.goals.subsidy_budget, scenario.currency
    if not referrals:
        why = _why_none(inputs, policy)
        return f"No {'more ' * bool(made)}referrals this {noun}{why and f': {why}'}."
    cost = referral_cost(scenario.costs.subsidy, made, referrals)
    left = "" if budget is None else f", leaving {money(budget - cost, currency)} of the budget"
    price = f"{money(cost, currency)}{left}."
    if policy is None:
        return f"This {noun}'s referrals cost {price}"
    patients = counted(referrals, f"{'more ' * bool(made)}waiting patient")
    why = _why_now(policy, cost / referrals)
    if made + referrals == referral_limits(inputs.calendar, inputs.state.day, 1)[0]:
        why += " The limit allows no more."
    return f"Refer {patients} to private hospitals this {noun}, for {price} {why}"


def _why_now(policy: DailyPolicy, price: float) -> str:
    scenario, worth = policy.scenario, _worth(policy, policy.referrals // 2)
    noun, periods = period_noun(scenario), scenario.horizon.periods
    why = f"Each costs {_about(price, policy)} and spares about {_about(worth, policy)} of waiting"
    waits = (
        policy.referral_plan.worth(2, scenario.waiting_list.patients - policy.referrals // 2)
        if periods > 1
        else worth
    )
    if _about(waits, policy) != _about(worth, policy) and waits < worth:
        why += f", and next {noun} it would spare less"
    return f"{why}."


def _why_none(inputs: DailyInputs, policy: DailyPolicy | None) -> str:
    scenario, calendar, state = inputs.scenario, inputs.calendar, inputs.state
    budget, limit = scenario.goals.subsidy_budget, scenario.limits.max_referrals
    price = referral_cost(scenario.costs.subsidy, state.referred, 1)
    if budget is not None and budget < price:
        return (
            "too little of the budget is left for one" if state.spent else "the budget does not pay for one"
        )
    if state.referred:
        next_period = calendar.first_day_of(calendar.period_of(state.day) + 1)
        made = f"{state.referred:,} {'has' if state.referred == 1 else 'have'} been made"
        return f"{made}. The next are decided on {short_date(next_period)}"
    if limit is not None and not in_period(limit, 1):
        return "the limit allows none"
    if not scenario.waiting_list.patients:
        return "nobody is waiting"
    if policy is None:
        return ""
    if (worth := _worth(policy, 0)) > price:
        return "the budget will do more good later"
    return f"one would cost {_about(price, policy)}, and spare only about {_about(worth, policy)} of waiting"


def _worth(policy: DailyPolicy, referred: int) -> float:
    return max(policy.referral_plan.worth(1, policy.scenario.waiting_list.patients - referred), 0)


def _about(amount: float, policy: DailyPolicy) -> str:
    return money(float(f"{amount:.3g}"), policy.scenario.currency)
