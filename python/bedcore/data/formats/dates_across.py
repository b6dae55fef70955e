"""Sheets whose dates run across, turned into a row per date."""

from bisect import bisect
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from bedcore.data.formats.column import Cell, Column, codebook
from bedcore.data.formats.dates import read_date
from bedcore.data.formats.limits import check_size
from bedcore.data.formats.numbers import is_number, is_unknown
from bedcore.data.formats.sheets import Row, Sheet, cell_at, distinct_names, filled, text_of
from bedcore.data.formats.table import DatedTable


def table_across(sheet: Sheet) -> DatedTable | None:
    """The table under the first row of dates that has counts below it."""
    head = list(sheet.head.values())
    for index, (position, row) in enumerate(sheet.head.items()):
        dated = _date_positions(row)
        if dated and _has_counts_under(dated, head[index + 1 : index + 6]):
            return _turned(sheet, position, row)
    return None


def table_under_serial_numbers(sheet: Sheet) -> DatedTable | None:
    for position, row in sheet.head.items():
        if dates := _serial_numbers_as_dates(row):
            return _turned(sheet, position, dates)
    return None


def _date_positions(row: Row) -> list[int]:
    """Where the dates are, if the row is mostly dates."""
    cells = filled(row)
    if len(cells) < 3 or (len(cells) > 4 and not any(map(read_date, cells[-4:]))):
        return []
    if len(dated := [position for position, cell in enumerate(row) if read_date(cell)]) < 3:
        return []
    numbers = sum(is_number(cell) and not read_date(cell) for cell in cells)
    return dated if 3 * len(dated) >= len(cells) and 4 * numbers < len(dated) else []


def _serial_numbers_as_dates(row: Row) -> list[Cell] | None:
    """A row of dates that lost their format is known by its even steps of a day or a week."""
    found = {at: reading.day_first for at, cell in enumerate(row) if (reading := read_date(cell, "date"))}
    days = {at: day for at, day in found.items() if day}
    steps = {(later - earlier).days for earlier, later in pairwise(days.values())}
    dates = [days.get(at, cell) for at, cell in enumerate(row)]
    return dates if steps in ({1}, {7}, {-1}, {-7}) and _date_positions(dates) else None


def _has_counts_under(positions: list[int], rows: Sequence[Row]) -> bool:
    cells = [cell_at(row, position) for row in rows[:3] for position in positions[-50:]]
    return any(map(is_number, cells)) and not any(map(read_date, cells[: len(positions[-50:])]))


def _turned(sheet: Sheet, top: int, header: Row) -> DatedTable:
    """Each row of counts becomes a row per date. A further row of dates starts another table."""
    left, below = _date_positions(header)[0], sheet.head.get(top + 1, ())
    labelled = [at for at in range(left) if sheet.columns[at].codes[top:].any()]
    lower = below if _measures_under(header, below) else ()
    given = [cell_at(lower, at) or header[at] for at in range(left)]
    names = distinct_names([*given, "table", "measure", "date", "value"], left + 4)
    book = codebook()  # One set of codes for the whole sheet.
    grid = np.column_stack([column.mapped(book.__getitem__, np.int32) for column in sheet.columns])
    is_count = np.array([is_number(cell) or (cell != "" and is_unknown(cell)) for cell in book])
    is_date = np.array([read_date(cell) is not None for cell in book])
    remarks = [row for position, row in sheet.head.items() if position < top]
    heading, tables, measures_row = text_of(remarks[-1:]), 0, -1
    pieces = [np.zeros((6, 0), np.int32)]
    for position in (np.flatnonzero(sheet.filled_rows()[top:]) + top).tolist():
        codes = grid[position]
        row = header if position == top else sheet.row(position) if is_date[codes].sum() > 2 else ()
        if found := _date_positions(row):
            measured = _measures_under(row, sheet.row(position + 1)) if position + 1 < len(grid) else []
            # A mistyped date among the others is kept, so that it is reported.
            written = [at for at in range(found[0], found[-1] + 1) if row[at] != ""]
            dated, measures_row, tables = np.array(measured or written), position + bool(measured), tables + 1
            dates = np.array([book[row[written[bisect(written, at) - 1]]] for at in dated])
            measures, title = (
                grid[measures_row, dated] * bool(measured),
                book[f"{tables}. {heading}"[:80].strip()],
            )
        elif position == measures_row:
            continue
        elif is_count[codes[dated]].any() or np.count_nonzero(codes[: dated[0]]) > bool(labelled):
            pieces.append(
                np.array(np.broadcast_arrays(position, dated, title, measures, dates, codes[dated]), np.int32)
            )
        else:
            remarks.append(sheet.row(position))
            heading = text_of(remarks[-1:])
    check_size(sum(piece.shape[1] for piece in pieces), len(labelled) + 2)
    rows, places, *turned = np.concatenate(pieces, axis=1)
    columns = {names[at]: sheet.columns[at].take(rows) for at in labelled}
    for name, codes, is_needed in zip(
        names[left:], turned, (tables > 1, turned[1].any(), True, True), strict=True
    ):
        columns |= {name: Column(list(book), codes)} if is_needed else {}
    return DatedTable(sheet, columns, rows + 1, text_of(remarks), places + 1)


def _measures_under(dates: Row, row: Row) -> list[int]:
    """Where a row names what is counted under each date, as opposed to counting it or naming its weekday."""
    dated = _date_positions(dates)
    named = [at for at in range(dated[0], len(row)) if row[at] != ""]
    names = {row[at] for at in named}
    if len(named) < len(dated) or any(
        is_number(name) or is_unknown(name) or read_date(name) for name in names
    ):
        return []
    return named if len(names) == 1 or len(named) > len({dates[at] for at in dated}) else []
