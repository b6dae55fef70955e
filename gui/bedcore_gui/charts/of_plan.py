"""The charts of a plan."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from bedcore import Plan, Run, Scenario
from bedcore.scenario.wording import period_noun
from bedcore.support.records import Record
from bedcore.support.wording import percent
from bedcore_gui.charts.over_time import Observed, observed_line, time_chart
from bedcore_gui.charts.spec import Bars, Chart, Line, from_zero, ranking

SAMPLES = 5
_MOST_PARTS = 7
HOW_TO_READ = "Lines: the middle of the simulated futures. Darker band: half of them. Paler band: 9 in 10."


def fan(run: Run, name: str, label: str, colour: str) -> Line:
    median = run.quantile(name, 0.5)
    bands = [
        (run.quantile(name, low), run.quantile(name, high)) for low, high in ((0.05, 0.95), (0.25, 0.75))
    ]
    samples = getattr(run, name)[:SAMPLES].copy()  # A view would keep the whole run alive.
    return Line(label, colour, np.arange(1, len(median) + 1), median, bands, samples)


def plan_charts(plan: Plan) -> dict[str, Chart]:
    run, scenario = plan.run, plan.scenario
    periods = np.arange(1, scenario.horizon.periods + 1)
    total = Line("All beds", "capacity", periods, np.full(len(periods), scenario.beds.total), style="dotted")

    def ward(name: str) -> list[Line]:
        return [
            fan(run, f"{name}_beds", "Beds", "ordinary"),
            replace(fan(run, f"{name}_patients", "Patients", "isolation"), style="dashed"),
        ]

    isolation = ward("isolation")
    # A ceiling far above the ward would flatten it.
    if from_zero(isolation).high > scenario.beds.total / 2:
        isolation.append(total)
    waiting = [fan(run, "waiting", "Waiting", "waiting"), fan(run, "referrals", "Referred", "referrals")]
    chance = [Bars("", "shortage", periods, (run.shortage > 0).mean(axis=0))]
    chance_axis = from_zero(chance, percent, least=0.1, whole=False)
    arrivals = [fan(run, "epidemic_arrivals", "Forecast", "isolation")]
    costs = _largest(plan.cost_records())
    return {
        "isolation": time_chart("Isolation ward", scenario, isolation),
        "ordinary": time_chart("Ordinary ward", scenario, [*ward("ordinary"), total]),
        "waiting": time_chart("Waiting list", scenario, waiting),
        "shortage": time_chart("Chance of too few isolation beds", scenario, chance, chance_axis, percent),
        "arrivals": time_chart(f"Epidemic arrivals a {period_noun(scenario)}", scenario, arrivals),
        "costs": ranking(
            "Where the cost goes" if costs else "This plan costs nothing",
            [part["label"] for part in costs],
            [part["cost"] for part in costs],
            [percent(part["share"]) for part in costs],
            first_apart=False,
        ),
    }


def _largest(parts: list[Record]) -> list[Record]:
    if len(parts) <= _MOST_PARTS:
        return parts
    kept, rest = parts[: _MOST_PARTS - 1], parts[_MOST_PARTS - 1 :]
    sums = {name: sum(part[name] for part in rest) for name in ("cost", "share")}
    return [*kept, {"label": "Everything else", **sums}]


def with_history(charts: Mapping[str, Chart], scenario: Scenario, observed: Observed) -> dict[str, Chart]:
    """A plan's charts, with what was observed drawn before the forecast."""
    arrivals, past = charts["arrivals"], observed_line(scenario, observed)
    if past:
        lines = [past, *(line for line in arrivals.series if isinstance(line, Line))]
        arrivals = time_chart(arrivals.title, scenario, lines)
    return {**charts, "arrivals": arrivals}


def with_samples(chart: Chart) -> Chart:
    """Tall enough for them: a single future may leave the bands."""
    samples = [each.samples for each in chart.series if isinstance(each, Line) and each.samples is not None]
    return replace(chart, y=replace(chart.y, high=max([chart.y.high, *(float(s.max()) for s in samples)])))


def without_samples(chart: Chart) -> Chart:
    series = [replace(each, samples=None) if isinstance(each, Line) else each for each in chart.series]
    return replace(chart, series=series)
