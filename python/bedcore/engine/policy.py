"""Solving a scenario, and asking the solution what to do."""

import copy
import math
from dataclasses import replace
from typing import Any, NamedTuple, Self

import numpy as np

from bedcore import _core
from bedcore.engine.arrays import Amounts, Counts
from bedcore.engine.beds import nearest_allowed
from bedcore.engine.core_model import OWN_PRICES, state_fields
from bedcore.engine.core_model import Prices as Prices
from bedcore.engine.decision import Decision as Decision
from bedcore.engine.decision import decision_to
from bedcore.engine.rules import States, states_table
from bedcore.engine.solving import Recipe, solve_core
from bedcore.engine.state import State, checked_state
from bedcore.scenario import Scenario
from bedcore.support.options import Progress, checked_resolution, thread_count, whole_number

# Beyond "fine", "exact" is out of reach for most hospitals, so there is one more lattice for checking alone.
_FINER = {"draft": "standard", "standard": "fine", "fine": "finer"}


class Answers(NamedTuple):
    """The core's answers for a table of states."""

    isolation_beds: Amounts
    referrals: Amounts
    value: Amounts
    outside: Amounts


class Policy:
    """The best action for every period and state of a scenario. Made by `solve`.

    It can be pickled. The copy leaves out the solver's large tables, and solves again when first used.

    Attributes:
        scenario: What was solved.
        resolution: How finely.
    """

    def __init__(
        self, scenario: Scenario, resolution: str, core: _core.Policy | None, *, recipe: Recipe | None = None
    ) -> None:
        self.scenario = scenario
        self.resolution = resolution
        self._solved: _core.Policy | None = core
        self._recipe = recipe or Recipe()
        self._first_beds: int | None = None

    @property
    def prices(self) -> Prices:
        """The prices that it was solved at, where goals replace the scenario's own."""
        return self._recipe.prices

    @property
    def shortage_price(self) -> float:
        """What the solve charged for a patient without an isolation bed: a goal's price, if any."""
        return self.scenario.costs.shortage if self.prices.shortage is None else self.prices.shortage

    @property
    def value(self) -> float:
        """The expected cost from the start, at `prices`. Unless `exact`, it is biased: simulate instead."""
        return float(self._answer_for(1, State.at_start(self.scenario)).value[0])

    @property
    def exact_cost(self) -> float | None:
        """The expected cost with no sampling error, if the solve was exact and no goal bent or capped it."""
        capped = self.scenario.goals.subsidy_budget is not None
        return self.value if self.exact and self.prices == OWN_PRICES and not capped else None

    @property
    def exact(self) -> bool:
        """Whether every state was solved for, as happens at any resolution if the scenario is small."""
        return self._core.exact

    @property
    def states(self) -> int:
        """How many states were solved for, over all periods."""
        return int(self._core.states)

    def decide(self, period: int = 1, state: State | None = None) -> Decision:
        """The best action in one state.

        Args:
            period: The period to decide, counted from 1.
            state: The hospital as that period starts. The first period's defaults to the scenario's.

        Returns:
            The action, within every limit and the rest of the budget.

        Raises:
            InputError: The period is outside the horizon, or the state is missing or impossible.
        """
        period = whole_number("period", period, 1, self.scenario.horizon.periods)
        state = checked_state(self.scenario, period, state)
        beds, referrals, _, outside = (int(column[0]) for column in self._answer_for(period, state))
        return decision_to(self.scenario, state.isolation_beds, beds, referrals, bool(outside))

    def actions(self, states: States) -> tuple[Counts, Counts]:
        """The best actions on many paths at once, for a rule of your own that builds on this policy.

        Args:
            states: As a rule is given them.

        Returns:
            The isolation beds and the referrals, for each path.

        Raises:
            InputError: The states' period is outside the horizon.
        """
        period = whole_number("period", states.period, 1, self.scenario.horizon.periods)
        answers = self._answers(period, states_table(states))
        return answers.isolation_beds.astype(np.int64), answers.referrals.astype(np.int64)

    def starting_with(self, isolation_beds: int) -> Self:
        """This policy, with the first period's beds chosen for it. Nothing is solved again.

        Args:
            isolation_beds: The beds to have in the first period, or the nearest that the limits allow.

        Returns:
            A policy that takes those beds, refers what is then best, and goes on as this one does.
        """
        policy = copy.copy(self)
        policy._solved = self._core
        policy._first_beds = int(isolation_beds)
        return policy

    def finer(self, threads: int | None = None, progress: Progress | None = None) -> "Policy | None":
        """The same solve, one resolution finer.

        Args:
            threads: How many to use. By default, one for each core.
            progress: Called with the share done. It stops the solve by raising.

        Returns:
            The finer policy, or None if there is nothing finer.

        Raises:
            TooLargeError: It would not fit in memory.
        """
        if self.exact or self.resolution not in _FINER:
            return None
        finer = solve_by(
            self.scenario, _FINER[self.resolution], replace(self._recipe, visits=[]), threads, progress
        )
        finer._first_beds = self._first_beds
        return finer

    @property
    def _core(self) -> _core.Policy:
        if self._solved is None:
            self._solved = solve_core(self.scenario, self.resolution, self._recipe, None, None)
        return self._solved

    def _forced_beds(self, period: int, table: Amounts) -> Counts | None:
        if period > 1 or self._first_beds is None:
            return None
        return nearest_allowed(self.scenario, self._first_beds, *table.T[:3])

    def _answers(self, period: int, table: Amounts) -> Answers:
        beds = self._forced_beds(period, table)
        column = np.full(len(table), math.nan) if beds is None else beds
        return Answers(*self._core.decide(period, np.column_stack([table, column])).T)

    def _answer_for(self, period: int, state: State) -> Answers:
        return self._answers(period, np.array([state_fields(state)], np.float64))

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_solved": None}

    def __repr__(self) -> str:
        return f"<Policy {self.scenario.name!r}, {self.resolution}, {self.states:,} states>"


