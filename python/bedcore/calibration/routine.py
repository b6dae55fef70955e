"""Emergency and elective arrivals, which drift but have no momentum.

A Kalman filter follows the logarithm of the counts, and its past errors give the noise.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from bedcore.calibration.arrivals_ahead import SMALLEST_MEAN, SMALLEST_VARIANCE, tidy
from bedcore.data import History
from bedcore.data.history import required_admissions

# Standard deviations on the log scale, for a week: of the level's drift, of holidays, and of both together.
DRIFT, SCATTER, USUAL_CV = 0.04, 0.06, 0.07
HALF_LIFE_WEEKS = 10
_DAYS_REMEMBERED = 730

_CV_FACTORS = np.exp(np.linspace(-1.6, 1.2, 29))
_DISPERSIONS = np.array([0.25, 0.5, 1.0, 1.5, 2.25, 3.5])
_PRIOR_SPREAD = 0.45
# Errors are heavier-tailed than the normal law that the scenario gives them. With a standard deviation of
# 1.3 mean absolute errors, a normal 90% interval is right for tails between the normal and Laplace's.
_SD_PER_ABSOLUTE_ERROR = 1.3


@dataclass(frozen=True)
class Noise:
    """A count with mean m has variance dispersion × m + (cv × m)²."""

    dispersion: float
    cv: float


def routine_arrivals(history: History, widening: float, share: float, stream: str) -> dict[str, object]:
    """The stream's keys, from a history in the scenario's periods."""
    weeks, end = history.period_days / 7, history.starts[-1]
    ages = [age for start in history.starts if (age := (end - start).days) <= _DAYS_REMEMBERED]
    counts = required_admissions(history, f"Setting {stream} arrivals")[-len(ages) :].tolist()
    # The region's own counts show the level best; the noise is that of the hospital's share of them.
    *foreseen, level = _follow([-age // history.period_days for age in ages], counts, weeks)
    noise = _learn_noise(
        [share * count for count in counts[1:]],
        [share * mean for mean in foreseen],
        [age / 7 for age in ages[1:]],
        USUAL_CV * math.sqrt(weeks),
    )
    mean = max(share * level, SMALLEST_MEAN)
    variance = max(noise.dispersion * mean, SMALLEST_VARIANCE)
    return {"expected": tidy(mean), "variance": tidy(widening**2 * variance), "cv": tidy(widening * noise.cv)}


def _follow(periods: Sequence[int], counts: Sequence[float], weeks: float) -> list[float]:
    """The mean foreseen for each count but the first, and for the next. `periods` may skip."""
    drift, scatter = DRIFT**2 * weeks, SCATTER**2 / weeks
    level, variance = math.log(counts[0] + 0.5), scatter + 1 / (counts[0] + 1)
    means = []
    for gap, count in zip([*np.diff(periods), 1], [*counts[1:], None], strict=True):
        variance += gap * drift
        # The mean lies above the median; the cap keeps a long gap from inflating it.
        means.append(max(math.exp(level + min(variance, 0.25) / 2) - 0.5, 0.0))
        if count is not None:
            gain = variance / (variance + scatter + 1 / ((count + math.exp(level)) / 2 + 0.5))
            level += gain * (math.log(count + 0.5) - level)
            variance *= 1 - gain
    return means


def _learn_noise(
    counts: Sequence[float], foreseen: Sequence[float], weeks_ago: Sequence[float], usual_cv: float
) -> Noise:
    """The posterior mean over a grid, so that a short history stays near the usual noise."""
    means = np.array(foreseen)
    errors = np.abs(np.array(counts) - means)
    weights = 0.5 ** (np.array(weeks_ago) / HALF_LIFE_WEEKS)
    cvs = usual_cv * _CV_FACTORS
    of_counts = np.maximum(_DISPERSIONS[:, None, None] * means, SMALLEST_VARIANCE)
    deviations = np.sqrt(of_counts + (cvs[:, None] * means) ** 2)
    # One freak period, such as a backlog reported at once, must not widen months of plans.
    misfit = np.minimum(_SD_PER_ABSOLUTE_ERROR * errors / deviations, 8) + np.log(deviations)
    score = -misfit @ weights - (np.log(_CV_FACTORS) / _PRIOR_SPREAD) ** 2 / 2
    posterior = np.exp(score - score.max())
    posterior /= posterior.sum()
    return Noise(float(posterior.sum(axis=1) @ _DISPERSIONS), float(posterior.sum(axis=0) @ cvs))
