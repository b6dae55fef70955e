"""The charts of a trade-off: beds, list and money against the risk of running short."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from bedcore import Tradeoff
from bedcore.scenario.wording import period_noun
from bedcore.support.wording import percent
from bedcore_gui import words
from bedcore_gui.charts.spec import Axis, Chart, Line, Marker, ReadOut, around
from bedcore_gui.columns import risk_column


def trade_off_charts(trade_off: Tradeoff) -> list[Chart]:
    scenario, risk, noun = trade_off.scenario, risk_column(trade_off).key, period_noun(trade_off.scenario)
    points = sorted(trade_off.records(), key=lambda point: point[risk])
    risks = np.array([point[risk] for point in points])
    current = next(place for place, point in enumerate(points) if point["current"])
    title = f"Share of {noun}s short" if trade_off.daily else f"Chance of running short in the worst {noun}"
    across = Axis(0, 1.06 * max(risks[-1], 0.05), title, percent, whole=False)

    def chart(name: str, key: str, colour: str, show: Callable[[float], str]) -> Chart:
        values = np.array([point[key] for point in points], dtype=float)
        up = around(np.array([0.97 * values.min(), 1.03 * values.max()]))
        return Chart(
            name,
            across,
            replace(up, low=max(up.low, 0), whole=True),
            [Line("", colour, risks, values, dots=True)],
            lambda place, _: ReadOut([f"Risk {percent(risks[place])}", f"{name}: {show(values[place])}"]),
            risks.tolist(),
            markers=[Marker("As planned", (risks[current], values[current]))],
        )

    money = words.money_in(scenario)
    return [
        chart("Isolation beds at the peak", "peak_isolation_beds", "isolation", words.count),
        chart("Patients waiting at the end", "final_waiting", "waiting", words.count),
        chart(words.with_currency("Spent on referrals", scenario), "subsidy_spend", "referrals", money),
        chart(words.with_currency("All cash", scenario), "cash", "ordinary", money),
    ]
