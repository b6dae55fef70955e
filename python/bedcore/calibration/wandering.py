"""Paths of a census that keep to its law on each day, and are as rough on a late day as on an early one."""

from collections.abc import Iterator

import numpy as np

from bedcore.calibration.regression import ChangeLaw
from bedcore.calibration.smoothing import Floats

_SHOCK_SIZES = 2048
_MOST_NOISE_KEPT = 0.8
# Fewer paths would move in visible steps from one quantile to the next.
_FEWEST_DRAWN = 400
# In proportion, a day's change shrinks as this power of the census, from about ten patients up.
_NOISE_POWER, _LOG_OF_A_SMALL_WARD = -0.35, np.log(14)


def mirrored(half: Floats) -> Floats:
    """Each path and its mirror image, which steadies the median at half the cost."""
    return np.concatenate([half, -half])


def wandering_logs(law: ChangeLaw, start: float, random: np.random.Generator, paths: int) -> Iterator[Floats]:
    """Day by day, each path's logarithm of the census, as from `log_patients`. The law has two days or more.

    An error after h days is a sum of h shocks, and the weight of the oldest is what day h adds to the
    variance. So the spreads alone settle how days hang together: a jump in a rough series fades, one in a
    smooth series starts a trend, and where the spread stops growing, what rose falls again.
    """
    days, spread = np.arange(len(law.centre)), (law.below + law.above) / 2
    variance, half = np.maximum.accumulate(spread**2), (max(paths, _FEWEST_DRAWN) + 1) // 2
    weights = np.tril(_smoothed(np.sqrt(np.diff(variance, prepend=0)))[days[:, None] - days])
    # Every day's shocks are like the first day's real errors: most are small, and a few are jumps.
    tomorrow = law.equally_likely(0, _SHOCK_SIZES)
    shocks = ((tomorrow - tomorrow[::-1]) / 2)[random.integers(_SHOCK_SIZES, size=(len(days), half))]
    kept = np.sqrt(np.clip(variance[1] / variance[0] - 1, 0, _MOST_NOISE_KEPT**2))
    logs, further, at_first = np.full(2 * half, start), np.zeros(2 * half), max(start, _LOG_OF_A_SMALL_WARD)
    for day, errors in enumerate(weights @ shocks):
        # The errors are as rough as today's ward. In proportion, a fuller one is smoother.
        rougher = np.expm1(_NOISE_POWER * (np.maximum(logs, _LOG_OF_A_SMALL_WARD) - at_first))
        further = kept * further + rougher * mirrored(shocks[day])
        logs = start + _in_order_of(errors, law.equally_likely(day, 2 * half)) + further
        yield logs[:paths]


def _in_order_of(errors: Floats, quantiles: Floats) -> Floats:
    """The quantiles, ranked as the errors and their mirror images are. So a day's range hardly needs luck."""
    half = len(errors)
    places = np.empty(half, int)
    places[np.argsort(np.abs(errors))] = np.arange(half, 2 * half)
    places = np.where(errors > 0, places, 2 * half - 1 - places)
    return np.concatenate([quantiles[places], quantiles[::-1][places]])


def _smoothed(echoes: Floats) -> Floats:
    """Without the corners left by interpolating a spread, each of which would echo as a second shock."""
    smooth = echoes.tolist()
    for age in range(2, len(smooth)):
        smooth[age] += (smooth[age - 1] - smooth[age]) * (age - 1) / (age + 6)
    return np.array(smooth)
