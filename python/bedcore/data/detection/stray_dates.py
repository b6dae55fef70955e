"""Dates that lie far from the rest, which would otherwise become the latest data."""

from datetime import date, timedelta

import numpy as np

from bedcore.data.detection.timeline import Days, dates_of
from bedcore.data.errors import DataError
from bedcore.data.findings import Findings
from bedcore.data.formats.column import Mask, Rows
from bedcore.data.formats.table import DatedTable

_MONTHS = 12
_FORTNIGHT = timedelta(14)


def swapped(day: date) -> date:
    """With day and month exchanged, where they can be."""
    return day.replace(month=day.day, day=day.month) if day.day <= _MONTHS else day


def with_strays_mended(table: DatedTable, rows: Rows, days: Days, findings: Findings) -> Days:
    """A spreadsheet swaps day and month wherever it can, which scatters those rows over the year.

    The days past the 12th show the true span. Dates outside it are swapped back, if that brings all inside.
    """
    dates = dates_of(days)
    sure = [day for day in dates if day.day > _MONTHS]
    if len(sure) > 5 and 4 * len(sure) > (sure[-1] - sure[0]).days:
        first, last = sure[0] - _FORTNIGHT, sure[-1] + _FORTNIGHT
        strays = [day for day in dates if not first <= day <= last]
        if len(strays) > 1 and all(first <= swapped(day) <= last for day in strays):
            is_stray = np.isin(days, [day.toordinal() for day in strays])
            findings.warnings.append(
                f"Day and month seem to be swapped in {table.places(rows[is_stray])}: read {strays[-1]} as "
                f"{swapped(strays[-1])}, and the others alike. Swapped dates that fall among the rest "
                "cannot be seen, so export the file again."
            )
            days = days.copy()
            days[is_stray] = [swapped(date.fromordinal(day)).toordinal() for day in days[is_stray]]
            dates = dates_of(days)
    _check_years(table, rows, days, dates)
    return days


def _check_years(table: DatedTable, rows: Rows, days: Days, dates: list[date]) -> None:
    if len(dates) > 5:
        usual = max(timedelta(300), dates[-2] - dates[1])
        for odd, beside in ((dates[0], dates[1]), (dates[-1], dates[-2])):
            if abs(odd - beside) > usual:
                row = rows[np.argmax(days == odd.toordinal())]
                raise DataError(
                    f"{table.date_place(row)} is dated {odd}, far from every other row. Check its year."
                )


def stragglers(days: Days) -> Mask:
    """In a list of admissions, the few that come after a silence too long for their usual rate."""
    ordered = np.sort(days)
    few = max(3, len(days) // 10)
    if len(days) > 5 * 3:
        rate = (len(days) - few) / (ordered[-few - 1] - ordered[len(days) // 2] + 1) / 2
        silences = np.flatnonzero(np.diff(ordered[-few - 1 :]) > max(14, 20 / rate))
        # An epidemic that dies away has a silence too, but thins out before it.
        for at in silences + len(days) - few - 1:
            if np.count_nonzero(ordered[: at + 1] > ordered[at] - 7) >= max(5, 3 * rate):
                return days > int(ordered[at])
    return np.zeros(len(days), np.bool_)
