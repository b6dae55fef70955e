"""Changing values in a scenario's text while leaving everything else as its author wrote it.

The text is edited a statement at a time. Editing the whole document with tomlkit would drop the comment
of a removed key, and put a new key below the comment that introduces the next table.
"""

import json
import textwrap
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import tomlkit
from tomlkit.items import Array, Item

from bedcore.scenario.comments import comment_after_change
from bedcore.scenario.dotted import flatten, nest
from bedcore.scenario.field import Kind, as_in_file
from bedcore.scenario.keys import KEYS, format_for
from bedcore.scenario.reading import with_unix_line_ends

_INLINE_TABLES = ("costs.waiting.", "costs.subsidy.")
_LINE_WIDTH = 80


@dataclass
class _Statement:
    """A header, a key with its value, or a comment or blank line. Paths end in a dot, or are empty."""

    text: str
    section: str
    path: str = ""
    is_header: bool = False

    def holds(self, key: str) -> bool:
        return bool(self.path) and not self.is_header and f"{key}.".startswith(self.path)


def rewrite(text: str, values: Mapping[str, Any]) -> str:
    """`text`, a valid scenario or the start of one, changed to give exactly these dotted `values`."""
    unix = with_unix_line_ends(text)
    written = flatten(tomllib.loads(unix))
    old = {key: KEYS[key].clean(value) for key, value in written.items() if key in KEYS}
    changed = [key for key in KEYS if old.get(key) != values.get(key)]
    needed, stated = format_for(values), written.get("format", 1)
    if needed > stated or (changed and needed < stated):
        changed, values = ["format", *changed], {**values, "format": needed}
    if changed:
        statements = list(_split(unix))
        # Additions go first, while the keys that they replace still mark their table's place.
        for key in sorted(changed, key=lambda key: key not in values):
            _change(statements, key, values.get(key))
        unix = "".join(statement.text for statement in statements)
    return unix.replace("\n", "\r\n") if "\r\n" in text else unix


def _split(text: str) -> Iterator[_Statement]:
    section = pending = ""
    for line in text.removesuffix("\n").split("\n"):
        continued = bool(pending)
        pending += f"{line}\n"
        if continued and not any(closer in line for closer in "]}\"'"):
            continue
        try:
            parsed = tomllib.loads(pending)
        except tomllib.TOMLDecodeError:
            continue  # The value runs on to the next line.
        if not parsed:
            yield _Statement(pending, section)
        elif pending.lstrip().startswith("["):
            section = _path(parsed)
            yield _Statement(pending, section, section, is_header=True)
        else:
            yield _Statement(pending, section, section + _path(tomllib.loads(pending.split("=")[0] + "= {}")))
        pending = ""


def _path(nested: dict[str, Any]) -> str:
    return "".join(
        f"{name}.{_path(inner) if isinstance(inner, dict) else ''}" for name, inner in nested.items()
    )


def _change(statements: list[_Statement], key: str, value: Any) -> None:
    # A list of wards may be written as `[[beds.wards]]` tables, which give way to one statement.
    statements[:] = [s for s in statements if s.section != f"{key}." or not s.path]
    if value is None and not any(s.holds(key) for s in statements):
        return
    statement = next((s for s in statements if s.holds(key)), None) or _insert(statements, key)
    name, rest = statement.text.split("=", 1)
    document = tomlkit.parse(f"value ={rest}")
    old = document.item("value")
    assert isinstance(old, Item)
    if statement.path != f"{key}.":
        inside = flatten(tomllib.loads(f"value ={rest}")["value"], statement.path) | {key: value}
        value = nest({k.removeprefix(statement.path): v for k, v in inside.items() if v is not None}) or None
    if value is None:
        lines = statement.text.removesuffix("\n").split("\n")
        statement.text = "".join(f"# {line}\n" for line in lines) if "#" in statement.text else ""
        statement.path = ""
        return
    if isinstance(old, Array) and "#" in old.as_string():
        if isinstance(value, tuple) and KEYS[key].kind in (Kind.COUNT, Kind.NUMBER):
            _change_items(old, value)
        else:
            name = "".join(f"# {line}\n" for line in statement.text.removesuffix("\n").split("\n")) + name
            document = tomlkit.parse(f"value = {_toml(value)}\n")
    else:
        comment = comment_after_change(old.trivia.comment.rstrip(), old.as_string().strip(), _toml(value))
        statement.text = f"{name}= {_toml(value)}{comment and old.trivia.comment_ws + comment}\n"
        return
    statement.text = name + document.as_string().removeprefix("value ")


def _change_items(array: Array, values: tuple[float, ...]) -> None:
    """Edit a list in place, so that the comment beside each period's value stays with it."""
    old = list(array)
    if sum(before != after for before, after in zip(old, values, strict=False)) > 1 or len(values) < len(old):
        # Periods that have passed take their comments with them.
        for _ in range(_periods_passed(old, list(values))):
            del array[0]
    while len(array) > len(values):
        del array[len(array) - 1]
    for index, value in enumerate(values):
        if index == len(array):
            array.append(tomlkit.value(_toml(value)))
        elif array[index] != value:
            array[index] = tomlkit.value(_toml(value))


def _periods_passed(old: list[float], new: list[float]) -> int:
    """How many values `new` has lost from the start of `old`, if it goes on as `old` did; otherwise 0."""
    moves = range(max(len(old) - len(new), 1), len(old) if len(new) < len(old) else 2)
    return next((passed for passed in moves if old[passed:] == new[: len(old) - passed]), 0)


def _insert(statements: list[_Statement], key: str) -> _Statement:
    """Add a placeholder for `key` after the last key of its table, adding the table if need be."""
    table = key[: key.rfind(".") + 1]
    path = f"{key}."
    if table in _INLINE_TABLES and _last_of(statements, table) is None:
        table, path = "costs.", table
    after = _last_of(statements, table)
    if after is None and table:
        statements += [_Statement("\n", table), _Statement(f"[{table[:-1]}]\n", table, table, is_header=True)]
        after = len(statements) - 1
    section = "" if after is None else statements[after].section
    statement = _Statement(f"{path.removeprefix(section)[:-1]} = {{}}\n", section, path)
    statements.insert(0 if after is None else after + 1, statement)
    return statement


def _last_of(statements: list[_Statement], table: str) -> int | None:
    places = (
        index
        for index, statement in enumerate(statements)
        if statement.path and statement.path.startswith(table) and table.startswith(statement.section)
    )
    return max(places, default=None)


def _toml(value: Any) -> str:
    value = as_in_file(value)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{name} = {_toml(inner)}" for name, inner in value.items()) + " }"
    if isinstance(value, list):
        items = ", ".join(map(_toml, value))
        if len(items) <= _LINE_WIDTH:
            return f"[{items}]"
        if isinstance(value[0], dict | str):
            lines = [f"{_toml(item)}," for item in value]
        else:
            lines = textwrap.wrap(f"{items},", _LINE_WIDTH, break_on_hyphens=False)
        return "[\n" + "".join(f"    {line}\n" for line in lines) + "]"
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False)  # A JSON string is a TOML basic string.
    return str(value).removesuffix(".0")
