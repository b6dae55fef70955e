"""Reading a history of admissions."""

import math
import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import Literal

from bedcore.data.detection import vocabulary
from bedcore.data.detection.cumulative import check_falls, is_cumulative
from bedcore.data.detection.measures import (
    Book,
    Measure,
    census_of_sheet,
    guess_admissions,
    guess_census,
    named_measure,
    require_measure,
)
from bedcore.data.detection.selection import Where
from bedcore.data.errors import DataError, file_name, naming_the_file
from bedcore.data.formats.table import Table
from bedcore.data.history import History
from bedcore.data.hub import is_hub_forecast
from bedcore.data.totals.extraction import Extract, Options, census_of_stays, extract
from bedcore.data.totals.parts import REPEATED, Series
from bedcore.data.totals.periods import (
    MISSING,
    WEEKDAYS,
    Calendar,
    census_by_period,
    make_calendar,
    sum_periods,
)
from bedcore.data.wording import listed, period_name
from bedcore.support.wording import counted


def read_history(
    path: str | os.PathLike[str],
    admissions: str | Literal[False] | None = None,
    census: str | Literal[False] | None = None,
    where: Where | None = None,
    *,
    sheet: str | None = None,
    census_sheet: str | None = None,
    date_column: str | None = None,
    day_first: bool | None = None,
    period_days: int | None = None,
    week_start: str | int | None = None,
    week_ending: bool | None = None,
    cumulative: bool | None = None,
    missing: str = "skip",
    suppressed: float | None = None,
    repeated: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    add_up: bool | None = None,
    as_of: date | str | None = None,
    trust: Iterable[date | str] | date | str | None = None,
) -> History:
    """Read admissions per period, and a census if there is one, from CSV, TSV, xlsx, xls or ods.

    `admissions` and `census` each name a column, a sheet, or a label of rows. Left out, they are found
    where that is clear; `census=False` reads none. With one row per admission, name the columns of
    admission and discharge dates. `where` maps columns to the value, or the values, to keep.

    The other options settle what a file leaves open:

    - `period_days` (7, or a weekly file's own) and `week_start` ("monday") shape the periods.
    - `week_ending`: whether a weekly file's dates are its weeks' last days.
    - `missing`: a period with a missing day is left out ("skip"), or the day is "zero" or an "estimate".
    - `suppressed`: the number to use for a hidden count such as "<5". Otherwise its period is left out.
    - `repeated`: "sum", "first" or "last", for rows with one date that nothing tells apart.

    What was assumed or left out is in the result's `notes`. What cannot be settled raises `DataError`.
    """
    notes: list[str] = []
    options = Options(where, date_column, day_first, week_ending, decimal, repeated, missing, suppressed)
    with naming_the_file(path):
        _check_options(options, day_first=day_first, week_ending=week_ending, cumulative=cumulative)
        book = Book(path, encoding, separator, notes)
        table = book.main_table(sheet, (census if admissions is False else admissions) or None)
        if is_hub_forecast(table):
            raise DataError("This file holds a forecast's quantiles or samples. Read it as a forecast.")
        if admissions is False:
            level = require_measure(table, census, "census") if census else census_of_sheet(table)
            found = extract(level, options, notes)
            calendar = make_calendar(min(found.series), found.step, period_days, week_start)
            levels = census_by_period(found.series, calendar)
            ends, means = zip(*levels.values(), strict=True)
            return History(levels, None, ends, calendar.days, notes, means, source=file_name(path))
        measure = _admissions(book, table, admissions, census or None, options, notes)
        found = extract(measure, options, notes)
        insisted = cumulative is not None
        if not insisted and found.step == 1 and _is_weekly_sum(measure, where):
            found, cumulative = _every_seventh_day(found, measure.name, week_start, notes), False
        if cumulative is None:
            cumulative = bool(measure.column) and is_cumulative(
                found.series, measure.name, table.remarks, notes
            )
        if cumulative:
            check_falls(found.parts, measure.name, insisted, notes)
        calendar = make_calendar(min(found.series), found.step, period_days, week_start)
        totals = sum_periods(found.series, calendar, cumulative, missing, notes)
        patients = None if census is False else _census(book, measure, census, census_sheet, options, notes)
        last, mean = _census_columns(patients, calendar, list(totals), notes)
        daily = None
        if found.step == 1 < calendar.days:
            by_day = replace(calendar, days=1)
            days = sum_periods(found.series, by_day, cumulative, missing, [])
            daily = History(
                days, list(days.values()), _census_columns(patients, by_day, list(days), [])[0], 1
            )
        history = History(
            totals,
            list(totals.values()),
            last,
            calendar.days,
            dict.fromkeys(notes),
            mean,
            daily=daily,
            source=file_name(path),
        ).trusting(trust or ())
        return history if as_of is None else history.until(as_of)


