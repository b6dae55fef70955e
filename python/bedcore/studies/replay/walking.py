"""Taking a wave a day at a time, with only what was known by then."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import timedelta

import numpy as np
from numpy.typing import ArrayLike

from bedcore.advice.today.refits import refits_after
from bedcore.engine.beds import nearest_allowed
from bedcore.engine.daily import within_allowance
from bedcore.engine.rules import States, UserRule, checked_action
from bedcore.engine.run import Counts
from bedcore.scenario import Scenario
from bedcore.studies.replay.ledger import Ledger, referring
from bedcore.studies.replay.wave import Wave, remaining
from bedcore.support.options import Progress, report


@dataclass(frozen=True)
class Moment:
    """A morning on which beds are reviewed, or a period begins, or both."""

    day: int
    hospital: Scenario
    reviewing: bool
    converted: int
    """Beds opened, less those returned, on the earlier days of the period that ends today."""
    spent: float
    last_elective: int


@dataclass(eq=False)
class Course:
    """Beds by day. Referrals, and the ordinary beds that were free as it began, by period."""

    held: Counts
    referrals: list[int] = field(default_factory=list)
    free_beds: list[int] = field(default_factory=list)


def walk(
    ledger: Ledger,
    horizon: int,
    decide: Callable[[Moment], tuple[float, float]],
    progress: Progress | None = None,
) -> Course:
    """`decide` gives the beds and referrals wanted. It sees the ordinary side's path with the median list."""
    wave = ledger.wave
    timing, beds = wave.timing, wave.scenario.beds
    course = Course(np.full(wave.days, beds.isolation))
    refits = None
    for day in range(wave.days):
        passed, into_period = divmod(day, timing.period)
        reviewing = day % timing.review == 0
        if into_period == 0:
            hospital, spent, last_elective = _as_period_begins(ledger, course, passed, horizon)
            course.free_beds.append(beds.total - hospital.beds.isolation - hospital.ordinary_ward.patients)
        elif not reviewing:
            continue
        today = wave.starts[0] + timedelta(day)
        hospital = hospital.replace(
            {"horizon.start": today, "isolation_ward.patients": wave.census[day], "beds.refitting": refits}
        )
        converted = hospital.beds.isolation - int(_a_period_ago(wave, course.held, day))
        wanted, referrals = decide(Moment(day, hospital, reviewing, converted, spent, last_elective))
        if reviewing:
            course.held[day:] = allowed(wave, course.held, day, wanted, hospital.ordinary_ward.patients)
        if into_period == 0:
            course.referrals.append(round(referrals))
        hospital = hospital.replace(refits_after(hospital, today, int(course.held[day])))
        refits = hospital.beds.refitting
        report(progress, (day + 1) / wave.days)
    return course


def allowed(wave: Wave, held: Counts, day: int, wanted: ArrayLike, ordinary_patients: ArrayLike) -> Counts:
    """The nearest beds that every limit allows, for one course or many. `held` has no later change in it."""
    beds = held[..., day]
    nearest = nearest_allowed(wave.scenario, wanted, beds, wave.census[day], ordinary_patients)
    return within_allowance(wave.scenario, nearest, beds, _a_period_ago(wave, held, day))


def asking(wave: Wave, rule: UserRule) -> Callable[[Moment], tuple[float, float]]:
    """The analyst's rule, asked at every review about that morning's state."""

    def decide(moment: Moment) -> tuple[float, float]:
        hospital, passed = moment.hospital, moment.day // wave.timing.period
        known = {
            "isolation_beds": hospital.beds.isolation,
            "isolation_patients": hospital.isolation_ward.patients,
            "ordinary_patients": hospital.ordinary_ward.patients,
            "waiting": hospital.waiting_list.patients,
            "last_epidemic": wave.admissions_before(passed),
            "last_elective": moment.last_elective,
            "peak_period": -1,
            "subsidy_spent": moment.spent,
            "earlier_patients": wave.census_before(moment.day, wave.timing.period),
        }
        states = States(passed + 1, **{name: np.array([value]) for name, value in known.items()})
        beds, referrals = checked_action(rule(states), 1)
        return float(beds[0]), float(min(referrals[0], hospital.waiting_list.patients))

    return decide


def _a_period_ago(wave: Wave, held: Counts, day: int) -> Counts | int:
    earlier = day - wave.timing.period
    return held[..., earlier] if earlier >= 0 else wave.scenario.beds.isolation


def _as_period_begins(
    ledger: Ledger, course: Course, passed: int, horizon: int
) -> tuple[Scenario, float, int]:
    """The hospital, what it has spent on subsidies, and the last period's elective arrivals."""
    wave = ledger.wave
    hospital = remaining(wave, passed, horizon)
    changes: dict[str, object] = {}
    spent, last_elective = 0.0, round(hospital.arrivals.elective.last or 0)
    if passed:
        run = ledger.ordinary_side(course.held).run(referring(course.referrals))
        path = run.waiting[:, passed - 1].argsort(kind="stable")[run.paths // 2]
        beds = int(course.held[passed * wave.timing.period])
        changes = {
            "beds.isolation": beds,
            "ordinary_ward.patients": min(
                run.ordinary_patients[path, passed - 1], hospital.beds.total - beds
            ),
            "waiting_list.patients": run.waiting[path, passed - 1],
        }
        spent = float(run.subsidy_spend[path, :passed].sum())
        last_elective = int(run.elective_arrivals[path, passed - 1])
    if (budget := hospital.goals.subsidy_budget) is not None:
        # A plan that does not look as far as the wave's end may spend only its periods' part.
        part = hospital.horizon.periods / (len(wave.starts) - passed)
        changes["goals.subsidy_budget"] = max(budget - spent, 0) * part
    return hospital.replace(changes), spent, last_elective
