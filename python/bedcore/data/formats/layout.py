"""Finding the table on a sheet: its header among the titles, and whether its dates run down or across."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from bedcore.data.detection import vocabulary
from bedcore.data.errors import DataError
from bedcore.data.formats.column import Mask, cell_text
from bedcore.data.formats.dates import read_date
from bedcore.data.formats.dates_across import table_across, table_under_serial_numbers
from bedcore.data.formats.numbers import is_number, is_unknown
from bedcore.data.formats.sheets import UNCALCULATED, Row, Sheet, cell_at, distinct_names, filled, text_of
from bedcore.data.formats.table import DatedTable


def find_table(sheet: Sheet) -> DatedTable:
    if sheet.header:
        columns = dict(zip(distinct_names(sheet.header, len(sheet.header)), sheet.columns, strict=True))
        return DatedTable(sheet, columns, np.arange(1, len(sheet.columns[0]) + 1, dtype=np.int32), "")
    if (table := table_across(sheet)) is not None:
        return table
    head = list(sheet.head.values())
    first = _first_dated_row(head)
    if first is None:
        first = _first_row_under_date_words(head)
    if first is None and (table := table_under_serial_numbers(sheet)) is not None:
        return table
    if first is None:
        first = _first_dated_row(head, "week")
    if first is None and any(UNCALCULATED in row for row in head):
        raise DataError(f"Found no dates, but {UNCALCULATED}. Open the workbook in Excel, and save it again.")
    if first is None:
        raise DataError(
            "Found no rows with dates. Each row, or each column, needs a date with its year, such as "
            f"2026-11-02 or 2026-W45. The file starts: {text_of(head[:2])[:120]!r}."
        )
    return _down(sheet, first)


def _is_title(row: Row) -> bool:
    first = cell_text(filled(row)[0])
    return first.endswith(":") or (first.startswith("#") and len(first) > 1)


def _first_dated_row(head: Sequence[Row], heading: str = "") -> int | None:
    dated: dict[int, list[int]] = defaultdict(list)
    for index, row in enumerate(head):
        if not _is_title(row):
            for position, cell in enumerate(row[:100]):
                if cell != "" and read_date(cell, heading):
                    dated[position].append(index)
    if not dated:
        return None
    most = max(map(len, dated.values()))
    if most < 3 and len(head) > most + 6:  # a date in a title, over numbered weeks or serial numbers
        return _first_row_under_date_words(head)
    starts = []
    for indices in dated.values():
        if 2 * len(indices) >= most:
            # A date in a title has a header between it and the data.
            headers = [
                index for index in range(indices[0], indices[len(indices) // 2]) if _is_text(head[index])
            ]
            top = max((index for index in headers if index < indices[0] + 12), default=-1)
            is_data = sum(index < top for index in indices) > 3
            starts.append(indices[0] if is_data else next(index for index in indices if index > top))
    return min(starts)


def _is_text(row: Row) -> bool:
    return len(filled(row)) > 1 and not any(is_number(cell) or read_date(cell) for cell in filled(row))


def _names_a_date(row: Row) -> bool:
    names = [cell for cell in row if isinstance(cell, str) and len(cell) < 40]
    return any(vocabulary.DATE(name) or vocabulary.WEEK(name) for name in names)


def _first_row_under_date_words(head: Sequence[Row]) -> int | None:
    for index in range(1, len(head)):
        above = [row for row in head[max(0, index - 2) : index] if _is_text(row) and not _is_title(row)]
        if any(map(is_number, head[index])) and any(map(_names_a_date, above)):
            return index
    return None


def _header(head: Sequence[Row], first: int) -> tuple[list[str], int]:
    """The column names, and the index of the first row below them."""

    def merit(index: int) -> tuple[bool, bool, int, int]:
        row = head[index]
        names = [cell for cell in filled(row) if not is_unknown(cell)]
        is_wide = 2 * len(names) > len(filled(head[first]))
        return is_wide, _names_a_date(row) and not _is_title(row), len(names), index

    def is_wordy(row: Row) -> bool:
        numbers = sum(map(is_number, filled(row)))
        return not numbers or (_names_a_date(row) and not any(map(read_date, row)))

    candidates = [index for index in range(first) if is_wordy(head[index])][-4:]
    if not candidates:
        return [], 0
    best = max(candidates, key=merit)
    names = [cell_text(cell) for cell in head[best]]
    below = best + 1
    if below < first and _is_text(head[below]):
        lower = [cell_text(cell) for cell in head[below]]
        if any(name and not cell_at(names, position) for position, name in enumerate(lower)):
            names = _joined(names, lower)
        below += 1
    elif best > 0 and len(set(filled(names))) < len(filled(names)) and _is_text(head[best - 1]):
        names = _joined([cell_text(cell) for cell in head[best - 1]], names)
    elif best > 0 and _is_text(head[best - 1]) and not _is_title(head[best - 1]):
        names = [name or cell_text(cell_at(head[best - 1], position)) for position, name in enumerate(names)]
    return names, below


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """A header in two rows, where a group's name stands over its first column only."""
    names, group = [], ""
    for position in range(max(len(upper), len(lower))):
        group, own = cell_text(cell_at(upper, position)) or group, cell_text(cell_at(lower, position))
        names.append(own if own == group else f"{group} {own}".strip())
    return names


def _down(sheet: Sheet, first: int) -> DatedTable:
    positions, head = list(sheet.head), list(sheet.head.values())
    names, below = _header(head, first)
    body = sheet.filled_rows()
    body[: positions[below]] = False
    if names:  # Pages pasted together repeat the header.
        is_header = body.copy()
        for column in sheet.columns:
            is_header &= column.codes == column.codes[positions[below - 1]]
        body &= ~is_header
    if sheet.separator and names:
        _check_widths(sheet, body, len(names))
    rows = np.flatnonzero(body)
    width = max(len(names), len(head[first]))
    # A slice shares the sheet's memory.
    kept = slice(rows[0], rows[-1] + 1) if len(rows) and rows[-1] - rows[0] < len(rows) else rows
    columns = dict(zip(distinct_names(names, width), (c.take(kept) for c in sheet.columns), strict=False))
    footnotes = [row for row in map(sheet.row, rows[-30:]) if not any(map(is_number, row))]
    return DatedTable(
        sheet, columns, (rows + 1).astype(np.int32), text_of(head[: max(below - 1, 0)] + footnotes)
    )


def _check_widths(sheet: Sheet, body: Mask, width: int) -> None:
    for column in sheet.columns[width:]:
        for position in np.flatnonzero(body & (column.codes > 0))[:100]:
            row = sheet.row(position)
            if any(map(read_date, row)):
                cells = max(at + 1 for at, cell in enumerate(row) if cell != "")
                raise DataError(
                    f"Row {position + 1} has {cells} cells, but the header has {width}. A cell that "
                    f"holds {sheet.separator!r} must be in quotation marks."
                )
