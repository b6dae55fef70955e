"""A sheet of cells, before its header and its dates are found."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice, zip_longest

import numpy as np

from bedcore.data.formats.column import Cell, Codes, Column, Mask, cell_text, codebook
from bedcore.data.formats.limits import check_size

Row = Sequence[Cell]
HEAD_ROWS = 200
UNCALCULATED = "a formula that was never calculated"
"""What stands in such a cell, so that it is not read as 0 or as blank."""
_BATCH_ROWS = 1000


@dataclass(frozen=True, eq=False)
class Sheet:
    """Every row of a sheet, by column.

    Attributes:
        name: Empty, but for a workbook's sheet.
        columns: The cells, titles and header included.
        head: The first rows that are not empty, as wide as they were written, by position.
        separator: Empty, but for a text file.
        header: The columns' names, where the format keeps them apart from the cells.
    """

    name: str
    columns: Sequence[Column]
    head: dict[int, Row]
    separator: str = ""
    header: Sequence[str] = ()

    def row(self, position: int) -> Row:
        return [column[position] for column in self.columns]

    def filled_rows(self) -> Mask:
        found = np.zeros(len(self.columns[0]), np.bool_)
        for column in self.columns:
            found |= column.codes > 0
        return found


def head_of(rows: Iterable[Row], start: int = 0, most: int = HEAD_ROWS) -> dict[int, Row]:
    tidy = ([c.strip() if isinstance(c, str) else c for c in row] for row in rows)
    return dict(islice(((at, row) for at, row in enumerate(tidy, start) if row.count("") < len(row)), most))


def sheet_of_rows(name: str, rows: Iterable[Row], separator: str = "") -> Sheet:
    """Rows are coded in batches, so that they are never all in memory."""
    books: list[dict[Cell, int]] = []
    pieces: list[list[Codes]] = []
    head: dict[int, Row] = {}
    height, remaining = 0, iter(rows)
    while batch := list(islice(remaining, _BATCH_ROWS)):
        width = max(len(books), *map(len, batch))
        check_size(height + len(batch), width)
        head |= head_of(batch, height, HEAD_ROWS - len(head))
        while len(books) < width:
            books.append(codebook())
            pieces.append([np.zeros(height, np.int32)])
        cells_by_column = zip_longest(*batch, fillvalue="")
        for book, codes in zip(books, pieces, strict=True):
            cells = next(cells_by_column, None) or [""] * len(batch)
            codes.append(np.fromiter(map(book.__getitem__, cells), np.int32, len(batch)))
        height += len(batch)
    columns = [Column.tidied(books.pop(0), np.concatenate(pieces.pop(0))) for _ in range(len(books))]
    return Sheet(name, columns, head, separator)


def filled(row: Row) -> list[Cell]:
    return [cell for cell in row if cell != ""]


def cell_at(row: Row, position: int) -> Cell:
    return row[position] if position < len(row) else ""


def text_of(rows: Sequence[Row]) -> str:
    return "\n".join(" ".join(map(cell_text, filled(row))) for row in rows)


def distinct_names(names: Row, width: int) -> list[str]:
    spelt = [" ".join(cell_text(cell_at(names, at)).split()) or f"column {at + 1}" for at in range(width)]
    uses = Counter(spelt)
    return [name if uses[name] == 1 else f"{name} (column {at + 1})" for at, name in enumerate(spelt)]
