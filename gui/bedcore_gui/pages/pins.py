"""Pinned scenarios, side by side with the one being edited."""

from dataclasses import dataclass, replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from bedcore import Scenario
from bedcore.scenario import FIELDS
from bedcore.scenario.wording import period_noun
from bedcore.support.records import Record
from bedcore_gui import words
from bedcore_gui.charts.card import ChartCard, chart_grid, link
from bedcore_gui.charts.over_time import time_chart
from bedcore_gui.charts.spec import Line
from bedcore_gui.columns import outcome_columns
from bedcore_gui.forms.rows import plain_label
from bedcore_gui.planner import Planner
from bedcore_gui.solving import Solved
from bedcore_gui.table import Column, RecordTable
from bedcore_gui.widgets import button, column, row
from bedcore_gui.worker import Worker

_COLOURS = {"A": "isolation", "B": "referrals", "C": "waiting", "D": "extra"}
_CHARTS = {
    "isolation": "Isolation beds (middle future)",
    "waiting": "Waiting list (middle future)",
}


@dataclass(frozen=True)
class Pin:
    """A plan's results alone: its policy could fill a gigabyte."""

    scenario: Scenario
    results: Record
    lines: dict[str, Line]

    @classmethod
    def of(cls, solved: Solved) -> "Pin":
        run, decision = solved.plan.run, solved.plan.decision
        results = {
            **{name: getattr(decision, name) for name in ("to_isolation", "to_ordinary", "referrals")},
            "cost": run.mean_cost,
            "shortage_chance": run.any_shortage_chance,
            "mean_waiting": float(run.waiting.mean()),
            "resolution": run.resolution,
        }
        firsts = {name: solved.charts[name].series[0] for name in _CHARTS}
        lines = {
            name: replace(line, bands=(), samples=None)
            for name, line in firsts.items()
            if isinstance(line, Line)
        }
        return cls(run.scenario, results, lines)


