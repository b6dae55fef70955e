"""Paths of the isolation patients from this morning on: as many, and as long, as are asked for."""

import math
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import NamedTuple, Self

import numpy as np

from bedcore.calibration import PatientForecast, forecast_patients
from bedcore.calibration.patients import MOST_DAYS
from bedcore.data import History
from bedcore.data.history import last_day, unchecked_copy
from bedcore.engine.run import Amounts, Counts
from bedcore.scenario import Scenario
from bedcore.scenario.derived import periods_in_bed
from bedcore.scenario.timing import Timing
from bedcore.support.wording import whole

_FEWEST_DAYS_PLANNED = 56
"""Beds are needed after the season too, and its last few weeks alone would give a goal no steady price."""
_DAYS_COMPARED = 56


class Drawn(NamedTuple):
    forecast: PatientForecast
    patients: Counts
    """(paths, days + 1): this morning's, then as each day ends."""
    now: int
    """This morning's, at best guess. The paths begin no lower than the last count, even a doubted one."""


@dataclass(frozen=True, eq=False)
class PatientPaths:
    """`patients` are those as the counts end, and are used only if the counts have no census."""

    history: History
    patients: int
    stay_days: float
    share: float
    seed: int
    neighbours: History | None
    days_without_counts: int = 0

    @classmethod
    def of(
        cls, scenario: Scenario, days: History, share: float, seed: int, neighbours: History | None
    ) -> Self:
        ward = scenario.isolation_ward
        stay_days = periods_in_bed(scenario, ward) * Timing.of(scenario).period
        return cls(days, ward.patients, stay_days, share, seed, neighbours)

    def draw(self, paths: int, days: int) -> Drawn:
        """Beyond the longest forecast, each path goes back over its own second half."""
        wanted = self.days_without_counts + days
        ahead = forecast_patients(
            self.history,
            min(wanted, MOST_DAYS),
            paths,
            self.seed,
            share=self.share,
            patients=self.patients,
            stay_days=self.stay_days,
            neighbours=self.neighbours,
        )
        patients = np.hstack([np.full((paths, 1), ahead.patients_now), ahead.patients])
        if wanted > MOST_DAYS:
            later = np.pad(np.arange(MOST_DAYS // 2, MOST_DAYS + 1), (0, wanted - MOST_DAYS), mode="reflect")
            patients = patients[:, np.r_[: MOST_DAYS // 2, later]]
        patients = patients[:, self.days_without_counts :]
        now = whole(float(np.median(patients[:, 0])))
        # A count that is doubted may yet be right, and no occupied bed may close.
        census = self.history.census
        patients[:, 0] = max(now, 0 if census is None else whole(self.share * np.nan_to_num(census[-1])))
        return Drawn(ahead, patients, now)

    def reaching(self, count: int, now: int, last: date) -> Self:
        """As they would be after a steady change from `now` patients to `count` on the `last` day."""
        history, added = self.history, _days_until(self.history, last)
        admissions = census = None
        if history.admissions is not None:
            change = (count - now) / self.share / len(added)
            admissions = np.r_[history.admissions, np.full(len(added), self._admissions_with(change))]
        if history.census is not None:
            census = np.r_[history.census, np.linspace(now, count, len(added) + 1)[1:] / self.share]
        trusted = (*(day for day in history.trusted if day < added[0]), *added)
        longer = unchecked_copy(
            history,
            starts=(*history.starts, *added),
            admissions=admissions,
            census=census,
            mean_census=None,
            trusted=trusted,
        )
        neighbours = self.neighbours and _carried_on(self.neighbours, len(added))
        return replace(self, history=longer, patients=count, neighbours=neighbours, days_without_counts=0)

    def _admissions_with(self, change: float) -> float:
        """Those to expect on a day with this change in the census, by how the two have gone together."""
        admissions, census = self.history.admissions, self.history.census
        assert admissions is not None
        usual, slope, usual_change = float(admissions[-7:].mean()), 0.5, 0.0
        if census is not None and len(census) > 7:
            changes = np.nan_to_num(np.diff(census[-_DAYS_COMPARED:]))
            surprises = np.diff(changes), np.diff(admissions[-len(changes) :])
            slope = float(
                np.clip((surprises[0] @ surprises[1] + 1) / (surprises[0] @ surprises[0] + 2), 0, 1)
            )
            usual_change = float(changes[-7:].mean())
        return max(usual + slope * (change - usual_change), 0)


def days_planned(scenario: Scenario) -> int:
    """Whole periods, at least to the season's end."""
    period = Timing.of(scenario).period
    return period * max(scenario.horizon.periods, math.ceil(_FEWEST_DAYS_PLANNED / period), 2)


def _days_until(history: History, last: date) -> list[date]:
    return [last - timedelta(back) for back in reversed(range((last - last_day(history)).days))]


def _carried_on(neighbours: History, days: int) -> History:
    """Daily counts go on for so many days at their last week's pace, so that they are no later than now."""
    if neighbours.period_days > 1:
        return neighbours

    def longer(counts: Amounts | None) -> Amounts | None:
        if counts is None:
            return None
        week = counts[-8:]
        pace = np.nan_to_num(week[-1] - week[0]) / max(len(week) - 1, 1)
        return np.append(counts, np.maximum(week[-1] + pace * np.arange(1, days + 1), 0))

    starts = (*neighbours.starts, *_days_until(neighbours, last_day(neighbours) + timedelta(days)))
    admissions, census = longer(neighbours.admissions), longer(neighbours.census)
    return unchecked_copy(neighbours, starts=starts, admissions=admissions, census=census, mean_census=None)
