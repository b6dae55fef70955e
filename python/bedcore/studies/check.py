"""How far a lattice plan can be trusted: solve one step finer, and compare on the same futures."""

from dataclasses import asdict, dataclass, replace

from bedcore.advice.plan import Plan
from bedcore.engine.arrays import paired_gap
from bedcore.engine.decision import Decision
from bedcore.engine.trial import Trial
from bedcore.support.options import Progress, part_of, report
from bedcore.support.records import Record
from bedcore.support.wording import money


@dataclass(frozen=True)
class Check:
    """What a finer solve would gain. Made by `check`.

    Attributes:
        finer_resolution: None where the plan is exact, so that there is nothing finer.
        gap: The cost that the finer solve saves. Under goals, shortages and spending count at the prices
            that they imply.
        gap_low: The lower end of the gap's 95% interval.
        gap_high: Its upper end.
        gap_share: The gap as a share of the finer plan's cost.
        action_changes: Whether the finer plan acts differently today.
        finer_decision: Its action today.
        worst_shortage_chances: Under a risk goal, the chance in the riskiest period of the plan and of the
            finer one.
        currency: The scenario's.
        outlook_only: The plan came with daily advice, which decides today's action. Only its weekly outlook
            was checked.
    """

    finer_resolution: str | None
    gap: float
    gap_low: float
    gap_high: float
    gap_share: float
    action_changes: bool
    finer_decision: Decision
    worst_shortage_chances: tuple[float, float] | None = None
    currency: str = ""
    outlook_only: bool = False

    def summary(self) -> str:
        """The gap, and whether today's action changes, in words."""
        if self.finer_resolution is None:
            return "This plan is exact: no finer solve can improve it."
        gap, low, high = (money(amount, self.currency) for amount in (self.gap, self.gap_low, self.gap_high))
        cost = "saves nothing measurable"
        if self.gap_low > 0:
            cost = f"would save {gap}, or {self.gap_share:.2%} of the cost"
        sentences = [f"Planning in finer detail {cost} (95% interval {low} to {high})."]
        if self.worst_shortage_chances is not None:
            own, finer = self.worst_shortage_chances
            sentences.append(f"Its highest chance of running short is {finer:.1%}, against {own:.1%}.")
        if self.outlook_only:
            return " ".join([*sentences, "This checks the outlook: today's action is the daily advice's."])
        if self.action_changes:
            return " ".join([*sentences, f"Today's action would be: {self.finer_decision.summary()}"])
        return " ".join([*sentences, "Today's action stays the same."])

    def to_dict(self) -> Record:
        """The attributes, as plain values for JSON."""
        return asdict(self)


def check(plan: Plan, threads: int | None = None, progress: Progress | None = None) -> Check:
    """Measure the cost that a plan leaves on the table, by solving one step finer.

    Args:
        plan: From `plan`. Both policies meet its futures.
        threads: Left out, every core is used.
        progress: Called with the share done. Raise `Cancelled` from it to stop.

    Returns:
        The gap in cost, and whether today's action would change.

    Raises:
        TooLargeError: The finer solve does not fit in memory.
    """
    policy, run, scenario = plan.policy, plan.run, plan.scenario
    finer = policy.finer(threads, part_of(progress, 0, 0.8))
    if finer is None:
        return Check(None, 0.0, 0.0, 0.0, 0.0, False, plan.decision, None, scenario.currency)
    # At the implied prices, neither plan can gain by running more risk or by spending more.
    priced = scenario.replace({"costs.shortage": policy.shortage_price})
    trial = Trial.draw(priced, run.paths, run.seed, threads=threads)
    own, other = trial.score(policy), trial.score(finer)
    report(progress, 1.0)
    gap, low, high = paired_gap(*(score.cost + policy.prices.subsidy * score.spend for score in (own, other)))
    cost, outlook_only = float(other.cost.mean()), plan.daily_periods > 0
    decision = plan.decision if outlook_only else finer.decide()
    chances = float(own.shortage_chance.max()), float(other.shortage_chance.max())
    return Check(
        finer_resolution=finer.resolution,
        gap=gap,
        gap_low=low,
        gap_high=high,
        gap_share=gap / cost if cost else 0.0,
        action_changes=replace(decision, outside=plan.decision.outside) != plan.decision,
        finer_decision=decision,
        worst_shortage_chances=None if scenario.goals.shortage_risk is None else chances,
        currency=scenario.currency,
        outlook_only=outlook_only,
    )
