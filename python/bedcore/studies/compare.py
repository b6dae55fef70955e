"""What the plan gains over simpler ones, on the same futures."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass

from bedcore.engine.core_model import core_model
from bedcore.engine.simulation import Run, draw_futures
from bedcore.engine.trial import Trial, paired_gap
from bedcore.scenario import Scenario
from bedcore.studies.rivals.fixed_beds import holding, static_curve
from bedcore.studies.rivals.rule_of_thumb import RuleOfThumb, core_rule, tune_in_advance
from bedcore.support.options import Progress, checked_resolution, part_of, report
from bedcore.support.records import Record, provenance
from bedcore.support.wording import counted, money, percent

POLICY_LABELS = {
    "optimal": "This plan",
    "best_static": "Best fixed beds",
    "rule_of_thumb": "Rule of thumb",
    "no_subsidy": "No subsidy",
}
_SMALL_HOSPITAL = 40  # Up to this many beds, an exact solve for each number of them is quick.


@dataclass(frozen=True)
class Outcome:
    """One policy's results: means over the paths, of totals over the horizon."""

    policy: str
    label: str
    description: str
    cost: float
    standard_error: float
    exact_cost: float | None
    """Free of sampling error, where the policy was solved exactly."""
    saving: float
    """What the optimal policy saves against this one. `saving_low` to `saving_high` is its 95% interval."""
    saving_low: float
    saving_high: float
    saving_share: float
    shortage: float
    """Patient-periods without an isolation bed."""
    shortage_chance: float
    """The chance of any shortage."""
    diversions: float
    mean_waiting: float
    subsidy_spend: float
    """Discounted, as the cost is."""


@dataclass(frozen=True, eq=False)
class Comparison(Mapping[str, Outcome]):
    """Outcomes by name: "optimal", "best_static", "rule_of_thumb" and "no_subsidy"."""

    outcomes: Mapping[str, Outcome]
    runs: Mapping[str, Run]
    static_beds: int
    static_curve: list[Record]
    """`isolation_beds` and `cost` for every number of beds that was tried."""
    rule: RuleOfThumb

    def __getitem__(self, name: str) -> Outcome:
        return self.outcomes[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.outcomes)

    def __len__(self) -> int:
        return len(self.outcomes)

    def records(self) -> list[Record]:
        return [asdict(outcome) for outcome in self.values()]

    def summary(self) -> str:
        rival = min((self["best_static"], self["rule_of_thumb"]), key=lambda outcome: outcome.cost)
        name = (
            "the best fixed number of beds" if rival.policy == "best_static" else "a well-tuned rule of thumb"
        )
        if rival.saving_low <= 0:
            return f"This plan does no better than {name}, within sampling error."
        return (
            f"This plan saves {money(rival.saving)} ({percent(rival.saving_share)}) against {name}, "
            "the better of the two simpler ways to set the beds."
        )

    def to_dict(self) -> Record:
        run = self.runs["optimal"]
        return {
            "scenario": run.scenario.name,
            **provenance(run.resolution, run.paths, run.seed),
            "policies": self.records(),
            "static_beds": self.static_beds,
            "static_curve": self.static_curve,
            "rule": asdict(self.rule),
        }


def compare(
    scenario: Scenario,
    resolution: str = "standard",
    paths: int = 10_000,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Comparison:
    """The optimal policy against the best static plan, a tuned rule of thumb, and no subsidy."""
    futures = draw_futures(scenario, core_model(scenario), paths, seed, threads)
    trial = Trial(scenario, futures, checked_resolution(resolution), threads)
    optimal, optimal_cost = trial.solve_and_run({}, part_of(progress, 0, 0.2))
    unsubsidised = trial.solve_and_run({"limits.max_referrals": 0}, part_of(progress, 0.2, 0.4))

    small = optimal_cost is not None and scenario.beds.total <= _SMALL_HOSPITAL
    curve = static_curve(trial, small, part_of(progress, 0.4, 0.8))
    beds = min(curve, key=curve.__getitem__)
    static = trial.solve_and_run(holding(beds), part_of(progress, 0.8, 0.9), fixed_beds=True)
    # The curve is levelled on its best point, which alone was solved and simulated in full.
    shift = static[0].mean_cost - curve[beds]
    rule = tune_in_advance(scenario, seed, threads, part_of(progress, 0.9, 1))

    holds = f"Move to {counted(beds, 'isolation bed')} and hold them; referrals are still planned."
    tried = {
        "optimal": (optimal, optimal_cost, "Beds and referrals are planned afresh each period."),
        "best_static": (*static, holds),
        "rule_of_thumb": (trial.run(core_rule(rule)), None, rule.summary()),
        "no_subsidy": (*unsubsidised, "Beds are planned, but nobody is referred."),
    }
    report(progress, 1.0)
    return Comparison(
        outcomes={name: _outcome(name, *result, optimal) for name, result in tried.items()},
        runs={name: result[0] for name, result in tried.items()},
        static_beds=beds,
        static_curve=[{"isolation_beds": count, "cost": cost + shift} for count, cost in curve.items()],
        rule=rule,
    )


def _outcome(name: str, run: Run, exact_cost: float | None, description: str, optimal: Run) -> Outcome:
    saving, low, high = paired_gap(run.cost, optimal.cost)
    return Outcome(
        policy=name,
        label=POLICY_LABELS[name],
        description=description,
        cost=run.mean_cost,
        standard_error=run.standard_error,
        exact_cost=exact_cost,
        saving=saving,
        saving_low=low,
        saving_high=high,
        saving_share=saving / run.mean_cost if run.mean_cost else 0.0,
        shortage=float(run.shortage.sum(axis=1).mean()),
        shortage_chance=float(run.shortage.any(axis=1).mean()),
        diversions=float(run.diversions.sum(axis=1).mean()),
        mean_waiting=float(run.waiting.mean()),
        subsidy_spend=float(run.cost_parts["subsidy"].mean()),
    )
