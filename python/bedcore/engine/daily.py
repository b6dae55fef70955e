"""The isolation beds alone, decided at each review and paid for day by day."""

from bisect import bisect_left
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bedcore import _core
from bedcore.engine.bed_values import BedValues
from bedcore.engine.daily_moves import DailyMoves
from bedcore.engine.patient_chain import NODES, PatientChain
from bedcore.engine.run import Amounts, Counts, whole_quantile
from bedcore.engine.ward_days import refits_between
from bedcore.hospital.state import HospitalState
from bedcore.scenario import Scenario
from bedcore.scenario.timing import Timing, longest_refit
from bedcore.support.options import thread_count

_MOST_LEVELS = 80
_FINAL_ROWS = 12


@dataclass(frozen=True, eq=False)
class DailySolution:
    """`held`, `usable` and `short` are (paths, days), with today's beds and then every review's advice."""

    problem: "DailyProblem"
    cost: float
    held: Counts
    usable: Counts

    @property
    def beds(self) -> int:
        """Today's decision."""
        return int(self.held[0, 0])

    @cached_property
    def short(self) -> Counts:
        """Patients without a usable bed."""
        return np.asarray(np.maximum(self.problem.patients[:, 1:] - self.usable, 0))

    @cached_property
    def periods_short(self) -> NDArray[np.bool_]:
        """(paths, periods): whether there is a shortage on any day."""
        starts = np.arange(0, self.held.shape[1], Timing.of(self.problem.scenario).period)
        return np.logical_or.reduceat(self.problem.patients[:, 1:] > self.usable, starts, axis=1)

    @property
    def shortage_chance(self) -> Amounts:
        """Of a shortage on any day of each period."""
        return np.asarray(self.periods_short.mean(axis=0))


