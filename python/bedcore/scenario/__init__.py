"""Scenarios: a hospital, its epidemic and its costs, as a validated TOML file."""

import importlib
from typing import Any

from bedcore.scenario.entries import NamedWard, Refit
from bedcore.scenario.field import Field, Kind, Shape
from bedcore.scenario.keys import CHOICES, FIELDS
from bedcore.scenario.model import Scenario
from bedcore.scenario.settings import parse_setting
from bedcore.scenario.sources import example, example_names, load, starter_text

__all__ = [
    "CHOICES",
    "FIELDS",
    "Field",
    "Kind",
    "NamedWard",
    "Refit",
    "Scenario",
    "Shape",
    "example",
    "example_names",
    "load",
    "next_period",
    "parse_setting",
    "starter_text",
]


def __getattr__(name: str) -> Any:
    # It asks the engine for the arrival law, so it lives above this package, which first offered it.
    if name == "next_period":
        return importlib.import_module("bedcore.advice.next_period").next_period
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
