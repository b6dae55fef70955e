"""Forecast hubs' files: a row per date and quantile or sample, in the hubverse layout or the older one."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, timedelta

import numpy as np

from bedcore.data.detection import vocabulary
from bedcore.data.detection.quantities import is_admissions, quantity
from bedcore.data.detection.selection import chosen_columns, select, which_rows
from bedcore.data.detection.timeline import Days, dated_rows
from bedcore.data.errors import DataError
from bedcore.data.findings import Findings
from bedcore.data.forecast import Forecast
from bedcore.data.forecasts.future import issue_date
from bedcore.data.forecasts.hub_dates import horizon_column, period_length, target_dates
from bedcore.data.forecasts.target import check_target
from bedcore.data.formats.column import Rows, group_count, groups
from bedcore.data.formats.numbers import Unknown, is_number, is_unknown
from bedcore.data.formats.table import DatedTable
from bedcore.data.options import ReadOptions
from bedcore.data.wording import listed
from bedcore.support.messages import Option

_KINDS = {"quantile": "quantile", "sample": "sample", "mean": "mean", "median": "median", "point": "median"}
_UNUSED_KINDS = ("pmf", "cdf", "cmf", "category", "observed", "")
_AHEAD = re.compile(r"^-?\d+ (wk|day)s? ahead ", re.IGNORECASE)
_SAMPLE_LEVELS = np.arange(201) / 200
_SAMPLE_NUMBER = vocabulary.Meaning("run sample draw sim chain seed", "trajector simulation iteration replic")
_TASK = vocabulary.PLACE | vocabulary.Meaning("", "model team scenario")


@dataclass
class _Distribution:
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


@dataclass(frozen=True)
class _Columns:
    """Where the value is, its output type, and its level or sample's number."""

    value: str
    kind: str | None
    level: str | None

    @classmethod
    def of(cls, table: DatedTable) -> "_Columns":
        kind = table.find("output_type", "type")
        if (
            kind
            and table.find("sample")
            and not any(vocabulary.words(k) in _KINDS for k in table.columns[kind].texts(50))
        ):
            kind = None  # EpiNow2's type tells its estimates from its forecast.
        level = table.find("output_type_id", "type_id", "quantile", "sample")
        return cls(table.require("value", "admissions"), kind, level)


def task_columns(table: DatedTable) -> list[str]:
    """The columns that say what is forecast, for where, by whom and when."""
    own = {
        *vars(_Columns.of(table)).values(),
        horizon_column(table),
        table.find("target_end_date", "target_date"),
    }
    return [name for name in table.columns if name not in own and not _SAMPLE_NUMBER(name)]


def read_hub(table: DatedTable, options: ReadOptions, findings: Findings) -> Forecast:
    columns = _Columns.of(table)
    rows = _usable_rows(table, columns, select(table, options.where))
    rows, target = _one_target(table, rows, options, findings)
    timeline = target_dates(table, rows, target, options, findings)
    if not timeline.days[rows].any():
        raise DataError(
            f"The rows of {target or 'the forecast'!r} have no dates, so they are not admissions per period."
        )
    rows = dated_rows(table, timeline, rows, columns.value, findings.notes)
    days = timeline.days[rows]
    _check_one_forecast(table, rows, days, timeline.columns)
    periods = _gather(table, columns, rows, days, options, findings.notes)
    dates = sorted(periods)
    step, lag = period_length(table, timeline, rows, target, options, findings)
    curves = [periods[day].curve() for day in dates]
    levels = _common_levels(curves, dates)
    quantiles = [np.interp(levels, list(curve), list(curve.values())) for curve in curves] if levels else None
    means = [periods[day].mean() for day in dates]
    starts = [day - timedelta(lag) for day in dates]
    return Forecast(starts, means, levels, quantiles, step, issued=issue_date(table, rows, options))


def _usable_rows(table: DatedTable, columns: _Columns, rows: Rows) -> Rows:
    if columns.kind is None:
        return rows
    kinds = table.labels(columns.kind, rows)
    unknown = rows[kinds.holds(lambda kind: vocabulary.words(str(kind)) not in (*_KINDS, *_UNUSED_KINDS))]
    for row in unknown[table.columns[columns.value].take(unknown).holds(is_number)][:1]:
        raise DataError(
            f"{table.place(row)} has the unknown output type {table.columns[columns.kind][row]!r}."
        )
    usable = rows[kinds.holds(lambda kind: vocabulary.words(str(kind)) in _KINDS)]
    if not len(usable):
        raise DataError(
            f"The rows chosen hold no quantiles, samples or means: {listed(sorted(kinds.texts()))}."
        )
    return usable


