"""Forecast hubs' files: a row per date and quantile or sample, in the hubverse layout or the older one."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, timedelta

import numpy as np

from bedcore.data.detection import vocabulary
from bedcore.data.detection.selection import select
from bedcore.data.detection.timeline import Timeline, date_columns, dated_rows, read_timeline, spacing
from bedcore.data.errors import DataError
from bedcore.data.forecast import Forecast
from bedcore.data.formats.numbers import is_number, is_unknown
from bedcore.data.formats.table import Table
from bedcore.data.totals.extraction import Options
from bedcore.data.wording import listed

_KINDS = {"quantile": "quantile", "sample": "sample", "mean": "mean", "median": "median", "point": "median"}
_ISSUED = ("reference_date", "forecast_date", "origin_date")
_AHEAD = re.compile(r"^-?\d+ (wk|day)s? ahead ", re.IGNORECASE)
_SAMPLE_LEVELS = np.arange(201) / 200


@dataclass
class _Period:
    quantiles: dict[float, float] = field(default_factory=dict)
    samples: list[float] = field(default_factory=list)
    points: dict[str, float] = field(default_factory=dict)

    def curve(self) -> dict[float, float]:
        if self.quantiles or not self.samples:
            return dict(sorted(self.quantiles.items()))
        return dict(
            zip(_SAMPLE_LEVELS.tolist(), np.quantile(self.samples, _SAMPLE_LEVELS).tolist(), strict=True)
        )

    def mean(self) -> float:
        if "mean" in self.points:
            return self.points["mean"]
        if self.samples:
            return float(np.mean(self.samples))
        curve = self.curve()
        if not curve:
            return self.points["median"]
        return float(np.interp((np.arange(1000) + 0.5) / 1000, list(curve), list(curve.values())).mean())


def _first(table: Table, *names: str) -> str | None:
    return next(filter(None, map(table.find, names)), None)


def is_hub_forecast(table: Table) -> bool:
    return bool(table.find("value") and _first(table, "output_type", "quantile", "sample"))


def read_hub(table: Table, options: Options, notes: list[str]) -> Forecast:
    value = table.column("value", "admissions")
    kind_column, id_column = (
        _first(table, "output_type", "type"),
        _first(table, "output_type_id", "quantile", "sample"),
    )
    rows = select(table, options.where)
    kinds = _kinds(table, rows, kind_column, id_column)
    rows, target = _one_target(table, list(kinds), notes)
    timeline = _target_dates(table, options, target, notes)
    days = dated_rows(table, timeline, rows, value, notes)
    if not days:
        raise DataError(
            f"The rows of {target or 'the forecast'!r} have no dates, so they are not admissions per period."
        )
    _check_one_forecast(table, days, kinds, {value, kind_column, id_column, *timeline.columns})
    periods = _gather(table, days, kinds, value, id_column, options, notes)
    dates = sorted(periods)
    if len(dates) == 1 and not re.search(r"\bday\b|daily", target):
        step, lag = 7, timedelta(0 if options.week_ending is False else 6)
        notes.append("The forecast's one date is taken to mark a week.")
    else:
        step, lag = spacing(dates, timeline, table.remarks, options.week_ending, [] if target else notes)
    issued = _first(table, *_ISSUED)
    made = read_timeline(table, (issued,), options.day_first).days[next(iter(days))] if issued else None
    curves = [periods[day].curve() for day in dates]
    levels = _common_levels(curves, dates)
    if not levels:
        notes.append("The forecast is a single curve, and says nothing of its own uncertainty.")
    quantiles = [np.interp(levels, list(curve), list(curve.values())) for curve in curves] if levels else None
    means = [periods[day].mean() for day in dates]
    return Forecast([day - lag for day in dates], means, levels, quantiles, step, notes, made)


def _kinds(table: Table, rows: list[int], kind_column: str | None, id_column: str | None) -> dict[int, str]:
    spelt = table.labels(kind_column, rows) if kind_column else [id_column or ""] * len(rows)
    values = table.columns[table.column("value", "admissions")]
    kinds = {}
    for row, label in zip(rows, spelt, strict=True):
        kind = vocabulary.words(label)
        if kind in _KINDS:
            kinds[row] = _KINDS[kind]
        elif kind not in ("pmf", "cdf", "category", "observed", "") and is_number(values[row]):
            raise DataError(f"{table.place(row)} has the unknown output type {label!r}.")
    if not kinds:
        raise DataError(f"The rows chosen hold no quantiles, samples or means: {listed(sorted(set(spelt)))}.")
    return kinds


def _one_target(table: Table, rows: list[int], notes: list[str]) -> tuple[list[int], str]:
    name = _first(table, "target", "target_variable")
    if name is None:
        return rows, ""
    labels = table.labels(name, rows)
    stems = {label: _AHEAD.sub("", label) for label in dict.fromkeys(labels)}
    found = list(dict.fromkeys(stems.values()))
    if len(found) > 1:
        found = [
            stem
            for stem in found
            if re.search("hosp|admi", stem) and not re.search("peak|cum|rate|prop", stem)
        ]
        if len(found) != 1:
            raise DataError("The file forecasts several targets.", "where", stems, name)
        notes.append(f"Used the target {found[0]!r}, and left out the others.")
    if vocabulary.CUMULATIVE(found[0]):
        raise DataError(f"{found[0]!r} is cumulative. A forecast of admissions in each period is needed.")
    if not re.search("hosp|admi", found[0], re.IGNORECASE) or re.search("rate|prop", found[0]):
        notes.append(f"The target is {found[0]!r}. Check that it counts hospital admissions.")
    kept = [index for index, label in enumerate(labels) if stems[label] == found[0]]
    return [rows[index] for index in kept], labels[kept[0]]


def _target_dates(table: Table, options: Options, target: str, notes: list[str]) -> Timeline:
    named = options.date_column or _first(table, "target_end_date", "target_date")
    issued, horizon = _first(table, *_ISSUED), table.find("horizon")
    if named:
        return read_timeline(table, (table.column(named, "date_column"),), options.day_first)
    if not (issued and horizon) or len(table.of_kind("date")) > 1:
        return read_timeline(table, date_columns(table, None), options.day_first)
    unit = 1 if re.search(r"\bday\b|daily", target) else 7
    notes.append(f"With no target dates, each period is taken to end {unit} × horizon days after {issued!r}.")
    origins = read_timeline(table, (issued,), options.day_first).days
    steps = table.labels(horizon, range(len(origins)))
    days = [
        origin + timedelta(unit * int(ahead)) if origin and re.fullmatch(r"-?\d{1,3}", ahead) else None
        for origin, ahead in zip(origins, steps, strict=True)
    ]
    return Timeline(("target end date",), days)


def _check_one_forecast(
    table: Table, days: dict[int, date], kinds: dict[int, str], own: set[str | None]
) -> None:
    """Quantiles cannot be added up, so the rows must be of one place, model and round."""
    follows_date = {table.find(name) for name in ("target", "horizon")}
    for name in table.columns:
        if name in own | follows_date or vocabulary.REMARK(name):
            continue
        labels = table.labels(name, days)
        pairs = {(day, kinds[row], label) for (row, day), label in zip(days.items(), labels, strict=True)}
        shares_dates = len(pairs) > len({pair[:2] for pair in pairs})
        is_round = name in map(table.find, (*_ISSUED, "location"))
        if len(set(labels)) > 1 and (is_round or (shares_dates and 2 * len(set(labels)) <= len(labels))):
            raise DataError(
                f"The file holds a forecast for each {name!r}.", "where", sorted(set(labels)), name
            )


def _gather(
    table: Table,
    days: dict[int, date],
    kinds: dict[int, str],
    value: str,
    id_column: str | None,
    options: Options,
    notes: list[str],
) -> dict[date, _Period]:
    values = table.numbers(value, list(days), options.decimal or table.plain_decimal(value), notes)
    ids = (
        dict(zip(days, table.labels(id_column, days), strict=True)) if id_column else dict.fromkeys(days, "")
    )
    periods: dict[date, _Period] = defaultdict(_Period)
    for row, day in days.items():
        number, period, kind = values[row], periods[day], kinds[row]
        if not isinstance(number, float):
            raise DataError(
                f"{table.place(row)} has a {number.value} value, where the forecast needs a count."
            )
        if kind == "sample":
            period.samples.append(number)
            continue
        if kind == "quantile" and not is_unknown(ids[row]):
            earlier = period.quantiles.setdefault(_level(ids[row], table.place(row)), number)
        elif kind == "quantile" and _first(table, "output_type", "type"):
            raise DataError(f"{table.place(row)} is a quantile with no level.")
        else:
            earlier = period.points.setdefault("mean" if kind == "mean" else "median", number)
        if earlier != number:
            raise DataError(f"{table.place(row)} repeats a {kind} of {day} with another value.")
    return periods


def _level(text: str, place: str) -> float:
    try:
        level = float(vocabulary.plain(text).replace(",", ".").rstrip("%")) / (100 if "%" in text else 1)
    except ValueError:
        level = -1
    if not 0 <= level <= 1:
        raise DataError(f"{place} has the quantile level {text!r}, which is not between 0 and 1.")
    return round(level, 9)


def _common_levels(curves: list[dict[float, float]], dates: list[date]) -> list[float]:
    if all(len(curve) < 2 for curve in curves):
        return []
    for curve, day in zip(curves, dates, strict=True):
        if len(curve) < 2:
            raise DataError(f"The forecast has quantiles for other dates, but not for {day}.")
    low, high = max(map(min, curves)), min(map(max, curves))
    return sorted({level for curve in curves for level in curve if low <= level <= high})
