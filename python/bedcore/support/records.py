"""The plain form of every result: a list of dicts, as `pandas.DataFrame` takes."""

import json
from collections.abc import Sequence
from datetime import date
from typing import Any

from bedcore.version import __version__

Record = dict[str, Any]


def provenance(resolution: str, paths: int, seed: int) -> Record:
    """What is needed, with the scenario, to get a result again."""
    return {"version": __version__, "resolution": resolution, "paths": paths, "seed": seed}


def from_columns(**columns: Sequence[Any] | Any) -> list[Record]:
    """Records of plain Python values, from lists or arrays of equal length."""
    values = (column.tolist() if hasattr(column, "tolist") else column for column in columns.values())
    return [dict(zip(columns, row, strict=True)) for row in zip(*values, strict=True)]


def column_names(records: Sequence[Record]) -> list[str]:
    return list(dict.fromkeys(key for record in records for key in record))


def as_cell(value: object) -> str | float | date | None:
    """A value as one cell of a spreadsheet holds it: a list or a table becomes JSON."""
    if value is None or isinstance(value, str | int | float | date):
        return value
    return json.dumps(value, default=str, ensure_ascii=False)
