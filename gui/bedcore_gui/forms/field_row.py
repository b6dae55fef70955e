"""The lines of a form: a field with its label and message, or the chooser between two alternatives."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QButtonGroup, QGridLayout, QHBoxLayout, QPushButton, QWidget

from bedcore.scenario import Field, Kind, Scenario, Shape
from bedcore.scenario.field import Choice
from bedcore_gui.document import ScenarioDocument
from bedcore_gui.forms import editors, field_words
from bedcore_gui.forms.list_editors import RefitsEditor, WardsEditor
from bedcore_gui.forms.locale_text import problem_sentence
from bedcore_gui.forms.rows import plain_label, toggle

_BY_KIND = {
    Kind.TEXT: editors.Editor,
    Kind.DATE: editors.DateEditor,
    Kind.SWITCH: editors.SwitchEditor,
    Kind.WARDS: WardsEditor,
    Kind.REFITS: RefitsEditor,
}
_BY_SHAPE = {
    Shape.SINGLE: editors.NumberEditor,
    Shape.RANGE: editors.RangeEditor,
    Shape.PER_PERIOD: editors.PerPeriodEditor,
}


def editor_for(field: Field) -> editors.Editor:
    if field.key in field_words.PERCENTAGES:
        return editors.PercentEditor(field)
    return _BY_KIND.get(field.kind, _BY_SHAPE[field.shape])(field)


def sentence_under(scenario: Scenario, field: Field, problem: str) -> str:
    if field.key in field_words.PERCENTAGES:
        return "Give a percentage above 0 and up to 100."
    return field_words.in_terms_of(scenario, problem_sentence(field, problem), field)


class FieldRow(QWidget):
    def __init__(self, document: ScenarioDocument, field: Field) -> None:
        super().__init__()
        self._document, self.field = document, field
        self._terms: object = None
        self.editor = editor_for(field)
        self.label, self.message = plain_label(), plain_label(role="error")
        self.label.setBuddy(self.editor)
        self.guess = QPushButton("guess")
        self.guess.setProperty("role", "guess")
        self.guess.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.guess.setToolTip("<p>This figure is made up. Type your own, or click if it is right.</p>")
        self.guess.setAccessibleName(f"{field.label} is a guess: confirm it")

        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(4)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(0, 1)
        grid.addWidget(self.editor if field.kind is Kind.SWITCH else self.label, 0, 0)
        if self.editor.is_wide or field.key == "name":
            grid.addWidget(self.guess, 0, 1, 1, 2, Qt.AlignmentFlag.AlignRight)
            grid.addWidget(self.editor, 1, 0, 1, 3)
        else:
            grid.addWidget(self.guess, 0, 1)
            if field.kind is not Kind.SWITCH:
                grid.addWidget(self.editor, 0, 2)
                self.editor.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 18))
        grid.addWidget(self.message, 2, 0, 1, 3)

        self.editor.typed.connect(self._send)
        self.editor.finished.connect(document.finish_typing)
        self.guess.clicked.connect(self._confirm)

    def refresh(self, *, is_guess: bool) -> None:
        scenario, field = self._document.scenario, self.field
        if (terms := (scenario.horizon.period_days, scenario.currency)) != self._terms:
            self._terms = terms
            label, unit = field_words.label(scenario, field), field_words.unit(scenario, field)
            # A range's two boxes have no room for the unit.
            self.label.setText(f"{label} ({unit})" if field.shape is Shape.RANGE else label)
            self.editor.reword(scenario)
            self.setToolTip(field_words.tooltip(scenario, field))
        problem = self._document.problems.get(field.key)
        self.editor.show_value(self._document.value(field.key))
        self.editor.mark(faulty=problem is not None)
        self.guess.setVisible(is_guess and not self._document.problems)
        self.message.setText(sentence_under(scenario, field, problem) if problem else "")
        self.message.setVisible(problem is not None)

    def _send(self, value: Any) -> None:
        self._document.set_value(self.field.key, value, typing=True)

    def _confirm(self) -> None:
        scenario, key = self._document.scenario, self.field.key
        self._document.replace_scenario(scenario.replace({key: scenario.get(key)}), "Confirm a Guess")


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