def _one_target(table: DatedTable, rows: Rows, options: ReadOptions, findings: Findings) -> tuple[Rows, str]:
    name = table.find("target", "target_variable", "outcome_variable", "variable")
    if name is None:
        return rows, ""
    labels = table.labels(name, rows)
    stems = {label: _AHEAD.sub("", label) for label in labels.texts()}
    found = list(dict.fromkeys(stems.values()))
    if len(found) > 1:
        found = [stem for stem in found if is_admissions(stem) and not re.search("peak|cum", stem)]
        if len(found) != 1:
            raise which_rows("The file forecasts several targets.", name, labels)
        findings.notes.append(f"Used the target {found[0]!r}, and left out the others.")
    own = [label for label, stem in stems.items() if stem == found[0]]
    rows = rows[labels.holds(own.__contains__)]
    # Some hubs give the target in two columns, as "hosp" and "cum".
    measure = table.find("outcome_measure", "target_measure")
    measures = table.labels(measure, rows).texts() if measure else []
    target = " ".join([*measures, found[0]]) if len(measures) == 1 else found[0]
    is_chosen = name in chosen_columns(table, options.where)
    check_target(target, is_chosen, Option("where", {name: own[0] if len(own) == 1 else own}), findings)
    if quantity(target) is None and "hosp" not in target.lower():
        findings.warnings.append(f"The target is {target!r}. Check that it counts hospital admissions.")
    return rows, own[0]


def _check_one_forecast(table: DatedTable, rows: Rows, days: Days, own: tuple[str, ...]) -> None:
    """Quantiles cannot be added up or mixed, so the rows must be of one place, model and scenario."""
    dates = groups(days)
    for name in sorted(task_columns(table), key=lambda name: not _TASK(name)):
        if name in (*own, table.find("target")) or vocabulary.REMARK(name):
            continue
        variety = len(table.columns[name].take(rows).used)
        # A column with a value of its own in most rows is a note on them.
        if variety == 1 or (2 * variety > len(rows) and not _TASK(name)):
            continue
        labels = table.labels(name, rows)
        shares_dates = group_count(groups(dates, labels.codes)) > group_count(dates)
        if len(labels.used) > 1 and (shares_dates or _TASK(name)):
            raise which_rows(f"The file holds a forecast for each {name!r}.", name, labels)


def _gather(
    table: DatedTable, columns: _Columns, rows: Rows, days: Days, options: ReadOptions, notes: list[str]
) -> dict[date, _Distribution]:
    values = table.numbers(columns.value, rows, options.decimal or table.plain_decimal(columns.value), notes)
    if (is_negative := values == Unknown.NEGATIVE.value).any():
        notes.append(f"Counted the values below zero as 0: {table.places(rows[is_negative])}.")
        values[is_negative] = 0
    for at in np.flatnonzero(values < 0)[:1]:
        reason = Unknown(values[at]).name.lower()
        raise DataError(f"{table.place(rows[at])} has a {reason} value, where the forecast needs a count.")
    periods: dict[date, _Distribution] = defaultdict(_Distribution)
    for row, ordinal, number in zip(rows.tolist(), days.tolist(), values.tolist(), strict=True):
        day = date.fromordinal(ordinal)
        period = periods[day]
        kind = _KINDS[
            vocabulary.words(table.columns[columns.kind].text(row) if columns.kind else columns.level)
        ]
        if kind == "sample":
            period.samples.append(number)
            continue
        level = table.columns[columns.level].text(row) if columns.level else ""
        if kind == "quantile" and not is_unknown(level):
            earlier = period.quantiles.setdefault(_level(level, table.place(row)), number)
        elif kind == "quantile" and columns.kind:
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
    return round(level, 6)  # Parquet may hold it in single precision.


def _common_levels(curves: list[dict[float, float]], dates: list[date]) -> list[float]:
    if all(len(curve) < 2 for curve in curves):
        return []
    for curve, day in zip(curves, dates, strict=True):
        if len(curve) < 2:
            raise DataError(f"The forecast has quantiles for other dates, but not for {day}.")
    low, high = max(map(min, curves)), min(map(max, curves))
    return sorted({level for curve in curves for level in curve if low <= level <= high})
