"""A table's dates: which columns hold them, in which order, and how much time each row covers."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from bedcore.data.detection import vocabulary
from bedcore.data.errors import DataError
from bedcore.data.formats.dates import WrittenDate, calendar_date, read_date, week_start
from bedcore.data.formats.numbers import is_number
from bedcore.data.formats.sheets import Cell, cell_text
from bedcore.data.formats.table import Table
from bedcore.data.wording import listed
from bedcore.support.wording import counted


@dataclass(frozen=True)
class Timeline:
    """Each row's date, or None, and the columns that it came from."""

    columns: tuple[str, ...]
    days: list[date | None]
    numbered_weeks: bool = False


def date_columns(table: Table, wanted: str | None) -> tuple[str, ...]:
    """One column of dates; or year and week; or year, month and day."""
    named = table.column(wanted, "date_column") if wanted else None
    if named and table.kind(named) == "date":
        return (named,)
    dated = [] if named else table.of_kind("date")
    changing = [name for name in dated if len(set(table.columns[name]) - {""}) > 1]
    if changing:
        return (_likeliest(table, changing),)

    def first(meaning: vocabulary.Meaning) -> str | None:
        names = (name for name in table.columns if meaning(name) and not vocabulary.ADMISSIONS(name))
        return min(names, key=len, default=None)

    year, month, day = first(vocabulary.YEAR), first(vocabulary.MONTH), first(vocabulary.DAY)
    week = named or first(vocabulary.WEEK)
    if year and month and day and len({year, month, day}) == 3 and not named:
        return year, month, day
    if year and week and year != week:
        return year, week
    if dated:
        return (_likeliest(table, dated),)
    suspect = named or week or first(vocabulary.DATE)
    example = f" {suspect!r} starts with {cell_text(table.columns[suspect][0])!r}." if suspect else ""
    raise DataError(
        f"Found no column of dates with their year, such as 2026-11-02 or 2026-W45.{example}",
        "date_column",
        table.columns,
    )


def _likeliest(table: Table, names: list[str]) -> str:
    names = [name for name in names if vocabulary.ADMISSIONS(name)] or names
    names = [name for name in names if not vocabulary.SIDE_DATE(name)] or names
    if len(names) == 1:
        return names[0]
    # Columns that say the same thing, as a day beside its week or a week's two ends, need no choice.
    finest = max(names, key=lambda name: (len(set(table.columns[name])), not vocabulary.ENDING(name)))
    others = [name for name in names if name != finest]
    if all(vocabulary.WEEK(name) or vocabulary.ENDING(name) for name in others) or all(
        table.columns[name] == table.columns[finest] for name in others
    ):
        return finest
    raise DataError("Several columns hold dates. Say which is the date of admission.", "date_column", names)


def read_timeline(table: Table, columns: tuple[str, ...], day_first: bool | None) -> Timeline:
    if len(columns) > 1:
        parts = list(zip(*(table.columns[name] for name in columns), strict=True))
        built = {cells: _from_parts(cells, columns) for cells in set(parts)}
        return Timeline(columns, [built[cells] for cells in parts], numbered_weeks=len(columns) == 2)
    (name,) = columns
    cells = table.columns[name]
    readings = {cell: found for cell in dict.fromkeys(cells) if (found := read_date(cell, name))}
    if day_first is None:
        # One file has one order, so its other date columns are evidence too.
        others = (
            []
            if all(found.day_first == found.month_first for found in readings.values())
            else table.of_kind("date")
        )
        evidence = {
            cell: found
            for other in others
            for cell in dict.fromkeys(table.columns[other])
            if isinstance(cell, str)
            and (found := read_date(cell))
            and not (found.day_first and found.month_first)
        }
        day_first = _is_day_first(readings | evidence, name)
    days = {cell: found.day_first if day_first else found.month_first for cell, found in readings.items()}
    weeks = bool(readings) and all(found.is_week for found in readings.values())
    return Timeline(columns, [days.get(cell) for cell in cells], weeks)


def _from_parts(cells: tuple[Cell, ...], columns: tuple[str, ...]) -> date | None:
    found = [re.fullmatch(r"\D{0,8}(\d{1,4})(\.0)?", cell_text(cell)) for cell in cells]
    numbers = [int(match[1]) for match in found if match]
    if len(numbers) < len(cells):
        return None
    if len(numbers) == 3:
        return calendar_date(*numbers)
    return week_start(numbers[0], numbers[1], any(map(vocabulary.US_WEEK, columns)))


