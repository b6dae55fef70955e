"""A season as it stood at one revision, without the bulk of its advice."""

import json
import math
import sqlite3
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cached_property
from typing import Any, NamedTuple

from bedcore.scenario import FIELDS, Scenario
from bedcore.scenario.calendar import Calendar
from bedcore.scenario.tables import CostCurve
from bedcore.season.file.format import Fingerprint
from bedcore.season.file.transactions import Write
from bedcore.season.texts import as_json

COUNTS = ("admissions", "census")
ACTIONS = ("isolation_beds", "referrals")
_TEXTS = ("note", "why", "open_wards")


class Entry(NamedTuple):
    revision: int
    value: Any
    typed: bool


class Advised(NamedTuple):
    revision: int
    isolation_beds: int
    referrals: int
    action: str


class KeyChange(NamedTuple):
    revision: int
    old: Any


@dataclass(frozen=True)
class Snapshot:
    fingerprint: Fingerprint
    scenario: Scenario
    changes: dict[str, list[KeyChange]]
    """By the scenario's key, oldest first."""
    settings: dict[str, Any]
    typed: dict[str, dict[date, Entry]]
    """By quantity and day, the latest that a person entered."""
    read: dict[str, dict[date, Entry]]
    advised: dict[date, list[Advised]] = field(default_factory=dict)
    referred_first: dict[date, Entry] = field(default_factory=dict)
    """Referrals typed before their day's beds were decided. That day's advice comes on top of them."""

    @property
    def period_days(self) -> int:
        return int(self.settings.get("period_days", 1))

    @property
    def next_day(self) -> date | None:
        return days[-1] + timedelta(self.period_days) if (days := self.counted_days()) else None

    def entries(self, quantity: str) -> dict[date, Entry]:
        """Those in force, oldest first. A typed count wins over the source's."""
        return dict(sorted((self.read.get(quantity, {}) | self.typed.get(quantity, {})).items()))

    def values(self, quantity: str) -> dict[date, Any]:
        return {day: entry.value for day, entry in self.entries(quantity).items()}

    def counted_days(self, by_revision: float = math.inf) -> list[date]:
        counts = (origin.get(name, {}) for origin in (self.typed, self.read) for name in COUNTS)
        return sorted(
            {day for each in counts for day, entry in each.items() if entry.revision <= by_revision}
        )

    def acted_on(self) -> dict[date, int]:
        """The days with an action, and the revision of each one's earliest entry."""
        entries = ((day, e.revision) for name in ACTIONS for day, e in self.typed.get(name, {}).items())
        return dict(sorted(entries, reverse=True))

    def changed_at(self, key: str) -> int:
        """The revision that last changed a key of the scenario, or 0."""
        return self.changes[key][-1].revision if key in self.changes else 0

    def value_at(self, key: str, revision: float) -> Any:
        """A key of the scenario as it stood once that revision was written."""
        later = (change.old for change in self.changes.get(key, ()) if change.revision > revision)
        return next(later, self.scenario.get(key))

    def price_at(self, revision: int) -> CostCurve:
        linear, quadratic = (
            self.value_at(f"costs.subsidy.{part}", revision) for part in ("linear", "quadratic")
        )
        return CostCurve(linear=linear, quadratic=quadratic)

    def calendar(self, day: date) -> Calendar:
        """The season's calendar. One that has had no advice or action yet is first used on `day`."""
        return Calendar.of(self.scenario, self._first_used or day)

    @cached_property
    def _first_used(self) -> date | None:
        """The first action, or the first advice that was not a look back at a day already counted."""
        current = (
            day
            for day, given in sorted(self.advised.items())
            if max(self.counted_days(given[0].revision), default=date.min) < day
        )
        return min(filter(None, [next(current, None), *self.acted_on()]), default=None)

    def advice_acted_on(self, day: date) -> Advised | None:
        """The day's last advice before its action was recorded, or else its last."""
        given = self.advised.get(day, [])
        actions = (self.typed.get(name, {}).get(day) for name in ACTIONS)
        acted = max((entry.revision for entry in actions if entry), default=0)
        before = [advice for advice in given if advice.revision < acted]
        return (before or given)[-1] if given else None

    def referrals_if_followed(self, day: date, advised: Advised) -> int:
        """The day's referrals in all, once this advice is followed. None that were made can be undone."""
        made = self.referred_first.get(day, Entry(0, 0, True))
        allowed_for = made.value if made.revision < advised.revision else 0
        return int(max(made.value, advised.referrals + allowed_for))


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
    for revision, day, days, quantity, value, typed in database.execute(
        "SELECT * FROM entries ORDER BY rowid"
    ):
        if quantity not in COUNTS or days == snapshot.period_days:
            _take_entry(snapshot, date.fromisoformat(day), quantity, Entry(revision, value, bool(typed)))
    for day, *advised in database.execute(
        "SELECT day, revision, isolation_beds, referrals, action FROM advice ORDER BY revision"
    ):
        snapshot.advised.setdefault(date.fromisoformat(day), []).append(Advised(*advised))
    return snapshot


