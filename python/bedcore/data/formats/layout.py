"""Finding the table on a sheet: its header among the titles, and dates that run down or across."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from bedcore.data.detection import vocabulary
from bedcore.data.errors import DataError
from bedcore.data.formats.dates import read_date
from bedcore.data.formats.numbers import is_number, is_unknown
from bedcore.data.formats.sheets import Cell, Sheet, cell_text, check_size
from bedcore.data.formats.table import Table

Row = Sequence[Cell]
ACROSS_VALUE = "value"
_ROWS_SEARCHED = 200


def find_table(sheet: Sheet) -> Table:
    lines = [line for line, row in enumerate(sheet.rows) if row.count("") < len(row)]
    head = [sheet.rows[line] for line in lines[:_ROWS_SEARCHED]]
    for index, row in enumerate(head):
        dated = _date_positions(row)
        if dated and _has_counts_under(dated, head[index + 1 : index + 6]):
            return _across(sheet, lines, index)
    first = _first_dated_row(head)
    if first is None:
        first = _first_row_under_date_words(head)
    if first is None:
        for index, row in enumerate(head):
            if dates := _serial_numbers_as_dates(row):
                rows = list(sheet.rows)
                rows[lines[index]] = dates
                return _across(replace(sheet, rows=rows), lines, index)
        raise DataError(
            "Found no rows with dates. Each row, or each column, needs a date with its year, such as "
            f"2026-11-02 or 2026-W45. The file starts: {_text_of(head[:2])[:120]!r}."
        )
    return _down(sheet, lines, head, first)


def _filled(row: Row) -> list[Cell]:
    return [cell for cell in row if cell != ""]


def _at(row: Row, position: int) -> Cell:
    return row[position] if position < len(row) else ""


def _text_of(rows: Sequence[Row]) -> str:
    return "\n".join(" ".join(map(cell_text, _filled(row))) for row in rows)


def _is_title(row: Row) -> bool:
    first = cell_text(_filled(row)[0])
    return first.endswith(":") or (first.startswith("#") and len(first) > 1)


def _date_positions(row: Row) -> list[int]:
    """Where the dates are, if the row is mostly dates."""
    filled = _filled(row)
    if len(filled) < 3 or not any(map(read_date, filled[-4:])):
        return []
    dated = [position for position, cell in enumerate(row) if read_date(cell)]
    numbers = sum(is_number(cell) and not read_date(cell) for cell in filled)
    return dated if len(dated) >= 3 and 3 * len(dated) >= len(filled) and 4 * numbers < len(dated) else []


def _serial_numbers_as_dates(row: Row) -> list[Cell] | None:
    """A row of dates that lost their format is known by its even steps of a day or a week."""
    found = {at: reading.day_first for at, cell in enumerate(row) if (reading := read_date(cell, "date"))}
    days = {at: day for at, day in found.items() if day}
    steps = {(later - earlier).days for earlier, later in pairwise(days.values())}
    dates = [days.get(at, cell) for at, cell in enumerate(row)]
    return dates if steps in ({1}, {7}, {-1}, {-7}) and _date_positions(dates) else None


def _has_counts_under(positions: list[int], rows: Sequence[Row]) -> bool:
    cells = [_at(row, position) for row in rows[:3] for position in positions[-50:]]
    return any(map(is_number, cells)) and not any(map(read_date, cells[: len(positions[-50:])]))


def _first_dated_row(head: Sequence[Row]) -> int | None:
    dated: dict[int, list[int]] = defaultdict(list)
    for index, row in enumerate(head):
        if not _is_title(row):
            for position, cell in enumerate(row[:100]):
                if cell != "" and read_date(cell):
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
    return len(_filled(row)) > 1 and not any(is_number(cell) or read_date(cell) for cell in _filled(row))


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
        names = [cell for cell in _filled(row) if not is_unknown(cell)]
        is_wide = 2 * len(names) > len(_filled(head[first]))
        return is_wide, _names_a_date(row) and not _is_title(row), len(names), index

    def is_wordy(row: Row) -> bool:
        numbers = sum(map(is_number, _filled(row)))
        return not numbers or (_names_a_date(row) and not any(map(read_date, row)))

    candidates = [index for index in range(first) if is_wordy(head[index])][-4:]
    if not candidates:
        return [], 0
    best = max(candidates, key=merit)
    names = [cell_text(cell) for cell in head[best]]
    below = best + 1
    if below < first and _is_text(head[below]):
        lower = [cell_text(cell) for cell in head[below]]
        if any(name and not _at(names, position) for position, name in enumerate(lower)):
            names = _joined(names, lower)
        below += 1
    elif best > 0 and len(set(_filled(names))) < len(_filled(names)) and _is_text(head[best - 1]):
        names = _joined([cell_text(cell) for cell in head[best - 1]], names)
    elif best > 0 and _is_text(head[best - 1]) and not _is_title(head[best - 1]):
        names = [name or cell_text(_at(head[best - 1], position)) for position, name in enumerate(names)]
    return names, below


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """A header in two rows, where a group's name stands over its first column only."""
    names, group = [], ""
    for position in range(max(len(upper), len(lower))):
        group, own = cell_text(_at(upper, position)) or group, cell_text(_at(lower, position))
        names.append(own if own == group else f"{group} {own}".strip())
    return names


