"""A past wave as a scenario: real epidemic arrivals and census, and the ordinary ward as it was given."""

import math
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from bedcore.data import DataError, History
from bedcore.data.arrays import as_date
from bedcore.engine.core_model import core_model
from bedcore.engine.simulation import draw_futures
from bedcore.scenario import Scenario
from bedcore.scenario.derived import shifted_lists
from bedcore.scenario.keys import MAX_PERIODS
from bedcore.support.options import whole_number
from bedcore.support.wording import counted, whole

PERIODS_TO_LEARN_FROM = 3


@dataclass(frozen=True)
class Wave:
    scenario: Scenario
    """Its epidemic arrivals are the real ones, without noise."""
    starts: tuple[date, ...]
    census: tuple[int, ...]
    """As each period ends."""
    notes: tuple[str, ...]


def find_wave(
    scenario: Scenario,
    history: History,
    start: date | str | None,
    periods: int | None,
    share: float,
    seed: int,
) -> Wave:
    first, count = _span(scenario, history, start, periods)
    admissions = [whole(share * admitted) for admitted in history.admissions[: first + count]]
    census, notes = _census(scenario, history, admissions, first, share, seed)
    as_given = _for_periods(_without_peak(scenario), 0, count)
    real = {
        "horizon.start": history.starts[first],
        "isolation_ward.patients": census[0],
        "arrivals.epidemic": {"expected": admissions[first:], "variance": 0},
    }
    starts = history.starts[first : first + count]
    return Wave(as_given.replace(real), starts, tuple(census[1:]), notes)


def remaining(wave: Wave, passed: int, longest: int) -> Scenario:
    """The wave's scenario from a later period on, with nothing of the real epidemic left in it."""
    periods = min(longest, len(wave.starts) - passed)
    unknown = {"arrivals.epidemic": {"expected": 0}, "horizon.start": None}
    return _for_periods(wave.scenario.replace(unknown), passed, periods)


def _span(
    scenario: Scenario, history: History, start: date | str | None, periods: int | None
) -> tuple[int, int]:
    if history.period_days != scenario.horizon.period_days:
        raise DataError(
            f"The history has periods of {history.period_days} days, and the scenario of "
            f"{scenario.horizon.period_days:g}. Read the history with the scenario's period_days."
        )
    length = timedelta(history.period_days)
    if len(history) < 2:
        raise DataError(f"A replay needs at least 2 periods of data, and there are {len(history)}.")
    usual_start = history.starts[min(PERIODS_TO_LEARN_FROM, len(history) - 1)]
    day = usual_start if start is None else as_date(start, "start")
    first = next((i for i, begins in enumerate(history.starts) if begins <= day < begins + length), 0)
    if first == 0:
        raise DataError(
            f"A replay cannot start on {day}. It needs data for that period and some before it: choose a "
            f"date with data, from {history.starts[1]} to {history.starts[-1]}."
        )
    unbroken = 1
    while (
        first + unbroken < len(history)
        and history.starts[first + unbroken] == history.starts[first] + unbroken * length
    ):
        unbroken += 1
    if periods is None:
        return first, min(unbroken, scenario.horizon.periods)
    if whole_number("periods", periods, 1, MAX_PERIODS) > unbroken:
        raise DataError(
            f"There are no admissions for the period from {history.starts[first] + unbroken * length}, so "
            f"only {counted(unbroken, 'period')} can be replayed from {history.starts[first]}, not {periods}."
        )
    return first, int(periods)


def _census(
    scenario: Scenario, history: History, admissions: list[int], first: int, share: float, seed: int
) -> tuple[list[int], tuple[str, ...]]:
    """From the period before the first. Where none was recorded, one is drawn from the real admissions."""
    census: list[int] = []
    drawn = 0
    for index in range(max(0, first - 12), len(admissions)):
        recorded = math.nan if history.census is None else share * history.census[index]
        if math.isnan(recorded):
            one_period = {
                "isolation_ward.patients": census[-1] if census else admissions[index],
                "arrivals.epidemic": {"expected": admissions[index], "variance": 0},
            }
            step = _for_periods(scenario, 0, 1).replace(one_period)
            futures = draw_futures(step, core_model(step), index + 1, seed, 1)
            recorded = futures.counts["isolation_patients"][index, 0]
            drawn += index >= first
        census.append(whole(recorded))
    note = (
        f"No census is recorded for {counted(drawn, 'period')}, so it is simulated from the real admissions."
    )
    return census[first - len(admissions) - 1 :], (note,) if drawn else ()


def _without_peak(scenario: Scenario) -> Scenario:
    """The real wave has its own peak, so ordinary arrivals given by growth become fixed curves."""
    changes: dict[str, object] = {"horizon.peak_period": None, "arrivals.epidemic": {"expected": 0}}
    streams = {name: getattr(scenario.arrivals, name) for name in ("elective", "emergency")}
    for name, stream in streams.items():
        if stream.growth is not None:
            means = (
                draw_futures(scenario, core_model(scenario), 2000, 0, 1)
                .counts[f"{name}_arrivals"]
                .mean(axis=0)
            )
            changes[f"arrivals.{name}.expected"] = np.round(means, 1).tolist()
            changes[f"arrivals.{name}.persistence"] = (
                stream.effective_persistence if name == "elective" else None
            )
    return scenario.replace(changes)


def _for_periods(scenario: Scenario, passed: int, periods: int) -> Scenario:
    return scenario.replace({"horizon.periods": periods, **shifted_lists(scenario, passed, periods)})
