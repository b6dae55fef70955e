"""The ordinary side for given isolation beds: its referrals, its futures, and what a bed is worth to it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from bedcore import _core
from bedcore.engine.arrays import Amounts, Counts
from bedcore.engine.core_model import core_model
from bedcore.engine.run import Run
from bedcore.engine.sampling import memory_for
from bedcore.engine.walk import Walk
from bedcore.scenario import Scenario
from bedcore.support.options import thread_count
from bedcore.support.pickling import PickledWithoutCaches

ReferralPlan = _core.ReferralPlan
Referring = Callable[[int, Amounts, Amounts], ArrayLike]
"""The referrals wanted, given the period from 1, and each path's list and spend so far."""

_PATHS_TO_PLAN_ON = 32


@dataclass(frozen=True, eq=False)
class OrdinarySide(PickledWithoutCaches):
    """Theatres, emergencies, the list and the budget. `taken` is always (paths, periods), or one row for all:
    the mean beds that they go without."""

    scenario: Scenario
    threads: int | None = None

    def plan(self, taken: Amounts) -> ReferralPlan:
        """The best referrals, within any budget. Its `referrals` is a `Referring`."""
        return ReferralPlan(self._model, self._tuning, _rows(taken, _PATHS_TO_PLAN_ON))

    def rents(self, taken: Amounts, beds: Counts) -> Amounts:
        """(periods, beds): what it costs to go without each of `beds` for a period, over the first's cost."""
        rows, threads = _rows(taken, _PATHS_TO_PLAN_ON), thread_count(self.threads)
        return np.array(_core.bed_rents(self.plan(taken), self._tuning, rows, beds.tolist(), threads))

    def run(self, taken: Amounts, referring: Referring, paths: int, seed: int, resolution: str) -> Run:
        """Only what it says of the ordinary side holds. A seed gives the same arrivals whatever the beds."""
        with memory_for(paths):
            futures = _core.Futures(self._model, paths, seed, False, thread_count(self.threads), None)
            walk = Walk(self.scenario, self._model, futures, resolution, self.threads, keep_counts=True)
            walk.follow_beds(_rows(taken, paths), referring)
            return walk.run()

    @cached_property
    def _model(self) -> _core.Model:
        return core_model(self.scenario, ordinary_alone=True)

    @cached_property
    def _tuning(self) -> _core.Futures:
        return _core.Futures(self._model, _PATHS_TO_PLAN_ON, 0, True, 1, None)


def _rows(taken: Amounts, paths: int) -> Amounts:
    """So many rows, spread evenly over those given."""
    return np.asarray(taken[np.arange(paths) * len(taken) // paths], np.float64)
