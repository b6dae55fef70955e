"""How named wards and refits fit the rest of a scenario, and the faults in that."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import Any

from bedcore.errors import Problem
from bedcore.scenario.entries import NamedWard
from bedcore.scenario.keys import KEYS
from bedcore.support.wording import listed

MAX_WARDS = 60


def open_beds(wards: Sequence[NamedWard], isolation: int, *, by_marks: bool = True) -> dict[str | None, int]:
    """The isolation beds in each ward: those marked open, then the first. Any left over are under None."""
    beds: dict[str | None, int] = {}
    for ward in sorted(wards, key=lambda ward: (not ward.open, ward.open is False)) if by_marks else wards:
        beds[ward.name] = min(isolation, ward.beds)
        isolation -= beds[ward.name]
    return {name: count for name, count in (beds | {None: isolation}).items() if count}


def nearest_to_the_marks(wards: Sequence[NamedWard], isolation: int) -> int:
    """The number of isolation beds nearest to `isolation` that agrees with the wards marked open or not."""
    if all(ward.open is None for ward in wards):
        return isolation
    fewest, most = (sum(w.beds for w in wards if w.open in marks) for marks in ((True,), (True, None)))
    return min(max(isolation, fewest), most)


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
    isolation = clean.get("beds.isolation")
    if isolation is not None and (marked := nearest_to_the_marks(wards, isolation)) != isolation:
        yield Problem(
            "beds.isolation", f"is {isolation:,}, but the open wards in beds.wards have {marked:,} beds"
        )
    period = clean.get("horizon.period_days", KEYS["horizon.period_days"].default)
    if slow := [ward.name for ward in wards if (ward.days or 0) > period]:
        yield Problem(
            "beds.wards", f"give {listed(slow, 3)} longer to get ready than a period of {period:g} days"
        )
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
    if refitting and "horizon.start" not in clean:
        yield Problem("beds.refitting", "needs horizon.start, to count its days")
    room = Counter(open_beds(clean.get("beds.wards", ()), isolation or 0))
    for refit in clean.get("beds.refitting", ()):
        room[refit.ward] -= refit.beds if refit.ward and refit.ready > start else 0
    if closed := [name for name, beds in room.items() if name and beds < 0]:
        yield Problem("beds.refitting", f"has more beds in {closed[0]!r} than are open there in beds.wards")
    days = clean.get("limits.conversion_days")
    period = clean.get("horizon.period_days", KEYS["horizon.period_days"].default)
    if days is not None and days > period:
        yield Problem("limits.conversion_days", f"is {days:,}, longer than a period of {period:g} days")
    if days is not None and clean.get("limits.conversion_delay"):
        yield Problem("limits.conversion_delay", "cannot be given together with conversion_days; remove one")
