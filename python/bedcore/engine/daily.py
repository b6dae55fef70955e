"""The isolation beds alone, decided at each review and paid for day by day."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from bedcore import _core
from bedcore.engine.arrays import chance_of_shortage
from bedcore.engine.beds import bed_steps, nearest_allowed
from bedcore.engine.run import Amounts, Counts
from bedcore.scenario import Scenario

_NODES = 16
_MOST_LEVELS = 80
_SHARE_OF_PATHS_COVERED = 0.998


@dataclass(frozen=True)
class Timing:
    """A scenario's clocks, in whole days."""

    period: int
    review: int
    refit: int

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        period, limits = max(1, round(scenario.horizon.period_days)), scenario.limits
        refit = period * limits.conversion_delay if limits.conversion_days is None else limits.conversion_days
        return cls(period, int(scenario.horizon.review_days or period), int(refit))


def usable_beds(scenario: Scenario, held: Counts) -> Counts:
    """The beds that can serve patients, given those held (..., days) from the scenario's first day.

    Beds ordered on a day serve `Timing.refit` days later, and beds returned stop at once.
    """
    start, days = scenario.beds.isolation, held.shape[-1]
    refit = Timing.of(scenario).refit
    padded = np.concatenate([np.full((*held.shape[:-1], refit), start), held], axis=-1)
    finished = np.minimum.reduce([padded[..., lag : lag + days] for lag in range(refit + 1)])
    under_way = np.zeros(days, dtype=np.int64)
    for earlier in scenario.beds.refitting or ():
        assert scenario.horizon.start is not None
        under_way[: max(0, (earlier.ready - scenario.horizon.start).days)] += earlier.beds
    # Refits under way are the last beds of this morning's, and so the first to be returned.
    usable: Counts = finished - np.clip(finished - (start - under_way), 0, under_way)
    return usable


def within_allowance(
    scenario: Scenario, wanted: ArrayLike, beds: ArrayLike, earlier_beds: ArrayLike, periods: ArrayLike = 1
) -> Counts:
    """`wanted`, cut back towards `beds` until `periods` of conversions reach it from `earlier_beds`."""
    if scenario.limits.max_conversions is None:
        return np.asarray(wanted)
    steps, allowance = bed_steps(scenario), np.multiply(periods, scenario.limits.max_conversions)
    low = steps[np.searchsorted(steps, np.subtract(earlier_beds, allowance))]
    high = steps[np.searchsorted(steps, np.add(earlier_beds, allowance), "right") - 1]
    limited: Counts = np.clip(wanted, np.minimum(low, beds), np.maximum(high, beds))
    return limited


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
        return np.array([np.interp(beds, self.beds, row) for row in table])


@dataclass(frozen=True, eq=False)
class DailySolution:
    """`held` and `short` are (paths, days), under the best rule for every review."""

    problem: "DailyProblem"
    cost: float
    held: Counts

    @property
    def beds(self) -> int:
        """Today's decision."""
        return int(self.held[0, 0])

    @cached_property
    def short(self) -> Counts:
        """Patients without a usable bed."""
        usable = usable_beds(self.problem.scenario, self.held)
        return np.asarray(np.maximum(self.problem.patients[:, 1:] - usable, 0))

    @property
    def shortage_chance(self) -> Amounts:
        """Of a shortage on any day of each period."""
        starts = np.arange(0, self.held.shape[1], Timing.of(self.problem.scenario).period)
        return chance_of_shortage(np.maximum.reduceat(self.short, starts, axis=1))


