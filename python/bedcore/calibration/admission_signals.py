"""What a year of weekly admissions says of the weeks to come.

Each row is one series' last `WEEKS_READ` weeks, NaN where not known. The last is known.
"""

import numpy as np

from bedcore.calibration.regression import Signals
from bedcore.calibration.smoothing import Floats, bridged, recent_mean, softened
from bedcore.calibration.trend import over_usual, weekly_trend

WEEKS_READ = 56
EXTRA_ADMISSIONS = 2.0
_AROUND_A_WEEK = np.array([1, 2, 3, 2, 1]) / 9


def log_admissions(admissions: Floats) -> Floats:
    return np.log(admissions + EXTRA_ADMISSIONS)


def admission_signals(admissions: Floats) -> Signals:
    counted = log_admissions(admissions)
    now, size, trend = counted[:, -1], recent_mean(counted, 1), weekly_trend(counted)
    # Steady growth is no surprise. Scaled by the root of its count, a lull's compares with a peak's.
    surprise = np.abs(np.diff(counted, 2)) * np.exp(counted[:, 1:-1] / 2)
    above, rising = over_usual(trend, counted), np.maximum(trend.growth, 0)
    centre = {
        "over_last_weeks": softened(now - recent_mean(counted, 0.7), 1),
        "growth": trend.growth,
        "growth_if_rising": rising,
        "growth_in_both_last_weeks": np.clip(np.diff(bridged(counted)[:, -3:]).min(axis=1), 0, 1),
        "over_usual": above,
    }
    spread = {
        "constant": np.ones(len(now)),
        "size": now - 4,
        "growth_if_rising": rising,
        "changeability": trend.changeability,
        "last_week_off_the_level": np.abs(trend.over_last_count),
        "roughness": np.log(recent_mean(surprise, 3, 1.8, 1) / np.exp(size / 2) + 0.02) + 1.3,
        "over_usual": above,
    }
    return Signals(centre | _a_year_ago(counted), spread)


def _a_year_ago(counted: Floats) -> dict[str, Floats]:
    """What came next at this time last year, for diseases that keep to a season. 0 without such a record."""
    level, now = bridged(counted, before=np.nan), counted[:, -1]

    def then(weeks_on: int) -> Floats:
        middle = WEEKS_READ - 53 + weeks_on
        mean: Floats = level[:, middle - 2 : middle + 3] @ _AROUND_A_WEEK
        return mean

    has_a_year = ~np.isnan(then(0))
    return {
        f"last_year_{weeks}_weeks_on": np.where(has_a_year, softened(then(weeks) - now, 1), 0)
        for weeks in (3, 10)
    }
