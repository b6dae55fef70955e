"""A scenario's clocks in days. This is the one place where a delay of a period becomes days."""

from dataclasses import dataclass
from typing import Self

from bedcore.scenario.entries import NamedWard
from bedcore.scenario.tables import ScenarioTables


@dataclass(frozen=True)
class Timing:
    """The days in a period, between reviews, and in a refit of beds that have no days of their own."""

    period: int
    review: int
    refit: int

    @classmethod
    def of(cls, scenario: ScenarioTables) -> Self:
        horizon, limits = scenario.horizon, scenario.limits
        period, delay = max(1, round(horizon.period_days)), int(horizon.period_days) * limits.conversion_delay
        return cls(period, horizon.review_days or period, limits.conversion_days or delay)

    def refit_of(self, ward: NamedWard | None) -> int:
        return self.refit if ward is None or ward.days is None else ward.days


def longest_refit(scenario: ScenarioTables) -> int:
    """The days that the slowest ward takes, which the weekly model takes for every ward."""
    return max(map(Timing.of(scenario).refit_of, scenario.beds.wards or (None,)))


def counts_every_day(scenario: ScenarioTables) -> bool:
    """Whether the weekly model counts patients against beds on every day, or only as each period ends."""
    own_days = (ward.days for ward in scenario.beds.wards or ())
    return any(days is not None for days in (scenario.limits.conversion_days, *own_days))


def waits_a_period(scenario: ScenarioTables) -> bool:
    """Whether new beds serve nobody in their first period, in a model that does not count days."""
    return bool(scenario.limits.conversion_delay) and not counts_every_day(scenario)
