"""The price of a shortage that `goals.shortage_risk` implies."""

import math
from collections.abc import Callable

import numpy as np

from bedcore.advice.obstacles import safest_rule
from bedcore.advice.price_search import PriceSearch
from bedcore.engine.policy import Policy
from bedcore.engine.trial import Trial

_STANDARD_ERROR = 0.003
_SHORTAGES_TO_SEE = 50
_FEWEST_PATHS, _MOST_PATHS = 2_000, 20_000
_MOST_PATH_PERIODS = 500_000
_PRICE_RANGE = 300
"""How far the price may lie above or below the first guess."""


class RiskGoal:
    """Keeps each period's chance of a shortage within the goal, on a trial's futures.

    Where even the safest plan exceeds it, the goal bounds the chance of being shorter than that plan.
    """

    def __init__(self, trial: Trial, goal: float) -> None:
        self._trial, self._goal = trial, goal
        self._quarter = trial.first(trial.paths // 4)
        self._gap = 0.0
        safest = trial.run(safest_rule(trial.scenario))
        self._least_shortage = safest.shortage
        self._out_of_reach = safest.shortage_chance > goal
        # Aiming a standard error low keeps the chance on other futures within the goal, most of the time.
        self._error = error = math.sqrt(goal * (1 - goal) / trial.paths)
        # A period that only just can meet the goal would otherwise call for any price at all.
        nearly = np.maximum(goal - error, safest.shortage_chance + error)
        self._allowed = np.where(self._out_of_reach, goal, nearly)

    @staticmethod
    def paths_for(goal: float | None, periods: int, resolution: str) -> int:
        """How many futures it takes to measure a chance of this size."""
        if goal is None:
            return _FEWEST_PATHS
        wanted = max(goal * (1 - goal) / _STANDARD_ERROR**2, _SHORTAGES_TO_SEE / goal)
        wanted /= 3 if resolution == "draft" else 1
        return int(max(min(wanted, _MOST_PATHS, _MOST_PATH_PERIODS / periods), _FEWEST_PATHS))

    @property
    def guess(self) -> float:
        """The last bed pays where the chance of needing it, times the price, equals its cost."""
        costs = self._trial.scenario.costs
        bed = costs.idle_bed + costs.to_isolation + (costs.final_waiting + costs.diversion) / 4
        return (bed or 1.0) / self._goal

    def price(self, solved_at: Callable[[float], Policy], guess: float, tries: int, *, rough: bool) -> float:
        """The lowest price that meets the goal. A `rough` search, on quick solves, comes first."""
        # Quick solves go on to the edge, since a whole range of prices can give a chance just under the goal.
        # Slow ones need then come no nearer to the goal than those did.
        slack = 0.0 if rough else max(min(0.12, 0.006 / self._goal), self._gap + 0.05)
        highest, offset = float(f"{self.guess * _PRICE_RANGE:.2g}"), self.guess / _PRICE_RANGE
        search = PriceSearch(highest, offset, slope=1.0, slack=slack, width=0.08)
        tried = search.tries(lambda at: self._excess(solved_at(at)), guess, tries)
        price = search.best(tried)
        self._gap = min(max(-tried[price], 0.0), math.log(2))
        return price

    def _excess(self, policy: Policy) -> float:
        """The logarithm of the worst period's chance over what it is allowed."""
        # A quarter of the futures will tell a price that is far out.
        excess = self._excess_on(self._quarter, policy)
        return excess if abs(excess) > 6 * self._error / self._goal else self._excess_on(self._trial, policy)

    def _excess_on(self, trial: Trial, policy: Policy) -> float:
        if self._out_of_reach.any():
            run = trial.run(policy)
            avoidable = (run.shortage > self._least_shortage[: trial.paths]).mean(axis=0)
            chances = np.where(self._out_of_reach, avoidable, run.shortage_chance)
        else:
            chances = trial.score(policy).shortage_chance
        return math.log(max(float((chances / self._allowed).max()), 0.05))
