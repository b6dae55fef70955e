"""Which of a scenario's figures are still only a guess."""

import tomllib
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Any

from bedcore.scenario.dotted import flatten
from bedcore.scenario.field import Kind
from bedcore.scenario.keys import FIELDS
from bedcore.scenario.shipped import shipped_names, shipped_text

EVERYTHING = "all"


def made_up_keys(marks: Iterable[str], given: Mapping[str, Any]) -> tuple[str, ...]:
    """The given figures that `notes.made_up` covers, in the order of the file."""
    marked: set[str] = set()
    for mark in marks:
        if mark in shipped_names():
            # By value, so that a figure replaced in a text editor loses its mark too.
            marked |= {key for key, value in _shipped_values(mark).items() if given.get(key) == value}
        else:
            marked |= {key for key in given if mark == EVERYTHING or f"{key}.".startswith(f"{mark}.")}
    return tuple(key for key in figures(given) if key in marked)


def marks_for(guesses: Sequence[str], earlier: Iterable[str], given: Mapping[str, Any]) -> tuple[str, ...]:
    """The marks that cover just these keys, keeping each of the `earlier` marks by value that still can."""
    kept = [m for m in earlier if m in shipped_names() and set(made_up_keys([m], given)) <= set(guesses)]
    covered = made_up_keys(kept, given)
    return (*kept, *(key for key in guesses if key not in covered))


def figures(given: Iterable[str]) -> list[str]:
    """The keys among `given` that could be a guess: not names, dates or how far to look ahead."""
    return [
        key
        for key in given
        if key in FIELDS and FIELDS[key].kind not in (Kind.TEXT, Kind.DATE) and key != "horizon.periods"
    ]


@cache
def _shipped_values(name: str) -> dict[str, Any]:
    values = flatten(tomllib.loads(shipped_text(name)))
    return {key: FIELDS[key].clean(value) for key, value in values.items() if key in FIELDS}
