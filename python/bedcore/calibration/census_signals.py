"""What the last weeks' daily counts say of the patients to come.

Each row is one series' last `DAYS_READ` days, NaN where not known. The forecaster passes one row, and the
fitting tool many thousands.
"""

import numpy as np

from bedcore.calibration.regression import Signals
from bedcore.calibration.smoothing import Floats, bridged, recent_mean, softened, weekday_pattern

DAYS_READ = 112
# Added before taking logarithms, so that going from one patient to two is not a doubling.
EXTRA_PATIENTS = 5.0
_EXTRA_ADMISSIONS = 0.7
_LEAVING_DAILY = (0.02, 0.7)


def log_patients(census: Floats) -> Floats:
    return np.log(census + EXTRA_PATIENTS)


def census_signals(census: Floats, admissions: Floats | None) -> tuple[Signals, Floats]:
    """The signals, and what the weekday adds to the log census from today to each of the next seven days."""
    pattern = weekday_pattern(log_patients(census))
    counted = log_patients(census) - np.tile(pattern, DAYS_READ // 7)
    level = bridged(counted)
    now = level[:, -1]
    centre = {
        "over_median_of_5_days": now - np.median(level[:, -5:], axis=1),
        "over_recent_days": softened(now - recent_mean(level, 4)),
        "change_in_14_days": softened(now - level[:, -15]),
    }
    if admissions is None:
        centre["change_in_7_days"] = momentum = softened(now - level[:, -8])
        centre["over_recent_weeks"] = softened(now - recent_mean(level, 20))
    else:
        centre |= _flows(census, admissions, level)
        momentum = centre["net_inflow"]
    spread = {"constant": np.ones(len(now)), "size": now - np.log(100), "momentum": momentum}
    return Signals(centre, spread | _own_spread(counted, level)), pattern - pattern[:, -1:]


def leaving_daily(census: Floats, admissions: Floats, half_life: float) -> Floats:
    """The share of patients who have lately left in a day."""
    census = bridged(census, before=np.nan)
    discharges = admissions[:, 1:] - np.diff(census)
    at_risk = np.where(np.isnan(discharges), np.nan, census[:, :-1])
    share = (recent_mean(discharges, half_life) + 0.5) / (recent_mean(at_risk, half_life) + EXTRA_PATIENTS)
    return np.clip(share, *_LEAVING_DAILY)


def _flows(census: Floats, admissions: Floats, level: Floats) -> dict[str, Floats]:
    """Where admissions lead the census. Their growth counts for more where beds turn over quickly."""
    now = level[:, -1]
    pattern = np.exp(weekday_pattern(np.log(admissions + 1)))
    even = admissions / np.tile(pattern / pattern.mean(axis=1, keepdims=True), DAYS_READ // 7)
    leaving = leaving_daily(census, admissions, 10)
    turnover = 1 - np.exp(-7 * leaving)
    patients = np.maximum(np.exp(now) - EXTRA_PATIENTS, 0)
    in_a_week = patients + turnover * (recent_mean(even, 2.5) / leaving - patients)
    latest, week, fortnight, month = (
        np.log(recent_mean(even, half_life) + _EXTRA_ADMISSIONS) for half_life in (2, 5, 12, 30)
    )
    usual_turnover = 1 - np.exp(-7 * leaving_daily(census, admissions, 28))
    return {
        "net_inflow": softened(log_patients(in_a_week) - now),
        "admissions_growth_in_days": usual_turnover * softened(latest - week),
        "admissions_growth_in_weeks": usual_turnover * softened(fortnight - month),
        "rise_of_this_wave": usual_turnover * np.tanh((now - level.min(axis=1)) / 2),
    }


def _own_spread(counted: Floats, level: Floats) -> dict[str, Floats]:
    """How far this series has strayed from its own trend. With few counts, it is taken to be as most are."""
    # On square roots, the chance variation of a lull compares with that of a peak.
    root, bridged_root = 2 * np.exp(counted / 2), 2 * np.exp(level / 2)
    daily = np.abs(np.diff(root)[:, 6:] - (bridged_root[:, 7:] - bridged_root[:, :-7]) / 7)
    weekly = counted[:, 7:] - counted[:, :-7]
    surprise = np.abs(weekly[:, 7:] - weekly[:, :-7] / 2)

    def roughness(half_life: float) -> Floats:
        logs: Floats = np.log(
            2 * recent_mean(daily, half_life, 0.4, 1) / bridged_root[:, -1] + 0.002
        ) - np.log(0.04)
        return logs

    return {
        "roughness_in_days": roughness(4),
        "roughness_in_weeks": roughness(28),
        "weekly_surprise": np.log(recent_mean(surprise, 40, 0.15, 5) + 0.01) - np.log(0.15),
        "days_not_counted": recent_mean(np.isnan(counted).astype(float), 7),
    }


def implied_census(admissions: Floats, stay_days: Floats) -> Floats:
    """The patients that these admissions would leave in beds, had the days before been as the first week."""
    kept = np.exp(-1 / stay_days)
    daily, first = bridged(admissions), np.argmax(~np.isnan(admissions), axis=1)
    first_week = np.minimum(first[:, None] + np.arange(7), DAYS_READ - 1)
    opening = np.take_along_axis(daily, first_week, axis=1).mean(axis=1)
    begun = np.arange(DAYS_READ) >= first[:, None]
    settling = np.where(begun, daily, opening[:, None]) * stay_days[:, None]
    census, patients = np.empty_like(daily), opening * stay_days
    for day in range(DAYS_READ):
        census[:, day] = patients = settling[:, day] + kept * (patients - settling[:, day])
    return np.where(np.isnan(admissions), np.nan, census)
