"""Charts whose horizontal axis counts periods from 1, and shows their dates if there are any."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta

import numpy as np

from bedcore import Scenario
from bedcore.advice.caveats import extrapolated_periods
from bedcore.scenario.wording import period_noun
from bedcore_gui import words
from bedcore_gui.charts.spec import Axis, Bars, Chart, Line, ReadOut, from_zero

_FEWEST_PAST_PERIODS = 12


@dataclass(frozen=True, eq=False)
class Observed:
    """Past arrivals, by their period's first day."""

    arrivals: Mapping[date, float] = field(default_factory=dict)
    period_days: float = 7
    label: str = "Observed"


def time_chart(
    title: str,
    scenario: Scenario,
    series: Sequence[Line | Bars],
    y: Axis | None = None,
    show: Callable[[float], str] = words.count,
    step_days: float | None = None,
) -> Chart:
    """`step_days` is the length of a step across, where that is not the scenario's period."""
    first, last = (int(end(np.concatenate([each.x for each in series]))) for end in (np.min, np.max))
    start, days = scenario.horizon.start, step_days or scenario.horizon.period_days
    noun = "Day" if step_days == 1 else period_noun(scenario).capitalize()
    is_long = (last - first) * days > 366

    extrapolated = extrapolated_periods(scenario)

    def first_day(period: float) -> date:
        assert start is not None
        return start + timedelta((period - 1) * days)

    def tick(period: float) -> str:
        if start is None:
            return words.count(period)
        return words.day(first_day(period), "d MMM ’yy" if is_long else "d MMM")

    def read(column: int, _row: int) -> ReadOut:
        period = first + column
        lines = [f"{noun} {period}"]
        if start:
            lines[0] = f"{lines[0]}, from " if period > 0 else "From "
            lines[0] += words.day(first_day(period))
        for each in series:
            for at in np.flatnonzero((each.x == period) & np.isfinite(each.y)):
                lines.append(f"{each.label or 'Chance'}: {value_at(each, int(at), show)}")
        return ReadOut(lines + ["Beyond the published forecast"] * (not step_days and period in extrapolated))

    x = Axis(first - 0.5, last + 0.5, "" if start else noun, tick, origin=1, days=days == 1)
    return Chart(title, x, y or from_zero(series), series, read, range(first, last + 1), zooms=True)


def value_at(series: Line | Bars, at: int, show: Callable[[float], str]) -> str:
    if isinstance(series, Bars) or not series.bands:
        return show(series.y[at])
    low, high = (show(end[at]) for end in series.bands[0])
    if series.style == "none":
        return f"{low} to {high}"
    return show(series.y[at]) + (f" ({low} to {high})" if low != high else "")


def observed_line(scenario: Scenario, observed: Observed) -> Line | None:
    """Arrivals in the periods before the scenario starts, with a gap wherever they are not known."""
    horizon = scenario.horizon
    if horizon.start is None or horizon.period_days != observed.period_days:
        return None
    x = np.arange(1 - max(horizon.periods, _FEWEST_PAST_PERIODS), 1)
    y = np.full(len(x), np.nan)
    for day, arrivals in observed.arrivals.items():
        period = 1 + round((day - horizon.start).days / horizon.period_days)
        if x[0] <= period <= 0:
            y[period - x[0]] = arrivals
    known = np.flatnonzero(np.isfinite(y))
    return Line(observed.label, "text", x[known[0] :], y[known[0] :], dots=True) if len(known) else None
