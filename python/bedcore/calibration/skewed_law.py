"""The model's skewed law: its moments from a forecast's quantiles, and back."""

import math
from statistics import NormalDist

import numpy as np

from bedcore.calibration.smoothing import Floats

LEVELS_MATCHED = (0.06, 0.5, 0.94)
_BENDS = (1e-3, 0.7)


def skewed_moments(low: Floats, median: Floats, high: Floats) -> tuple[Floats, Floats, Floats]:
    """The mean, variance and skewness of the shifted lognormal with these quantiles at `LEVELS_MATCHED`."""
    score = NormalDist().inv_cdf(LEVELS_MATCHED[-1])
    bend = np.clip(np.log((high - median + 1e-6) / (median - low + 1e-6)) / score, *_BENDS)
    scale = (high - median) / np.expm1(bend * score)
    cv = np.sqrt(np.expm1(bend**2))
    return median + scale * np.expm1(bend**2 / 2), (scale * np.exp(bend**2 / 2) * cv) ** 2, 3 * cv + cv**3


def skewed_quantile(mean: float, variance: float, skewness: float, level: float) -> float:
    """Of the law with these moments, before rounding."""
    score = NormalDist().inv_cdf(level)
    if skewness > _BENDS[0]:
        cv = 2 * math.sinh(math.asinh(skewness / 2) / 3)  # The root of cv³ + 3 cv = skewness.
        bend = math.sqrt(math.log1p(cv**2))
        score = math.expm1(bend * score - bend**2 / 2) / cv
    return mean + math.sqrt(variance) * score
