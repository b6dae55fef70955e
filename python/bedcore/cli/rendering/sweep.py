"""The report of `bedcore sweep`."""

import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from bedcore.cli.rendering.output import say_warnings
from bedcore.cli.rendering.tables import Column, column, show_table, signed, tenths
from bedcore.cli.rendering.terminal import heading, say, say_item
from bedcore.studies.sweep import Sweep
from bedcore.support.records import Record
from bedcore.support.wording import counted, listed, money, percent

_MOST_WARNINGS = 8


@dataclass(frozen=True)
class SweepReport:
    """Words the points of a sweep over these `keys`, of one scenario or of `several`."""

    keys: Sequence[str]
    several: bool

    def described(self, point: Record) -> str:
        return ", ".join([point["scenario"]] * self.several + [self._changes(point)] * bool(self.keys))

    def warnings(self, points: Sweep) -> list[str]:
        """Each once, dangers first, with the points that it is about unless it is about all."""
        planned = [point for point in points if not point["error"]]
        about: dict[str, list[Record]] = defaultdict(list)
        for point in planned:
            for warning in point["warnings"]:
                about[warning].append(point)
        dangers = {point["danger"] for point in planned}
        shown = sorted(about, key=lambda warning: -len(about[warning]))[:_MOST_WARNINGS]
        texts = []
        for warning in sorted(shown, key=lambda warning: warning not in dangers):
            names = listed([f"({self.described(point)})" for point in about[warning]], most=3)
            texts.append(warning if len(about[warning]) == len(planned) else f"For {names}: " + warning)
        if left := len(about) - len(shown):
            texts.append(f"--json, --csv and --xlsx give each point's warnings, with {left:,} more.")
        return texts

    def show(self, points: Sweep) -> None:
        failed = f", of which {len(points.failed):,} failed" if points.failed else ""
        if points.interrupted:
            say(f"Interrupted after {counted(len(points), 'point')}{failed}.", "bold yellow")
        else:
            say(f"{counted(len(points), 'point')}{failed}.", "bold")
        if not points:
            return
        say_warnings(self.warnings(points))
        say()
        self._show_table(points)
        if "varied" in points[0]:
            self._show_what_matters(points)

    def _changes(self, point: Record) -> str:
        varied = [key for key in self.keys if point.get("varied", key) == key]
        return ", ".join(f"{key}={_value(point[key])}" for key in varied) or "as it is"

    def _show_table(self, points: Sweep) -> None:
        alone = "varied" in points[0]
        labels = [Column("Scenario", [point["scenario"] for point in points], words=True)] * self.several
        if alone:
            labels.append(
                Column("Change", [self._changes(point) for point in points], words=True, wrap_at=40)
            )
        else:
            labels += [Column(key.replace(".", ".\n"), [_value(p[key]) for p in points]) for key in self.keys]
        conversions = [
            "failed"
            if p["error"]
            else "! " * bool(p["danger"]) + signed(p["to_isolation"] - p["to_ordinary"])
            for p in points
        ]
        show_table(
            *labels,
            Column("Convert now", conversions),
            column("Refer now", points, "referrals"),
            _money("Expected cost", points, "cost"),
            _money("Cost change", points, "cost_change", "+")
            if alone
            else _money("Standard error", points, "standard_error"),
            _money("Of the cost,\nin cash", points, "cash"),
            column("Chance of\nany shortage", points, "shortage_chance", percent),
            column("In the worst\nperiod", points, "worst_shortage_chance", percent),
            column("Mean list", points, "mean_waiting", tenths),
            labels=len(labels),
        )
        danger = " ! The coming period may well run short." * any(point["danger"] for point in points)
        say(f"Convert: + to isolation, - back to ordinary use.{danger}", "dim")

    def _show_what_matters(self, points: Sweep) -> None:
        changing = [point for point in points if point["decision_changes"]]
        if changing:
            heading("Today's action changes with")
            for point in changing:
                say_item(f"{self.described(point)}: {point['action']}")
        elif any(point["varied"] and point["decision_changes"] is not None for point in points):
            heading("None of the changes that were planned alters today's action.")


def _money(header: str, points: Sweep, key: str, plus: str = "") -> Column:
    """Each point has its own currency, as hospitals may."""
    return Column(
        header,
        ["-" if p[key] is None else plus * (p[key] > 0) + money(p[key], p["currency"]) for p in points],
    )


def _value(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.12g}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, dict):
        return json.dumps(value, default=str, ensure_ascii=False)
    return "none" if value is None else str(value)
