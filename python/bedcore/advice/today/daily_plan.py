"""The season's plan as the daily advice makes it: followed on every morning, to the end."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from bedcore.advice.bed_cost import BedCost, cost_of_beds
from bedcore.advice.caveats import caveats
from bedcore.advice.consistency import unfitting_guesses
from bedcore.advice.goal_report import acts_as_if, budget_summary
from bedcore.advice.plan import Plan, Risk
from bedcore.advice.today import reasons, sentences
from bedcore.advice.today.daily_inputs import DailyInputs
from bedcore.advice.today.daily_policy import DailyPolicy
from bedcore.advice.warnings import coping_warnings
from bedcore.engine.decision import Decision
from bedcore.engine.ledger import Ledger
from bedcore.engine.policy import solve_when_used
from bedcore.engine.run import Counts
from bedcore.engine.sampling import memory_for
from bedcore.engine.ward_days import usable_beds
from bedcore.scenario.timing import Timing
from bedcore.scenario.wording import period_noun
from bedcore.support.wording import fine_percent

_MOST_PATH_DAYS = 4_000_000
"""Beyond these, paths of isolation patients are used more than once."""
_SHARE_WORTH_NAMING = 0.005


@dataclass(frozen=True, eq=False)
class DailyPlan(Plan):
    """Its `run` follows the daily advice, and a period's beds are the mean of its days'.

    Its `policy` is the weekly model's at the same prices, for the region map. It is solved only when used.
    """

    inputs: DailyInputs = field(kw_only=True, repr=False)
    daily_policy: DailyPolicy = field(kw_only=True, repr=False)
    ledger: Ledger = field(kw_only=True, repr=False)
    """The run's own futures, on which other schedules of beds can be costed."""

    @cached_property
    def decision(self) -> Decision:
        return self.daily_policy.decision

    @cached_property
    def danger(self) -> str | None:
        return sentences.danger(self.daily_policy)

    @cached_property
    def other_warnings(self) -> list[str]:
        return [*coping_warnings(self.run), *unfitting_guesses(self.scenario), *caveats(self.scenario)]

    @cached_property
    def risk(self) -> Risk:
        scenario, run, patients = self.scenario, self.run, self.ledger.patients
        unchanged = np.full(Timing.of(scenario).period, scenario.beds.isolation)
        short = patients[:, 1 : len(unchanged) + 1] > usable_beds(scenario, self.ledger.state, unchanged)
        acting, not_acting = float(run.shortage_chance[0]), float(short.any(axis=1).mean())
        return Risk(1, float(run.isolation_patients[:, 0].mean()), acting, not_acting)

    @cached_property
    def bed_cost(self) -> BedCost:
        policy = self.daily_policy
        return cost_of_beds(self.scenario, self.decision, policy.state, policy.taken)

    @property
    def exact_cost(self) -> None:
        return None

    def action(self) -> str:
        return f"{self.decision.beds_summary()}."

    def reason(self) -> str:
        return reasons.reason(self.daily_policy)

    def goals_summary(self) -> str:
        return " ".join(filter(None, (self._risk_summary(), budget_summary(self.policy.prices, self.run))))

    def _risk_summary(self) -> str:
        scenario, policy = self.scenario, self.daily_policy
        if (goal := scenario.goals.shortage_risk) is None:
            return ""
        nouns, share = f"{period_noun(scenario)}s", float(self.run.shortage_chance.mean())
        safest = replace(policy.season.problem, patients=self.ledger.patients).safest()
        unavoidable = min(float(safest.shortage_chance.mean()), share)
        outcome = f"It expects to run short in {fine_percent(share)} of the {nouns} that are left."
        if unavoidable >= _SHARE_WORTH_NAMING:
            outcome += (
                f" Opening every bed at once would still leave {fine_percent(unavoidable)} short. "
                f"The goal is for the {fine_percent(share - unavoidable)} that more beds could cover."
            )
        acts = acts_as_if(scenario, policy.shortage_price)
        return f"For the risk goal of {fine_percent(goal)} of {nouns}, the advice {acts}. {outcome}"


def daily_plan(
    inputs: DailyInputs, policy: DailyPolicy, paths: int, patients: Counts | None = None
) -> DailyPlan:
    """On `paths` futures. The `patients` of an earlier plan's futures save drawing the same ones again."""
    scenario = policy.scenario
    days = scenario.horizon.periods * Timing.of(scenario).period
    with memory_for(paths):
        patients = plan_patients(inputs, paths) if patients is None else patients
        season = policy.followed(patients)
        patients, held, usable = patients[:, : days + 1], season.held[:, :days], season.usable[:, :days]
        options = paths, inputs.seed, inputs.resolution, policy.threads
        ledger = Ledger(scenario, policy.state, patients, scenario.costs.shortage or 0.0, *options)
        run = ledger.run(held, policy.referral_plan.referrals, usable - patients[:, 1:])
    weekly = solve_when_used(scenario, inputs.resolution, policy.prices, policy.beds)
    return DailyPlan(weekly, run, scenario.horizon.periods, inputs=inputs, daily_policy=policy, ledger=ledger)


def plan_patients(inputs: DailyInputs, paths: int) -> Counts:
    """The isolation patients of a plan's futures, for as many days as the policy's own."""
    assert inputs.forecast is not None
    assert inputs.patients is not None
    if paths == len(inputs.patients):
        return inputs.patients
    days = inputs.patients.shape[1] - 1
    patients = inputs.forecast.draw(min(paths, _MOST_PATH_DAYS // days), days).patients
    patients[:, 0] = inputs.patients[0, 0]
    return patients
