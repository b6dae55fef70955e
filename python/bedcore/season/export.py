"""The end-of-season export."""

import json
from datetime import date
from pathlib import Path

from bedcore.advice.export import write_csv, write_workbook
from bedcore.errors import InputError
from bedcore.support.files import write_atomically
from bedcore.support.records import Record

_ADVICE_COLUMNS = ("day", "at", "by", "action", "reason", "period_shortage_chance", "version", "resolution")


def write_export(path: Path, tables: dict[str, list[Record]]) -> None:
    kind = path.suffix.lower()
    if kind == ".xlsx":
        write_workbook(path, _for_a_workbook(tables))
    elif kind == ".csv":
        write_csv(path, tables["Log"])
    elif kind == ".json":
        document = {name.lower().replace(" ", "_"): rows for name, rows in tables.items()}
        write_atomically(path, json.dumps(document, indent=2, default=str).encode())
    else:
        raise InputError(f"{path}: a season is exported as .xlsx, .json or .csv.")


def _for_a_workbook(tables: dict[str, list[Record]]) -> dict[str, list[Record]]:
    """A workbook charts the columns that it knows by name, even if empty or from many forecasts."""
    used = {key for row in tables["Log"] for key, value in row.items() if value is not None}
    return tables | {
        "Log": [{key: value for key, value in row.items() if key in used} for row in tables["Log"]],
        "Advice": [_advice_row(advice) for advice in tables["Advice"]],
        "Forecasts": [
            {key.replace("shortage_", "stated_shortage_"): value for key, value in row.items()}
            for row in tables["Forecasts"]
        ],
    }


def _advice_row(advice: Record) -> Record:
    row = {name: advice.get(name) for name in _ADVICE_COLUMNS} | {"day": date.fromisoformat(advice["day"])}
    # Advice that an earlier release logged lacks some of these.
    parts = {
        name: (advice.get(name) or {}).get("summary") for name in ("tripwire", "return_tripwire", "bed_cost")
    }
    return (
        row | parts | {"referrals": advice.get("referrals_summary"), "warnings": " ".join(advice["warnings"])}
    )
