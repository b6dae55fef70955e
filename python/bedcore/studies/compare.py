"""What the plan gains over simpler ones, and over the analyst's own rules, on the same futures."""

from collections.abc import Mapping

from bedcore.advice.goals import solve_for_goals
from bedcore.advice.plan import Plan
from bedcore.advice.today.advice import Advice
from bedcore.advice.today.daily_plan import DailyPlan
from bedcore.engine.rules import UserRule
from bedcore.engine.trial import Trial
from bedcore.scenario import Scenario
from bedcore.studies.daily_comparison import compare_daily
from bedcore.studies.outcomes import NO_SUBSIDY, POLICY_LABELS, Comparison, Outcome, outcomes_of
from bedcore.studies.rivals.fixed_beds import best_fixed_beds, holding_summary
from bedcore.studies.rivals.own_rules import checked_rules, description_of, naming
from bedcore.studies.rivals.risk_limit import risk_limit
from bedcore.studies.rivals.rule_of_thumb import tune_in_advance
from bedcore.studies.subject import subject_of
from bedcore.support.options import Progress, checked_resolution, part_of, report

__all__ = ["POLICY_LABELS", "Comparison", "Outcome", "compare"]

_SMALL_HOSPITAL = 40  # Up to this many beds, an exact solve for each number of them is quick.


def compare(
    scenario: Scenario | Advice | Plan,
    resolution: str = "standard",
    paths: int = 10_000,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress | None = None,
    *,
    rules: Mapping[str, UserRule] | None = None,
) -> Comparison:
    """Set the plan against the best fixed beds, a tuned rule of thumb, no subsidy, and rules of your own.

    All keep to the scenario's limits and budget. Under a risk goal, the built-in rivals are the cheapest of
    their kind that meet it too.

    Args:
        scenario: The hospital, or the advice or the plan made for it.
            Daily advice is followed at every review, on its own plan's futures:
            its resolution, paths, seed and threads are used, and not those given here.
        resolution: "draft", "standard", "fine" or "exact".
        paths: How many futures every policy meets.
        seed: The same seed gives the same futures.
        threads: Left out, every core is used.
        progress: Called with the share done. Raise `Cancelled` from it to stop.
        rules: Your own rules, by name. Each takes `States`, and returns the isolation beds and the referrals
            that it wants on every path. The first paragraph of its docstring describes it in reports.

    Returns:
        Each policy's outcome, and what the plan saves against it.

    Raises:
        InputError: An option is out of range, or a rule has a taken name or returns no action.
        TooLargeError: The solve does not fit in memory.
    """
    rules = checked_rules(rules, POLICY_LABELS)
    scenario = subject_of(scenario)
    if isinstance(scenario, DailyPlan):
        return compare_daily(scenario, rules, progress)
    trial = Trial.draw(scenario, paths, seed, checked_resolution(resolution), threads)
    # The analyst's rules go first, so that a fault in one is found before the long work.
    own = {}
    for name, own_rule in rules.items():
        with naming(name):
            own[name] = trial.run(own_rule), None, description_of(own_rule)

    policy = solve_for_goals(scenario, resolution, threads, part_of(progress, 0, 0.15))
    plan = Plan(policy, trial.run(policy, part_of(progress, 0.15, 0.2)))
    unsubsidised = solve_for_goals(
        scenario.replace(NO_SUBSIDY), resolution, threads, part_of(progress, 0.2, 0.35)
    )
    no_subsidy = Plan(unsubsidised, trial.run(unsubsidised, part_of(progress, 0.35, 0.4)))

    limit = risk_limit(policy, seed, threads)
    small = plan.exact_cost is not None and scenario.beds.total <= _SMALL_HOSPITAL
    fixed = best_fixed_beds(
        trial, part_of(progress, 0.4, 0.85), exact=small, prices=policy.prices, limit=limit
    )
    rule = tune_in_advance(scenario, seed, threads, part_of(progress, 0.85, 1), limit)

    holds = f"{holding_summary(fixed.beds, fixed.run)} Referrals are still planned."
    tried = {
        "optimal": (plan.run, plan.exact_cost, "Beds and referrals are planned afresh each period."),
        "best_static": (fixed.run, fixed.exact_cost, holds),
        "rule_of_thumb": (trial.run(rule), None, rule.summary()),
        "no_subsidy": (no_subsidy.run, no_subsidy.exact_cost, "Beds are planned, but nobody is referred."),
        **own,
    }
    report(progress, 1.0)
    return Comparison(
        outcomes=outcomes_of(tried, daily=False),
        runs={name: result[0] for name, result in tried.items()},
        static_beds=fixed.beds,
        static_curve=fixed.curve,
        rule=rule,
        warnings=tuple(plan.warnings),
        danger=plan.danger,
    )
