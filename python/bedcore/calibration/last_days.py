"""A history's newest counts on a calendar of days."""

from datetime import date

import numpy as np

from bedcore.calibration.smoothing import Floats
from bedcore.data import History

# Chance does not keep a ward empty through this many admissions in a period of a day.
_ADMISSIONS_SEEN_IN_A_CENSUS = 20


def last_days(history: History, days: int) -> tuple[Floats, Floats | None]:
    """The census and admissions, each as one row that ends with the history, NaN where not known.

    A longer period's admissions are spread evenly over its days.
    """
    length, starts = history.period_days, history.starts[-days:]
    ends = np.fromiter(map(date.toordinal, starts), int) - starts[-1].toordinal() + days - 1
    ends = ends[ends >= 0]
    census = np.full((1, days), np.nan)
    if history.census is not None:
        census[0, ends] = history.census[-len(ends) :]
    if history.admissions is None:
        return census, None
    admissions = np.full((1, days), np.nan)
    for earlier in range(min(length, days)):
        inside = ends >= earlier
        admissions[0, ends[inside] - earlier] = history.admissions[-len(ends) :][inside] / length
    # Some publishers write 0 for the months before they began to count the census.
    unbegun = np.nancumsum(census, axis=1) == 0
    if np.nansum(admissions[unbegun & (census == 0)]) > _ADMISSIONS_SEEN_IN_A_CENSUS * length:
        census[unbegun] = np.nan
    return census, admissions
