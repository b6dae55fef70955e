"""Reading a season's file again, and saying where it no longer fits what the season holds."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, islice

from bedcore.data import DataError, History, Reading
from bedcore.data.detection.book import Book
from bedcore.data.detection.vocabulary import squeezed
from bedcore.data.errors import naming_the_file
from bedcore.data.findings import Stopped
from bedcore.data.history_reader import history_in
from bedcore.data.options import ReadOptions, several
from bedcore.season.comparing import changed_counts, has_same_counts
from bedcore.season.snapshot import COUNTS, Snapshot
from bedcore.season.source import Source, stored_reading
from bedcore.support.messages import Message, Option, joined, without_the_remedy

_NAMES = ("admissions", "census", "sheet", "census_sheet", "date_column")
_OF_THE_COUNTS = ("where", "leave_out", "census", "cumulative", "rolling")
_MOST_TRIES, _MOST_HALVES = 40, 4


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
    reading, was = stored_reading(snapshot.settings["source"]), snapshot.settings.get("reading", {})
    with naming_the_file(source.path):
        given = source.read_options()
        book = Book(source.path, given)
        options = _options(reading, given) if reading else given
        try:
            history = history_in(book, options)
        except DataError as error:
            if reading is None:
                raise
            return _read_otherwise(snapshot, source, book, reading, error)
        stops = [
            each for each in history.warnings if isinstance(each, Stopped) and not was.get("has_stopped")
        ]
        for renaming in Message(*stops).options[:1]:
            assert isinstance(renaming.value, dict)
            history = history_in(book, replace(options, where={**(options.where or {}), **renaming.value}))
            stops = [Stopped(without_the_remedy(stops[0]), " Take it only if that is its new name.")]
    changes = [*stops, *_changed_choices(reading, history.reading)]
    changes += changed_counts(snapshot, history, source.share)
    return Reread(_chosen_as(source, reading, history), history, tuple(changes))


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
            history = history_in(book, _with_the_sites_left(_options(reading, given), error) or given)
        except DataError:
            if error.option is None:
                raise error from None
            return Reread(source, None, (error.message,))
    gone = [name for name in COUNTS if getattr(reading, name) and getattr(history, name) is None]
    counts = [f"The {name} would no longer be read." for name in gone]
    counts += changed_counts(snapshot, history, source.share)
    if not counts and has_same_counts(snapshot, history, source.share):
        counts = ["The past counts match the season's."]
    guesses = history.reading.guesses if history.reading else {}
    new_guesses = (guess for name, guess in guesses.items() if name not in reading.guesses)
    said = (
        _without_the_remedy(error.message),
        *_changed_choices(reading, history.reading),
        *counts,
        *new_guesses,
    )
    return Reread(_chosen_as(source, reading, history), history, tuple(dict.fromkeys(said)))


def _with_the_sites_left(options: ReadOptions, error: DataError) -> ReadOptions | None:
    """A site's old code leaves a rolling extract in the end."""
    where, column = dict(options.where or {}), error.column or ""
    where[column] = left = [site for site in several(where.get(column)) if site in error.choices]
    return replace(options, where=where) if left else None


def _without_the_remedy(message: str) -> str:
    """Accepting takes its place."""
    return without_the_remedy(message).partition(" Did you mean")[0]


def _chosen_as(source: Source, old: Reading | None, history: History) -> Source:
    """The user's own choices follow a new name, so that they still hold if the file is opened again."""
    before, now = old.keywords() if old else {}, history.reading.keywords() if history.reading else {}
    renamed = {
        name: now[name] for name in source.options if name in now and before.get(name, now[name]) != now[name]
    }
    return replace(source, options={**source.options, **renamed})


def _with_other_names(book: Book, options: ReadOptions, error: DataError) -> Iterator[History | None]:
    """Each try at putting one or two of the error's choices in a name's place, with None where that fails."""
    option, column = error.option or "", error.column
    if option not in _NAMES and not (option == "where" and column):
        return
    names = several((options.where or {}).get(column) if column else getattr(options, option))
    halves = combinations(error.choices[:_MOST_HALVES], 2) if option in COUNTS else ()
    for chosen in (*zip(error.choices), *halves):
        for at in range(len(names)):
            value = [*names[:at], *chosen, *names[at + 1 :]]
            change = (
                {**(options.where or {}), column: value} if column else value if len(value) > 1 else value[0]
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
        Message("Taking it would set ", Option(name, value), ".")
        for name, value in now.items()
        if _spelling(before.get(name)) != _spelling(value)
        and (name in before or (name in _OF_THE_COUNTS and value))
    ]
    return [*changes, *(new.guesses[name] for name in now if name not in before and name in new.guesses)]


def _spelling(choice: object) -> str:
    """Names are found whatever their case and punctuation, so those are no change."""
    return squeezed(str(choice)) or str(choice)