def _is_day_first(readings: dict[Cell, WrittenDate], name: str) -> bool:
    only_day = next((cell for cell, found in readings.items() if not found.month_first), None)
    only_month = next((cell for cell, found in readings.items() if not found.day_first), None)
    if only_day and only_month:
        raise DataError(f"{name!r} mixes day-first ({only_day}) and month-first ({only_month}) dates.")
    converted = [cell for cell in readings if isinstance(cell, date)]
    if (
        (only_day or only_month)
        and len({day.month for day in converted if day.day <= 12}) > 2
        and all(day.day <= 12 for day in converted)
    ):
        raise DataError(
            f"{name!r} mixes text ({only_day or only_month}) with dates whose day and month the spreadsheet "
            "may have swapped. Read the original CSV instead."
        )
    doubtful = next((cell for cell, found in readings.items() if found.day_first != found.month_first), None)
    if doubtful and not (only_day or only_month):
        raise DataError(
            f"Dates such as {doubtful} in {name!r} could be day first or month first.",
            "day_first",
            (True, False),
        )
    return not only_month


def dated_rows(
    table: Table, timeline: Timeline, rows: Sequence[int], counts: str | None, notes: list[str]
) -> dict[int, date]:
    """The rows that have a date. One with a count but no date is a total, or else a fault."""
    dated = {row: day for row in rows if (day := timeline.days[row])}
    first, last = min(dated, default=0), max(dated, default=0)
    skipped = []
    for row in rows:
        if row in dated:
            continue
        cells = [column[row] for column in table.columns.values() if column[row] != ""]
        if not (is_number(table.columns[counts][row]) if counts else len(cells) > 1 or first < row < last):
            continue
        text = " ".join(cell_text(table.columns[name][row]) for name in timeline.columns).strip()
        is_total = any(vocabulary.is_total(cell_text(cell)) for cell in (text, cells[0]))
        is_mistyped = text[:1].isdigit() and not vocabulary.HAS_TOTAL(text)
        if is_mistyped or (counts and first < row < last and not is_total):
            found = f"{text[:60]!r}, which is not a date," if text else "a count but no date"
            raise DataError(f"{table.place(row)} has {found} in {listed(map(repr, timeline.columns))}.")
        skipped.append(table.lines[row])
    if skipped:
        notes.append(
            f"Left out {counted(len(skipped), 'row')} with no date, such as totals: {listed(skipped)}."
        )
    return dated


def spacing(
    days: Sequence[date], timeline: Timeline, remarks: str, week_ending: bool | None, notes: list[str]
) -> tuple[int, timedelta]:
    """The days that one row covers, and how far its date lies after the first of them."""
    name = " ".join(timeline.columns)
    if timeline.numbered_weeks:
        notes.append(f"Numbered weeks are taken to start on {days[0]:%A}.")
        return 7, timedelta(0)
    step = _step(days, vocabulary.WEEK(name) or bool(week_ending))
    if step == 1:
        return 1, timedelta(0)
    if week_ending is None:
        if vocabulary.ENDING(name) or vocabulary.STARTING(name):
            week_ending = vocabulary.ENDING(name)
        elif said := re.search(r"week[- ](end|start|begin|commenc)", remarks.lower()):
            week_ending = said[1] == "end"
        else:
            week_ending = days[0].weekday() >= 5
        end = "last" if week_ending else "first"
        notes.append(
            f"Each date in {name!r} ({days[0]:%A}s) is taken as the {end} of its {step} days. "
            "Set week_ending if it is not."
        )
    return step, timedelta(step - 1 if week_ending else 0)


def _step(days: Sequence[date], said_weekly: bool) -> int:
    gaps = [(later - earlier).days for earlier, later in pairwise(days)]
    if not gaps:
        return 7 if said_weekly else 1
    usual = Counter(sorted(gaps)).most_common(1)[0][0]
    if math.gcd(*gaps) % 7 == 0:
        return usual if usual == math.gcd(*gaps) and usual <= 28 and len(gaps) > 2 and not said_weekly else 7
    if usual < 7:
        return 1
    if usual >= 28:
        raise DataError(
            f"The dates are a month or more apart ({listed(days, 3)}). Daily or weekly counts are needed."
        )
    weekday = Counter(day.weekday() for day in days).most_common(1)[0][0]
    odd = next(day for day in days if day.weekday() != weekday)
    raise DataError(
        f"The dates are mostly {usual} days apart, but {odd} is out of step. Correct it or remove it."
    )
