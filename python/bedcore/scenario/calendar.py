"""Which period a date falls in, and what a scenario says of the periods from then on."""

import math
from dataclasses import dataclass
from datetime import date, timedelta
from typing import TYPE_CHECKING, Self

from bedcore.scenario.field import Shape
from bedcore.scenario.keys import FIELDS
from bedcore.scenario.per_period import shifted
from bedcore.support.wording import whole

if TYPE_CHECKING:
    from bedcore.scenario.model import Scenario


@dataclass(frozen=True)
class Calendar:
    """A scenario's periods on their dates. Here periods are counted from 0, and earlier ones are negative."""

    scenario: "Scenario"
    first_day: date

    @classmethod
    def of(cls, scenario: "Scenario", first_used: date) -> Self:
        """From `horizon.start`, unless there is none or the horizon had ended before it was `first_used`."""
        calendar = cls(scenario, scenario.horizon.start or first_used)
        return (
            calendar
            if calendar.period_of(first_used) < scenario.horizon.periods
            else cls(scenario, first_used)
        )

    def period_of(self, day: date) -> int:
        return math.floor(self._periods_until(day))

    def periods_passed(self, day: date) -> int:
        """The period that overlaps most with one beginning on `day`."""
        return whole(self._periods_until(day))

    def first_day_of(self, period: int) -> date:
        return self.first_day + timedelta(math.floor(self._days_until(period) + 1e-9))

    def changes_on(self, day: date, periods: int) -> dict[str, object]:
        """The keys for a plan of `periods` from `day`, in which every list keeps its dates."""
        changes = self.changes_after(self.periods_passed(day) if self.is_near(day) else 0, periods)
        return changes | {"horizon.start": day, "horizon.start_fraction": None}

    def is_near(self, day: date) -> bool:
        """False more than a horizon before the first day, where the lists' dates are another winter's."""
        return -self.periods_passed(day) < self.scenario.horizon.periods

    def changes_after(self, passed: int, periods: int) -> dict[str, object]:
        """The keys for a plan of `periods` that begins once `passed` are over."""

        def later(period: int) -> int:
            return period and max(period - passed, 0)  # What was past stays so.

        start = self.first_day_of(passed)
        fraction = round(self._days_until(passed) - (start - self.first_day).days, 12)
        changes = self.lists_after(passed, periods) | {
            "horizon.start": start,
            "horizon.start_fraction": max(fraction, 0) or None,
            "horizon.periods": periods,
        }
        if (peak := self.scenario.horizon.peak_period) is not None:
            first, last = map(later, peak if isinstance(peak, tuple) else (peak, peak))
            changes["horizon.peak_period"] = first if first == last else (first, last)
        if (covered := self.scenario.notes.forecast_periods) is not None:
            changes["notes.forecast_periods"] = later(covered)
        return changes

    def lists_after(self, passed: int, periods: int) -> dict[str, object]:
        lists = {key: self.scenario.get(key) for key, f in FIELDS.items() if f.shape is Shape.PER_PERIOD}
        return {key: shifted(each, passed, periods) for key, each in lists.items() if isinstance(each, tuple)}

    def _periods_until(self, day: date) -> float:
        return (day - self.first_day).days / self.scenario.horizon.period_days

    def _days_until(self, period: int) -> float:
        return self.scenario.horizon.start_fraction + period * self.scenario.horizon.period_days
