"""Counts on their way into a season, and out of it as a history."""

import math
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from bedcore.data import History
from bedcore.data.arrays import Counts
from bedcore.data.findings import SoleSite, Stopped
from bedcore.data.history import MOST_DAYS_ESTIMATED, last_day
from bedcore.data.plausibility.whole_file import without_blank_ending
from bedcore.data.wording import period_name
from bedcore.errors import InputError
from bedcore.season.file.transactions import Write
from bedcore.season.snapshot import COUNTS, Entry, Snapshot, set_setting
from bedcore.season.texts import restored, stored_parts
from bedcore.support.messages import Option, Question
from bedcore.support.records import Record
from bedcore.support.wording import counted, listed

_FEWEST_DAYS_FOR_WEEKS = 28
_LONG_STAY, _LATE_ENTRY = timedelta(21), timedelta(7)
_FEWEST_TO_COMPARE, _SHARE_THAT_AGREES = 7, 0.8


@dataclass(frozen=True)
class Added:
    """What a history brought to a season.

    Attributes:
        new: The days, or first days of weeks, that had no count before.
        corrected: Those whose counts changed.
        kept_typed: Those where the history differs from a typed count, which is kept.
        removed: Those dropped because they were read for another site, column or share, or were dated
            after today and have left the file.
        period_days: The length of the season's periods.
        notes: What the reader assumed, left out or doubted.
        neighbours: What became of the neighbours' counts, in a sentence, if any were given or dropped.
        read_back: What was understood of the file, in one line.
        warnings: Where a file that was added again has other counts than before. They are among the `notes`.
    """

    new: tuple[date, ...]
    corrected: tuple[date, ...]
    kept_typed: tuple[date, ...]
    removed: tuple[date, ...]
    period_days: int
    notes: tuple[str, ...]
    neighbours: str = ""
    read_back: str = ""
    warnings: tuple[str, ...] = ()

    def summary(self) -> str:
        """The same, in a sentence or two, without the notes."""
        period = period_name(self.period_days)
        parts = [
            f"Added {counted(len(self.new), period)}, to {self.new[-1]}."
            if self.new
            else f"No new {period}s."
        ]
        for words, days in (
            ("Corrected", self.corrected),
            ("Kept the typed counts, which differ, for", self.kept_typed),
            ("Removed the counts read earlier for", self.removed),
        ):
            if days:
                parts.append(f"{words} {listed([str(day) for day in days], most=3)}.")
        return " ".join([*parts, self.neighbours]).strip()


def add_counts(
    write: Write, snapshot: Snapshot, history: History, share: float, dropped_after: date
) -> Added:
    """What was read before, is not in this history and is dated after `dropped_after`, is dropped."""
    whole_file, replaced = history, list[str]()
    history, blank = without_blank_ending(history.daily or history)
    if not history.starts:
        raise InputError("The history has no counts to add.")
    if history.period_days == 1 < snapshot.period_days and last_day(history) >= max(
        snapshot.counted_days(), default=date.min
    ):
        replaced = _weeks_replaced(snapshot, history)
        snapshot = replace(snapshot, typed=_without_counts(snapshot.typed), read={})
    snapshot = with_period(write, snapshot, history.period_days)
    if period_start(snapshot, history.starts[0]) != history.starts[0]:
        ours, theirs = snapshot.counted_days()[0], history.starts[0]
        raise InputError(f"The season's weeks begin on {ours:%A}s, and these on {theirs:%A}s.")
    before = set(snapshot.counted_days())
    changed, kept_typed, removed = set(), set(), set()
    for quantity in COUNTS:
        arrived = (
            _arrived(snapshot, history, share, quantity)
            if dropped_after > date.min
            else counts_by_day(history, getattr(history, quantity), share)
        )
        read, typed = snapshot.read.get(quantity, {}), snapshot.typed.get(quantity, {})
        gone = {day for day in read if day > dropped_after and day not in arrived}
        removed |= gone
        for day, count in (dict.fromkeys(gone) | arrived).items():
            if day not in read or read[day].value != count:
                write.add("entries", str(day), snapshot.period_days, quantity, count, False)
                changed |= {day} if day not in typed and (day in read or day not in before) else set()
        kept_typed |= {day for day, entry in typed.items() if arrived.get(day, entry.value) != entry.value}
    warnings = [stored_parts(warning) for warning in whole_file.warnings]
    reading: Record = {"source": whole_file.source, "warnings": warnings, "incomplete": whole_file.incomplete}
    reading["questions"] = sum(isinstance(warning, Question) for warning in whole_file.warnings)
    reading["has_stopped"] = any(isinstance(warning, Stopped) for warning in whole_file.warnings)
    reading["site"] = sole_site(whole_file)
    set_setting(write, snapshot, "reading", reading)
    removed -= set(history.starts)
    days = (changed - before, (changed & before) - removed, kept_typed, removed)
    new, corrected, kept, dropped = (tuple(sorted(each)) for each in days)
    notes = (*replaced, *whole_file.notes, *whole_file.warnings, *(doubt.message for doubt in blank))
    return Added(
        new, corrected, kept, dropped, snapshot.period_days, notes, read_back=whole_file.read_back(share)
    )


