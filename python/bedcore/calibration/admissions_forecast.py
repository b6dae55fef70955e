"""Epidemic admissions in each period ahead, from a history's weekly totals."""

import math
from dataclasses import dataclass
from datetime import date
from typing import Self

import numpy as np

from bedcore.calibration.admission_signals import (
    EXTRA_ADMISSIONS,
    WEEKS_READ,
    admission_signals,
    log_admissions,
)
from bedcore.calibration.arrivals_ahead import (
    LARGEST_CV,
    SMALLEST_MEAN,
    SMALLEST_VARIANCE,
    USUAL_CV,
    added_cvs,
    near_periods,
    tidy,
)
from bedcore.calibration.constants import constants
from bedcore.calibration.evidence import Evidence
from bedcore.calibration.last_days import (
    DAYS_OF_LAG_ALLOWED,
    NEIGHBOURS_STAY_DAYS,
    days_since_a_count,
    last_days,
    without_steps_in,
)
from bedcore.calibration.neighbours import nearby_by_week
from bedcore.calibration.skewed_law import LEVELS_MATCHED, skewed_moments
from bedcore.calibration.smoothing import Floats, bridged
from bedcore.data import History
from bedcore.data.history import last_day

# The part of a surprise that is still there a week later. Under 1, since waves end rather than wander off.
WEEKLY_PERSISTENCE = 0.9
_REGRESSION = "weekly_admissions"
_FEWEST_DAYS_IN_A_WEEK = 4
_NEAR_THE_TOP = 0.01
_WEEKS_TO_SETTLE = 3


@dataclass(frozen=True, eq=False)
class AdmissionsForecast:
    """Each period's mean; the standard deviations of those in the first weeks; and the first one's skewness.

    `peak` is the period in which the median is highest, or 0 if it falls from the start.
    """

    means: Floats
    deviations: Floats
    skew: float
    peak: int
    nearby: str = ""


@dataclass(frozen=True, eq=False)
class ArrivalCurve:
    """The epidemic's arrivals in a scenario's terms. The arrays have a value for each period."""

    means: Floats
    variances: Floats
    cvs: Floats
    persistence: float
    skew: float

    @classmethod
    def following(cls, forecast: AdmissionsForecast, period_days: int) -> Self:
        means, deviations, weeks = forecast.means, forecast.deviations, period_days / 7
        near, persistence = len(deviations), WEEKLY_PERSISTENCE**weeks
        variances = np.maximum(
            np.r_[np.minimum(means[:near], deviations**2), means[near:]], SMALLEST_VARIANCE
        )
        cvs = np.full(len(means), min(USUAL_CV * weeks**0.5, LARGEST_CV))
        cvs[:near] = added_cvs(
            means[:near].tolist(), deviations.tolist(), variances[:near].tolist(), persistence
        )
        return cls(means, variances, cvs, persistence, forecast.skew)

    def keys(self) -> dict[str, object]:
        lists = {"expected": self.means, "variance": self.variances, "cv": self.cvs}
        keys: dict[str, object] = {name: [tidy(value) for value in own] for name, own in lists.items()}
        return keys | {"persistence": tidy(self.persistence), "skew": round(self.skew, 2)}


