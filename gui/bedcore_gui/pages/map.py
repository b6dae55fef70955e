"""The Policy map page: what the plan would do with other numbers of free beds and of patients waiting."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QCheckBox, QSlider

import bedcore
from bedcore import InputError, RegionMap, State
from bedcore.scenario.wording import period_noun
from bedcore.support.records import Record
from bedcore.support.wording import whole
from bedcore_gui import words
from bedcore_gui.charts.card import ChartCard
from bedcore_gui.charts.of_map import LAYERS, map_chart
from bedcore_gui.dialogs.structure import StructureDialog
from bedcore_gui.forms.rows import plain_label
from bedcore_gui.pages.page import Page
from bedcore_gui.planner import Planner
from bedcore_gui.solving import Request
from bedcore_gui.widgets import NumberEntry, Picker, button, caption, card, column, form, holder, row, say

_STATE = {
    "isolation_beds": "Isolation beds",
    "isolation_patients": "Isolation patients",
    "ordinary_patients": "Ordinary patients",
    "waiting": "Patients waiting",
    "last_epidemic": "Last epidemic arrivals",
    "last_elective": "Last elective arrivals",
}
_GUIDE = (
    "Point anywhere on the map to see what the plan would do there, or click to move there. "
    "At the target, neither converting nor referring saves any more."
)
_LARGEST = 10**6


class MapPage(Page):
    """`state` is the user's own, or None for the period's typical one."""

    def __init__(self, planner: Planner) -> None:
        super().__init__(planner)
        self.regions: RegionMap | None = None
        self.state: State | None = None
        self._request: Request | None = None
        self._asked: object = None
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setRange(1, 1)
        self.slider.setPageStep(4)
        self.slider.setAccessibleName("Period")
        self.slider.valueChanged.connect(self._reset_state)
        self._when = caption(role="heading")
        self._when.setMinimumWidth(self.fontMetrics().horizontalAdvance("Fortnight 20, from 20 Nov 2026"))
        self.layer = Picker("Colour the map by", [(label, name) for name, label in LAYERS.items()])
        self.whole_range = QCheckBox("Whole range")
        self.whole_range.setToolTip("Show every number of free beds, not only those near today’s.")
        self.layer.currentIndexChanged.connect(self._draw)
        self.whole_range.toggled.connect(self._draw)
        show = caption("&Show", buddy=self.layer)
        controls = row(self._when, self.slider, show, self.layer, self.whole_range, grow=[0, 1], spacing=12)

        self.chart = ChartCard()
        self.cards = [self.chart]
        self.chart.view.picked.connect(self._move_to)
        self.entries = {name: NumberEntry(label, digits=7) for name, label in _STATE.items()}
        self._form = form()
        for name, entry in self.entries.items():
            self._form.addRow(caption(_STATE[name]), row(None, entry))
            entry.textEdited.connect(self._read_state)
        self.peak_seen = QCheckBox("The peak has passed")
        self.peak_seen.clicked.connect(self._read_state)
        self.problem, self.decision = plain_label(role="error"), plain_label(role="heading")
        self.problem.hide()
        self._whose = plain_label(role="muted")
        self._typical = button("Back to the typical figures", self._reset_state, "link")
        self.structure_button = button(
            "Check the Structure…",
            self.show_structure,
            tip="For analysts: measure where the theory behind this map holds.",
        )
        side = card(
            column(
                *(caption("You are here", "title"), self._whose, self._form, self.peak_seen, self.problem),
                *(self._typical, self.decision, None, plain_label(_GUIDE, "muted"), self.structure_button),
            )
        )
        side.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 35))
        results = holder(row(self.chart, side, grow=[1]))
        self.caveat = plain_label(role="muted")
        self.arrange(column(controls, self.caveat, results, grow=[0, 0, 1]), results)

    def wants(self) -> object:
        return self._request, self.slider.value(), self.state

    @property
    def is_current(self) -> bool:
        """A map that lags the slider by a moment is not worth marking."""
        solved = self.planner.current
        return bool(solved and self.regions and self.regions.policy.scenario == solved.request.scenario)

    def refresh(self) -> None:
        solved = self.planner.solved
        if solved and solved.request != self._request:
            if self._request is None or self._request.scenario != solved.request.scenario:
                self.state = None
            self._request, self._asked = solved.request, None
            self.worker.cancel()
            with QSignalBlocker(self.slider):
                self.slider.setMaximum(solved.request.scenario.horizon.periods)
            if not self.isVisible():  # Lets go of the old policy, which may be large.
                self.regions = self.shown = None
                self._draw()
        if solved:
            self._when.setText(words.period_title(solved.request.scenario, self.slider.value()))
        # A map under way is finished first, so that a dragged slider is followed.
        if solved and self.isVisible() and not self.worker.busy and self._asked != self.wants():
            self._asked, period, state = self.wants(), self.slider.value(), self.state
            policy = solved.plan.policy
            self.start(
                "Drawing the map", lambda _: bedcore.region_map(policy, period, state, wide=True), self._show
            )
        self._mark()

    def retry(self) -> None:
        self._asked = None
        self.refresh()

    def tables(self) -> dict[str, list[Record]]:
        assert self.regions
        period = {"period": self.regions.period}
        return {
            "Policy map": [period | cell for cell in self.regions.records()],
            "Thresholds": [period | threshold for threshold in self.regions.thresholds()],
        }

    def show_structure(self) -> StructureDialog | None:
        if self.regions is None:
            return None
        dialog = StructureDialog(self.regions, self)
        dialog.open()
        return dialog

    def _show(self, regions: RegionMap) -> None:
        self.regions, scenario = regions, regions.policy.scenario
        noun = period_noun(scenario)
        typical = "Today’s figures." if regions.period == 1 else f"Typical figures for this {noun}."
        self._whose.setText("Your own figures." if self.state else f"{typical} Change any of them.")
        self._typical.setVisible(self.state is not None)
        if self.state is None:
            self._show_state(regions.state)
        for stream in ("epidemic", "elective"):
            matters = getattr(scenario.arrivals, stream).effective_persistence > 0
            # Expected numbers start afresh in the first period, whatever came before.
            matters &= regions.period > 1 or getattr(scenario.arrivals, stream).expected is None
            self._form.setRowVisible(list(_STATE).index(f"last_{stream}"), matters)
        peak = scenario.horizon.peak_period
        self.peak_seen.setVisible(isinstance(peak, tuple) and peak[0] + 1 < regions.period <= peak[1] + 1)
        solved, decision = self.planner.solved, regions.policy.decide(regions.period, regions.state).summary()
        if solved and solved.advice and regions.period == 1 and self.state is None:
            decision = solved.action  # The map moves beds once a period; today's advice knows the days.
        say(self.caveat, words.weekly_model(scenario) if solved and solved.daily else "")
        self.decision.setText(words.local(decision))
        self._draw()
        self.refresh()

    def _draw(self) -> None:
        layer, whole_range = str(self.layer.value), self.whole_range.isChecked()
        regions = self.regions
        self.chart.show_chart(map_chart(regions, layer, whole_range=whole_range) if regions else None)

    def _show_state(self, state: State) -> None:
        for name, entry in self.entries.items():
            entry.show_value(whole(getattr(state, name) or 0))
        self.peak_seen.setChecked(state.peak_period is not None)
        say(self.problem, "")

    def _reset_state(self) -> None:
        self.state = self._asked = None
        self.refresh()

    def _move_to(self, free: float, waiting: float) -> None:
        if self.regions:
            self.state = self.regions.state_at(int(free), int(waiting))
            self._show_state(self.state)
            self.refresh()

    def _read_state(self) -> None:
        if self.regions is None:
            return
        try:
            self.state = self._typed_state(self.regions)
        except InputError as error:
            say(self.problem, words.local(error.text))
        else:
            say(self.problem, "")
            self.refresh()

    def _typed_state(self, regions: RegionMap) -> State:
        values: dict[str, Any] = {name: entry.value for name, entry in self.entries.items()}
        faulty = [name for name, n in values.items() if not isinstance(n, int) or not 0 <= n <= _LARGEST]
        problem = f"Give a whole number from 0 to {_LARGEST:,}."
        total = regions.policy.scenario.beds.total
        if not faulty and values["isolation_beds"] + values["ordinary_patients"] > total:
            faulty = ["isolation_beds", "ordinary_patients"]
            problem = f"Isolation beds and ordinary patients come to more than the {total:,} beds."
        for name, entry in self.entries.items():
            entry.mark(faulty=name in faulty)
        if faulty:
            raise InputError(problem)
        peak = regions.state.peak_period
        if self.peak_seen.isChecked() != (peak is not None):
            peak = regions.period - 2 if peak is None else None
        return replace(regions.state, **values, peak_period=peak)
