"""How a key is declared: once, as a typed attribute of its table."""

import dataclasses
from collections.abc import Collection, Iterator, Mapping
from functools import partial
from typing import Any, Self, dataclass_transform

from bedcore.scenario.field import Field, Kind

MAX_BEDS = 100_000
MAX_PATIENTS = 1_000_000

PerPeriod = float | tuple[float, ...]
CountPerPeriod = int | tuple[int, ...]


def key(label: str, help: str, **details: Any) -> Any:
    """Declare a key. The arguments are `Field`'s; its text may use the `{words}` that `table` was given."""
    return dataclasses.field(metadata={"label": label, "help": help, **details})


def table(group: str, **words: str) -> Any:
    """Declare a table within another. `group` heads its keys in the form and the reference."""
    return dataclasses.field(metadata={"group": group, "words": words})


beds_key = partial(key, kind=Kind.COUNT, unit="beds", maximum=MAX_BEDS)
patients_key = partial(key, kind=Kind.COUNT, unit="patients", maximum=MAX_PATIENTS)


@dataclass_transform(frozen_default=True, kw_only_default=True)
class Table:
    """A table of a scenario file, as frozen attributes."""

    def __init_subclass__(cls, *, declares: bool = True) -> None:
        if declares:
            dataclasses.dataclass(frozen=True, kw_only=True)(cls)

    @classmethod
    def _declared(cls) -> tuple[dataclasses.Field[Any], ...]:
        return dataclasses.fields(cls)  # type: ignore[arg-type]

    @classmethod
    def _fields(cls, prefix: str = "", group: str = "", **words: str) -> Iterator[Field]:
        """Every key in this table and those within it, in order."""
        for member in cls._declared():
            details = dict(member.metadata)
            if inner := _inner_table(member):
                yield from inner._fields(f"{prefix}{member.name}.", details["group"], **details["words"])
            elif details:
                worded: dict[str, Any] = {
                    k: v.format(**words) if isinstance(v, str) else v for k, v in details.items()
                }
                yield Field(prefix + member.name, group=worded.pop("group", group), **worded)

    @classmethod
    def _members(cls, values: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
        """The attributes, from the values of every dotted key."""
        return {
            member.name: inner._holding(values, f"{prefix}{member.name}.")
            if (inner := _inner_table(member))
            else values.get(prefix + member.name)
            for member in cls._declared()
        }

    @classmethod
    def _holding(cls, values: Mapping[str, Any], prefix: str) -> Self:
        return cls(**cls._members(values, prefix))

    def model_dump(self, *, exclude: Collection[str] = ()) -> dict[str, Any]:
        """The attributes as nested dicts.

        Args:
            exclude: The names of attributes to leave out.

        Returns:
            Every other attribute, with None for a key that is absent.
        """
        members = {m.name: getattr(self, m.name) for m in self._declared() if m.name not in exclude}
        return {name: v.model_dump() if isinstance(v, Table) else v for name, v in members.items()}


def _inner_table(member: dataclasses.Field[Any]) -> type[Table] | None:
    return member.type if isinstance(member.type, type) and issubclass(member.type, Table) else None
