"""Text files: finding the separator, and splitting the text into cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

import numpy as np

from bedcore.data.errors import DataError
from bedcore.data.formats.column import Column
from bedcore.data.formats.limits import check_size
from bedcore.data.formats.sheets import Sheet, head_of, sheet_of_rows

SEPARATORS = ("\t", ";", ",", "|")
# Below this, loading pyarrow takes longer than it saves.
LARGE_BYTES = 1_000_000
_LINE_BREAK = re.compile("[\r\n]")


def text_sheet(utf8: bytes, separator: str | None) -> Sheet:
    declared = re.match(rb'"?sep=([ -~\t])"?[,;\t]*(?=[\r\n])', utf8, re.IGNORECASE)
    if declared:
        utf8 = utf8[declared.end() :]
    separator = separator or (declared[1].decode() if declared else _likeliest_separator(utf8))
    if len(separator) != 1 or separator in '"\r\n':
        raise DataError(f"{separator!r} cannot separate cells.", "separator", SEPARATORS)
    if len(utf8) > LARGE_BYTES and (sheet := _split_quickly(utf8, separator)):
        return sheet
    try:
        return sheet_of_rows("", _rows(utf8, separator, strict=True), separator)
    except DataError as error:
        # Text after a closing quote is harmless, unless a stray quote has swallowed whole lines.
        sheet = sheet_of_rows("", _rows(utf8, separator, strict=False), separator)
        if any(_LINE_BREAK.search(str(cell)) for column in sheet.columns for cell in column.cells):
            raise error from None
        return sheet


def _rows(utf8: bytes, separator: str, strict: bool) -> Iterator[list[str]]:
    lines = io.TextIOWrapper(io.BytesIO(utf8), "utf-8", errors="replace", newline="")
    done = 0
    try:
        for row in csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict):
            done += 1
            yield row
    except csv.Error as error:
        raise DataError(
            f"Row {done + 1} has a quotation mark that is not closed, or a cell too long ({error})."
        ) from None


def _widths(utf8: bytes, separator: str) -> Counter[int]:
    """How many of the first rows have each number of cells, past one."""
    try:
        rows = islice(_rows(utf8[:200_000], separator, strict=False), 300)
        return Counter(len(row) for row in rows if len(row) > 1)
    except DataError:
        return Counter()


def _likeliest_separator(utf8: bytes) -> str:
    def rows_of_equal_width(separator: str) -> float:
        # Commas also stand in numbers and titles, so the others win a near tie.
        return max(_widths(utf8, separator).values(), default=0) * (0.7 if separator == "," else 1)

    best = max(SEPARATORS, key=rows_of_equal_width)
    return best if rows_of_equal_width(best) else ","


def _split_quickly(utf8: bytes, separator: str) -> Sheet | None:
    """The same sheet as Python's reader gives; or None, for a file so untidy that only it will do."""
    width = next((width for width, _ in _widths(utf8, separator).most_common(1)), 1)
    check_size(utf8.count(b"\n"), width)
    if not separator.isascii() or separator == " " or (b'"' in utf8 and f'{separator} "'.encode() in utf8):
        return None
    try:
        from bedcore.data.formats.arrow import split_text
    except ImportError:  # A tight cap on memory may leave no room for pyarrow.
        return None
    split = split_text(utf8, separator, width)
    if split is None or any(_LINE_BREAK.search(text) for text in split[1].values()):
        return None
    columns, ragged = split
    if ragged:  # titles and footnotes, mostly
        odd = sheet_of_rows("", (next(_rows(text.encode(), separator, False)) for text in ragged.values()))
        check_size(len(columns[0]) + len(ragged), len(odd.columns))
        places = np.array(list(ragged)) - np.arange(len(ragged))
        columns += [Column.blank(len(columns[0]))] * (len(odd.columns) - width)
        others = [*odd.columns, *[Column.blank(len(ragged))] * (width - len(odd.columns))]
        for at, other in enumerate(others):
            columns[at] = columns[at].with_inserted(places, other)
    return Sheet("", columns, head_of(_rows(utf8, separator, strict=False)), separator)
