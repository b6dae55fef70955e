"""Meeting a risk goal at the hospital's own reviews, which may be more frequent than the weekly plan's."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from bedcore.engine.daily import DailyProblem, DailySolution
from bedcore.scenario.timing import Timing, longest_refit

_WIDEST_RATIO = 4096.0
"""How far from the weekly plan's price the search goes, either way."""
_HALVINGS = 7
_MARGIN_FOR_RETURNING = 0.5
"""A ward returned with the risk just under the goal would reopen with the next patient."""


def within_goal(problem: DailyProblem, goal: float) -> DailySolution:
    """The solution at the lowest price of a shortage that meets the goal, starting from the weekly plan's.

    The price falls only while every period ahead meets the goal. It rises only for the periods that today's
    action bears on, since later ones will have reviews of their own. Where the limits put the goal out of
    reach, it is kept for the shortages that could be avoided.
    """
    timing, costs = Timing.of(problem.scenario), problem.scenario.costs
    safest = problem.safest()
    excused = (safest.short > 0) & np.repeat(safest.shortage_chance > goal, timing.period)

    unchanged = min(problem.scenario.beds.isolation, problem.choices[1])

    def meets_goal(solution: DailySolution, periods: int | None = None) -> bool:
        short = ((solution.short > 0) & ~excused).reshape(len(excused), -1, timing.period)
        limit = goal * _MARGIN_FOR_RETURNING if solution.beds < unchanged else goal
        return bool(short.any(axis=2).mean(axis=0)[:periods].max() <= limit)

    near = 1 + math.ceil(longest_refit(problem.scenario) / timing.period)
    weekly = problem.solve()
    if not meets_goal(weekly, near):
        low = max(problem.shortage, (costs.to_isolation + costs.idle_bed) / 100, 0.01)
        highest = replace(problem, shortage=low * _WIDEST_RATIO).solve()
        return _cheapest(highest, low, lambda solution: meets_goal(solution, near))
    if meets_goal(weekly) and problem.shortage:
        return _cheapest(weekly, problem.shortage / _WIDEST_RATIO, meets_goal)
    return weekly


def _cheapest(best: DailySolution, low: float, will_do: Callable[[DailySolution], bool]) -> DailySolution:
    """Bisects the logarithm of the price, between `low` and that of `best`."""
    for _ in range(_HALVINGS):
        middle = math.sqrt(low * best.problem.shortage)
        if will_do(tried := replace(best.problem, shortage=middle).solve()):
            best = tried
        else:
            low = middle
    return best
