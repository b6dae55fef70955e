"""How far a lattice plan can be trusted: solve one step finer, and compare on the same futures."""

from dataclasses import asdict, dataclass

from bedcore.advice.plan import Plan
from bedcore.engine.policy import Decision, Policy, solve_model
from bedcore.engine.simulation import simulate
from bedcore.engine.trial import paired_gap
from bedcore.support.options import Progress, part_of
from bedcore.support.records import Record
from bedcore.support.wording import money

# Beyond "fine", "exact" is out of reach for most hospitals, so there is one more lattice for this use alone.
_FINER = {"draft": "standard", "standard": "fine", "fine": "finer"}


@dataclass(frozen=True)
class Check:
    """`gap` is the cost that the finer solve saves, with its 95% interval."""

    finer_resolution: str | None
    """None where the plan is exact, so that there is nothing finer."""
    gap: float
    gap_low: float
    gap_high: float
    gap_share: float
    action_changes: bool
    finer_decision: Decision

    def summary(self) -> str:
        if self.finer_resolution is None:
            return "This plan is exact: no finer solve can improve it."
        interval = f"95% interval {money(self.gap_low)} to {money(self.gap_high)}"
        cost = f"saves nothing measurable ({interval})"
        if self.gap_low > 0:
            cost = f"would save {money(self.gap)}, or {self.gap_share:.2%} of the cost ({interval})"
        action = "Today's action stays the same."
        if self.action_changes:
            action = f"Today's action would be: {self.finer_decision.summary()}"
        return f"Planning in finer detail {cost}. {action}"

    def to_dict(self) -> Record:
        return asdict(self)


def check(plan: Plan, threads: int | None = None, progress: Progress | None = None) -> Check:
    """Measure the cost that `plan` leaves on the table, and whether today's action would change."""
    policy, run = plan.policy, plan.run
    if policy.exact:
        return Check(None, 0.0, 0.0, 0.0, 0.0, False, plan.decision)
    resolution = _FINER[policy.resolution]
    core = solve_model(policy._core.model, resolution, threads, part_of(progress, 0, 0.8))
    finer = Policy(policy.scenario, resolution, core)
    finer_run = simulate(finer, run.paths, run.seed, threads, part_of(progress, 0.8, 1))
    gap, low, high = paired_gap(run.cost, finer_run.cost)
    decision = finer.decide()
    share = gap / finer_run.mean_cost if finer_run.mean_cost else 0.0
    return Check(resolution, gap, low, high, share, decision != plan.decision, decision)