@dataclass(frozen=True, eq=False)
class DailyProblem:
    """Which beds to hold, from this morning on.

    Attributes:
        scenario: The hospital from this morning, with its limits and every price but a shortage's.
        state: This morning's wards, refits and recent conversions.
        patients: (paths, days + 1): this morning's, then as each day ends.
        values: The price of beds.
        shortage: The price of a patient without a bed for a period.
        next_review: Days until the next review, if not the usual.
        threads: How many to use. By default, one for each core.
    """

    scenario: Scenario
    state: HospitalState
    patients: Counts
    values: BedValues
    shortage: float
    next_review: int | None = None
    threads: int | None = None

    @cached_property
    def moves(self) -> DailyMoves:
        return DailyMoves(self.scenario, self.state, self.patients, self.next_review)

    @property
    def choices(self) -> tuple[int, int]:
        """The fewest and the most beds allowed today."""
        return self.moves.choices

    @property
    def days(self) -> int:
        return self.moves.days

    def solve(self, most_levels: int = _MOST_LEVELS) -> DailySolution:
        """The best beds for today, and the rule from then on."""
        rule, beds = self._choose(most_levels)
        return rule.follow(max(beds, self.fewest_safe))

    def best_beds(self) -> int:
        """As `solve().beds`, and quicker."""
        return max(self._choose(_MOST_LEVELS)[1], self.fewest_safe)

    @cached_property
    def fewest_safe(self) -> int:
        """The beds that `values.most_risk` calls for today, as far as the limits allow."""
        if self.values.most_risk is None:
            return 0
        steps = self.moves.steps.tolist()
        refits = refits_between(self.scenario, self.state, steps)
        needed = {refit: self._beds_needed(refit, self.values.most_risk) for refit in set(refits)}
        safe = (beds for beds, refit in zip(steps, refits, strict=False) if beds >= needed[refit])
        return min(int(next(safe, steps[-1])), self.choices[1])

    def _beds_needed(self, refit: int, most_risk: float) -> float:
        """On the days for which the next review would be too late to open a ward with this refit."""
        first = min(refit + 1, self.days)
        busiest = self.patients[:, first : first + (self.next_review or Timing.of(self.scenario).review)].max(
            axis=1
        )
        # Patients here now are given beds, unless they are all but sure to have gone once those are ready.
        staying = whole_quantile(busiest, 1 - (self.scenario.goals.shortage_risk or 0))
        now = min(self.patients[0, 0], self.patients[:, 1].max(), staying)  # The count may be a doubted one.
        return float(max(now, whole_quantile(busiest, 1 - most_risk)))

    def induction(self, *also: int, most_levels: int = _MOST_LEVELS // 2) -> "DailyInduction":
        """For any price of a shortage. Where beds move in many small steps it has only some, and `also`."""
        return DailyInduction(self, self.moves.some_steps(most_levels, *also))

    def safest(self) -> DailySolution:
        """Opening all that the limits allow at every review, whatever it costs."""
        shape = len(self.patients), self.days
        return DailySolution(self, np.nan, *(np.broadcast_to(beds, shape) for beds in self.moves.safest()))

    @cached_property
    def chain(self) -> PatientChain:
        """How later reviews see the patients."""
        timing, beds = Timing.of(self.scenario), self.scenario.beds
        review = max(timing.review, self.next_review or 0)
        lead = min(max(longest_refit(self.scenario), timing.refit) + review, self.days)
        # Beyond all the beds, more patients only mean longer until any can be returned.
        most = max(sum(ward.beds for ward in beds.wards), beds.isolation) if beds.wards else beds.total
        nodes = NODES if len(self.patients) > 1 else 1
        return PatientChain(
            self.patients, self.moves.review_days, timing.review, lead, 1.5 * most + 10, nodes
        )

    @cached_property
    def core_paths(self) -> Any:
        return self.chain.core_paths(self.patients)

    def core(self, steps: Counts) -> Any:
        """The core's problem, with beds in these steps."""
        scenario, values, costs = self.scenario, self.values, self.scenario.costs
        problem, period = self.moves.core(steps), Timing.of(scenario).period
        beds = np.arange(sum(ward.beds for ward in problem.wards) + 1)
        problem.rent = values.at(values.rent[: -(-self.days // period)], beds) / period
        problem.overflow = int(min(steps[-1], beds[-1])) if scenario.isolation_ward.overflow else 0
        returning = costs.to_ordinary + values.steadying
        problem.prices = _core.daily.Prices(costs.to_isolation, returning, costs.idle_bed / period)
        problem.least_shortage = values.least_shortage
        # A goal counts every period alike.
        problem.discount = 1 if scenario.goals.shortage_risk else scenario.horizon.discount ** (1 / period)
        problem.final_patients = values.final_patients.tolist()
        final = values.final_cost
        problem.final_cost = np.zeros((1, len(beds))) if final is None else values.at(final, beds)
        return problem

    def _choose(self, most_levels: int) -> tuple["DailyRule", int]:
        """Where beds move in many small steps, those near a first answer are tried again."""
        steps = self.moves.steps
        if len(steps) <= most_levels or self.scenario.beds.wards:
            rule = DailyInduction(self, steps).at(self.shortage)
            return rule, rule.best_beds()
        coarse = self.induction(most_levels=most_levels // 2)
        beds, tried = coarse.at(self.shortage).best_beds(), coarse.steps
        at = int(np.searchsorted(tried, beds))
        near = steps[(tried[max(at - 1, 0)] <= steps) & (steps <= tried[min(at + 1, len(tried) - 1)])]
        finer = np.union1d(tried, near[:: 1 + 2 * len(near) // most_levels])
        rule = DailyInduction(self, finer).at(self.shortage)
        return rule, rule.best_beds()


class DailyInduction:
    """A problem made ready to be solved at one price of a shortage after another."""

    def __init__(self, problem: DailyProblem, steps: Counts) -> None:
        self.problem, self.steps = problem, steps
        self.core = _core.daily.Induction(
            problem.core(steps), problem.chain.core, thread_count(problem.threads)
        )

    def at(self, shortage: float) -> "DailyRule":
        return DailyRule(
            self, shortage, self.core.rule_at(shortage / Timing.of(self.problem.scenario).period)
        )


@dataclass(frozen=True, eq=False)
class DailyRule:
    """What every review after today's does, at one price of a patient without a bed for a period."""

    induction: DailyInduction
    shortage: float
    core: Any

    def best_beds(self) -> int:
        """Today's: those that cost least on the forecast's own paths."""
        problem = self.induction.problem
        return int(
            self.induction.core.best_first_beds(self.core, problem.core_paths, thread_count(problem.threads))
        )

    def follow(self, beds: int | None = None, patients: Counts | None = None) -> DailySolution:
        """From today's `beds`, or else the rule's own. `patients` are other paths than the problem's."""
        problem = self.induction.problem
        paths = problem.core_paths if patients is None else problem.chain.core_paths(patients)
        followed = self.induction.core.follow(self.core, paths, beds, thread_count(problem.threads))
        patients = problem.patients if patients is None else patients
        return DailySolution(replace(problem, patients=patients, shortage=self.shortage), *followed)

    def values_until(self, day: int) -> BedValues:
        """The problem's prices, for a shorter one that ends on this rule's cost to go from `day`."""
        problem = self.induction.problem
        review = bisect_left(problem.chain.reviews, day)
        if review == len(problem.chain.reviews):
            return problem.values
        levels, to_go = self.induction.core.costs_to_go(self.core, review)
        # Of levels with as many beds, the first is readiest.
        held, ready = np.unique(levels, return_index=True)
        rows = np.unique(np.linspace(0, len(to_go) - 1, _FINAL_ROWS).round().astype(int))
        values, beds = problem.values, np.union1d(problem.values.beds, held)
        final = BedValues(held, values.rent).at(to_go[np.ix_(rows, ready)].astype(float), beds)
        patients = problem.chain.patients_at(review)[rows]
        rent = values.at(values.rent, beds)
        return replace(values, beds=beds, rent=rent, final_patients=patients, final_cost=final)
