"""The count of patients at which the next beds should not wait for the next review."""

import bisect
import math
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from bedcore.advice.today.refits import refits_after
from bedcore.advice.today.sentences import short_date
from bedcore.engine.daily import DailySolution, Timing
from bedcore.engine.decision import decision_to
from bedcore.engine.run import Counts
from bedcore.support.wording import counted, listed

_PATHS = 500
_SMALL_COUNT = 5
"""Added before taking logarithms, so that a few patients more are not read as a surge."""


@dataclass(frozen=True)
class Tripwire:
    """When to open more beds without waiting for the next review.

    Attributes:
        patients: The isolation patients that trip it.
        before: The day of the next review.
        beds: How many more beds to open then.
        wards: Their wards' names, if the scenario has wards.
        days: How many days away the next review is.
    """

    patients: int
    before: date
    beds: int
    wards: tuple[str, ...]
    days: int

    def summary(self) -> str:
        """In a sentence: "Open Oak if patients reach 31 before Thursday."."""
        action = f"Open {listed(self.wards)}" if self.wards else f"Convert {counted(self.beds, 'more bed')}"
        when = f"{self.before:%A}" if self.days < 7 else short_date(self.before)
        return f"{action} if patients reach {self.patients:,} before {when}."


def find_tripwire(solution: DailySolution, day: date) -> Tripwire | None:
    """The fewest patients at which a review half way to the next would open beds. None if none would."""
    problem, held = solution.problem, solution.beds
    scenario, every = problem.scenario, Timing.of(problem.scenario).review
    waited = math.ceil(every / 2)
    later = scenario.replace(refits_after(scenario, day, held) | {"horizon.start": day + timedelta(waited)})
    then = replace(
        problem,
        scenario=later,
        converted=problem.converted + held - scenario.beds.isolation,
        next_review=every - waited or None,
    )
    if scenario.limits.conversion_delay and held > scenario.beds.isolation:
        return None  # Such a scenario cannot say that today's beds would still be refitting.

    def beds_at(count: int) -> int:
        return replace(then, patients=_given(problem.patients[:_PATHS, waited:], count)).solve().beds

    now = int(problem.patients[0, 0])
    counts = range(now + 1, max(held, now) * 3 // 2 + 2 * _SMALL_COUNT)
    found = bisect.bisect_left(counts, True, key=lambda count: beds_at(count) > held)
    if found == len(counts):
        return None
    opening = decision_to(later, held, beds_at(counts[found]))
    wards = tuple(ward.name for ward in opening.wards)
    return Tripwire(counts[found], day + timedelta(every), opening.to_isolation, wards, every)


def _given(patients: Counts, first: int) -> Counts:
    """The paths, had their first day's count been `first`. Each later day moves by its regression on it."""
    logs = np.log(patients + _SMALL_COUNT)
    spread = logs - logs.mean(axis=0)
    together = spread[:, 0] @ spread
    slopes = together / together[0] if np.ptp(patients[:, 0]) else np.ones_like(together)
    moved = logs + slopes * (math.log(first + _SMALL_COUNT) - logs[:, :1])
    counts: Counts = np.maximum(np.exp(moved) - _SMALL_COUNT, 0).round().astype(np.int64)
    return counts
