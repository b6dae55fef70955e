"""Reading a season's file again, and saying where it no longer fits what the season holds."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

from bedcore.data import DataError, History, Reading
from bedcore.data.detection.book import Book
from bedcore.data.errors import naming_the_file
from bedcore.data.findings import Stopped
from bedcore.data.history_reader import history_in
from bedcore.data.options import ReadOptions, several
from bedcore.season.counts import comparable_counts
from bedcore.season.snapshot import COUNTS, Snapshot
from bedcore.season.source import Source, stored_reading
from bedcore.support.messages import Message, Option, joined
from bedcore.support.wording import day_name

_NAMES = ("admissions", "census", "sheet", "census_sheet", "date_column")
_MOST_TRIES = 40
_FEWEST_TO_COMPARE, _FEWEST_TO_BE_SURE, _MANY_DAYS = 2, 7, 14
_MUCH = 1.5


@dataclass(frozen=True)
class Reread:
    """A season's data file as it is now.

    Attributes:
        source: The file.
        history: The counts that accepting it would take, or None if it cannot be read without a new choice.
        differences: How it no longer fits the season, in sentences. Empty if it fits.
    """

    source: Source
    history: History | None
    differences: tuple[str, ...]


class FileChanged(DataError):
    """A season's data file no longer fits its reading or its past counts. Nothing was overwritten."""

    def __init__(self, reread: Reread) -> None:
        accepting = Message("To take it as it is now, use ", Option("accept", True), ". ")
        super().__init__(
            Message(
                "This file has changed, so nothing was taken from it. ",
                joined(" ", reread.differences),
                "\n",
                accepting if reread.history else "",
                "To choose how it is read, add it again.",
            )
        )
        self.source, self.args = reread.source.path.name, (reread,)


def reread(snapshot: Snapshot, source: Source) -> Reread:
    reading = stored_reading(snapshot.settings["source"])
    with naming_the_file(source.path):
        given = source.read_options()
        book = Book(source.path, given)
        try:
            history = history_in(book, _options(reading, given) if reading else given)
        except DataError as error:
            if reading is None or error.option is None:
                raise
            return _read_otherwise(snapshot, source, book, reading, error)
    was_stopped = snapshot.settings.get("reading", {}).get("has_stopped")
    stops = [] if was_stopped else [warning for warning in history.warnings if isinstance(warning, Stopped)]
    changes = [*_changed_choices(reading, history.reading), *changed_counts(snapshot, history, source.share)]
    return Reread(source, history, (*changes, *stops))


def changed_counts(snapshot: Snapshot, history: History, share: float) -> list[str]:
    """Corrections touch some days. Where most differ, or many differ much, these are other counts."""
    changes = []
    for name in COUNTS:
        pairs = comparable_counts(snapshot, history, share, name)
        differing = [day for day, (old, new) in pairs.items() if old != new]
        much = [day for day, pair in pairs.items() if max(pair) > _MUCH * min(pair) + 1]
        if len(pairs) < _FEWEST_TO_BE_SURE:
            is_other = len(much) == len(pairs) >= _FEWEST_TO_COMPARE
        else:
            is_other = 2 * len(differing) > len(pairs) or len(much) >= _MANY_DAYS
        if is_other:
            old, new = (sum(pairs[day][side] for day in differing) / len(differing) for side in (0, 1))
            changes.append(
                f"{len(differing):,} of the {len(pairs):,} past counts of the {name} "
                f"{'are lower' if new < old else 'have changed'}, from {day_name(differing[0])} on: "
                f"they averaged {round(old, 1):,g}, and now {round(new, 1):,g}."
            )
    return changes


def has_same_counts(snapshot: Snapshot, history: History, share: float) -> bool:
    """Whether there is evidence that these are the counts that were read before."""
    held = [name for name in COUNTS if getattr(history, name) is not None]
    pairs = [comparable_counts(snapshot, history, share, name).values() for name in held]
    return all(sum(old == new for old, new in each) > max(2, len(each) / 2) for each in pairs)


def _options(reading: Reading, given: ReadOptions) -> ReadOptions:
    return ReadOptions.of({"reading": reading, "period_days": given.period_days})


def _read_otherwise(
    snapshot: Snapshot, source: Source, book: Book, reading: Reading, error: DataError
) -> Reread:
    """By a new name whose past counts are the season's, or else as a new file would be."""
    given = source.read_options()
    renamed = islice(_with_other_names(book, _options(reading, given), error), _MOST_TRIES)
    history = next((each for each in renamed if each and has_same_counts(snapshot, each, source.share)), None)
    if history is None:
        try:
            history = history_in(book, given)
        except DataError:
            return Reread(source, None, (error.message,))
    is_same = has_same_counts(snapshot, history, source.share)
    counts = changed_counts(snapshot, history, source.share) or ["The past counts are the same."] * is_same
    guesses = history.reading.guesses if history.reading else {}
    new_guesses = (guess for name, guess in guesses.items() if name not in reading.guesses)
    fault = Message(error.message).parts[0]
    choices = _changed_choices(reading, history.reading)
    return Reread(
        source, history, (str(fault).partition(" Did you mean")[0], *choices, *counts, *new_guesses)
    )


def _with_other_names(book: Book, options: ReadOptions, error: DataError) -> Iterator[History | None]:
    """Each try at putting one of the error's choices in the place of a name, with None where that fails."""
    option, column = error.option or "", error.column
    if option not in _NAMES and not (option == "where" and column):
        return
    names = several((options.where or {}).get(column) if column else getattr(options, option))
    for choice in error.choices:
        for at in range(len(names)):
            value = [*names[:at], choice, *names[at + 1 :]]
            change = (
                {**(options.where or {}), column: value} if column else value if len(value) > 1 else choice
            )
            other = replace(options, **{option: change})  # type: ignore[arg-type]
            try:
                yield history_in(book, other)
            except DataError as later:
                yield None
                if later.option != option:
                    yield from _with_other_names(book, other, later)


def _changed_choices(old: Reading | None, new: Reading | None) -> list[str]:
    """What was left open may be settled by a later extract, unless that takes a guess."""
    if old is None or new is None:
        return []
    before, now = old.keywords(), new.keywords()
    changes = [
        Message("It would now be read with ", Option(name, value))
        + (Message(", not ", Option(name, before[name]), ".") if name in before else ".")
        for name, value in now.items()
        if before.get(name) != value and (name in before or name in ("where", "leave_out"))
    ]
    return [*changes, *(new.guesses[name] for name in now if name not in before and name in new.guesses)]
