"""What follows from a scenario's keys, for the several parts that need it."""

from bedcore.scenario.field import Shape
from bedcore.scenario.keys import FIELDS
from bedcore.scenario.model import Scenario
from bedcore.scenario.per_period import shifted as shifted
from bedcore.scenario.tables import Ward


def peak_range(scenario: Scenario) -> tuple[int, int] | None:
    peak = scenario.horizon.peak_period
    return (peak, peak) if isinstance(peak, int) else peak


def periods_in_bed(scenario: Scenario, ward: Ward) -> float:
    """How long a patient stays on average. By a discharge fraction, no longer than the horizon."""
    if ward.mean_stay_days is not None:
        return ward.mean_stay_days / scenario.horizon.period_days
    leaving = ward.discharge_fraction
    average = sum(leaving) / 2 if isinstance(leaving, tuple) else leaving
    return 1 / max(average or 0, 1 / scenario.horizon.periods)


def moved_on(scenario: Scenario, passed: int, periods: int) -> dict[str, object]:
    """The changes that keep lists, the peak and a forecast's end on their dates, `passed` periods later."""
    moved = shifted_lists(scenario, passed, periods)
    if peak := peak_range(scenario):
        first, last = (max(end - passed, 0) for end in peak)
        moved["horizon.peak_period"] = first if first == last else (first, last)
    if (covered := scenario.notes.forecast_periods) is not None:
        moved["notes.forecast_periods"] = max(covered - passed, 0)
    return moved


def shifted_lists(scenario: Scenario, passed: int, periods: int) -> dict[str, object]:
    """Every per-period list, `shifted`, by key."""
    return {
        key: shifted(values, passed, periods)
        for key, field in FIELDS.items()
        if field.shape is Shape.PER_PERIOD and isinstance(values := scenario.get(key), tuple)
    }
