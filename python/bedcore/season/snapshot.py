"""A season as it stood at one revision, without the bulk of its advice."""

import json
import math
import sqlite3
from collections import defaultdict
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property
from typing import Any, NamedTuple

from bedcore.hospital.state import referral_cost
from bedcore.scenario import FIELDS, Scenario
from bedcore.scenario.calendar import Calendar
from bedcore.scenario.tables import CostCurve
from bedcore.season.file.format import Fingerprint
from bedcore.season.file.transactions import Write
from bedcore.season.texts import as_json

COUNTS = ("admissions", "census")
ACTIONS = ("isolation_beds", "referrals")
_ANSWER = (*ACTIONS, "open_wards", "paid")
_TEXTS = ("note", "why", "open_wards")


class Entry(NamedTuple):
    revision: int
    value: Any
    typed: bool


class Advised(NamedTuple):
    revision: int
    isolation_beds: int
    referrals: int
    """The day's in all, with any made before the advice."""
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
    before_answers: dict[date, dict[str, Entry]] = field(default_factory=dict)
    """For each day whose advice was answered by deciding its beds, the actions that were recorded first."""
    first_acted: dict[date, int] = field(default_factory=dict)
    """The revision that first recorded an action for a day."""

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

    def acted_on(self) -> set[date]:
        return {day for name in ACTIONS for day in self.typed.get(name, ())}

    def before_answer(self, day: date) -> "Snapshot":
        """The season without a day's answer to its advice, so that asking again gives the same."""
        if (first := self.before_answers.get(day)) is None:
            return self
        typed = {name: {d: e for d, e in self.typed.get(name, {}).items() if d != day} for name in _ANSWER}
        for name, entry in first.items():
            typed[name][day] = entry
        return replace(self, typed=self.typed | typed)

    def trying(self, scenario: Scenario) -> "Snapshot":
        """The season as it would be, were its scenario changed to this one."""
        revision, old = self.fingerprint.revision + 1, self.scenario
        differing = (key for key in FIELDS if scenario.get(key) != old.get(key))
        changes = {key: [*self.changes.get(key, ()), KeyChange(revision, old.get(key))] for key in differing}
        return replace(self, scenario=scenario, changes=self.changes | changes)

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
        """The day of the first advice, or of any action recorded before it. Later records cannot move it.

        A look back at a day that was already counted does not count as advice.
        """
        for day, (first, *_) in sorted(self.advised.items()):
            if max(self.counted_days(first.revision), default=date.min) < day:
                return min(
                    [day, *(each for each in self.acted_on() if self.first_acted[each] < first.revision)]
                )
        return min(self.acted_on(), default=None)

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
    for revision, day, days, quantity, value, typed in database.execute(
        "SELECT * FROM entries ORDER BY rowid"
    ):
        if quantity not in COUNTS or days == snapshot.period_days:
            _take_entry(snapshot, date.fromisoformat(day), quantity, Entry(revision, value, bool(typed)))
    return snapshot


def _take_entry(snapshot: Snapshot, day: date, quantity: str, entry: Entry) -> None:
    if not (entry.value is None or quantity in _TEXTS or 0 <= entry.value < math.inf):
        raise ValueError(f"{quantity} cannot be {entry.value}")
    if quantity == "spent":
        quantity, entry = "paid", entry._replace(value=None) if _is_the_price(snapshot, day, entry) else entry
    if quantity == "isolation_beds" and entry.value is None:
        snapshot.before_answers.pop(day, None)
    elif (
        quantity == "isolation_beds"
        and day in snapshot.advised
        and snapshot.advised[day][0].revision < entry.revision
    ):
        first = {name: snapshot.typed[name][day] for name in _ANSWER if day in snapshot.typed[name]}
        snapshot.before_answers.setdefault(day, first)
    by_day = (snapshot.typed if entry.typed else snapshot.read)[quantity]
    if quantity in ACTIONS and not any(day in snapshot.typed[name] for name in ACTIONS):
        snapshot.first_acted[day] = entry.revision
    if entry.value is None:
        by_day.pop(day, None)
    else:
        by_day[day] = entry


def _is_the_price(snapshot: Snapshot, day: date, spent: Entry) -> bool:
    """Format 1 kept the scenario's price for each day's referrals, as if that sum had been typed."""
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
