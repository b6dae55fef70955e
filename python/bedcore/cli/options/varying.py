"""Reading `--vary KEY=V1,V2,...`, where a value may be a range FIRST:LAST:STEP."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from bedcore.errors import Problem, ScenarioError
from bedcore.scenario import FIELDS, Kind, parse_setting

_LONGEST_RANGE = 10_000
_NUMBER = r"\s*([-+]?(?:\d{1,20}(?:\.\d{0,20})?|\.\d{1,20})(?:[eE][-+]?\d\d?)?)\s*"
_RANGE = re.compile(f"{_NUMBER}:{_NUMBER}(?::{_NUMBER})?")


def parse_variations(options: Sequence[str]) -> dict[str, list[Any]]:
    """Values by key. Raises `ScenarioError`, naming every fault."""
    variations: dict[str, list[Any]] = {}
    problems: list[Problem] = []
    for option in options:
        key, _, text = (part.strip() for part in option.partition("="))
        if not (key and text):
            problems.append(Problem("", f"{option!r} is not KEY=V1,V2, such as costs.shortage=400,800"))
            continue
        for item in _items(text):
            try:
                variations.setdefault(key, []).extend(_values(key, item))
            except ScenarioError as error:
                problems += error.problems
    if problems:
        raise ScenarioError(dict.fromkeys(problems), "--vary")
    return variations


def _items(text: str) -> Iterator[str]:
    """Split at commas, but not those inside a list, a table or quotes."""
    depth = start = 0
    for mark in re.finditer(r'"[^"]*"|[][{},]', text):
        depth += (mark[0] in "[{") - (mark[0] in "]}")
        if mark[0] == "," and depth <= 0:
            yield text[start : mark.start()]
            start = mark.end()
    yield text[start:]


def _values(key: str, item: str) -> list[Any]:
    def refusal(message: str) -> ScenarioError:
        return ScenarioError([Problem(key, message)])

    _, value = parse_setting(f"{key}={item}")
    if not item.strip():
        raise refusal("has an empty value; write none to try it without the key")
    if key in FIELDS and FIELDS[key].kind is Kind.TEXT:
        return [value]
    if found := _RANGE.fullmatch(item):
        first, last, step = Decimal(found[1]), Decimal(found[2]), Decimal(found[3] or 1)
        if step == 0 or (last - first) / step < 0:
            raise refusal(f"{item} never reaches {last}; a range is FIRST:LAST:STEP")
        if (last - first) / step >= _LONGEST_RANGE:
            raise refusal(f"{item} has over {_LONGEST_RANGE:,} values; give a larger step")
        numbers = (first + step * index for index in range(int((last - first) / step) + 1))
        return [int(number) if number == int(number) else float(number) for number in numbers]
    if isinstance(value, str):
        raise refusal(f"{item!r} is not a value, or a range such as 100:200:20")
    return [value]
