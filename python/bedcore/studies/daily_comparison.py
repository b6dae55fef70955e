"""The daily advice against the simpler rules, on its own plan's futures."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from bedcore.advice.today.daily_plan import DailyPlan
from bedcore.engine.rules import UserRule
from bedcore.studies.outcomes import NO_SUBSIDY, Comparison, outcomes_of
from bedcore.studies.rivals.daily_rivals import DailyRivals
from bedcore.studies.rivals.fixed_beds import holding_summary
from bedcore.studies.rivals.own_rules import ask_at_reviews, description_of, naming
from bedcore.studies.rivals.reviews import Reviews, reviews_summary
from bedcore.studies.subject import on_the_futures_of
from bedcore.support.options import Progress, report

_TUNING_PATHS = 128


def compare_daily(plan: DailyPlan, rules: Mapping[str, UserRule], progress: Progress | None) -> Comparison:
    scenario, ledger, reviews = plan.scenario, plan.ledger, Reviews(plan.ledger)
    # The analyst's rules go first, so that a fault in one is found before the long work.
    own = {}
    for name, own_rule in rules.items():
        with naming(name):
            asked = ask_at_reviews(reviews, own_rule, scenario.arrivals.epidemic.last or 0)
        own[name] = ledger.run(*asked), None, description_of(own_rule)
    report(progress, 0.1)

    tuning = _rivals_to_tune(plan)
    rivals = replace(tuning, reviews=reviews)
    beds, curve = tuning.best_fixed_beds()
    fixed = ledger.run(rivals.holding(beds))
    report(progress, 0.3)
    rule = tuning.best_rule_of_thumb()
    report(progress, 0.6)
    _, by_thumb = rivals.rule_of_thumb(rule)
    report(progress, 0.8)
    no_subsidy = on_the_futures_of(plan)(replace(plan.daily_policy, scenario=scenario.replace(NO_SUBSIDY)))

    tried = {
        "optimal": (plan.run, None, f"{reviews_summary(scenario)}, as the advice says."),
        "best_static": (fixed, None, f"{holding_summary(beds, fixed)} Referrals are still planned."),
        "rule_of_thumb": (by_thumb, None, rule.summary()),
        "no_subsidy": (no_subsidy.run, None, "Beds are planned, but nobody is referred."),
        **own,
    }
    # The curve is levelled on its best point, which alone was simulated in full.
    shift = fixed.mean_cost - next(point["cost"] for point in curve if point["isolation_beds"] == beds)
    report(progress, 1.0)
    return Comparison(
        outcomes_of(tried, daily=True),
        {name: run for name, (run, _, _) in tried.items()},
        beds,
        [point | {"cost": point["cost"] + shift} for point in curve],
        rule,
        tuple(plan.warnings),
        plan.danger,
        daily=True,
    )


def _rivals_to_tune(plan: DailyPlan) -> DailyRivals:
    """On a few of the paths that the advice was weighed on, spread evenly from the quietest to the busiest.

    Where the advice itself misses the goal, a rival may miss it as widely.
    """
    policy, scenario, periods = plan.daily_policy, plan.scenario, plan.scenario.horizon.periods
    patients = policy.patients[:, : plan.ledger.patients.shape[1]]
    step = len(patients) / _TUNING_PATHS
    rows = patients.max(axis=1).argsort(kind="stable")[((np.arange(_TUNING_PATHS) + 0.5) * step).astype(int)]
    ledger = replace(plan.ledger, patients=patients[rows], paths=_TUNING_PATHS, seed=plan.ledger.seed ^ 1)
    goal, short = scenario.goals.shortage_risk, float(policy.season.periods_short[rows, :periods].mean())
    # The advice too takes the ordinary wards to have as many free beds at later reviews as they have today.
    free = scenario.beds.total - scenario.beds.isolation - scenario.ordinary_ward.patients
    return DailyRivals(
        Reviews(ledger),
        policy.season.held[rows, : patients.shape[1] - 1],
        policy.referral_plan.referrals,
        np.full(periods, free),
        1.0 if goal is None else max(goal, short),
    )
