"""Finding the scenario that a command names, and applying `--set` to it."""

import difflib
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from bedcore.errors import InputError, Problem, ScenarioError
from bedcore.scenario import Scenario, example, example_names, load, parse_setting

ScenarioName = Annotated[
    str, typer.Argument(metavar="SCENARIO", help="A scenario file, or an example such as district-hospital.")
]
Settings = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change a key, as in costs.shortage=800. Repeatable."),
]


def open_scenario(name: str, settings: Sequence[str] | None) -> Scenario:
    """A file wins over an example of the same name."""
    changes: dict[str, Any] = {}
    problems: list[Problem] = []
    for setting in settings or ():
        try:
            changes.update([parse_setting(setting)])
        except ScenarioError as error:
            problems += error.problems
    try:
        scenario = _find(name)
    except InputError as error:
        if not problems:
            raise
        raise InputError(f"{error}\n{ScenarioError(problems, '--set')}") from None
    try:
        scenario = scenario.replace(changes)
    except ScenarioError as error:
        problems += error.problems
    if problems:
        raise ScenarioError(problems, f"{name} with --set")
    return scenario


def title(scenario: Scenario, name: str) -> str:
    return scenario.name or name


def _find(name: str) -> Scenario:
    path, examples = Path(name), example_names()
    if name in examples and not path.is_file():
        return example(name)
    if (name and path.exists()) or len(path.parts) > 1:
        return load(name)
    nearby = [*examples, *(file.name for file in Path().glob("*.toml"))]
    hint = "".join(f" Did you mean {close}?" for close in difflib.get_close_matches(name, nearby, 1, 0.55))
    raise InputError(
        f"There is no file or example named {name!r}.{hint}\n"
        f"The examples are {', '.join(examples)}. `bedcore new` starts a file of your own."
    )
