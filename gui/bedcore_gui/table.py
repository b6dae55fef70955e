"""Records as a table that copies into a spreadsheet."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QLocale, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QAction, QGuiApplication, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QTableView

from bedcore.advice.export import csv_text
from bedcore.support.records import Record
from bedcore_gui import words

_Index = QModelIndex | QPersistentModelIndex
_Role, _Align = Qt.ItemDataRole, Qt.AlignmentFlag
_ROOT = QModelIndex()
_WIDEST = 420


@dataclass(frozen=True)
class Column:
    """A `ranged` column also shows the record's `key_low` and `key_high`. Text is shown by `str`."""

    heading: str
    key: str
    show: Callable[[Any], str] = words.count
    ranged: bool = False

    def text(self, record: Record) -> str:
        if (value := record.get(self.key)) is None:
            return "" if self.show is str else "–"
        if self.ranged:
            low, high = (self.show(record[f"{self.key}_{end}"]) for end in ("low", "high"))
            if low != high:
                return f"{self.show(value)}  ({low}{' to ' if low.startswith('-') else '–'}{high})"
        return self.show(value)

    def cells(self, record: Record) -> Record:
        """Unrounded, and with a range in cells of its own."""
        ends = {"": "", ", low": "_low", ", high": "_high"} if self.ranged else {"": ""}
        values = {" ".join(self.heading.split()) + end: record.get(self.key + ends[end]) for end in ends}
        return {name: _LocalNumber(v) if isinstance(v, float) else v for name, v in values.items()}


class _LocalNumber(float):
    """Still a number, so that its minus sign is not taken for the start of a formula."""

    def __repr__(self) -> str:
        return f"{self:.12g}".replace(".", QLocale().decimalPoint())


class _Model(QAbstractTableModel):
    columns: Sequence[Column] = ()
    records: Sequence[Record] = ()

    def rowCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.records)

    def columnCount(self, parent: _Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def data(self, index: _Index, role: int = _Role.DisplayRole) -> Any:
        column, record = self.columns[index.column()], self.records[index.row()]
        if role == _Role.DisplayRole:
            return column.text(record)
        if role == _Role.ToolTipRole and len(text := column.text(record)) > 30:
            return f"<p>{escape(text)}</p>"
        return _alignment(column) if role == _Role.TextAlignmentRole else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.columns):
            return None
        if role == _Role.DisplayRole:
            return self.columns[section].heading
        return _alignment(self.columns[section]) if role == _Role.TextAlignmentRole else None


def _alignment(column: Column) -> Qt.AlignmentFlag:
    return _Align.AlignVCenter | (_Align.AlignLeft if column.show is str else _Align.AlignRight)


class RecordTable(QTableView):
    """Copy takes the selected rows, or all of them, with the headings."""

    def __init__(self, name: str, rows_shown: int = 0) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setAccessibleName(name)
        self._rows_shown = rows_shown
        self._widths: list[int] = []
        self._model = _Model(self)
        self.setModel(self._model)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setResizeContentsPrecision(30)
        action = QAction("&Copy", self)
        action.setShortcut(QKeySequence.StandardKey.Copy)
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        action.triggered.connect(lambda: self.copy())
        self.addAction(action)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    @property
    def records(self) -> Sequence[Record]:
        return self._model.records

    def fill(self, columns: Sequence[Column], records: Sequence[Record]) -> None:
        self._model.beginResetModel()
        self._model.columns, self._model.records = columns, records
        self._model.endResetModel()
        self.ensurePolished()
        header = self.horizontalHeader()
        self._widths = [
            min(_WIDEST, max(self.sizeHintForColumn(index) + 2, header.sectionSizeHint(index)))
            for index in range(len(columns))
        ]
        self._spread()

    def copy(self, *, everything: bool = False) -> None:
        chosen = [] if everything else sorted(index.row() for index in self.selectionModel().selectedRows())
        rows = [
            {name: cell for column in self._model.columns for name, cell in column.cells(record).items()}
            for record in [self.records[index] for index in chosen] or self.records
        ]
        QGuiApplication.clipboard().setText(csv_text(rows, "\t"))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._spread()

    def _spread(self) -> None:
        spare = self.viewport().width() - sum(self._widths)
        # Text that was cut short has first call on the spare width.
        cut = [index for index, width in enumerate(self._widths) if width == _WIDEST]
        growing = cut or range(len(self._widths))
        for index, width in enumerate(self._widths):
            self.setColumnWidth(index, width + (max(spare, 0) // len(growing) if index in growing else 0))
        if self._rows_shown:
            rows = min(self._rows_shown, len(self.records)) * self.verticalHeader().defaultSectionSize()
            scroll_bar = self.horizontalScrollBar().sizeHint().height() if spare < 0 else 0
            self.setFixedHeight(self.horizontalHeader().sizeHint().height() + rows + scroll_bar + 2)
