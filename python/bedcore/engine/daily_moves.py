"""How the isolation beds can move from a morning on: their steps, the reviews, and every limit."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from bedcore import _core
from bedcore.engine.arrays import Counts
from bedcore.engine.beds import bed_steps, beds_allowed_today, holdable_beds
from bedcore.engine.core_model import core_model, or_unlimited
from bedcore.engine.ward_days import core_wards, has_only_whole_wards
from bedcore.hospital.state import HospitalState
from bedcore.scenario import Scenario
from bedcore.scenario.timing import Timing

_SHARE_OF_PATHS_COVERED = 0.998
_MOST_STRIDES = 80


@dataclass(frozen=True, eq=False)
class DailyMoves:
    """The part of a `DailyProblem` that no price changes, with the same attributes."""

    scenario: Scenario
    state: HospitalState
    patients: Counts
    next_review: int | None = None

    @property
    def days(self) -> int:
        return int(self.patients.shape[1]) - 1

    @cached_property
    def choices(self) -> tuple[int, int]:
        """The fewest and the most beds allowed today."""
        return beds_allowed_today(self.scenario, self.state, int(self.patients[0, 0]))

    def some_steps(self, most_levels: int, *also: int) -> Counts:
        """About so many of the `steps`, and `also`. Named wards are never left out."""
        steps = self.steps
        if len(steps) > most_levels and not self.scenario.beds.wards:
            # Closer together at the low end, where a day's change is smaller.
            wanted = np.linspace(np.sqrt(steps[0] + 1), np.sqrt(steps[-1] + 1), most_levels) ** 2 - 1
            musts = np.clip([self.scenario.beds.isolation, *self.choices, *also], steps[0], steps[-1])
            steps = np.union1d(steps[np.searchsorted(steps[:-1], wanted)], [*musts, *self._strides()])
        return steps

    def safest(self) -> tuple[Counts, Counts]:
        """The beds held and usable, if all that the limits allow are opened: by path, or one row for all."""
        _, held, usable = _core.daily.safest(self.core(self.steps))
        if (most := self.scenario.limits.max_isolation) is not None and held.max() > most:
            # Beds beyond the limit go back as soon as they are empty.
            steps, reviews = self.steps, np.array(self.review_days)
            mornings = reviews[np.searchsorted(reviews, np.arange(self.days), "right") - 1]
            occupied = steps[np.searchsorted(steps[:-1], self.patients[:, mornings])]
            allowed = holdable_beds(self.scenario)[-1]
            held = np.minimum(held, np.minimum.accumulate(occupied, axis=1).clip(min=allowed))
            usable = np.minimum(usable, held)
        return held, usable

    @cached_property
    def _useful_range(self) -> tuple[int, int]:
        scenario, patients = self.scenario, self.patients
        start, limits = scenario.beds.isolation, scenario.limits
        ceiling = scenario.beds.total if limits.max_isolation is None else limits.max_isolation
        # The wildest path would only spread the levels thinly over beds that no review ever holds.
        busiest = int(np.quantile(patients.max(axis=1), _SHARE_OF_PATHS_COVERED, method="higher"))
        return min(start, int(patients.min()), ceiling), max(
            start, min(busiest, ceiling), limits.min_isolation
        )

    @cached_property
    def steps(self) -> Counts:
        """The numbers of beds that could be worth holding, or have to be held, for these patients."""
        steps, (low, high) = bed_steps(self.scenario), self._useful_range
        return steps[max(int(np.searchsorted(steps, low, "right")) - 1, 0) : np.searchsorted(steps, high) + 1]

    def _strides(self) -> list[int]:
        """Steps no further apart than the most conversions, as far as those could go."""
        steps, most = self.steps, self.scenario.limits.max_conversions
        if most is None:
            return []
        stride = max(most // self.scenario.limits.conversion_block, 1)
        periods = min(self.days // Timing.of(self.scenario).period + 1, _MOST_STRIDES)
        start = np.searchsorted(steps, self.scenario.beds.isolation)
        places = start + stride * np.arange(-periods, periods + 1)
        return list(steps[places.clip(0, len(steps) - 1)])

    def core(self, steps: Counts) -> Any:
        """The core's problem without its prices: the wards, and how far each review may move them."""
        scenario, limits, start = self.scenario, self.scenario.limits, self.state.beds.total
        problem, period = _core.daily.Problem(), Timing.of(scenario).period
        problem.days, problem.period_days, problem.reviews = self.days, period, self._reviews
        problem.wards = wards = core_wards(scenario, self.state, steps, self.days)
        problem.min_isolation = limits.min_isolation
        problem.max_isolation = or_unlimited(limits.max_isolation)
        problem.most_conversions = or_unlimited(limits.max_conversions)
        lately = np.diff(
            [self.state.converted_within(days) for days in range(2, period + 1)] or [(0, 0)],
            axis=0,
            prepend=0,
        )
        problem.opened_lately, problem.returned_lately = lately.T.tolist()
        problem.keeps_order = not (scenario.beds.wards and has_only_whole_wards(self.state))
        fewest, most = self._useful_range
        # While some wards are not ready, a quicker one may be worth opening beyond all need.
        is_even = len({ward.refit_days for ward in wards}) < 2 and not scenario.beds.refitting
        problem.fewest_useful, problem.most_useful = max(fewest, steps[0]), most if is_even else np.inf
        # At later reviews the ordinary ward is taken to have as many free beds as it has today.
        ordinary = scenario.ordinary_ward.patients + start - np.arange(sum(ward.beds for ward in wards) + 1)
        problem.free_up_to = core_model(scenario).most_isolation_beds(ordinary.clip(min=0)).tolist()
        return problem

    @cached_property
    def review_days(self) -> tuple[int, ...]:
        every = Timing.of(self.scenario).review
        return 0, *range(self.next_review or every, self.days, every)

    @cached_property
    def _reviews(self) -> list[Any]:
        """Today's share of the most conversions is exact.

        The rule does not know what earlier reviews used. It gives each an even share, or a single step,
        within the running total. A path that follows it keeps the true limit.
        """
        timing, start = Timing.of(self.scenario), self.state.beds.total
        most = or_unlimited(self.scenario.limits.max_conversions)
        reviews = [_core.daily.Review(0, *self.choices, np.inf)]
        for day in self.review_days[1:]:
            periods, days = divmod(day, timing.period)
            opened, returned = self.state.converted_within(timing.period - days)
            allowance, pace = (periods + 1) * most, most * timing.review / timing.period
            reviews.append(
                _core.daily.Review(day, start - allowance + returned, start + allowance - opened, pace)
            )
        return reviews
