"""What the plan gains over simpler ones, and over the analyst's own rules, on the same futures."""

from collections.abc import Mapping

from bedcore.advice.goals import solve_for_goals
from bedcore.advice.plan import Plan
from bedcore.engine.arrays import paired_gap
from bedcore.engine.rules import UserRule
from bedcore.engine.run import Run
from bedcore.engine.trial import Trial
from bedcore.errors import InputError
from bedcore.scenario import Scenario
from bedcore.studies.measures import run_measures
from bedcore.studies.outcomes import POLICY_LABELS, Comparison, Outcome
from bedcore.studies.rivals.fixed_beds import best_fixed_beds, holding_summary
from bedcore.studies.rivals.own_rules import checked_rules, description_of
from bedcore.studies.rivals.risk_limit import risk_limit
from bedcore.studies.rivals.rule_of_thumb import tune_in_advance
from bedcore.support.options import Progress, checked_resolution, part_of, report

__all__ = ["POLICY_LABELS", "Comparison", "Outcome", "compare"]

_SMALL_HOSPITAL = 40  # Up to this many beds, an exact solve for each number of them is quick.


def compare(
    scenario: Scenario,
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
        scenario: The hospital.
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
    trial = Trial.draw(scenario, paths, seed, checked_resolution(resolution), threads)
    # The analyst's rules go first, so that a fault in one is found before the long work.
    own = {name: (_run_own(trial, name, rule), None, description_of(rule)) for name, rule in rules.items()}

    policy = solve_for_goals(scenario, resolution, threads, part_of(progress, 0, 0.15))
    plan = Plan(policy, trial.run(policy, part_of(progress, 0.15, 0.2)))
    unsubsidised = solve_for_goals(
        scenario.replace({"limits.max_referrals": 0, "goals.subsidy_budget": None}),
        resolution,
        threads,
        part_of(progress, 0.2, 0.35),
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
        outcomes={name: _outcome(name, *result, plan.run) for name, result in tried.items()},
        runs={name: result[0] for name, result in tried.items()},
        static_beds=fixed.beds,
        static_curve=fixed.curve,
        rule=rule,
        warnings=tuple(plan.warnings),
        danger=plan.danger,
    )


def _run_own(trial: Trial, name: str, rule: UserRule) -> Run:
    try:
        return trial.run(rule)
    except InputError as error:
        raise InputError(f"{name}: " + error.text) from error


def _outcome(name: str, run: Run, exact_cost: float | None, description: str, optimal: Run) -> Outcome:
    saving, low, high = paired_gap(run.cost, optimal.cost)
    return Outcome(
        policy=name,
        label=POLICY_LABELS.get(name, name),
        description=description,
        exact_cost=exact_cost,
        saving=saving,
        saving_low=low,
        saving_high=high,
        saving_share=saving / run.mean_cost if run.mean_cost else 0.0,
        **run_measures(run),
    )
