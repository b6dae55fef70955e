"""Where a forecast starts. Many tools write their fit to the past above it."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from bedcore.data.detection import vocabulary
from bedcore.data.detection.flags import is_no, is_yes_or_no
from bedcore.data.detection.measures import count_columns
from bedcore.data.detection.selection import chosen_columns, select, which_rows
from bedcore.data.detection.timeline import Days, dates_of, read_timeline
from bedcore.data.errors import DataError
from bedcore.data.findings import Findings
from bedcore.data.forecasts.recognition import ISSUED, forecast_marker
from bedcore.data.formats.column import Mask, Rows
from bedcore.data.formats.numbers import is_number
from bedcore.data.formats.table import DatedTable
from bedcore.data.options import ReadOptions


def forecast_rows_only(table: DatedTable, options: ReadOptions, findings: Findings) -> ReadOptions:
    """The options, with `where` narrowed to the rows labelled as the forecast, and to one round."""
    marker = forecast_marker(table)
    if marker and marker[0] not in chosen_columns(table, options.where):
        name, labels = marker
        if len(labels) == 1 and len(table.labels(name).used) > 1:
            findings.notes.append(f"Used the rows whose {name!r} is {labels[0]!r}, and left out the others.")
            options = replace(options, where={**(options.where or {}), name: labels[0]})
    issued = table.find(*ISSUED)
    if (
        issued is None
        or table.kind(issued) != "date"
        or (table.of_kind("date") == [issued] and not table.find("horizon"))
    ):
        return options
    rows = select(table, options.where)
    rounds = read_timeline(table, (issued,), options).days[rows]
    rows, rounds = rows[rounds > 0], rounds[rounds > 0]
    if not len(rows) or len(dates_of(rounds)) == 1:
        return options
    if options.as_of is None:
        raise which_rows(
            f"The file holds a forecast for each {issued!r}.", issued, table.labels(issued, rows)
        )
    is_out = rounds <= options.as_of.toordinal()
    if not is_out.any():
        raise DataError(f"The first forecast is dated {dates_of(rounds)[0]}, after {options.as_of}.")
    latest = table.labels(issued).text(rows[is_out][rounds[is_out].argmax()])
    findings.notes.append(f"Used the forecast of {latest}, the last by {options.as_of}.")
    return replace(options, where={**(options.where or {}), issued: latest})


def issue_date(table: DatedTable, rows: Rows, options: ReadOptions) -> date | None:
    issued = table.find(*ISSUED)
    day = int(read_timeline(table, (issued,), options).days[rows].max()) if issued else 0
    return date.fromordinal(day) if day else None


def last_past_day(table: DatedTable, rows: Rows, days: Days, centre: str) -> tuple[date, str] | None:
    """The last date of the rows that are known to be past, if they all come first; and how that is known."""
    for is_past, reason in _signs_of_the_past(table, rows, centre):
        if is_past.any() and not is_past.all():
            last = days[is_past].max()
            if last < days.max() and is_past[days <= last].mean() > 0.8:
                return date.fromordinal(last), reason
    return None


def change_of_label(table: DatedTable, rows: Rows, days: Days) -> tuple[date, str] | None:
    """In any language, a label that changes once and for good may part the past from the future."""
    for name in table.of_kind("text"):
        labels = table.columns[name].take(rows)
        is_late = labels.codes == labels.codes[days.argmax()]
        if 1 < len(labels.used) <= 3 and days[is_late].min() > days[~is_late].max():
            return date.fromordinal(days[~is_late].max()), name
    return None


def _signs_of_the_past(table: DatedTable, rows: Rows, centre: str) -> Iterator[tuple[Mask, str]]:
    is_band = vocabulary.Meaning(r"lower upper lo hi low high median sd se [qp]\d* \d+")
    for name in table.columns:
        if vocabulary.FORECAST(name) and name != centre and is_yes_or_no(table.columns[name]):
            yield table.columns[name].take(rows).holds(is_no), f"{name!r} says so"
    for name in count_columns(table):
        has_value = table.columns[name].take(rows).holds(is_number)
        if is_band(name):
            yield ~has_value, f"{name!r} is empty"
        elif name != centre and not vocabulary.FORECAST(name):
            yield has_value, f"{name!r} has what happened"
    for name in count_columns(table):
        upper = table.find(re.sub(r"(?i)lower", "upper", name))
        if upper and upper != name:
            low, high = (table.columns[each].take(rows).mapped(str, object) for each in (name, upper))
            yield low == high, f"{name!r} and {upper!r} are equal"
