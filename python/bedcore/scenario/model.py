"""The immutable, validated scenario."""

import math
import os
from collections.abc import Mapping
from datetime import date, timedelta
from operator import attrgetter
from typing import Any, Self

from pydantic import PrivateAttr

from bedcore.errors import Problem, ScenarioError
from bedcore.scenario.dotted import flatten, nest, unknown_key_message
from bedcore.scenario.keys import CHOICES, FIELDS, FORMAT, TABLES
from bedcore.scenario.reading import parse_toml
from bedcore.scenario.tables import Arrivals, Beds, Costs, Horizon, Limits, Table, WaitingList, Ward
from bedcore.scenario.validation import validate
from bedcore.scenario.writing import rewrite
from bedcore.support.files import write_atomically


class Scenario(Table):
    """A hospital, its epidemic and its costs. The attributes mirror the TOML file.

    Two scenarios are equal when their values are, whatever their comments.
    """

    format: int
    name: str
    horizon: Horizon
    beds: Beds
    isolation_ward: Ward
    ordinary_ward: Ward
    waiting_list: WaitingList
    arrivals: Arrivals
    costs: Costs
    limits: Limits

    # The keys that were spelt out, and the text that they came from: what a save must respect.
    _given: frozenset[str] = PrivateAttr()
    _text: str = PrivateAttr(default=f"format = {FORMAT}\n")

    def __init__(self, /, **tables: Any) -> None:
        given = validate(flatten(tables))
        values = {key: given.get(key, field.default) for key, field in FIELDS.items()}
        super().__init__(**nest({"format": FORMAT, **values}))
        self._given = frozenset(given)

    @classmethod
    def from_dict(cls, tables: Mapping[str, Any]) -> Self:
        """Build a scenario from nested tables, laid out as in the file."""
        if not isinstance(tables, Mapping):
            raise ScenarioError(
                [Problem("", f"a scenario is a table of keys, not a {type(tables).__name__}")]
            )
        return cls(**flatten(tables))

    @classmethod
    def from_toml(cls, text: str, source: str = "") -> Self:
        """Read a scenario file's text. `source` names it in error messages."""
        text = text.lstrip("\ufeff")
        try:
            scenario = cls.from_dict(parse_toml(text))
        except ScenarioError as error:
            raise ScenarioError(error.problems, source) from None
        scenario._text = text
        return scenario

    def get(self, key: str) -> Any:
        """The value in force for a dotted key, such as "costs.shortage"; None if it has none."""
        if (
            key not in FIELDS
            and key not in TABLES
            and key not in ("format", "arrivals.emergency.persistence")
        ):
            raise ScenarioError([Problem(key, unknown_key_message(key))])
        return attrgetter(key)(self)

    def replace(self, changes: Mapping[str, Any]) -> Self:
        """A copy with dotted keys changed, validated as a whole.

        None removes a key. Giving one of two alternatives, such as `expected` or `growth`, drops the
        other. A table's name takes a whole new table. The file's comments are kept for the next save.
        """
        values = self._given_values()
        for table in TABLES.intersection(changes):
            values = {key: value for key, value in values.items() if not key.startswith(f"{table}.")}
        flat = flatten({k: v.model_dump() if isinstance(v, Table) else v for k, v in changes.items()})
        for choice in CHOICES:
            for way, other in (choice.ways, choice.ways[::-1]):
                if flat.get(way.keys[0]) is not None and other.keys[0] in values:
                    values = {key: value for key, value in values.items() if key not in other.keys}
        scenario = self.from_dict(values | flat)
        scenario._text = self._text
        return scenario

    def period_starts(self) -> tuple[date, ...] | None:
        """The day on which each period begins, or None where there is no `horizon.start`."""
        start, days = self.horizon.start, self.horizon.period_days
        if start is None:
            return None
        return tuple(start + timedelta(math.floor(t * days + 1e-9)) for t in range(self.horizon.periods))

    def to_dict(self) -> dict[str, Any]:
        """Nested tables as in the file, with defaults filled in and absent keys left out."""
        values = {key: self.get(key) for key in FIELDS}
        present = {k: list(v) if isinstance(v, tuple) else v for k, v in values.items() if v is not None}
        return {"format": self.format, **nest(present)}

    def to_toml(self) -> str:
        """The file's text: the one that was read, with only the changed values rewritten."""
        return rewrite(self._text, self._given_values())

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the scenario as UTF-8, atomically, keeping the comments and layout it was read with."""
        write_atomically(path, self.to_toml().encode())

    def _given_values(self) -> dict[str, Any]:
        return {key: self.get(key) for key in FIELDS if key in self._given}

    def __eq__(self, other: object) -> bool:
        return self.__dict__ == other.__dict__ if isinstance(other, Scenario) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(self.get(key) for key in FIELDS))
