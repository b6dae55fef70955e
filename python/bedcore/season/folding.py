"""The hospital's state on any morning of a season, from the scenario and the days recorded before it."""

import math
from dataclasses import replace
from datetime import date

from bedcore.hospital.isolation_beds import IsolationBeds
from bedcore.hospital.state import COUNT_KEYS, DayEvents, HospitalState
from bedcore.scenario import Refit
from bedcore.scenario.timing import Timing
from bedcore.season.snapshot import Snapshot
from bedcore.season.spending import daily_spend
from bedcore.season.ward_edits import beds_described, open_wards_on, restatements, wards_at


def state_on(snapshot: Snapshot, day: date, *, so_far: bool = False) -> tuple[HospitalState, list[str]]:
    """The state as `day` begins, or with what was done `so_far` that day, before its advice was answered.

    Also any wards left open that are no longer listed.
    """
    snapshot, calendar = snapshot.before_answer(day), snapshot.calendar(day)
    described = HospitalState.as_described(snapshot.scenario, day)
    state = replace(described, beds=beds_described(snapshot, 1).with_refits(_refits_listed(snapshot, 1)))
    for when, revision, events in _steps(snapshot, day):
        if events is None:
            state = replace(state, beds=_restated(snapshot, state.beds, revision))
        elif when < day or so_far:
            beds = state.beds.with_wards(wards_at(snapshot, revision)) if revision else state.beds
            state = replace(state, beds=beds).during(calendar, events)
    beds, total = state.beds.with_wards(described.beds.wards), snapshot.scenario.beds.total
    unlisted = [name for name in state.beds.open if name and beds.wards and not beds.ward(name)]
    if beds.total > total:
        beds = replace(beds, open=beds.making(total, day)).with_refits(beds.refits)
    return replace(state.on(calendar, day), beds=beds), unlisted


def _steps(snapshot: Snapshot, last: date) -> list[tuple[date, int, DayEvents | None]]:
    """Until `last`, in order: each day's events with the revision of its beds, and None for a restatement."""
    beds, spend, referrals = (
        snapshot.entries("isolation_beds"),
        daily_spend(snapshot),
        snapshot.values("referrals"),
    )
    # A later change to the scenario's own figure replaces what was counted until then.
    ordinary, waiting = (
        {
            d: e.value
            for d, e in snapshot.entries(name).items()
            if d < last and e.revision > snapshot.changed_at(COUNT_KEYS[name])
        }
        for name in ("ordinary_patients", "waiting")
    )
    steps: list[tuple[date, int, DayEvents | None]] = [
        (
            max((day for day, entry in beds.items() if entry.revision < revision), default=date.min),
            revision,
            None,
        )
        for revision in restatements(snapshot)
    ]
    for day in {*beds, *spend, *ordinary, *waiting}:
        entry = beds.get(day)
        events = DayEvents(
            day,
            entry and min(entry.value, snapshot.scenario.beds.total),
            entry and open_wards_on(snapshot, day),
            referrals.get(day, 0),
            spend.get(day, 0.0),
            ordinary_patients=ordinary.get(day),
            waiting=waiting.get(day),
        )
        steps.append((day, entry.revision if entry else 0, events))
    return sorted((step for step in steps if step[0] <= last), key=lambda step: step[:2])


def _restated(snapshot: Snapshot, beds: IsolationBeds, revision: int) -> IsolationBeds:
    """The scenario's word on which beds are open. It is no conversion, and starts or ends no refit."""
    stated, known = beds_described(snapshot, revision), _refits_listed(snapshot, revision - 1)
    beds = beds.with_wards(stated.wards)
    kept = {name: min(count, stated.open[name]) for name, count in beds.open.items() if name in stated.open}
    unfinished = beds.converted_to(kept, date.min, Timing.of(snapshot.scenario)).refits
    added = [refit for refit in _refits_listed(snapshot, revision) if refit not in known]
    return stated.with_refits([*added, *unfinished])


def _refits_listed(snapshot: Snapshot, revision: int) -> tuple[Refit, ...]:
    """The scenario's own refits, as last edited before the next restatement."""
    end = next((later for later in restatements(snapshot) if later > revision), math.inf)
    return snapshot.value_at("beds.refitting", end - 1) or ()
