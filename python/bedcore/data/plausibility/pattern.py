"""What a series' own past leads one to expect of each of its counts."""

import math
from dataclasses import dataclass

import numpy as np

from bedcore.data.arrays import Counts
from bedcore.data.plausibility.thresholds import Thresholds

_WEEKS_FOR_A_WEEKDAY_PATTERN = 3
_UNREPORTED_WEEKDAY = 0.3
_NOISE_PERIODS = 28
_DAMPING = 0.6
# Seven in ten normal errors are within this many standard deviations.
_SEVEN_IN_TEN = 1.04


@dataclass(frozen=True)
class Pattern:
    """Levels are for an average weekday, from the periods before alone, and NaN where too few are known."""

    weekday: list[float]
    """Each period's usual share of the level."""
    level: list[float]
    trend: list[float]
    """The level's growth in a period, damped."""
    low: list[float]
    """The lowest fair reading of the level and its trend: a count is too low only against this."""
    high: list[float]
    noise: float
    """The spread of counts about the level, where that of independent arrivals is 1."""
    limits: Thresholds

    def usual(self, span: range) -> list[float]:
        level, trend, periods = self.level[span.start], self.trend[span.start], self.limits.level_periods
        # The level is that of the middle of the periods before, and the trend is followed for as long again.
        ahead = (min((periods + 1) / 2 + place - span.start, periods) for place in span)
        return [level * trend**steps * self.weekday[place] for steps, place in zip(ahead, span, strict=True)]

    def least(self, span: range) -> float:
        return self.low[span.start] * sum(min(self.weekday[place], 1.0) for place in span)

    def most(self, place: int) -> float:
        return self.high[place] * max(self.weekday[place], 1.0)

    def surprise(self, count: float, expected: float) -> float:
        """Standard deviations between the two, on the scale of square roots, where counts vary evenly."""
        spread = max(self.noise, math.sqrt(1 + self.limits.least_cv**2 * expected))
        return 2 * abs(math.sqrt(count) - math.sqrt(expected)) / spread


def learn_pattern(counts: Counts, limits: Thresholds) -> Pattern:
    size, periods = len(counts), limits.level_periods
    weekday = _weekday_shares(counts) if periods > 1 else np.ones(size)
    telling = np.where(weekday < _UNREPORTED_WEEKDAY, np.nan, weekday)
    width = max(periods, 2)
    padded = np.concatenate([np.full(width, np.nan), counts / telling])
    before = padded[np.arange(size)[:, None] + np.arange(width)]
    known = width - np.isnan(before).sum(axis=1)
    mean = np.fmax(before, 0).sum(axis=1) / np.where(known >= periods / 3, known, np.nan)
    median = _medians(before) if periods > 1 else before[:, -1]
    level = np.where(np.isnan(median + mean), mean, median)
    growth = np.ones(size)
    growth[periods:] = (level[periods:] + 1) / (level[:-periods] + 1)
    errors = np.sort(np.abs(np.sqrt(counts) - np.sqrt(level * weekday))[-_NOISE_PERIODS:])
    errors = errors[~np.isnan(errors)]
    # Too few errors say nothing, and the largest may be the very faults that are looked for.
    noise = 2 * errors[int(0.7 * len(errors))] / _SEVEN_IN_TEN if len(errors) >= 7 else 1.0
    trend = np.where(growth > 0, growth, 1).clip(0.6, 1.6) ** (_DAMPING / periods)
    low = np.minimum(level, mean) * np.fmax(np.fmin(growth, 1), 0.5)
    high = np.maximum(level, mean) * np.fmin(np.fmax(growth, 1), 1.5)
    return Pattern(
        weekday.tolist(), level.tolist(), trend.tolist(), low.tolist(), high.tolist(), float(noise), limits
    )


def _weekday_shares(counts: Counts) -> Counts:
    weeks = (len(counts) - 6) // 7
    if weeks < _WEEKS_FOR_A_WEEKDAY_PATTERN:
        return np.ones(len(counts))
    week_around = np.convolve(counts, np.full(7, 1 / 7), "valid")[: 7 * weeks]
    shares = counts[3 : 3 + 7 * weeks] / np.where(week_around >= 2, week_around, np.nan)
    usual = _medians(shares.reshape(weeks, 7).T)
    if not usual.sum() > 0 or np.count_nonzero(shares >= 0) < 7 * _WEEKS_FOR_A_WEEKDAY_PATTERN:
        return np.ones(len(counts))
    by_day: Counts = (7 * usual / usual.sum())[(np.arange(len(counts)) - 3) % 7]
    return by_day


def _medians(rows: Counts) -> Counts:
    """As `np.nanmedian` along rows, which takes longer than all the checks together."""
    ordered, each = np.sort(rows, axis=1), np.arange(len(rows))
    known = rows.shape[1] - np.isnan(rows).sum(axis=1)
    medians: Counts = (ordered[each, (known - 1) // 2] + ordered[each, known // 2]) / 2
    return medians
