"""Sample paths of the census, from a screened history. docs/calibration.md has the method."""

from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from bedcore.calibration.census_signals import (
    DAYS_FOR_A_TREND,
    DAYS_READ,
    EXTRA_PATIENTS,
    census_signals,
    implied_census,
    leaving_daily,
    log_patients,
)
from bedcore.calibration.constants import constants
from bedcore.calibration.evidence import Evidence
from bedcore.calibration.last_days import days_since_a_count, last_days, neighbours_census
from bedcore.calibration.neighbours import nearby_by_day
from bedcore.calibration.smoothing import Floats, bridged
from bedcore.calibration.trend import daily_trend
from bedcore.calibration.wandering import mirrored, wandering_logs
from bedcore.data import DataError
from bedcore.data.history import last_day

# An older census says less of today's than the admissions since then do.
_OLDEST_CENSUS_DAYS = 28


@dataclass(frozen=True)
class Ward:
    """The hospital's `share` of the data, and its own figures for data that have no census."""

    share: float = 1.0
    patients: float | None = None
    stay_days: float | None = None


@dataclass(frozen=True, eq=False)
class CensusPaths:
    """`patients` is days by paths, not rounded. `implied` is today's census from admissions alone."""

    now: float
    patients: Floats
    implied: float | None = None
    nearby: str = ""


@dataclass(frozen=True, eq=False)
class _Request:
    """What is to be drawn, whichever counts there are."""

    ward: Ward
    widening: float
    neighbours: Floats | None
    neighbours_remark: str
    days: int
    paths: int
    random: np.random.Generator


def census_paths(known: Evidence, ward: Ward, days: int, paths: int, seed: int) -> CensusPaths:
    """The history has at least one period, and its last is not blank."""
    history, end = known.history, last_day(known.history)
    census, admissions = last_days(history, DAYS_READ)
    neighbours = (
        None if known.neighbours is None else neighbours_census(known.neighbours, DAYS_FOR_A_TREND, end)
    )
    request = _Request(
        ward, known.widening, neighbours, known.neighbours_remark, days, paths, np.random.default_rng(seed)
    )
    census[0, DAYS_READ - _days_set_aside(known) :] = np.nan
    stale = days_since_a_count(census)
    if admissions is not None and stale > _OLDEST_CENSUS_DAYS:
        return _from_admissions(admissions, request)
    if stale >= DAYS_FOR_A_TREND:
        raise DataError(f"The history has no count in the {DAYS_FOR_A_TREND} days to {end}.")
    if stale:
        census[0, -1] = _carried_on(census, admissions, stale)
    name = "census" if admissions is None else "census_and_admissions"
    return _follow(name, census, admissions, stale, request)


def _days_set_aside(known: Evidence) -> int:
    """How many of the last days hold only a stand-in for their census, which is no count."""
    history = known.history
    for doubt in known.doubts if history.period_days == 1 else ():
        if doubt.kind == "census" and doubt.set_aside and doubt.days[-1] == history.starts[-1]:
            return len(doubt.days) if (doubt.days[-1] - doubt.days[0]).days < len(doubt.days) else 0
    return 0


def _carried_on(census: Floats, admissions: Floats | None, stale: int) -> float:
    """Today's census, from the last count and the admissions since, or else a week at most of its trend."""
    patients = float(census[0, -1 - stale])
    if admissions is None:
        growth = daily_trend(log_patients(census[:, -DAYS_FOR_A_TREND:-stale])).growth[0]
        return patients * float(np.exp(growth * min(stale / 7, 1)))
    leaving = float(leaving_daily(census[:, :-stale], admissions[:, :-stale], 10)[0])
    for admitted in bridged(admissions)[0, -stale:]:
        patients += admitted - leaving * patients
    return patients


def _follow(
    name: str, census: Floats, admissions: Floats | None, stale: int, request: _Request
) -> CensusPaths:
    signals, weekdays = census_signals(census, admissions)
    nearby = None if request.neighbours is None else nearby_by_day(census, request.neighbours)
    now, share = float(census[0, -1]), request.ward.share
    # Paths part at the last count, though they are centred on the estimate for today.
    ahead = np.arange(1.0, stale + max(request.days, 2) + 1)
    law = constants().law(name, signals, nearby, ahead)
    start, empty = log_patients(np.array([now, 0]))
    # A centre below an empty ward would take the whole range down with it.
    centre = np.maximum(law.centre[: len(ahead) - stale], empty - start)
    law = replace(law, centre=np.r_[np.zeros(stale), centre])
    law = law.widened(request.widening, _chance_of_a_share(now, share, ahead))
    logs = wandering_logs(law, start, request.random, request.paths)
    patients = np.empty((request.days, request.paths))
    for day, own in enumerate(islice(logs, stale, stale + request.days)):
        patients[day] = share * np.maximum(np.exp(own + weekdays[0, day % 7]) - EXTRA_PATIENTS, 0)
    return CensusPaths(
        share * now,
        patients,
        nearby="" if nearby is None else nearby.phrase(signals, request.neighbours_remark),
    )


def _chance_of_a_share(patients: float, share: float, ahead: Floats) -> Floats:
    """The variance, on the log scale, of drawing a random share of a region's patients as they turn over."""
    renewed = 1 - np.exp(-2 * ahead / constants().stay_days)
    variance: Floats = max(1 - share, 0) * renewed / (share * (patients + EXTRA_PATIENTS) + 1)
    return variance


def _from_admissions(admissions: Floats, request: _Request) -> CensusPaths:
    """The census that the admissions imply. Patients beyond it today, or short of it, fade as they leave."""
    ward, paths = request.ward, request.paths
    level_shocks = mirrored(request.random.standard_normal((paths + 1) // 2))[:paths]
    stay, stay_spread = ward.stay_days or constants().stay_days, constants().stay_spread
    drawn = _follow("admissions", implied_census(admissions, np.array([stay])), admissions, 0, request)
    implied, patients = drawn.now, drawn.patients
    if ward.patients is None:
        unknown_stay = 0 if ward.stay_days else stay_spread
        return replace(drawn, patients=patients * np.exp(unknown_stay * level_shocks), implied=implied)
    # The further the two disagree, the less sure the stay.
    doubt = min(abs(np.diff(log_patients(np.array([ward.patients, implied])))[0]), stay_spread)
    still_in = np.exp(-np.arange(1, request.days + 1) / stay)[:, None]
    patients = patients * np.exp(doubt * (1 - still_in) * level_shocks) + still_in * (ward.patients - implied)
    return CensusPaths(ward.patients, np.maximum(patients, 0), implied, drawn.nearby)
