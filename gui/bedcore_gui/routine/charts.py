"""Charts whose horizontal axis counts days: the days ahead, earlier forecasts, and the budget."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import groupby
from operator import itemgetter
from typing import TYPE_CHECKING

import numpy as np

from bedcore.support.records import Record
from bedcore.support.wording import percent
from bedcore_gui import words
from bedcore_gui.charts.over_time import value_at
from bedcore_gui.charts.spec import Axis, Bars, Chart, Line, Marker, ReadOut, Values, from_zero

if TYPE_CHECKING:
    from bedcore import Advice, History

_DAYS_BEHIND = 14
_DAYS_BEFORE_THE_FIRST_FORECAST = 21
_MOST_FORECASTS = 14
_KEY = "Forecast, with its 90% range"


def days_ahead(advice: "Advice", history: "History | None") -> list[Chart]:
    """Patients against beds, and the chance of running short, with today's action and without."""
    days = _numbers(advice.days)
    bands = [(advice.quantile(low), advice.quantile(1 - low)) for low in (0.05, 0.25)]
    patients = Line("Expected", "isolation", days, advice.quantile(0.5), bands)
    beds = [Line("Beds", "ordinary", days, advice.usable_beds)]
    chances: list[Line | Bars] = [Bars("", "shortage", days, advice.shortage_chance)]
    if not np.array_equal(advice.usable_beds, advice.usable_beds_not_acting):
        beds.append(
            Line("Without the action", "capacity", days, advice.usable_beds_not_acting, style="dotted")
        )
        chances = [
            Bars("With the action", "shortage", days, advice.shortage_chance),
            Line("Without", "capacity", days, advice.shortage_chance_not_acting, style="dotted"),
        ]
    counted = _census(history, days[0] - _DAYS_BEHIND) if history else []
    drawn = [*counted, patients, *map(_stepped, beds)]
    doubted = _numbers([doubt.days[-1] for doubt in advice.doubts])
    marks = [
        Marker("In doubt", (day, count), hollow=True)
        for line in counted
        for day, count in zip(line.x.tolist(), line.y.tolist(), strict=True)
        if day in doubted and np.isfinite(count)
    ]
    chance_axis = from_zero(chances, percent, least=0.1, whole=False)
    return [
        replace(_day_chart("Patients against beds", drawn, read=[*counted, patients, *beds]), markers=marks),
        _day_chart("Chance of running short, if no more beds open", chances, chance_axis, percent),
    ]


def forecasts_against_counts(forecasts: Sequence[Record], history: "History | None") -> Chart | None:
    """Forecasts are thinned, by their dates alone, until they can be told apart."""
    if history is None:
        return None
    history = history.daily or history
    made = [(day, list(rows)) for day, rows in groupby(forecasts, itemgetter("made_on"))]
    step = max(7, -(-(made[-1][0] - made[0][0]).days // _MOST_FORECASTS)) if made else 0
    lines: list[Line] = []
    due = date.min
    for day, rows in made:
        if day >= due:
            due = day + timedelta(step)
            lines.append(_forecast([row for row in rows if row["ahead"] <= step] or rows[:1]))
    counted = _census(history, made[0][0].toordinal() - _DAYS_BEFORE_THE_FIRST_FORECAST if made else 0)
    drawn = [
        replace(_joined(line, counted, line.x[0] - history.period_days), label="" if index else _KEY)
        for index, line in enumerate(lines)
    ]
    read = [*counted, *lines]
    return _day_chart("Forecasts against what happened", [*drawn, *counted], read=read) if read else None


def spend_against_budget(
    spending: Sequence[Record], budget: float | None, span: tuple[date, date], currency: str
) -> Chart:
    first = min([span[0], *(each["day"] for each in spending)]).toordinal()
    last = max([span[1], *(each["day"] for each in spending)]).toordinal()
    days = np.arange(first, max(last, first + 6) + 1)
    spent = np.zeros(len(days))
    for each in spending:
        spent[each["day"].toordinal() - first :] = each["total"]
    lines = [Line("Spent", "referrals", days[: last - first + 1], spent[: last - first + 1])]
    if budget is not None:
        lines.append(Line("Budget", "capacity", days, np.full(len(days), budget), style="dotted"))
    title = f"Spent on referrals ({currency})" if currency else "Spent on referrals"
    return _day_chart(title, [_stepped(line) for line in lines], show=words.money, read=lines)


def _forecast(rows: Sequence[Record]) -> Line:
    low, median, high = (np.array([row[name] for row in rows]) for name in ("low", "median", "high"))
    return Line("Forecast", "isolation", _numbers([row["day"] for row in rows]), median, [(low, high)])


def _joined(forecast: Line, counted: Sequence[Line], day: int) -> Line:
    """Fanning out from the count on `day`, if there is one."""
    start = np.array([y for line in counted for y in line.y[line.x == day] if np.isfinite(y)])
    bands = [(np.r_[start, low], np.r_[start, high]) for low, high in forecast.bands]
    return replace(forecast, x=np.r_[[day] * len(start), forecast.x], y=np.r_[start, forecast.y], bands=bands)


def _numbers(days: Sequence[date]) -> Values:
    return np.array([day.toordinal() for day in days])


def _census(history: "History", since: int) -> list[Line]:
    """On each period's last day, with a gap where it was not counted."""
    history = history.daily or history
    ends = _numbers(history.starts) + history.period_days - 1
    if history.census is None or not np.isfinite(history.census[ends >= since]).any():
        return []
    return [Line("Counted", "text", ends[ends >= since], history.census[ends >= since], dots=True)]


def _stepped(line: Line) -> Line:
    """Level through each day, since beds and money do not change gradually."""
    return replace(
        line, x=np.repeat(line.x, 2) + np.resize([-0.5, 0.5], 2 * len(line.x)), y=np.repeat(line.y, 2)
    )


def _day_chart(
    title: str,
    series: Sequence[Line | Bars],
    y: Axis | None = None,
    show: Callable[[float], str] = words.count,
    read: Sequence[Line | Bars] = (),
) -> Chart:
    """`read` is what the read-out describes, if that is not what is drawn."""
    read = read or series
    first, last = (int(end(np.concatenate([each.x for each in read]))) for end in (np.min, np.max))

    def read_out(column: int, _row: int) -> ReadOut:
        day = first + column
        facts = [
            f"{each.label or 'Chance'}: {value_at(each, int(at), show)}"
            for each in read
            for at in np.flatnonzero((each.x == day) & np.isfinite(each.y))
        ]
        return ReadOut([words.day(date.fromordinal(day), "dddd d MMMM"), *facts])

    def tick(day: float) -> str:
        return words.day(date.fromordinal(round(day)), "d MMM")

    x = Axis(first - 0.5, last + 0.5, label=tick, origin=first, days=True)
    return Chart(title, x, y or from_zero(series), series, read_out, range(first, last + 1), zooms=True)
