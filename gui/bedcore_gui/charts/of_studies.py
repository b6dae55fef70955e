"""The charts of a comparison and a sweep."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np

from bedcore import Comparison, Scenario
from bedcore.scenario.wording import period_noun
from bedcore.support.records import Record
from bedcore.support.wording import percent
from bedcore_gui import words
from bedcore_gui.charts.spec import Chart, Line, Marker, ReadOut, around, from_zero, ranking


def comparison_charts(comparison: Comparison) -> list[Chart]:
    outcomes = list(comparison.values())
    money = partial(words.money, currency=outcomes[0].currency)
    costs = [outcome.cost for outcome in outcomes]
    labels, notes = [outcome.label for outcome in outcomes], [money(cost) for cost in costs]
    curve = sorted(
        (point["isolation_beds"], point["cost"], point["too_risky"]) for point in comparison.static_curve
    )
    beds, fixed, too_risky = (np.array(values) for values in zip(*curve, strict=True))
    planned, best = comparison["optimal"].cost, comparison["best_static"].cost
    lines = [
        Line("Fixed beds", "isolation", beds, np.where(too_risky, np.nan, fixed), dots=True),
        *[Line("Too risky", "capacity", beds, np.where(too_risky, fixed, np.nan), style="dotted", dots=True)]
        * bool(too_risky.any()),
        Line("This plan", "ordinary", beds, np.full(len(beds), planned), style="dashed"),
    ]

    def read(column: int, _row: int) -> ReadOut:
        held, cost = words.count(beds[column]), money(fixed[column])
        return ReadOut([f"Isolation beds held: {held}", f"Cost: {cost}", f"This plan: {money(planned)}"])

    return [
        ranking("Expected cost", labels, costs, notes, money, first_apart=True),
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


def sweep_charts(records: Sequence[Record], key: str, scenario: Scenario) -> list[Chart]:
    """Results against the value of `key`. Failed points are gaps."""
    now = scenario.get(key)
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
        chart(
            words.with_currency("Expected cost", scenario),
            words.money_in(scenario),
            {"cost": ("", "ordinary")},
        ),
        chart(f"The first {period_noun(scenario)}’s move", words.count, actions),
        chart("Chance of any shortage", percent, {"shortage_chance": ("", "shortage")}),
        chart("Average waiting list", words.count, {"mean_waiting": ("", "waiting")}),
    ]
