"""The hospital as it stands on a morning: the scenario, moved on by what was recorded before that day."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from bedcore.advice.today.refits import refits_after
from bedcore.data import History
from bedcore.data.arrays import as_date
from bedcore.data.history import last_day, unchecked_copy
from bedcore.scenario import FIELDS, Scenario
from bedcore.scenario.derived import moved_on
from bedcore.scenario.per_period import in_period, shifted
from bedcore.season.counts import history_of
from bedcore.season.snapshot import Snapshot
from bedcore.season.spending import referred_earlier_that_week, spending_of
from bedcore.season.weeks import opening_day, plan_period
from bedcore.support.messages import Message, Option
from bedcore.support.wording import counted, day_name, whole

COUNTED_KEYS = (
    "horizon.peak_period",
    "beds.isolation",
    "beds.refitting",
    *(key for key in FIELDS if key.startswith(("arrivals.epidemic.", "isolation_ward.census_"))),
    "isolation_ward.patients",
    "isolation_ward.daily_swing",
)
"""The scenario's keys that a season's counts and actions decide, once it has some."""

FEWEST_PERIODS_AHEAD = 4
_STALE_LIST_DAYS = 14


@dataclass(frozen=True)
class Standing:
    """All that `today` is told."""

    scenario: Scenario
    history: History | None
    as_of: date | None
    converted: int | None


def standing_of(snapshot: Snapshot, last_known: date | str | None) -> Standing:
    as_of = None if last_known is None else as_date(last_known, Message(Option("as_of")))
    history = history_of(snapshot)
    if history is not None and as_of is not None:
        history = history.until(as_of) or None
    day = _morning(snapshot, history, as_of)
    if day is None:
        return Standing(snapshot.scenario, None, None, None)
    hospital, converted = _with_beds_as_moved(snapshot, day)
    horizon, opening = hospital.horizon, opening_day(snapshot, day)
    passed = max(0, round((day - opening).days / horizon.period_days))
    periods = max(horizon.periods - passed, min(horizon.periods, FEWEST_PERIODS_AHEAD))
    moved: dict[str, Any] = {"horizon.start": day, "horizon.periods": periods}
    moved |= moved_on(hospital, passed, periods)
    moved |= _referrals_left(
        snapshot, day, periods, moved.get("limits.max_referrals", hospital.limits.max_referrals)
    )
    seen = _last_seen(snapshot, hospital, history, day)
    guesses = tuple(key for key in hospital.made_up if key not in seen)
    scenario = hospital.replace(moved | seen | {"notes.made_up": guesses or None})
    if history is not None:
        ended = [_has_ended(snapshot, opening, periods)] if passed >= horizon.periods else []
        history = unchecked_copy(history, warnings=(*history.warnings, *ended, *_stale_list(snapshot, day)))
    return Standing(scenario, history, day - timedelta(1), converted)


def beds_on_the_morning(snapshot: Snapshot, day: date) -> int:
    return _with_beds_as_moved(snapshot, day)[0].beds.isolation


def _morning(snapshot: Snapshot, history: History | None, as_of: date | None) -> date | None:
    """The day after the counts. Its own action is left out, so that its advice stays the same once taken."""
    if history is not None and (as_of is None or history.period_days > 1):
        after_counts = last_day(history) + timedelta(1)
        acted = snapshot.typed.get("isolation_beds", ()) if as_of is None else ()
        return max([after_counts, *acted])
    if as_of is not None:
        return as_of + timedelta(1)
    recorded = [day for by_day in snapshot.typed.values() for day in by_day]
    return max(recorded) + timedelta(1) if recorded else None


def _since_the_scenario(snapshot: Snapshot, quantity: str, key: str, before: date) -> dict[date, Any]:
    """A later change to the scenario's own figure replaces what was recorded until then."""
    changed = snapshot.changed_at.get(key, 0)
    return {
        day: e.value for day, e in snapshot.entries(quantity).items() if day < before and e.revision > changed
    }


