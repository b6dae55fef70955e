"""The hospital's state on any morning of a season, from the scenario and the days recorded before it."""

import math
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from itertools import pairwise

from bedcore.hospital.state import COUNT_KEYS, DayEvents, HospitalState
from bedcore.scenario.calendar import Calendar
from bedcore.season.snapshot import Snapshot
from bedcore.season.spending import daily_spend
from bedcore.season.ward_edits import beds_described, open_wards_on, restatements, wards_at


def state_on(snapshot: Snapshot, calendar: Calendar, day: date) -> tuple[HospitalState, list[str]]:
    """The state before that day's own action, and any wards left open that are no longer listed."""
    scenario = snapshot.scenario
    state = described = HospitalState.as_described(scenario, day)
    # Each time that the scenario restates the beds, it replaces the records before it. Their conversions
    # were made all the same, and still count.
    for first, end in pairwise([*restatements(snapshot), math.inf]):
        beds = beds_described(snapshot, int(first))
        state = replace(
            described, conversions=state.conversions, beds=beds.with_refits(described.beds.refits)
        )
        for revision, events in _events(snapshot, day, first, end):
            if revision and (wards := wards_at(snapshot, revision)) != state.beds.wards:
                state = replace(state, beds=state.beds.with_wards(wards))
            state = state.after(calendar, events)
    beds = state.beds.with_wards(described.beds.wards)
    unlisted = [name for name in state.beds.open if name and beds.wards and not beds.ward(name)]
    if beds.total > scenario.beds.total:
        beds = replace(beds, open=beds.making(scenario.beds.total, day)).with_refits(beds.refits)
    return replace(state.on(calendar, day), beds=beds), unlisted


def _events(snapshot: Snapshot, before: date, first: float, end: float) -> Iterator[tuple[int, DayEvents]]:
    """Each day's, with the revision of its beds if they were typed from revision `first` until `end`."""
    beds = {day: e for day, e in snapshot.entries("isolation_beds").items() if first <= e.revision < end}
    spend, referrals = daily_spend(snapshot), snapshot.values("referrals")
    # A later change to the scenario's own figure replaces what was counted until then.
    counts = {
        name: {
            d: e.value
            for d, e in snapshot.entries(name).items()
            if e.revision > snapshot.changed_at(COUNT_KEYS[name])
        }
        for name in ("ordinary_patients", "waiting")
    }
    for day in sorted({*beds, *spend, *counts["ordinary_patients"], *counts["waiting"]}):
        if day < before:
            entry = beds.get(day)
            events = DayEvents(
                day,
                entry and min(entry.value, snapshot.scenario.beds.total),
                entry and open_wards_on(snapshot, day),
                referrals.get(day, 0),
                spend.get(day, 0.0),
                ordinary_patients=counts["ordinary_patients"].get(day),
                waiting=counts["waiting"].get(day),
            )
            yield entry.revision if entry else 0, events
