"""How unlikely a count must be to be doubted. docs/doubts.md says how these were chosen."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Thresholds:
    """Ratios are of a count to what was expected of it, and surprises are in standard deviations."""

    remembered: int
    """The periods from which the pattern is learnt."""
    level_periods: int
    """The periods just before a count that give its expected level."""
    least_cv: float
    """However smooth a series has been, its level may move by this share."""
    examined_days: int
    empty_ratio: float
    empty_surprise: float
    late_periods: int
    collapse_ratio: float
    """A low ending under this is set aside. Weekly series do fall that far, so there it is only doubted."""
    late_ratio: float
    late_surprise: float
    holiday_ratio: float
    holiday_surprise: float
    backlog_ratio: float
    backlog_surprise: float
    census_ratio: float
    census_surprise: float
    least_census_change: float
    """In square roots of patients: about a fifth come or go at random in a day, and nearly all in a week."""
    repeat_chance: float


DAILY = Thresholds(
    remembered=56,
    level_periods=7,
    least_cv=0.08,
    examined_days=21,
    empty_ratio=0.1,
    empty_surprise=4.0,
    late_periods=7,
    collapse_ratio=0.25,
    late_ratio=0.5,
    late_surprise=3.0,
    holiday_ratio=0.65,
    holiday_surprise=4.0,
    backlog_ratio=2.0,
    backlog_surprise=2.7,
    census_ratio=1.6,
    census_surprise=6.0,
    least_census_change=0.3,
    repeat_chance=2e-5,
)
WEEKLY = Thresholds(
    remembered=12,
    level_periods=1,
    least_cv=0.12,
    examined_days=28,
    empty_ratio=0.1,
    empty_surprise=5.0,
    late_periods=2,
    collapse_ratio=0.0,
    late_ratio=0.5,
    late_surprise=3.5,
    holiday_ratio=0.7,
    holiday_surprise=2.5,
    backlog_ratio=2.8,
    backlog_surprise=6.0,
    census_ratio=3.0,
    census_surprise=5.0,
    least_census_change=0.7,
    repeat_chance=4e-3,
)
