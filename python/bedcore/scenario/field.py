"""What a scenario key is, and how one value is checked against it."""

import math
import numbers
import reprlib
import unicodedata
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from datetime import date, datetime
from decimal import Decimal
from enum import Enum
from typing import Any

from bedcore.errors import InputError
from bedcore.scenario.entries import NamedWard, Refit
from bedcore.support.wording import listed

FIRST_YEAR, LAST_YEAR = 1900, 2999
MAX_ENTRIES = 1_000


class Kind(Enum):
    """What a key holds."""

    TEXT = "text"
    DATE = "date"
    COUNT = "whole number"
    NUMBER = "number"
    SWITCH = "0 or 1"
    WARDS = 'a list of wards, such as [{ name = "Oak", beds = 28 }]'
    REFITS = "a list of refits, such as [{ beds = 28, ready = 2026-11-05 }]"
    TEXTS = "a list of texts"


_LISTS = (Kind.WARDS, Kind.REFITS, Kind.TEXTS)


class Shape(Enum):
    """What a key may hold in place of one number."""

    SINGLE = ""
    RANGE = "or [low, high]"
    PER_PERIOD = "or a list with one for each period"


@dataclass(frozen=True)
class Field:
    """One scenario key.

    Attributes:
        key: Its dotted name, such as "costs.shortage".
        label: Its name in a form.
        help: What it means, in a sentence or two.
        group: The heading that it stands under.
        kind: What it holds.
        unit: What its numbers count.
        minimum: The least value.
        maximum: The greatest value; for text, a length.
        shape: Whether it may also be a range, or a list by period.
        required: Whether every scenario gives it.
        default: Its value if left out.
        absent: Where there is no default, what leaving it out means.
        symbol: Its symbol in the model.
        rare: Whether few users need it. Every advanced key is rare.
        advanced: Whether it takes an analyst to choose it.
        is_money: Whether it is in the scenario's currency.
        since: The first format of scenario file that had it.
    """

    key: str
    label: str
    help: str
    group: str
    kind: Kind = Kind.NUMBER
    unit: str = ""
    minimum: float = 0
    maximum: float = 1
    shape: Shape = Shape.SINGLE
    required: bool = False
    default: Any = None
    absent: str = ""
    symbol: str = ""
    rare: bool = False
    advanced: bool = False
    is_money: bool = False
    since: int = 1

    def __post_init__(self) -> None:
        object.__setattr__(self, "rare", self.rare or self.advanced)

    @property
    def allowed(self) -> str:
        """The accepted values, in words."""
        if self.kind is Kind.TEXT:
            return f"text of up to {self.maximum:,} characters"
        if self.kind is Kind.DATE:
            return "a date, such as 2026-11-02"
        if self.kind is Kind.SWITCH:
            return "true or false" if isinstance(self.default, bool) else "0 or 1"
        if self.kind in _LISTS:
            return str(self.kind.value)
        one = f"a {self.kind.value} from {self.minimum:,} to {self.maximum:,}"
        return f"{one}, {self.shape.value}" if self.shape.value else one

    def clean(self, value: object) -> Any:
        """Check one value.

        Args:
            value: The value as a file, a form or a program gives it.

        Returns:
            The value as a scenario stores it.

        Raises:
            InputError: With the cause, if this key cannot hold it.
        """
        value = _plain(value)
        if self.kind in _LISTS:
            return self._entries(value)
        if self.kind is Kind.TEXT:
            return self._text(value)
        if self.kind is Kind.DATE:
            return self._date(value)
        if not isinstance(value, list | tuple | range) or self.shape is Shape.SINGLE:
            return self._number(value)
        return self._range(list(value)) if self.shape is Shape.RANGE else self._per_period(list(value))

    def _entries(self, value: object) -> tuple[Any, ...]:
        if self.kind is Kind.TEXTS and isinstance(value, str):
            value = [value]
        if not isinstance(value, list | tuple):
            raise InputError(f"must be {self.allowed}, not {shown(value)}")
        if len(value) > MAX_ENTRIES:
            raise InputError(f"must have at most {MAX_ENTRIES:,} entries, not {len(value):,}")
        entries = []
        for place, entry in enumerate(value, start=1):
            try:
                entries.append(self._text(entry) if self.kind is Kind.TEXTS else self._entry(entry))
            except InputError as error:
                raise InputError(f"entry {place} {error}") from None
        return tuple(entries)

    def _entry(self, entry: object) -> NamedWard | Refit:
        def part(key: str, kind: Kind, **details: Any) -> Field:
            return Field(key, "", "", "", kind, **details)

        beds = part("beds", Kind.COUNT, minimum=1, maximum=self.maximum, required=True)
        make: type[NamedWard | Refit] = Refit
        parts = [beds, part("ready", Kind.DATE, required=True), part("ward", Kind.TEXT, maximum=100)]
        if self.kind is Kind.WARDS:
            make, parts = NamedWard, [part("name", Kind.TEXT, maximum=100, required=True), beds]
            parts += [part("days", Kind.COUNT, maximum=366), part("open", Kind.SWITCH, default=False)]
            parts += [part("unavailable_until", Kind.DATE)]
        given = asdict(entry) if isinstance(entry, NamedWard | Refit) else entry
        keys = [each.key for each in parts]
        if not isinstance(given, Mapping) or not set(keys[:2]) <= set(given) <= set(keys):
            found = ", ".join(map(str, given))[:80] if isinstance(given, Mapping) else shown(given)
            raise InputError(
                f"must give {listed(keys[:2])}, not {found or 'nothing'}; it may also give {listed(keys[2:])}"
            )
        values = {}
        for each in parts:
            try:
                if each.required or given.get(each.key) is not None:
                    values[each.key] = each.clean(given[each.key])
            except InputError as error:
                raise InputError(f"has a fault: {each.key} {error}") from None
        return make(**values)

    def _text(self, value: object) -> str:
        if not isinstance(value, str):
            raise InputError(f"must be text in quotes, not {shown(value)}")
        if len(value) > self.maximum:
            raise InputError(f"must be at most {self.maximum:,} characters long, not {len(value):,}")
        if any(unicodedata.category(c) in ("Cc", "Cs") and c not in "\t\n" for c in value):
            raise InputError("must not hold control characters")
        return value

    def _date(self, value: object) -> date:
        try:
            day = datetime.fromisoformat(value.strip()) if isinstance(value, str) else value
        except ValueError:
            day = None
        if not isinstance(day, date):
            raise InputError(f"must be a date as year-month-day, such as 2026-11-02, not {shown(value)}")
        if not FIRST_YEAR <= day.year <= LAST_YEAR:
            raise InputError(f"must lie in the years {FIRST_YEAR} to {LAST_YEAR}, not {day.year}")
        return date(day.year, day.month, day.day)

    def _number(self, value: Any) -> float:
        if self.kind is Kind.SWITCH:
            if isinstance(value, int | float) and value in (0, 1):
                return bool(value) if isinstance(self.default, bool) else int(value)
            raise InputError(f"must be {self.allowed}, not {shown(value)}")
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise InputError(f"must be a {self.kind.value}, not {shown(value)}")
        if isinstance(value, float) and not math.isfinite(value):
            raise InputError(f"must be a finite number, not {value}")
        if value < self.minimum:
            rule = "must not be negative" if self.minimum == 0 else f"must be at least {self.minimum:,}"
            raise InputError(f"{rule}, but is {shown(value)}")
        if value > self.maximum:
            raise InputError(f"must be at most {self.maximum:,}, but is {shown(value)}")
        if self.kind is Kind.NUMBER:
            return abs(float(value))  # No negative zero.
        if value != int(value):
            raise InputError(f"must be a whole number, not {value}")
        return int(value)

    def _range(self, values: list[object]) -> tuple[float, float]:
        if len(values) != 2:
            raise InputError(
                f"must be one {self.kind.value} or two, [low, high], not a list of {len(values)}"
            )
        low, high = (self._number(_plain(value)) for value in values)
        if low > high:
            raise InputError(f"must give the lower end first, but {shown(low)} is above {shown(high)}")
        return low, high

    def _per_period(self, values: list[object]) -> tuple[float, ...]:
        cleaned, faults = [], []
        for period, value in enumerate(values, start=1):
            try:
                cleaned.append(self._number(_plain(value)))
            except InputError as error:
                faults.append(f"period {period} {error}")
        if faults:
            more = f"; and {len(faults) - 3} more" if len(faults) > 3 else ""
            raise InputError("; ".join(faults[:3]) + more)
        return tuple(cleaned)


