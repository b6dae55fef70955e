"""The length of stay that a census and its admissions imply."""

import numpy as np

from bedcore.data import History

HALF_LIFE_DAYS = 10
LULL = 1 / 3
_FEWEST_DISCHARGES = 20
_STEADYING_DISCHARGES = 60


def mean_stay_days(history: History) -> float | None:
    """Patient-days over discharges. Dividing by admissions would understate it while a wave rises.

    Stays halve or double from one wave to the next, so recent periods count most. A lull says little
    about the wave to come, and then the whole history counts alike.
    """
    if history.census is None or history.admissions is None or not history.starts:
        return None
    census, admissions = history.census, history.admissions
    through = (census[:-1] + census[1:]) / 2 if history.mean_census is None else history.mean_census[1:]
    discharges = admissions[1:] - np.diff(census)
    days = np.array([start.toordinal() for start in history.starts])
    # Some publishers write 0 for the months before they began to count the census.
    counted = np.cumsum(np.nan_to_num(census[:-1])) > 0
    usable = (np.diff(days) == history.period_days) & counted & ~np.isnan(through + discharges)
    patient_days, discharges = history.period_days * through[usable], discharges[usable]
    if discharges.sum() < _FEWEST_DISCHARGES:
        return None
    overall = float(patient_days.sum() / discharges.sum())
    last_week = admissions[days > days[-1] - 7]
    if last_week.mean() < LULL * admissions.mean():
        return overall
    weights = 0.5 ** ((days[-1] - days[1:][usable]) / HALF_LIFE_DAYS)
    # Some discharges at the overall stay steady the estimate for a small ward.
    recent_days = float(weights @ patient_days) + _STEADYING_DISCHARGES * overall
    return recent_days / (max(0.0, float(weights @ discharges)) + _STEADYING_DISCHARGES)