def _distinct(names: Row, width: int) -> list[str]:
    spelt = [" ".join(cell_text(_at(names, at)).split()) or f"column {at + 1}" for at in range(width)]
    uses = Counter(spelt)
    return [name if uses[name] == 1 else f"{name} (column {at + 1})" for at, name in enumerate(spelt)]


def _down(sheet: Sheet, lines: list[int], head: Sequence[Row], first: int) -> Table:
    names, below = _header(head, first)
    body = [line for line in lines[below:] if list(sheet.rows[line]) != names]
    width = max(len(names), len(head[first]))
    check_size(len(body), width)
    if sheet.separator and names:
        for line in body:
            row = sheet.rows[line]
            if _filled(row[len(names) :]) and any(map(read_date, row)):
                raise DataError(
                    f"Row {line + 1} has {len(row)} cells, but the header has {len(names)}. A cell that "
                    f"holds {sheet.separator!r} must be in quotation marks."
                )
    rows = [sheet.rows[line] for line in body]
    columns = {
        name: [row[position] if position < len(row) else "" for row in rows]
        for position, name in enumerate(_distinct(names, width))
    }
    titles = list(head[: max(below - 1, 0)])
    footnotes = [row for row in rows[-30:] if not any(map(is_number, row))]
    return Table(sheet, columns, [line + 1 for line in body], _text_of(titles + footnotes))


def _across(sheet: Sheet, lines: list[int], index: int) -> Table:
    """Turn each row of counts into a row per date. A further row of dates starts another table."""
    header = sheet.rows[lines[index]]
    dated = _date_positions(header)
    labelled = [
        at for at in range(dated[0]) if any(_at(sheet.rows[line], at) != "" for line in lines[index:])
    ]
    names = _distinct([*header[: dated[0]], "date", ACROSS_VALUE, "table"], dated[0] + 3)
    labels: dict[int, list[Cell]] = {at: [] for at in labelled}
    days: list[Cell] = []
    counts: list[Cell] = []
    titles: list[Cell] = []
    numbers: list[int] = []
    remarks = [sheet.rows[line] for line in lines[:index]]
    title, heading, tables = "", _text_of(remarks[-1:]), 0
    for line in lines[index:]:
        row = sheet.rows[line]
        if positions := _date_positions(row):
            # A mistyped date among the others is kept, so that it is reported.
            header, tables = row, tables + 1
            dated = [at for at in range(positions[0], positions[-1] + 1) if row[at] != ""]
            title = f"{tables}. {heading}"[:80].strip()
            continue
        cells = [_at(row, at) for at in dated]
        if not any(is_number(cell) or (cell != "" and is_unknown(cell)) for cell in cells) and (
            len(_filled(row[: dated[0]])) < min(2, len(labelled) + 1)
        ):
            remarks.append(row)
            heading = _text_of([row])
            continue
        check_size(len(days) + len(dated), len(labelled) + 2)
        for at, column in labels.items():
            column += [_at(row, at)] * len(dated)
        days += [header[at] for at in dated]
        counts += cells
        titles += [title] * len(dated)
        numbers += [line + 1] * len(dated)
    columns = {names[at]: column for at, column in labels.items()}
    if tables > 1:
        columns[names[-1]] = titles
    columns |= {names[-3]: days, names[-2]: counts}
    return Table(sheet, columns, numbers, _text_of(remarks), dates_across=True)