def _take_entry(snapshot: Snapshot, day: date, quantity: str, entry: Entry) -> None:
    if not (entry.value is None or quantity in _TEXTS or 0 <= entry.value < math.inf):
        raise ValueError(f"{quantity} cannot be {entry.value}")
    if quantity == "spent":
        quantity, entry = "paid", entry._replace(value=None) if _is_the_price(snapshot, day, entry) else entry
    by_day = (snapshot.typed if entry.typed else snapshot.read)[quantity]
    if entry.value is None:
        by_day.pop(day, None)
    else:
        by_day[day] = entry
    if quantity == "referrals":
        earlier = snapshot.referred_first.pop(day, None)
        if entry.value and day not in snapshot.typed["isolation_beds"]:
            snapshot.referred_first[day] = entry
        elif entry.value and earlier:
            snapshot.referred_first[day] = earlier._replace(value=min(earlier.value, entry.value))


def _is_the_price(snapshot: Snapshot, day: date, spent: Entry) -> bool:
    """Format 1 kept the scenario's price for each day's referrals, as if that sum had been typed."""
    referrals = snapshot.typed["referrals"].get(day)
    if spent.value is None or referrals is None or referrals.revision != spent.revision:
        return False
    price, count = snapshot.price_at(spent.revision), referrals.value
    for_each_earlier = 2 * price.quadratic * count
    earlier = max(round((spent.value - price.of(count)) / for_each_earlier), 0) if for_each_earlier else 0
    that_week = (
        e.value
        for d, e in snapshot.typed["referrals"].items()
        if 0 < (day - d).days < snapshot.scenario.horizon.period_days
    )
    return earlier <= sum(that_week) and math.isclose(
        spent.value, price.of(count) + earlier * for_each_earlier
    )


def advice_document(database: sqlite3.Connection, advised: Advised) -> dict[str, Any]:
    (text,) = database.execute(
        "SELECT document FROM advice WHERE revision = ?", (advised.revision,)
    ).fetchone()
    return dict(json.loads(text))


def enter(
    write: Write, snapshot: Snapshot, day: date, quantity: str, value: object, *, again: bool = False
) -> None:
    """Type a value in, unless it is there already and not wanted `again`. None withdraws one."""
    earlier = snapshot.typed.get(quantity, {}).get(day)
    if again or value != (None if earlier is None else earlier.value):
        write.add(
            "entries", str(day), snapshot.period_days if quantity in COUNTS else 1, quantity, value, True
        )


def set_setting(write: Write, snapshot: Snapshot, name: str, value: object) -> None:
    if as_json(value) != as_json(snapshot.settings.get(name)):
        write.add("settings", name, as_json(value))
