"""What schedules of isolation beds come to: every day is paid for, and the ordinary side is simulated."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from bedcore.engine.arrays import Amounts, Counts
from bedcore.engine.ordinary_side import OrdinarySide, Referring
from bedcore.engine.run import Run
from bedcore.engine.ward_days import usable_beds
from bedcore.hospital.state import HospitalState
from bedcore.scenario import Scenario
from bedcore.scenario.timing import Timing


class OrdinaryState(NamedTuple):
    """The ordinary side as a period begins. Each has a value for each row of a ledger's patients."""

    patients: Counts
    waiting: Counts
    last_elective: Amounts
    spent: Amounts


@dataclass(frozen=True, eq=False)
class Ledger:
    """`held` is always the isolation beds on each day: a row for each row of `patients`.

    Attributes:
        scenario: The hospital, from the first morning to the last day.
        state: That morning's wards and refits.
        patients: (paths, days + 1): that morning's, then as each day ends. Rows are repeated if need be.
        shortage_price: What a patient without a bed for a period is costed at.
        paths: How many futures the ordinary side meets.
        admissions: Of isolation patients, by period, if they are known. Or else they are the scenario's.
        closing_beds: Whether a period's beds in a run are its last day's, and not the mean of its days'.
    """

    scenario: Scenario
    state: HospitalState
    patients: Counts
    shortage_price: float
    paths: int
    seed: int
    resolution: str
    threads: int | None
    admissions: Counts | None = None
    closing_beds: bool = False

    @cached_property
    def ordinary(self) -> OrdinarySide:
        return OrdinarySide(self.scenario, self.threads)

    @cached_property
    def weights(self) -> Amounts:
        """Each day's discount."""
        periods = np.arange(self.patients.shape[1] - 1) // Timing.of(self.scenario).period
        return np.asarray(self.scenario.horizon.discount**periods, dtype=float)

    def spare(self, held: Counts) -> Counts:
        """Usable beds less patients, if the wards keep the first morning's order."""
        return usable_beds(self.scenario, self.state, held) - self.patients[:, 1:]

    def isolation_costs(self, held: Counts, spare: Counts | None = None) -> dict[str, Amounts]:
        """For each row, by their names in the scenario's costs."""
        costs, period = self.scenario.costs, Timing.of(self.scenario).period
        change, spare = self._change(held), self.spare(held) if spare is None else spare
        parts = {
            "to_isolation": (costs.to_isolation, change),
            "to_ordinary": (costs.to_ordinary, -change),
            "shortage": (self.shortage_price / period, -spare),
            "idle_bed": (costs.idle_bed / period, spare),
        }
        return {name: price * (beds.clip(min=0) @ self.weights) for name, (price, beds) in parts.items()}

    def run(self, held: Counts, referring: Referring | None = None, spare: Counts | None = None) -> Run:
        """By period, with the best referrals for these beds unless others are given."""
        scenario, spare = self.scenario, self.spare(held) if spare is None else spare
        taken = taken_from_ordinary(scenario, held, self.patients)
        referring = referring or self.ordinary.plan(taken).referrals
        ordinary = self._ordinary_run(taken, referring)
        change, spares, patients = (
            by_period(scenario, a) for a in (self._change(held), spare, self.patients[:, 1:])
        )
        beds = self._beds_by_period(by_period(scenario, held))
        isolation = {
            "isolation_beds": beds,
            "isolation_patients": patients[..., -1],
            "to_isolation": change.clip(min=0).sum(axis=-1),
            "to_ordinary": -change.clip(max=0).sum(axis=-1),
            "shortage": -spares.min(axis=-1).clip(max=0),
            "idle_beds": spares[..., -1].clip(min=0),
        }
        counts = {name: self._on_every_path(each.astype(np.int64)) for name, each in isolation.items()}
        days = self._on_every_path(patients)
        room = scenario.beds.total - counts["isolation_beds"]
        counts["ordinary_patients"] = self._on_every_path(np.minimum(ordinary.ordinary_patients, room))
        counts["epidemic_arrivals"] = self._on_every_path(self._admissions(ordinary, days))
        own_parts = self.isolation_costs(held, spare)
        parts = dict(ordinary.cost_parts) | {
            name: self._on_every_path(cost) for name, cost in own_parts.items()
        }
        cost = self._on_every_path(np.sum(list(parts.values()), axis=0))
        return replace(ordinary, cost=cost, cost_parts=parts, _daily_patients=days, **counts)  # type: ignore[arg-type]

    def ordinary_after(self, periods: int, held: Counts, referring: Referring) -> OrdinaryState:
        """On a future of each row's own or, where all share one row, on that with the median list."""
        scenario, rows = self.scenario, len(self.patients)
        if not periods:
            counts = scenario.ordinary_ward.patients, scenario.waiting_list.patients
            amounts = float(scenario.arrivals.elective.last or 0), 0.0
            return OrdinaryState(*(np.full(rows, each) for each in (*counts, *amounts)))
        run = self._ordinary_run(taken_from_ordinary(scenario, held, self.patients), referring)
        by_list = run.waiting[:, periods - 1].argsort(kind="stable")
        seen = self._first_paths if rows > 1 else by_list[[self.paths // 2]]
        at, spent = (seen, periods - 1), run.subsidy_spend[seen, :periods].sum(axis=1)
        return OrdinaryState(
            run.ordinary_patients[at], run.waiting[at], 1.0 * run.elective_arrivals[at], spent
        )

    def admissions_by_row(self) -> Counts:
        """(rows, periods): of isolation patients, which no beds change."""
        return self.run(self.patients[:, 1:] * 0, lambda *_: 0).epidemic_arrivals[self._first_paths]

    @cached_property
    def _first_paths(self) -> Counts:
        """The first future that meets each row of patients."""
        return np.asarray(-(-np.arange(len(self.patients)) * self.paths // len(self.patients)))

    def _ordinary_run(self, taken: Amounts, referring: Referring) -> Run:
        return self.ordinary.run(taken, referring, self.paths, self.seed, self.resolution)

    def _on_every_path(self, rows: NDArray[Any]) -> NDArray[Any]:
        """Read-only, as a run's arrays are."""
        if len(rows) not in (1, self.paths):
            rows = rows[np.arange(self.paths) * len(rows) // self.paths]
        return np.broadcast_to(rows, (self.paths, *rows.shape[1:]))

    def _admissions(self, ordinary: Run, patients: Counts) -> Counts:
        """The scenario's are dealt out so that the paths with the most patients admit the most."""
        if self.admissions is not None:
            return self.admissions[None]
        dealt = np.empty_like(ordinary.epidemic_arrivals)
        np.put_along_axis(
            dealt, patients.sum(axis=2).argsort(axis=0), np.sort(ordinary.epidemic_arrivals, axis=0), 0
        )
        return dealt

    def _beds_by_period(self, held: Counts) -> Counts:
        """From (paths, periods, days)."""
        return np.asarray(held[..., -1] if self.closing_beds else np.floor(held.mean(axis=-1) + 0.5))

    def _change(self, held: Counts) -> Counts:
        return np.diff(held, prepend=self.scenario.beds.isolation)


def referring_as(referrals: Amounts) -> Referring:
    """Those listed, as (rows, periods), whatever the list and the spend."""
    return lambda period, waiting, _spent: referrals[
        np.arange(len(waiting)) * len(referrals) // len(waiting), period - 1
    ]


def by_period(scenario: Scenario, daily: Counts) -> Counts:
    """(..., days) as (..., periods, days of a period), as far as the horizon's end."""
    periods, period = scenario.horizon.periods, Timing.of(scenario).period
    return daily[..., : periods * period].reshape(*daily.shape[:-1], periods, period)


def taken_from_ordinary(scenario: Scenario, held: Counts, patients: Counts) -> Amounts:
    """(paths, periods): the mean beds that the ordinary side goes without."""
    if scenario.isolation_ward.overflow:
        held = np.maximum(held, np.minimum(patients[:, :-1], scenario.beds.total))
    return np.asarray(by_period(scenario, held).mean(axis=-1))
