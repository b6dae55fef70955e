"""The warnings under the action. Those about later weeks are many and long, so only the first is unfolded."""

from collections.abc import Collection
from itertools import chain, repeat

from PySide6.QtWidgets import QFrame, QLabel

from bedcore.support.wording import counted
from bedcore_gui import words
from bedcore_gui.forms.rows import plain_label, toggle
from bedcore_gui.solving import Solved
from bedcore_gui.widgets import column, row, say, selectable


class WarningList(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "warning-bar")
        self._always: list[str] = []
        self._folded: list[str] = []
        self._labels: list[QLabel] = []
        self._lines = column(spacing=5)
        self.more = toggle("", "link")
        self.more.toggled.connect(self._display)
        layout = row(self._lines, column(None, self.more), grow=[1], spacing=14)
        layout.setContentsMargins(14, 6, 14, 6)
        self.setLayout(layout)
        self.hide()

    def text(self) -> str:
        return "\n".join(label.text() for label in self._labels if label.text())

    def show_warnings(
        self, solved: Solved, shown_elsewhere: Collection[str | None], *, outlook: bool
    ) -> None:
        later = solved.outlook_warnings if outlook else []
        warnings = [solved.advice and solved.advice.age, *solved.warnings, *later[:1]]
        self._always = [each for each in warnings if each and each not in shown_elsewhere]
        self._folded = later[1:]
        self._display()

    def _display(self) -> None:
        is_unfolded = self.more.isChecked()
        shown = [words.local(each) for each in self._always + self._folded * is_unfolded]
        while len(self._labels) < len(shown):
            self._labels.append(selectable(plain_label()))
            self._lines.addWidget(self._labels[-1])
        for label, text in zip(self._labels, chain(shown, repeat("")), strict=False):
            say(label, text)
        self.more.setText("Fewer" if is_unfolded else counted(len(self._folded), "more warning"))
        self.more.setVisible(bool(self._folded))
        self.setVisible(bool(shown))
