"""Recording which wards are open."""

import json
import sqlite3
from collections.abc import Iterable
from datetime import date, timedelta

from bedcore.errors import InputError
from bedcore.hospital.isolation_beds import IsolationBeds, OpenBeds
from bedcore.scenario import Scenario
from bedcore.season.entries import enter_day
from bedcore.season.file.transactions import Write
from bedcore.season.folding import state_on
from bedcore.season.snapshot import Advised, Snapshot, advice_document
from bedcore.season.ward_edits import open_wards_on, present_name
from bedcore.support.messages import Message, Option
from bedcore.support.records import Record
from bedcore.support.wording import listed


def beds_on(snapshot: Snapshot, day: date) -> IsolationBeds:
    """That morning's, before its own action."""
    return state_on(snapshot, day)[0].beds


def entries_for(snapshot: Snapshot, day: date, wanted: OpenBeds | None, beds: int) -> dict[str, object]:
    """A number of `beds`, unless the wards `wanted` are whole and that number would mean others."""
    if wanted is None or beds_on(snapshot, day).making(beds, day) == wanted:
        return {"isolation_beds": beds}
    by_name = _as_entries(snapshot.scenario, {name for name in wanted if name})
    return by_name if by_name["isolation_beds"] == sum(wanted.values()) else {"isolation_beds": beds}


def enter_action(
    write: Write, snapshot: Snapshot, day: date, values: dict[str, object], open_wards: Iterable[str] | None
) -> None:
    """Enter a day's values, with its beds given by their wards if there are `open_wards`."""
    if open_wards is None:
        enter_day(write, snapshot, day, values)
        return
    names = _checked_wards(snapshot.scenario, open_wards)
    by_name = _as_entries(snapshot.scenario, names)
    if (given := values.get("isolation_beds")) not in (None, by_name["isolation_beds"]):
        raise InputError(
            Message(
                Option("isolation_beds"),
                f" is {given}, but those wards have {by_name['isolation_beds']} beds. Give one or the other.",
            )
        )
    enter_day(write, snapshot, day, values | by_name)
    _carry_forward(write, snapshot, day, names)


def beds_if_followed(
    snapshot: Snapshot, beds: IsolationBeds, advised: Advised, document: Record
) -> OpenBeds | None:
    """These beds after an advice's moves. None if it names no wards, or one that is no longer listed."""
    wanted, decision = dict(beds.open), document["decision"]
    for move in decision["wards"]:
        if (ward := beds.ward(present_name(snapshot, move["name"], advised.revision))) is None:
            return None
        wanted[ward.name] = 0 if decision["to_ordinary"] else ward.beds
    return (
        {name: count for name, count in wanted.items() if count} if document["wards"] and beds.wards else None
    )


def _carry_forward(write: Write, snapshot: Snapshot, day: date, names: set[str]) -> None:
    """Following later advice opened, returned or kept certain wards. It did not undo this correction."""
    for later in sorted(each for each in snapshot.typed.get("isolation_beds", ()) if each > day):
        if snapshot.typed["isolation_beds"][later].revision < snapshot.changed_at("beds.isolation"):
            return  # The scenario has spoken since.
        before, after = (set(beds_on(snapshot, later + timedelta(days)).open) for days in (0, 1))
        wanted = {name for name in (names - (before - after)) | (after - before) if name}
        kept = before == after and later in snapshot.before_answers and open_wards_on(snapshot, later) is None
        if wanted == after or not (kept or has_the_beds_advised(write.database, snapshot, later)):
            return
        names = wanted
        enter_day(write, snapshot, later, _as_entries(snapshot.scenario, names))


def has_the_beds_advised(database: sqlite3.Connection, snapshot: Snapshot, day: date) -> bool:
    """Whether a day's beds are recorded, and are those that its advice called for."""
    advised, beds = snapshot.advice_acted_on(day), snapshot.typed.get("isolation_beds", {}).get(day)
    if advised is None or beds is None:
        return False
    if (followed := snapshot.typed.get("followed", {}).get(day)) and followed.value == str(day):
        return True
    if (names := open_wards_on(snapshot, day)) is None:
        return bool(beds.value == advised.isolation_beds)
    # Folding the whole season for each row of its log would be slow, and the last record often says enough.
    first = snapshot.before_answer(day)
    last = max((each for each in first.typed["isolation_beds"] if each <= day), default=day)
    wards = snapshot.scenario.beds.wards or ()
    if (earlier := open_wards_on(first, last)) is None:
        morning = state_on(snapshot, day, so_far=True)[0].beds
    else:
        morning = IsolationBeds(wards, {ward.name: ward.beds for ward in wards if ward.name in earlier})
    return set(names) == set(
        beds_if_followed(snapshot, morning, advised, advice_document(database, advised)) or ()
    )


def _as_entries(scenario: Scenario, names: set[str]) -> dict[str, object]:
    wards = [ward for ward in scenario.beds.wards or () if ward.name in names]
    listing = json.dumps([ward.name for ward in wards], ensure_ascii=False)
    return {"isolation_beds": sum(ward.beds for ward in wards), "open_wards": listing}


def _checked_wards(scenario: Scenario, names: Iterable[str]) -> set[str]:
    if not isinstance(names, Iterable):
        raise InputError(Message(Option("open_wards"), f" must be the names of wards, not {names!r}."))
    if not scenario.beds.wards:
        raise InputError(
            Message(
                "This season names no wards (",
                Option("beds.wards"),
                "). Give ",
                Option("isolation_beds"),
                ".",
            )
        )
    return {ward_named(scenario, name) for name in ([names] if isinstance(names, str) else names)}


def ward_named(scenario: Scenario, typed: object) -> str:
    """The name as the scenario spells it. Capitals and spacing matter only where they tell wards apart."""

    def plain(text: object) -> str:
        return " ".join(str(text).split()).casefold()

    names = [ward.name for ward in scenario.beds.wards or ()]
    alike = [name for name in names if name == typed] or [
        name for name in names if plain(name) == plain(typed)
    ]
    if len(alike) != 1:
        known = f"The wards are {listed(names, 20)}." if names else "This season names none."
        raise InputError(f"There is no ward called {str(typed)!r}. {known}")
    return alike[0]
