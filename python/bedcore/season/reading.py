"""From a season's rows, in either format, to a snapshot."""

import json
import math
import sqlite3
from collections import defaultdict
from datetime import date

from bedcore.hospital.state import referral_cost
from bedcore.scenario import FIELDS, Scenario
from bedcore.scenario.calendar import Calendar
from bedcore.season.file.format import Fingerprint
from bedcore.season.snapshot import ACTIONS, ANSWER, BEDS, COUNTS, Advised, Entry, KeyChange, Snapshot

_TEXTS = ("note", "why", "open_wards", "followed")


def read_snapshot(database: sqlite3.Connection, fingerprint: Fingerprint) -> Snapshot:
    (toml,) = database.execute("SELECT toml FROM scenarios ORDER BY revision DESC LIMIT 1").fetchone()
    latest = dict(database.execute("SELECT name, value FROM settings ORDER BY rowid"))
    settings = {name: json.loads(value) for name, value in latest.items()}
    snapshot = Snapshot(
        fingerprint, Scenario.from_toml(str(toml)), {}, settings, defaultdict(dict), defaultdict(dict)
    )
    for revision, key, text in database.execute("SELECT revision, key, old FROM changes ORDER BY rowid"):
        old = None if text == "null" else FIELDS[key].clean(json.loads(text))
        snapshot.changes.setdefault(key, []).append(KeyChange(revision, old))
    for day, *advised in database.execute(
        "SELECT day, revision, isolation_beds, referrals, action FROM advice ORDER BY revision"
    ):
        snapshot.advised.setdefault(date.fromisoformat(day), []).append(Advised(*advised))
    _take_entries(snapshot, database.execute("SELECT * FROM entries ORDER BY rowid"))
    return snapshot


def _take_entries(snapshot: Snapshot, rows: sqlite3.Cursor) -> None:
    """Format 1 kept a `spent` beside all referrals. It stands for `paid` unless it is only their price."""
    spent: dict[date, float | None] = {}
    for revision, text, days, quantity, value, typed in rows:
        day = date.fromisoformat(text)
        if quantity == "spent":
            spent[day] = value
        elif quantity not in COUNTS or days == snapshot.period_days:
            _take_entry(snapshot, day, quantity, Entry(revision, value, bool(typed)))
        if quantity == "paid" or (quantity == "referrals" and value is None):
            spent.pop(day, None)
        elif quantity in ("spent", "referrals") and day in spent:
            paid = None if _is_the_price(snapshot, day, Entry(revision, spent[day], True)) else spent[day]
            _take_entry(snapshot, day, "paid", Entry(revision, paid, True))


def _take_entry(snapshot: Snapshot, day: date, quantity: str, entry: Entry) -> None:
    if not (entry.value is None or quantity in _TEXTS or 0 <= entry.value < math.inf):
        raise ValueError(f"{quantity} cannot be {entry.value}")
    if quantity == "isolation_beds" and entry.value is None:
        snapshot.before_answers.pop(day, None)
    elif (
        quantity == "isolation_beds"
        and day in snapshot.advised
        and snapshot.advised[day][0].revision < entry.revision
    ):
        first = {name: snapshot.typed[name][day] for name in ANSWER if day in snapshot.typed[name]}
        kept = snapshot.before_answers.setdefault(day, first)
        restated = (change.revision for change in snapshot.changes.get("beds.isolation", ()))
        if "isolation_beds" in first and any(
            first["isolation_beds"].revision < each < entry.revision for each in restated
        ):
            kept.pop("open_wards", None)
            kept |= {name: first[name] for name in BEDS if name in first}
    by_day = (snapshot.typed if entry.typed else snapshot.read)[quantity]
    if quantity in ACTIONS and not any(day in snapshot.typed[name] for name in ACTIONS):
        snapshot.first_acted[day] = entry.revision
    if entry.value is None:
        by_day.pop(day, None)
    else:
        by_day[day] = entry


def _is_the_price(snapshot: Snapshot, day: date, spent: Entry) -> bool:
    """Whether it is what format 1 charged for these referrals, after those of the week typed until then."""
    referrals, revision = snapshot.typed["referrals"], spent.revision
    if spent.value is None or day not in referrals or referrals[day].revision != revision:
        return False
    advised = (each for each, given in snapshot.advised.items() if given[0].revision < revision)
    first_used, start = min([*advised, *snapshot.acted_on()]), snapshot.value_at("horizon.start", revision)
    calendar = Calendar(snapshot.scenario, start or first_used)
    if calendar.period_of(first_used) >= snapshot.value_at("horizon.periods", revision):
        calendar = Calendar(snapshot.scenario, first_used)
    period = calendar.period_of(day)
    earlier = sum(e.value for d, e in referrals.items() if d < day and calendar.period_of(d) == period)
    return math.isclose(
        spent.value, referral_cost(snapshot.price_at(revision), earlier, referrals[day].value)
    )
