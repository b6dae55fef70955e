"""A history's newest counts on a calendar of days."""

from datetime import date

import numpy as np

from bedcore.calibration.census_signals import EXTRA_PATIENTS, implied_census, log_patients
from bedcore.calibration.slips import without_steps
from bedcore.calibration.smoothing import Floats
from bedcore.data import History
from bedcore.data.history import last_day
from bedcore.data.plausibility.missed_returns import without_missed_returns

# Chance does not keep a ward empty through this many admissions in a period of a day.
_ADMISSIONS_SEEN_IN_A_CENSUS = 20
# Only the neighbours' trend is used, so their stay need not be right.
NEIGHBOURS_STAY_DAYS = 6.0
# The neighbours' better column gives way to their other once it lags by more.
DAYS_OF_LAG_ALLOWED = 3


def last_days(history: History, days: int, end: date | None = None) -> tuple[Floats, Floats | None]:
    """The census and admissions, each as one row that ends on `end` or with the history. NaN is not known.

    A longer period's admissions are spread evenly over its days. No period of the history passes `end`.
    """
    length, last = history.period_days, (end or last_day(history)).toordinal()
    ends = np.fromiter(map(date.toordinal, history.starts[-days:]), int) + length - 1 - last + days - 1
    inside = np.flatnonzero(ends >= 0) - len(ends)
    ends, census = ends[inside], np.full((1, days), np.nan)
    if history.census is not None:
        census[0, ends] = history.census[inside]
        is_trusted = np.isin(
            np.arange(last - days + 1, last + 1), [day.toordinal() for day in history.trusted]
        )
        census = np.where(is_trusted, census, without_missed_returns(census))
    if history.admissions is None:
        return census, None
    admissions = np.full((1, days), np.nan)
    for earlier in range(min(length, days)):
        fits = ends >= earlier
        admissions[0, ends[fits] - earlier] = history.admissions[inside[fits]] / length
    # Some publishers write 0 for the months before they began to count the census.
    unbegun = np.nancumsum(census, axis=1) == 0
    if np.nansum(admissions[unbegun & (census == 0)]) > _ADMISSIONS_SEEN_IN_A_CENSUS * length:
        census[unbegun] = np.nan
    return census, admissions


def days_since_a_count(row: Floats) -> int:
    """The row's length, if it has none."""
    counted = np.flatnonzero(~np.isnan(row[0]))
    return len(row[0]) - (int(counted[-1]) + 1 if len(counted) else 0)


def neighbours_census(neighbours: History, days: int, end: date) -> Floats:
    """Their census, or the one that their admissions imply if those are newer."""
    census, admissions = last_days(neighbours, days, end)
    if admissions is None or days_since_a_count(census) <= min(
        days_since_a_count(admissions) + DAYS_OF_LAG_ALLOWED, days - 1
    ):
        return census
    return implied_census(without_steps_in(admissions), np.array([NEIGHBOURS_STAY_DAYS]))


def without_steps_in(counts: Floats) -> Floats:
    """Daily counts summed over sites, as if those that last reported had always done so."""
    return np.maximum(np.exp(without_steps(log_patients(counts))) - EXTRA_PATIENTS, 0)
