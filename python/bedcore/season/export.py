"""The end-of-season export."""

import json
from pathlib import Path

from bedcore.advice.export import write_csv, write_workbook
from bedcore.errors import InputError
from bedcore.support.files import write_atomically
from bedcore.support.records import Record

_ADVICE_COLUMNS = ("day", "at", "by", "action", "reason", "period_shortage_chance", "version", "resolution")


def write_export(path: Path, tables: dict[str, list[Record]]) -> None:
    kind = path.suffix.lower()
    if kind == ".xlsx":
        # Under its usual name, the workbook would chart the chances of all forecasts as one line.
        forecasts = [
            {key.replace("shortage_", "stated_shortage_"): value for key, value in row.items()}
            for row in tables["Forecasts"]
        ]
        write_workbook(
            path, tables | {"Advice": list(map(_advice_row, tables["Advice"])), "Forecasts": forecasts}
        )
    elif kind == ".csv":
        write_csv(path, tables["Log"])
    elif kind == ".json":
        document = {name.lower().replace(" ", "_"): rows for name, rows in tables.items()}
        write_atomically(path, json.dumps(document, indent=2, default=str).encode())
    else:
        raise InputError(f"{path}: a season is exported as .xlsx, .json or .csv.")


def _advice_row(advice: Record) -> Record:
    row = {name: advice.get(name) for name in _ADVICE_COLUMNS}
    tripwire = advice["tripwire"] and advice["tripwire"]["summary"]
    return row | {"tripwire": tripwire, "warnings": " ".join(advice["warnings"])}
