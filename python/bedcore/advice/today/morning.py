"""What is known on the morning of a decision: the calibrated hospital, and its patients ahead."""

import math
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from bedcore.calibration import PatientForecast, fit, forecast_patients
from bedcore.data import DataError, History
from bedcore.data.arrays import as_date
from bedcore.data.history import last_day
from bedcore.engine.daily import Timing
from bedcore.engine.run import Counts
from bedcore.scenario import Scenario
from bedcore.scenario.derived import periods_in_bed, shifted_lists
from bedcore.support.wording import counted, day_name, whole

FORECAST_PATHS = {"draft": 1000, "standard": 2000, "fine": 4000, "exact": 4000}
DAYS_SHOWN = 14
_DAYS_SOLVED = 28
_LONGEST_SILENCE = 14
"""Days without counts that a forecast still bridges."""

_DAILY_COUNTS_WOULD_ADD = (
    "These counts are not daily, so this is the season plan's action. Daily counts would show a turn in the "
    "wave days sooner, and add each day's own risk and a tripwire."
)
_NO_CENSUS = (
    "The history has no census, so this morning's patients are the scenario's or, if that figure is made up, "
    "an estimate from the admissions. A daily count of them would sharpen the forecast."
)


@dataclass(frozen=True, eq=False)
class Morning:
    day: date
    scenario: Scenario
    """Calibrated, and starting on `day`."""
    history: History
    """As far as it was known."""
    share: float
    patients: Counts | None
    """(paths, days + 1): this morning's, then as each day ends. None without daily counts."""
    admissions_range: tuple[int, int]
    """The 90% range for the coming period."""
    warnings: tuple[str, ...]
    notes: tuple[str, ...]


def read_morning(
    scenario: Scenario, history: History, as_of: date | str | None, share: float, paths: int, seed: int
) -> Morning:
    if not isinstance(history, History):
        raise DataError(f"Today's advice needs a History, not a {type(history).__name__}.")
    last_known = None if as_of is None else as_date(as_of, "as_of")
    known = history if last_known is None else history.until(last_known)
    days = known if known.period_days == 1 else known.daily
    bridging = days is not None and _silence(days, last_known) <= _LONGEST_SILENCE
    # Told of a later day, the fit warns that the plan starts where the data end.
    calibration = fit(scenario, known if days is None else days, None if bridging else last_known, share)
    calibrated, warnings = calibration.scenario, list(calibration.warnings)
    notes = (*calibration.notes, *([_NO_CENSUS] if known.census is None else []))
    day = calibrated.horizon.start
    assert day is not None
    if days is None:
        notes = (_DAILY_COUNTS_WOULD_ADD, *notes)
        return Morning(day, calibrated, known, share, None, calibration.interval, tuple(warnings), notes)

    at_the_end = calibrated.isolation_ward.patients
    ahead, patients = patients_ahead(calibrated, days, at_the_end, 0, share, paths, seed)
    day, wanted = ahead.first_day, (last_known or last_day(days)) + timedelta(1)
    if bridging and (silence := (wanted - day).days) > 0:
        warnings.insert(0, _stale(day - timedelta(1), silence))
        day, patients = wanted, patients_ahead(calibrated, days, at_the_end, silence, share, paths, seed)[1]
    now = whole(float(np.median(patients[:, 0])))
    # A count that is doubted may yet be right, and no occupied bed may close.
    patients[:, 0] = max(now, _last_count(days, share))
    said = tuple(dict.fromkeys([*warnings, *ahead.warnings]))
    return Morning(day, _on(calibrated, day, now), days, share, patients, calibration.interval, said, notes)


def _silence(days: History, last_known: date | None) -> float:
    if not days.starts:
        return math.inf
    return 0 if last_known is None else (last_known - last_day(days)).days


def patients_ahead(
    scenario: Scenario, days: History, patients: int, silence: int, share: float, paths: int, seed: int
) -> tuple[PatientForecast, Counts]:
    """The forecast, and its paths from the morning that is `silence` days after its first.

    `patients` are those as the counts end, and are used only if the counts have no census.
    """
    period, ward = Timing.of(scenario).period, scenario.isolation_ward
    solved = period * max(math.ceil(_DAYS_SOLVED / period), 2)
    stay_days = periods_in_bed(scenario, ward) * period
    ahead = forecast_patients(
        days, silence + solved, paths, seed, share=share, patients=patients, stay_days=stay_days
    )
    return ahead, np.hstack([np.full((paths, 1), ahead.patients_now), ahead.patients])[:, silence:]


def _on(scenario: Scenario, day: date, patients: int) -> Scenario:
    horizon = scenario.horizon
    if (horizon.start, scenario.isolation_ward.patients) == (day, patients):
        return scenario
    passed = max(round((day - (horizon.start or day)).days / horizon.period_days), 0)
    lists = shifted_lists(scenario, passed, horizon.periods) if passed else {}
    return scenario.replace({**lists, "horizon.start": day, "isolation_ward.patients": patients})


def _last_count(days: History, share: float) -> int:
    return 0 if days.census is None else whole(share * np.nan_to_num(days.census[-1]))


def _stale(end: date, silence: int) -> str:
    return (
        f"The counts end on {day_name(end)}, and lack the last {counted(silence, 'day')}. This morning's "
        "patients are a forecast, so count them before returning any bed."
    )
