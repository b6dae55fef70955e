"""The Record page: what was forecast and advised, beside what happened and was done."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtWidgets import QStackedWidget

from bedcore.support import clock
from bedcore.support.records import Record
from bedcore.support.wording import counted
from bedcore_gui import words
from bedcore_gui.charts.card import ChartCard
from bedcore_gui.document import prompts
from bedcore_gui.document.season_actions import SeasonActions
from bedcore_gui.forms.rows import plain_label
from bedcore_gui.pages.page import Page
from bedcore_gui.planner import Planner
from bedcore_gui.routine.charts import forecasts_against_counts, spend_against_budget
from bedcore_gui.routine.record_tables import ACTION_COLUMNS, changes_table, corrections_table, log_table
from bedcore_gui.table import RecordTable
from bedcore_gui.widgets import Views, button, card, column, holder, invitation, row, selectable

if TYPE_CHECKING:
    from bedcore import Season

_INVITATION = (
    "A season keeps each morning’s counts, the advice, its forecast, and what was really done and why. "
    "This page then shows how the forecasts held, and where the budget went."
)


@dataclass(frozen=True)
class _Read:
    forecasts: list[Record]
    coverage: str
    corrections: list[Record]
    changes: list[Record]

    @classmethod
    def of(cls, season: "Season") -> "_Read":
        return cls(
            season.forecasts(), season.coverage().summary(), season.corrections(), season.scenario_changes()
        )


class RecordPage(Page):
    correction_requested = Signal(object)
    """The day whose counts the user wants to change."""
    said = Signal(str)

    def __init__(self, planner: Planner, seasons: SeasonActions) -> None:
        super().__init__(planner)
        self._document = planner.document
        self.headline, self.coverage = selectable(plain_label(" ", "title")), selectable(plain_label(" "))
        self.export_button = button(
            "E&xport the Season…", self.export, tip="A workbook of every count, forecast, advice and action."
        )
        summary = card(
            row(column(self.headline, self.coverage, spacing=2), self.export_button, grow=[1], spacing=20)
        )
        self.forecasts, self.spend = ChartCard(), ChartCard()
        self.cards = [self.forecasts, self.spend]
        for chart_card in self.cards:
            chart_card.setMinimumHeight(11 * self.fontMetrics().height())
        self.log, self.corrections = RecordTable("Advice and action"), RecordTable("Corrected counts")
        self.changes = RecordTable("Changed inputs")
        self.log.activated.connect(self._correct)
        self.views = Views(
            {each.accessibleName(): each for each in (self.log, self.corrections, self.changes)}
        )
        controls = row(
            self.views.switch,
            plain_label("Double-click a day’s counts, or what was done, to correct it.", "muted"),
            grow=[0, 1],
            spacing=12,
        )
        results = holder(
            column(summary, row(*self.cards, grow=[3, 2]), controls, self.views, grow=[0, 1, 0, 1])
        )
        self._stack = QStackedWidget()
        begin = button("Set Up Your Hospital…", seasons.set_up, "primary")
        sample = button("Try a Sample Season", seasons.open_sample)
        self._stack.addWidget(invitation("There is no season yet", _INVITATION, begin, sample))
        self._stack.addWidget(results)
        self.arrange(column(self._stack), results)
        self._document.season_changed.connect(self.refresh)

    def wants(self) -> object:
        return self._document.season, self._document.fingerprint

    @property
    def is_ready(self) -> bool:
        return self._document.season is not None

    def notice(self) -> str:
        return super().notice() if self._document.season else ""

    def refresh(self) -> None:
        self._stack.setCurrentIndex(int(self._document.season is not None))
        super().refresh()

    def compute(self) -> None:
        season = self._document.season
        assert season
        self.start("Reading the record", lambda _: _Read.of(season), self._show)

    def tables(self) -> dict[str, list[Record]]:
        return {}  # The season has an export of its own.

    def export(self) -> None:
        season = self._document.season
        assert season
        path = prompts.file_to_save(self, season.path.with_name(f"{season.path.stem}-record.xlsx"))
        if path and self.worker.attempt(lambda: season.export(path)):
            self.said.emit(f"Saved {path.name}")

    def _show(self, read: _Read) -> None:
        season_copy = self._document.season_copy
        assert season_copy
        days = list(season_copy.log.values())
        self.headline.setText(_headline(days))
        self.coverage.setText(words.local(read.coverage))
        self.forecasts.show_chart(forecasts_against_counts(read.forecasts, season_copy.history))
        self.forecasts.setVisible(self.forecasts.chart is not None)
        advised = [day["day"] for day in days if day["advice"]] or [season_copy.next_day or clock.today()]
        spending = season_copy.spending
        self.spend.show_chart(
            spend_against_budget(
                spending.records, spending.budget, (advised[0], advised[-1]), season_copy.scenario.currency
            )
        )
        self.log.fill(*log_table(days))
        self.corrections.fill(*corrections_table(read.corrections))
        self.changes.fill(*changes_table(read.changes))

    def _correct(self, index: QModelIndex) -> None:
        from bedcore_gui.routine.deviation import DeviationDialog

        day = self.log.records[index.row()]["day"]
        if index.column() < index.model().columnCount() - ACTION_COLUMNS:
            self.correction_requested.emit(day)
        else:
            DeviationDialog(self._document, day, None, self).open()


def _headline(days: list[Record]) -> str:
    answers = [day["followed"] for day in days if day["followed"] is not None]
    if not answers:
        return "No action has been recorded yet."
    return words.local(
        f"The advice was followed in {sum(answers):,} of {counted(len(answers), 'recorded decision')}."
    )
