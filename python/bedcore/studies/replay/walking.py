"""Taking a wave a day at a time, with only what was known by then."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from bedcore.engine.ledger import referring_as
from bedcore.engine.run import Amounts, Counts
from bedcore.hospital.as_scenario import scenario_for
from bedcore.hospital.state import DayEvents, HospitalState
from bedcore.scenario import Scenario
from bedcore.scenario.ward_rules import open_beds
from bedcore.studies.replay.wave import Wave
from bedcore.studies.rivals.reviews import Reviews
from bedcore.support.options import Progress, report


@dataclass(frozen=True)
class ReviewState:
    """A morning on which beds are reviewed, or a period begins, or both."""

    day: int
    state: HospitalState
    hospital: Scenario
    """The state, for as many periods as the plan looks ahead."""


@dataclass(frozen=True, eq=False)
class BedSchedule:
    """Beds, as (1, days). Referrals, as (1, periods). The ordinary beds that were free as each began."""

    held: Counts
    referrals: Amounts
    free_beds: Counts


def walk(
    wave: Wave,
    reviews: Reviews,
    horizon: int,
    decide: Callable[[ReviewState], tuple[int, int]],
    progress: Progress | None,
) -> BedSchedule:
    """`decide` gives the beds and referrals wanted. It sees the ordinary side's path with the median list."""
    timing, state, periods = wave.timing, wave.first_state, len(wave.starts)
    held, referrals, free_beds = reviews.unchanged(), np.zeros((1, periods)), np.zeros(periods, np.int64)
    for day in range(wave.days):
        passed, into_period = divmod(day, timing.period)
        if (reviewing := day % timing.review == 0) or into_period == 0:
            hospital = _ahead(wave, state, passed, horizon)
            ordinary = hospital.ordinary_ward.patients
            wanted, referred = decide(ReviewState(day, state, hospital))
            if reviewing:
                reviews.move(held, day, wanted, ordinary)
            if into_period == 0:
                referrals[0, passed] = referred
                free_beds[passed] = hospital.beds.total - state.beds.total - ordinary
        beds = int(held[0, day])
        events = DayEvents(state.day, beds, isolation_patients=int(wave.census[day + 1]))
        if state.beds.wards and beds != state.beds.total:  # In the replay's one order.
            events = replace(events, open_wards=tuple(filter(None, open_beds(state.beds.wards, beds))))
        if into_period == timing.period - 1 and day + 1 < wave.days:
            seen = reviews.ledger.ordinary_after(passed + 1, held, referring_as(referrals))
            spent = max(float(seen.spent[0]) - state.spent, 0.0)
            events = replace(
                events, ordinary_patients=int(seen.patients[0]), waiting=int(seen.waiting[0]), spent=spent
            )
        state = state.after(wave.calendar, events)
        report(progress, (day + 1) / wave.days)
    return BedSchedule(held, referrals, free_beds)


def _ahead(wave: Wave, state: HospitalState, passed: int, horizon: int) -> Scenario:
    left = len(wave.starts) - passed
    hospital = scenario_for(wave.calendar, state, min(horizon, left))
    if (budget := hospital.goals.subsidy_budget) is None or horizon >= left:
        return hospital
    # A plan that does not look as far as the wave's end may spend only its periods' part.
    return hospital.replace({"goals.subsidy_budget": budget * horizon / left})