def sole_site(history: History) -> str:
    return next((str(note.parts[1]) for note in history.notes if isinstance(note, SoleSite)), "")


def last_day_counted(history: History) -> date | None:
    """The last day that `add_counts` would take."""
    filled_in = without_blank_ending(history.daily or history)[0] if history.starts else history
    return last_day(filled_in) if filled_in.starts else None


def _weeks_replaced(snapshot: Snapshot, days: History) -> list[str]:
    """A note on the weeks that daily counts replace without covering. They stay in the file, unused."""
    weeks = [day for day in snapshot.counted_days() if day < days.starts[0]]
    if not weeks:
        return []
    uncovered = f"{counted(len(weeks), period_name(snapshot.period_days))} from {weeks[0]}"
    if len(days) < _FEWEST_DAYS_FOR_WEEKS:
        raise InputError(
            "Daily counts would replace this season's earlier ones, and these "
            f"{counted(len(days), 'day')} are too few to stand for the {uncovered}. Add days that cover "
            f"those, or at least {_FEWEST_DAYS_FOR_WEEKS}."
        )
    return [f"Daily counts replace the earlier ones, so the {uncovered} before them are no longer used."]


def agrees(snapshot: Snapshot, history: History, share: float) -> bool:
    """Whether these are the counts that were read before, however they were asked for."""
    pairs = (pair for name in COUNTS for pair in comparable_counts(snapshot, history, share, name).values())
    alike = [old == new for old, new in pairs]
    return len(alike) >= _FEWEST_TO_COMPARE and sum(alike) >= _SHARE_THAT_AGREES * len(alike)


def comparable_counts(
    snapshot: Snapshot, history: History, share: float, quantity: str
) -> dict[date, tuple[float, float]]:
    """The count that was read before and the history's, on the days when either has a patient."""
    history, read = history.daily or history, snapshot.read.get(quantity, {})
    arrived = (
        _arrived(snapshot, history, share, quantity) if history.period_days == snapshot.period_days else {}
    )
    return {day: (read[day].value, n) for day, n in arrived.items() if day in read and (n or read[day].value)}


def _arrived(snapshot: Snapshot, history: History, share: float, quantity: str) -> dict[date, float]:
    """A list of stays that starts later than before lacks patients, so it lowers only its last days."""
    counts, read = counts_by_day(history, getattr(history, quantity), share), snapshot.read.get(quantity, {})
    if not is_cut_list(snapshot, history):
        return counts
    whole_after = history.starts[-1] - _LATE_ENTRY
    if quantity == "census":
        whole_after = max(whole_after, history.starts[0] + _LONG_STAY)
    return {
        day: n for day, n in counts.items() if day not in read or n >= read[day].value or day > whole_after
    }


def is_cut_list(snapshot: Snapshot, history: History) -> bool:
    is_list = history.reading is not None and history.reading.layout == "stays"
    return is_list and min(snapshot.read.get("census", ()), default=date.max) < history.starts[0]


