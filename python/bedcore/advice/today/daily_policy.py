"""One policy for the season: beds and referrals, at one price for a bed and one for a shortage."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bedcore.advice.today.risk_price import rule_for_goal
from bedcore.engine.bed_values import BedValues
from bedcore.engine.core_model import Prices
from bedcore.engine.daily import DailyProblem, DailyRule, DailySolution
from bedcore.engine.daily_moves import DailyMoves
from bedcore.engine.decision import Decision, decision_to
from bedcore.engine.ledger import by_period, taken_from_ordinary
from bedcore.engine.ordinary_side import OrdinarySide, ReferralPlan
from bedcore.engine.run import Amounts, Counts
from bedcore.hospital.state import HospitalState
from bedcore.scenario import Scenario
from bedcore.scenario.timing import Timing, longest_refit
from bedcore.support.pickling import PickledWithoutCaches

_BEDS_PRICED = 7
_USUAL_BEDS_PER_PATIENT, _USUAL_SPARE_BEDS = 1.25, 6
_DAYS_WEIGHED = 14
_STEADY_DAYS = 7.0
"""Opening a bed and returning it count as at least what it costs for this long, for the upheaval."""
_LEAST_SHORTAGE = 3
"""A goal counts a week with one patient short as a miss, so under a goal that counts as this many."""
_LEAST_RISK_TO_OVERRULE = 0.15
"""Prices alone would meet a goal by running most of the season's risk just before each large ward opens."""
_PRICE_ON_A_REAL_MORNING = 0.75
"""Over the rule's. At one price, advice made afresh each morning of real winters ran short about three
quarters as often as the rule does on the forecast's paths."""


