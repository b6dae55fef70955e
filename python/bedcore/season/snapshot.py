"""A season as it stood at one revision, without the bulk of its advice."""

import json
import math
import sqlite3
from bisect import bisect
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple

from bedcore.scenario import FIELDS, Scenario
from bedcore.scenario.calendar import Calendar
from bedcore.scenario.tables import CostCurve
from bedcore.season.file.format import Fingerprint
from bedcore.season.file.transactions import Write
from bedcore.season.texts import as_json

COUNTS = ("admissions", "census")
NEIGHBOURS = ("neighbours_admissions", "neighbours")
ACTIONS = ("isolation_beds", "referrals")
BEDS = ("isolation_beds", "open_wards")
ANSWER = (*BEDS, "referrals", "paid")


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
        """The season without a day's answer to its advice, so that asking again gives the same.

        Its beds stay once the scenario has restated the beds, since that took them as moved.
        """
        if (first := self.before_answers.get(day)) is None:
            return self
        beds = self.typed["isolation_beds"].get(day)
        is_restated = beds is not None and beds.revision < self.changed_at("beds.isolation")
        names = [name for name in (*ANSWER, "followed") if not (is_restated and name in BEDS)]
        typed = {name: {d: e for d, e in self.typed.get(name, {}).items() if d != day} for name in names}
        for name in first.keys() & typed.keys():
            typed[name][day] = first[name]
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
        counts = sorted((entry.revision, day) for name in COUNTS for day, entry in self.entries(name).items())
        counted_until = list(accumulate((day for _, day in counts), max, initial=date.min))
        for day, (first, *_) in sorted(self.advised.items()):
            if counted_until[bisect(counts, (first.revision, date.max))] < day:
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
