"""What a year of weekly admissions says of the weeks to come.

Each row is one series' last `WEEKS_READ` weeks, NaN where not known. The last is known.
"""

import numpy as np

from bedcore.calibration.regression import Signals
from bedcore.calibration.smoothing import Floats, bridged, recent_mean, softened

WEEKS_READ = 56
EXTRA_ADMISSIONS = 2.0
_AROUND_A_WEEK = np.array([1, 2, 3, 2, 1]) / 9


def log_admissions(admissions: Floats) -> Floats:
    return np.log(admissions + EXTRA_ADMISSIONS)


def admission_signals(admissions: Floats) -> Signals:
    counted = log_admissions(admissions)
    now, size = counted[:, -1], recent_mean(counted, 1)
    # Steady growth is no surprise. Scaled by the root of its count, a lull's compares with a peak's.
    surprise = np.abs(np.diff(counted, 2)) * np.exp(counted[:, 1:-1] / 2)
    in_weeks, in_months = (
        np.log(recent_mean(surprise, half_life, 1.8, 1) / np.exp(size / 2) + 0.02) + 1.3
        for half_life in (3, 13)
    )
    growths = np.diff(bridged(counted)[:, -3:])
    week, month, year = (softened(now - recent_mean(counted, half_life), 1) for half_life in (0.7, 3, 26))
    centre = {
        "over_last_week": week,
        "over_last_month": month,
        "over_last_year": year,
        "growth_in_both_last_weeks": softened(np.median(np.c_[growths, np.zeros(len(now))], axis=1), 1),
        "over_last_week_if_rough": week * np.tanh(in_months),
        "over_last_month_if_rough": month * np.tanh(in_months),
    }
    spread = {
        "constant": np.ones(len(now)),
        "size": now - 4,
        "roughness_in_weeks": in_weeks,
        "roughness_in_months": in_months,
        "weeks_not_counted": recent_mean(np.isnan(counted).astype(float), 4),
    }
    return Signals(centre | _a_year_ago(counted), spread)


def _a_year_ago(counted: Floats) -> dict[str, Floats]:
    """What came next at this time last year, for diseases that keep to a season. 0 without such a record."""
    level, now = bridged(counted, before=np.nan), counted[:, -1]

    def then(weeks_on: int) -> Floats:
        middle = WEEKS_READ - 53 + weeks_on
        mean: Floats = level[:, middle - 2 : middle + 3] @ _AROUND_A_WEEK
        return mean

    changes = {
        "last_year_3_weeks_on": then(3) - now,
        "last_year_10_weeks_on": then(10) - now,
        "last_year_growth": then(4) - then(0),
    }
    has_a_year = ~np.isnan(then(0))
    return {name: np.where(has_a_year, softened(change, 1), 0) for name, change in changes.items()}