@dataclass(frozen=True, eq=False)
class DailyPolicy(PickledWithoutCaches):
    """What to do on a morning, and on every later one.

    Attributes:
        scenario: The hospital, from this morning to the season's end.
        state: This morning's wards, refits and recent conversions.
        patients: (paths, days + 1): this morning's, then as each day ends, at least to the season's end.
        threads: How many to use. By default, one for each core.
    """

    scenario: Scenario
    state: HospitalState
    patients: Counts
    threads: int | None = None

    @cached_property
    def rule(self) -> DailyRule:
        """For the reviews after today's, at the scenario's price of a shortage or at the goal's."""
        scenario, goal = self.scenario, self.scenario.goals.shortage_risk
        induction = DailyProblem(
            scenario, self.state, self.patients, self.values, 0, threads=self.threads
        ).induction()
        if goal is None:
            return induction.at(scenario.costs.shortage)
        return rule_for_goal(induction, goal, self.cost_of_a_bed)

    @property
    def shortage_price(self) -> float:
        """What today's choice charges for a patient without a bed for a period."""
        if self.scenario.goals.shortage_risk is None:
            return self.rule.shortage
        return float(f"{_PRICE_ON_A_REAL_MORNING * self.rule.shortage:.3g}")

    @cached_property
    def near(self) -> DailyProblem:
        """The weeks over which today's choices are weighed. They end on the season's cost to go."""
        timing = Timing.of(self.scenario)
        days = max(_DAYS_WEIGHED, 2 * (longest_refit(self.scenario) + timing.review))
        days = min(-(-days // timing.period) * timing.period, self.patients.shape[1] - 1)
        patients, values = self.patients[:, : days + 1], self.rule.values_until(days)
        return DailyProblem(
            self.scenario, self.state, patients, values, self.shortage_price, threads=self.threads
        )

    @cached_property
    def beds(self) -> int:
        """Today's."""
        return self.near.best_beds()

    @cached_property
    def season(self) -> DailySolution:
        """Today's beds and every later review's, on the forecast's paths."""
        return self.followed(None)

    def followed(self, patients: Counts | None) -> DailySolution:
        """The same on other paths from this morning."""
        return self._rule_from_today.follow(self.beds, patients)

    @cached_property
    def ordinary(self) -> OrdinarySide:
        return OrdinarySide(self.scenario, self.threads)

    @cached_property
    def taken(self) -> Amounts:
        """(paths, periods): the beds that the ordinary side goes without."""
        return taken_from_ordinary(self.scenario, self.season.held, self.patients)

    @cached_property
    def referral_plan(self) -> ReferralPlan:
        return self.ordinary.plan(self.taken)

    @cached_property
    def referrals(self) -> int:
        """For the period that starts today."""
        waiting = np.array([self.scenario.waiting_list.patients], np.float64)
        return int(self.referral_plan.referrals(1, waiting, np.zeros(1))[0])

    @cached_property
    def decision(self) -> Decision:
        return decision_to(self.scenario, self.scenario.beds.isolation, self.beds, self.referrals)

    @property
    def prices(self) -> Prices:
        """Those that the goals imply."""
        shortage = None if self.scenario.goals.shortage_risk is None else self.shortage_price
        return Prices(shortage, float(f"{self.referral_plan.price:.3g}"))

    @cached_property
    def values(self) -> BedValues:
        """Under a goal every bed has one rent, so that every week is as safe, whatever its theatres do."""
        scenario, (beds, rents) = self.scenario, self._rents
        upheaval = self.cost_of_a_bed * _STEADY_DAYS / Timing.of(scenario).period
        steadying = max(upheaval - scenario.costs.to_isolation - scenario.costs.to_ordinary, 0)
        if scenario.goals.shortage_risk is None:
            return BedValues(beds, rents, steadying=steadying)
        rents = beds[None].astype(np.float64) * (self.cost_of_a_bed - scenario.costs.idle_bed)
        most_risk = min(max(3 * scenario.goals.shortage_risk, _LEAST_RISK_TO_OVERRULE), 1)
        return BedValues(
            beds, rents, steadying=steadying, least_shortage=_LEAST_SHORTAGE, most_risk=most_risk
        )

    @cached_property
    def cost_of_a_bed(self) -> float:
        """While it is empty, for a period: on average, over the beds that the season will hold."""
        (beds, rents), costs = self._rents, self.scenario.costs
        held = self._usual_beds.clip(beds[0], beds[-1]).T
        lost = np.mean([np.interp(own, beds, rent) for own, rent in zip(held, rents, strict=True)])
        cost = costs.idle_bed + float(lost) / max(float(held.mean() - beds[0]), 1e-9)
        # Where holding a bed is free, a goal still needs something to weigh a shortage against.
        return max(cost, (costs.to_isolation + costs.to_ordinary) / self.scenario.horizon.periods / 4) or 1.0

    @cached_property
    def _usual_beds(self) -> Amounts:
        """(paths, periods): a first guess, for the ordinary side to price."""
        patients = by_period(self.scenario, self.patients[:, 1:]).mean(axis=-1)
        return np.asarray(np.minimum(_USUAL_BEDS_PER_PATIENT * patients + _USUAL_SPARE_BEDS, self._most_beds))

    @cached_property
    def _most_beds(self) -> int:
        return max(int(DailyMoves(self.scenario, self.state, self.patients).steps[-1]), 1)

    @cached_property
    def _rents(self) -> tuple[Counts, Amounts]:
        """Some numbers of beds, and each period's rent for them."""
        beds = np.unique((np.linspace(0, 1, _BEDS_PRICED) ** 1.5 * self._most_beds).round().astype(np.int64))
        slopes = np.diff(self.ordinary.rents(self._usual_beds, beds)) / np.diff(beds)
        # With no operation left to cancel, the next bed would seem free. It is not, to a ward that is full.
        slopes = np.maximum.accumulate(slopes.clip(min=0), axis=1)
        return beds, np.c_[np.zeros(len(slopes)), (slopes * np.diff(beds)).cumsum(axis=1)]

    @cached_property
    def _rule_from_today(self) -> DailyRule:
        induction = self.rule.induction
        if self.scenario.beds.wards or self.beds in induction.steps:
            return self.rule
        return induction.problem.induction(self.beds).at(self.rule.shortage)

    def with_goal(self, goal: float | None) -> "DailyPolicy":
        return replace(self, scenario=self.scenario.replace({"goals.shortage_risk": goal}))
