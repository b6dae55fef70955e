"""Doubts about the counts, each with a button to overrule it."""

from datetime import date
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from bedcore.support.messages import Message, without_the_remedy
from bedcore_gui import words
from bedcore_gui.widgets import Notice, button, column

if TYPE_CHECKING:
    from bedcore import Advice


def open_doubts(advice: "Advice") -> dict[str, tuple[date, ...]]:
    """Each doubt or question that vouching for some days would settle, with those days."""
    asked = {
        question: (date.fromisoformat(str(option.value)),)
        for question in advice.questions
        for option in Message(question).options
        if option.name == "trust"
    }
    return asked | {doubt.message: tuple(doubt.days) for doubt in advice.doubts}


class DoubtList(QWidget):
    overruled = Signal(object)
    """The days whose counts are right."""
    correction_requested = Signal(object)
    """The first day in doubt."""

    def __init__(self) -> None:
        super().__init__()
        self.notices: list[Notice] = []
        self._doubts: dict[str, tuple[date, ...]] = {}
        self._column = column(spacing=6)
        self.setLayout(self._column)
        self.hide()

    def show_doubts(self, doubts: dict[str, tuple[date, ...]]) -> None:
        if doubts == self._doubts:
            return
        for notice in self.notices:
            notice.hide()
            notice.deleteLater()
        self._doubts, self.notices = doubts, []
        for message, days in doubts.items():
            notice = Notice(
                button("Change Them", partial(self.correction_requested.emit, days[0])),
                button("These Counts Are Right", partial(self.overruled.emit, days)),
            )
            self._column.addWidget(notice)
            notice.say(words.local(without_the_remedy(message)))
            self.notices.append(notice)
        self.setVisible(bool(doubts))
