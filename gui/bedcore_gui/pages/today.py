"""The Today page: the morning's counts in, one action out, and a record of what was done."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QBoxLayout

from bedcore.support import clock
from bedcore.support.records import Record
from bedcore_gui import words
from bedcore_gui.charts.of_plan import without_samples
from bedcore_gui.document import prompts
from bedcore_gui.document.season_actions import SeasonActions
from bedcore_gui.forms.rows import plain_label
from bedcore_gui.pages.page import Page
from bedcore_gui.planner import Planner
from bedcore_gui.routine.action import ActionCard
from bedcore_gui.routine.budget import BudgetCard
from bedcore_gui.routine.charts import days_ahead
from bedcore_gui.routine.counts import CountsCard
from bedcore_gui.routine.doubts import DoubtList, open_doubts
from bedcore_gui.routine.warning_list import WarningList
from bedcore_gui.routine.welcome import Welcome
from bedcore_gui.solving import Solved
from bedcore_gui.widgets import column, holder, row, say, selectable

if TYPE_CHECKING:
    from collections.abc import Callable

    from bedcore import Advice, Season
    from bedcore_gui.routine.deviation import DeviationDialog

_CHECKING, _REFINING = "As last advised, and being checked…", "A first draft, being refined…"


class TodayPage(Page):
    """The planner solves. The charts, whose library is slow to load, come with `add_charts`."""

    painted = Signal()
    """The first action, or the first failure to find one, is on screen."""
    said = Signal(str)

    def __init__(self, planner: Planner, seasons: SeasonActions) -> None:
        super().__init__(planner)
        self._document = document = planner.document
        self._solved: Solved | None = None
        self._has_painted = False
        self.welcome, self.counts = Welcome(document, seasons), CountsCard(document, seasons)
        self.budget, self.doubts, self.card = BudgetCard(document), DoubtList(), ActionCard()
        self.warnings, self.notes = WarningList(), selectable(plain_label(role="muted"))
        self.notes.setContentsMargins(6, 0, 6, 0)
        side = holder(column(self.welcome, self.counts, self.budget, self.notes, None))
        side.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 38))
        self._charts = row()
        results = holder(
            column(self.doubts, self.card, self.warnings, holder(self._charts), grow=[0, 0, 0, 1])
        )
        self.arrange(row(side, results, grow=[0, 1]), results)

        self.counts.said.connect(self.said)
        self.doubts.correction_requested.connect(self.counts.correct)
        self.doubts.overruled.connect(lambda days: self._write(lambda season: season.trust(days)))
        self.card.followed.connect(self._follow_the_advice)
        self.card.deviated.connect(self.record_deviation)
        self.card.print_requested.connect(self.print_sheet)
        document.season_changed.connect(self.refresh)
        document.opened.connect(self._invite_typing, Qt.ConnectionType.QueuedConnection)

    @property
    def is_current(self) -> bool:
        return self.planner.current is not None

    @property
    def settled_advice(self) -> "Advice | None":
        """The season's advice, once it is no longer about to change."""
        solved = self.planner.current
        return solved.advice if solved and not self.planner.busy else None

    def add_charts(self) -> None:
        from bedcore_gui.charts.card import ChartCard, link

        self.cards = [ChartCard(), ChartCard()]
        link(self.cards)
        for chart_card, share in zip(self.cards, (3, 2), strict=True):
            chart_card.setMinimumHeight(12 * self.fontMetrics().height())
            self._charts.addWidget(chart_card, share)
        self._draw()

    def refresh(self) -> None:
        planner, season, season_copy = self.planner, self._document.season, self._document.season_copy
        if planner.solved and planner.solved is not self._solved:
            self._show(planner.solved)
            self.worker.cancel()
        self.welcome.setVisible(season is None)
        for part in (self.counts, self.budget):
            part.setVisible(season is not None)
        advice, may_record = self._solved and self._solved.advice, bool(season and not season.read_only)
        self.doubts.setEnabled(may_record and self.is_current)
        if logged := self._logged_advice():
            self.card.show_logged(logged)
            self.update()
        self.card.show_answer(
            season_copy.log.get(advice.day, {}) if advice and season_copy else None,
            caution=_CHECKING if logged else _REFINING if self.is_current and planner.busy else "",
            is_settled=self.settled_advice is not None,
            may_record=may_record,
        )
        self._mark()

    def notice(self) -> str:
        return "" if self._logged_advice() else super().notice()

    def tables(self) -> dict[str, list[Record]]:
        assert self._solved
        return self._solved.tables

    def record_deviation(self) -> "DeviationDialog":
        from bedcore_gui.routine.deviation import DeviationDialog

        advice = self.settled_advice
        assert advice
        dialog = DeviationDialog(self._document, advice.day, advice, self)
        dialog.open()
        return dialog

    def print_sheet(self) -> None:
        from bedcore_gui.routine.sheet import paint_sheet

        self._with_sheet(
            lambda html: prompts.send_to_printer(self, "Bed meeting", partial(paint_sheet, html))
        )

    def save_sheet(self) -> None:
        from bedcore_gui.routine.sheet import write_sheet

        season, advice = self._document.path, self.settled_advice
        assert season and advice
        if path := prompts.file_to_save(self, season.with_name(f"{season.stem}-{advice.day}.pdf")):
            self._with_sheet(lambda html: write_sheet(html, path), f"Saved {path.name}")

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        is_narrow = self.width() < self.fontMetrics().horizontalAdvance("0" * 150)
        direction = QBoxLayout.Direction
        self._charts.setDirection(direction.TopToBottom if is_narrow else direction.LeftToRight)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._has_painted and (self._solved or self._logged_advice() or not self.planner.busy):
            self._has_painted = True
            self.painted.emit()

    def _invite_typing(self) -> None:
        if self.counts.isVisible():
            self.counts.counts.focus()

    def _logged_advice(self) -> Record | None:
        """The log's advice on the latest counts, to show while the window's first plan is drafted."""
        season_copy = self._document.season_copy
        if self._solved or not self.planner.busy or season_copy is None or season_copy.next_day is None:
            return None
        day = season_copy.log.get(season_copy.next_day)
        return day if day and day["advice"] else None

    def _show(self, solved: Solved) -> None:
        self._solved, self.shown, advice = solved, solved.request, solved.advice
        self.card.show_plan(solved)
        doubts = open_doubts(advice) if advice else {}
        self.doubts.show_doubts(doubts)
        above = {solved.danger, *(advice.questions if advice else ()), *doubts}
        self.warnings.show_warnings(solved, above, outlook=advice is None)
        say(self.notes, "\n\n".join(map(words.local, advice.notes)) if advice else "")
        self._draw()
        self.update()

    def _draw(self) -> None:
        solved, season_copy = self._solved, self._document.season_copy
        if solved is None or not self.cards:
            return
        if solved.daily:
            charts = days_ahead(solved.daily, season_copy.history if season_copy else None)
        else:
            charts = [without_samples(solved.charts[name]) for name in ("isolation", "shortage")]
        for chart_card, chart in zip(self.cards, charts, strict=True):
            chart_card.show_chart(chart)

    def _follow_the_advice(self) -> None:
        advice = self.settled_advice
        assert advice
        decision, today, when = advice.decision, clock.today(), "then"
        if advice.day < today and (decision.to_isolation or decision.to_ordinary or decision.referrals):
            when = prompts.done_when(self, words.day(advice.day, "dddd d MMMM"))

        def follow(season: "Season") -> None:
            season.log_advice(advice)  # What is on screen, whatever anyone else has logged since.
            season.done(advice.day, on=today if when == "today" else None)

        if when != "cancel":
            self._write(follow)

    def _write(self, write: "Callable[[Season], object]") -> None:
        self.worker.attempt(lambda: self._document.write(write))

    def _with_sheet(self, use: "Callable[[str], object]", done: str = "") -> None:
        season, advice = self._document.season, self.settled_advice
        assert season and advice
        if self.worker.attempt(lambda: use(season.sheet(advice))) and done:
            self.said.emit(done)
