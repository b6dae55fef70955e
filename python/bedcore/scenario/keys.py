"""The scenario's keys by their dotted names, gathered from `tables`, and the alternatives among them."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

from bedcore.scenario.entries import NamedWard
from bedcore.scenario.field import Choice, Field, Way
from bedcore.scenario.tables import ScenarioTables
from bedcore.scenario.tables.arrivals import MAX_ARRIVALS as MAX_ARRIVALS
from bedcore.scenario.tables.horizon import MAX_PERIODS as MAX_PERIODS

STREAMS = ("arrivals.epidemic", "arrivals.elective", "arrivals.emergency")

KEYS: Mapping[str, Field] = MappingProxyType({field.key: field for field in ScenarioTables._fields()})
"""Every key that a file may hold."""

FIELDS: Mapping[str, Field] = MappingProxyType({k: f for k, f in KEYS.items() if not k.startswith("notes.")})
"""The keys that a user fills in: all but the notes."""

TABLES = frozenset(key[:end] for key in KEYS for end, letter in enumerate(key) if letter == ".")

FORMAT = 3
"""The newest format of scenario file."""


def format_for(given: Mapping[str, Any]) -> int:
    """The oldest format that can hold these values, so that older releases read all that they can."""
    wards, refits = given.get("beds.wards", ()), given.get("beds.refitting", ())
    if (
        any(ward != NamedWard(ward.name, ward.beds) for ward in wards)
        or any(refit.ward for refit in refits)
        or (refits and "limits.conversion_days" not in given)
    ):
        return 3
    by_period = isinstance(given.get("limits.max_referrals"), tuple)
    return max([2 if by_period else 1, *(KEYS[key].since for key in given)])


def _discharge_choice(table: str, *with_stay: str) -> Choice:
    stay = Way("Length of stay", (f"{table}.mean_stay_days", *with_stay))
    share = Way("Share per period", (f"{table}.discharge_fraction",))
    return Choice(table, "Discharges by", (stay, share))


def _arrival_choice(table: str) -> Choice:
    last = f"{table}.last"
    growth = Way("Growth rate", (f"{table}.growth", f"{table}.growth_after_peak", last), needs=(last,))
    return Choice(table, "Given by", (growth, Way("Expected numbers", (f"{table}.expected",))))


CHOICES: tuple[Choice, ...] = (
    _discharge_choice("isolation_ward"),
    _discharge_choice("ordinary_ward", "ordinary_ward.elective_stay_days"),
    *(_arrival_choice(table) for table in STREAMS),
)
