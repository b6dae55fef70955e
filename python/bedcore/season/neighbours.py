"""The neighbours' counts on their way into a season, and out of it as a history.

Each is kept under the last day that it covers, so it holds however the hospital's own periods change.
"""

from datetime import date, timedelta
from pathlib import Path

import numpy as np

from bedcore.data import History
from bedcore.data.history import is_census_better_nearby, last_day
from bedcore.season.counts import counts_by_day, period_start
from bedcore.season.file.transactions import Write
from bedcore.season.snapshot import NEIGHBOURS, Snapshot, set_setting
from bedcore.season.source import reads_same_neighbours
from bedcore.support.records import Record

_READING = "neighbours"


def add_neighbours(
    write: Write, snapshot: Snapshot, neighbours: History, read_from: Record | None, season: Path
) -> str:
    """Replace those read before, and say so. Days that have dropped out of the same sites' file are kept."""
    neighbours = neighbours.daily or neighbours
    if not neighbours.starts:
        return "The neighbours have no counts yet."
    which = {"source": neighbours.source, "period_days": neighbours.period_days}
    earlier = snapshot.settings.get(_READING, {})
    is_same = which.items() <= earlier.items()
    if read_from and earlier.get("read_from"):  # The words of `source` change as sites come and go.
        is_same_step = earlier["period_days"] == neighbours.period_days
        is_same = is_same_step and reads_same_neighbours(read_from, earlier["read_from"], season)
    kept_before, to_end = neighbours.starts[0] if is_same else date.min, timedelta(neighbours.period_days - 1)
    for quantity, counts in zip(NEIGHBOURS, (neighbours.admissions, neighbours.census), strict=True):
        arrived = {day + to_end: count for day, count in counts_by_day(neighbours, counts, 1).items()}
        _replace_read(write, snapshot, quantity, arrived, kept_before)
    set_setting(
        write, snapshot, _READING, which | {"incomplete": neighbours.incomplete, "read_from": read_from}
    )
    return f"The neighbours' counts run to {last_day(neighbours)}."


def drop_neighbours(write: Write, snapshot: Snapshot) -> str:
    """Stop using those that were read, and say so. Typed ones stay."""
    for quantity in NEIGHBOURS:
        _replace_read(write, snapshot, quantity, {}, date.min)
    return "The neighbours' counts that were read before are no longer used."


def neighbours_of(snapshot: Snapshot) -> History | None:
    read = [day for quantity in NEIGHBOURS for day in snapshot.read.get(quantity, ())]
    reading = snapshot.settings.get(_READING, {}) if read else {}
    step = reading.get("period_days", snapshot.period_days)
    admissions, census = map(snapshot.values, NEIGHBOURS)
    if not (admissions or census):
        return None
    origin = read[0] + timedelta(1) if read else period_start(snapshot, min(census) + timedelta(1))
    admissions, census, typed = (
        {day - timedelta((day - origin).days % step): count for day, count in by_day.items()}
        for by_day in (
            admissions,
            census,
            {d: census[d] for d in sorted(snapshot.typed.get("neighbours", ()))},
        )
    )
    census |= typed
    is_census_alone = is_census_better_nearby(admissions, census)
    days = sorted(census if is_census_alone else admissions)
    return History(
        days,
        None if is_census_alone else [admissions[day] for day in days],
        [census.get(day, np.nan) for day in days] if census else None,
        step,
        incomplete=() if is_census_alone else reading.get("incomplete", ()),
        source=reading.get("source", ""),
    )


def _replace_read(
    write: Write, snapshot: Snapshot, quantity: str, arrived: dict[date, float], kept_before: date
) -> None:
    read = snapshot.read.get(quantity, {})
    for day, count in (dict.fromkeys(day for day in read if day >= kept_before) | arrived).items():
        if day not in read or read[day].value != count:
            write.add("entries", str(day), 1, quantity, count, False)
