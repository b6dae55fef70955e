"""One question of the set-up, with its answer or our guess."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from bedcore.scenario import FIELDS, Scenario, Shape
from bedcore_gui import words
from bedcore_gui.forms.field_row import editor_for, sentence_under
from bedcore_gui.forms.field_words import explanation
from bedcore_gui.forms.rows import plain_label
from bedcore_gui.widgets import caption, say


class QuestionRow(QWidget):
    def __init__(self, key: str, question: str) -> None:
        super().__init__()
        self.field = replace(FIELDS[key], shape=Shape.SINGLE, absent="", default=None)
        self.editor = editor_for(self.field)
        self.editor.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 28))
        self.guess, self.message = caption(role="muted"), plain_label(role="error")
        self.guess.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 24))
        label = plain_label(question)
        label.setBuddy(self.editor)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(12)
        grid.setVerticalSpacing(2)
        grid.setColumnStretch(0, 1)
        grid.addWidget(label, 0, 0)
        grid.addWidget(self.editor, 0, 1, Qt.AlignmentFlag.AlignVCenter)
        grid.addWidget(self.guess, 0, 2)
        grid.addWidget(self.message, 1, 0, 1, 3)

    def refresh(self, scenario: Scenario, problem: str | None, *, is_guess: bool) -> None:
        self.editor.reword(scenario)
        self.editor.mark(faulty=problem is not None)
        self.setToolTip(f"<p>{explanation(scenario, self.field)}</p>")
        value = words.brief_value(scenario, self.field.key)
        self.guess.setText(f"Our guess: {value}" if is_guess and value else "")
        say(self.message, sentence_under(scenario, self.field, problem) if problem else "")
