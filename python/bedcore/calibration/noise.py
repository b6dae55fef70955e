"""The size of next period's noise, learnt from how wrong the trend has lately been."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

HALF_LIFE_WEEKS = 10
SMALLEST_VARIANCE = 0.3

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


def learn_noise(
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
