"""The morning that a season advises on, and all that the advice is told of it."""

import math
from dataclasses import dataclass, replace
from datetime import date, timedelta

from bedcore.advice.today.dates import future_warning
from bedcore.data import History
from bedcore.data.arrays import as_date
from bedcore.data.history import last_day
from bedcore.hospital.as_scenario import scenario_for
from bedcore.hospital.state import HospitalState
from bedcore.scenario import FIELDS, Scenario
from bedcore.scenario.calendar import Calendar
from bedcore.scenario.derived import periods_in_bed
from bedcore.scenario.per_period import in_period
from bedcore.season.counts import history_of
from bedcore.season.folding import state_on
from bedcore.season.snapshot import COUNTS, NEIGHBOURS, Snapshot
from bedcore.support.messages import Message, Option
from bedcore.support.wording import counted, day_name, listed, whole

_PATIENTS = "isolation_ward.patients"
COUNTED_KEYS = (
    "horizon.peak_period",
    "beds.isolation",
    "beds.refitting",
    *(key for key in FIELDS if key.startswith(("arrivals.epidemic.", "isolation_ward.census_"))),
    _PATIENTS,
    "isolation_ward.daily_swing",
)
"""The scenario's keys that a season's counts and actions decide, once it has some."""

FEWEST_PERIODS_AHEAD = 4
_STALE_LIST_DAYS = 14


@dataclass(frozen=True)
class SeasonMorning:
    calendar: Calendar
    state: HospitalState
    scenario: Scenario
    """The state, for the periods that are left."""
    history: History | None
    warnings: tuple[str, ...]
    already_referred: int


def morning_of(snapshot: Snapshot, last_known: date | str | None) -> SeasonMorning | None:
    """None if nothing dates the season yet."""
    as_of = None if last_known is None else as_date(last_known, Message(Option("as_of")))
    history = history_of(snapshot)
    if history is not None and as_of is not None:
        history = history.until(as_of) or None
    if (day := _day_to_advise_on(snapshot, history, as_of)) is None:
        return None
    calendar, horizon = snapshot.calendar(day), snapshot.scenario.horizon
    is_a_look_back = as_of is not None and as_of < day < (snapshot.next_day or date.max)
    state, unlisted = state_on(snapshot, day, so_far=not is_a_look_back)
    if history is not None:
        state = _with_patients(snapshot, state, history)
    referred = 0 if is_a_look_back else snapshot.before_answer(day).values("referrals").get(day, 0)
    passed = max(calendar.periods_passed(day), 0)
    periods = max(horizon.periods - passed, min(horizon.periods, FEWEST_PERIODS_AHEAD))
    scenario = scenario_for(calendar, state, periods, _referrals_agreed(snapshot, calendar, day))
    warnings = dated_after_today(snapshot) + (
        _stale_list(snapshot, day) if _may_refer(scenario, state) else []
    )
    if day > (end := calendar.first_day_of(horizon.periods) - timedelta(1)):
        warnings.append(
            f"The season was planned to end on {day_name(end)}, so the plan looks only {periods} periods "
            "ahead, with the last period's limits. To plan further, give the scenario more periods."
        )
    if unlisted:
        warnings.append(f"The list of wards no longer has {listed(unlisted)}, whose open beds are left out.")
    return SeasonMorning(calendar, state, scenario, history, tuple(warnings), referred)


def dated_after_today(snapshot: Snapshot) -> list[str]:
    counts = [day + timedelta(snapshot.period_days - 1) for day in snapshot.counted_days()]
    counts += [day for name in ("waiting", "ordinary_patients") for day in snapshot.typed.get(name, ())]
    return [
        *future_warning("The counts", counts, "take that day back, and enter them under the right one"),
        *future_warning("The actions recorded", snapshot.acted_on() - {snapshot.next_day}, "take them back"),
    ]


def _day_to_advise_on(snapshot: Snapshot, history: History | None, as_of: date | None) -> date | None:
    """The day after the counts, or that of an action recorded later still."""
    if history is None:
        own = (by_day for name, by_day in snapshot.typed.items() if name not in NEIGHBOURS)
        last = as_of or max((day for by_day in own for day in by_day), default=None)
        return last and last + timedelta(1)
    first = (as_of if as_of and history.period_days == 1 else last_day(history)) + timedelta(1)
    return max([first, *(day for day in snapshot.acted_on() if day <= (as_of or day))])


def _referrals_agreed(snapshot: Snapshot, calendar: Calendar, day: date) -> int | None:
    """Referrals are advised for a whole period, so once some are made the rest of that advice stands."""
    period = calendar.period_of(day)
    for earlier, referrals in snapshot.values("referrals").items():
        if referrals and earlier < day and calendar.period_of(earlier) == period:
            advised = snapshot.advice_acted_on(earlier)
            return advised and advised.referrals
    return None


def _with_patients(snapshot: Snapshot, state: HospitalState, history: History) -> HospitalState:
    """The last census, or else the scenario's figure, moved on by the admissions and stays since."""
    scenario, step, changed = snapshot.scenario, history.period_days, snapshot.changed_at(_PATIENTS)
    censuses = {day: e for day, e in snapshot.entries("census").items() if day <= history.starts[-1]}
    last = max(censuses, default=None)
    if last and (last == history.starts[-1] or censuses[last].revision > changed):
        patients, known_until = censuses[last].value, last
        state = replace(state, observed=state.observed | {_PATIENTS}) if last == history.starts[-1] else state
    else:
        first_counts = min(e.revision for name in COUNTS for e in snapshot.entries(name).values())
        patients = state.isolation_patients
        known_until = snapshot.counted_days(max(changed, first_counts))[-1]
        if not changed and (start := scenario.horizon.start):
            known_until = min(known_until, start - timedelta(1))
    stay = periods_in_bed(scenario, scenario.isolation_ward) * scenario.horizon.period_days / step
    staying = math.exp(-1 / stay)
    for day, admitted in zip(
        history.starts, () if history.admissions is None else history.admissions, strict=False
    ):
        if day > known_until:
            patients = patients * staying + admitted * stay * (1 - staying)
    return replace(state, isolation_patients=whole(patients))


def _may_refer(scenario: Scenario, state: HospitalState) -> bool:
    """Whether the period's referrals are still to be decided."""
    budget = scenario.goals.subsidy_budget
    is_decided = state.referred and not in_period(scenario.limits.max_referrals or 0, 1)
    return not is_decided and (budget is None or budget >= scenario.costs.subsidy.of(1))


def _stale_list(snapshot: Snapshot, day: date) -> list[str]:
    """Referrals alone cannot update the list, since its arrivals and admissions are not recorded."""
    changed = snapshot.changed_at("waiting_list.patients")
    counts, referrals = (
        {d: e.value for d, e in snapshot.entries(name).items() if d < day and e.revision > changed}
        for name in ("waiting", "referrals")
    )
    counted_on = max(counts, default=date.min)
    since = {d: n for d, n in referrals.items() if n and d > counted_on}
    if not since or (day - min(since)).days < _STALE_LIST_DAYS:
        return []
    return [
        f"The waiting list has not been counted since before {day_name(min(since))}, and has had "
        f"{counted(sum(since.values()), 'referral')}. Record it, as the referrals advised depend on it."
    ]
