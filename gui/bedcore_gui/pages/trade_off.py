"""The Trade-off page: what a lower risk of running short costs in beds, waiting and money."""

import bedcore
from bedcore import Tradeoff
from bedcore.support.records import Record
from bedcore_gui import words
from bedcore_gui.charts.card import ChartCard, chart_grid
from bedcore_gui.charts.of_trade_off import trade_off_charts
from bedcore_gui.columns import trade_off_columns
from bedcore_gui.forms.rows import plain_label
from bedcore_gui.pages.page import Page
from bedcore_gui.planner import Planner
from bedcore_gui.table import RecordTable
from bedcore_gui.widgets import Views, card, column, holder, row, selectable


class TradeOffPage(Page):
    def __init__(self, planner: Planner) -> None:
        super().__init__(planner)
        self.trade_off: Tradeoff | None = None
        self.headline, self.steps = selectable(plain_label(" ", "title")), selectable(plain_label(" "))
        self.cards = [ChartCard() for _ in range(4)]
        self.table = RecordTable("A plan for each risk goal")
        self.views = Views({"Charts": holder(chart_grid(self.cards, 2)), "Table": self.table})
        summary = card(row(column(self.headline, self.steps, spacing=2), self.views.switch, grow=[1]))
        results = holder(column(summary, self.views, grow=[0, 1]))
        self.arrange(column(results), results)

    def compute(self) -> None:
        request, solved = self.planner.request, self.planner.current
        subject = (solved and solved.daily) or request.scenario
        self.start(
            "Planning for other risk goals",
            lambda progress: bedcore.tradeoff(
                subject, resolution=request.resolution, paths=request.paths, progress=progress
            ),
            self._show,
        )

    def tables(self) -> dict[str, list[Record]]:
        assert self.trade_off
        return {"Trade-off": self.trade_off.records()}

    def _show(self, trade_off: Tradeoff) -> None:
        self.trade_off = trade_off
        self.headline.setText("What would a safer plan take?")
        self.steps.setText(words.local(trade_off.summary()))
        self.table.fill(trade_off_columns(trade_off), trade_off.records())
        for chart_card, chart in zip(self.cards, trade_off_charts(trade_off), strict=True):
            chart_card.show_chart(chart)
