"""A sheet's data as named columns, a row per date and site."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from bedcore.data.arrays import Counts
from bedcore.data.detection import vocabulary
from bedcore.data.errors import DataError
from bedcore.data.formats.column import Cell, Column, Rows, cell_text
from bedcore.data.formats.dates import are_year_weeks, is_placeholder_date, read_date
from bedcore.data.formats.numbers import Unknown, decimal_mark, is_number, is_unknown, read_number
from bedcore.data.formats.sheets import UNCALCULATED, Sheet
from bedcore.data.wording import listed

ColumnKind = Literal["date", "number", "text", "empty"]
_CELLS_JUDGED = 300


@dataclass(eq=False)
class DatedTable:
    """`lines` numbers each row as a spreadsheet does, and `across` its column if the dates run across.

    `remarks` is the text above and below the data. `selections` keeps the rows of each choice made.
    """

    sheet: Sheet
    columns: dict[str, Column]
    lines: Rows
    remarks: str
    across: Rows | None = None
    selections: dict[str, Rows] = field(default_factory=dict)
    _kinds: dict[str, ColumnKind] = field(default_factory=dict)
    _labels: dict[str, Column] = field(default_factory=dict)

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def dates_across(self) -> bool:
        return self.across is not None

    def date_place(self, row: int) -> str:
        return self.place(row) if self.across is None else f"The heading of column {self.across[row]}"

    def place(self, row: int) -> str:
        return f"Row {self.lines[row]}" + (f" of sheet {self.sheet.name!r}" if self.sheet.name else "")

    def places(self, rows: Rows) -> str:
        """As in "rows 4, 9, 12, 13 and 20 more"."""
        lines = np.unique(self.lines[rows])
        return f"{'row' if len(lines) == 1 else 'rows'} {listed(lines)}"

    def find(self, *wanted: str) -> str | None:
        """The column with the first of these names that the table has."""
        found = (vocabulary.same_name(name, self.columns) for name in wanted)
        return next((names[0] for names in found if len(names) == 1), None)

    def require(self, wanted: str, option: str, choices: Iterable[str] | None = None) -> str:
        """The column that the user means by `wanted`."""
        found = self.find(wanted)
        if found is None:
            near = vocabulary.nearest_name(wanted, self.columns)
            hint = f" Did you mean {near!r}?" if near else ""
            ranked = sorted(choices or self.columns, key=lambda name: name != near)
            raise DataError(f"There is no column {wanted!r}.{hint}", option, ranked)
        return found

    def kind(self, name: str) -> ColumnKind:
        """What a column mostly holds."""
        if name not in self._kinds:
            self._kinds[name] = self._judge(name)
        return self._kinds[name]

    def _judge(self, name: str) -> ColumnKind:
        column, heading = self.columns[name], self.date_heading(name)
        uses = {column.cells[code]: column.uses[code] for code in column.sample(_CELLS_JUDGED)}
        cells = [cell for cell in uses if not is_unknown(cell) and not is_placeholder_date(cell)]
        if not cells:
            return "empty"

        def is_most(some: list[Cell]) -> bool:
            return bool(2 * sum(map(uses.__getitem__, some)) >= sum(map(uses.__getitem__, cells)))

        dated = [cell for cell in cells if read_date(cell, heading)]
        numbers = [cell for cell in cells if is_number(cell) or cell == UNCALCULATED]
        if dated and len(dated) >= 0.8 * len(numbers) and is_most(dated):
            return "date"
        return "number" if is_most(numbers) else "text"

    def date_heading(self, name: str) -> str:
        """The name under which a column is read as dates. Its values may show that it holds weeks."""
        return f"{name} week" if are_year_weeks(self.columns[name].texts(_CELLS_JUDGED)) else name

    def of_kind(self, kind: ColumnKind) -> list[str]:
        return [name for name in self.columns if self.kind(name) == kind]

    def labels(self, name: str, rows: Rows | None = None) -> Column:
        """A column's cells as text. Spellings that differ only in case or spaces become the first one."""
        if name not in self._labels:
            column = self.columns[name]
            first: dict[str, str] = {}
            texts = [first.setdefault(vocabulary.plain(text), text) for text in column.texts()]
            is_tidy = len(first) == len(texts) and texts == column.distinct()
            self._labels[name] = (
                column if is_tidy else Column.tidied(texts, (np.cumsum(column.uses > 0) - 1)[column.codes])
            )
        return self._labels[name] if rows is None else self._labels[name].take(rows)

    def plain_decimal(self, name: str) -> str | None:
        """A model's output may well be 1.234: in a comma-separated file, its points are decimal."""
        has_commas = any("," in text for text in self.columns[name].texts(10 * _CELLS_JUDGED))
        return "." if self.sheet.separator == "," and not has_commas else None

    def numbers(self, name: str, rows: Rows, decimal: str | None, notes: list[str]) -> Counts:
        """Each row's count, or else the value of the `Unknown` that says why it has none."""
        column = self.columns[name]
        mark = decimal or decimal_mark(column.distinct(20_000), name, self.sheet.separator, notes)

        def number(cell: Cell) -> float:
            value = read_number(cell, mark)
            return np.nan if value is None else value.value if isinstance(value, Unknown) else value

        values: Counts = column.take(rows).mapped(number, np.float64)
        for row in rows[np.isnan(values)][:1]:
            found = f"{self.place(row)} has {cell_text(column[row])[:60]!r} in {name!r}"
            if column[row] == UNCALCULATED:
                raise DataError(f"{found}. Open the workbook in Excel or LibreOffice, and save it again.")
            raise DataError(f"{found}, which is not a count. Correct it, or empty the cell.")
        return values
