"""What a year of daily counts says of the patients to come.

Each row is one series' last `DAYS_READ` days, NaN where not known. The forecaster passes one row, and the
fitting tool many thousands.
"""

import numpy as np

from bedcore.calibration.regression import Signals
from bedcore.calibration.smoothing import (
    Floats,
    bridged,
    recent_mean,
    running_mean,
    softened,
    without_weekdays,
)
from bedcore.calibration.trend import daily_trend, over_usual, swings

DAYS_READ, DAYS_FOR_A_TREND = 364, 112
# Added before taking logarithms, so that going from one patient to two is not a doubling.
EXTRA_PATIENTS = 5.0
_LEAVING_DAILY = (0.02, 0.7)
_FREAK_DAY = 4
# Admissions have the trend of a census whose patients hardly stay.
_BRIEF_STAY_DAYS, _EXTRA_BRIEF_PATIENTS = 2.0, 1.4


def log_patients(census: Floats) -> Floats:
    return np.log(census + EXTRA_PATIENTS)


def census_signals(census: Floats, admissions: Floats | None) -> tuple[Signals, Floats]:
    """The signals, and what the weekday adds to the log census from today to each of the next seven days."""
    counted, pattern = without_weekdays(log_patients(census[:, -DAYS_FOR_A_TREND:]))
    level, trend = bridged(counted), daily_trend(counted)
    weeks = running_mean(log_patients(census), 7)[:, ::7]
    above = over_usual(trend, weeks)
    centre = {
        "level_over_today": trend.over_last_count,
        "growth": trend.growth,
        "growth_if_rising": np.maximum(trend.growth, 0),
        "over_usual": above,
        "over_usual_if_above": np.maximum(above, 0),
    }
    if admissions is not None:
        centre |= _flows(census[:, -DAYS_FOR_A_TREND:], admissions[:, -DAYS_FOR_A_TREND:], level[:, -1])
    spread = {
        "constant": np.ones(len(census)),
        "size": level[:, -1] - np.log(50),
        "emptiness": np.exp(-recent_mean(census, 5)),
        "growth": trend.growth,
        "changeability": trend.changeability,
        "today_over_the_level": softened(np.maximum(-trend.over_last_count, 0), 0.4),
        "today_under_the_level": softened(np.maximum(trend.over_last_count, 0), 0.15),
        "roughness": _roughness(counted, level),
        "swings": swings(weeks),
        "days_not_counted": recent_mean(np.isnan(counted).astype(float), 7),
    }
    return Signals(centre, spread), pattern - pattern[:, -1:]


def leaving_daily(census: Floats, admissions: Floats, half_life: float) -> Floats:
    """The share of patients who have lately left in a day."""
    census = bridged(census, before=np.nan)
    discharges = admissions[:, 1:] - np.diff(census)
    at_risk = np.where(np.isnan(discharges), np.nan, census[:, :-1])
    share = (recent_mean(discharges, half_life) + 0.5) / (recent_mean(at_risk, half_life) + EXTRA_PATIENTS)
    return np.clip(share, *_LEAVING_DAILY)


def _flows(census: Floats, admissions: Floats, now: Floats) -> dict[str, Floats]:
    """Where admissions lead the census: the patients that they would leave in a week, and their growth."""
    pattern = np.exp(without_weekdays(np.log(admissions + 1))[1])
    even = admissions / np.tile(pattern / pattern.mean(axis=1, keepdims=True), DAYS_FOR_A_TREND // 7)
    leaving = leaving_daily(census, admissions, 10)
    patients = np.maximum(np.exp(now) - EXTRA_PATIENTS, 0)
    in_a_week = patients + (1 - np.exp(-7 * leaving)) * (recent_mean(even, 2.5) / leaving - patients)
    brief = implied_census(even, np.full(len(even), _BRIEF_STAY_DAYS))
    return {
        "net_inflow": softened(log_patients(in_a_week) - now),
        "admissions_growth": np.nan_to_num(daily_trend(np.log(brief + _EXTRA_BRIEF_PATIENTS)).growth),
    }


def _roughness(counted: Floats, level: Floats) -> Floats:
    """How far the last days have strayed from their trend. With few counts, it is taken to be as most are."""
    # On square roots, the chance variation of a lull compares with that of a peak.
    root, bridged_root = 2 * np.exp(counted / 2), 2 * np.exp(level / 2)
    daily = np.abs(np.diff(root)[:, 6:] - (bridged_root[:, 7:] - bridged_root[:, :-7]) / 7)
    # Neither one freak day nor one low count makes a series rough, or a fall would raise the upper range.
    daily = np.minimum(daily, _FREAK_DAY * recent_mean(daily[:, :-1], 14, 0.4, 1)[:, None])
    size = np.maximum(bridged_root[:, -1], recent_mean(bridged_root, 2))
    logs: Floats = np.log((2 * recent_mean(daily, 5, 0.4, 1) / size + 0.002) / 0.04)
    return logs


def implied_census(admissions: Floats, stay_days: Floats) -> Floats:
    """The patients that these admissions would leave in beds, had the days before been as the first week."""
    kept, days = np.exp(-1 / stay_days), admissions.shape[1]
    daily, first = bridged(admissions), np.argmax(~np.isnan(admissions), axis=1)
    first_week = np.minimum(first[:, None] + np.arange(7), days - 1)
    opening = np.take_along_axis(daily, first_week, axis=1).mean(axis=1)
    begun = np.arange(days) >= first[:, None]
    settling = np.where(begun, daily, opening[:, None]) * stay_days[:, None]
    census, patients = (1 - kept) * settling.T, opening * stay_days
    for day in census[first.min() :]:
        day += kept * patients
        patients = day
    return np.where(np.isnan(admissions), np.nan, census.T)
