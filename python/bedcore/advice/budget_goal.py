"""The price on subsidy money that `goals.subsidy_budget` implies."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from bedcore.advice.price_search import PriceSearch
from bedcore.engine.arrays import Counts
from bedcore.engine.policy import Policy
from bedcore.engine.rules import States
from bedcore.engine.trial import Trial
from bedcore.scenario import Scenario

_PATHS = 200
_HIGHEST_PRICE = 1e6
_LEAST_SPEND, _MOST_SPEND = 0.97, 1.15


class BudgetGoal:
    """Prices the money so that a plan with no cap would, on average, spend the budget or a little more.

    The cap then trims each path. Erring on the other side would leave money unspent that could do good.
    """

    def __init__(self, scenario: Scenario, budget: float, threads: int | None) -> None:
        self._scenario, self._budget = scenario, budget
        uncapped = scenario.replace({"goals.subsidy_budget": None})
        self._trial = Trial.draw(uncapped, _PATHS, threads=threads, tuning=True)

    @property
    def guess(self) -> float:
        """The price if each patient referred would have waited to the end, on a list like today's."""
        scenario, costs, waiting = self._scenario, self._scenario.costs, self._scenario.waiting_list.patients
        weights = scenario.horizon.discount ** np.arange(scenario.horizon.periods)
        each_period = costs.waiting.of(waiting + 1) - costs.waiting.of(waiting)
        saved = each_period * np.cumsum(weights)[::-1] + costs.final_waiting * weights[::-1]
        most = waiting if scenario.limits.max_referrals is None else np.max(scenario.limits.max_referrals)
        paid = np.diff([costs.subsidy.of(k) for k in range(min(int(most), 1_000) + 1)])
        if not paid.all():
            return 0.0
        # Take the places in order of what they save for their cost, until the money runs out.
        worth = np.ravel(weights[:, None] * (saved[:, None] / paid - 1))
        order = np.argsort(-worth)
        unaffordable = order[np.cumsum(np.tile(paid, len(saved))[order]) > self._budget]
        return max(float(worth[unaffordable[0]]), 0.0) if len(unaffordable) else 0.0

    def price(self, solved_at: Callable[[float], Policy], guess: float, tries: int) -> float:
        """The extra cost to put on each unit of money spent."""
        referral = self._scenario.costs.subsidy.of(1)
        if not referral or self._budget < referral:
            return _HIGHEST_PRICE if referral else 0.0
        slack = math.log(_MOST_SPEND / _LEAST_SPEND)
        search = PriceSearch(highest=_HIGHEST_PRICE, offset=1.0, slope=8.0, slack=slack, width=0.01)
        tried = search.tries(lambda at: self._excess(solved_at(at)), guess, tries)
        return max((price for price, excess in tried.items() if excess >= -slack), default=min(tried))

    def _excess(self, policy: Policy) -> float:
        def never_out_of_money(states: States) -> tuple[Counts, Counts]:
            return policy.actions(replace(states, subsidy_spent=np.zeros_like(states.subsidy_spent)))

        spend = float(self._trial.score(never_out_of_money).spend.mean())
        return math.log(max(spend / (_MOST_SPEND * self._budget), 0.05))
