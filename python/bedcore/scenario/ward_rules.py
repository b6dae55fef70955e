"""Faults in how named wards and refits fit the rest of a scenario."""

from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any

from bedcore.errors import Problem
from bedcore.scenario.keys import KEYS
from bedcore.support.wording import listed

MAX_WARDS = 60


def ward_problems(clean: Mapping[str, Any]) -> Iterator[Problem]:
    wards = clean.get("beds.wards", ())
    in_wards, total = sum(ward.beds for ward in wards), clean.get("beds.total")
    if total is not None and in_wards > total:
        yield Problem("beds.wards", f"add up to {in_wards:,} beds, more than the {total:,} beds in all")
    if len(wards) > MAX_WARDS:
        yield Problem("beds.wards", f"lists {len(wards):,} wards, and the limit is {MAX_WARDS}")
    names = Counter(ward.name.strip() for ward in wards)
    if names.pop("", 0):
        yield Problem("beds.wards", "must each have a name, for the plan to say which to open")
    if twice := [name for name, count in names.items() if count > 1]:
        yield Problem("beds.wards", f"must each have a name of their own, but {twice[0]!r} is given twice")
    if wards and clean.get("limits.conversion_block", 1) != 1:
        yield Problem("limits.conversion_block", "cannot be given together with beds.wards; remove one")
    # A limit of 0 holds the beds as they are on purpose.
    most = clean.get("limits.max_conversions")
    if most and (large := [str(ward) for ward in wards if ward.beds > most]):
        yield Problem(
            "limits.max_conversions",
            f"is {most:,}, too few ever to convert {listed(large, 3)} in beds.wards",
        )


def refit_problems(clean: Mapping[str, Any]) -> Iterator[Problem]:
    start, isolation = clean.get("horizon.start", date.min), clean.get("beds.isolation")
    # A finished refit may stay on the list, and its beds may have been returned since.
    refitting = sum(refit.beds for refit in clean.get("beds.refitting", ()) if refit.ready > start)
    if isolation is not None and refitting > isolation:
        yield Problem(
            "beds.refitting",
            f"add up to {refitting:,} beds, more than the {isolation:,} in beds.isolation, which counts them",
        )
    if refitting and not {"horizon.start", "limits.conversion_days"} <= clean.keys():
        yield Problem("beds.refitting", "needs horizon.start and limits.conversion_days, to count its days")
    days = clean.get("limits.conversion_days")
    period = clean.get("horizon.period_days", KEYS["horizon.period_days"].default)
    if days is not None and days > period:
        yield Problem("limits.conversion_days", f"is {days:,}, longer than a period of {period:g} days")
    if days is not None and clean.get("limits.conversion_delay"):
        yield Problem("limits.conversion_delay", "cannot be given together with conversion_days; remove one")
