"""Taking a wave a day at a time, with only what was known by then."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import timedelta

import numpy as np
from numpy.typing import ArrayLike

from bedcore.engine.beds import nearest_allowed, within_allowance
from bedcore.engine.rules import States, UserRule, checked_action
from bedcore.engine.run import Counts
from bedcore.hospital.as_scenario import scenario_for
from bedcore.hospital.state import DayEvents, HospitalState
from bedcore.scenario import Scenario
from bedcore.scenario.ward_rules import open_beds
from bedcore.studies.replay.ledger import Ledger, referring
from bedcore.studies.replay.wave import Wave
from bedcore.support.options import Progress, report


@dataclass(frozen=True)
class ReviewState:
    """A morning on which beds are reviewed, or a period begins, or both."""

    day: int
    state: HospitalState
    hospital: Scenario
    """The state, for as many periods as the plan looks ahead."""
    reviewing: bool
    last_elective: int


@dataclass(eq=False)
class BedSchedule:
    """Beds by day. Referrals, and the ordinary beds that were free as it began, by period."""

    held: Counts
    referrals: list[int] = field(default_factory=list)
    free_beds: list[int] = field(default_factory=list)


def walk(
    ledger: Ledger,
    horizon: int,
    decide: Callable[[ReviewState], tuple[float, float]],
    progress: Progress | None = None,
) -> BedSchedule:
    """`decide` gives the beds and referrals wanted. It sees the ordinary side's path with the median list."""
    wave = ledger.wave
    timing, calendar, state = wave.timing, wave.calendar, wave.first_state
    schedule = BedSchedule(np.full(wave.days, state.beds.total))
    last_elective = round(wave.scenario.arrivals.elective.last or 0)
    for day in range(wave.days):
        passed, into_period = divmod(day, timing.period)
        if (reviewing := day % timing.review == 0) or into_period == 0:
            hospital = _ahead(wave, state, passed, horizon)
            ordinary = hospital.ordinary_ward.patients
            wanted, referrals = decide(ReviewState(day, state, hospital, reviewing, last_elective))
            if reviewing:
                schedule.held[day:] = allowed(wave, schedule.held, day, wanted, ordinary)
            if into_period == 0:
                schedule.referrals.append(round(referrals))
                schedule.free_beds.append(hospital.beds.total - state.beds.total - ordinary)
        events = DayEvents(state.day, int(schedule.held[day]), isolation_patients=int(wave.census[day + 1]))
        if state.beds.wards and schedule.held[day] != state.beds.total:  # In the replay's one order.
            names = open_beds(state.beds.wards, int(schedule.held[day]))
            events = replace(events, open_wards=tuple(filter(None, names)))
        if into_period == timing.period - 1 and day + 1 < wave.days:
            events, last_elective = _with_the_ordinary_side(ledger, schedule, events)
        state = state.after(calendar, events)
        report(progress, (day + 1) / wave.days)
    return schedule


def allowed(wave: Wave, held: Counts, day: int, wanted: ArrayLike, ordinary_patients: ArrayLike) -> Counts:
    """The nearest beds that every limit allows, for one schedule or many. `held` has no later change."""
    scenario, beds = wave.scenario, held[..., day]
    nearest = nearest_allowed(wave.with_every_ward, wanted, beds, wave.census[day], ordinary_patients)
    if (available := wave.first_state.beds.available_on(wave.starts[0] + timedelta(day))) is not None:
        nearest = np.minimum(nearest, available)
    recent = np.diff(held[..., :day], prepend=scenario.beds.isolation)[
        ..., max(day + 1 - wave.timing.period, 0) :
    ]
    return within_allowance(scenario, nearest, beds, recent.clip(min=0).sum(-1), -recent.clip(max=0).sum(-1))


def asking(wave: Wave, rule: UserRule) -> Callable[[ReviewState], tuple[float, float]]:
    """The analyst's rule, asked at every review about that morning's state."""

    def decide(review: ReviewState) -> tuple[float, float]:
        hospital, passed = review.hospital, review.day // wave.timing.period
        known = {
            "isolation_beds": hospital.beds.isolation,
            "isolation_patients": hospital.isolation_ward.patients,
            "ordinary_patients": hospital.ordinary_ward.patients,
            "waiting": hospital.waiting_list.patients,
            "last_epidemic": wave.admissions_before(passed),
            "last_elective": review.last_elective,
            "peak_period": -1,
            "subsidy_spent": review.state.spent,
            "earlier_patients": wave.census_before(review.day, wave.timing.period),
        }
        states = States(passed + 1, **{name: np.array([value]) for name, value in known.items()})
        beds, referrals = checked_action(rule(states), 1)
        return float(beds[0]), float(min(referrals[0], hospital.waiting_list.patients))

    return decide


def _ahead(wave: Wave, state: HospitalState, passed: int, horizon: int) -> Scenario:
    left = len(wave.starts) - passed
    hospital = scenario_for(wave.calendar, state, min(horizon, left))
    if (budget := hospital.goals.subsidy_budget) is None or horizon >= left:
        return hospital
    # A plan that does not look as far as the wave's end may spend only its periods' part.
    return hospital.replace({"goals.subsidy_budget": budget * horizon / left})


def _with_the_ordinary_side(
    ledger: Ledger, schedule: BedSchedule, events: DayEvents
) -> tuple[DayEvents, int]:
    """A period's last events, with its spend, ordinary patients and list. Then its elective arrivals."""
    run = ledger.ordinary_side(schedule.held).run(referring(schedule.referrals))
    period = len(schedule.referrals) - 1
    at = run.waiting[:, period].argsort(kind="stable")[run.paths // 2], period
    counted = replace(
        events,
        ordinary_patients=int(run.ordinary_patients[at]),
        waiting=int(run.waiting[at]),
        spent=float(run.subsidy_spend[at]),
    )
    return counted, int(run.elective_arrivals[at])
