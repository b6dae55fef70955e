"""The hospital's state on any morning of a season, from the scenario and the days recorded before it."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

from bedcore.hospital.isolation_beds import IsolationBeds
from bedcore.hospital.state import COUNT_KEYS, DayEvents, HospitalState
from bedcore.scenario.timing import Timing
from bedcore.season.snapshot import Snapshot
from bedcore.season.spending import daily_spend
from bedcore.season.ward_edits import beds_described, open_wards_on, restated_beds, wards_at

_REFITS = "beds.refitting"


class _Step(NamedTuple):
    """A day's events, with the revision of its beds if it has any; or with None, an edit to the beds."""

    day: date
    revision: int
    events: DayEvents | None


def state_on(snapshot: Snapshot, day: date, *, so_far: bool = False) -> tuple[HospitalState, list[str]]:
    """The state as `day` begins, or with what was done `so_far` that day, before its advice was answered.

    Also any wards left open that are no longer listed.
    """
    snapshot, calendar = snapshot.before_answer(day), snapshot.calendar(day)
    described = HospitalState.as_described(snapshot.scenario, day)
    state = replace(
        described, beds=beds_described(snapshot, 1).with_refits(snapshot.value_at(_REFITS, 1) or ())
    )
    for step in sorted([*_edits(snapshot), *_days(snapshot, day)], key=lambda step: step[:2]):
        if step.events is None and step.day <= day:
            state = replace(state, beds=_edited(snapshot, state.beds, step.revision))
        elif step.events and (step.day < day or so_far):
            beds = state.beds.with_wards(wards_at(snapshot, step.revision)) if step.revision else state.beds
            state = replace(state, beds=beds).during(calendar, step.events)
    beds, total = state.beds.with_wards(described.beds.wards), snapshot.scenario.beds.total
    unlisted = [name for name in state.beds.open if name and beds.wards and not beds.ward(name)]
    if beds.total > total:
        beds = replace(beds, open=beds.making(total, day)).with_refits(beds.refits)
    return replace(state.on(calendar, day), beds=beds), unlisted


def _days(snapshot: Snapshot, last: date) -> list[_Step]:
    spend, referrals = daily_spend(snapshot), snapshot.values("referrals")
    # A later change to the scenario's own figure replaces what was counted until then.
    ordinary, waiting = (
        {
            d: e.value
            for d, e in snapshot.entries(name).items()
            if d < last and e.revision > snapshot.changed_at(COUNT_KEYS[name])
        }
        for name in ("ordinary_patients", "waiting")
    )
    steps = []
    for day in {day for day in (*snapshot.acted_on(), *spend, *ordinary, *waiting) if day <= last}:
        # Following the advice corrects nothing, so beds that had moved before it did move.
        had_moved = "isolation_beds" in snapshot.before_answers.get(day, ())
        if had_moved and day in snapshot.typed.get("followed", ()):
            steps.append(_with_beds(snapshot.before_answer(day), DayEvents(day)))
        events = DayEvents(day, referrals=referrals.get(day, 0), spent=spend.get(day, 0.0))
        events = replace(events, ordinary_patients=ordinary.get(day), waiting=waiting.get(day))
        steps.append(_with_beds(snapshot, events))
    return steps


def _with_beds(snapshot: Snapshot, events: DayEvents) -> _Step:
    if (entry := snapshot.typed.get("isolation_beds", {}).get(events.day)) is None:
        return _Step(events.day, 0, events)
    beds, names = min(entry.value, snapshot.scenario.beds.total), open_wards_on(snapshot, events.day)
    return _Step(events.day, entry.revision, replace(events, isolation_beds=beds, open_wards=names))


def _edits(snapshot: Snapshot) -> list[_Step]:
    """Each is dated by the last day recorded when it was made, or by the start if no beds were yet."""
    keys = ("beds.wards", "beds.isolation", _REFITS)
    steps = []
    for revision in {change.revision for key in keys for change in snapshot.changes.get(key, ())}:
        moved = [
            day for day in snapshot.typed.get("isolation_beds", ()) if snapshot.first_acted[day] < revision
        ]
        steps.append(
            _Step(max([*moved, *snapshot.counted_days(revision)]) if moved else date.min, revision, None)
        )
    return steps


def _edited(snapshot: Snapshot, beds: IsolationBeds, revision: int) -> IsolationBeds:
    """The scenario's word on the beds is no conversion, and changes no refit but those that it lists."""
    if stated := restated_beds(snapshot, beds, revision):
        beds = beds.with_wards(stated.wards)
        kept = {
            name: min(count, stated.open[name]) for name, count in beds.open.items() if name in stated.open
        }
        beds = stated.with_refits(beds.converted_to(kept, date.min, Timing.of(snapshot.scenario)).refits)
    old, new = (snapshot.value_at(_REFITS, each) or () for each in (revision - 1, revision))
    if old == new:
        return beds
    beds = beds.with_wards(wards_at(snapshot, revision))
    listed, ends = beds.with_refits(new).refits, {refit.ready for refit in old}
    others = (r for r in beds.refits if r.ready not in ends and all(r.ward != each.ward for each in listed))
    return beds.with_refits([*listed, *others])
