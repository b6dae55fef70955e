"""The window for values that differ from period to period."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QHBoxLayout,
    QHeaderView,
    QPushButton,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from bedcore.scenario import FIELDS
from bedcore_gui.document import ScenarioDocument
from bedcore_gui.forms.field_words import in_terms_of
from bedcore_gui.forms.locale_text import problem_sentence
from bedcore_gui.forms.period_model import PeriodModel
from bedcore_gui.forms.rows import plain_label

_Key = QKeySequence.StandardKey
_ADVICE = "Type in a cell, or paste cells from a spreadsheet. Grey columns are the same in every period."


class PeriodDialog(QDialog):
    """Edits the document directly, so the plan follows while it is open and Undo takes changes back."""

    def __init__(self, document: ScenarioDocument, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self.model = PeriodModel(document, self)
        self.table = QTableView()
        self.table.setModel(self.model)
        self.table.setTabKeyNavigation(False)
        self.table.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.table.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        self.note = plain_label(_ADVICE, "muted")
        self.message = plain_label(role="error")

        buttons = QHBoxLayout()
        for text, keys, slot, has_button in (
            ("&Paste", _Key.Paste, self.paste, True),
            ("&Copy", _Key.Copy, self.copy, True),
            ("&Fill Down", "Ctrl+D", self.fill_down, True),
            ("C&lear", _Key.Delete, self.clear, False),
            ("&Undo", _Key.Undo, document.history.undo, True),
            ("&Redo", _Key.Redo, document.history.redo, False),
        ):
            action = QAction(text, self)
            action.setShortcuts(
                [QKeySequence(keys)] if isinstance(keys, str) else QKeySequence.keyBindings(keys)
            )
            action.triggered.connect(slot)
            self.table.addAction(action)
            if has_button:
                button = QPushButton(text, autoDefault=False)
                button.clicked.connect(action.trigger)
                buttons.addWidget(button)
        done = QPushButton("&Done", autoDefault=False)
        done.setProperty("role", "primary")
        done.clicked.connect(self.accept)
        buttons.addStretch()
        buttons.addWidget(done)

        column = QVBoxLayout(self)
        for widget in (self.note, self.table, self.message):
            column.addWidget(widget)
        column.addLayout(buttons)
        self.resize(QSize(860, 560).boundedTo(self.screen().availableSize() * 0.88))
        document.draft_changed.connect(self._show_problems)
        self._show_problems()

    def show_key(self, key: str) -> None:
        self.setWindowTitle(in_terms_of(self._document.scenario, "Period by period"))
        self.note.setText(in_terms_of(self._document.scenario, _ADVICE))
        self.model.show_columns_like(key)
        self.table.setCurrentIndex(self.model.index(0, self.model.keys.index(key)))
        self.show()
        self.activateWindow()
        self.table.setFocus()

    def paste(self) -> None:
        if cells := self._selected():
            self.note.setText(self.model.paste(QApplication.clipboard().text(), *cells[0], cells))

    def copy(self) -> None:
        lines: dict[int, list[str]] = {}
        for row, column in self._selected():
            lines.setdefault(row, []).append(self.model.data(self.model.index(row, column)))
        QApplication.clipboard().setText("".join("\t".join(line) + "\n" for line in lines.values()))

    def fill_down(self) -> None:
        """Repeat the first selected cell to the last period."""
        if cells := self._selected():
            self.model.fill_down(self.model.index(*cells[0]))

    def clear(self) -> None:
        self.model.set_cells(dict.fromkeys(self._selected()), "Clear")

    def _selected(self) -> list[tuple[int, int]]:
        return sorted(
            (index.row(), index.column()) for index in self.table.selectionModel().selectedIndexes()
        )

    def _show_problems(self) -> None:
        problems = self._document.problems
        faulty = [FIELDS[key] for key in self.model.keys if key in problems]
        lines = (f"{f.group}, {f.label.lower()}: {problem_sentence(f, problems[f.key])}" for f in faulty)
        self.message.setText(in_terms_of(self._document.scenario, "\n".join(lines)))
        self.message.setVisible(bool(faulty))