def solve(
    scenario: Scenario,
    resolution: str = "standard",
    threads: int | None = None,
    progress: Progress | None = None,
    *,
    prices: Prices = OWN_PRICES,
    near: Policy | None = None,
) -> Policy:
    """Find the policy of least expected cost at fixed prices. It keeps to a budget, but seeks no goal.

    Args:
        scenario: The hospital and its epidemic.
        resolution: "draft", "standard", "fine" or "exact".
        threads: How many to use. By default, one for each core.
        progress: Called with the share done. It stops the solve by raising.
        prices: To solve at, in place of the scenario's.
        near: A policy for the same hospital and horizon. Nodes are placed where it goes, which saves time.

    Returns:
        The policy.

    Raises:
        InputError: An option is out of range.
        TooLargeError: The solve would not fit in memory.
    """
    recipe = Recipe(prices, visits=visits_of(near, threads))
    return solve_by(scenario, checked_resolution(resolution), recipe, threads, progress)


def solve_by(
    scenario: Scenario, resolution: str, recipe: Recipe, threads: int | None, progress: Progress | None
) -> Policy:
    return Policy(
        scenario, resolution, solve_core(scenario, resolution, recipe, threads, progress), recipe=recipe
    )


def solve_when_used(scenario: Scenario, resolution: str, prices: Prices, first_beds: int) -> Policy:
    """As `solve(...).starting_with(first_beds)`, but with no work until it is first asked what to do."""
    policy = Policy(scenario, resolution, None, recipe=Recipe(prices))
    policy._first_beds = first_beds
    return policy


def visits_of(policy: Policy | None, threads: int | None) -> list[list[list[float]]]:
    return [] if policy is None or policy.exact else policy._core.visits(thread_count(threads))
