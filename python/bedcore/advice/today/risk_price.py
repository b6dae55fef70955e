"""The price of a shortage at which the season's share of periods with one meets `goals.shortage_risk`."""

import math

import numpy as np

from bedcore.advice.price_search import PriceSearch
from bedcore.engine.daily import DailyInduction, DailyRule

_SHORT_PERIODS_PER_SHORT_DAY = 3.5
"""The last bed pays where the share of days that need it, times the price, is its cost. Hence a guess."""
_PRICE_RANGE = 2.5
"""The search stays within this factor of the guess, so that a quiet outlook cannot make a shortage cheap."""
_TRIES, _SLACK = 4, 0.08


def rule_for_goal(induction: DailyInduction, goal: float, bed_cost: float) -> DailyRule:
    """The rule at the lowest price that meets the goal. `bed_cost` is that of an empty bed for a period.

    The first period is left out: earlier mornings have all but settled it, and it would swing the price. So
    are periods that the limits leave short whatever is done, since no price could help them.
    """
    problem = induction.problem
    unavoidable = problem.safest().periods_short[:, 1:]
    allowed = goal * (1 - float(unavoidable.mean()))
    guess = _SHORT_PERIODS_PER_SHORT_DAY * bed_cost / goal
    # Whatever the goal, a patient who is sure to need a bed is worth one.
    lowest = max(guess / _PRICE_RANGE, 1.5 * bed_cost + problem.scenario.costs.to_isolation)
    rules: dict[float, DailyRule] = {}

    def excess(price: float) -> float:
        rules[price] = induction.at(price)
        avoidable = float(np.mean(rules[price].follow().periods_short[:, 1:] & ~unavoidable))
        return math.log(max(avoidable / allowed, 0.05)) if allowed else 0.0

    lowest, highest = (float(f"{price:.3g}") for price in (lowest, max(guess * _PRICE_RANGE, lowest)))
    search = PriceSearch(highest, 0.0, slope=1.0, slack=_SLACK, width=0.05, lowest=lowest)
    return rules[search.best(search.tries(excess, guess, _TRIES))]
