"""The Compare page: the plan against simpler approaches, and against pinned scenarios."""

from dataclasses import replace
from functools import partial

import bedcore
from bedcore import Comparison
from bedcore.support.options import Progress
from bedcore.support.records import Record
from bedcore_gui import words
from bedcore_gui.charts.card import ChartCard, chart_grid
from bedcore_gui.charts.of_studies import comparison_charts
from bedcore_gui.columns import approaches, policy_columns, policy_records
from bedcore_gui.forms.rows import plain_label
from bedcore_gui.pages.page import Page
from bedcore_gui.pages.pins import PinBoard
from bedcore_gui.planner import Planner
from bedcore_gui.solving import Solved
from bedcore_gui.table import RecordTable
from bedcore_gui.widgets import Views, card, column, holder, row, selectable


def compare(solved: Solved, progress: Progress | None = None) -> Comparison:
    """Without the rivals' simulated futures, which are large and not shown."""
    request = solved.request
    whole = bedcore.compare(
        solved.daily or request.scenario, request.resolution, request.paths, progress=progress
    )
    return replace(whole, runs={"optimal": whole.runs["optimal"]})


class ComparePage(Page):
    def __init__(self, planner: Planner) -> None:
        super().__init__(planner)
        self.comparison: Comparison | None = None
        self.headline, self.approaches = selectable(plain_label(" ", "title")), plain_label(" ", "muted")
        self.table = RecordTable("The approaches", rows_shown=4)
        self.costs, self.curve = ChartCard(), ChartCard()
        summary = card(column(self.headline, self.table, self.approaches))
        results = holder(column(summary, chart_grid([self.costs, self.curve], 2), grow=[0, 1]))
        self.pins = PinBoard(planner)
        self.pins.changed.connect(self.changed)
        self.cards = [self.costs, self.curve, *self.pins.cards]
        self.views = Views({"With simpler approaches": results, "With pinned scenarios": self.pins})
        self.views.currentChanged.connect(self.refresh)
        self.arrange(column(row(self.views.switch, None), self.views, grow=[0, 1]), results)

    @property
    def is_ready(self) -> bool:
        return super().is_ready and self.views.currentWidget() is not self.pins

    def notice(self) -> str:
        return "" if self.views.currentWidget() is self.pins else super().notice()

    def compute(self) -> None:
        assert self.planner.current
        self.start("Trying simpler approaches", partial(compare, self.planner.current), self._show)

    def tables(self) -> dict[str, list[Record]]:
        assert self.comparison is not None
        return {"Comparison": self.comparison.records(), "Fixed beds": self.comparison.static_curve}

    def _show(self, comparison: Comparison) -> None:
        self.comparison = comparison
        self.headline.setText(words.local(comparison.summary()))
        self.table.fill(policy_columns(comparison), policy_records(comparison))
        self.approaches.setText("\n".join(approaches(comparison)))
        for chart_card, chart in zip((self.costs, self.curve), comparison_charts(comparison), strict=True):
            chart_card.show_chart(chart)
