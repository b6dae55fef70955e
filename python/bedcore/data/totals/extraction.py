"""From a measure's cells to one value per date."""

from dataclasses import dataclass
from datetime import timedelta

import numpy as np

from bedcore.data.arrays import Counts
from bedcore.data.detection import vocabulary
from bedcore.data.detection.date_columns import date_columns
from bedcore.data.detection.flags import incomplete_dates
from bedcore.data.detection.measures import Measure
from bedcore.data.detection.selection import chosen_columns, label_columns, select
from bedcore.data.detection.spacing import spacing
from bedcore.data.detection.stray_dates import with_strays_mended
from bedcore.data.detection.timeline import dated_rows, dates_of, read_timeline
from bedcore.data.detection.versions import latest_version
from bedcore.data.errors import DataError
from bedcore.data.findings import Findings
from bedcore.data.formats.column import Rows
from bedcore.data.formats.numbers import Unknown
from bedcore.data.options import ReadOptions
from bedcore.data.totals.adding import add_up
from bedcore.data.totals.breakdown import CountRows, additive_rows, check_unnamed_codes
from bedcore.data.totals.chaining import chained_sum
from bedcore.data.totals.parts import Grouping, Parts, consent_to_adding
from bedcore.data.totals.series import DatedCounts, Series, known_values
from bedcore.data.wording import listed
from bedcore.support.messages import Message, Option
from bedcore.support.wording import counted

_CODES_FOR_UNKNOWN = (999.0, 9999.0, 99999.0, 999999.0)


@dataclass(frozen=True)
class Extract:
    """A measure's counts, in all and by part.

    The `grouping` serves the other columns of its rows too. A row's date is `lag` days after its first day.
    """

    counts: DatedCounts
    parts: Parts
    grouping: Grouping
    lag: int


def extract(measure: Measure, options: ReadOptions, findings: Findings) -> Extract:
    table, column, notes = measure.table, measure.column or "", findings.notes
    where = {**(options.where or {}), **measure.where}
    rows = select(table, where, column)
    timeline = read_timeline(table, date_columns(table, options.date_column), options)
    rows = dated_rows(table, timeline, rows, column, notes)
    if not len(rows):
        raise DataError("None of the rows chosen has a date.")
    rows = latest_version(table, rows, timeline, options, findings)
    days = with_strays_mended(table, rows, timeline.days[rows], findings)
    found = CountRows(table, rows, days, _values(measure, rows, options, notes))
    own, chosen = [*timeline.columns, column], chosen_columns(table, where)
    found, keys = additive_rows(found, own, chosen, notes)
    if not keys and options.repeated is None:
        check_unnamed_codes(found, [*own, *chosen])
    step, lag = spacing(dates_of(found.days), timeline, table.remarks, options.week_ending, notes)
    grouping = Grouping.by(found, keys)
    parts = grouping.parts(found.values, options.repeated, notes)
    if keys:
        said = f"Added up {len(parts.labels):,} values of {listed(map(repr, keys))}: {listed(parts.labels)}."
        notes.append(Message(said, " Use ", Option("where"), " to choose among them."))
        consent_to_adding({key: found.labels(key) for key in keys}, chosen, options.add_up, findings)
    else:
        _note_changing_site(found, chosen, notes)
    flagged = incomplete_dates(table, found.rows, found.days, findings)
    series = _summed(measure, parts, lag, options, findings)
    counts = DatedCounts(series, step, [day - timedelta(lag) for day in flagged])
    return Extract(counts, parts, grouping, lag)


def extract_beside(first: Extract, measure: Measure, options: ReadOptions, findings: Findings) -> Series:
    """Another column of the same rows."""
    values = _values(measure, first.grouping.rows, options, findings.notes)
    parts = first.grouping.parts(values, options.repeated, findings.notes)
    return _summed(measure, parts, first.lag, options, findings)


def _summed(measure: Measure, parts: Parts, lag: int, options: ReadOptions, findings: Findings) -> Series:
    is_zero = options.missing == "zero"
    series = chained_sum(parts, is_zero) if options.chained else add_up(parts, is_zero, findings)
    if not known_values(series):
        said = f"{measure.name!r} is blank or suppressed for some part on every date. Choose one with "
        raise DataError(
            Message(said, Option("where"), ", or give hidden counts a value with ", Option("suppressed"), ".")
        )
    return {day - timedelta(lag): value for day, value in series.items()} if lag else series


def _values(measure: Measure, rows: Rows, options: ReadOptions, notes: list[str]) -> Counts:
    table, column = measure.table, measure.column or ""
    values = table.numbers(column, rows, options.decimal, notes)
    if values.max() in _CODES_FOR_UNKNOWN:
        is_code = np.isin(values, _CODES_FOR_UNKNOWN)
        ordinary = values[~is_code].max(initial=0)
        if ordinary:
            values[is_code & (values > 5 * ordinary)] = Unknown.SUPPRESSED.value
    reasons = [reason for reason in Unknown if reason.value in values] if values.min() < 0 else []
    for reason in reasons:
        is_unknown = values == reason.value
        own = rows[is_unknown]
        example = "" if reason is Unknown.BLANK else f" such as {table.columns[column].text(own[0])}"
        many = counted(len(own), f"{reason.name.lower()} value")
        found = f"{measure.name!r} has {many}{example} ({table.places(own)})"
        stand_in = {Unknown.SUPPRESSED: options.suppressed, Unknown.NEGATIVE: options.negative}.get(reason)
        if stand_in is None:
            notes.append(f"{found}, not read as numbers.")
        else:
            values[is_unknown] = stand_in
            notes.append(f"{found}, each counted as {stand_in:g}.")
    if values.max() < 0:
        place = f" for {listed(options.where.values())}" if options.where else ""
        causes = " or ".join(reason.name.lower() for reason in reasons)
        raise DataError(f"There are no values in {measure.name!r}{place}: all {len(values):,} are {causes}.")
    return values


def _note_changing_site(found: CountRows, chosen: list[str], notes: list[str]) -> None:
    for name in label_columns(found.table):
        if vocabulary.SITE(name) and name not in chosen and len(labels := found.labels(name).texts()) > 1:
            notes.append(f"Joined rows of different {name!r} into one series: {listed(labels)}.")
            return
