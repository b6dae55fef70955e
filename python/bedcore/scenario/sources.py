"""Where scenarios come from: files, the shipped examples and the starter."""

import difflib
import os
from pathlib import Path

from bedcore.scenario.model import Scenario
from bedcore.scenario.reading import MAX_FILE_BYTES, decode, refusal
from bedcore.scenario.shipped import STARTER, shipped_names, shipped_text


def load(path: str | os.PathLike[str]) -> Scenario:
    """Read a scenario file.

    Args:
        path: A TOML file, in any format up to this release's.

    Returns:
        The scenario, which keeps the file's comments for a later save.

    Raises:
        ScenarioError: Naming every fault, if the file cannot be read or is not valid.
    """
    source = os.fspath(path)
    try:
        with Path(path).open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise refusal(f"cannot be read: {error.strerror}", source) from error
    return Scenario.from_toml(decode(content, source), source)


def example_names() -> tuple[str, ...]:
    """The names that `example` takes."""
    return tuple(name for name in shipped_names() if name != STARTER)


def example(name: str) -> Scenario:
    """Load a scenario that ships with bedcore. Its figures are marked as made up.

    Args:
        name: One of `example_names()`, such as "general-hospital".

    Returns:
        The scenario.

    Raises:
        ScenarioError: If there is no such example.
    """
    names = example_names()
    if name not in names:
        hint = "".join(f" Did you mean {close}?" for close in difflib.get_close_matches(name, names, n=1))
        raise refusal(f"There is no example named {name!r}.{hint} The examples are {', '.join(names)}.")
    return Scenario.from_toml(shipped_text(name), name)


def starter_text() -> str:
    """A commented scenario file to start from. It solves as it is."""
    return shipped_text(STARTER)
