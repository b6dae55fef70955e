"""Reading what was recorded of the wards, after their list has been edited."""

import json
from dataclasses import replace
from datetime import date

from bedcore.hospital.isolation_beds import IsolationBeds
from bedcore.scenario import NamedWard
from bedcore.scenario.ward_rules import open_beds
from bedcore.season.snapshot import Snapshot

_WARDS = "beds.wards"


def present_name(snapshot: Snapshot, name: str, revision: int) -> str:
    """What a ward of that revision is called now. A new name in a lost one's place is a renaming."""
    for change in snapshot.changes.get(_WARDS, ()):
        if change.revision > revision:
            lists = change.old, snapshot.value_at(_WARDS, change.revision)
            old, new = ([ward.name for ward in wards or ()] for wards in lists)
            renamed = {
                was: now for was, now in zip(old, new, strict=False) if was not in new and now not in old
            }
            name = renamed.get(name, name)
    return name


def wards_at(snapshot: Snapshot, revision: int) -> tuple[NamedWard, ...]:
    """The list by which a number of beds was meant when it was typed, with today's names and days."""
    present = snapshot.scenario.beds.wards or ()
    if revision >= snapshot.changed_at(_WARDS):
        return present
    days = {ward.name: ward.days for ward in present}
    named = ((present_name(snapshot, w.name, revision), w) for w in snapshot.value_at(_WARDS, revision) or ())
    return tuple(replace(ward, name=name, days=days.get(name)) for name, ward in named)


def open_wards_on(snapshot: Snapshot, day: date) -> tuple[str, ...] | None:
    """The wards that were recorded by name for a day, as they are called now."""
    entry = snapshot.typed.get("open_wards", {}).get(day)
    return entry and tuple(present_name(snapshot, name, entry.revision) for name in json.loads(entry.value))


def beds_described(snapshot: Snapshot, revision: int) -> IsolationBeds:
    """The open wards by the scenario of that revision."""
    wards = wards_at(snapshot, revision)
    total = min(snapshot.value_at("beds.isolation", revision), snapshot.scenario.beds.total)
    return IsolationBeds(wards, open_beds(wards, total))


def restated_beds(snapshot: Snapshot, held: IsolationBeds, revision: int) -> IsolationBeds | None:
    """The beds that an edit of the scenario says afresh are open, if it does.

    Changing a ward's size, name or place does not, even if `beds.isolation` is changed to match.
    """
    before, after = (beds_described(snapshot, each) for each in (revision - 1, revision))
    old, new = ({(w.name, w.open) for w in each.wards if w.open is not None} for each in (before, after))
    if new - old:
        return after
    # The total may be corrected in the edit that resizes a ward, or in a later one.
    last = max(
        [1, *(c.revision for c in snapshot.changes.get("beds.isolation", ()) if c.revision < revision)]
    )
    described = (each.with_wards(after.wards).open for each in (beds_described(snapshot, last), before))
    matches = after.open in described or after.total in (before.total, held.with_wards(after.wards).total)
    return None if matches else after
