"""The price of a shortage at which the season's share of periods with one meets `goals.shortage_risk`."""

import math

import numpy as np

from bedcore.advice.price_search import PriceSearch
from bedcore.engine.daily import DailyInduction, DailyRule
from bedcore.scenario.timing import Timing

_SHORT_PERIODS_PER_SHORT_DAY = 3.5
"""The last bed pays where the share of days that need it, times the price, is its cost. Hence a guess."""
_PRICE_RANGE = 2.5
"""The search stays within this factor of the guess, so that a quiet outlook cannot make a shortage cheap."""
_WEIGHT_OF_THE_GUESS = 0.05
"""As a share of all the periods, so that it decides where hardly any of them count."""
_TRIES, _SLACK = 4, 0.08


def rule_for_goal(induction: DailyInduction, goal: float, bed_cost: float) -> DailyRule:
    """The rule at the lowest price that meets the goal. `bed_cost` is that of an empty bed for a period.

    It goes by the periods that a price can bear on. The first is left out, since earlier mornings have all
    but settled it. So are those that begin with every bed open, or that the limits leave short whatever is
    done: counting them would swing the price with every turn in the remote outlook.
    """
    problem, safest = induction.problem, induction.problem.safest()
    period = Timing.of(problem.scenario).period
    eves = slice(period - 1, -1, period)
    guess = _SHORT_PERIODS_PER_SHORT_DAY * bed_cost / goal
    # Whatever the goal, a patient who is sure to need a bed is worth one.
    lowest = max(guess / _PRICE_RANGE, 1.5 * bed_cost + problem.scenario.costs.to_isolation)
    rules: dict[float, DailyRule] = {}

    def excess(price: float) -> float:
        rules[price] = induction.at(price)
        season = rules[price].follow()
        counted = (season.held[:, eves] < safest.held[:, -1:]) & ~safest.periods_short[:, 1:]
        short, doubt = np.mean(season.periods_short[:, 1:] & counted), _WEIGHT_OF_THE_GUESS
        return math.log(float((short / goal + doubt * guess / price) / (counted.mean() + doubt)))

    lowest, highest = (float(f"{price:.3g}") for price in (lowest, max(guess * _PRICE_RANGE, lowest)))
    search = PriceSearch(highest, 0.0, slope=1.0, slack=_SLACK, width=0.05, lowest=lowest)
    return rules[search.best(search.tries(excess, guess, _TRIES))]
