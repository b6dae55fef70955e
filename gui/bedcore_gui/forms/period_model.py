"""The draft's per-period values as a table: a row for each period, a column for each key in use."""

from collections.abc import Iterable, Mapping
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor

from bedcore.errors import InputError
from bedcore.scenario import FIELDS, Shape
from bedcore_gui.document import ScenarioDocument
from bedcore_gui.forms.field_words import in_terms_of, tooltip
from bedcore_gui.forms.locale_text import format_date, format_number, parse_number
from bedcore_gui.forms.pasting import Cell, read_block
from bedcore_gui.theme import theme

Index = QModelIndex | QPersistentModelIndex
_Role = Qt.ItemDataRole
_ROOT = QModelIndex()


class PeriodModel(QAbstractTableModel):
    """Every change goes straight to the document, as one undo step."""

    def __init__(self, document: ScenarioDocument, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.keys: list[str] = []
        self._periods = 0
        self._advanced = False
        document.draft_changed.connect(self._follow)
        self._follow()

    def show_columns_like(self, key: str) -> None:
        """A planner's columns or an analyst's, whichever `key` is among."""
        self._advanced = FIELDS[key].advanced
        self._follow()

    def _follow(self) -> None:
        draft = self._document.draft
        keys = [
            key
            for key, field in FIELDS.items()
            if field.shape is Shape.PER_PERIOD and draft.in_use(key) and field.advanced == self._advanced
        ]
        # Expected numbers side by side, as a spreadsheet would have them.
        keys.sort(key=lambda key: not key.endswith(".expected"))
        periods = draft.periods or self._document.scenario.horizon.periods
        self._starts = self._document.scenario.period_starts() or ()
        if (keys, periods) != (self.keys, self._periods):
            self.beginResetModel()
            self.keys, self._periods = keys, periods
            self.endResetModel()
        else:
            self.dataChanged.emit(self.index(0, 0), self.index(periods - 1, len(keys) - 1))
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, periods - 1)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._periods

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.keys)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable if index.isValid() else super().flags(index)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            day = f"  ·  {format_date(self._starts[section])}" if section < len(self._starts) else ""
            return f"{section + 1}{day}" if role == _Role.DisplayRole else None
        field = FIELDS[self.keys[section]]
        if role == _Role.ToolTipRole:
            return tooltip(self._document.scenario, field)
        return f"{field.group.split()[0]}\n{field.label.lower()}" if role == _Role.DisplayRole else None

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        key = self.keys[index.column()]
        if role in (_Role.DisplayRole, _Role.EditRole):
            return format_number(self._column(key)[index.row()])
        if role == _Role.TextAlignmentRole:
            return Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
        if role == _Role.ForegroundRole and not isinstance(self._document.value(key), tuple):
            return QColor(theme().colours.muted)
        if role == _Role.BackgroundRole and key in self._document.problems:
            try:
                FIELDS[key].clean(self._column(key)[index.row()])
            except InputError:
                return QColor(theme().colours.error_surface)
        return None

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        self.set_cells({(index.row(), index.column()): parse_number(str(value))}, "Change a period")
        return True

    def set_cells(self, cells: Mapping[tuple[int, int], Cell], label: str) -> None:
        """Set (row, column) cells. A column that ends up the same throughout becomes one number."""
        columns = {self.keys[column]: self._column(self.keys[column]) for _, column in cells}
        for (row, column), cell in cells.items():
            columns[self.keys[column]][row] = cell
        changes = {key: values[0] if len(set(values)) == 1 else values for key, values in columns.items()}
        self._document.set_values(changes, label)

    def fill_down(self, start: Index) -> None:
        cell = self._column(self.keys[start.column()])[start.row()]
        self.set_cells(
            {(row, start.column()): cell for row in range(start.row(), self._periods)}, "Fill down"
        )

    def paste(self, text: str, top: int, left: int, selected: Iterable[tuple[int, int]] = ()) -> str:
        """Paste a block at a cell, or one value into every selected cell. Returns what was done, in words."""
        block = read_block(text, first_period=top + 1)
        if not block.rows:
            return "There is nothing to paste."
        rows, width = block.rows[: self._periods - top], len(self.keys) - left
        cells = {
            (top + r, left + c): cell for r, row in enumerate(rows) for c, cell in enumerate(row[:width])
        }
        if len(block.rows) == len(block.rows[0]) == 1:
            cells |= dict.fromkeys(selected, rows[0][0])
        self.set_cells(cells, "Paste")
        notes = [f"Pasted periods {top + 1} to {max(cells)[0] + 1} of {self._periods}.", *block.notes]
        if extra := len(block.rows) - len(rows):
            notes.append(f"Rows beyond the last period were left out: {extra}.")
        if len(rows[0]) > width:
            notes.append(f"Columns beyond the table were left out: {len(rows[0]) - width}.")
        return in_terms_of(self._document.scenario, " ".join(notes))

    def _column(self, key: str) -> list[Cell]:
        value = self._document.value(key)
        if not isinstance(value, tuple):
            return [value] * self._periods
        return [*value, *[None] * (self._periods - len(value))]
