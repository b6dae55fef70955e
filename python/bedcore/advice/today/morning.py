"""What is known on the morning of a decision: the calibrated hospital, and its patients ahead."""

import math
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from bedcore.calibration import fit, forecast_patients
from bedcore.data import DataError, History
from bedcore.data.arrays import as_date
from bedcore.data.history import last_day
from bedcore.engine.daily import Timing
from bedcore.engine.run import Counts
from bedcore.scenario import Scenario
from bedcore.scenario.derived import periods_in_bed
from bedcore.support.wording import counted, day_name, whole

FORECAST_PATHS = {"draft": 600, "standard": 2000, "fine": 4000, "exact": 4000}
DAYS_SHOWN = 14
_DAYS_SOLVED = 28
_LONGEST_SILENCE = 14
"""Days without counts that a forecast still bridges."""

_DAILY_COUNTS_WOULD_ADD = (
    "These counts are not daily, so this is the season plan's action. Daily counts would show a turn in the "
    "wave days sooner, and add each day's own risk and a tripwire."
)
_NO_CENSUS = (
    "The history has no census, so the patients in isolation this morning are the scenario's. A daily count "
    "of them would sharpen the forecast."
)


@dataclass(frozen=True, eq=False)
class Morning:
    day: date
    scenario: Scenario
    """Calibrated, and starting on `day`."""
    history: History
    """As far as it was known."""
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
    calibration = fit(scenario, known if days is None else days, last_known, share)
    calibrated, notes = calibration.scenario, (_NO_CENSUS,) * (known.census is None)
    assert calibrated.horizon.start is not None
    if days is None:
        notes = (_DAILY_COUNTS_WOULD_ADD, *notes)
        day = calibrated.horizon.start
        return Morning(day, calibrated, known, None, calibration.interval, calibration.warnings, notes)

    period = Timing.of(scenario).period
    solved = period * max(math.ceil(_DAYS_SOLVED / period), 2)
    ward = calibrated.isolation_ward
    stay_days = periods_in_bed(calibrated, ward) * period

    def forecast(silence: int) -> tuple[date, Counts, tuple[str, ...]]:
        ahead = forecast_patients(
            days, silence + solved, paths, seed, share=share, patients=ward.patients, stay_days=stay_days
        )
        now = np.full((paths, 1), whole(ahead.patients_now))
        return ahead.first_day, np.hstack([now, ahead.patients]).astype(np.int64), ahead.warnings

    day, patients, doubts = forecast(0)
    warnings = [*calibration.warnings, *doubts]
    wanted = (last_known or last_day(days)) + timedelta(1)
    if 0 < (silence := (wanted - day).days) <= _LONGEST_SILENCE:
        warnings.insert(0, _stale(day - timedelta(1), silence))
        day, patients = wanted, forecast(silence)[1][:, silence:]
    now = whole(float(np.median(patients[:, 0])))
    # A count that is doubted may yet be right, and no occupied bed may close.
    patients[:, 0] = max(now, _last_count(days, share))
    if (calibrated.horizon.start, ward.patients) != (day, now):
        calibrated = calibrated.replace({"horizon.start": day, "isolation_ward.patients": now})
    return Morning(
        day, calibrated, days, patients, calibration.interval, tuple(dict.fromkeys(warnings)), notes
    )


def _last_count(days: History, share: float) -> int:
    return 0 if days.census is None else whole(share * np.nan_to_num(days.census[-1]))


def _stale(end: date, silence: int) -> str:
    return (
        f"The counts end on {day_name(end)}, and lack the last {counted(silence, 'day')}. This morning's "
        "patients are a forecast, so count them before returning any bed."
    )
