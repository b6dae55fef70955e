"""Files that keep every published version of their counts, as hubs' `as_of` column does."""

from datetime import date

import numpy as np

from bedcore.data.detection import vocabulary
from bedcore.data.detection.selection import chosen_columns, label_columns
from bedcore.data.detection.timeline import Timeline, dates_of, read_timeline
from bedcore.data.findings import Findings
from bedcore.data.formats.column import Codes, Rows, group_count, groups
from bedcore.data.formats.table import DatedTable
from bedcore.data.options import ReadOptions
from bedcore.support.messages import Message, Option


def telling_apart(table: DatedTable, rows: Rows, marks: Codes, names: list[str]) -> tuple[list[str], Codes]:
    """As few of the columns as tell apart the rows with one mark; and the finer marks that they give."""
    keys = []
    for name in names:
        if group_count(marks) == len(rows):
            break
        finer = groups(marks, table.labels(name, rows).codes)
        if group_count(finer) > group_count(marks):
            keys.append(name)
            marks = finer
    return keys, marks


def best_names_first(table: DatedTable, names: list[str]) -> list[str]:
    """Columns with the fewest blanks, then the most values, name things best."""
    return sorted(names, key=lambda name: (table.columns[name].uses[0], -table.columns[name].variety))


def latest_version(
    table: DatedTable, rows: Rows, timeline: Timeline, options: ReadOptions, findings: Findings
) -> Rows:
    """Of each count, the row last published, or last by `as_of`. A version may hold only what changed."""
    settled = [*timeline.columns, *chosen_columns(table, options.where)]
    names = [name for name in table.of_kind("date") if vocabulary.VERSION(name) and name not in settled]
    if not names:
        return rows
    name = max(names, key=lambda name: table.columns[name].variety)
    versions, days = read_timeline(table, (name,), options).days[rows], timeline.days[rows]
    versions_of_days = groups(days, versions)
    if group_count(versions_of_days) == group_count(groups(days)) or not versions.all():
        return rows
    keys, _ = telling_apart(table, rows, versions_of_days, best_names_first(table, label_columns(table)))
    counts = groups(days, *(table.labels(key, rows).codes for key in keys))
    if group_count(counts) == len(rows):  # Sites that report on different days.
        return rows
    published = dates_of(versions)
    used = max((day for day in published if day <= (options.as_of or date.max)), default=published[0])
    is_out = versions <= used.toordinal()
    latest = np.zeros(group_count(counts), versions.dtype)
    np.maximum.at(latest, counts[is_out], versions[is_out])
    said = f"{name!r} shows {len(published):,} versions of the counts. Read them as they stood on {used}"
    findings.notes.append(Message(said, "; ", Option("as_of"), " chooses another day."))
    if options.as_of and used > options.as_of:
        findings.warnings.append(f"The earliest version in {name!r} is of {used}, after {options.as_of}.")
    return rows[np.flatnonzero(versions == latest[counts])]
