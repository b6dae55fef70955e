"""Reading `--rule FILE.py:NAME`: a function of the analyst's own."""

import functools
import runpy
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

from bedcore.engine.rules import States, UserRule
from bedcore.errors import InputError

RuleFiles = Annotated[
    list[str] | None,
    typer.Option("--rule", metavar="FILE.py:NAME", help="Also try this Python function. Repeatable."),
]


def rule_paths(given: Sequence[str] | None) -> list[str]:
    """The files, so that no output replaces one."""
    return [each.rpartition(":")[0] for each in given or ()]


def load_rules(given: Sequence[str] | None) -> dict[str, UserRule]:
    """Runs each file, and gives its function by name."""
    rules: dict[str, UserRule] = {}
    for each in dict.fromkeys(given or ()):
        file, _, name = each.rpartition(":")
        if not (file and name.isidentifier()):
            raise InputError(f"--rule {each!r} is not FILE.py:NAME, such as ours.py:escalation.")
        if not Path(file).is_file():
            raise InputError(f"--rule {each}: there is no file {file}.")
        with _naming_the_line(file):
            rule = runpy.run_path(file).get(name)
        if not callable(rule):
            raise InputError(f"--rule {each}: {file} has no function named {name}.")
        rules[each if name in rules else name] = _guarded(rule, file)
    return rules


def _guarded(rule: UserRule, file: str) -> UserRule:
    @functools.wraps(rule)
    def guarded(states: States) -> Any:
        with _naming_the_line(file):
            return rule(states)

    return guarded


@contextmanager
def _naming_the_line(file: str) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # The analyst's code can raise anything.
        lines = [
            frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file
        ]
        place = f"{file}, line {lines[-1]}" if lines else file
        raise InputError(f"{place}: {type(error).__name__}: {error}") from None
