"""What a study is asked about: a scenario, or the advice or the plan that was made for one."""

from collections.abc import Callable

from bedcore.advice.plan import Plan
from bedcore.advice.today.advice import Advice
from bedcore.advice.today.daily_plan import DailyPlan, daily_plan, plan_patients
from bedcore.advice.today.daily_policy import DailyPolicy
from bedcore.engine.run import Counts
from bedcore.scenario import Scenario


def subject_of(given: Scenario | Advice | Plan) -> Scenario | DailyPlan:
    """Daily advice is studied by its own policy, and all else by the weekly model."""
    if isinstance(given, Advice):
        given = given.plan if given.daily else given.scenario
    return given.scenario if isinstance(given, Plan) and not isinstance(given, DailyPlan) else given


def futures_of(plan: DailyPlan) -> Counts:
    """Its isolation patients, for as many days as a daily policy needs."""
    kept, days = plan.ledger.patients, plan.daily_policy.patients.shape[1]
    return kept if kept.shape[1] == days else plan_patients(plan.inputs, plan.run.paths)


def on_the_futures_of(plan: DailyPlan) -> Callable[[DailyPolicy], DailyPlan]:
    """Makes other policies' plans."""
    patients = futures_of(plan)
    return lambda policy: daily_plan(plan.inputs, policy, plan.run.paths, patients)
