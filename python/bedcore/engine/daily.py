"""The isolation beds alone, decided at each review and paid for day by day."""

from bisect import bisect_left
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bedcore import _core
from bedcore.engine.beds import bed_steps, beds_allowed_today, holdable_beds
from bedcore.engine.core_model import core_model, or_unlimited
from bedcore.engine.patient_chain import NODES, PatientChain
from bedcore.engine.run import Amounts, Counts
from bedcore.engine.ward_days import core_wards, has_only_whole_wards
from bedcore.hospital.state import HospitalState
from bedcore.scenario import Scenario
from bedcore.scenario.timing import Timing, longest_refit
from bedcore.support.options import thread_count

_MOST_LEVELS = 80
_SHARE_OF_PATHS_COVERED = 0.998
_FINAL_ROWS = 12


@dataclass(frozen=True, eq=False)
class BedValues:
    """What isolation beds are worth beyond their own ward, at each of some numbers of `beds`."""

    beds: Counts
    rent: Amounts
    """(periods, beds): what the ordinary side loses in a period. The last row serves later periods too."""
    final_patients: Amounts = field(default_factory=lambda: np.zeros(1))
    final_cost: Amounts | None = None
    """(final_patients, beds): the cost to go once the last day is over, if any."""
    steadying: float = 0.0
    """A price on each bed returned, beyond the scenario's, that keeps the advice from going to and fro."""
    least_shortage: int = 1
    """A day with any shortage counts as at least so many patients without a bed."""
    most_risk: float | None = None
    """Whatever they cost, beds open today if they spare the first period more of a chance than this. So
    do those that this morning's patients already need."""

    def at(self, table: Amounts, beds: Counts) -> Amounts:
        """Each row at other numbers of beds, along straight lines that go on beyond its ends."""
        if len(self.beds) == 1:
            return np.repeat(table, len(beds), axis=1)
        below = np.clip(np.searchsorted(self.beds, beds) - 1, 0, len(self.beds) - 2)
        slopes = np.diff(table) / np.diff(self.beds)
        return np.asarray(table[:, below] + slopes[:, below] * (beds - self.beds[below]))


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
    def choices(self) -> tuple[int, int]:
        """The fewest and the most beds allowed today."""
        return beds_allowed_today(self.scenario, self.state, int(self.patients[0, 0]))

    @property
    def days(self) -> int:
        return int(self.patients.shape[1]) - 1

    def solve(self, most_levels: int = _MOST_LEVELS) -> DailySolution:
        """The best beds for today, and the rule from then on."""
        rule, beds = self._choose(most_levels)
        return rule.follow(beds)

    def best_beds(self) -> int:
        """As `solve().beds`, and quicker."""
        return self._choose(_MOST_LEVELS)[1]

    def induction(self, *also: int, most_levels: int = _MOST_LEVELS // 2) -> "DailyInduction":
        """For any price of a shortage. Where beds move in many small steps it has only some, and `also`."""
        steps = self._steps
        if len(steps) > most_levels and not self.scenario.beds.wards:
            # Closer together at the low end, where a day's change is smaller.
            wanted = np.linspace(np.sqrt(steps[0] + 1), np.sqrt(steps[-1] + 1), most_levels) ** 2 - 1
            musts = np.clip([self.scenario.beds.isolation, *self.choices, *also], steps[0], steps[-1])
            steps = np.union1d(steps[np.searchsorted(steps[:-1], wanted)], [*musts, *self._strides()])
        return DailyInduction(self, steps)

    def safest(self) -> DailySolution:
        """Opening all that the limits allow at every review, whatever it costs."""
        cost, held, usable = _core.daily.safest(self._moves(self._steps))
        if (most := self.scenario.limits.max_isolation) is not None and held.max() > most:
            # Beds beyond the limit go back as soon as they are empty.
            steps, reviews = self._steps, np.array(self._review_days)
            mornings = reviews[np.searchsorted(reviews, np.arange(self.days), "right") - 1]
            occupied = steps[np.searchsorted(steps[:-1], self.patients[:, mornings])]
            allowed = holdable_beds(self.scenario)[-1]
            held = np.minimum(held, np.minimum.accumulate(occupied, axis=1).clip(min=allowed))
            usable = np.minimum(usable, held)
        shape = len(self.patients), self.days
        return DailySolution(self, cost, np.broadcast_to(held, shape), np.broadcast_to(usable, shape))

    @cached_property
    def chain(self) -> PatientChain:
        """How later reviews see the patients."""
        timing, beds = Timing.of(self.scenario), self.scenario.beds
        review = max(timing.review, self.next_review or 0)
        lead = min(max(longest_refit(self.scenario), timing.refit) + review, self.days)
        # Beyond all the beds, more patients only mean longer until any can be returned.
        most = 1.5 * (
            max(sum(ward.beds for ward in beds.wards), beds.isolation) if beds.wards else beds.total
        )
        nodes = NODES if len(self.patients) > 1 else 1
        return PatientChain(self.patients, self._review_days, timing.review, lead, most + 10, nodes)

    @cached_property
    def core_paths(self) -> Any:
        return self.chain.core_paths(self.patients)

    def core(self, steps: Counts) -> Any:
        """The core's problem, with beds in these steps."""
        scenario, values, costs = self.scenario, self.values, self.scenario.costs
        problem, period = self._moves(steps), Timing.of(scenario).period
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
        steps = self._steps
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

    @cached_property
    def _useful_range(self) -> tuple[int, int]:
        return _useful_range(self.scenario, self.patients)

    @cached_property
    def _steps(self) -> Counts:
        return _steps_over(self.scenario, *self._useful_range)

    def _strides(self) -> list[int]:
        """Steps no further apart than the most conversions, as far as those could go."""
        steps, most = self._steps, self.scenario.limits.max_conversions
        if most is None:
            return []
        stride = max(most // self.scenario.limits.conversion_block, 1)
        periods = min(self.days // Timing.of(self.scenario).period + 1, _MOST_LEVELS)
        places = np.searchsorted(steps, self.scenario.beds.isolation) + stride * np.arange(
            -periods, periods + 1
        )
        return list(steps[places.clip(0, len(steps) - 1)])

    def _moves(self, steps: Counts) -> Any:
        """The core's problem without its prices: the wards, and how far each review may move them."""
        scenario, limits, start = self.scenario, self.scenario.limits, self.state.beds.total
        problem, period = _core.daily.Problem(), Timing.of(scenario).period
        problem.days, problem.period_days, problem.reviews = self.days, period, self._reviews
        problem.wards = wards = core_wards(scenario, self.state, steps, self.days)
        problem.min_isolation = limits.min_isolation
        problem.max_isolation = or_unlimited(limits.max_isolation)
        problem.most_conversions = or_unlimited(limits.max_conversions)
        lately = np.diff(
            [self.state.converted_within(days) for days in range(2, period + 1)] or [(0, 0)],
            axis=0,
            prepend=0,
        )
        problem.opened_lately, problem.returned_lately = lately.T.tolist()
        problem.keeps_order = not (scenario.beds.wards and has_only_whole_wards(self.state))
        fewest, most = self._useful_range
        # While some wards are not ready, a quicker one may be worth opening beyond all need.
        is_even = len({ward.refit_days for ward in wards}) < 2 and not scenario.beds.refitting
        problem.fewest_useful, problem.most_useful = max(fewest, steps[0]), most if is_even else np.inf
        # At later reviews the ordinary ward is taken to have as many free beds as it has today.
        ordinary = scenario.ordinary_ward.patients + start - np.arange(sum(ward.beds for ward in wards) + 1)
        problem.free_up_to = core_model(scenario).most_isolation_beds(ordinary.clip(min=0)).tolist()
        return problem

    @cached_property
    def _review_days(self) -> tuple[int, ...]:
        every = Timing.of(self.scenario).review
        return 0, *range(self.next_review or every, self.days, every)

    @cached_property
    def _reviews(self) -> list[Any]:
        """Today's share of the most conversions is exact.

        The rule does not know what earlier reviews used. It gives each an even share, or a single step,
        within the running total. A path that follows it keeps the true limit.
        """
        timing, start = Timing.of(self.scenario), self.state.beds.total
        most = or_unlimited(self.scenario.limits.max_conversions)
        reviews = [_core.daily.Review(0, *self.choices, np.inf)]
        for day in self._review_days[1:]:
            periods, days = divmod(day, timing.period)
            opened, returned = self.state.converted_within(timing.period - days)
            allowance, pace = (periods + 1) * most, most * timing.review / timing.period
            reviews.append(
                _core.daily.Review(day, start - allowance + returned, start + allowance - opened, pace)
            )
        return reviews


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
        """Today's: those that cost least on the forecast's own paths, unless they leave too much risk."""
        problem, steps = self.induction.problem, self.induction.steps
        beds = int(
            self.induction.core.best_first_beds(self.core, problem.core_paths, thread_count(problem.threads))
        )
        if (most_risk := problem.values.most_risk) is None or beds >= problem.choices[1]:
            return beds
        chosen = self.follow(beds)
        # This morning's count may be one that the forecast did not believe.
        patients = min(problem.patients[0, 0], problem.patients[:, 1].max())
        for more in steps[(beds < steps) & (steps <= problem.choices[1])].tolist():
            is_short_now = chosen.beds < patients
            if not is_short_now and chosen.shortage_chance[0] <= most_risk:
                break
            safer = self.follow(more)
            if not is_short_now and chosen.shortage_chance[0] - safer.shortage_chance[0] <= most_risk:
                break
            chosen = safer
        return chosen.beds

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
        held, ready = np.unique(
            levels, return_index=True
        )  # Of levels with as many beds, the first is readiest.
        rows = np.unique(np.linspace(0, len(to_go) - 1, _FINAL_ROWS).round().astype(int))
        values, beds = problem.values, np.union1d(problem.values.beds, held)
        final = BedValues(held, values.rent).at(to_go[np.ix_(rows, ready)].astype(float), beds)
        patients = problem.chain.patients_at(review)[rows]
        rent = values.at(values.rent, beds)
        return replace(values, beds=beds, rent=rent, final_patients=patients, final_cost=final)


def useful_beds(scenario: Scenario, patients: Counts) -> Counts:
    """The numbers of beds that could be worth holding, or have to be held, for these patients."""
    return _steps_over(scenario, *_useful_range(scenario, patients))


def _steps_over(scenario: Scenario, low: int, high: int) -> Counts:
    steps = bed_steps(scenario)
    return steps[max(int(np.searchsorted(steps, low, "right")) - 1, 0) : np.searchsorted(steps, high) + 1]


def _useful_range(scenario: Scenario, patients: Counts) -> tuple[int, int]:
    start, limits = scenario.beds.isolation, scenario.limits
    ceiling = scenario.beds.total if limits.max_isolation is None else limits.max_isolation
    # The wildest path would only spread the levels thinly over beds that no review ever holds.
    busiest = int(np.quantile(patients.max(axis=1), _SHARE_OF_PATHS_COVERED, method="higher"))
    return min(start, int(patients.min()), ceiling), max(start, min(busiest, ceiling), limits.min_isolation)
