"""The hospital on one morning, and the one function that moves it on by a day's events."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any, NamedTuple, Self

from bedcore.hospital.isolation_beds import IsolationBeds
from bedcore.scenario import Refit, Scenario
from bedcore.scenario.calendar import Calendar
from bedcore.scenario.tables import CostCurve
from bedcore.scenario.timing import Timing

COUNT_KEYS = {
    "isolation_patients": "isolation_ward.patients",
    "ordinary_patients": "ordinary_ward.patients",
    "waiting": "waiting_list.patients",
}
"""Each count of patients, and the scenario's key for it."""


class Conversion(NamedTuple):
    day: date
    beds: int
    """Opened, or if negative returned."""


@dataclass(frozen=True)
class DayEvents:
    """What was done on a day, and the patients as it ended. None means no change, or no count."""

    day: date
    isolation_beds: int | None = None
    open_wards: tuple[str, ...] | None = None
    referrals: int = 0
    spent: float | None = None
    """In place of the scenario's price for the referrals."""
    isolation_patients: int | None = None
    ordinary_patients: int | None = None
    waiting: int | None = None


@dataclass(frozen=True)
class HospitalState:
    """The hospital on `day`. Patients are as they were last counted."""

    day: date
    beds: IsolationBeds
    isolation_patients: int
    ordinary_patients: int
    waiting: int
    conversions: tuple[Conversion, ...] = ()
    referred: int = 0
    """So far in the calendar's period."""
    spent: float = 0.0
    observed: frozenset[str] = frozenset()
    """The scenario's keys that events have given, and that are therefore no guess."""
    ordinary_counted_on: date | None = None

    @classmethod
    def as_described(cls, scenario: Scenario, day: date) -> Self:
        """The state that a scenario describes, taken to hold on `day`."""
        beds, timing = IsolationBeds.of(scenario), Timing.of(scenario)
        # A finished refit whose beds have been returned since was a conversion all the same.
        listed = scenario.beds.refitting or ()
        refits = beds.refits if sum(r.beds for r in listed) == sum(r.beds for r in beds.refits) else listed
        conversions = tuple(Conversion(ordered_on(refit, beds, timing), refit.beds) for refit in refits)
        counts = {name: scenario.get(key) for name, key in COUNT_KEYS.items()}
        return cls(day, beds, conversions=conversions, **counts)

    def after(self, calendar: Calendar, events: DayEvents) -> Self:
        """The state on the morning after these events. Nothing happened on any days before them."""
        return self.during(calendar, events).on(calendar, events.day + timedelta(1))

    def during(self, calendar: Calendar, events: DayEvents) -> Self:
        """The state once these events are over, and still on their day."""
        state, day = self.on(calendar, events.day), events.day
        beds, wanted = state.beds, state.beds.open
        if events.open_wards is not None:
            wanted = {ward.name: ward.beds for ward in beds.wards if ward.name in events.open_wards}
        elif events.isolation_beds is not None:
            wanted = beds.making(events.isolation_beds, day)
        changes: dict[str, Any] = {n: count for n in COUNT_KEYS if (count := getattr(events, n)) is not None}
        observed = {COUNT_KEYS[name] for name in changes}
        if events.ordinary_patients is not None:
            changes["ordinary_counted_on"] = day
        if wanted != beds.open:
            moves = (wanted.get(name, 0) - beds.open.get(name, 0) for name in {*wanted, *beds.open})
            changes["conversions"] = (*state.conversions, *sorted(Conversion(day, n) for n in moves if n))
            changes["beds"] = beds.converted_to(wanted, day, Timing.of(calendar.scenario))
        if events.open_wards is not None or events.isolation_beds is not None:
            observed.add("beds.isolation")
        spent = events.spent
        if spent is None:
            spent = referral_cost(calendar.scenario.costs.subsidy, state.referred, events.referrals)
        changes |= {"referred": state.referred + events.referrals, "spent": state.spent + spent}
        return replace(state, **changes, observed=state.observed | observed)

    def on(self, calendar: Calendar, day: date) -> Self:
        """The same hospital on another morning, with nothing done in between."""
        is_same_period = calendar.period_of(day) == calendar.period_of(self.day)
        return replace(self, day=day, referred=self.referred if is_same_period else 0)

    def converted_within(self, days: int) -> tuple[int, int]:
        """The beds opened, and those returned, over so many days that end with this one."""
        recent = [beds for day, beds in self.conversions if (self.day - day).days < days]
        return sum(beds for beds in recent if beds > 0), sum(-beds for beds in recent if beds < 0)


def ordered_on(refit: Refit, beds: IsolationBeds, timing: Timing) -> date:
    return refit.ready - timedelta(timing.refit_of(beds.ward(refit.ward)))


def referral_cost(price: CostCurve, earlier: int, referrals: int) -> float:
    """What they add to their period's subsidy, whose price may rise with the `earlier` ones."""
    return price.of(earlier + referrals) - price.of(earlier)
