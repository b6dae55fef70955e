"""Times of day: midnights written in UTC, and a census taken more than once a day."""

import re
from collections import Counter
from datetime import datetime, time

import numpy as np

from bedcore.data.detection import vocabulary
from bedcore.data.formats.column import Cell, Codes, Column, Rows, cell_text
from bedcore.data.formats.table import DatedTable
from bedcore.support.messages import Message, Option

_CLOCK = re.compile(r"(?:^|[t ])(\d\d?)(?::(\d\d)[:.\d]*|(?= ?[ap]m)) ?([ap]m)? ?(z|utc|gmt|[-+][\d:]+)?$")
_SHIFTS = {"morning": 6, "am": 6, "early": 6, "day": 9, "noon": 12, "afternoon": 14, "pm": 14, "late": 16}
_SHIFTS |= {"evening": 18, "night": 22, "midnight": 24}
# In UTC, the earliest midnights in the world and in Europe.
FIRST_MIDNIGHT, _FIRST_IN_EUROPE = 10 * 60, 21 * 60


def minutes(cell: Cell) -> int:
    """Since midnight, or -1 for a cell with no time of day."""
    if isinstance(cell, datetime | time):
        return 60 * cell.hour + cell.minute
    text = cell_text(cell).lower()
    if re.fullmatch(r"1\d{9}(\d{3})?", text):
        return int(text[:10]) % 86_400 // 60
    if found := (":" in text or "m" in text) and _CLOCK.search(text):
        return 60 * (int(found[1]) % 12 + 12 * (found[3] == "pm") if found[3] else int(found[1])) + int(
            found[2] or 0
        )
    return 60 * _SHIFTS[shift] if (shift := text.removesuffix(" shift")) in _SHIFTS else -1


def are_utc_midnights(column: Column, name: str, guesses: dict[str, str]) -> bool | None:
    """None unless the times are on the hour or the half, and alike but for summer time and a stray."""
    cells = [cell for cell in column.distinct(400) if cell != ""]
    uses = Counter(max(minutes(cell), 0) or 24 * 60 for cell in cells)
    times = {at for at, count in uses.items() if count > 1} if len(uses) <= len(cells) / 5 else set(uses)
    is_marked = any(
        re.search(r"(z|utc|gmt|\+00(:?00)?|^1\d{9,12})$", cell_text(cell).lower()) for cell in cells[:3]
    )
    if not (is_marked or times == {23 * 60, 24 * 60}) or np.ptp([*times]) > 60 or any(n % 30 for n in times):
        return None
    first = min(times)
    are_midnights = first >= _FIRST_IN_EUROPE
    if FIRST_MIDNIGHT <= first < 24 * 60:
        taken = "as the next day's local midnight" if are_midnights else "as written, not as a local midnight"
        guesses["utc_midnights"] = Message(
            f"{first // 60}:{first % 60:02} UTC in {name!r} is taken {taken}. Say which it is with ",
            Option("utc_midnights", choices=(are_midnights, not are_midnights)),
            ".",
        )
    return are_midnights


def times_within_days(table: DatedTable, rows: Rows) -> tuple[str, Codes] | None:
    """The column that puts one date's rows in order of time, and each row's place in that order."""
    for name in (name for name in table.columns if table.kind(name) in ("date", "text")):
        column = table.columns[name].take(rows)
        is_side_date = (
            table.kind(name) == "date" and vocabulary.SIDE_DATE(name) and len(table.of_kind("date")) > 1
        )
        if is_side_date or column.variety < 2:
            continue
        # An even sample alone might meet only the mornings.
        cells = [*column.distinct(50), *column.take(slice(50)).distinct()]
        times = [minutes(cell) for cell in cells if cell != ""]
        if len(set(times)) > 1 and (min(times) >= 0 or table.kind(name) == "date"):
            return name, column.mapped(minutes, np.int32)
        if vocabulary.SHIFT(name) and table.kind(name) == "text":
            return name, column.codes  # Codes follow the order in which the shifts are first listed.
    return None
