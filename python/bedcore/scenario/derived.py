"""What follows from a scenario's keys, for the several parts that need it."""

from bedcore.scenario.model import Scenario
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
