"""Each row's date: in which order it is written, and on which day a numbered week starts."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from bedcore.data.detection import vocabulary
from bedcore.data.detection.times import FIRST_MIDNIGHT, are_utc_midnights, minutes
from bedcore.data.errors import DataError
from bedcore.data.formats.column import Cell, Codes, Rows, cell_text, first_of_each, groups
from bedcore.data.formats.dates import WrittenDate, calendar_date, is_placeholder_date, read_date, week_start
from bedcore.data.formats.numbers import is_number
from bedcore.data.formats.table import DatedTable
from bedcore.data.options import WEEKDAYS, ReadOptions
from bedcore.data.wording import listed
from bedcore.support.wording import counted

Days = Codes
"""Dates as ordinals, with 0 for none."""

_SUNDAY = 6


@dataclass(frozen=True, eq=False)
class Timeline:
    """Each row's date, the columns that it came from, and the options with what that has settled."""

    columns: tuple[str, ...]
    days: Days
    options: ReadOptions
    numbered_weeks: bool = False
    guesses: dict[str, str] = field(default_factory=dict)


def read_timeline(table: DatedTable, columns: tuple[str, ...], options: ReadOptions) -> Timeline:
    said_sunday = any(map(vocabulary.SUNDAY_WEEK, columns)) or "mmwr" in table.remarks.lower()
    options = replace(options, date_column=columns)
    if len(columns) > 1:
        return _from_parts(table, columns, said_sunday, options)
    (name,) = columns
    column, heading = table.columns[name], table.date_heading(name)
    # A list of stays may have millions of times of day, but few dates.
    known: dict[WrittenDate, Cell] = {}
    numbers: dict[WrittenDate | None, int] = {}

    def number(cell: Cell) -> int:
        written = read_date(cell, heading)
        if written:
            known.setdefault(written, cell)
        return numbers.setdefault(written, len(numbers))

    codes = column.mapped(number, np.int32)
    weeks = {written: written.week for written in known if written.week}
    if weeks and len(weeks) == len(known):
        said_sunday = said_sunday or any(written.is_epidemiological for written in known)
        from_sunday = _starts_on_sunday(set(weeks.values()), said_sunday, options)
        starts = [week_start(*weeks[written], from_sunday) if written else None for written in numbers]
        return Timeline(columns, _ordinals(starts)[codes], _in_weeks(options, from_sunday), True)
    day_first = _is_day_first(table, name, known) if options.day_first is None else options.day_first
    dates = [(n.month_first if day_first is False else n.day_first) if n else None for n in numbers]
    days, guesses, midnights = _ordinals(dates)[codes], dict[str, str](), options.utc_midnights
    if midnights := are_utc_midnights(column, name, guesses) if midnights is None else midnights:
        days += (days > 0) & (column.mapped(minutes, np.int32) >= FIRST_MIDNIGHT)
    return Timeline(
        columns, days, replace(options, day_first=day_first, utc_midnights=midnights), False, guesses
    )


def _in_weeks(options: ReadOptions, from_sunday: bool) -> ReadOptions:
    return options if options.week_start is not None else replace(options, week_start=WEEKDAYS[-from_sunday])


def _ordinals(dates: list[date | None]) -> Days:
    return np.array([day.toordinal() if day else 0 for day in dates], np.int32)


def _from_parts(
    table: DatedTable, columns: tuple[str, ...], said_sunday: bool, options: ReadOptions
) -> Timeline:
    def numbers(row: int) -> tuple[int, ...]:
        found = [re.fullmatch(r"\D{0,8}(\d{1,4})(\.0)?", table.columns[name].text(row)) for name in columns]
        return tuple(int(match[1]) if match else 0 for match in found)

    codes = groups(*(table.columns[name].codes for name in columns))
    parts = [numbers(row) for row in first_of_each(codes)]
    if len(columns) == 3:
        return Timeline(columns, _ordinals([calendar_date(*part) for part in parts])[codes], options)
    weeks = [(year, week) for year, week in parts]
    from_sunday = _starts_on_sunday(weeks, said_sunday, options)
    starts = [week_start(*week, from_sunday) for week in weeks]
    return Timeline(columns, _ordinals(starts)[codes], _in_weeks(options, from_sunday), True)


