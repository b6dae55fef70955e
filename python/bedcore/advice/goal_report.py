"""What a plan's goals came to, in words: their prices, and where they are out of reach."""

import math

import numpy as np

from bedcore.advice.danger import DANGEROUS_CHANCE
from bedcore.advice.obstacles import obstacles, safest_rule
from bedcore.engine.policy import Prices
from bedcore.engine.run import Run
from bedcore.engine.trial import Trial
from bedcore.scenario import Scenario
from bedcore.scenario.wording import on_any_day, period_list, period_noun
from bedcore.support.messages import Message, joined
from bedcore.support.wording import fine_percent, money

_NEAR_ENOUGH = 0.01
_MOST_PATHS = 10_000


def goals_summary(prices: Prices, run: Run) -> str:
    return " ".join(filter(None, (_risk_price(prices, run), budget_summary(prices, run))))


def goal_warnings(run: Run) -> list[str]:
    """The periods in which no plan meets the risk goal, and any others in which this one misses it."""
    scenario, goal, chances = run.scenario, run.scenario.goals.shortage_risk, run.shortage_chance
    if goal is None or chances.max() <= goal:
        return []
    trial = Trial.draw(scenario, min(run.paths, _MOST_PATHS), run.seed)
    least = trial.run(safest_rule(scenario)).shortage_chance
    impossible = (least > goal) & (chances > goal)
    chance_error = math.sqrt(goal * (1 - goal) / run.paths)
    missed = ~impossible & (chances > goal + max(_NEAR_ENOUGH, 3 * chance_error))
    warned_first = bool(impossible[0] and chances[0] > DANGEROUS_CHANCE)
    impossible[0] &= not warned_first
    warnings: list[str] = []
    if impossible.any():
        firsts = np.flatnonzero(np.diff(impossible, prepend=False) & impossible)
        stretches = np.split(np.where(impossible, least, 0), firsts)[1:]
        # Separate stretches may have separate causes, such as a refit now and too few wards at the peak.
        periods = [
            int(first + stretch.argmax()) + 1 for first, stretch in zip(firsts, stretches, strict=True)
        ]
        causes = dict.fromkeys(obstacles(run, period, least[period - 1]) for period in periods)
        rest = f"{period_noun(scenario)}s{' after the first' if warned_first else ''}"
        others = "" if missed.any() or impossible[warned_first:].all() else f" It is met in the other {rest}."
        warnings.append(
            Message(
                f"No plan can meet the risk goal of {fine_percent(goal)} in {_named(run, impossible)}: ",
                joined("; and ", causes),
                f". At best, the chance of running short reaches {fine_percent(least[impossible].max())}.",
                others,
            )
        )
    if missed.any():
        warnings.append(
            f"This plan misses the risk goal of {fine_percent(goal)} "
            f"in {_named(run, missed)}, where the chance of running short reaches "
            f"{fine_percent(chances[missed].max())}."
        )
    return warnings


def _named(run: Run, chosen: np.ndarray) -> str:
    return period_list(run.scenario, (np.flatnonzero(chosen) + 1).tolist())


def _risk_price(prices: Prices, run: Run) -> str:
    scenario, goal, noun = run.scenario, run.scenario.goals.shortage_risk, period_noun(run.scenario)
    if goal is None or prices.shortage is None:
        return ""
    chances = run.shortage_chance
    told = int(chances[0] > max(goal, DANGEROUS_CHANCE))
    outcome = ""
    if told < len(chances):
        worst = f"the worst {noun}'s chance of running short{on_any_day(scenario)}"
        outcome = (
            f"; {f'after {noun} {told}, ' if told else ''}{worst} is {fine_percent(chances[told:].max())}"
        )
    if not prices.shortage:
        return f"The risk goal of {fine_percent(goal)} needs no price on a shortage{outcome}."
    acts = acts_as_if(scenario, prices.shortage)
    return f"For the risk goal of {fine_percent(goal)}, the plan {acts}{outcome}."


def acts_as_if(scenario: Scenario, shortage_price: float) -> str:
    price = money(shortage_price, scenario.currency)
    return f"acts as if each patient without an isolation bed cost {price} a {period_noun(scenario)}"


def budget_summary(prices: Prices, run: Run) -> str:
    budget, currency = run.scenario.goals.subsidy_budget, run.scenario.currency
    if budget is None:
        return ""
    spend = (
        f"It expects to spend {money(run.subsidy_spend.sum(axis=1).mean(), currency)}, and never overspends."
    )
    if not run.referrals.any():
        return f"The plan spends none of the budget of {money(budget, currency)}."
    if not prices.subsidy:
        return (
            f"The budget of {money(budget, currency)} covers the referrals that are worth their cost. {spend}"
        )
    return (
        f"To spread the budget of {money(budget, currency)}, the plan prices each {money(1, currency)} of "
        f"subsidy at {money(1 + prices.subsidy, currency)}, and refers only where that pays. {spend}"
    )
