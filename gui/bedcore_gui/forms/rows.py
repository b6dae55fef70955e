"""The lines of a form: a field with its label and message, or the chooser between two alternatives."""

from html import escape
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QButtonGroup, QGridLayout, QHBoxLayout, QLabel, QPushButton, QWidget

from bedcore.scenario import Field, Kind, Shape
from bedcore.scenario.field import Choice
from bedcore_gui.document import ScenarioDocument
from bedcore_gui.forms.editors import editor_for
from bedcore_gui.forms.locale_text import problem_sentence


def plain_label(text: str = "", role: str = "") -> QLabel:
    """A wrapping label that never reads its text as markup. For roles, see `theme`."""
    label = QLabel(text, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
    label.setProperty("role", role)
    return label


def toggle(text: str, role: str) -> QPushButton:
    button = QPushButton(text)
    button.setCheckable(True)
    button.setProperty("role", role)
    return button


def explanation(field: Field) -> str:
    return f"{field.help} Blank: {field.absent}." if field.absent else field.help


def tooltip(field: Field) -> str:
    symbol = f"Symbol: <i>{escape(field.symbol)}</i><br>" if field.symbol else ""
    return f"<p>{escape(explanation(field))}</p><p>{symbol}In the file: <code>{field.key}</code></p>"


class FieldRow(QWidget):
    def __init__(self, document: ScenarioDocument, field: Field) -> None:
        super().__init__()
        self._document, self.field = document, field
        self.editor = editor_for(field)
        self.message = plain_label(role="error")
        self.setToolTip(tooltip(field))

        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(6)
        grid.setVerticalSpacing(3)
        if field.kind in (Kind.SWITCH, Kind.TEXT):
            grid.addWidget(self.editor, 0, 0, 1, 2)
            for entry in self.editor.entries:
                entry.setPlaceholderText(field.label)
        else:
            # A range's two boxes have no room for the unit.
            label = plain_label(
                f"{field.label} ({field.unit})" if field.shape is Shape.RANGE else field.label
            )
            label.setBuddy(self.editor)
            grid.addWidget(label, 0, 0)
            grid.addWidget(self.editor, 0, 1)
            grid.setColumnStretch(0, 1)
            self.editor.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 20))
        grid.addWidget(self.message, 1, 0, 1, 2)

        self.editor.typed.connect(self._send)
        self.editor.finished.connect(document.finish_typing)

    def _send(self, value: Any) -> None:
        self._document.set_value(self.field.key, value, typing=True)

    def refresh(self) -> None:
        problem = self._document.problems.get(self.field.key)
        self.editor.show_value(self._document.value(self.field.key))
        self.editor.mark(faulty=problem is not None)
        self.message.setText(problem_sentence(self.field, problem) if problem else "")
        self.message.setVisible(problem is not None)


class Chooser(QWidget):
    """Two buttons, of which one is down. The arrow keys move between them."""

    def __init__(self, document: ScenarioDocument, choice: Choice) -> None:
        super().__init__()
        self._document, self._table = document, choice.table
        self.buttons = QButtonGroup(self)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 2, 0, 0)
        row.setSpacing(4)
        for index, way in enumerate(choice.ways):
            button = toggle(way.label, "segment")
            button.setAccessibleName(f"{choice.label} {way.label}")
            self.buttons.addButton(button, index)
            row.addWidget(button, 1)
        self.buttons.idToggled.connect(self._choose)

    def _choose(self, way: int, checked: bool) -> None:
        if checked:
            self._document.choose_way(self._table, way)

    def refresh(self) -> None:
        self.buttons.button(self._document.draft.ways[self._table]).setChecked(True)
