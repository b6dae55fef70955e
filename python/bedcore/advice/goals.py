"""Meeting a scenario's goals, by finding the prices at which the cheapest plan meets them."""

from copy import copy
from dataclasses import replace

from bedcore.advice.budget_goal import BudgetGoal
from bedcore.advice.risk_goal import RiskGoal
from bedcore.engine import policy as engine
from bedcore.engine.policy import Policy, Prices
from bedcore.engine.trial import Trial
from bedcore.scenario import Scenario
from bedcore.support.options import Progress, checked_resolution, part_of, report

_DRAFT_TRIES, _FINAL_TRIES = 8, 6
_MANY_STATES = 3e7


def solve(
    scenario: Scenario,
    resolution: str = "standard",
    threads: int | None = None,
    progress: Progress | None = None,
) -> Policy:
    """Find the policy of least expected cost that meets the scenario's goals.

    With goals, it searches for their prices on futures that no report uses. `Policy.prices` holds them.

    Args:
        scenario: The hospital, its epidemic, its costs and its goals.
        resolution: "draft", "standard", "fine" or "exact".
        threads: How many to use; by default, one for each core.
        progress: Called with the share done. It stops the solve by raising.

    Returns:
        The best action for every period and state.

    Raises:
        InputError: If an option is not valid.
        TooLargeError: If the solve does not fit in memory.
    """
    return solve_for_goals(scenario, resolution, threads, progress)


def implied_prices(
    scenario: Scenario,
    resolution: str = "standard",
    threads: int | None = None,
    progress: Progress | None = None,
) -> Prices:
    """The prices that `solve` would find. Without goals, nothing is solved."""
    if scenario.goals.shortage_risk is None and scenario.goals.subsidy_budget is None:
        return Prices()
    return solve(scenario, resolution, threads, progress).prices


def solve_for_goals(
    scenario: Scenario,
    resolution: str = "standard",
    threads: int | None = None,
    progress: Progress | None = None,
    *,
    fixed_beds: bool = False,
    start: Prices | None = None,
) -> Policy:
    """As `solve`, for a study's variants. `start` is a first guess, such as a like scenario's prices."""
    checked_resolution(resolution)
    goals = scenario.goals
    if goals.shortage_risk is None and goals.subsidy_budget is None and not fixed_beds:
        return engine.solve(scenario, resolution, threads, progress)
    paths = RiskGoal.paths_for(goals.shortage_risk, scenario.horizon.periods, resolution)
    trial = Trial.draw(scenario, paths, 0, resolution, threads, tuning=True)
    policy = _Search(trial, threads, fixed_beds=fixed_beds).policy(resolution, start or Prices(), progress)
    report(progress, 1.0)
    return policy


class _Search:
    """Most of the way is found at "draft". The goals barely affect each other, so they take turns."""

    def __init__(self, trial: Trial, threads: int | None, *, fixed_beds: bool) -> None:
        goals = trial.scenario.goals
        self._trial, self._fixed_beds = trial, fixed_beds
        self._risk = None if goals.shortage_risk is None else RiskGoal(trial, goals.shortage_risk)
        self._budget = (
            None
            if goals.subsidy_budget is None
            else BudgetGoal(trial.scenario, goals.subsidy_budget, threads)
        )
        self._solved: dict[Prices, Policy] = {}
        self._latest: Policy | None = None

    def policy(self, resolution: str, start: Prices, progress: Progress | None) -> Policy:
        prices = Prices(
            shortage=(start.shortage or self._risk.guess) if self._risk else None,
            subsidy=(start.subsidy or self._budget.guess) if self._budget else 0.0,
        )
        if resolution == "draft":
            return self._tuned(prices, resolution, progress, rough=True)
        if self._risk or self._budget:
            prices = self._tuned(prices, "draft", part_of(progress, 0, 0.4), rough=True).prices
        self._solved.clear()
        return self._tuned(prices, resolution, part_of(progress, 0.4, 1), rough=False)

    def _tuned(self, prices: Prices, resolution: str, progress: Progress | None, *, rough: bool) -> Policy:
        solves, tries = 0, _DRAFT_TRIES if rough else _FINAL_TRIES

        def solved(at: Prices) -> Policy:
            nonlocal solves
            if at not in self._solved:
                # A copy drops its tables, and makes them again in the rare case that it is the one chosen.
                self._solved |= {
                    k: copy(p)
                    for k, p in self._solved.items()
                    if p is self._latest and p.states > _MANY_STATES
                }
                # How many solves it will take is not known, so each is given half of what is left.
                part = part_of(progress, 1 - 0.5**solves, 1 - 0.5 ** (solves + 1))
                self._latest = self._solved[at] = self._trial.solve(
                    None,
                    part,
                    prices=at,
                    fixed_beds=self._fixed_beds,
                    resolution=resolution,
                    near=self._latest,
                )
                solves += 1
            return self._solved[at]

        if self._budget:
            found = self._budget.price(lambda at: solved(replace(prices, subsidy=at)), prices.subsidy, tries)
            prices = replace(prices, subsidy=found)
        if self._risk:
            guess = prices.shortage or 0.0
            found = self._risk.price(
                lambda at: solved(replace(prices, shortage=at)), guess, tries, rough=rough
            )
            prices = replace(prices, shortage=found)
        return solved(prices)
