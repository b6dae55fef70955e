"""Sample paths of the census, from a screened history. docs/calibration.md has the method."""

from dataclasses import dataclass

import numpy as np

from bedcore.calibration.census_signals import (
    DAYS_READ,
    EXTRA_PATIENTS,
    census_signals,
    implied_census,
    leaving_daily,
    log_patients,
)
from bedcore.calibration.constants import constants
from bedcore.calibration.last_days import last_days
from bedcore.calibration.smoothing import Floats, bridged
from bedcore.data import DataError, History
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


def census_paths(
    history: History, widening: float, ward: Ward, days: int, paths: int, seed: int
) -> CensusPaths:
    """The history has at least one period, and its last is not blank."""
    census, admissions = last_days(history, DAYS_READ)
    random = np.random.default_rng(seed)
    level_shocks, shocks = _paired_shocks(random, 1, paths)[0], _paired_shocks(random, days, paths)
    counted = np.flatnonzero(~np.isnan(census[0]))
    stale = DAYS_READ - 1 - counted[-1] if len(counted) else DAYS_READ
    if admissions is not None and stale > _OLDEST_CENSUS_DAYS:
        return _from_admissions(admissions, widening, ward, shocks, level_shocks)
    if not len(counted):
        raise DataError(f"The history has no count in the {DAYS_READ} days to {last_day(history)}.")
    if stale:
        census[0, -1] = _carried_on(census, admissions, stale)
    name = "census" if admissions is None else "census_and_admissions"
    patients = _follow(name, census, admissions, stale, widening, ward.share, shocks)
    return CensusPaths(ward.share * float(census[0, -1]), patients)


def _paired_shocks(random: np.random.Generator, days: int, paths: int) -> Floats:
    """Each path has its mirror image, which steadies the median at half the cost."""
    half = random.standard_normal((days, (paths + 1) // 2))
    return np.hstack([half, -half])[:, :paths]


def _carried_on(census: Floats, admissions: Floats | None, stale: int) -> float:
    """Today's census, from the last that was counted and the admissions since."""
    patients = float(census[0, -1 - stale])
    if admissions is not None:
        leaving = float(leaving_daily(census[:, :-stale], admissions[:, :-stale], 10)[0])
        for admitted in bridged(admissions)[0, -stale:]:
            patients += admitted - leaving * patients
    return patients


def _follow(
    name: str,
    census: Floats,
    admissions: Floats | None,
    stale: int,
    widening: float,
    share: float,
    shocks: Floats,
) -> Floats:
    signals, weekdays = census_signals(census, admissions)
    ahead = np.arange(1.0, len(shocks) + 1)
    law = constants().regressions[name].law(signals, ahead, stale)
    law = law.widened(widening, _chance_of_a_share(float(census[0, -1]), share, ahead))
    start = log_patients(census[0, -1]) + np.resize(weekdays[0], len(ahead))
    patients: Floats = share * np.maximum(np.exp(start[:, None] + law.paths(shocks)) - EXTRA_PATIENTS, 0)
    return patients


def _chance_of_a_share(patients: float, share: float, ahead: Floats) -> Floats:
    """The variance, on the log scale, of drawing a random share of a region's patients as they turn over."""
    renewed = 1 - np.exp(-2 * ahead / constants().stay_days)
    variance: Floats = max(1 - share, 0) * renewed / (share * (patients + EXTRA_PATIENTS) + 1)
    return variance


def _from_admissions(
    admissions: Floats, widening: float, ward: Ward, shocks: Floats, level_shocks: Floats
) -> CensusPaths:
    """The census that the admissions imply. Patients beyond it today, or short of it, fade as they leave."""
    stay, stay_spread = ward.stay_days or constants().stay_days, constants().stay_spread
    census = implied_census(admissions, np.array([stay]))
    implied = ward.share * float(census[0, -1])
    patients = _follow("admissions", census, admissions, 0, widening, ward.share, shocks)
    if ward.patients is None:
        unknown_stay = 0 if ward.stay_days else stay_spread
        return CensusPaths(implied, patients * np.exp(unknown_stay * level_shocks), implied)
    # The further the two disagree, the less sure the stay.
    doubt = min(abs(np.diff(log_patients(np.array([ward.patients, implied])))[0]), stay_spread)
    still_in = np.exp(-np.arange(1, len(shocks) + 1) / stay)[:, None]
    patients *= np.exp(doubt * (1 - still_in) * level_shocks)
    return CensusPaths(ward.patients, np.maximum(patients + still_in * (ward.patients - implied), 0), implied)
