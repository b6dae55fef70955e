"""The count of patients at which the next beds should not wait for the next review."""

import bisect
import functools
import math
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from bedcore.advice.today.daily_inputs import DailyInputs, patients_ahead
from bedcore.advice.today.sentences import short_date
from bedcore.data import History
from bedcore.data.history import last_day, unchecked_copy
from bedcore.engine.daily import DailySolution
from bedcore.engine.decision import decision_to
from bedcore.hospital.as_scenario import scenario_for
from bedcore.hospital.state import DayEvents
from bedcore.scenario.timing import Timing
from bedcore.support.wording import counted, listed

_PATHS = 500
_SMALL_SURGE = 10
"""The search looks this far beyond half as many patients again, so that it covers a small ward too."""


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


def find_tripwire(inputs: DailyInputs, solution: DailySolution, seed: int) -> Tripwire | None:
    """The fewest patients at which a review half way to the next would open beds. None if none would."""
    problem, held, day = solution.problem, solution.beds, inputs.state.day
    every = Timing.of(problem.scenario).review
    waited, calendar = math.ceil(every / 2), inputs.calendar
    state = inputs.state.after(calendar, DayEvents(day, held)).on(calendar, day + timedelta(waited))
    later = scenario_for(calendar, state, problem.scenario.horizon.periods)
    then = replace(problem, scenario=later, state=state, next_review=every - waited or None)
    if then.choices[1] <= held:
        return None
    expected = float(np.median(problem.patients[:, waited]))

    @functools.cache
    def beds_at(count: int) -> int:
        history = _history_with_surge(inputs, count, expected, day + timedelta(waited - 1))
        patients = patients_ahead(
            inputs.scenario, history, count, 0, inputs.share, _PATHS, seed, inputs.neighbours
        )[1]
        return replace(then, patients=patients).solve().beds

    now = int(problem.patients[0, 0])
    counts = range(now + 1, max(held, now) * 3 // 2 + _SMALL_SURGE)
    found = bisect.bisect_left(counts, True, key=lambda count: beds_at(count) > held)
    if found == len(counts):
        return None
    opening = decision_to(later, held, beds_at(counts[found]))
    wards = tuple(ward.name for ward in opening.wards)
    return Tripwire(counts[found], day + timedelta(every), opening.to_isolation, wards, every)


def _history_with_surge(inputs: DailyInputs, count: int, expected: float, last: date) -> History:
    """The history, with a steady rise to `count` patients on the `last` day.

    Half of the patients beyond those `expected` are put down to admissions, and half to longer stays.
    """
    history, share = inputs.history, inputs.share
    added = [last - timedelta(back) for back in reversed(range((last - last_day(history)).days))]
    admissions = census = None
    if history.admissions is not None:
        daily = history.admissions[-7:].mean() + (count - expected) / share / 2 / len(added)
        admissions = np.r_[history.admissions, np.full(len(added), max(daily, 0))]
    if history.census is not None:
        now = inputs.scenario.isolation_ward.patients
        census = np.r_[history.census, np.linspace(now, count, len(added) + 1)[1:] / share]
    return unchecked_copy(
        history,
        starts=(*history.starts, *added),
        admissions=admissions,
        census=census,
        mean_census=None,
        trusted=(*(day for day in history.trusted if day < added[0]), *added),
    )
