"""The charts of a comparison, a sweep and a replay."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from bedcore import Comparison, Replay
from bedcore.support.records import Record
from bedcore.support.wording import percent
from bedcore_gui import words
from bedcore_gui.charts.over_time import time_chart
from bedcore_gui.charts.spec import Chart, Line, Marker, ReadOut, Style, around, from_zero, ranking


def comparison_charts(comparison: Comparison) -> list[Chart]:
    outcomes = list(comparison.values())
    costs = [outcome.cost for outcome in outcomes]
    labels, notes = [outcome.label for outcome in outcomes], [words.money(cost) for cost in costs]
    curve = sorted((point["isolation_beds"], point["cost"]) for point in comparison.static_curve)
    beds, fixed = (np.array(values) for values in zip(*curve, strict=True))
    planned, best = comparison["optimal"].cost, comparison["best_static"].cost
    lines = [
        Line("Fixed beds", "isolation", beds, fixed, dots=True),
        Line("This plan", "ordinary", beds, np.full(len(beds), planned), style="dashed"),
    ]

    def read(column: int, _row: int) -> ReadOut:
        held, cost = words.count(beds[column]), words.money(fixed[column])
        return ReadOut(
            [f"Isolation beds held: {held}", f"Cost: {cost}", f"This plan: {words.money(planned)}"]
        )

    return [
        ranking("Expected cost", labels, costs, notes, first_apart=True),
        Chart(
            "If the number of isolation beds never changed",
            around(beds, "Isolation beds held"),
            from_zero(lines, whole=False),
            lines,
            read,
            beds.tolist(),
            markers=[Marker(f"Best: {words.count(comparison.static_beds)}", (comparison.static_beds, best))],
        ),
    ]


def sweep_charts(records: Sequence[Record], key: str, now: object) -> list[Chart]:
    """Results against the value of `key`, which is `now` in the scenario itself. Failed points are gaps."""
    x = np.array([record[key] for record in records], dtype=float)

    def chart(title: str, show: Callable[[float], str], parts: Mapping[str, tuple[str, str]]) -> Chart:
        lines = [
            Line(label, colour, x, np.array([record[name] for record in records], dtype=float), dots=True)
            for name, (label, colour) in parts.items()
        ]

        def read(column: int, _row: int) -> ReadOut:
            facts = [
                f"{line.label or title}: {show(line.y[column]) if np.isfinite(line.y[column]) else 'no plan'}"
                for line in lines
            ]
            return ReadOut([f"{words.input_name(key)} {words.short(x[column])}", *facts])

        is_chance = show is percent
        y = from_zero(lines, percent, least=0.1, whole=False) if is_chance else from_zero(lines)
        own = [at for at in np.flatnonzero(x == now) if np.isfinite(lines[0].y[at]) and len(lines) == 1]
        markers = [Marker("Now", (x[at], lines[0].y[at])) for at in own]
        return Chart(title, around(x, words.input_name(key)), y, lines, read, x.tolist(), markers=markers)

    actions = {
        "to_isolation": ("Convert", "isolation"),
        "to_ordinary": ("Convert back", "ordinary"),
        "referrals": ("Refer", "referrals"),
    }
    return [
        chart("Expected cost", words.money, {"cost": ("", "ordinary")}),
        chart("What to do now", words.count, actions),
        chart("Chance of any shortage", percent, {"shortage_chance": ("", "shortage")}),
        chart("Average waiting list", words.count, {"mean_waiting": ("", "waiting")}),
    ]


def replay_charts(replay: Replay) -> list[Chart]:
    records, scenario = replay.period_records(), replay.runs["optimal"].scenario
    x = np.arange(1, len(records) + 1)
    values = {name: np.array([record[name] for record in records]) for name in records[0]}
    policies: list[tuple[str, str, str, Style]] = [
        ("optimal", "This plan", "ordinary", "solid"),
        ("rule_of_thumb", "Rule of thumb", "referrals", "dashed"),
        ("best_static", "Best fixed beds", "isolation", "dotted"),
    ]
    beds = [
        Line(label, colour, x, values[f"{name}_beds"], style=style) for name, label, colour, style in policies
    ]
    low, high = values["forecast_low"], values["forecast_high"]
    admissions = [
        Line("Admitted", "text", x, values["admissions"], dots=True),
        Line("Forecast (90% range)", "isolation", x, (low + high) / 2, [(low, high)], style="none"),
    ]
    census = Line("Patients", "text", x, values["census"], dots=True)
    return [
        time_chart("Isolation beds that each approach would have held", scenario, [census, *beds]),
        time_chart("Admissions, against the forecast made just before", scenario, admissions),
    ]
