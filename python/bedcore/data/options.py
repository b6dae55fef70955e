"""The user's answers to what a file may leave open."""

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from bedcore.data.errors import DataError
from bedcore.support.messages import Message, Option

Where = Mapping[str, object]
NeighboursWanted = bool | Sequence[str] | str | os.PathLike[str]
"""True for a file's other sites, a list for some of them, or the path of another file."""

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
MISSING = ("skip", "zero", "estimate")
REPEATED = ("sum", "first", "last")
_YES_OR_NO = (True, False)
_CHOICES: dict[str, tuple[object, ...]] = {
    "day_first": _YES_OR_NO,
    "week_ending": _YES_OR_NO,
    "cumulative": _YES_OR_NO,
    "add_up": _YES_OR_NO,
    "missing": MISSING,
    "repeated": REPEATED,
    "decimal": (".", ","),
    "horizon_days": (7, 1),
}


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """The keywords of `read_history` and `read_forecast` that bear on a table's rows, checked."""

    where: Where | None = None
    date_column: str | None = None
    day_first: bool | None = None
    week_start: str | int | None = None
    week_ending: bool | None = None
    cumulative: bool | None = None
    decimal: str | None = None
    repeated: str | None = None
    missing: str = "skip"
    suppressed: float | None = None
    negative: float | None = None  # What a count below zero stands for: 0, in a model's output.
    add_up: bool | None = None
    chained: bool = False  # Sites are summed for their trend, as neighbours are.
    as_of: date | None = None
    horizon_days: int | None = None

    def __post_init__(self) -> None:
        for name, choices in _CHOICES.items():
            if (value := getattr(self, name)) not in (getattr(ReadOptions, name), *choices):
                raise DataError(Message(Option(name), f" cannot be {value!r}."), name, choices)
        hidden = self.suppressed
        if hidden is not None and not (isinstance(hidden, int | float) and 0 <= hidden < math.inf):
            message = Message(Option("suppressed"), f" must be a count of 0 or more, not {hidden!r}.")
            raise DataError(message, "suppressed")
        if not isinstance(self.where, Mapping | None):
            example = Option("where", {"site": "North"})
            raise DataError(Message("Rows are chosen as in ", example, f", not by {self.where!r}."))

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
