"""Moving a scenario on by one period, given what really happened in it."""

from datetime import date
from typing import Any

from bedcore.engine.arrivals import arrival_moments, mean_arrivals
from bedcore.errors import InputError, Problem, ScenarioError
from bedcore.hospital.as_scenario import state_keys
from bedcore.hospital.state import DayEvents, HospitalState
from bedcore.scenario import FIELDS, Scenario
from bedcore.scenario.calendar import Calendar
from bedcore.scenario.derived import peak_range
from bedcore.scenario.keys import MAX_PERIODS
from bedcore.scenario.per_period import shifted
from bedcore.scenario.wording import period_noun
from bedcore.support.wording import whole

_HALF_A_PATIENT = 0.5
"""What a period with no arrivals counts as. From 0, arrivals that build on the last would never return."""

_NOBODY_CAME = "There were no new "
_REFERRALS_UNKNOWN = "The budget is unchanged, since the last period's referrals were not given."


def next_period(
    scenario: Scenario,
    *,
    isolation_beds: int,
    isolation_patients: int,
    ordinary_patients: int,
    waiting: int,
    epidemic_arrivals: float,
    elective_arrivals: float | None = None,
    peak_passed: bool | None = None,
    keep_horizon: bool = False,
    referrals: int | None = None,
) -> Scenario:
    """Move a scenario on, once its first period is over.

    Args:
        scenario: The scenario that the period was planned with.
        isolation_beds: Isolation beds as the period ended.
        isolation_patients: Patients who needed isolation then.
        ordinary_patients: Patients in ordinary beds then.
        waiting: The waiting list then.
        epidemic_arrivals: Epidemic patients who arrived during the period.
        elective_arrivals: Elective patients who joined the list; by default, as many as expected.
        peak_passed: True says that the period was one of decline, whatever the scenario foresaw.
        keep_horizon: Add a period at the end, in which each list repeats its last value. Otherwise the
            horizon shrinks by one.
        referrals: Patients referred in the period. Their cost comes off `goals.subsidy_budget`.

    Returns:
        The scenario that starts with the next period.

    Raises:
        ScenarioError: Naming every figure that cannot be true, or if no period is left.
    """
    horizon = scenario.horizon
    problems: list[Problem] = []
    if horizon.periods == 1 and not keep_horizon:
        problems.append(Problem("horizon.periods", "is 1, so no period is left; keep the horizon to plan on"))
    periods = horizon.periods if keep_horizon else max(horizon.periods - 1, 1)
    declining = bool(peak_passed) or peak_range(scenario) == (0, 0)
    counted_now = {
        "beds.isolation": isolation_beds,
        "isolation_ward.patients": isolation_patients,
        "ordinary_ward.patients": ordinary_patients,
        "waiting_list.patients": "" if waiting is None else waiting,  # None would mean an empty list.
    }
    seen = {
        "epidemic": _checked("epidemic_arrivals", epidemic_arrivals, "arrivals.epidemic.last", problems),
        "elective": None
        if elective_arrivals is None
        else _checked("elective_arrivals", elective_arrivals, "arrivals.elective.last", problems),
        "emergency": None,
    }
    changes = _a_period_on(scenario, periods, isolation_beds, referrals, problems) | counted_now
    changes |= {"horizon.peak_period": 0} if declining else {}
    doubts = [d for d in scenario.notes.doubts if not d.startswith((_NOBODY_CAME, _REFERRALS_UNKNOWN))]
    for name, arrivals in seen.items():
        moved = _stream_a_period_on(scenario, name, arrivals, periods, doubts, declining=declining)
        changes |= {f"arrivals.{name}.{key}": value for key, value in moved.items()}

    doubts += [_REFERRALS_UNKNOWN] if referrals is None and scenario.goals.subsidy_budget else []

    observed = {*counted_now, *(f"arrivals.{name}.last" for name, count in seen.items() if count is not None)}
    changes |= {
        "notes.made_up": [key for key in scenario.made_up if key not in observed],
        "notes.fitted": scenario.notes.fitted,
        "notes.doubts": doubts,
    }
    try:
        advanced = scenario.replace(changes)
    except ScenarioError as error:
        raise ScenarioError([*problems, *error.problems]) from None
    if problems:
        raise ScenarioError(problems)
    return advanced


def _a_period_on(
    scenario: Scenario, periods: int, beds: object, referrals: object, problems: list[Problem]
) -> dict[str, Any]:
    """The calendar, wards, refits and budget. A number of beds that is at fault is left to validation."""
    start = scenario.horizon.start
    calendar = Calendar(scenario, start or date.min)
    referred = (
        None if referrals is None else _checked("referrals", referrals, "waiting_list.patients", problems)
    )
    moved = _checked("isolation_beds", beds, "beds.isolation", [])
    events = DayEvents(
        calendar.first_day, None if moved is None else int(moved), referrals=int(referred or 0)
    )
    state = HospitalState.as_described(scenario, calendar.first_day).after(calendar, events)
    changes = calendar.changes_after(1, periods) | state_keys(
        scenario, state.on(calendar, calendar.first_day_of(1))
    )
    return changes if start else changes | {"horizon.start": None, "horizon.start_fraction": None}


def _checked(name: str, count: object, like: str, problems: list[Problem]) -> float | None:
    try:
        return float(FIELDS[like].clean(count))
    except InputError as error:
        problems.append(Problem(name, str(error)))
        return None


def _stream_a_period_on(
    scenario: Scenario, name: str, seen: float | None, periods: int, doubts: list[str], *, declining: bool
) -> dict[str, Any]:
    """The keys that give the means which the old scenario implies, now that its first period is known."""
    stream = getattr(scenario.arrivals, name)
    foreseen = float(mean_arrivals(scenario, name, 0 if declining else None)[0])
    latest = foreseen if seen is None else seen
    if seen == 0 and foreseen > 0 and stream.effective_persistence > 0:
        latest = min(_HALF_A_PATIENT, foreseen)
        if whole(foreseen) > 0:
            doubts.append(
                f"{_NOBODY_CAME}{name} patients last {period_noun(scenario)}, against about "
                f"{whole(foreseen):,} expected. The plan goes on from half a patient, and so foresees very "
                "few. If the count is late or a fluke, the plan understates what is coming."
            )
    # Growth of 1 leaves the mean at the level from which the new scenario's growth starts.
    level = {"last": foreseen, "growth": 1, "persistence": stream.persistence}
    length = min(periods + 1, MAX_PERIODS)
    law = _alone(scenario, name, level if stream.expected is None else None, length)
    means = [latest]
    for period in range(2, length + 1):
        means.append(_tidy(arrival_moments(law, name, period, means[-1])[0]))
    if stream.expected is None:
        return {"last": means[1]}
    expected = shifted(tuple(means), 1, periods)
    by_period = isinstance(stream.expected, tuple) or len(set(expected)) > 1
    last = {} if stream.last is None else {"last": foreseen if seen is None else seen}
    return {"expected": expected if by_period else expected[0], **last}


def _alone(scenario: Scenario, name: str, stream: dict[str, Any] | None, periods: int) -> Scenario:
    """The scenario over `periods`, with one stream kept or replaced, and no other to grow out of bounds."""
    others = {
        f"arrivals.{other}": {"expected": 0}
        for other in ("epidemic", "elective", "emergency")
        if other != name
    }
    return scenario.replace(
        {"horizon.periods": periods, **others, **({f"arrivals.{name}": stream} if stream else {})}
    )


def _tidy(number: float) -> float:
    """Without the last digits' rounding noise, which would clutter the saved file."""
    return float(f"{number:.12g}")
