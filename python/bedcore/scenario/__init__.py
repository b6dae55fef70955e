"""Scenarios: a hospital, its epidemic and its costs, as a validated TOML file."""

from bedcore.scenario.advance import next_period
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
