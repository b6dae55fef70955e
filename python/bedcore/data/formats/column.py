"""A column of cells, held as its distinct cells and a code for each row.

Text is parsed once for each distinct cell, and all work on rows is done on the codes, by NumPy.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta
from functools import cached_property
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

Cell = str | float | date | time | timedelta
Codes = NDArray[np.integer[Any]]
Rows = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]


def cell_text(cell: Cell) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell).strip()


@dataclass(frozen=True, eq=False)
class Column:
    """Row `n` holds `cells[codes[n]]`. Code 0 is the blank cell; some cells may be in no row."""

    cells: Sequence[Cell]
    codes: Codes

    @classmethod
    def tidied(cls, cells: Iterable[Cell], codes: Codes) -> "Column":
        """From cells that may be in any order, repeated or padded with spaces."""
        book = codebook()
        recoded = np.array([book[c.strip() if isinstance(c, str) else c] for c in cells], dtype=np.int32)
        return cls(list(book), recoded[codes])

    @classmethod
    def blank(cls, height: int) -> "Column":
        return cls([""], np.zeros(height, np.int32))

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, row: int | np.integer[Any]) -> Cell:
        return self.cells[int(self.codes[row])]

    def text(self, row: int | np.integer[Any]) -> str:
        return cell_text(self[row])

    def take(self, rows: Rows | Mask | slice) -> "Column":
        return Column(self.cells, self.codes[rows])

    def with_inserted(self, places: Rows, other: "Column") -> "Column":
        """The other column's rows, each put before the row at its place."""
        codes = np.insert(self.codes, places, np.where(other.codes, other.codes + len(self.cells), 0))
        if isinstance(self.cells, list):
            return Column.tidied([*self.cells, *other.cells], codes)
        return Column(LazyCells(len(self.cells), self.cells.__getitem__, other.cells), codes)

    @cached_property
    def uses(self) -> Codes:
        """How many rows hold each cell."""
        return np.bincount(self.codes, minlength=len(self.cells))

    @cached_property
    def used(self) -> Codes:
        """The codes that some row holds."""
        return np.flatnonzero(self.uses)

    @property
    def variety(self) -> int:
        """How many different cells the rows hold, blanks aside."""
        return int(np.count_nonzero(self.uses[1:]))

    def distinct(self, most: int | None = None) -> list[Cell]:
        """The cells that some row holds; or `most` of them, evenly spread."""
        return [self.cells[code] for code in self.sample(most)]

    def texts(self, most: int | None = None) -> list[str]:
        return [cell_text(cell) for cell in self.distinct(most)]

    def sample(self, most: int | None) -> list[int]:
        return list(map(int, self.used[:: len(self.used) // most + 1 if most else 1]))

    def mapped(self, convert: Callable[[Cell], object], dtype: DTypeLike) -> NDArray[Any]:
        """Each row's cell, converted."""
        converted = np.zeros(len(self.cells), dtype)
        converted[self.used] = np.fromiter((convert(self.cells[code]) for code in self.used), dtype)
        return converted[self.codes]

    def holds(self, test: Callable[[Cell], object]) -> Mask:
        return self.mapped(lambda cell: bool(test(cell)), np.bool_)


@dataclass(frozen=True)
class LazyCells(Sequence[Cell]):
    """`size` cells that are made when asked for, then some `more`.

    Millions of patients' numbers, say, would take ten times the memory as Python strings.
    """

    size: int
    make: Callable[[int], Cell]
    more: Sequence[Cell] = ()

    def __len__(self) -> int:
        return self.size + len(self.more)

    def __getitem__(self, code: Any) -> Any:
        return self.make(int(code)) if code < self.size else self.more[code - self.size]


def codebook() -> defaultdict[Cell, int]:
    """Gives each new cell the next code."""
    return defaultdict(count(1).__next__, {"": 0})


def groups(first: Codes, *others: Codes) -> Codes:
    """A number for each row, from 0 with none skipped, that is equal where all the codes are."""
    numbers = _renumbered(first)
    for codes in others:
        numbers = _renumbered(numbers * np.int64(group_count(codes)) + codes)
    return numbers


def group_count(numbers: Codes) -> int:
    return int(numbers.max(initial=-1)) + 1


def _renumbered(keys: Codes) -> Codes:
    """The numbers keep the keys' order. Sorting is slow, and needed only for widely spread keys."""
    size = group_count(keys)
    if size > 4 * len(keys) + 1_000_000:
        return np.unique(keys, return_inverse=True)[1]
    seen = np.zeros(size, np.bool_)
    seen[keys] = True
    return (np.cumsum(seen, dtype=np.int32) - 1)[keys]


def last_of_each(numbers: Codes) -> Rows:
    """The position of each group's last row."""
    last = np.zeros(group_count(numbers), np.intp)
    np.maximum.at(last, numbers, np.arange(len(numbers)))
    return last


def first_of_each(numbers: Codes) -> Rows:
    return len(numbers) - 1 - last_of_each(numbers[::-1])
