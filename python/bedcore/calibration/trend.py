"""The trend beneath the logarithms of counts. Each row is a series, oldest first, NaN where not known."""

from dataclasses import dataclass

import numpy as np

from bedcore.calibration.smoothing import Floats, bridged, recent_mean, softened
from bedcore.engine.trends import TrendModel

_DAYS = TrendModel((0.003, 0.007, 0.015), (0.04, 0.12, 0.35, 1.2, 4), 0.98, 0.8, 0.975)
_WEEKS = TrendModel((0.04, 0.09, 0.2), (0.4, 1, 2.5, 7), 0.8, 0.25, 0.96)
_USUAL_SWING, _WEEKS_TO_LEARN_A_SWING = 0.5, 4


@dataclass(frozen=True, eq=False)
class Trend:
    """A value for each series, as it ends."""

    level: Floats
    over_last_count: Floats
    growth: Floats
    """In a week, and softened."""
    changeability: Floats
    """How quickly the growth has changed, where 0 is usual."""


def daily_trend(logs: Floats) -> Trend:
    """Of a census, a fraction of which turns over each day."""
    return _trend(logs, _DAYS, 0.25, 0.0003, 7, 0.4)


def weekly_trend(logs: Floats) -> Trend:
    """Of admissions, which are new each week."""
    return _trend(logs, _WEEKS, 1, 0.003, 1, 0.6)


def _trend(
    logs: Floats, model: TrendModel, per_count: float, least: float, steps_a_week: int, fastest: float
) -> Trend:
    filled = bridged(logs)
    # A small count varies as counts do, so the same ratio says less of a small ward than of a large one.
    counts = np.exp((filled + np.c_[filled[:, :1], filled[:, :-1]]) / 2)
    level, slope, log_change = model.find_trends(logs, per_count / counts + least)
    return Trend(
        level,
        softened(level - filled[:, -1], 1),
        softened(steps_a_week * slope, fastest),
        log_change - np.log(model.slope_changes).mean(),
    )


def over_usual(trend: Trend, weeks: Floats) -> Floats:
    """How far the level is above the mean of these weeks' logarithms. Waves end, and so do lulls."""
    return softened(trend.level - recent_mean(weeks, np.inf), 1)


def swings(weeks: Floats) -> Floats:
    """How widely the weeks' logarithms have ranged, where 0 is usual."""
    squares = (weeks - recent_mean(weeks, np.inf)[:, None]) ** 2
    return np.log(recent_mean(squares, np.inf, _USUAL_SWING, _WEEKS_TO_LEARN_A_SWING) / _USUAL_SWING) / 2
