"""The isolation beds alone, decided at each review and paid for day by day."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from bedcore import _core
from bedcore.engine.arrays import chance_of_shortage
from bedcore.engine.beds import bed_steps, beds_allowed_today
from bedcore.engine.core_model import core_model, or_unlimited
from bedcore.engine.run import Amounts, Counts
from bedcore.engine.ward_days import core_wards, has_only_whole_wards
from bedcore.hospital.state import HospitalState
from bedcore.scenario import Scenario
from bedcore.scenario.timing import Timing

_NODES = 16
_MOST_LEVELS = 80
_SHARE_OF_PATHS_COVERED = 0.998


@dataclass(frozen=True, eq=False)
class BedValues:
    """What isolation beds are worth beyond their own ward, at each of some numbers of `beds`."""

    beds: Counts
    rent: Amounts
    """(periods, beds): what the ordinary side loses in a period. The last row serves later periods too."""
    final_patients: Amounts
    final_cost: Amounts
    """(final_patients, beds): the cost to go once the last day is over."""

    def at(self, table: Amounts, beds: Counts) -> Amounts:
        """Each row at other numbers of beds, along straight lines that go on beyond its ends."""
        if len(self.beds) == 1:
            return np.repeat(table, len(beds), axis=1)
        below = np.clip(np.searchsorted(self.beds, beds) - 1, 0, len(self.beds) - 2)
        slopes = np.diff(table) / np.diff(self.beds)
        return np.asarray(table[:, below] + slopes[:, below] * (beds - self.beds[below]))


@dataclass(frozen=True, eq=False)
class DailySolution:
    """`held`, `usable` and `short` are (paths, days), under the best rule for every review."""

    problem: "DailyProblem"
    cost: float
    held: Counts
    usable: Counts

    @property
    def beds(self) -> int:
        """Today's decision."""
        return int(self.held[0, 0])

    @cached_property
    def short(self) -> Counts:
        """Patients without a usable bed."""
        return np.asarray(np.maximum(self.problem.patients[:, 1:] - self.usable, 0))

    @property
    def shortage_chance(self) -> Amounts:
        """Of a shortage on any day of each period."""
        starts = np.arange(0, self.held.shape[1], Timing.of(self.problem.scenario).period)
        return chance_of_shortage(np.maximum.reduceat(self.short, starts, axis=1))


