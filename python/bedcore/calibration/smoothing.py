"""Averages and patterns in series that have gaps. Each row is a series, oldest first, NaN where not known."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

_PATTERN_HALF_LIFE_WEEKS = 10
_TINY = 1e-12


@cache
def fading(length: int, half_life: float) -> Floats:
    """Weights that end at 1."""
    return 0.5 ** (np.arange(length)[::-1] / half_life)


def recent_mean(series: Floats, half_life: float, usual: float = 0.0, trust: float = _TINY) -> Floats:
    """Each row's mean, the newest counting most, steadied by `trust` values that equal `usual`."""
    weights, known = fading(series.shape[1], half_life), ~np.isnan(series)
    mean: Floats = (np.where(known, series, 0) @ weights + usual * trust) / (known @ weights + trust)
    return mean


def running_mean(series: Floats, length: int) -> Floats:
    """The mean of what is known in each stretch of this length. The first stretch starts with the row."""
    sums, counts = (
        np.cumsum(np.pad(own, ((0, 0), (1, 0))), axis=1) for own in (np.nan_to_num(series), ~np.isnan(series))
    )
    known = counts[:, length:] - counts[:, :-length]
    means: Floats = (sums[:, length:] - sums[:, :-length]) / np.where(known, known, np.nan)
    return means


def bridged(series: Floats, before: float | None = None) -> Floats:
    """Gaps filled by straight lines, and the ends by the nearest value (the start by `before`, if given)."""
    filled, places = series.copy(), np.arange(series.shape[1])
    for row in np.flatnonzero(np.isnan(series).any(axis=1)):
        known = ~np.isnan(series[row])
        if known.any():
            filled[row] = np.interp(places, places[known], series[row, known], left=before)
    return filled


def weekday_pattern(series: Floats) -> Floats:
    """How far each of the last seven days usually lies above its week, shrunk as far as chance explains it.

    The rows are whole weeks of days.
    """
    rows, length = series.shape
    around = sum(series[:, day : length - 6 + day] for day in range(7)) / 7
    by_day = np.full((rows, length), np.nan)
    by_day[:, 3:-3] = series[:, 3:-3] - around
    excess: Floats = by_day.reshape(rows, -1, 7)
    weights = ~np.isnan(excess) * fading(length // 7, _PATTERN_HALF_LIFE_WEEKS)[:, None]
    excess, weeks = np.nan_to_num(excess), weights.sum(axis=1) + _TINY
    pattern = (excess * weights).sum(axis=1) / weeks
    scatter = ((excess - pattern[:, None]) ** 2 * weights).sum(axis=(1, 2)) / weeks.sum(axis=1)
    spare_weeks = weeks.mean(axis=1) - 1
    by_chance = scatter / np.maximum(spare_weeks, _TINY)
    real_share = np.clip(1 - by_chance / ((pattern**2).mean(axis=1) + _TINY), 0, 1) * (spare_weeks > 0)
    shrunk: Floats = (pattern - pattern.mean(axis=1, keepdims=True)) * real_share[:, None]
    return shrunk


def without_weekdays(logs: Floats) -> tuple[Floats, Floats]:
    """Whole weeks of days without their `weekday_pattern`, and that pattern."""
    pattern = weekday_pattern(logs)
    return logs - np.tile(pattern, logs.shape[1] // 7), pattern


def softened(change: Floats, limit: float = 0.6) -> Floats:
    """Small changes as they are, and none beyond `limit`: a huge one is seldom repeated."""
    return limit * np.tanh(change / limit)
