"""A sheet's data as named columns, a row per date and site."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from bedcore.data.detection import vocabulary
from bedcore.data.errors import DataError
from bedcore.data.formats.dates import read_date
from bedcore.data.formats.numbers import Unknown, decimal_mark, is_number, is_unknown, read_number
from bedcore.data.formats.sheets import Cell, Sheet, cell_text

_CELLS_JUDGED = 300


@dataclass
class Table:
    """`lines` numbers each row as a spreadsheet does; `remarks` is the text above and below the data."""

    sheet: Sheet
    columns: dict[str, list[Cell]]
    lines: Sequence[int]
    remarks: str
    dates_across: bool = False
    _kinds: dict[str, str] = field(default_factory=dict)

    def place(self, row: int) -> str:
        return f"Row {self.lines[row]}" + (f" of sheet {self.sheet.name!r}" if self.sheet.name else "")

    def find(self, wanted: str) -> str | None:
        found = vocabulary.same_name(wanted, self.columns)
        return found[0] if len(found) == 1 else None

    def column(self, wanted: str, option: str, choices: Iterable[str] | None = None) -> str:
        """The column that the user means by `wanted`."""
        found = self.find(wanted)
        if found is None:
            near = vocabulary.nearest_name(wanted, self.columns)
            hint = f" Did you mean {near!r}?" if near else ""
            raise DataError(f"There is no column {wanted!r}.{hint}", option, choices or self.columns)
        return found

    def kind(self, name: str) -> str:
        """What a column mostly holds: "date", "number", "text" or "empty"."""
        if name not in self._kinds:
            self._kinds[name] = self._judge(name)
        return self._kinds[name]

    def _judge(self, name: str) -> str:
        distinct = list(dict.fromkeys(self.columns[name]))
        spread = distinct[:: len(distinct) // _CELLS_JUDGED + 1]
        cells = [cell for cell in spread if not is_unknown(cell)]
        if not cells:
            return "empty"
        dated = [cell for cell in cells if read_date(cell, name)]
        numbers = [cell for cell in cells if is_number(cell)]
        if dated and len(dated) >= 0.8 * len(numbers) and self._is_most(name, dated, cells):
            return "date"
        return "number" if self._is_most(name, numbers, cells) else "text"

    def _is_most(self, name: str, some: list[Cell], judged: list[Cell]) -> bool:
        chosen, known = set(some), set(judged)
        rows = [cell in chosen for cell in self.columns[name] if cell in known]
        return 2 * sum(rows) >= len(rows)

    def of_kind(self, kind: str) -> list[str]:
        return [name for name in self.columns if self.kind(name) == kind]

    def labels(self, name: str, rows: Iterable[int]) -> list[str]:
        """A column's cells as text. Spellings that differ only in case or spaces become the first one."""
        cells = self.columns[name]
        picked = [cells[row] for row in rows]
        first: dict[str, str] = {}
        texts = {cell: cell_text(cell) for cell in dict.fromkeys(picked)}
        texts = {cell: first.setdefault(vocabulary.plain(text), text) for cell, text in texts.items()}
        return [texts[cell] for cell in picked]

    def plain_decimal(self, name: str) -> str | None:
        """A model's output may well be 1.234: in a comma-separated file, its points are decimal."""
        has_commas = any(isinstance(cell, str) and "," in cell for cell in self.columns[name])
        return "." if self.sheet.separator == "," and not has_commas else None

    def numbers(
        self, name: str, rows: Sequence[int], decimal: str | None, notes: list[str]
    ) -> dict[int, float | Unknown]:
        if decimal not in (None, ".", ","):
            raise DataError(f"{decimal!r} is not a decimal mark.", "decimal", (".", ","))
        cells = self.columns[name]
        decimal = decimal or decimal_mark(cells, name, self.sheet.separator, notes)
        known: dict[Cell, float | Unknown] = {}
        for row in rows:
            if cells[row] not in known:
                value = read_number(cells[row], decimal)
                if value is None:
                    raise DataError(
                        f"{self.place(row)} has {cell_text(cells[row])[:60]!r} in {name!r}, which is not "
                        "a count. Correct it, or empty the cell."
                    )
                known[cells[row]] = value
        return {row: known[cells[row]] for row in rows}
