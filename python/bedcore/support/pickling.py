"""Pickling dataclasses that cache the core's objects, which cannot be pickled."""

from dataclasses import dataclass, fields


@dataclass(frozen=True, eq=False)
class PickledWithoutCaches:
    """The copy has only the fields, and works the rest out again when it is needed."""

    def __getstate__(self) -> dict[str, object]:
        return {field.name: getattr(self, field.name) for field in fields(self)}
