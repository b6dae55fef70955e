"""What a course of isolation beds comes to: every real day is paid for, and the ordinary side simulated."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bedcore.advice.goals import solve_for_goals
from bedcore.engine.rules import States, UserRule
from bedcore.engine.run import Amounts, Counts, Run
from bedcore.engine.trial import Trial
from bedcore.engine.ward_days import usable_beds
from bedcore.scenario import Scenario
from bedcore.studies.replay.wave import Wave

# The ordinary side is run as a hospital with no isolation beds, into which a known number of patients
# overflow. They stand for the beds that it loses, which need not be a whole number of wards over a period.
_ORDINARY_SIDE_ALONE: dict[str, object] = {
    "beds.isolation": 0,
    "beds.wards": None,
    "isolation_ward.overflow": True,
    "limits.min_isolation": 0,
    "limits.max_isolation": 0,
    "limits.conversion_days": None,
    "goals.shortage_risk": None,
    "costs.shortage": 0,
}


@dataclass(frozen=True, eq=False)
class Ledger:
    """`held` is always the isolation beds on each day, as (days,) or, where it says so, (courses, days)."""

    wave: Wave
    shortage_price: float
    paths: int
    seed: int
    resolution: str
    threads: int | None

    def spare(self, held: Counts) -> Counts:
        """Usable beds less patients, for one course or many."""
        return usable_beds(self.wave.scenario, self.wave.first_state, held) - self.wave.census[1:]

    def taken(self, held: Counts) -> Counts:
        """The beds that the ordinary side does without, for one course or many."""
        overflow = self.wave.scenario.isolation_ward.overflow
        return np.maximum(held, self.wave.census[:-1]) if overflow else held

    @cached_property
    def weights(self) -> Amounts:
        """Each day's discount."""
        periods = np.arange(self.wave.days) // self.wave.timing.period
        return np.asarray(self.wave.scenario.horizon.discount**periods, dtype=float)

    def isolation_costs(self, held: Counts) -> dict[str, Amounts]:
        """By their names in the scenario's costs, for one course or many."""
        costs, period = self.wave.scenario.costs, self.wave.timing.period
        change, spare = self._change(held), self.spare(held)
        parts = {
            "to_isolation": costs.to_isolation * change,
            "to_ordinary": costs.to_ordinary * -change,
            "shortage": self.shortage_price / period * -spare,
            "idle_bed": costs.idle_bed / period * spare,
        }
        return {name: np.maximum(part, 0) @ self.weights for name, part in parts.items()}

    def ordinary_side(self, held: Counts) -> Trial:
        """Every course meets the same emergencies and electives."""
        taken = self._taken_by_period(held)
        scenario = self._alone.replace({"isolation_ward.patients": taken[0]})
        return Trial.draw(
            scenario, self.paths, self.seed, self.resolution, self.threads, known_census=[*taken[1:], 0]
        )

    def with_best_referrals(self, held: Counts) -> Run:
        """Referrals are solved for knowing the whole course, and within any budget."""
        trial = self.ordinary_side(held)
        policy = solve_for_goals(
            trial.scenario, self.resolution, self.threads, fixed_beds=True, known_census=trial.known_census
        )
        return self.run(held, trial.run(policy))

    def with_referrals(self, held: Counts, referrals: Sequence[int]) -> Run:
        return self.run(held, self.ordinary_side(held).run(referring(referrals)))

    def run(self, held: Counts, ordinary: Run) -> Run:
        """The ordinary side's run, with the real isolation side put in."""
        wave = self.wave
        change, spare, census = (
            wave.by_period(a) for a in (self._change(held), self.spare(held), wave.census[1:])
        )
        beds = wave.by_period(held)[:, -1]
        real = {
            "isolation_beds": beds,
            "isolation_patients": census[:, -1],
            "to_isolation": change.clip(min=0).sum(axis=1),
            "to_ordinary": (-change).clip(min=0).sum(axis=1),
            "shortage": (-spare).clip(min=0).max(axis=1),
            "idle_beds": spare[:, -1].clip(min=0),
            "epidemic_arrivals": np.zeros_like(beds) if wave.admissions is None else wave.admissions,
        }
        counts = {name: np.broadcast_to(values, ordinary.waiting.shape) for name, values in real.items()}
        parts = dict(ordinary.cost_parts)
        parts |= {name: np.full(self.paths, cost) for name, cost in self.isolation_costs(held).items()}
        return replace(
            ordinary,
            scenario=wave.scenario,
            cost=np.sum(list(parts.values()), axis=0),
            cost_parts=parts,
            ordinary_patients=np.minimum(ordinary.ordinary_patients, wave.scenario.beds.total - beds),
            _daily_patients=np.broadcast_to(census, (self.paths, *census.shape)),
            **counts,  # type: ignore[arg-type]
        )

    @cached_property
    def _alone(self) -> Scenario:
        return self.wave.scenario.replace(_ORDINARY_SIDE_ALONE)

    def _change(self, held: Counts) -> Counts:
        return np.diff(held, prepend=self.wave.scenario.beds.isolation)

    def _taken_by_period(self, held: Counts) -> list[int]:
        """Each period's mean. What is rounded off is carried to the next."""
        so_far = self.wave.by_period(self.taken(held)).mean(axis=1).cumsum().round()
        return [int(beds) for beds in np.diff(so_far, prepend=0)]


def referring(referrals: Sequence[int]) -> UserRule:
    """For the ordinary side: these referrals in its first periods, and none after."""

    def rule(states: States) -> tuple[int, int]:
        return 0, referrals[states.period - 1] if states.period <= len(referrals) else 0

    return rule
