"""The season's record: each day's counts, advice and action, and every change of mind."""

import json
import sqlite3
from datetime import date, datetime

from bedcore.season.actions import has_the_beds_advised
from bedcore.season.counts import period_start
from bedcore.season.snapshot import COUNTS, NEIGHBOURS, Snapshot
from bedcore.season.spending import daily_spend
from bedcore.season.ward_edits import open_wards_on
from bedcore.support.records import Record

_RECORDED = (*COUNTS, "waiting", "ordinary_patients", "isolation_beds", "referrals", "spent", "why", "note")


def daily_log(database: sqlite3.Connection, snapshot: Snapshot) -> list[Record]:
    values = {quantity: snapshot.values(quantity) for quantity in _RECORDED} | {
        "spent": daily_spend(snapshot)
    }
    corrected = {row["day"] for row in corrections_of(database, snapshot) if row["quantity"] in COUNTS}
    versions = dict(database.execute("SELECT revision, version FROM writes"))
    neighbours = {period_start(snapshot, day): count for day, count in snapshot.values("neighbours").items()}
    typed_nearby = (period_start(snapshot, day) for day in snapshot.typed.get("neighbours", ()))
    log = []
    for day in sorted(
        {*snapshot.advised, *typed_nearby, *(day for by_day in values.values() for day in by_day)}
    ):
        row = {quantity: by_day.get(day) for quantity, by_day in values.items()}
        advised, wards, followed = snapshot.advice_acted_on(day), open_wards_on(snapshot, day), None
        if advised and row["isolation_beds"] is not None:
            as_advised = (row["referrals"] or 0) == advised.referrals
            followed = as_advised and has_the_beds_advised(database, snapshot, day)
        log.append(
            {"day": day, "admissions": row.pop("admissions"), "census": row.pop("census")}
            | {
                "corrected": day in corrected,
                "advice": advised and advised.action,
                "advised_beds": advised and advised.isolation_beds,
                "advised_referrals": advised and advised.referrals,
                "followed": followed,
            }
            | row
            | {
                "version": advised and versions[advised.revision],
                "answered": day in snapshot.before_answers,
                "open_wards": None if wards is None else list(wards),
                "neighbours": neighbours.get(day),
            }
        )
    return log


def corrections_of(database: sqlite3.Connection, snapshot: Snapshot) -> list[Record]:
    """Each time that a value in force gave way to another."""
    held: dict[tuple[str, str], dict[bool, object]] = {}
    corrections = []
    for day, days, quantity, value, typed, at, by in database.execute(
        "SELECT day, days, quantity, value, typed, at, by FROM entries JOIN writes USING (revision) "
        "WHERE quantity NOT IN ('trusted', 'followed') ORDER BY entries.rowid"
    ):
        if quantity in COUNTS and days != snapshot.period_days:
            continue
        if quantity == "paid":
            quantity = "spent"
        elif quantity == "open_wards" and value is not None:
            value = ", ".join(json.loads(value)) or "none"
        both = held.setdefault((day, quantity), {True: None, False: None})
        old = both[False] if both[True] is None else both[True]
        both[bool(typed)] = value
        new = both[False] if both[True] is None else both[True]
        # Among many sites some are always late, so the file's own changes to their sum are no news.
        if old is not None and new != old and (typed or quantity not in NEIGHBOURS):
            corrections.append(
                {"day": date.fromisoformat(day), "quantity": quantity, "old": old, "new": new}
                | {"origin": "typed" if typed else "source", "at": _time(at), "by": by}
            )
    return corrections


def scenario_changes_of(database: sqlite3.Connection) -> list[Record]:
    return [
        {"at": _time(at), "by": by, "why": why, "key": key, "old": json.loads(old), "new": json.loads(new)}
        for at, by, why, key, old, new in database.execute(
            "SELECT at, by, why, key, old, new FROM changes JOIN writes USING (revision) "
            "JOIN scenarios USING (revision) ORDER BY changes.rowid"
        )
    ]


def every_advice(database: sqlite3.Connection) -> list[Record]:
    return [
        {"at": _time(at), "by": by} | json.loads(document)
        for at, by, document in database.execute(
            "SELECT at, by, document FROM advice JOIN writes USING (revision) ORDER BY revision"
        )
    ]


def _time(text: str) -> str:
    """By the clock of whoever wrote it."""
    return f"{datetime.fromisoformat(text):%Y-%m-%d %H:%M}"
