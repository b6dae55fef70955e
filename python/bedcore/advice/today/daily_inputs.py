"""What is known on the morning of a decision: the calibrated hospital, and its patients ahead."""

from dataclasses import dataclass, replace
from datetime import date, timedelta

from bedcore.advice.today.patient_paths import PatientPaths, days_planned
from bedcore.calibration.fitting import fit_from
from bedcore.data import History
from bedcore.data.history import last_day
from bedcore.engine.run import Counts
from bedcore.hospital.state import HospitalState
from bedcore.scenario import Scenario
from bedcore.scenario.calendar import Calendar
from bedcore.support.wording import counted, day_name

FORECAST_PATHS = {"draft": 1000, "standard": 2000, "fine": 4000, "exact": 4000}
DAYS_SHOWN = 14
_LONGEST_BRIDGE_DAYS = 28
"""Older counts say little of today."""

_DAILY_COUNTS_WOULD_ADD = (
    "These counts are not daily, so this is the season plan's action. Daily counts would show a turn in the "
    "wave days sooner, and add each day's own risk and a tripwire."
)
_NO_CENSUS = (
    "The history has no census, so this morning's patients are worked out from the scenario's figure and the "
    "admissions. A daily count of them would sharpen the forecast."
)


@dataclass(frozen=True, eq=False)
class DailyInputs:
    calendar: Calendar
    state: HospitalState
    scenario: Scenario
    """Calibrated, and starting on the state's day."""
    history: History
    """As far as it was known."""
    resolution: str
    seed: int
    forecast: PatientPaths | None
    """None without daily counts, as are the `patients`."""
    patients: Counts | None
    """(paths, days + 1): this morning's, then as each day ends, at least to the season's end."""
    admissions_range: tuple[int, int]
    """The 90% range for the coming period."""
    warnings: tuple[str, ...]
    notes: tuple[str, ...]
    already_referred: int = 0
    nearby: str = ""


def daily_counts(history: History) -> History | None:
    return history if history.period_days == 1 else history.daily


def read_inputs(
    calendar: Calendar,
    state: HospitalState,
    scenario: Scenario,
    known: History,
    *,
    share: float = 1.0,
    resolution: str,
    seed: int,
    as_of: date | None = None,
    neighbours: History | None = None,
) -> DailyInputs:
    """Calibrate the state's `scenario` to the counts, and bridge any days between them and the state."""
    days, paths = daily_counts(known), FORECAST_PATHS[resolution]
    if neighbours is not None:
        neighbours = neighbours.until(state.day - timedelta(1)) or None
    # Told of a later day than the state's, the fit warns that the plan starts where the data end.
    later = as_of if as_of and as_of >= state.day else None
    calibration = fit_from(
        state.day, scenario, known if days is None else days, later, share, neighbours=neighbours
    )
    scenario, warnings = calibration.scenario, list(calibration.warnings)
    notes = (*calibration.notes, *([_NO_CENSUS] if known.census is None else []))
    if days is None:
        forecast, patients, notes, nearby = None, None, (_DAILY_COUNTS_WOULD_ADD, *notes), calibration.nearby
        if (uncounted := (state.day - last_day(known)).days - 1) >= known.period_days:
            warnings.insert(0, _counts_are_late(last_day(known), uncounted))
    else:
        known, at_the_end = days, scenario.isolation_ward.patients
        forecast = PatientPaths.of(scenario, days, share, seed, neighbours)
        ahead, patients, now = forecast.draw(paths, days_planned(scenario))
        if (uncounted := (state.day - ahead.first_day).days) > 0:
            warnings.insert(0, _counts_are_late(ahead.first_day - timedelta(1), uncounted))
            forecast = replace(forecast, days_without_counts=min(uncounted, _LONGEST_BRIDGE_DAYS))
            _, patients, now = forecast.draw(paths, days_planned(scenario))
        scenario = scenario if now == at_the_end else scenario.replace({"isolation_ward.patients": now})
        warnings += ahead.warnings
        nearby = ahead.nearby
    said = tuple(dict.fromkeys(warnings))
    return DailyInputs(
        calendar,
        state,
        scenario,
        known,
        resolution,
        seed,
        forecast,
        patients,
        calibration.interval,
        said,
        notes,
        nearby=nearby,
    )


def _counts_are_late(end: date, days_without_counts: int) -> str:
    return (
        f"The counts end on {day_name(end)}, and lack the last {counted(days_without_counts, 'day')}. This "
        "morning's patients are a forecast, so count them before returning any bed."
    )