@dataclass(frozen=True, eq=False)
class DailyProblem:
    """Which beds to hold, from this morning on.

    Attributes:
        scenario: The hospital from this morning, with its limits and every price but a shortage's.
        state: This morning's wards, refits and recent conversions.
        patients: (paths, days + 1): this morning's, then as each day ends.
        values: The price of beds.
        shortage: The price of a patient without a bed for a period.
        next_review: Days until the next review, if not the usual.
    """

    scenario: Scenario
    state: HospitalState
    patients: Counts
    values: BedValues
    shortage: float
    next_review: int | None = None

    @cached_property
    def choices(self) -> tuple[int, int]:
        """The fewest and the most beds allowed today."""
        return beds_allowed_today(self.scenario, self.state, int(self.patients[0, 0]))

    def solve(self, nodes: int = _NODES, most_levels: int = _MOST_LEVELS) -> DailySolution:
        """The best rule. Where beds move in many small steps, those near a first answer are tried again."""
        steps = useful_beds(self.scenario, self.patients)
        if len(steps) <= most_levels or self.scenario.beds.wards:
            return self._solve_on(steps, nodes)
        musts = np.clip([self.scenario.beds.isolation, *self.choices], steps[0], steps[-1])
        coarse = np.union1d(steps[np.linspace(0, len(steps) - 1, most_levels // 2).astype(int)], musts)
        at = int(np.searchsorted(coarse, self._solve_on(coarse, nodes).beds))
        near = steps[(coarse[max(at - 1, 0)] <= steps) & (steps <= coarse[min(at + 1, len(coarse) - 1)])]
        return self._solve_on(np.union1d(coarse, near[:: 1 + len(near) // most_levels]), nodes)

    def safest(self) -> DailySolution:
        """Opening all that the limits allow at every review, whatever it costs."""
        cost, *beds = _core.daily.safest(self._moves(useful_beds(self.scenario, self.patients)))
        return DailySolution(self, cost, *(np.tile(each, (len(self.patients), 1)) for each in beds))

    def _solve_on(self, steps: Counts, nodes: int) -> DailySolution:
        scenario, values, costs = self.scenario, self.values, self.scenario.costs
        problem, period = self._moves(steps), Timing.of(scenario).period
        beds = np.arange(len(problem.free_up_to))
        problem.nodes, problem.period_days = nodes, period
        problem.rent = values.at(values.rent, beds) / period
        problem.overflow = int(steps[-1]) if scenario.isolation_ward.overflow else 0
        problem.prices = _core.daily.Prices(
            costs.to_isolation, costs.to_ordinary, self.shortage / period, costs.idle_bed / period
        )
        problem.discount = scenario.horizon.discount ** (1 / period)
        problem.final_cost = values.at(values.final_cost, beds)
        problem.final_row = np.abs(self.patients[:, -1:] - values.final_patients).argmin(axis=1).tolist()
        return DailySolution(self, *_core.daily.solve(problem))

    def _moves(self, steps: Counts) -> Any:
        """The core's problem without its prices: the wards, and how far each review may move them."""
        scenario, limits, start = self.scenario, self.scenario.limits, self.state.beds.total
        problem = _core.daily.Problem()
        problem.patients, problem.reviews = self.patients.T, self._reviews()
        problem.wards = wards = core_wards(scenario, self.state, steps, self.patients.shape[1] - 1)
        problem.min_isolation = limits.min_isolation
        problem.max_isolation = or_unlimited(limits.max_isolation)
        problem.keeps_order = not (scenario.beds.wards and has_only_whole_wards(self.state))
        fewest, most = _useful_range(scenario, self.patients)
        # While some wards are not ready, a quicker one may be worth opening beyond all need.
        is_even = len({ward.refit_days for ward in wards}) < 2 and not scenario.beds.refitting
        problem.fewest_useful, problem.most_useful = max(fewest, steps[0]), most if is_even else np.inf
        # At later reviews the ordinary ward is taken to have as many free beds as it has today.
        ordinary = scenario.ordinary_ward.patients + start - np.arange(sum(ward.beds for ward in wards) + 1)
        problem.free_up_to = core_model(scenario).most_isolation_beds(ordinary.clip(min=0)).tolist()
        return problem

    def _reviews(self) -> list[Any]:
        """Today's share of the most conversions is exact.

        Later reviews do not know what the reviews before them used. Each gets an even share, or a single
        step, within the running total.
        """
        timing, start = Timing.of(self.scenario), self.state.beds.total
        most = or_unlimited(self.scenario.limits.max_conversions)
        reviews = [_core.daily.Review(0, *self.choices, np.inf)]
        for day in range(self.next_review or timing.review, self.patients.shape[1] - 1, timing.review):
            periods, days = divmod(day, timing.period)
            opened, returned = self.state.converted_within(timing.period - days)
            allowance, pace = (periods + 1) * most, most * timing.review / timing.period
            reviews.append(
                _core.daily.Review(day, start - allowance + returned, start + allowance - opened, pace)
            )
        return reviews


def useful_beds(scenario: Scenario, patients: Counts) -> Counts:
    """The numbers of beds that could be worth holding, or have to be held, for these patients."""
    steps, (low, high) = bed_steps(scenario), _useful_range(scenario, patients)
    return steps[max(int(np.searchsorted(steps, low, "right")) - 1, 0) : np.searchsorted(steps, high) + 1]


def _useful_range(scenario: Scenario, patients: Counts) -> tuple[int, int]:
    start, limits = scenario.beds.isolation, scenario.limits
    ceiling = scenario.beds.total if limits.max_isolation is None else limits.max_isolation
    # The wildest path would only spread the levels thinly over beds that no review ever holds.
    busiest = int(np.quantile(patients.max(axis=1), _SHARE_OF_PATHS_COVERED, method="higher"))
    return min(start, int(patients.min()), ceiling), max(start, min(busiest, ceiling), limits.min_isolation)
