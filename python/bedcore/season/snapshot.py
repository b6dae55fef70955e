"""A season as it stood at one revision, without the bulk of its advice."""

import json
import sqlite3
from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from bedcore.scenario import Scenario
from bedcore.season.file.format import Fingerprint
from bedcore.season.file.transactions import Write
from bedcore.season.texts import as_json

COUNTS = ("admissions", "census")
ACTIONS = ("isolation_beds", "referrals")


class Entry(NamedTuple):
    revision: int
    value: Any
    typed: bool


class Advised(NamedTuple):
    revision: int
    isolation_beds: int
    referrals: int
    action: str


@dataclass(frozen=True)
class Snapshot:
    fingerprint: Fingerprint
    scenario: Scenario
    changed_at: dict[str, int]
    """The revision that last changed each key."""
    settings: dict[str, Any]
    typed: dict[str, dict[date, Entry]]
    """By quantity and day, the latest that a person entered."""
    read: dict[str, dict[date, Entry]]
    advised: dict[date, list[Advised]]

    @property
    def period_days(self) -> int:
        return int(self.settings.get("period_days", 1))

    def entries(self, quantity: str) -> dict[date, Entry]:
        """Those in force, oldest first. A typed count wins over the source's."""
        return dict(sorted((self.read.get(quantity, {}) | self.typed.get(quantity, {})).items()))

    def values(self, quantity: str) -> dict[date, Any]:
        return {day: entry.value for day, entry in self.entries(quantity).items()}

    def counted_days(self) -> list[date]:
        return sorted(
            {day for origin in (self.typed, self.read) for name in COUNTS for day in origin.get(name, ())}
        )

    def advice_acted_on(self, day: date) -> Advised | None:
        """The day's last advice before its action was recorded, or else its last."""
        given = self.advised.get(day, [])
        actions = (self.typed.get(name, {}).get(day) for name in ACTIONS)
        acted = max((entry.revision for entry in actions if entry), default=0)
        before = [advice for advice in given if advice.revision < acted]
        return (before or given)[-1] if given else None


def read_snapshot(database: sqlite3.Connection, fingerprint: Fingerprint) -> Snapshot:
    (toml,) = database.execute("SELECT toml FROM scenarios ORDER BY revision DESC LIMIT 1").fetchone()
    latest = dict(database.execute("SELECT name, value FROM settings ORDER BY rowid"))
    snapshot = Snapshot(
        fingerprint,
        Scenario.from_toml(str(toml)),
        dict(database.execute("SELECT key, max(revision) FROM changes GROUP BY key")),
        {name: json.loads(value) for name, value in latest.items()},
        defaultdict(dict),
        defaultdict(dict),
        {},
    )
    period_days = snapshot.period_days
    for revision, day, days, quantity, value, typed in database.execute(
        "SELECT * FROM entries ORDER BY rowid"
    ):
        if quantity in COUNTS and days != period_days:
            continue
        by_day = (snapshot.typed if typed else snapshot.read)[quantity]
        if value is None:
            by_day.pop(date.fromisoformat(day), None)
        elif quantity in ("note", "why") or 0 <= value < float("inf"):
            by_day[date.fromisoformat(day)] = Entry(revision, value, bool(typed))
        else:
            raise ValueError(f"{quantity} cannot be {value}")
    for day, *advised in database.execute(
        "SELECT day, revision, isolation_beds, referrals, action FROM advice ORDER BY revision"
    ):
        snapshot.advised.setdefault(date.fromisoformat(day), []).append(Advised(*advised))
    return snapshot


def advice_document(database: sqlite3.Connection, advised: Advised) -> dict[str, Any]:
    (text,) = database.execute(
        "SELECT document FROM advice WHERE revision = ?", (advised.revision,)
    ).fetchone()
    return dict(json.loads(text))


def enter(write: Write, snapshot: Snapshot, day: date, quantity: str, value: object) -> None:
    """Type a value in, unless it is there already. None withdraws one."""
    earlier = snapshot.typed.get(quantity, {}).get(day)
    if value != (None if earlier is None else earlier.value):
        write.add(
            "entries", str(day), snapshot.period_days if quantity in COUNTS else 1, quantity, value, True
        )


def set_setting(write: Write, snapshot: Snapshot, name: str, value: object) -> None:
    if as_json(value) != as_json(snapshot.settings.get(name)):
        write.add("settings", name, as_json(value))
