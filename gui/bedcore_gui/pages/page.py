"""What every page does: work out its results when it is seen, and say when they are out of date."""

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QShowEvent
from PySide6.QtWidgets import QLayout, QWidget

from bedcore.support.options import Progress
from bedcore.support.records import Record
from bedcore.support.wording import percent
from bedcore_gui.planner import Planner
from bedcore_gui.theme import theme
from bedcore_gui.widgets import caption, column, row
from bedcore_gui.worker import Worker

if TYPE_CHECKING:
    from bedcore_gui.charts.card import ChartCard

Result = TypeVar("Result")


class Veil(QWidget):
    """Fades the widget that it covers, and says why. Clicks pass through."""

    def __init__(self, covered: QWidget) -> None:
        super().__init__(covered)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.notice = caption(role="notice")
        self.setLayout(column(None, row(None, self.notice, None), None))
        covered.installEventFilter(self)

    def say(self, text: str) -> None:
        self.notice.setText(text)
        self.setVisible(bool(text))
        self.raise_()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and isinstance(watched, QWidget):
            self.setGeometry(watched.rect())
        return False

    def paintEvent(self, _event: QPaintEvent) -> None:
        colour = QColor(theme().colours.window)
        colour.setAlphaF(0.55)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colour)


class Page(QWidget):
    """A subclass says what it `wants`, and how to `compute` that. `shown` is what its results answer."""

    changed = Signal()

    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self.planner = planner
        self.worker = Worker(self)
        self.cards: list[ChartCard] = []
        self.shown: object = None
        self._tried: object = None

    def arrange(self, layout: QLayout, results: QWidget) -> None:
        """The last step of a subclass's constructor. `results` is the part that can go out of date."""
        self.setLayout(layout)
        self.veil = Veil(results)
        self.planner.changed.connect(self.refresh)
        self.worker.changed.connect(self._mark)
        self.worker.advanced.connect(self._show_notice)

    def wants(self) -> object:
        return self.planner.request, self.planner.document.season_copy  # Advice depends on both.

    def compute(self) -> None:
        """Begin on what the page wants, by calling `start`."""
        raise NotImplementedError

    def tables(self) -> dict[str, list[Record]]:
        """What the page shows, by sheet name. Asked only while it `is_current`."""
        raise NotImplementedError

    @property
    def is_current(self) -> bool:
        return self.shown is not None and self.shown == self.wants() and not self.planner.document.problems

    @property
    def is_ready(self) -> bool:
        """Whether work may begin. The plan itself comes first."""
        return self.planner.is_final

    def refresh(self) -> None:
        if self._tried != self.wants():
            self._tried = None
            self.worker.cancel()
        # Work that was cancelled, or failed, is not begun again unasked.
        if self.isVisible() and self.is_ready and not self.is_current and self._tried is None:
            self._tried = self.wants()
            self.compute()
        self._mark()

    def retry(self) -> None:
        if not self.worker.busy:
            self._tried = None
            self.refresh()

    def start(self, label: str, work: Callable[[Progress], Result], show: Callable[[Result], object]) -> None:
        wanted = self.wants()

        def deliver(result: Result) -> None:
            self.shown = wanted
            show(result)

        self.worker.start(label, work, deliver)

    def notice(self) -> str:
        """Why the results cannot be relied on just now, if they cannot."""
        if self.is_current:
            return ""
        stale = "" if self.shown is None else "Out of date. "
        if self.planner.document.problems:
            return f"{stale}Mend the marked fields under Inputs."
        if self.worker.busy or self.planner.busy:
            done = f" {percent(self.worker.done)}" if self.worker.done >= 0.01 else ""
            return f"{stale}{self.worker.label or 'Planning'}…{done}"
        return f"{stale}Press F5 to plan again."

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def _show_notice(self) -> None:
        self.veil.say(self.notice())

    def _mark(self) -> None:
        self._show_notice()
        self.changed.emit()
