"""The period that each row of a hub's file is for."""

import re
from dataclasses import replace
from datetime import date

import numpy as np

from bedcore.data.detection.date_columns import date_columns
from bedcore.data.detection.spacing import with_spacing
from bedcore.data.detection.timeline import Timeline, dates_of, read_timeline
from bedcore.data.errors import DataError
from bedcore.data.findings import Findings
from bedcore.data.forecasts.recognition import ISSUED
from bedcore.data.formats.column import Cell, Rows, cell_text
from bedcore.data.formats.table import DatedTable
from bedcore.data.options import ReadOptions
from bedcore.data.wording import period_name
from bedcore.support.messages import Message, Option

_SATURDAY, _SUNDAY = 5, 6
_MOST_WEEKS_USUALLY = 5


def horizon_column(table: DatedTable) -> str | None:
    return next((name for name in table.columns if re.search(r"(?i)horizon|ahead", name)), None)


def _stated_unit(table: DatedTable, target: str, options: ReadOptions) -> int | None:
    text = f"{target} {horizon_column(table)}".lower().replace("_", " ")
    if options.horizon_days:
        return options.horizon_days
    return 7 if re.search(r"\b(wk|week)", text) else 1 if re.search(r"\bday|daily", text) else None


def target_dates(
    table: DatedTable, rows: Rows, target: str, options: ReadOptions, findings: Findings
) -> Timeline:
    named = str(options.date_column or table.find("target_end_date", "target_date") or "")
    issued, horizon = table.find(*ISSUED), horizon_column(table)
    if named:
        return read_timeline(table, (table.require(named, "date_column"),), options)
    if not (issued and horizon) or len(table.of_kind("date")) > 1:
        return read_timeline(table, date_columns(table, None), options)
    origins = read_timeline(table, (issued,), options)
    steps = table.columns[horizon].mapped(_steps, np.float64)
    known = rows[(origins.days[rows] > 0) & ~np.isnan(steps[rows])]
    if not len(known):
        return replace(origins, days=np.zeros(len(table), np.int32))
    origin = date.fromordinal(origins.days[known[0]])
    unit = _stated_unit(table, target, options) or _usual_unit(
        table, origins, origin, len(set(steps[known])), findings
    )
    # Scenario hubs date a round by the Sunday that starts its first week, which is horizon 1.
    early = int(unit == 7 and origin.weekday() == _SUNDAY and not origins.numbered_weeks)
    ends = origins.days + 6 * origins.numbered_weeks + unit * np.nan_to_num(steps).astype(np.int32) - early
    first = date.fromordinal(ends[known].min())
    findings.notes.append(
        f"With no target dates, {horizon!r} is read in {period_name(unit)}s from {issued!r}: "
        f"the first ends on {first}."
    )
    return Timeline(("target end date",), np.where((origins.days > 0) & ~np.isnan(steps), ends, 0), options)


def _steps(cell: Cell) -> float:
    found = re.fullmatch(r"(-?\d{1,3})([.,]0*)?", cell_text(cell))
    return int(found[1]) if found else np.nan


def _usual_unit(table: DatedTable, origins: Timeline, origin: date, horizons: int, findings: Findings) -> int:
    """A hub states the unit in its configuration, not in its files. Only its customs can show it."""
    if origins.numbered_weeks or (origin.weekday() == _SUNDAY and table.find("scenario_id")):
        return 7
    if origin.weekday() == _SATURDAY and horizons <= _MOST_WEEKS_USUALLY:
        said = "The file does not give its horizons' unit. They are taken as weeks; if they are days, use "
        findings.warnings.append(Message(said, Option("horizon_days", 1), "."))
        return 7
    choices = (7, 1) if horizons < 7 else (1, 7)
    raise DataError("The file does not say whether its horizons are weeks or days.", "horizon_days", choices)


def period_length(
    table: DatedTable, timeline: Timeline, rows: Rows, target: str, options: ReadOptions, findings: Findings
) -> tuple[int, int]:
    """The days in a period, and how many days its date lies after the first of them."""
    dates = dates_of(timeline.days[rows])
    if len(dates) > 1 or timeline.numbered_weeks:
        is_end = options.week_ending is None and "target" in timeline.columns[0].lower()
        timeline = replace(timeline, options=replace(options, week_ending=is_end or options.week_ending))
        return with_spacing(dates, timeline, table.remarks, findings.notes)[1:]
    if _stated_unit(table, target, options) == 1:
        return 1, 0
    findings.notes.append("The forecast's one date is taken to mark a week.")
    return 7, 0 if options.week_ending is False else 6