@dataclass(frozen=True, eq=False)
class DailyProblem:
    """Which beds to hold, from the scenario's first day.

    Attributes:
        scenario: Gives this morning's beds and refits, the limits, and every price but a shortage's.
        patients: (paths, days + 1): this morning's, then as each day ends.
        values: The price of beds.
        shortage: The price of a patient without a bed for a period.
        converted: Beds opened, less beds returned, on the earlier days of the period that ends today.
        next_review: Days until the next review, if not the usual.
    """

    scenario: Scenario
    patients: Counts
    values: BedValues
    shortage: float
    converted: int = 0
    next_review: int | None = None

    @cached_property
    def reviews(self) -> Counts:
        every = Timing.of(self.scenario).review
        return np.array([0, *range(self.next_review or every, self.patients.shape[1] - 1, every)])

    @cached_property
    def choices(self) -> tuple[int, int]:
        """The fewest and the most beds allowed today."""
        scenario, start = self.scenario, self.scenario.beds.isolation
        ends = nearest_allowed(
            scenario, [0, scenario.beds.total], start, self.patients[0, 0], scenario.ordinary_ward.patients
        )
        low, high = within_allowance(scenario, ends, start, start - self.converted).tolist()
        return low, high

    def solve(self, nodes: int = _NODES, most_levels: int = _MOST_LEVELS) -> DailySolution:
        """The best rule. Where beds move in many small steps, those near a first answer are tried again."""
        steps = useful_beds(self.scenario, self.patients)
        if len(steps) <= most_levels:
            return self._solve_on(steps, nodes)
        musts = np.clip([self.scenario.beds.isolation, *self.choices], steps[0], steps[-1])
        coarse = np.union1d(steps[np.linspace(0, len(steps) - 1, most_levels // 2).astype(int)], musts)
        at = int(np.searchsorted(coarse, self._solve_on(coarse, nodes).beds))
        near = steps[(coarse[max(at - 1, 0)] <= steps) & (steps <= coarse[min(at + 1, len(coarse) - 1)])]
        return self._solve_on(np.union1d(coarse, near[:: 1 + len(near) // most_levels]), nodes)

    def safest(self) -> DailySolution:
        """Opening all that the limits allow at every review, whatever it costs."""
        beds = useful_beds(self.scenario, self.patients)
        highest = self._moves(beds)[1]
        levels = [int(np.searchsorted(beds, self.scenario.beds.isolation))]
        for allowed in highest:
            levels.append(allowed[levels[-1]])
        return self._solution(np.nan, np.tile(beds[levels[1:]], (len(self.patients), 1)))

    def _solve_on(self, beds: Counts, nodes: int) -> DailySolution:
        scenario, values, timing = self.scenario, self.values, Timing.of(self.scenario)
        costs, days = scenario.costs, self.patients.shape[1] - 1
        problem = _core.daily.Problem()
        problem.beds, problem.start = beds.tolist(), int(np.searchsorted(beds, scenario.beds.isolation))
        problem.patients, problem.nodes = self.patients.T, nodes
        problem.reviews, problem.refit_days = self.reviews.tolist(), timing.refit
        problem.lowest, problem.highest = self._moves(beds)
        problem.usable = usable_beds(scenario, np.repeat(beds[:, None], days, axis=1)).T
        periods = np.minimum(np.arange(days) // timing.period, len(values.rent) - 1)
        problem.rent = values.at(values.rent, beds)[periods] / timing.period
        problem.overflow = bool(scenario.isolation_ward.overflow)
        problem.prices = _core.daily.Prices(
            costs.to_isolation,
            costs.to_ordinary,
            self.shortage / timing.period,
            costs.idle_bed / timing.period,
        )
        problem.discount = scenario.horizon.discount ** (1 / timing.period)
        nearest = np.abs(self.patients[:, -1:] - values.final_patients).argmin(axis=1)
        problem.final_cost = values.at(values.final_cost, beds)[nearest]
        cost, decided = _core.daily.solve(problem)
        return self._solution(cost, decided.T.astype(np.int64))

    def _solution(self, cost: float, decided: Counts) -> DailySolution:
        lasting = np.diff(self.reviews, append=self.patients.shape[1] - 1)
        return DailySolution(self, cost, np.repeat(decided, lasting, axis=1))

    def _moves(self, beds: Counts) -> tuple[Counts, Counts]:
        """The lowest and highest level after each review, from each level.

        The most conversions are a period's. Today's share of them is exact. Later reviews, which do not know
        what the reviews before them used, each get an even share, or a single step, within the running total.
        """
        scenario, timing = self.scenario, Timing.of(self.scenario)
        total, level = scenario.beds.total, np.arange(len(beds))
        # At later reviews the ordinary ward is taken to have as many free beds as it has today.
        ordinary = np.maximum(scenario.ordinary_ward.patients + scenario.beds.isolation - beds, 0)
        ends = nearest_allowed(scenario, np.array([0, total])[:, None], beds, 0, ordinary)
        if (most := scenario.limits.max_conversions) is not None:
            pace = most * timing.review / timing.period
            slowest = beds[np.maximum(level - 1, 0)], beds[np.minimum(level + 1, len(beds) - 1)]
            ends = np.clip(ends, np.minimum(beds - pace, slowest[0]), np.maximum(beds + pace, slowest[1]))
        periods = (1 + self.reviews // timing.period)[:, None, None]
        earlier = scenario.beds.isolation - self.converted
        by_review = np.broadcast_to(ends, (len(self.reviews), *ends.shape))
        allowed = np.array(within_allowance(scenario, by_review, beds, earlier, periods))
        allowed[0] = np.array(self.choices)[:, None]
        highest = np.maximum(np.searchsorted(beds, allowed[:, 1], "right") - 1, 0)
        return np.minimum(np.searchsorted(beds, allowed[:, 0]), highest), highest


def useful_beds(scenario: Scenario, patients: Counts) -> Counts:
    """The numbers of beds that could be worth holding, or have to be held, for these patients."""
    steps, start, limits = bed_steps(scenario), scenario.beds.isolation, scenario.limits
    ceiling = scenario.beds.total if limits.max_isolation is None else limits.max_isolation
    low = min(start, int(patients.min()), ceiling)
    # The wildest path would only spread the levels thinly over beds that no review ever holds.
    busiest = int(np.quantile(patients.max(axis=1), _SHARE_OF_PATHS_COVERED, method="higher"))
    high = max(start, min(busiest, ceiling), limits.min_isolation)
    first = max(int(np.searchsorted(steps, low, "right")) - 1, 0)
    return steps[first : np.searchsorted(steps, high) + 1]
