"""The mornings on which a rule may move beds, and how far the limits let it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import timedelta
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from bedcore.engine.beds import nearest_allowed, within_allowance
from bedcore.engine.ledger import Ledger
from bedcore.engine.run import Counts
from bedcore.scenario import Scenario
from bedcore.scenario.timing import Timing
from bedcore.scenario.wording import period_noun
from bedcore.support.wording import counted


@dataclass(frozen=True, eq=False)
class Reviews:
    """On each of a ledger's paths of patients. `held` is (..., paths, days), and only earlier days are read.

    Attributes:
        ledger: The hospital and its patients. Its wards keep the first morning's order.
        earlier_patients: On each morning before the first, as far back as is known.
    """

    ledger: Ledger
    earlier_patients: tuple[int, ...] = ()

    @cached_property
    def timing(self) -> Timing:
        return Timing.of(self.ledger.scenario)

    def patients_on(self, day: int) -> Counts:
        """That morning's, on each path. Before the first that is known, they are that one's."""
        patients, earlier = self.ledger.patients, self.earlier_patients
        if day >= 0 or not earlier:
            return patients[:, max(day, 0)]
        return np.full(len(patients), earlier[max(len(earlier) + day, 0)])

    def unchanged(self, *shape: int) -> Counts:
        """`held` with no move yet. A day's beds lie together in memory, since rules go a day at a time."""
        paths, mornings = self.ledger.patients.shape
        return np.moveaxis(np.full((mornings - 1, *shape, paths), self.ledger.scenario.beds.isolation), 0, -1)

    def beds_before(self, held: Counts, day: int) -> Counts:
        return (
            held[..., day - 1] if day > 0 else np.full(held.shape[:-1], self.ledger.scenario.beds.isolation)
        )

    def move(self, held: Counts, day: int, wanted: ArrayLike, ordinary_patients: ArrayLike) -> None:
        """Hold the nearest beds that every limit allows, until the next review."""
        scenario, state, beds = self.ledger.scenario, self.ledger.state, self.beds_before(held, day)
        nearest = nearest_allowed(
            self._with_every_ward, wanted, beds, self.patients_on(day), ordinary_patients
        )
        if (available := state.beds.available_on(state.day + timedelta(day))) is not None:
            nearest = np.minimum(nearest, np.maximum(available, beds))
        if scenario.limits.max_conversions is not None:
            nearest = within_allowance(scenario, nearest, beds, *self._converted_lately(held, day))
        held[..., day : day + self.timing.review] = nearest[..., None]

    def follow(self, wanted: Callable[[int, Counts], ArrayLike], rules: int, free_beds: Counts) -> Counts:
        """(rules, paths, days), given the beds `wanted` on a day by a hospital that has some beds.

        Each period begins with its `free_beds` on the ordinary side, whatever the rule has done.
        """
        total, period, held = self.ledger.scenario.beds.total, self.timing.period, self.unchanged(rules)
        for day in range(0, held.shape[-1], self.timing.review):
            beds, at_first = self.beds_before(held, day), self.beds_before(held, day - day % period)
            ordinary = np.clip(total - at_first - free_beds[day // period], 0, total - beds)
            self.move(held, day, wanted(day, beds), ordinary)
        return held

    def _converted_lately(self, held: Counts, day: int) -> tuple[Counts, Counts]:
        """The beds opened, and those returned, in the period that ends on `day`."""
        first = max(day + 1 - self.timing.period, 0)
        changes = np.diff(held[..., first:day], prepend=self.beds_before(held, first)[..., None])
        opened, returned = self.ledger.state.converted_within(max(self.timing.period - day, 1))
        return opened + changes.clip(min=0).sum(-1), returned - changes.clip(max=0).sum(-1)

    @cached_property
    def _with_every_ward(self) -> Scenario:
        """The core knows which wards are available only by the period, and a review needs the day."""
        state = self.ledger.state
        wards = [replace(ward, open=None, unavailable_until=None) for ward in state.beds.in_order(state.day)]
        return self.ledger.scenario.replace({"beds.wards": wards or None, "beds.refitting": None})


def reviews_summary(scenario: Scenario) -> str:
    """The start of a sentence."""
    days = Timing.of(scenario).review
    every = "day" if days == 1 else counted(days, "day")
    return f"Beds decided every {every}, and referrals every {period_noun(scenario)}"