def forecast_admissions(
    known: Evidence, share: float, stay_days: float, periods: int, period_days: int
) -> AdmissionsForecast:
    """`stay_days` turns a census into admissions, where the history has none."""
    weekly, weeks = _own_weeks(known.history, stay_days), period_days / 7
    signals, nearby = admission_signals(weekly), None
    if known.neighbours is not None:
        nearby = nearby_by_week(weekly, _neighbours_weeks(known.neighbours, last_day(known.history)))
    # The week whose middle is the period's. Beyond the weeks that were fitted, the forecast stays as it is.
    ahead = np.clip(
        weeks * (np.arange(periods) + 0.5) + 0.5, 0.5, constants().regressions[_REGRESSION].steps[-1]
    )
    law = constants().law(_REGRESSION, signals, nearby, ahead).widened(known.widening)
    near = near_periods(periods, period_days)
    logs = log_admissions(weekly[0, -1]) + np.array([law.quantiles(t, LEVELS_MATCHED) for t in range(near)])
    quantiles = share * weeks * (np.exp(logs.T) - EXTRA_ADMISSIONS)
    means, variances, skews = skewed_moments(*quantiles)
    means = np.maximum(means, SMALLEST_MEAN)
    # Part of a region, or part of a week, varies by chance more than the whole does.
    variances += max(1 - share * weeks, 0) * means
    course = _one_wave(law.centre, near)
    peak = int(np.argmax(course >= course.max() - _NEAR_THE_TOP)) + 1 if course.max() > _NEAR_THE_TOP else 0
    if not peak:
        means = np.minimum.accumulate(means)  # or the widening spread alone would lift them
    # A long upper tail lifts the mean, but later periods have too little spread to carry that.
    over_median = max(math.log(means[-1] / max(quantiles[1, -1], SMALLEST_MEAN)), 0)
    settling = over_median * np.expm1(-weeks * np.arange(1, periods - near + 1) / _WEEKS_TO_SETTLE)
    later = np.maximum(means[-1] * np.exp(course[near:] - course[near - 1] + settling), SMALLEST_MEAN)
    phrase = "" if nearby is None else nearby.phrase(signals, known.neighbours_remark)
    return AdmissionsForecast(np.r_[means, later], np.sqrt(variances), float(skews[0]), peak, phrase)


def _one_wave(centre: Floats, near: int) -> Floats:
    """The log change in the median. Once it falls, no second wave is foreseen: noise leaves room for one."""
    course = centre.copy()
    falling = np.flatnonzero(np.diff(centre, prepend=0)[near - 1 :] <= 0) + near - 1
    turn = near - 1 if centre[near - 1] <= 0 else falling[0] if len(falling) else len(centre)
    course[turn:] = np.minimum.accumulate(centre[turn:])
    return course


def _own_weeks(history: History, stay_days: float) -> Floats:
    """One row of weeks, counted back from the last day. The last is known, however few its days."""
    census, admissions = last_days(history, 7 * WEEKS_READ)
    days = _admissions_behind(census, stay_days) if admissions is None else admissions
    return np.hstack([_weeks(days[:, :-7], _FEWEST_DAYS_IN_A_WEEK), np.nan_to_num(_weeks(days[:, -7:], 1))])


def _neighbours_weeks(neighbours: History, end: date) -> Floats:
    """Their admissions in the hospital's own weeks, or those behind their census if that is newer."""
    census, admissions = last_days(neighbours, 7 * WEEKS_READ, end)
    if (
        admissions is None
        or days_since_a_count(admissions) > days_since_a_count(census) + DAYS_OF_LAG_ALLOWED
    ):
        admissions = _admissions_behind(without_steps_in(census), NEIGHBOURS_STAY_DAYS)
        admissions[:, admissions.shape[1] - days_since_a_count(census) :] = np.nan
    elif neighbours.period_days == 1:
        admissions = without_steps_in(admissions)
    return _weeks(admissions, _FEWEST_DAYS_IN_A_WEEK)


def _weeks(days: Floats, fewest_days: int) -> Floats:
    """Each week's total. One with a few days missing is scaled up."""
    counted = (~np.isnan(days)).reshape(-1, 7).sum(axis=1)
    totals = 7 * np.nansum(days.reshape(-1, 7), axis=1) / np.maximum(counted, 1)
    return np.where(counted >= fewest_days, np.maximum(totals, 0), np.nan)[None]


def _admissions_behind(census: Floats, stay_days: float) -> Floats:
    """Each day's rise in the census, and the patients who must have left meanwhile."""
    level = bridged(census, before=np.nan)
    rise = np.nan_to_num(np.diff(level, prepend=np.nan))
    return rise + (level - rise / 2) / stay_days
