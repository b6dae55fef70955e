"""Epidemic admissions in each period ahead, from a history's weekly totals."""

from dataclasses import dataclass
from statistics import NormalDist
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
from bedcore.calibration.last_days import last_days
from bedcore.calibration.smoothing import Floats, bridged
from bedcore.data import History

# The part of a surprise that is still there a week later. Under 1, since waves end rather than wander off.
WEEKLY_PERSISTENCE = 0.9
# Equally likely normal scores. The furthest are drawn in, or a long tail would shift a scenario's whole law.
_SCORES = np.clip([NormalDist().inv_cdf((index + 0.5) / 50) for index in range(50)], -1.5, 1.5)
_FEWEST_DAYS_IN_A_WEEK = 4
_NEAR_THE_TOP = 0.01


@dataclass(frozen=True, eq=False)
class AdmissionsForecast:
    """Each period's mean; the standard deviations of those in the first weeks; and the first one's skewness.

    `peak` is the period in which the median is highest, or 0 if it falls from the start.
    """

    means: Floats
    deviations: Floats
    skew: float
    peak: int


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
        """Those of every scenario: not the skew."""
        lists = {"expected": self.means, "variance": self.variances, "cv": self.cvs}
        keys: dict[str, object] = {name: [tidy(value) for value in own] for name, own in lists.items()}
        return keys | {"persistence": tidy(self.persistence)}


def forecast_admissions(
    history: History, widening: float, share: float, stay_days: float, periods: int, period_days: int
) -> AdmissionsForecast:
    """`stay_days` turns a census into admissions, where the history has none."""
    weekly, weeks = weekly_admissions(history, stay_days), period_days / 7
    regression = constants().regressions["weekly_admissions"]
    # The week whose middle is the period's. Beyond the weeks that were fitted, the forecast stays as it is.
    ahead = np.clip(weeks * (np.arange(periods) + 0.5) + 0.5, 0.5, regression.steps[-1])
    law = regression.law(admission_signals(weekly), ahead).widened(widening)
    near = near_periods(periods, period_days)
    levels = np.exp(log_admissions(weekly[0, -1]) + law.at(np.tile(_SCORES, (periods, 1)))[:near])
    counts = share * weeks * np.maximum(levels - EXTRA_ADMISSIONS, 0)
    means = np.maximum(counts.mean(axis=1), SMALLEST_MEAN)
    # Part of a region, or part of a week, varies by chance more than the whole does.
    variances = counts.var(axis=1) / _SCORES.var() + max(1 - share * weeks, 0) * means
    skew = np.mean((counts[0] - counts[0].mean()) ** 3) / (counts[0].std() + 1e-9) ** 3
    course = _one_wave(law.centre, near)
    peak = int(np.argmax(course >= course.max() - _NEAR_THE_TOP)) + 1 if course.max() > _NEAR_THE_TOP else 0
    if not peak:
        means = np.minimum.accumulate(means)  # or the widening spread alone would lift them
    later = np.maximum(means[-1] * np.exp(course[near:] - course[near - 1]), SMALLEST_MEAN)
    return AdmissionsForecast(np.r_[means, later], np.sqrt(variances), max(float(skew), 0.0), peak)


def _one_wave(centre: Floats, near: int) -> Floats:
    """The log change in the median. Once it falls, no second wave is foreseen: noise leaves room for one."""
    course = centre.copy()
    falling = np.flatnonzero(np.diff(centre, prepend=0)[near - 1 :] <= 0) + near - 1
    turn = near - 1 if centre[near - 1] <= 0 else falling[0] if len(falling) else len(centre)
    course[turn:] = np.minimum.accumulate(centre[turn:])
    return course


def weekly_admissions(history: History, stay_days: float) -> Floats:
    """One row of weeks, counted back from the last day. A week with a few days missing is scaled up."""
    census, admissions = last_days(history, 7 * WEEKS_READ)
    days = (_admissions_behind(census, stay_days) if admissions is None else admissions).reshape(-1, 7)
    counted = (~np.isnan(days)).sum(axis=1)
    usable = counted >= _FEWEST_DAYS_IN_A_WEEK
    usable[-1] = True
    totals = 7 * np.nansum(days, axis=1) / np.maximum(counted, 1)
    return np.where(usable, np.maximum(totals, 0), np.nan)[None]


def _admissions_behind(census: Floats, stay_days: float) -> Floats:
    """Each day's rise in the census, and the patients who must have left meanwhile."""
    level = bridged(census, before=np.nan)
    rise = np.nan_to_num(np.diff(level, prepend=np.nan))
    return rise + (level - rise / 2) / stay_days
