"""The charts of a plan."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from bedcore import Plan, Run, Scenario
from bedcore.advice.caveats import extrapolated_periods
from bedcore.scenario.wording import period_noun
from bedcore.support.records import Record
from bedcore.support.wording import percent
from bedcore_gui import words
from bedcore_gui.charts.over_time import Observed, observed_line, time_chart
from bedcore_gui.charts.spec import Bars, Chart, Line, Values, close_to, from_zero, ranking

SAMPLES = 5
_MOST_PARTS = 7
HOW_TO_READ = "Lines: the middle of the simulated futures. Inner band: half of them. Outer band: 9 in 10."
_BANDS = ((0.05, 0.95), (0.25, 0.75))


def fan(run: Run, name: str, label: str, colour: str) -> Line:
    median = run.quantile(name, 0.5)
    bands = [(run.quantile(name, low), run.quantile(name, high)) for low, high in _BANDS]
    samples = getattr(run, name)[:SAMPLES].copy()  # A view would keep the whole run alive.
    return Line(label, colour, np.arange(1, len(median) + 1), median, bands, samples)


def plan_charts(plan: Plan) -> dict[str, Chart]:
    run, scenario = plan.run, plan.scenario
    noun, costs = period_noun(scenario), _largest(plan.cost_records())
    isolation = [
        fan(run, "isolation_beds", "Beds", "ordinary"),
        replace(fan(run, "isolation_patients", "Patients", "isolation"), style="dashed"),
    ]
    # A ceiling far above the ward would flatten it.
    if from_zero(isolation).high > scenario.beds.total / 2:
        isolation += _limit("All beds", scenario, scenario.beds.total)
    # Both would lie in a thin strip at the top of an axis from zero.
    ordinary = [
        replace(fan(run, "ordinary_beds", "Beds", "ordinary"), bands=(), samples=None),
        replace(fan(run, "ordinary_patients", "Patients", "referrals"), style="dashed"),
    ]
    occupancy = [_occupancy(run), *_limit("Ceiling for electives", scenario, scenario.limits.max_occupancy)]
    electives = [
        fan(run, "elective_admissions", "Admitted", "ordinary"),
        fan(run, "referrals", "Referred", "referrals"),
        *_limit("Theatres", scenario, scenario.limits.max_electives),
    ]
    chance: list[Line | Bars] = [
        Bars("", "shortage", _periods(scenario), run.shortage_chance),
        *_limit(
            "Goal, on average" if plan.daily_periods else "Your limit",
            scenario,
            scenario.goals.shortage_risk,
        ),
    ]
    chance_axis = from_zero(chance, percent, least=0.1, whole=False)
    return {
        "isolation": time_chart("Isolation ward", scenario, isolation),
        "shortage": time_chart("Chance of too few isolation beds", scenario, chance, chance_axis, percent),
        "arrivals": time_chart(f"Epidemic arrivals a {noun}", scenario, _arrivals(run)),
        "ordinary": time_chart("Ordinary wards", scenario, ordinary, close_to(ordinary)),
        "waiting": time_chart("Waiting list", scenario, [fan(run, "waiting", "Waiting", "waiting")]),
        "electives": time_chart(f"Electives a {noun}", scenario, electives),
        "occupancy": time_chart("Occupancy", scenario, occupancy, close_to(occupancy, percent), percent),
        "costs": ranking(
            "Where the cost goes" if costs else "This plan costs nothing",
            [part["label"] for part in costs],
            [part["cost"] for part in costs],
            [percent(part["share"]) for part in costs],
            words.money_in(scenario),
            first_apart=False,
        ),
    }


def _periods(scenario: Scenario) -> Values:
    return np.arange(1, scenario.horizon.periods + 1)


def _limit(label: str, scenario: Scenario, limit: float | Sequence[float] | None) -> list[Line]:
    periods = _periods(scenario)
    return (
        []
        if limit is None
        else [Line(label, "capacity", periods, np.resize(limit, len(periods)), style="dotted")]
    )


def _occupancy(run: Run) -> Line:
    median, *ends = np.quantile(run.occupancy, (0.5, *_BANDS[0], *_BANDS[1]), axis=0)
    bands = [(ends[0], ends[1]), (ends[2], ends[3])]
    return Line("Ordinary beds in use", "ordinary", _periods(run.scenario), median, bands)


def _arrivals(run: Run) -> list[Line]:
    forecast = fan(run, "epidemic_arrivals", "Forecast", "isolation")
    if not (beyond := extrapolated_periods(run.scenario)):
        return [forecast]
    published = np.where(forecast.x < beyond[0], forecast.y, np.nan)
    later = forecast.x >= beyond[0] - 1
    extrapolated = Line("Extrapolated", "isolation", forecast.x[later], forecast.y[later], style="dotted")
    return [replace(forecast, y=published), extrapolated]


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
    ends = [chart.y.low, chart.y.high, *(float(end(each)) for each in samples for end in (np.min, np.max))]
    return replace(chart, y=replace(chart.y, low=min(ends), high=max(ends)))


def without_samples(chart: Chart) -> Chart:
    series = [replace(each, samples=None) if isinstance(each, Line) else each for each in chart.series]
    return replace(chart, series=series)
