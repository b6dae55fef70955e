"""From a measure's cells to one value per date."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from bedcore.data.arrays import Counts
from bedcore.data.detection import vocabulary
from bedcore.data.detection.date_columns import date_columns
from bedcore.data.detection.flags import incomplete_dates
from bedcore.data.detection.measures import Measure
from bedcore.data.detection.selection import chosen_columns, chosen_rows, label_columns
from bedcore.data.detection.spacing import with_spacing
from bedcore.data.detection.stray_dates import with_strays_mended
from bedcore.data.detection.timeline import Days, dated_rows, dates_of, read_timeline
from bedcore.data.detection.times import times_within_days
from bedcore.data.detection.versions import latest_version
from bedcore.data.errors import DataError
from bedcore.data.findings import Findings, SoleSite, Stopped
from bedcore.data.formats.column import Rows
from bedcore.data.formats.numbers import Unknown, is_number
from bedcore.data.options import ReadOptions, several
from bedcore.data.totals.adding import add_up
from bedcore.data.totals.breakdown import CountRows, additive_rows, check_unnamed_codes, last_of_each_day
from bedcore.data.totals.chaining import chained_sum
from bedcore.data.totals.parts import Grouping, Parts, consent_to_adding
from bedcore.data.totals.series import DatedCounts, Series, known_values
from bedcore.data.wording import listed
from bedcore.support.messages import Message, Option, Question
from bedcore.support.wording import counted

_CODES_FOR_UNKNOWN = (999.0, 9999.0, 99999.0, 999999.0)
_RECENT_COUNTS = 28


@dataclass(frozen=True)
class Extract:
    """A measure's counts, in all and by part, and the options with what extracting them has settled.

    A row's date is `lag` days after its first day.
    """

    measure: Measure
    counts: DatedCounts
    parts: Parts
    grouping: Grouping
    lag: int
    options: ReadOptions
    is_by_time: bool

    def serves(self, census: Measure) -> bool:
        """Whether a census has the same rows, which then need not be grouped again."""
        return (
            census.table is self.measure.table and census.where == self.measure.where and not self.is_by_time
        )


def extract(measure: Measure, options: ReadOptions, findings: Findings, is_census: bool = False) -> Extract:
    table, column, notes = measure.table, measure.column, findings.notes
    if column is None:
        option = "census" if is_census else "admissions"
        raise DataError(f"{measure.name!r} holds dates, not counts.", option, table.of_kind("number"))
    rows = chosen_rows(table, options, measure.where, column)
    timeline = read_timeline(table, date_columns(table, options.date_column), options)
    findings.guesses |= timeline.guesses
    rows = dated_rows(table, timeline, rows, column, notes)
    rows = latest_version(table, rows, timeline, options, findings)
    days = with_strays_mended(table, rows, timeline.days[rows], findings)
    found = CountRows(table, rows, days, _values(measure, rows, options, notes))
    own, chosen = (
        [*timeline.columns, column],
        chosen_columns(table, {**(options.where or {}), **measure.where}),
    )
    times = times_within_days(table, rows) if found.day_count < len(rows) else None
    if times and (is_census or options.cumulative or vocabulary.CUMULATIVE(measure.name)):
        found = last_of_each_day(found, *times, notes)
    found, keys, totals = additive_rows(found, own, chosen, notes)
    for name in (name for name, total in totals.items() if vocabulary.is_nation(total)):
        said = f"No site is chosen, so these are the counts of {totals[name]}. Choose yours in {name!r} with "
        findings.guesses["where"] = Message(said, Option("where"), ".")
    if not keys and options.repeated is None:
        check_unnamed_codes(found, [*own, *chosen])
    options, step, lag = with_spacing(dates_of(found.days), timeline, table.remarks, notes)
    grouping = Grouping.by(found, keys)
    parts = grouping.parts(found.values, options.repeated, notes)
    if keys:
        said = f"Added up {len(parts.labels):,} values of {listed(map(repr, keys))}: {listed(parts.labels)}."
        notes.append(Message(said, " Use ", Option("where"), " to choose among them."))
        consent_to_adding({key: found.labels(key) for key in keys}, chosen, options.add_up, findings)
    else:
        _note_the_site(found, chosen, notes)
    flagged = incomplete_dates(table, found.rows, found.days, findings)
    series = _summed(measure, parts, lag, options, findings)
    if options.where and not options.chained:
        _warn_if_stopped(found, column, timeline.days, options, findings)
    counts = DatedCounts(series, step, [day - timedelta(lag) for day in flagged])
    options = replace(options, where={**(options.where or {}), **totals})
    return Extract(measure, counts, parts, grouping, lag, options, times is not None)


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
    lately = [series[day] for day in sorted(series) if day <= (options.as_of or day)][-_RECENT_COUNTS:]
    if (hidden := lately.count(Unknown.SUPPRESSED)) > len(lately) / 10:
        said = (
            f"{hidden} of the last {len(lately)} counts of {measure.name!r} are suppressed. That leaves only "
        )
        said += "the busy ones, so the level is too high. Give them a value, such as "
        findings.warnings.append(Question(said, Option("suppressed", 2), "."))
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


def _warn_if_stopped(
    found: CountRows, column: str, days: Days, options: ReadOptions, findings: Findings
) -> None:
    """A site that is a day or two late has not stopped, unless another starts in its place."""
    table = found.table
    key, value = max((options.where or {}).items(), key=lambda item: vocabulary.NAMES_A_SITE(item[0]))
    name, filled = table.require(key, "where"), found.only(found.values != Unknown.BLANK.value)
    codes, labels = filled.labels(name).codes, table.labels(name)
    spans = {
        filled.labels(name).text(int(own.argmax())): (filled.days[own].min(), filled.days[own].max())
        for own in (codes == code for code in filled.labels(name).used)
    }
    # A site that was renamed goes on under its new name.
    ends = {site: end for site, (_, end) in spans.items() if all(start <= end for start, _ in spans.values())}
    last = int(ends[site := min(ends, key=ends.__getitem__)])
    later = np.flatnonzero((days > last) & (days <= (options.as_of or date.max).toordinal()))
    if not len(later := later[table.columns[column].take(later).holds(is_number)]):
        return
    dates, next_rows = dates_of(days[later]), later[days[later] == days[later].min()]
    new = {*labels.take(next_rows).texts()} - {*labels.take(days <= last).texts()}
    said = Message(f"{site} stops on {date.fromordinal(last)}, but the file goes on to {dates[-1]}.")
    if len(new) == 1:
        its_rows = next_rows[labels.take(next_rows).holds(new.__contains__)]
        first = table.numbers(column, its_rows, options.decimal, []).max()
        lately = filled.counts[filled.labels(name).holds(site.__eq__) & (filled.days > last - 7)]
        if lately.min() / 2 - 3 <= first <= 2 * lately.max() + 3:  # A renamed site keeps about its size.
            both = Option("where", {key: [*several(value), *new]})
            said += Message(
                f" {new.pop()} starts then. If that is its new name, choose both with ", both, "."
            )
    if said.options or len(dates) >= (3 if options.row_days == 1 else 2):
        findings.warnings.append(Stopped(said))


def _note_the_site(found: CountRows, chosen: list[str], notes: list[str]) -> None:
    names = [name for name in label_columns(found.table) if vocabulary.SITE(name) and name not in chosen]
    sites = {name: found.labels(name).texts() for name in names}
    if changing := next((name for name in names if len(sites[name]) > 1), None):
        notes.append(f"Joined rows of different {changing!r} into one series: {listed(sites[changing])}.")
    elif named := [sites[name][0] for name in names if vocabulary.is_only_a_site(name)]:
        notes.append(SoleSite("Every row is of ", listed(named), "."))
