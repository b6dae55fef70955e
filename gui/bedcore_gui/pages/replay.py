"""The Replay page: how the plan would have fared in a past wave."""

from datetime import date

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget

import bedcore
from bedcore import Replay
from bedcore.data import sample_history_path
from bedcore.data.history import regrouped
from bedcore.scenario.wording import period_noun
from bedcore.studies.replay.span import PERIODS_TO_LEARN_FROM
from bedcore.support.records import Record
from bedcore.support.wording import counted
from bedcore_gui import words
from bedcore_gui.charts.card import ChartCard, chart_grid
from bedcore_gui.charts.of_replay import replay_charts
from bedcore_gui.forms.field_words import in_terms_of
from bedcore_gui.forms.rows import plain_label
from bedcore_gui.imported import SAMPLE_NAME, Imported
from bedcore_gui.pages.page import Page
from bedcore_gui.planner import Planner
from bedcore_gui.table import Column, RecordTable
from bedcore_gui.widgets import (
    Picker,
    Views,
    button,
    caption,
    card,
    column,
    holder,
    invitation,
    row,
    say,
    scrolling,
    selectable,
)

_INVITATION = (
    "A replay walks through a past wave. At each step it plans with only what was known by then, and then "
    "meets the patients who really came. It needs a spreadsheet of your past counts."
)


class ReplayPage(Page):
    import_requested = Signal()

    def __init__(self, planner: Planner) -> None:
        super().__init__(planner)
        self.replay: Replay | None = None
        self._imported: Imported | None = None
        self.source = plain_label(role="muted")
        self.first, self.length = (
            Picker("First day of the replay"),
            Picker("Length of the replay", letters=12),
        )
        self.first.activated.connect(self._list_lengths)
        self.length.activated.connect(self.refresh)
        controls = row(
            *(caption("&Start on", buddy=self.first), self.first, caption("for"), self.length, self.source),
            grow=[0, 0, 0, 0, 1],
        )
        self.headline, self.notes = selectable(plain_label(" ", "title")), plain_label(role="warning")
        self.notes.hide()
        self.risk, self.approaches = selectable(plain_label(" ")), selectable(plain_label(role="muted"))
        self.table = RecordTable("How each approach fared", rows_shown=10)
        self.rival = Picker("The approach drawn beside the plan", letters=22)
        self.rival.activated.connect(self._draw)
        self.cards = [ChartCard(), ChartCard()]
        summary = card(column(self.headline, self.risk, self.notes))
        approaches = scrolling(card(column(self.table, self.approaches, None)))
        self.views = Views({"Charts": holder(chart_grid(self.cards, 2)), "Every approach": approaches})
        choices = row(self.views.switch, None, caption("&Against", buddy=self.rival), self.rival)
        results = holder(column(summary, choices, self.views, grow=[0, 0, 1]))
        self._stack = QStackedWidget()
        own = button("Import Your Counts…", self.import_requested.emit, "primary")
        self.sample_button = button("Try the Synthetic Sample", self._use_sample)
        self._stack.addWidget(
            invitation("Would this plan have worked last time?", _INVITATION, own, self.sample_button)
        )
        self._stack.addWidget(holder(column(controls, results, grow=[0, 1])))
        self.arrange(column(self._stack), results)

    def wants(self) -> object:
        return self.planner.request, self._imported, self.first.value, self.length.value

    @property
    def is_ready(self) -> bool:
        return super().is_ready and self._imported is not None

    def notice(self) -> str:
        return super().notice() if self._imported else ""

    def refresh(self) -> None:
        if (imported := self.planner.imported) is not self._imported:
            self._imported = imported
            self._stack.setCurrentIndex(int(imported is not None))
            if imported:
                share = words.local(f", of which {100 * imported.share:g}% are this hospital’s")
                self.source.setText(f"Counts from {imported.name}{share * (imported.share != 1)}")
                starts = regrouped(imported.history, self._period_days(imported)).starts[
                    PERIODS_TO_LEARN_FROM:
                ]
                self.first.offer([("the largest wave", None), *((words.day(day), day) for day in starts)])
                self._list_lengths()
        super().refresh()

    def compute(self) -> None:
        request, imported = self.planner.request, self._imported
        first, length = self.first.value, self.length.value
        assert imported and isinstance(first, date | None) and isinstance(length, int | None)
        self.start(
            "Replaying the wave",
            lambda progress: bedcore.replay(
                *(request.scenario, imported.history, first, length),
                share=imported.share,
                neighbours=imported.neighbours,
                resolution=request.resolution,
                progress=progress,
            ),
            self._show,
        )

    def tables(self) -> dict[str, list[Record]]:
        assert self.replay
        return {
            "Replay": self.replay.records(),
            "Replay periods": self.replay.period_records(),
            "Replay days": self.replay.day_records(),
        }

    def _period_days(self, imported: Imported) -> int:
        days, step = round(self.planner.request.scenario.horizon.period_days), imported.history.period_days
        return days if days and days % step == 0 else step

    def _use_sample(self) -> None:
        self.worker.start(
            "Reading the sample",
            lambda _: Imported(SAMPLE_NAME, bedcore.read_history(sample_history_path(), period_days=1)),
            self.planner.set_imported,
        )

    def _list_lengths(self) -> None:
        noun = period_noun(self.planner.document.scenario)
        left = min(len(self.first.values) - self.first.currentIndex(), 104)
        lengths = [(counted(periods, noun), periods) for periods in range(2, left + 1)]
        self.length.offer([("the plan’s length", None), *lengths], self.length.value)
        self.refresh()

    def _show(self, replay: Replay) -> None:
        self.replay, scenario = replay, replay.runs["optimal"].scenario
        first, noun, records = replay.starts[0], period_noun(scenario), replay.records()
        self.headline.setText(words.local(replay.summary()).replace(str(first), words.day(first)))
        self.risk.setText(words.local(replay.risk_summary()))
        say(self.notes, "\n".join(map(words.local, (*replay.warnings, *replay.notes))))
        columns = [
            Column("Approach", "label", str),
            Column("Cost", "cost", words.money_in(scenario)),
            Column("Of which\ncash", "cash", words.money_in(scenario)),
            Column("Days\nshort", "days_short"),
            Column(f"Patient-{noun}s\nwithout a bed", "shortage"),
            Column(f"Idle\nbed-{noun}s", "idle_beds"),
        ]
        self.table.fill(columns, records)
        described = (f"{each['label']}: {each['description']}" for each in records)
        self.approaches.setText("\n".join(words.local(in_terms_of(scenario, each)) for each in described))
        rivals = [(each["label"], each["policy"]) for each in records if each["policy"] != "optimal"]
        self.rival.offer(rivals, self.rival.value or "occupancy_rule")
        self._draw()

    def _draw(self) -> None:
        if self.replay:
            charts = replay_charts(self.replay, str(self.rival.value))
            for chart_card, chart in zip(self.cards, charts, strict=True):
                chart_card.show_chart(chart)
