"""A past wave: its real patients on each day, and the hospital that meets them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from bedcore.data import DataError, History
from bedcore.data.history import unchecked_copy
from bedcore.engine.arrivals import mean_arrivals
from bedcore.engine.run import Amounts, Counts
from bedcore.hospital.isolation_beds import IsolationBeds
from bedcore.hospital.state import HospitalState
from bedcore.scenario import Scenario
from bedcore.scenario.calendar import Calendar
from bedcore.scenario.timing import Timing, counts_every_day
from bedcore.studies.replay.gaps import carried, filled_in, on_a_grid
from bedcore.studies.replay.span import choose_span
from bedcore.support.messages import Message, Option
from bedcore.support.wording import counted, day_name, listed, whole

_DAYS_TO_FILL_A_WARD = 84
_CROWDING_WORTH_A_NOTE = 1.25
_FITTED_TO_THE_CENSUS = ("census_factor", "census_cv", "census_skew", "daily_swing")


@dataclass(frozen=True, eq=False)
class Wave:
    scenario: Scenario
    """Over the wave's periods, with nothing of the epidemic in it but the first morning's patients."""
    history: History
    """What the plan learns from, a day or a period at a time."""
    starts: tuple[date, ...]
    admissions: Counts | None
    """In each period."""
    census: Counts
    """On the first morning, then as each day ends."""
    notes: tuple[str, ...]
    earlier_census: Counts
    """On each morning before the first, as far back as is known."""
    earlier_admissions: int
    """In the period before the first."""

    @cached_property
    def timing(self) -> Timing:
        return Timing.of(self.scenario)

    @cached_property
    def calendar(self) -> Calendar:
        return Calendar(self.scenario, self.starts[0])

    @cached_property
    def first_state(self) -> HospitalState:
        return HospitalState.as_described(self.scenario, self.starts[0])

    @property
    def days(self) -> int:
        return len(self.census) - 1


def find_wave(
    scenario: Scenario,
    history: History,
    start: date | str | None,
    periods: int | None,
    share: float,
    seed: int,
) -> Wave:
    counts, notes = _counts_to_replay(scenario, history)
    period, step = Timing.of(scenario).period, counts.period_days
    first, count = choose_span(counts, period, scenario.horizon.periods, start, periods)
    steps = count * period // step
    earlier = min((first - counts.starts[0]).days, _DAYS_TO_FILL_A_WARD) // step or 1
    admissions, recorded = (
        on_a_grid(counts, column, first, earlier, steps) * share
        for column in (counts.admissions, counts.census)
    )
    plain = _without_epidemic(scenario)
    filled = filled_in(plain, recorded, admissions, step, seed)
    known = filled[earlier - 1 :]
    if missing := int(np.isnan(recorded[earlier:]).sum()):
        how = "carried forward" if counts.admissions is None else "simulated from the real admissions"
        notes.append(
            f"No census is recorded for {counted(missing, 'day' if step == 1 else 'period')}, so it is {how}."
        )
    if step > 1 and counts_every_day(scenario):
        census = np.interp(np.arange(count * period + 1) / step, np.arange(len(known)), known).round()
    else:
        census = np.r_[known[0], np.repeat(known[1:], step)]
    notes += _misfits(scenario, census)
    notes += _unavailable(scenario, first)
    totals = np.floor(carried(admissions)[earlier:].reshape(count, -1).sum(axis=1) + 0.5)
    return Wave(
        _hospital(plain, first, count, int(known[0]), daily=step == 1),
        counts,
        tuple(first + timedelta(passed * period) for passed in range(count)),
        None if counts.admissions is None else totals.astype(np.int64),
        census.astype(np.int64),
        tuple(notes),
        np.repeat(filled[: earlier - 1], step),
        whole(carried(admissions)[:earlier][-period // step :].sum()),
    )


def counts_in_days(scenario: Scenario) -> bool:
    return counts_every_day(scenario) or scenario.horizon.review_days is not None


def _counts_to_replay(scenario: Scenario, history: History) -> tuple[History, list[str]]:
    """Periods that were summed from days are replayed by the day if the scenario counts in days."""
    horizon = scenario.horizon
    if horizon.period_days % 1 or history.period_days not in (1, horizon.period_days):
        raise DataError(
            f"The history has periods of {history.period_days} days, and the scenario of "
            f"{horizon.period_days:g}. Read the history by the day, or in the scenario's periods."
        )
    in_days = counts_in_days(scenario)
    if history.period_days == 1:
        return history, []
    if history.daily is not None and in_days:
        return history.daily, []
    if history.daily is not None:
        note = Message(
            "Only each period's last day is paid for. To replay every day, set ",
            Option("limits.conversion_days"),
            " or ",
            Option("horizon.review_days"),
            ".",
        )
        return unchecked_copy(history, daily=None), [note]
    note = Message("The counts are not daily, so beds move once a period, and its busiest day is not known.")
    return history, [note] if in_days else []


def _misfits(scenario: Scenario, census: Amounts) -> Iterator[str]:
    beds = scenario.beds
    if census.max() > beds.total:
        yield Message(
            f"The census reaches {census.max():,.0f}, and the hospital has {beds.total:,} beds. If the data "
            "cover a region, set ",
            Option("share"),
            " to the hospital's part.",
        )
    elif census[0] > _CROWDING_WORTH_A_NOTE * beds.isolation:
        yield Message(
            f"The replay begins with {census[0]:,.0f} patients and isolation beds for {beds.isolation:,}, "
            "so every policy starts short. To avoid that, raise ",
            Option("beds.isolation"),
            " or choose an earlier ",
            Option("start"),
            ".",
        )


def _unavailable(scenario: Scenario, first: date) -> list[str]:
    beds = IsolationBeds.of(scenario)
    waits = [
        f"{ward.name} before {day_name(day)}"
        for ward in beds.wards
        if (day := beds.available_from(ward)) > first
    ]
    return [f"No policy opens {listed(waits, 3)}, as the scenario says."] if waits else []


def _hospital(scenario: Scenario, first: date, periods: int, patients: int, *, daily: bool) -> Scenario:
    """Its lists begin with the wave, and its wards keep the first morning's order, as every rival needs."""
    beds = IsolationBeds.of(scenario)
    wards = [
        replace(ward, open=None, unavailable_until=None if ward.name in beds.open else ward.unavailable_until)
        for ward in beds.in_order(first)
    ]
    changes = {"horizon.start": first, "horizon.periods": periods, "isolation_ward.patients": patients}
    return scenario.replace(
        changes | {"beds.wards": wards or None} | ({} if daily else {"horizon.review_days": None})
    )


def _without_epidemic(scenario: Scenario) -> Scenario:
    """The real wave has its own peak, so ordinary arrivals given by growth become fixed curves."""
    changes: dict[str, object] = {
        "horizon.peak_period": None,
        "arrivals.epidemic": {"expected": 0},
        "beds.refitting": None,
        **{f"isolation_ward.{name}": None for name in _FITTED_TO_THE_CENSUS},
    }
    for name in ("elective", "emergency"):
        stream = getattr(scenario.arrivals, name)
        if stream.growth is not None:
            changes[f"arrivals.{name}.expected"] = np.round(mean_arrivals(scenario, name), 1).tolist()
            changes[f"arrivals.{name}.persistence"] = (
                stream.effective_persistence if name == "elective" else None
            )
    return scenario.replace(changes)
