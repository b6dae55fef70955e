"""Forecasts with a row per date: a curve, with or without bands."""

from dataclasses import replace
from datetime import date, timedelta

from bedcore.data.detection import vocabulary
from bedcore.data.detection.description import describe
from bedcore.data.detection.measures import (
    Measure,
    admission_choices,
    count_columns,
    guess_counts,
    require_measure,
)
from bedcore.data.detection.quantities import is_daily_average
from bedcore.data.detection.selection import chosen_columns
from bedcore.data.errors import DataError
from bedcore.data.findings import Findings
from bedcore.data.forecast import Forecast
from bedcore.data.forecasts.future import change_of_label, issue_date, last_past_day
from bedcore.data.forecasts.recognition import band_columns, is_chime
from bedcore.data.forecasts.target import check_target
from bedcore.data.formats.table import DatedTable
from bedcore.data.options import ReadOptions, several
from bedcore.data.totals.extraction import Extract, extract, extract_beside
from bedcore.data.totals.series import known_values
from bedcore.data.wording import listed
from bedcore.support.messages import Message, Option

_CENTRE = vocabulary.FORECAST | vocabulary.Meaning("mean median point expected estimate")
_FITTED = vocabulary.Meaning("yhat fit fitted")
_LONGEST_USUAL_FORECAST = timedelta(42)


def read_curve(
    table: DatedTable, admissions: str | None, options: ReadOptions, findings: Findings
) -> Forecast:
    bands = band_columns(table)
    centre = _centre(table, admissions, bands, options)
    assert centre.column
    if not admissions:
        findings.notes.append(f"Took the forecast from {centre.name!r}.")
    options = replace(options, decimal=options.decimal or table.plain_decimal(centre.column), negative=0)
    found = extract(centre, options, findings)
    description = describe(centre, found.options.where)
    way_on = Option("admissions", description.key)
    check_target(description.name, description.is_among(several(admissions)), way_on, findings)
    step = found.counts.step
    scale = step if is_daily_average(description.words) else 1
    if scale > 1:
        findings.notes.append(
            f"Read {description.name!r} as an average per day, and multiplied it by {step}."
        )
    curve = _future(found, centre.column, options, findings)
    means = [scale * value for value in curve.values()]
    issued = _issued(found, options)
    if not (bands and min(bands) < 0.5 < max(bands)):
        return Forecast(curve, means, period_days=step, issued=issued)
    if len(found.parts.labels) > 1:
        said = f"Quantiles cannot be added up. Choose one of {listed(found.parts.labels)} with "
        raise DataError(Message(said, Option("where"), "."))
    if "yhat_lower" in bands.values():
        findings.notes.append(
            "Took 'yhat_lower' to 'yhat_upper' as an 80% range, as Prophet gives by default."
        )
    bands = dict(sorted(({0.5: centre.column} | bands).items()))
    columns = []
    for name in bands.values():
        values = known_values(extract_beside(found, replace(centre, column=name), options, Findings()))
        if not values.keys() >= curve.keys():
            raise DataError(f"{name!r} has no value on some of the forecast's dates.")
        columns.append([scale * values[day] for day in curve])
    return Forecast(curve, means, bands, list(zip(*columns, strict=True)), step, issued=issued)


def _centre(
    table: DatedTable, admissions: str | None, bands: dict[float, str], options: ReadOptions
) -> Measure:
    is_edge = vocabulary.Meaning("lower upper lo hi low high")
    named = [
        name
        for name in count_columns(table)
        if _CENTRE(name) and not is_edge(name) and name not in bands.values()
    ]
    measure: Measure | None
    if admissions:
        measure = require_measure(table, admissions, "admissions")
    elif len(named) == 1 or 0.5 in bands:
        measure = Measure(table, named[0] if len(named) == 1 else bands[0.5])
    else:
        measure = guess_counts(table, chosen_columns(table, options.where))
    if measure is None or measure.column is None:
        raise DataError("Found no column of forecast admissions.", "admissions", admission_choices(table))
    return measure


def _future(found: Extract, centre: str, options: ReadOptions, findings: Findings) -> dict[date, float]:
    curve, grouping = known_values(found.counts.series), found.grouping
    past = (
        None
        if is_chime(grouping.table)
        else last_past_day(grouping.table, grouping.rows, grouping.days, centre)
    )
    if past and (future := {day: n for day, n in curve.items() if day + timedelta(found.lag) > past[0]}):
        if len(future) < len(curve):
            findings.notes.append(
                f"Left out the rows up to {past[0]} as the fitted past, since {past[1]} there."
            )
        return future
    if options.as_of is not None:
        return curve
    if change := change_of_label(grouping.table, grouping.rows, grouping.days):
        said = f"{change[1]!r} changes after {change[0]}. If the rows up to then are the past, use "
        findings.warnings.append(Message(said, Option("as_of", str(change[0])), "."))
    elif _FITTED(centre) and max(curve) - min(curve) > _LONGEST_USUAL_FORECAST:
        said = (
            f"{centre!r} starts on {min(curve)}, and nothing shows where its fit to the past ends. If it "
            "holds any, give the last day of the data in "
        )
        findings.warnings.append(Message(said, Option("as_of"), "."))
    return curve


def _issued(found: Extract, options: ReadOptions) -> date | None:
    table, rows = found.grouping.table, found.grouping.rows
    if is_chime(table):  # It numbers its days from the one on which it was run.
        today = found.grouping.days[table.labels(table.find("day") or "", rows).holds("0".__eq__)]
        return date.fromordinal(today[0]) if len(today) else None
    return issue_date(table, rows, options) if len(table.of_kind("date")) > 1 else None
