"""How far a plan can be trusted: make it again one step finer, and compare on the same futures."""

from dataclasses import asdict, dataclass, replace

from bedcore.advice.plan import Plan
from bedcore.advice.today.daily_inputs import FORECAST_PATHS
from bedcore.advice.today.daily_plan import DailyPlan, plan_patients
from bedcore.engine.arrays import paired_gap
from bedcore.engine.decision import Decision
from bedcore.engine.trial import Trial
from bedcore.engine.walk import Score
from bedcore.scenario.wording import period_noun
from bedcore.studies.subject import futures_of
from bedcore.support.options import Progress, part_of, report
from bedcore.support.records import Record
from bedcore.support.wording import money

_Finer = tuple[str, Decision, Score, Score]
"""The finer plan's resolution and action, then the scores of the plan and of the finer one."""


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
        outlook_only: Always False, since daily advice is checked in full, with today's action.
        shares_of_periods_short: For daily advice under a risk goal, the plan's and the finer one's.
        period: What the scenario's period is called, such as "week".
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
    shares_of_periods_short: tuple[float, float] | None = None
    period: str = "period"

    def summary(self) -> str:
        """The gap, and whether today's action changes, in words."""
        if self.finer_resolution is None:
            return "This plan is exact: no finer solve can improve it."
        gap, low, high = (money(amount, self.currency) for amount in (self.gap, self.gap_low, self.gap_high))
        cost = "saves nothing measurable"
        if self.gap_low > 0:
            cost = f"would save {gap}, or {self.gap_share:.2%} of the cost"
        sentences = [f"Planning in finer detail {cost} (95% interval {low} to {high})."]
        if self.shares_of_periods_short is not None:
            own, finer = self.shares_of_periods_short
            sentences.append(f"It runs short in {finer:.1%} of {self.period}s, against {own:.1%}.")
        elif self.worst_shortage_chances is not None:
            own, finer = self.worst_shortage_chances
            sentences.append(f"Its highest chance of running short is {finer:.1%}, against {own:.1%}.")
        if self.action_changes:
            return " ".join([*sentences, f"Today's action would be: {self.finer_decision.summary()}"])
        return " ".join([*sentences, "Today's action stays the same."])

    def to_dict(self) -> Record:
        """The attributes, as plain values for JSON."""
        return asdict(self)


def check(plan: Plan, threads: int | None = None, progress: Progress | None = None) -> Check:
    """Measure the cost that a plan leaves on the table, by solving one step finer.

    Daily advice is weighed again on twice as many paths of the forecast, as the next resolution would.

    Args:
        plan: From `plan`, or an advice's. Both policies meet its futures.
        threads: Left out, every core is used.
        progress: Called with the share done. Raise `Cancelled` from it to stop.

    Returns:
        The gap in cost, and whether today's action would change.

    Raises:
        TooLargeError: The finer solve does not fit in memory.
    """
    scenario, daily = plan.scenario, isinstance(plan, DailyPlan)
    finer = (
        _on_more_paths(plan, threads, progress)
        if isinstance(plan, DailyPlan)
        else _on_a_finer_lattice(plan, threads, progress)
    )
    report(progress, 1.0)
    if finer is None:
        return Check(None, 0.0, 0.0, 0.0, 0.0, False, plan.decision, None, scenario.currency)
    resolution, decision, own, other = finer
    # At the implied prices, neither plan can gain by running more risk or by spending more.
    gap, low, high = paired_gap(
        *(each.cost + plan.policy.prices.subsidy * each.spend for each in (own, other))
    )
    cost, has_goal = float(other.cost.mean()), scenario.goals.shortage_risk is not None
    worst = float(own.shortage_chance.max()), float(other.shortage_chance.max())
    shares = float(own.shortage_chance.mean()), float(other.shortage_chance.mean())
    return Check(
        finer_resolution=resolution,
        gap=gap,
        gap_low=low,
        gap_high=high,
        gap_share=gap / cost if cost else 0.0,
        action_changes=replace(decision, outside=plan.decision.outside) != plan.decision,
        finer_decision=decision,
        worst_shortage_chances=worst if has_goal else None,
        currency=scenario.currency,
        shares_of_periods_short=shares if has_goal and daily else None,
        period=period_noun(plan.scenario),
    )


def _on_a_finer_lattice(plan: Plan, threads: int | None, progress: Progress | None) -> _Finer | None:
    finer = plan.policy.finer(threads, part_of(progress, 0, 0.8))
    if finer is None:
        return None
    priced = plan.scenario.replace({"costs.shortage": plan.policy.shortage_price})
    trial = Trial.draw(priced, plan.run.paths, plan.run.seed, threads=threads)
    return finer.resolution, finer.decide(), trial.score(plan.policy), trial.score(finer)


def _on_more_paths(plan: DailyPlan, threads: int | None, progress: Progress | None) -> _Finer:
    policy, futures, scores = plan.daily_policy, futures_of(plan), []
    paths = 2 * len(policy.patients)
    finer = replace(policy, patients=plan_patients(plan.inputs, paths), threads=threads)
    ledger = replace(plan.ledger, shortage_price=policy.shortage_price, threads=threads)
    days = ledger.patients.shape[1] - 1
    for step, each in enumerate((policy, finer)):
        report(progress, (step + 1) / 3)
        season = each.followed(futures)
        spare = season.usable[:, :days] - ledger.patients[:, 1:]
        run = ledger.run(season.held[:, :days], each.referral_plan.referrals, spare)
        scores.append(Score(run.cost, run.shortage_chance, run.subsidy_spend.sum(axis=1)))
    resolution = next((name for name, count in FORECAST_PATHS.items() if count == paths), "finer")
    return resolution, finer.decision, scores[0], scores[1]
