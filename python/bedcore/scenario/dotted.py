"""Between nested tables and dotted keys."""

import difflib
from collections.abc import Mapping
from typing import Any

from bedcore.scenario.keys import KEYS, TABLES


def flatten(tables: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """Dotted keys and their values. An unknown table stays whole, so that it is reported once."""
    flat: dict[str, Any] = {}
    for name, value in tables.items():
        key = f"{prefix}{name}"
        if key in TABLES and isinstance(value, Mapping):
            flat |= flatten(value, f"{key}.")
        else:
            flat[key] = value
    return flat


def nest(flat: Mapping[str, Any]) -> dict[str, Any]:
    tables: dict[str, Any] = {}
    for key, value in flat.items():
        *path, name = key.split(".")
        table = tables
        for step in path:
            table = table.setdefault(step, {})
        table[name] = value
    return tables


def likely_key(key: str) -> str | None:
    """The key or table that was probably meant: one misspelt, or one put in the wrong table."""
    known = ["format", *KEYS, *sorted(TABLES)]
    key = key.lower()[:100]
    table, _, name = key.rpartition(".")
    siblings = [other.rpartition(".")[2] for other in known if other.rpartition(".")[0] == table]
    misplaced = [other for other in known if other.rpartition(".")[2] == name]
    close = difflib.get_close_matches(name, siblings, n=1, cutoff=0.8 if misplaced else 0.6)
    close = close or [other for other in siblings if not misplaced and len(name) > 2 and name in other]
    if close:
        return f"{table}.{close[0]}".lstrip(".")
    anywhere = difflib.get_close_matches(key, misplaced or known, n=1, cutoff=0 if misplaced else 0.75)
    return anywhere[0] if anywhere else None


def unknown_key_message(key: str) -> str:
    meant = likely_key(key)
    return f"is not a scenario key; did you mean {meant}?" if meant else "is not a scenario key"
