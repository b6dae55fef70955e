"""A reading: how a file's cells become counts."""

import math
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from datetime import date
from typing import Any, Literal

from bedcore.data.errors import DataError
from bedcore.support.messages import Message, Option

Where = Mapping[str, object]
Names = str | Sequence[str]
NeighboursWanted = bool | Sequence[str] | str | os.PathLike[str]
"""True for a file's other sites, a list for some of them, or the path of another file."""

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
MISSING = ("skip", "zero", "estimate", "spread")
REPEATED = ("sum", "first", "last")
_CHOICES: dict[str, tuple[object, ...]] = {
    **dict.fromkeys(("day_first", "utc_midnights", "week_ending", "cumulative", "add_up"), (True, False)),
    "layout": ("down", "across", "stays"),
    "row_days": (1, 7, 14, 21, 28),
    "rolling": ("sum", "average"),
    "missing": MISSING,
    "repeated": REPEATED,
    "decimal": (".", ","),
    "horizon_days": (7, 1),
}


@dataclass(frozen=True, kw_only=True)
class Reading:
    """How a file is read. Its attributes are the keywords of `read_history`, and None leaves one open.

    A history's `reading` states all that was given or worked out, for reading a later extract alike.

    Attributes:
        sheet, census_sheet, layout, encoding, separator, decimal: Where the table is, and how it is written.
        admissions, census, where, leave_out, add_up, repeated: The columns and rows that count.
        date_column, day_first, utc_midnights, row_days, week_start, week_ending: The days of each row.
        cumulative, rolling, missing, suppressed: What the values stand for.
        guesses: For each thing that the file did not settle, a warning that says what was assumed.
    """

    sheet: str | None = None
    census_sheet: str | None = None
    layout: str | None = None
    date_column: Names | None = None
    admissions: Names | Literal[False] | None = None
    census: Names | Literal[False] | None = None
    where: Where | None = None
    leave_out: Where | None = None
    add_up: bool | None = None
    day_first: bool | None = None
    utc_midnights: bool | None = None
    row_days: int | None = None
    week_start: str | int | None = None
    week_ending: bool | None = None
    cumulative: bool | None = None
    rolling: str | None = None
    missing: str | None = None
    suppressed: float | None = None
    repeated: str | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    guesses: Mapping[str, str] = field(default_factory=dict, compare=False)

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name, None)) not in (None, *choices):
                raise DataError(Message(Option(name), f" cannot be {value!r}."), name, choices)
        hidden = self.suppressed
        if hidden is not None and not (isinstance(hidden, int | float) and 0 <= hidden < math.inf):
            message = Message(Option("suppressed"), f" must be a count of 0 or more, not {hidden!r}.")
            raise DataError(message, "suppressed")
        for name in ("where", "leave_out"):
            if not isinstance(rows := getattr(self, name), Mapping | None):
                example = Option(name, {"site": "North"})
                raise DataError(Message("Rows are chosen as in ", example, f", not by {rows!r}."))
            vars(self)[name] = {str(key): _spelt(value) for key, value in rows.items()} if rows else None
        for name in ("date_column", "admissions", "census"):
            if (value := getattr(self, name)) not in (None, False):
                vars(self)[name] = _spelt(value) or None

    def keywords(self) -> dict[str, Any]:
        """What it states, as keywords of `read_history`. The command line's flags have the same names."""
        names = (each.name for each in fields(Reading) if each.compare)
        return {name: value for name in names if (value := getattr(self, name)) is not None}


@dataclass(frozen=True, kw_only=True)
class ReadOptions(Reading):
    """A reading, with what holds only for one use of it."""

    period_days: int | Literal["file"] | None = None
    as_of: date | None = None
    trust: Iterable[date | str] | date | str = ()
    negative: float | None = None  # What a count below zero stands for: 0, in a model's output.
    chained: bool = False  # Sites are summed for their trend, as neighbours are.
    horizon_days: int | None = None

    @classmethod
    def of(cls, keywords: Mapping[str, Any]) -> "ReadOptions":
        """From a reader's keywords, which overrule those of the `reading` among them."""
        given = {name: value for name, value in keywords.items() if value is not None and name != "path"}
        if not isinstance(reading := given.pop("reading", Reading()), Reading):
            raise DataError(f"reading must be a Reading, not a {type(reading).__name__}.")
        if "as_of" in given:
            from bedcore.data.arrays import as_date  # It loads NumPy, for which --help should not wait.

            given["as_of"] = as_date(given["as_of"], Message(Option("as_of")))
        answered = {*given, *(["meaning"] if given.keys() & {"admissions", "census"} else [])}
        guesses = {name: guess for name, guess in reading.guesses.items() if name not in answered}
        return cls(**reading.keywords() | given, guesses=guesses)

    @property
    def first_weekday(self) -> int | None:
        """`week_start` as a number, with Monday as 0."""
        if self.week_start is None:
            return None
        spelt = str(self.week_start).strip().lower()
        for number, name in enumerate(WEEKDAYS):
            if spelt in (name, name[:3], str(number)):
                return number
        raise DataError(f"{self.week_start!r} is not a day of the week.", "week_start", WEEKDAYS)


class AnyOf(frozenset[str]):
    """Labels to keep, which another sheet need not all have."""

    def __str__(self) -> str:
        return "the other sites"


def several(value: object) -> list[Any]:
    """One value or many as a list, and None or False as an empty one."""
    if value is None or value is False:
        return []
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _spelt(value: object) -> object:
    """One spelling, however a value was given: text, or a tuple of several."""
    if isinstance(value, AnyOf):
        return value
    each = [False] if value is False else [None] if value is None else several(value)
    texts = tuple(dict.fromkeys(str(n).removesuffix(".0") if isinstance(n, float) else str(n) for n in each))
    return texts[0] if len(texts) == 1 else texts