class PinBoard(QWidget):
    """The document's pins with their results. In a season they are planned again on the latest counts."""

    changed = Signal()

    def __init__(self, planner: Planner) -> None:
        super().__init__()
        self._planner, self._document = planner, planner.document
        self._now: Pin | None = None
        self._solved: Solved | None = None
        self._results: dict[object, Pin] = {}
        self._tried: object = None
        self.worker = Worker(self)
        self.pin_button = button("Pi&n This Scenario", self.pin, "primary")
        self._unpin, self._restore = QPushButton("Unpin    "), QPushButton("Go Back To    ")
        for each in (self._unpin, self._restore):
            each.setMenu(QMenu(each))
        self._hint = plain_label(role="muted")
        self.table = RecordTable("Pinned scenarios", rows_shown=11)
        self.cards = [ChartCard() for _ in _CHARTS]
        link(self.cards)
        controls = row(self.pin_button, self._hint, self._restore, self._unpin, grow=[0, 1])
        self.setLayout(column(controls, self.table, chart_grid(self.cards, 2), grow=[0, 0, 1]))
        planner.changed.connect(self._follow)
        self._document.season_changed.connect(self._show)
        self.worker.changed.connect(self.changed)
        self._follow()
        self._show()

    @property
    def pins(self) -> dict[str, Pin]:
        """By letter, those whose results are known."""
        keys = {letter: self._key(scenario) for letter, scenario in self._pinned().items()}
        return {letter: self._results[key] for letter, key in keys.items() if key in self._results}

    def pin(self) -> None:
        if self._now and self.pin_button.isEnabled():
            self._results[self._key(self._document.scenario)] = self._now
            letter = next(letter for letter in _COLOURS if letter not in self._pinned())
            self._set(letter, self._document.scenario)

    def unpin(self, letter: str) -> None:
        self._set(letter, None)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._tried = None
        self._plan_the_rest()

    def records(self) -> list[Record]:
        """A row per scenario: its results, and the inputs in which the scenarios differ."""
        pins, keys = self._all(), self._differing()
        return [
            {"pin": letter, "scenario": pin.scenario.name, **pin.results}
            | {key: pin.scenario.get(key) for key in keys}
            for letter, pin in pins.items()
        ]

    def _pinned(self) -> dict[str, Scenario]:
        return {letter: self._document.pins[letter] for letter in _COLOURS if letter in self._document.pins}

    def _key(self, scenario: Scenario) -> object:
        return scenario, self._document.season_copy

    def _set(self, letter: str, scenario: Scenario | None) -> None:
        self.worker.attempt(partial(self._document.set_pin, letter, scenario))

    def _plan_the_rest(self) -> None:
        missing = [each for each in self._pinned().values() if self._key(each) not in self._results]
        if missing and self.isVisible() and self._planner.is_final and self._tried != self._key(missing[0]):
            self._tried = key = self._key(missing[0])
            job = self._planner.job(missing[0])

            def keep(pin: Pin) -> None:
                self._results[key] = pin
                self._show()

            self.worker.start("Planning the pinned scenarios", lambda progress: Pin.of(job(progress)), keep)

    def _all(self) -> dict[str, Pin]:
        return ({"Now": self._now} if self._now else {}) | self.pins

    def _differing(self) -> list[str]:
        pins = self._all().values()
        return [key for key in FIELDS if key != "name" and len({pin.scenario.get(key) for pin in pins}) > 1]

    def _follow(self) -> None:
        if (solved := self._planner.current) is not self._solved:
            self._solved, self._now = solved, Pin.of(solved) if solved else None
            self._show()
        self._enable()

    def _enable(self) -> None:
        pinned = self._pinned().values()
        is_full = len(pinned) == len(_COLOURS)
        self.pin_button.setEnabled(
            self._planner.is_final and not is_full and self._document.scenario not in pinned
        )
        self._hint.setText(
            "Unpin one to make room for another."
            if is_full
            else "Pin it, then change the inputs. The two appear side by side."
        )
        self._plan_the_rest()

    def _show(self) -> None:
        wanted = set(map(self._key, self._pinned().values()))
        self._results = {key: pin for key, pin in self._results.items() if key in wanted}
        pins = self._all()
        scenarios = {"Now": self._document.scenario} | self._pinned()
        names = {letter: f"{letter}: {words.scenario_name(each)[:40]}" for letter, each in scenarios.items()}
        rows = [
            {"item": result.heading.replace("\n", " ")}
            | {letter: result.text(pin.results) for letter, pin in pins.items()}
            for result in outcome_columns(self._document.scenario)
        ]
        rows += [
            {"item": words.input_name(key)}
            | {letter: words.input_value(key, pin.scenario.get(key)) for letter, pin in pins.items()}
            for key in self._differing()
        ]
        self.table.fill([Column("", "item", str), *(Column(names[each], each, str) for each in pins)], rows)
        for control, act in ((self._unpin, self.unpin), (self._restore, self._go_back)):
            control.setEnabled(bool(self._pinned()))
            for action in control.menu().actions():
                control.menu().removeAction(action)
                action.deleteLater()  # It may be the one that is running.
            for letter in self._pinned():
                control.menu().addAction(names[letter].replace("&", "&&"), partial(act, letter))
        self._draw(pins)
        self._enable()
        self.changed.emit()

    def _draw(self, pins: dict[str, Pin]) -> None:
        scenarios = [pin.scenario for pin in pins.values()]
        calendars = {(each.horizon.start, period_noun(each)) for each in scenarios}
        for chart_card, (name, title) in zip(self.cards, _CHARTS.items(), strict=True):
            lines = [
                replace(pin.lines[name], label=letter, colour=_COLOURS[letter], style="dashed")
                if letter in _COLOURS
                else replace(pin.lines[name], label=letter, colour="ordinary")
                for letter, pin in pins.items()
            ]
            # Plans that start on different days are lined up by period instead.
            undated = {} if len(calendars) == 1 else {"horizon.start": None}
            chart_card.show_chart(time_chart(title, scenarios[0].replace(undated), lines) if pins else None)

    def _go_back(self, letter: str) -> None:
        self._document.replace_scenario(self._document.pins[letter], f"Go Back to Pin {letter}")
