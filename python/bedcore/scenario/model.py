"""The immutable, validated scenario."""

import inspect
import os
from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from operator import attrgetter
from typing import Any, Self

from bedcore.errors import InputError, Problem, ScenarioError
from bedcore.scenario.calendar import Calendar
from bedcore.scenario.dotted import flatten, nest, unknown_key_message
from bedcore.scenario.field import Shape, as_in_file
from bedcore.scenario.keys import CHOICES, FIELDS, KEYS, TABLES, format_for
from bedcore.scenario.made_up import made_up_keys, marks_for
from bedcore.scenario.per_period import shifted
from bedcore.scenario.reading import parse_toml
from bedcore.scenario.tables import ScenarioTables, Table
from bedcore.scenario.validation import validate
from bedcore.scenario.ward_rules import nearest_to_the_marks


class Scenario(ScenarioTables, declares=False):
    """A hospital, its epidemic and its costs. The attributes mirror the TOML file, and cannot be set.

    Two scenarios are equal when their values are, whatever their comments and `notes`.

    Args:
        **tables: The file's keys and tables, as in `from_dict`.

    Attributes:
        format: The oldest format of file that can hold it.
        name: A title for plans and reports.
        currency: A symbol or code, shown beside money.
        horizon: The periods, their dates and the epidemic's peak.
        beds: All beds, those for isolation, named wards and refits under way.
        isolation_ward: Its patients and their stay.
        ordinary_ward: Its patients and their stays.
        waiting_list: Elective patients who are waiting.
        arrivals: The `epidemic`, `elective` and `emergency` streams.
        goals: The highest risk, and the budget.
        costs: What each outcome costs.
        limits: What the hospital can do in a period.
        notes: Where the figures came from.

    Raises:
        ScenarioError: Naming every fault in them.
    """

    def __init__(self, /, **tables: Any) -> None:
        given = validate(flatten(_as_dicts(tables)))
        values = {key: given.get(key, field.default) for key, field in KEYS.items()}
        super().__init__(**self._members({"format": format_for(given), **values}))
        # The keys that were spelt out, and the text that they came from: what a save must respect.
        self._given: dict[str, Any] = given
        self._text: str = "format = 1\n"

    @classmethod
    def from_dict(cls, tables: Mapping[str, Any]) -> Self:
        """Build a scenario from nested tables.

        Args:
            tables: Keys and tables, laid out as in the file.

        Returns:
            The scenario.

        Raises:
            ScenarioError: Naming every fault in them.
        """
        if not isinstance(tables, Mapping):
            raise ScenarioError(
                [Problem("", f"a scenario is a table of keys, not a {type(tables).__name__}")]
            )
        return cls(**flatten(tables))

    @classmethod
    def from_toml(cls, text: str, source: str = "") -> Self:
        """Read a scenario file's text.

        Args:
            text: The text, whose comments and layout a later save keeps.
            source: What to call it in error messages.

        Returns:
            The scenario.

        Raises:
            ScenarioError: Naming every fault in it.
        """
        text = text.lstrip("\ufeff")
        try:
            scenario = cls.from_dict(parse_toml(text))
        except ScenarioError as error:
            raise ScenarioError(error.problems, source) from None
        return scenario._read_from(text)

    @property
    def made_up(self) -> tuple[str, ...]:
        """The dotted keys whose figures are still an example's, the starter's or a guess."""
        return made_up_keys(self.notes.made_up, self._given)

    def get(self, key: str) -> Any:
        """Look up a value.

        Args:
            key: A dotted key, such as "costs.shortage", or a table's name.

        Returns:
            The value in force, or None if the key has none.

        Raises:
            ScenarioError: If there is no such key.
        """
        if key not in KEYS and key not in TABLES and key not in ("format", "arrivals.emergency.persistence"):
            raise ScenarioError([Problem(key, unknown_key_message(key))])
        return attrgetter(key)(self)

    def replace(self, changes: Mapping[str, Any]) -> Self:
        """Make a copy with some keys changed, validated as a whole.

        Giving one of two alternatives, such as `expected` or `growth`, drops the other. A key that is given
        no longer counts as made up. With other `horizon.periods`, the lists by period that are not given
        are cut short, or repeat their last value. `beds.isolation` follows wards that are marked open. The
        file's comments are kept for the next save.

        Args:
            changes: New values by dotted key. None removes a key, and a table's name takes a whole table.

        Returns:
            The changed scenario.

        Raises:
            ScenarioError: Naming every fault in the result.
        """
        values = dict(self._given)
        for table in TABLES.intersection(changes):
            values = {key: value for key, value in values.items() if not key.startswith(f"{table}.")}
        flat = flatten(_as_dicts(changes))
        for choice in CHOICES:
            for way, other in (choice.ways, choice.ways[::-1]):
                if flat.get(way.keys[0]) is not None and other.keys[0] in values:
                    values = {key: value for key, value in values.items() if key not in other.keys}
        if flat.get("horizon.start", self.horizon.start) != self.horizon.start:
            values.pop("horizon.start_fraction", None)
        if fitted := values.get("notes.fitted"):
            values["notes.fitted"] = tuple(key for key in fitted if key not in flat)
        values |= _resized_lists(values, flat.get("horizon.periods"))
        with suppress(InputError):  # Validation names the fault.
            wards = KEYS["beds.wards"].clean(flat.get("beds.wards"))
            if "beds" not in changes:
                values["beds.isolation"] = nearest_to_the_marks(wards, self.beds.isolation)
        scenario = self.from_dict(values | flat)
        guesses = scenario.made_up
        if "notes.made_up" not in flat and "notes" not in changes:
            guesses = tuple(key for key in self.made_up if key not in flat and key in scenario._given)
        if guesses != scenario.made_up or (guesses and "notes.made_up" in flat):
            marks = marks_for(guesses, self.notes.made_up, scenario._given)
            scenario = self.from_dict(scenario._given | {"notes.made_up": marks})
        return scenario._read_from(self._text)

    def period_starts(self) -> tuple[date, ...] | None:
        """The day on which each period begins, or None where there is no `horizon.start`."""
        if (start := self.horizon.start) is None:
            return None
        return tuple(map(Calendar(self, start).first_day_of, range(self.horizon.periods)))

    def to_dict(self) -> dict[str, Any]:
        """Nested tables as in the file. Format 1's defaults are filled in, and absent keys are left out."""
        values = {key: self.get(key) for key, field in KEYS.items() if field.since == 1 or key in self._given}
        if self.beds.wards:
            del values["limits.conversion_block"]
        return {"format": self.format, **nest({k: as_in_file(v) for k, v in values.items() if v is not None})}

    def to_toml(self) -> str:
        """The file's text: the one that was read, with only the changed values rewritten."""
        from bedcore.scenario.writing import rewrite

        return rewrite(self._text, self._given)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the scenario as UTF-8, keeping the comments and layout that it was read with.

        Args:
            path: Where to write. A file that is there is replaced whole, or not at all.

        Raises:
            OSError: If the file is read-only, is held open by another program, or cannot be written.
        """
        from bedcore.support.files import write_atomically

        write_atomically(path, self.to_toml().encode())

    def _read_from(self, text: str) -> Self:
        object.__setattr__(self, "_text", text)
        return self

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Scenario):
            return NotImplemented
        return all(self.get(key) == other.get(key) for key in FIELDS)

    def __hash__(self) -> int:
        return hash(tuple(self.get(key) for key in FIELDS))


# For help() and editors, which would otherwise show only `**tables`.
Scenario.__signature__ = inspect.Signature(  # type: ignore[attr-defined]
    [inspect.Parameter(m.name, inspect.Parameter.KEYWORD_ONLY, default=None) for m in Scenario._declared()]
)


def _as_dicts(tables: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value.model_dump() if isinstance(value, Table) else value for name, value in tables.items()}


def _resized_lists(values: Mapping[str, Any], periods: object) -> dict[str, Any]:
    try:
        length = KEYS["horizon.periods"].clean(periods)
    except InputError:
        return {}
    return {
        key: shifted(listed, 0, length)
        for key, listed in values.items()
        if KEYS[key].shape is Shape.PER_PERIOD and isinstance(listed, tuple)
    }