def with_period(write: Write, snapshot: Snapshot, period_days: int) -> Snapshot:
    """The first count settles whether a season is daily or weekly."""
    if period_days == snapshot.period_days:
        return snapshot
    if snapshot.counted_days():
        raise InputError(
            f"This season is counted by the {period_name(snapshot.period_days)}, so it cannot take counts by "
            f"the {period_name(period_days)}. Daily counts can replace weekly ones if they are as recent."
        )
    set_setting(write, snapshot, "period_days", period_days)
    return replace(snapshot, settings=snapshot.settings | {"period_days": period_days})


def period_start(snapshot: Snapshot, day: date) -> date:
    """The first day of the season's period that holds `day`."""
    if snapshot.period_days == 1 or not (days := snapshot.counted_days()):
        return day
    return day - timedelta((day - days[0]).days % snapshot.period_days)


def trusted_days(snapshot: Snapshot) -> list[date]:
    """A count that has changed since it was vouched for is checked again."""
    counts = [snapshot.entries(quantity) for quantity in COUNTS]
    return [
        day
        for day, vouched in snapshot.entries("trusted").items()
        if all(day not in entries or entries[day].revision <= vouched.revision for entries in counts)
    ]


def history_of(snapshot: Snapshot) -> History | None:
    days = snapshot.counted_days()
    if not days:
        return None
    admissions, census = (
        np.array([values.get(day, np.nan) for day in days], dtype=float)
        for values in map(snapshot.values, COUNTS)
    )
    reading = snapshot.settings.get("reading", {})
    flagged = {date.fromisoformat(day) for day in reading.get("incomplete", ())} - set(
        snapshot.typed.get("admissions", ())
    )
    unknown = np.isnan(admissions)
    lately = unknown[-max(2, MOST_DAYS_ESTIMATED // snapshot.period_days + 1) :]
    census_alone = lately.all() or unknown[-28:].mean() > 0.5
    notes = []
    if unknown.any() and not census_alone:
        admissions = _filled(admissions)
        estimated = counted(int(unknown.sum()), period_name(snapshot.period_days))
        notes.append(f"Admissions are estimated for {estimated} with a census alone.")
        flagged |= {day for day, absent in zip(days[-3:], unknown[-3:], strict=True) if absent}
    return History(
        days,
        None if census_alone else admissions,
        None if np.isnan(census).all() else census,
        snapshot.period_days,
        notes,
        incomplete=flagged,
        source=reading.get("source", ""),
        warnings=_unanswered(reading, snapshot),
        trusted=trusted_days(snapshot),
    )


def _unanswered(reading: Record, snapshot: Snapshot) -> list[str]:
    """The reader's warnings, but for one that the user has met by trusting its day."""
    ends = (day + timedelta(snapshot.period_days - 1) for day in trusted_days(snapshot))
    answers = [Option("trust", str(day)) for day in ends]
    return [
        Question(warning) if at < reading.get("questions", 0) else warning
        for at, warning in enumerate(map(restored, reading.get("warnings", ())))
        if not any(option in answers for option in warning.options)
    ]


def _filled(admissions: Counts) -> Counts:
    """A history has no place for a census without admissions, so the last week's average stands in."""
    known = np.flatnonzero(~np.isnan(admissions))
    filled = admissions.copy()
    for index in np.flatnonzero(np.isnan(admissions)):
        after = max(1, int(np.searchsorted(known, index)))
        filled[index] = round(admissions[known[max(0, after - 7) : after]].mean())
    return filled


def counts_by_day(history: History, counts: Counts | None, share: float) -> dict[date, float]:
    if counts is None:
        return {}
    shares = (round(share * count, 2) for count in counts.tolist())
    return {
        day: int(count) if count.is_integer() else count
        for day, count in zip(history.starts, shares, strict=True)
        if not math.isnan(count)
    }


def _without_counts(entries: dict[str, dict[date, Entry]]) -> dict[str, dict[date, Entry]]:
    return {quantity: by_day for quantity, by_day in entries.items() if quantity not in COUNTS}