def _check_options(options: Options, **switches: bool | None) -> None:
    if options.missing not in MISSING:
        raise DataError(f"missing cannot be {options.missing!r}.", "missing", MISSING)
    if options.repeated not in (None, *REPEATED):
        raise DataError(f"repeated cannot be {options.repeated!r}.", "repeated", REPEATED)
    hidden = options.suppressed
    if hidden is not None and not (isinstance(hidden, int | float) and 0 <= hidden < math.inf):
        raise DataError(f"suppressed must be a count of 0 or more, not {hidden!r}.", "suppressed")
    for name, value in switches.items():
        if value not in (None, True, False):
            raise DataError(f"{name} cannot be {value!r}.", name, (True, False))


def _admissions(
    book: Book, table: Table, wanted: str | None, census: str | None, options: Options, notes: list[str]
) -> Measure:
    # Where dates run across there is no column to name, so the plain word will do.
    is_plain = table.dates_across and vocabulary.plain(wanted or "") == "admissions"
    if wanted and (named_measure(table, wanted) or not (is_plain or book.sheet_called(wanted))):
        measure = require_measure(table, wanted, "admissions")
    else:
        chosen = [table.find(str(key)) or "" for key in options.where or {}]
        measure = guess_admissions(table, chosen, table.find(census) if census else None)
        if measure.column and (measure.where or not table.dates_across):
            notes.append(f"Took the admissions from {measure.name!r}.")
    if vocabulary.CENSUS(measure.name) and not vocabulary.ADMISSIONS(measure.name):
        notes.append(
            f"{measure.name!r} looks like a census of occupied beds, not admissions. Check the column."
        )
    return measure


def _is_weekly_sum(measure: Measure, where: Where | None) -> bool:
    chosen = [str(value) for key, value in (where or {}).items() if vocabulary.NOT_ADDITIVE(str(key))]
    name = " ".join([measure.name, *chosen])
    return vocabulary.WEEK_LONG(name) and not vocabulary.AVERAGE(name)


def _every_seventh_day(found: Extract, name: str, week_start: str | int | None, notes: list[str]) -> Extract:
    """Adding up seven daily reports of the past week would count each patient seven times."""
    weeks = make_calendar(min(found.series), 1, 7, week_start)
    starts = {day - timedelta(6): value for day, value in found.series.items()}
    series = {start: value for start, value in starts.items() if weeks.start_of(start) == start}
    if not any(isinstance(value, float) for value in series.values()):
        raise DataError(
            f"{name!r} is a 7-day sum, with no value on a week's last day.", "week_start", WEEKDAYS
        )
    notes.append(
        f"Read {name!r} as the sum of the 7 days up to each date, and took each week's last. "
        "Set cumulative to false if it is a count per day."
    )
    return Extract(series, {"": series}, 7)


def _census(
    book: Book, admissions: Measure, wanted: str | None, sheet: str | None, options: Options, notes: list[str]
) -> Series | None:
    table = admissions.table
    if sheet is None and wanted and not named_measure(table, wanted):
        elsewhere = [other.sheet.name for other in book.tables() if other.find(wanted)]
        sheet = book.sheet_called(wanted) or (elsewhere[0] if len(elsewhere) == 1 else None)
    if sheet is not None:
        table = book.table(sheet, "census_sheet")
        if options.date_column and not table.find(options.date_column):
            options = replace(options, date_column=None)
    elif wanted and table.dates_across and len(book.sheets) > 1 and not named_measure(table, wanted):
        raise DataError(f"There is no sheet {wanted!r}.", "census", book.sheets)
    measure: Measure | None
    if wanted and (named_measure(table, wanted) or not book.sheet_called(wanted)):
        measure = require_measure(table, wanted, "census")
    elif sheet is not None:
        measure = census_of_sheet(table)
    else:
        measure = guess_census(admissions)
    if measure is None:
        if others := [repr(name) for name in book.sheets if name != table.sheet.name]:
            notes.append(
                f"Read no census. If another sheet holds it, name that as the census: {listed(others)}."
            )
        return None
    if measure.column is None:
        if admissions.column is not None or measure.date_column is None:
            raise DataError(f"{measure.name!r} holds dates, not a census.", "census", table.of_kind("number"))
        return census_of_stays(admissions, measure.date_column, options, notes)
    own_notes: list[str] = []
    try:
        series = extract(measure, replace(options, missing="skip"), own_notes).series
    except DataError:
        if wanted or sheet is not None:
            raise
        notes.append(f"Did not use {measure.name!r} as the census: it cannot be read for the same rows.")
        return None
    if not wanted:
        notes.append(f"Took the census from {measure.name!r}.")
    notes += own_notes
    return series


def _census_columns(
    series: Series | None, calendar: Calendar, starts: Sequence[date], notes: list[str]
) -> tuple[list[float] | None, list[float] | None]:
    if series is None:
        return None, None
    found = census_by_period(series, calendar)
    if absent := [start for start in starts if start not in found]:
        name = period_name(calendar.days)
        notes.append(f"There is no census for {counted(len(absent), name)}, starting {listed(absent)}.")
    pairs = [found.get(start, (math.nan, math.nan)) for start in starts]
    return [last for last, _ in pairs], [mean for _, mean in pairs]
