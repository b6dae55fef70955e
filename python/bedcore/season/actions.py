"""Recording which wards are open, and that the advice was followed."""

import json
from collections.abc import Iterable
from datetime import date, timedelta

from bedcore.errors import InputError
from bedcore.hospital.isolation_beds import IsolationBeds
from bedcore.scenario import Scenario
from bedcore.season.entries import enter_day
from bedcore.season.file.transactions import Write
from bedcore.season.folding import state_on
from bedcore.season.snapshot import Advised, Snapshot, advice_document
from bedcore.season.ward_edits import present_name
from bedcore.support.messages import Message, Option
from bedcore.support.wording import listed


def beds_on(snapshot: Snapshot, day: date) -> IsolationBeds:
    """That morning's, before its own action."""
    return state_on(snapshot, snapshot.calendar(day), day)[0].beds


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


def enter_as_advised(write: Write, snapshot: Snapshot, day: date, advised: Advised) -> None:
    referrals = snapshot.referrals_if_followed(day, advised)
    values: dict[str, object] = {"isolation_beds": advised.isolation_beds, "referrals": referrals, "why": ""}
    if snapshot.changed_at("beds.wards") > advised.revision:  # Its number may mean other wards by now.
        names = wards_advised(snapshot, advice_document(write.database, advised), advised)
        by_name = _as_entries(snapshot.scenario, names)
        values |= by_name if names and by_name["isolation_beds"] else {}
    enter_day(write, snapshot, day, values)


def wards_advised(
    snapshot: Snapshot, document: dict[str, list[dict[str, str]]], advised: Advised
) -> set[str]:
    held = (ward["name"] for ward in document["wards"] if ward["state"] in ("open", "refitting"))
    return {present_name(snapshot, name, advised.revision) for name in held}


def _carry_forward(write: Write, snapshot: Snapshot, day: date, names: set[str]) -> None:
    """Following later advice opened, returned or kept certain wards. It did not undo this correction."""
    named = snapshot.typed.get("open_wards", {})
    corrections = {entry.revision for earlier, entry in named.items() if earlier <= day}
    for later in sorted(each for each in snapshot.typed.get("isolation_beds", ()) if each > day):
        before, after = (set(beds_on(snapshot, later + timedelta(days)).open) for days in (0, 1))
        advised, beds = snapshot.advice_acted_on(later), snapshot.typed["isolation_beds"][later].value
        if later in named:
            is_an_answer = named[later].revision in corrections
        else:
            is_an_answer = advised is not None and (before == after or beds == advised.isolation_beds)
        if not is_an_answer:
            return
        wanted = {name for name in (names - (before - after)) | (after - before) if name}
        if wanted == after:
            return
        names = wanted
        enter_day(write, snapshot, later, _as_entries(snapshot.scenario, names))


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