def _starts_on_sunday(weeks: Collection[tuple[int, int]], said_sunday: bool, options: ReadOptions) -> bool:
    """The two ways of numbering give a week 53 to different years, and that outranks a header."""
    long_years = sorted({year for year, week in weeks if week == 53 and calendar_date(year, 1, 1)})
    chosen = options.first_weekday
    ways = [chosen == _SUNDAY] if chosen is not None else [said_sunday, not said_sunday]
    for from_sunday in ways:
        if all(week_start(year, 53, from_sunday) for year in long_years):
            return from_sunday
    short = next(year for year in long_years if not week_start(year, 53, ways[0]))
    names = {False: "ISO weeks, from Monday", True: "epidemiological (MMWR) weeks, from Sunday"}
    message = f"There is a week 53 of {short}, but that year has 52 {names[ways[0]]}"
    if week_start(short, 53, not ways[0]):
        other = ["monday" if ways[0] else "sunday"] if chosen is not None else []
        raise DataError(f"{message}. It has 53 {names[not ways[0]]}.", "week_start" if other else None, other)
    raise DataError(f"{message}, and 52 {names[not ways[0]]}. Correct it, or give each week's date instead.")


def _is_day_first(table: DatedTable, name: str, known: dict[WrittenDate, Cell]) -> bool | None:
    doubtful = next(
        (cell for written, cell in known.items() if written.day_first != written.month_first), None
    )
    if doubtful is None:
        return None
    # One file has one order, so its other date columns are evidence too.
    evidence = known | {
        written: cell
        for other in table.of_kind("date")
        for cell in table.columns[other].distinct(2000)
        if (written := read_date(cell)) and not (written.day_first and written.month_first)
    }
    only_day = next((cell for written, cell in evidence.items() if not written.month_first), None)
    only_month = next((cell for written, cell in evidence.items() if not written.day_first), None)
    if only_day and only_month:
        raise DataError(
            f"{name!r} mixes day-first ({only_day}) and month-first ({only_month}) dates. Write them one way."
        )
    if not (only_day or only_month):
        raise DataError(
            f"Dates such as {doubtful} in {name!r} could be day first or month first.",
            "day_first",
            (True, False),
        )
    converted = [cell for cell in known.values() if isinstance(cell, date)]
    if len({day.month for day in converted}) > 2 and all(day.day <= 12 for day in converted):
        raise DataError(
            f"{name!r} mixes text ({only_day or only_month}) with dates whose day and month the spreadsheet "
            "may have swapped. Read the original CSV instead."
        )
    return not only_month


def dated_rows(
    table: DatedTable, timeline: Timeline, rows: Rows, counts: str | None, notes: list[str]
) -> Rows:
    """The rows that have a date. One with a count but no date is a total, or else a fault."""
    has_date = timeline.days[rows] > 0
    if len(rows) and has_date.all():
        return rows
    dated, undated = rows[has_date], rows[~has_date]
    is_inside = (dated[0] < undated) & (undated < dated[-1]) if len(dated) else np.zeros(len(undated), bool)
    if counts:
        matters = table.columns[counts].take(undated).holds(is_number)
    else:
        matters = is_inside | (sum(column.codes[undated] > 0 for column in table.columns.values()) > 1)
    skipped, is_inside = undated[matters], is_inside[matters]
    kinds = groups(
        is_inside.astype(np.int8), *(table.columns[name].codes[skipped] for name in timeline.columns)
    )
    for at in np.union1d(np.arange(min(len(skipped), 2000)), first_of_each(kinds)):
        _check_undated(table, timeline, skipped[at], bool(counts and is_inside[at]))
    if len(skipped):
        lines = listed(table.lines[skipped])
        notes.append(f"Left out {counted(len(skipped), 'row')} with no date, such as totals: {lines}.")
    if not len(dated):
        raise DataError("None of the rows chosen has a date.")
    return dated


def _check_undated(table: DatedTable, timeline: Timeline, row: int, must_be_total: bool) -> None:
    first = next(cell for column in table.columns.values() if (cell := column[row]) != "")
    text = " ".join(table.columns[name].text(row) for name in timeline.columns).strip()
    is_total = vocabulary.is_total(text) or vocabulary.is_total(cell_text(first))
    is_mistyped = text[:1].isdigit() and not vocabulary.HAS_TOTAL(text) and not is_placeholder_date(text)
    if is_mistyped or (must_be_total and not is_total):
        found = f"{text[:60]!r}, which is not a date," if text else "a count but no date"
        raise DataError(f"{table.date_place(row)} has {found} in {listed(map(repr, timeline.columns))}.")


def dates_of(days: Days) -> list[date]:
    """The distinct dates, in order."""
    first = int(days.min())
    return [date.fromordinal(first + int(offset)) for offset in np.flatnonzero(np.bincount(days - first))]