def _with_beds_as_moved(snapshot: Snapshot, day: date) -> tuple[Scenario, int | None]:
    """Also the beds opened, less those returned, within the period that ends on `day`."""
    scenario, total = snapshot.scenario, snapshot.scenario.beds.total
    moves = {
        d: min(n, total)
        for d, n in _since_the_scenario(snapshot, "isolation_beds", "beds.isolation", day).items()
    }
    if not moves:
        return scenario, None
    # No refit lasts longer than a period, so of earlier moves only the last matters.
    long_ago = day - plan_period(snapshot)
    settled = [beds for when, beds in moves.items() if when <= long_ago]
    beds_then = settled[-1] if settled else scenario.beds.isolation
    recent = {when: beds for when, beds in moves.items() if when > long_ago}
    for when, beds in ({long_ago: beds_then} | recent).items():
        if beds != scenario.beds.isolation:
            scenario = scenario.replace(refits_after(scenario, when, beds) | {"horizon.start": day})
    # Patients moved out to make room for one ward are back once it is returned.
    patients = min(snapshot.scenario.ordinary_ward.patients, total - scenario.beds.isolation)
    changes = refits_after(scenario, day, scenario.beds.isolation)
    if patients != scenario.ordinary_ward.patients:
        changes["ordinary_ward.patients"] = patients
    return scenario.replace(changes | {"horizon.start": day}), scenario.beds.isolation - beds_then


def _referrals_left(
    snapshot: Snapshot, day: date, periods: int, limit: int | tuple[int, ...] | None
) -> dict[str, Any]:
    """Referrals are advised for a whole period, so those made in it are not advised again each morning."""
    changes: dict[str, Any] = {}
    spending = spending_of(snapshot, before=day)
    if spending.left is not None:
        changes["goals.subsidy_budget"] = max(spending.left, 0.0)
    if made := referred_earlier_that_week(snapshot, day):
        unlimited = int(FIELDS["limits.max_referrals"].maximum)
        limits = shifted(
            limit if isinstance(limit, tuple) else (unlimited if limit is None else limit,), 0, periods
        )
        advised = snapshot.advice_acted_on(min(made))
        allowed = min(in_period(limits, 1), advised.referrals if advised else unlimited)
        changes["limits.max_referrals"] = (max(allowed - sum(made.values()), 0), *limits[1:])
    return changes


def _last_seen(snapshot: Snapshot, scenario: Scenario, history: History | None, day: date) -> dict[str, Any]:
    """The patients as last counted. What a day ends with is known the next morning."""
    seen: dict[str, Any] = {}
    for quantity, key, most in (
        ("waiting", "waiting_list.patients", scenario.waiting_list.capacity),
        ("ordinary_patients", "ordinary_ward.patients", scenario.beds.total - scenario.beds.isolation),
    ):
        if counts := list(_since_the_scenario(snapshot, quantity, key, day).values()):
            seen[key] = counts[-1] if most is None else min(counts[-1], most)
    if history is not None and history.census is not None and history.census[-1] >= 0:
        seen["isolation_ward.patients"] = whole(history.census[-1])
    return seen


def _stale_list(snapshot: Snapshot, day: date) -> list[str]:
    """Referrals alone cannot update the list, since its arrivals and admissions are not recorded."""
    key = "waiting_list.patients"
    counted_on = max(_since_the_scenario(snapshot, "waiting", key, day), default=date.min)
    since = {
        d: n for d, n in _since_the_scenario(snapshot, "referrals", key, day).items() if n and d > counted_on
    }
    if not since or (day - min(since)).days < _STALE_LIST_DAYS:
        return []
    return [
        f"The waiting list has not been counted since before {day_name(min(since))}, and has had "
        f"{counted(sum(since.values()), 'referral')}. Record it, as the referrals advised depend on it."
    ]


def _has_ended(snapshot: Snapshot, opening: date, periods: int) -> str:
    end = opening + snapshot.scenario.horizon.periods * plan_period(snapshot) - timedelta(1)
    return (
        f"The season was planned to end on {day_name(end)}, so the plan looks only {periods} periods ahead, "
        "with the last period's limits. To plan further, give the scenario more periods."
    )
