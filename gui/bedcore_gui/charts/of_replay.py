"""The charts of a replay."""

from collections.abc import Sequence

import numpy as np

from bedcore import Replay
from bedcore.scenario.wording import period_noun
from bedcore.support.records import Record
from bedcore_gui.charts.over_time import time_chart
from bedcore_gui.charts.spec import Chart, Line, Values


def replay_charts(replay: Replay, rival: str) -> list[Chart]:
    """The beds that the plan and one `rival` held, day by day, and how the stated risk came out."""
    scenario, labels = replay.runs["optimal"].scenario, {r["policy"]: r["label"] for r in replay.records()}
    days, periods = _columns(replay.day_records()), _columns(replay.period_records())
    day, period = (np.arange(1, len(each["census"]) + 1) for each in (days, periods))
    beds = [
        Line("Patients", "text", day, days["census"]),
        Line(labels["optimal"], "ordinary", day, days["optimal_beds"]),
        Line(labels[rival], "isolation", day, days[f"{rival}_beds"], style="dashed"),
    ]
    busiest = [
        Line("Patients", "text", period, periods["busiest"], dots=True),
        Line("Stated 95% level", "shortage", period, periods["busiest_high"], style="dashed"),
    ]
    return [
        time_chart("Isolation beds held", scenario, beds, step_days=1),
        time_chart(f"Each {period_noun(scenario)}’s busiest day", scenario, busiest),
    ]


def _columns(records: Sequence[Record]) -> dict[str, Values]:
    return {name: np.array([record[name] for record in records]) for name in records[0]}