@dataclass(frozen=True)
class Way:
    """One way to describe a table. Giving `keys[0]` selects it; `needs` must then be given too."""

    label: str
    keys: tuple[str, ...]
    needs: tuple[str, ...] = ()


@dataclass(frozen=True)
class Choice:
    """Two ways to describe `table`, of which a scenario gives exactly one."""

    table: str
    label: str
    ways: tuple[Way, Way]


def shown(value: object) -> str:
    """A value as a message quotes it: short, and in the file's terms."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int):
        return f"{value:,}" if abs(value) < 10**30 else "a number of over 30 digits"
    if isinstance(value, float):
        return f"{value:,.12g}"
    if isinstance(value, str):
        return f"the text {reprlib.repr(value)}" if value.strip() else "blank"
    if isinstance(value, list | tuple | dict):
        return "a table" if isinstance(value, dict) else "a list"
    return "blank" if value is None else str(value)[:40]


def as_in_file(value: Any) -> Any:
    """A stored value as TOML or JSON holds it, with lists for tuples and tables for entries."""
    if isinstance(value, tuple):
        return [as_in_file(item) for item in value]
    if isinstance(value, NamedWard | Refit):
        return {key: part for key, part in asdict(value).items() if part is not None}
    return value


def _plain(value: Any) -> Any:
    """NumPy and pandas values, decimals and fractions as Python's own types."""
    if getattr(getattr(value, "dtype", None), "kind", "") == "M":
        return str(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, Decimal | numbers.Real) and not isinstance(value, int | float):
        return float(value)
    return value
