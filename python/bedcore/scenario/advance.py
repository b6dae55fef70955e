"""Moving a scenario on by one period, given what really happened in it."""

from datetime import timedelta
from typing import Any

from bedcore.errors import InputError, Problem, ScenarioError
from bedcore.scenario.derived import peak_range, shifted
from bedcore.scenario.keys import FIELDS, STREAMS
from bedcore.scenario.model import Scenario
from bedcore.scenario.tables import PerPeriod, Stream

Peak = int | tuple[int, int] | None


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
) -> Scenario:
    """The scenario as it stands once its first period is over.

    Beds, patients and the list are as that period ended; arrivals are those during it. Elective arrivals
    left out are taken to be as expected. `peak_passed=True` says that the period was one of decline,
    whatever the scenario foresaw. The horizon shrinks by a period, unless `keep_horizon` adds one at the
    end, in which each per-period list repeats its last value.
    """
    horizon = scenario.horizon
    problems: list[Problem] = []
    if horizon.periods == 1 and not keep_horizon:
        problems.append(Problem("horizon.periods", "is 1, so no period is left; keep the horizon to plan on"))
    periods = horizon.periods if keep_horizon else max(horizon.periods - 1, 1)
    declining = bool(peak_passed) or horizon.peak_period in (0, (0, 0))
    changes: dict[str, Any] = {
        "horizon.periods": periods,
        "horizon.peak_period": 0 if declining else _peak_a_period_on(peak_range(scenario)),
        "beds.isolation": isolation_beds,
        "isolation_ward.patients": isolation_patients,
        "ordinary_ward.patients": ordinary_patients,
        "waiting_list.patients": "" if waiting is None else waiting,  # None would mean an empty list.
    }
    if horizon.start is not None:
        changes["horizon.start"] = horizon.start + timedelta(int(horizon.period_days))
    observed = (
        _checked("epidemic_arrivals", epidemic_arrivals, problems),
        None if elective_arrivals is None else _checked("elective_arrivals", elective_arrivals, problems),
        None,
    )
    for table, seen in zip(STREAMS, observed, strict=True):
        moved = _stream_a_period_on(scenario.get(table), seen, periods, declining=declining)
        changes |= {f"{table}.{name}": value for name, value in moved.items()}
    try:
        advanced = scenario.replace(changes)
    except ScenarioError as error:
        raise ScenarioError([*problems, *error.problems]) from None
    if problems:
        raise ScenarioError(problems)
    return advanced


def _checked(name: str, arrivals: float, problems: list[Problem]) -> float | None:
    try:
        return float(FIELDS["arrivals.epidemic.last"].clean(arrivals))
    except InputError as error:
        problems.append(Problem(name, str(error)))
        return None


def _peak_a_period_on(peak: tuple[int, int] | None) -> Peak:
    """The peak, given that the period just ended still grew."""
    if peak is None:
        return None
    first, last = max(peak[0] - 1, 0), peak[1] - 1
    return first if first == last else (first, last)


def _stream_a_period_on(
    stream: Stream, seen: float | None, periods: int, *, declining: bool
) -> dict[str, Any]:
    changes: dict[str, Any] = {
        name: shifted(values, 1, periods)
        for name, values in (("variance", stream.variance), ("cv", stream.cv))
        if isinstance(values, tuple)
    }
    persistence = stream.effective_persistence
    if stream.expected is not None:
        changes["expected"] = _expected_given(stream.expected, seen, persistence, periods)
        if stream.last is not None:
            changes["last"] = _first(stream.expected) if seen is None else seen
        return changes
    assert stream.growth is not None and stream.last is not None
    after = stream.growth if stream.growth_after_peak is None else stream.growth_after_peak
    trend = stream.last * (after if declining else stream.growth)
    changes["last"] = _tidy(trend if seen is None else persistence * seen + (1 - persistence) * trend)
    return changes


def _expected_given(expected: PerPeriod, seen: float | None, persistence: float, periods: int) -> PerPeriod:
    """The later periods' means. The surprise, as a ratio to the trend, fades by `persistence` a period."""
    trend = shifted(expected, 1, periods) if isinstance(expected, tuple) else (expected,) * periods
    before = _first(expected)
    surprise = seen / before - 1 if seen is not None and before > 0 else 0.0
    means = []
    for mean in trend:
        surprise = persistence * surprise if before > 0 else 0.0
        means.append(_tidy(mean * (1 + surprise)) if surprise else mean)
        before = mean
    return tuple(means) if isinstance(expected, tuple) or len(set(means)) > 1 else means[0]


def _first(values: PerPeriod) -> float:
    return values[0] if isinstance(values, tuple) else values


def _tidy(number: float) -> float:
    """Without the last digits' rounding noise, which would clutter the saved file."""
    return float(f"{number:.12g}")
