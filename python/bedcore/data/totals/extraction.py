"""From a measure's cells to one value per date."""

import statistics
from collections import Counter
from dataclasses import dataclass
from datetime import date, timedelta

from bedcore.data.detection import vocabulary
from bedcore.data.detection.measures import Measure
from bedcore.data.detection.selection import Where, label_columns, select
from bedcore.data.detection.timeline import date_columns, dated_rows, read_timeline, spacing
from bedcore.data.errors import DataError
from bedcore.data.formats.numbers import Unknown, is_unknown
from bedcore.data.totals.adding import add_up
from bedcore.data.totals.parts import Rows, Series, split_into_parts
from bedcore.data.wording import listed
from bedcore.support.wording import counted

_CODES_FOR_UNKNOWN = (999.0, 9999.0, 99999.0, 999999.0)


@dataclass(frozen=True)
class Options:
    """The user's answers to what a file may leave open; see `read_history`."""

    where: Where | None = None
    date_column: str | None = None
    day_first: bool | None = None
    week_ending: bool | None = None
    decimal: str | None = None
    repeated: str | None = None
    missing: str = "skip"
    suppressed: float | None = None
    is_model: bool = False


@dataclass(frozen=True)
class Extract:
    """Values by the first of the `step` days that each covers: in all, and for each part of the sum."""

    series: Series
    parts: dict[str, Series]
    step: int


def extract(measure: Measure, options: Options, notes: list[str]) -> Extract:
    table, column = measure.table, measure.column
    where = {**(options.where or {}), **measure.where} if measure.where else options.where
    chosen = select(table, where, column)
    columns = date_columns(table, measure.date_column or options.date_column)
    timeline = read_timeline(table, columns, options.day_first)
    days = dated_rows(table, timeline, chosen, column, notes)
    if not days:
        raise DataError("None of the rows chosen has a date.")
    _check_span(measure, days)
    if column is None:
        return _count_rows(days, 7 if timeline.numbered_weeks else 1, notes)
    values = table.numbers(column, list(days), options.decimal, notes)
    _mark_unknowns(values, measure, options, notes)
    picked_by = [table.column(str(key), "where") for key in where or {}]
    rows = Rows(table, days, values, [*columns, column, *picked_by], picked_by, notes)
    parts = split_into_parts(rows, options.repeated)
    if len(parts) == 1:
        _note_changing_site(rows)
    dates = sorted(set(rows.days.values()))
    step, lag = spacing(dates, timeline, table.remarks, options.week_ending, notes)
    parts = {label: {day - lag: value for day, value in series.items()} for label, series in parts.items()}
    series = add_up(parts, options.missing == "zero", notes)
    if not any(isinstance(value, float) for value in series.values()):
        raise DataError(
            f"{measure.name!r} is blank or suppressed for some part on every date. Use where to choose one."
        )
    return Extract(series, parts, step)


def _check_span(measure: Measure, days: dict[int, date]) -> None:
    """A mistyped year would become the latest data, or leave decades of empty periods."""
    dates = sorted(set(days.values()))
    if len(dates) > 5:
        usual = max(timedelta(300), dates[-2] - dates[1])
        for odd, beside in ((dates[0], dates[1]), (dates[-1], dates[-2])):
            if abs(odd - beside) > usual:
                row = next(row for row, day in days.items() if day == odd)
                raise DataError(
                    f"{measure.table.place(row)} is dated {odd}, far from every other row. Check its year."
                )


def _count_rows(days: dict[int, date], step: int, notes: list[str]) -> Extract:
    counts = Counter(days.values())
    first, last = min(counts), max(counts)
    every_day = (first + timedelta(offset) for offset in range(0, (last - first).days + 1, step))
    series: Series = {day: float(counts[day]) for day in every_day}
    notes.append(f"Counted each of {counted(len(days), 'row')} as one admission; a day with no row has none.")
    return Extract(series, {"": series}, step)


def census_of_stays(admissions: Measure, discharge: str, options: Options, notes: list[str]) -> Series:
    """Patients in a bed at the end of each day, from one row per stay."""
    table = admissions.table
    columns = date_columns(table, admissions.date_column or options.date_column)
    arrived = dated_rows(
        table, read_timeline(table, columns, options.day_first), select(table, options.where), None, []
    )
    left = read_timeline(table, (discharge,), options.day_first).days
    change = Counter(arrived.values())
    for row, start in arrived.items():
        end = left[row]
        if end and end >= start:
            change[end] -= 1
        elif not is_unknown(table.columns[discharge][row]):
            raise DataError(f"{table.place(row)} has no date in {discharge!r} on or after its admission.")
    notes.append(
        "The census counts only the stays in the file; one with no discharge date is still in hospital."
    )
    series: Series = {}
    day, last, patients = min(arrived.values()), max(arrived.values()), 0.0
    while day <= last:
        patients += change[day]
        series[day] = patients
        day += timedelta(1)
    return series


def _mark_unknowns(
    values: dict[int, float | Unknown], measure: Measure, options: Options, notes: list[str]
) -> None:
    known = [value for value in values.values() if isinstance(value, float)]
    ordinary = max((value for value in known if value not in _CODES_FOR_UNKNOWN), default=None)
    for row, value in values.items():
        if isinstance(value, float) and value in _CODES_FOR_UNKNOWN and ordinary and value > 5 * ordinary:
            values[row] = Unknown.SUPPRESSED
    cells = measure.table.columns[measure.column or ""]
    for reason in Unknown:
        rows = [row for row, value in values.items() if value is reason]
        if not rows:
            continue
        example = "" if reason is Unknown.BLANK else f" such as {cells[rows[0]]}"
        lines = listed(dict.fromkeys(measure.table.lines[row] for row in rows))
        found = f"{measure.name!r} has {counted(len(rows), reason.value + ' value')}{example} (rows {lines})"
        if reason is Unknown.SUPPRESSED and options.suppressed is not None:
            values.update(dict.fromkeys(rows, float(options.suppressed)))
            notes.append(f"{found}, each counted as {options.suppressed:g}.")
        else:
            notes.append(f"{found}, not read as numbers.")
    if not any(isinstance(value, float) for value in values.values()):
        reasons = " or ".join(reason.value for reason in Unknown if reason in values.values())
        place = f" for {listed(options.where.values())}" if options.where else ""
        raise DataError(f"There are no values in {measure.name!r}{place}: all {len(values):,} are {reasons}.")
    if known and not options.is_model and statistics.fmean(not value.is_integer() for value in known) > 0.5:
        notes.append(f"{measure.name!r} holds fractions. Check that it is a count, not a rate or an average.")


def _note_changing_site(rows: Rows) -> None:
    for name in rows.table.columns:
        if vocabulary.SITE(name) and name not in rows.settled and name in label_columns(rows.table):
            labels = dict.fromkeys(rows.labels(name).values())
            if len(labels) > 1:
                rows.notes.append(f"Joined rows of different {name!r} into one series: {listed(labels)}.")
                return
