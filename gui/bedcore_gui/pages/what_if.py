"""The What if page: plan again for a range of values of one input."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

import bedcore
from bedcore import Scenario, Sweep
from bedcore.scenario import FIELDS, Kind
from bedcore.scenario.wording import period_noun
from bedcore.support.records import Record
from bedcore.support.wording import whole
from bedcore_gui import words
from bedcore_gui.charts.card import ChartCard, chart_grid
from bedcore_gui.charts.of_studies import sweep_charts
from bedcore_gui.columns import outcome_columns
from bedcore_gui.forms.locale_text import format_number, problem_sentence
from bedcore_gui.forms.rows import plain_label
from bedcore_gui.option_words import plain
from bedcore_gui.pages.page import Page
from bedcore_gui.planner import Planner
from bedcore_gui.table import Column, RecordTable
from bedcore_gui.widgets import NumberEntry, Picker, Views, button, caption, card, column, holder, row, say

_USUAL_RANGES = {"goals.shortage_risk": (0.01, 0.19), "limits.max_occupancy": (0.82, 1.0)}
_STEPS, _MOST_STEPS = 7, 50
_PRESETS = {
    "costs.subsidy.quadratic": (
        bedcore.subsidy_rules,
        "Each rule pays the same for the first referral, and more steeply for every further one.",
    ),
    "beds.total": (bedcore.bed_capacities, "The ordinary ward starts as full as it is today."),
}


@dataclass(frozen=True)
class Question:
    """Try these `values` of `key`; or, with none, the ready-made study that is plotted against it."""

    key: str
    values: tuple[float, ...] = ()

    def changes(self, scenario: Scenario) -> list[dict[str, Any]]:
        return [{self.key: value} for value in self.values] or _PRESETS[self.key][0](scenario)


class WhatIfPage(Page):
    def __init__(self, planner: Planner) -> None:
        super().__init__(planner)
        self.sweep: Sweep | None = None
        self.question: Question | None = None
        self.input = Picker("The input to vary", letters=6)
        self.low, self.high = NumberEntry("From", digits=8), NumberEntry("To", digits=8)
        self.steps = NumberEntry("Number of values", digits=3)
        self.run_button = button("&Run", self.ask, "primary")
        self.problem = plain_label(role="error")
        self.problem.hide()
        self.input.activated.connect(self._suggest_and_ask)
        for entry in (self.low, self.high, self.steps):
            entry.returnPressed.connect(self.ask)
        self.subsidy_button = button(
            "&Subsidy Rules", partial(self._pose, Question("costs.subsidy.quadratic"))
        )
        self.beds_button = button("&Bed Capacity", partial(self._pose, Question("beds.total")))
        controls = row(
            *(caption("Vary", buddy=self.input), self.input, caption("from"), self.low, caption("to")),
            *(self.high, caption("in"), self.steps, caption("steps"), self.run_button),
            *(caption("  or try", "muted"), self.subsidy_button, self.beds_button),
            grow=[0, 1],
            spacing=6,
        )

        self.headline, self.note = plain_label(" ", "title"), plain_label(" ", "muted")
        self.cards = [ChartCard() for _ in range(4)]
        self.table = RecordTable("Results for each value")
        self.views = Views({"Charts": holder(chart_grid(self.cards, 2)), "Table": self.table})
        summary = card(row(column(self.headline, self.note, spacing=2), self.views.switch, grow=[1]))
        results = holder(column(summary, self.views, grow=[0, 1]))
        self.arrange(column(controls, self.problem, results, grow=[0, 0, 1]), results)
        planner.document.opened.connect(self._start_afresh)
        planner.document.scenario_changed.connect(self._list_inputs)
        self._start_afresh()

    def wants(self) -> object:
        return self.planner.request, self.question

    def compute(self) -> None:
        request, question = self.planner.request, self.question
        assert question
        changes = question.changes(request.scenario)
        self.start(
            f"Planning {len(changes)} variations",
            lambda progress: bedcore.sweep(
                request.scenario,
                changes,
                resolution=request.resolution,
                paths=request.paths,
                progress=progress,
            ),
            partial(self._show, question),
        )

    def tables(self) -> dict[str, list[Record]]:
        return {"What if": list(self.sweep or ())}

    def ask(self) -> None:
        """Run the range that is typed in."""
        field, problem = FIELDS[str(self.input.value)], ""
        ends = []
        for entry in (self.low, self.high):
            try:
                ends.append(field.clean("" if entry.value is None else entry.value))
                entry.mark(faulty=False)
            except bedcore.InputError as error:
                problem = problem_sentence(field, "is missing" if entry.value is None else str(error))
                entry.mark(faulty=True)
        steps = self.steps.value
        if not isinstance(steps, int) or not 2 <= steps <= _MOST_STEPS:
            steps, problem = 0, problem or f"Choose from 2 to {_MOST_STEPS} steps."
        self.steps.mark(faulty=not steps)
        say(self.problem, problem)
        if not problem:
            spread = np.linspace(min(ends), max(ends), steps).tolist()
            values = (
                float(f"{value:.6g}") if field.kind is Kind.NUMBER else whole(value) for value in spread
            )
            self._pose(Question(field.key, tuple(dict.fromkeys(values))))

    def _pose(self, question: Question) -> None:
        self.question = question
        if not question.values:
            values = [change[question.key] for change in question.changes(self.planner.request.scenario)]
            self.input.select(question.key)
            self._fill(values[0], values[-1], len(values))
        self.refresh()
        self.retry()

    def _start_afresh(self) -> None:
        self.input.offer([])
        self._list_inputs()
        self._suggest_and_ask()

    def _list_inputs(self) -> None:
        draft = self.planner.document.draft
        keys = [
            key
            for key, f in FIELDS.items()
            if f.kind in (Kind.COUNT, Kind.NUMBER, Kind.SWITCH) and draft.in_use(key)
        ]
        # Under a limit on risk, the price of a shortage decides nothing.
        has_goal = self.planner.request.scenario.goals.shortage_risk is not None
        chosen = self.input.value or ("waiting_list.patients" if has_goal else "costs.shortage")
        self.input.offer([(words.input_name(key), key) for key in keys], chosen)
        if chosen not in keys:
            self._suggest_and_ask()

    def _suggest_and_ask(self) -> None:
        self._fill(*_suggested_range(self.planner.request.scenario, str(self.input.value)), _STEPS)
        self.ask()

    def _fill(self, *values: float) -> None:
        for entry, value in zip((self.low, self.high, self.steps), values, strict=True):
            entry.show_value(value)
        say(self.problem, "")

    def _show(self, question: Question, sweep: Sweep) -> None:
        self.sweep, key = sweep, question.key
        scenario = self.planner.request.scenario
        now = scenario.get(key)
        self.headline.setText(_finding(sweep, scenario))
        notes = [f"“{words.input_name(key)}” is now {words.input_value(key, now)}."]
        if not question.values:
            notes.append(_PRESETS[key][1])
        elif isinstance(now, tuple):
            notes.append("Each value tried stands in for all of these.")
        if sweep.failed:
            notes.append(
                f"{len(sweep.failed)} of the {len(sweep)} values cannot be planned; the table says why."
            )
        if self.planner.solved and self.planner.solved.daily:
            notes.append(words.weekly_model(scenario))
        self.note.setText(" ".join(notes))
        varied = question.changes(scenario)[0]
        inputs = [Column(words.input_name(each).replace(": ", ":\n"), each, format_number) for each in varied]
        records = [each | {"error": each["error"] and plain(each["error"])} for each in sweep]
        self.table.fill(
            [*inputs, *outcome_columns(scenario), *[Column("Problem", "error", str)] * bool(sweep.failed)],
            records,
        )
        for chart_card, chart in zip(self.cards, sweep_charts(sweep, key, scenario), strict=True):
            chart_card.show_chart(chart)


def _suggested_range(scenario: Scenario, key: str) -> tuple[float, float]:
    """Around the value in use, which seven steps then include."""
    field, value = FIELDS[key], scenario.get(key)
    if key in _USUAL_RANGES:
        return _USUAL_RANGES[key]
    if field.kind is Kind.SWITCH or field.maximum == 1:
        return max(field.minimum, 0.1 if "discharge" in key else 0), 1
    if not (middle := float(np.mean(value or 0))):
        return field.minimum, min(field.maximum, scenario.beds.total if field.kind is Kind.COUNT else 6)
    reach = 0.15 if "growth" in key or key in ("beds.total", "ordinary_ward.patients") else 0.6
    low, high = (float(np.clip(middle * (1 + way * reach), field.minimum, field.maximum)) for way in (-1, 1))
    return (
        (whole(low), whole(high)) if field.kind is Kind.COUNT else (float(f"{low:.6g}"), float(f"{high:.6g}"))
    )


def _finding(sweep: Sweep, scenario: Scenario) -> str:
    planned = [record for record in sweep if record["error"] is None]
    if not planned:
        return "None of these values can be planned."
    actions = {(record["to_isolation"], record["to_ordinary"], record["referrals"]) for record in planned}
    low, high = (words.money(end(each["cost"] for each in planned), scenario.currency) for end in (min, max))
    cost = f"The cost stays at {low}" if low == high else f"The cost runs from {low} to {high}"
    # Not "today's": a sweep moves beds once a period, and daily advice may differ.
    first = f"the first {period_noun(scenario)}’s"
    if len(actions) == 1:
        return f"{cost}, and {first} move is the same throughout."
    changing = "bed decision changes" if len({action[:2] for action in actions}) > 1 else "referrals change"
    return f"{cost}, and {first} {changing}."
