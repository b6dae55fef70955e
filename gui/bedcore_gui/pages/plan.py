"""The Plan page: what to do now, why, and what to expect."""

from functools import partial
from html import escape

from PySide6.QtWidgets import QCheckBox

import bedcore
from bedcore import Check
from bedcore.support.records import Record
from bedcore_gui import words
from bedcore_gui.charts.card import ChartCard, chart_grid, link
from bedcore_gui.charts.of_plan import HOW_TO_READ, SAMPLES, with_history, with_samples, without_samples
from bedcore_gui.columns import about_the_periods, period_columns
from bedcore_gui.forms.rows import plain_label
from bedcore_gui.pages.page import Page
from bedcore_gui.planner import Planner
from bedcore_gui.routine.action import when_to_act
from bedcore_gui.routine.warning_list import WarningList
from bedcore_gui.solving import Solved
from bedcore_gui.table import RecordTable
from bedcore_gui.widgets import Views, button, caption, card, column, holder, row, say, selectable

_CHARTS = {
    "Beds and risk": ("isolation", "shortage", "arrivals", "ordinary"),
    "List and money": ("waiting", "electives", "occupancy", "costs"),
}


class PlanPage(Page):
    """The planner solves; this page's own worker only checks."""

    def __init__(self, planner: Planner) -> None:
        super().__init__(planner)
        self.check: Check | None = None
        self._solved: Solved | None = None
        self._observed: object = None
        self.when, self.cost_note = caption(" ", "muted"), caption(" ", "muted")
        self.action, self.reason = selectable(plain_label(" ", "title")), selectable(plain_label(" "))
        self.cost, self.harm = caption(" ", "title"), caption(" ", "muted")
        self.danger, self.prices = plain_label(role="failure"), plain_label(role="muted")
        self.warnings, self.verdict = WarningList(), plain_label(role="answer")
        self.check_button = button(
            "Chec&k This Plan",
            self._check,
            tip="Plan again in finer detail, and see whether that would cost less or change today’s action.",
        )
        headline = row(
            column(self.when, self.action, self.reason, self.prices, None, spacing=2),
            column(self.cost_note, self.cost, self.harm, self.check_button, None, spacing=2),
            grow=[1],
            spacing=28,
        )

        self.charts = {name: ChartCard() for names in _CHARTS.values() for name in names}
        self.cards = list(self.charts.values())
        link(self.cards[:-1])
        self.table = RecordTable("The plan, period by period")
        grids = {
            view: chart_grid([self.charts[name] for name in names], 2) for view, names in _CHARTS.items()
        }
        self.views = Views({view: holder(grid) for view, grid in grids.items()} | {"Table": self.table})
        self.samples = QCheckBox("Sample futures")
        self.samples.setToolTip(f"Draw {SAMPLES} of the simulated futures, to see how uneven a real one is.")
        self._copy = button("Copy Table", partial(self.table.copy, everything=True))
        self._key = plain_label(role="muted")
        controls = row(self.views.switch, self._key, self.samples, self._copy, grow=[0, 1], spacing=12)
        self.samples.toggled.connect(self._draw)
        self.views.currentChanged.connect(self._show_controls)
        self._show_controls()

        top = card(column(self.danger, headline, self.warnings, self.verdict))
        for label in (self.danger, self.warnings, self.verdict):
            label.hide()
        results = holder(column(top, controls, self.views, grow=[0, 0, 1]))
        self.arrange(column(results), results)
        self.changed.connect(self._show_check)

    @property
    def is_current(self) -> bool:
        return self.planner.current is not None

    def refresh(self) -> None:
        solved = self.planner.solved
        if solved and solved is not self._solved:
            self._show(solved)
        elif self._observed is not self.planner.observed:
            self._draw()
        if not self.planner.is_final:
            self.worker.cancel()
        self._mark()

    def tables(self) -> dict[str, list[Record]]:
        assert self._solved
        past = self.planner.observed
        extras: dict[str, list[Record]] = {
            past.label: [{"start": day, "arrivals": n} for day, n in sorted(past.arrivals.items())],
            "Check": [{"result": self.check.summary()}] if self.check else [],
        }
        return self._solved.tables | {name: records for name, records in extras.items() if records}

    def _show(self, solved: Solved) -> None:
        self._solved, self.shown, self.check = solved, solved.request, None
        self.worker.cancel()
        plan, scenario = solved.plan, solved.plan.scenario
        self.when.setText(when_to_act(solved))
        self.action.setText(words.local(solved.action))
        self.reason.setText(words.local(solved.reason))
        danger, money = solved.danger, words.money_in(scenario)
        say(self.danger, words.local(danger or ""))
        self.warnings.show_warnings(solved, {danger}, outlook=True)
        say(self.prices, words.local(plan.goals_summary()))
        self.cost_note.setText(f"Expected cash, {words.horizon(scenario)}")
        self.cost.setText(money(plan.cash))
        self.harm.setText(f"and harm priced at {money(plan.harm)}")
        whole = f"{money(plan.run.mean_cost)} (standard error {money(plan.run.standard_error)})"
        self.cost.setToolTip(
            f"<p>Conversions, idle beds and subsidies. With harm, the plan costs {escape(whole)}.</p>"
        )
        self.table.fill(period_columns(scenario), solved.tables["Periods"])
        self._show_controls()
        self._draw()

    def _draw(self) -> None:
        self._observed = observed = self.planner.observed
        if self._solved:
            for name, chart in with_history(
                self._solved.charts, self._solved.plan.scenario, observed
            ).items():
                self.charts[name].show_chart(
                    (with_samples if self.samples.isChecked() else without_samples)(chart)
                )

    def _show_controls(self) -> None:
        is_table = self.views.currentWidget() is self.table
        self._key.setText(about_the_periods(self._solved.plan) if is_table and self._solved else HOW_TO_READ)
        self._copy.setVisible(is_table)
        self.samples.setVisible(not is_table)

    def _check(self) -> None:
        if (solved := self.planner.current) and not self.worker.busy:
            self.worker.start(
                "Checking the plan in finer detail",
                lambda progress: bedcore.check(solved.plan, progress=progress),
                partial(setattr, self, "check"),
            )

    def _show_check(self) -> None:
        self.check_button.setEnabled(self.planner.is_final)
        checking = f"{self.worker.label}…" if self.worker.busy else ""
        verdict = words.local(self.check.summary()) if self.check else ""
        say(self.verdict, checking or verdict)
