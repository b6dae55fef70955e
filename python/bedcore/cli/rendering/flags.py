"""The options that a message names, as they are typed on the command line."""

import re
import shlex
from collections.abc import Mapping
from typing import Any

from bedcore.support.messages import Option, worded

# The flags for True and for False, where False is not simply --no-NAME.
_SWITCHES = {
    "day_first": ("--day-first", "--month-first"),
    "week_ending": ("--week-ending", "--week-starting"),
    "cumulative": ("--cumulative", "--not-cumulative"),
    "forecast": ("--forecast", "--history"),
}


def in_flags(text: str) -> str:
    """The text, with any options that it carries worded as flags."""
    return worded(text, typed)


def all_in_flags(value: Any) -> Any:
    """The same for every text in nested records and lists."""
    if isinstance(value, Mapping):
        return {key: all_in_flags(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [all_in_flags(inner) for inner in value]
    return in_flags(value) if isinstance(value, str) else value


def typed(option: Option) -> str:
    """An option with its value, or with its choices. A scenario's key, which has a dot, is no flag."""
    if "." in option.name:
        return option.name if option.value is None else f"{option.name} = {option.value}"
    if option.value is not None:
        return setting(option.name, option.value)
    if option.name in _SWITCHES:
        return " or ".join(_SWITCHES[option.name])
    if not option.choices:
        return flag(option.name)
    ways = [setting(option.name, choice) for choice in option.choices]
    return " or ".join([ways[0], *(way.removeprefix(f"{flag(option.name)} ") for way in ways[1:])])


def setting(keyword: str, value: object) -> str:
    """What to type to give a keyword of the Python API this value."""
    if isinstance(value, bool):
        yes, no = _SWITCHES.get(keyword, (flag(keyword), flag(f"no_{keyword}")))
        return yes if value else no
    if isinstance(value, Mapping):
        value = [f"{column}={each}" for column, kept in value.items() for each in _several(kept)]
    return " ".join(f"{flag(keyword)} {quoted(str(each))}" for each in _several(value))


def flag(keyword: str) -> str:
    return "--" + keyword.removeprefix("--").replace("_", "-")


def quoted(argument: str) -> str:
    """As it would be typed. Double quotes, where they will do, work in Windows too."""
    if argument == "\t":
        return "tab"
    if re.fullmatch(r"[\w./=:+-]+", argument):
        return argument
    return shlex.quote(argument) if re.search(r'["$`\\!]', argument) else f'"{argument}"'


def _several(value: object) -> list[object]:
    return list(value) if isinstance(value, list | tuple) else [value]
