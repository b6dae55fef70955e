"""The set-up's window: a few pages of questions, then the data file."""

from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialogButtonBox, QScrollArea, QStackedWidget, QWidget

from bedcore import ScenarioError
from bedcore.advice.consistency import inconsistencies
from bedcore.advice.sizing import starter_for
from bedcore.scenario import FIELDS
from bedcore_gui import words
from bedcore_gui.dialogs.data_panel import DataPanel
from bedcore_gui.dialogs.dialog import Dialog
from bedcore_gui.forms.field_row import sentence_under
from bedcore_gui.forms.rows import plain_label
from bedcore_gui.setup.question_row import QuestionRow
from bedcore_gui.setup.questions import DATA_ABOUT, DATA_TITLE, DATA_TOPIC, TOPICS, Topic
from bedcore_gui.widgets import button, caption, card, column, holder, row, say

_NEEDED = "beds.total"


class SetupGuide(Dialog):
    """`scenario` is the starter, sized to the last answers that fitted together."""

    finished_with = Signal(object, object)
    """The scenario, with our guesses marked, and a `DataChoice` or None."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__("Set up your hospital", parent)
        self._answers: dict[str, Any] = {}
        self._problems: dict[str, str] = {}
        self.scenario = starter_for({})
        self.rows: dict[str, QuestionRow] = {}
        self.pages = QStackedWidget()
        for topic in TOPICS:
            self.pages.addWidget(self._page(topic))
        self.data = DataPanel(self.scenario, self.worker, DATA_TITLE, DATA_ABOUT)
        for unasked in (self.data.stream, self.data.as_of):
            self.data.use.setRowVisible(unasked, False)
        self.pages.addWidget(self.data)

        self._title, self._step = caption(role="title"), caption(role="muted")
        self.doubts = plain_label(role="warning")
        self.skip_button = button("Go On &Without a File", self.data.forget_file)
        self.back_button = button("&Back", partial(self._turn, -1))
        for each in (self.skip_button, self.back_button):
            self.buttons.addButton(each, QDialogButtonBox.ButtonRole.ResetRole)
        self.next_button = self.add_main_button("")
        self.arrange(column(row(self._title, None, self._step), self.pages, self.doubts, grow=[0, 1]))
        self.resize_within_screen(940, 500)
        self.data.changed.connect(self._enable)
        self._turn(0)

    def accept(self) -> None:
        if not self.next_button.isEnabled():
            return
        if self.pages.currentWidget() is not self.data:
            self._turn(1)
            return
        self.finished_with.emit(self.scenario, self.data.choice)
        super().accept()

    def _page(self, topic: Topic) -> QScrollArea:
        rows = {key: QuestionRow(key, question) for key, question in topic.questions.items()}
        for key, each in rows.items():
            each.editor.typed.connect(partial(self._answer, key))
        self.rows |= rows
        page = QScrollArea(widgetResizable=True)
        questions = card(column(*rows.values(), spacing=12))
        page.setWidget(holder(column(plain_label(topic.about, "muted"), questions, None)))
        return page

    def _turn(self, step: int) -> None:
        place = self.pages.currentIndex() + step
        self.pages.setCurrentIndex(place)
        self._title.setText([*(topic.name for topic in TOPICS), DATA_TOPIC][place])
        self._step.setText(f"Step {place + 1} of {self.pages.count()}")
        self._check()
        if keys := self._keys_on_page():
            self.rows[keys[0]].editor.setFocus()
        else:
            self.data.use_scenario(self.scenario)

    def _keys_on_page(self) -> list[str]:
        place = self.pages.currentIndex()
        return list(TOPICS[place].questions) if place < len(TOPICS) else []

    def _answer(self, key: str, value: object) -> None:
        self._answers = {k: v for k, v in (self._answers | {key: value}).items() if v not in (None, "")}
        self._check()

    def _check(self) -> None:
        try:
            self.scenario, self._problems = starter_for(self._answers), {}
        except ScenarioError as error:
            self._problems = {problem.key: problem.message for problem in error.problems}
        is_sized = _NEEDED in self._answers and not self._problems
        for key, each in self.rows.items():
            each.refresh(
                self.scenario, self._problems.get(key), is_guess=is_sized and key not in self._answers
            )
        elsewhere = [
            f"{words.input_name(key)}: {sentence_under(self.scenario, FIELDS[key], problem)}"
            for key, problem in self._problems.items()
            if key not in self._keys_on_page()
        ]
        doubts = [words.local(doubt.message) for doubt in inconsistencies(self.scenario)] if is_sized else []
        say(self.doubts, "\n".join(elsewhere or doubts) if self._keys_on_page() else "")
        self._enable()

    def _enable(self) -> None:
        is_last = self.pages.currentWidget() is self.data
        if is_last:
            ready = not self._problems and (self.data.has_epidemic_history or not self.data.name)
            ready = ready or bool(not self._problems and self.data.choice and self.data.choice.calibration)
            ready = ready and not self.data.awaits_an_answer
        else:  # A fault on a later page is mended there.
            ready = _NEEDED in self._answers and self._problems.keys().isdisjoint(self._keys_on_page())
        self.next_button.setEnabled(ready)
        self.next_button.setText("Finish" if is_last else "Next")
        self.back_button.setEnabled(self.pages.currentIndex() > 0)
        self.skip_button.setVisible(is_last and bool(self.data.name))
