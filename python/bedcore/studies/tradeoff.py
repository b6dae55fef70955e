"""What a lower risk of running short costs, in isolation beds, waiting and money."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from numbers import Real

from bedcore.advice.goals import solve_for_goals
from bedcore.advice.plan import Plan
from bedcore.advice.today.advice import Advice
from bedcore.advice.today.daily_plan import DailyPlan
from bedcore.engine.trial import Trial
from bedcore.errors import InputError
from bedcore.scenario import Scenario
from bedcore.scenario.wording import period_noun
from bedcore.studies.measures import risk_measure, run_measures
from bedcore.studies.subject import on_the_futures_of, subject_of
from bedcore.support.messages import Message, Option
from bedcore.support.options import Progress, checked_resolution, part_of, report
from bedcore.support.records import Record, provenance
from bedcore.support.wording import counted, money, percent, whole

USUAL_RISKS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.3)
_MOST_RISKS = 100
_WORTH_TELLING_APART = 0.005

_Planning = Callable[[float | None, Progress | None], Plan]
"""Makes the plan for a goal."""


@dataclass(frozen=True, eq=False)
class Tradeoff:
    """A plan for each of several risk goals, on the same futures. Made by `tradeoff`.

    Attributes:
        scenario: The hospital as it was given.
        points: What `records` returns.
        warnings: Those of the scenario's own plan, as in `Plan.warnings`.
        danger: The first of them, if the coming period is dangerous.
        provenance: The version, resolution, paths and seed.
        daily: Whether it is of daily advice, whose risk is `share_of_periods_short`.
    """

    scenario: Scenario
    points: tuple[Record, ...]
    warnings: tuple[str, ...]
    danger: str | None
    provenance: Record
    daily: bool = False

    def records(self) -> list[Record]:
        """A row per goal, the safest first.

        Each has the `goal` (None for a scenario that has none), whether it is the `current` one, the
        `shortage_price` that it implies, this period's `action` and any `danger` in it, and the means
        `peak_isolation_beds`, `mean_isolation_beds` and `final_waiting`. The rest are as in `Outcome`.
        """
        return [dict(point) for point in self.points]

    def summary(self) -> str:
        """What the next safer plan would take, and what the next bolder one would spare."""
        current = next(point for point in self.points if point["current"])
        measure = risk_measure(self.daily)
        risk, by_risk = current[measure], sorted(self.points, key=lambda point: point[measure])
        others = [point for point in by_risk if _differ(point[measure], risk)]
        safer = [point for point in others if point[measure] < risk]
        bolder = others[len(safer) :]
        sentences = [f"As planned, the chance of running short is {percent(risk)} at its highest."]
        if self.daily:
            sentences = [f"As advised, the share of {period_noun(self.scenario)}s short is {percent(risk)}."]
            if (goal := current["goal"]) and by_risk[0][measure] > goal + _WORTH_TELLING_APART:
                sentences.append(
                    f"The goal of {percent(goal)} is out of reach with the beds that can be ready."
                )
        sentences.append(
            self._step("Cutting it to", current, safer[-1]) if safer else "No goal tried cuts it."
        )
        if bolder:
            sentences.append(self._step("Accepting", current, bolder[0]))
        return " ".join(sentences)

    def to_dict(self) -> Record:
        """Everything, as plain values for JSON."""
        return {
            "scenario": self.scenario.name,
            **self.provenance,
            "currency": self.scenario.currency,
            "daily": self.daily,
            "summary": self.summary(),
            "warnings": list(self.warnings),
            "points": self.records(),
        }

    def _step(self, verb: str, current: Record, other: Record) -> str:
        beds, waiting = (
            whole(other[k]) - whole(current[k]) for k in ("peak_isolation_beds", "final_waiting")
        )
        cash = other["cash"] - current["cash"]
        return (
            f"{verb} {percent(other[risk_measure(self.daily)])} means {_more(beds, 'isolation bed')} at the "
            f"peak, {_more(waiting, 'patient')} waiting at the end, and "
            f"{money(abs(cash), self.scenario.currency)} {'less' if cash < 0 else 'more'} in cash."
        )


def tradeoff(
    scenario: Scenario | Advice | Plan,
    risks: Iterable[float] | None = None,
    *,
    resolution: str = "standard",
    paths: int = 10_000,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Tradeoff:
    """Plan for each of several risk goals, and for the scenario as it is. Any budget holds in all.

    Args:
        scenario: The hospital, or the advice or the plan made for it. It need not have a risk goal.
            Daily advice is followed at every review, on its own plan's futures:
            its resolution, paths, seed and threads are used, and not those given here.
        risks: Values of `goals.shortage_risk` to try. Left out: 1%, 2%, 5%, 10%, 20% and 30%.
        resolution: "draft", "standard", "fine" or "exact".
        paths: How many futures every plan meets.
        seed: The same seed gives the same futures.
        threads: Left out, every core is used.
        progress: Called with the share done. Raise `Cancelled` from it to stop.

    Returns:
        The beds, list and spend at each risk.

    Raises:
        InputError: A risk is not a chance, or another option is out of range.
        TooLargeError: A solve does not fit in memory.
    """
    risks, subject = _checked_risks(risks), subject_of(scenario)
    if isinstance(subject, DailyPlan):
        own_goal, planned = subject.scenario.goals.shortage_risk, _by_the_daily_policy(subject)
    else:
        trial = Trial.draw(subject, paths, seed, checked_resolution(resolution), threads)
        own_goal, planned = subject.goals.shortage_risk, _by_the_weekly_model(trial)
    goals = [own_goal, *(risk for risk in risks if risk != own_goal)]
    plans = (
        planned(goal, part_of(progress, step / len(goals), (step + 1) / len(goals)))
        for step, goal in enumerate(goals)
    )
    current, daily = next(plans), isinstance(subject, DailyPlan)
    points = [_point(current, True), *(_point(plan, False) for plan in plans)]
    points.sort(key=lambda point: point[risk_measure(daily)] if point["goal"] is None else point["goal"])
    report(progress, 1.0)
    made = provenance(current.run.resolution, current.run.paths, current.run.seed)
    return Tradeoff(current.scenario, tuple(points), tuple(current.warnings), current.danger, made, daily)


def _by_the_weekly_model(trial: Trial) -> _Planning:
    def planned(goal: float | None, progress: Progress | None) -> Plan:
        scenario = trial.scenario
        if goal != scenario.goals.shortage_risk:
            scenario = scenario.replace({"goals.shortage_risk": goal})
        policy = solve_for_goals(scenario, trial.resolution, trial.threads, part_of(progress, 0, 0.8))
        return Plan(policy, replace(trial.run(policy, part_of(progress, 0.8, 1)), scenario=scenario))

    return planned


def _by_the_daily_policy(plan: DailyPlan) -> _Planning:
    plan_of = on_the_futures_of(plan)

    def planned(goal: float | None, progress: Progress | None) -> Plan:
        report(progress, 0.0)
        is_its_own = goal == plan.scenario.goals.shortage_risk
        return plan if is_its_own else plan_of(plan.daily_policy.with_goal(goal))

    return planned


def _checked_risks(risks: Iterable[float] | None) -> list[float]:
    given = USUAL_RISKS if risks is None else tuple(risks) if isinstance(risks, Iterable) else (risks,)
    if not 1 <= len(given) <= _MOST_RISKS:
        raise InputError(Message(Option("risks"), f" must be from 1 to {_MOST_RISKS} chances"))
    for risk in given:
        if not isinstance(risk, Real) or not 0 < float(risk) < 1:
            advice = f" must be chances between 0 and 1, such as 0.05 for 5%, not {risk!r}"
            raise InputError(Message(Option("risks"), advice))
    return sorted({float(risk) for risk in given})


def _point(plan: Plan, current: bool) -> Record:
    run = plan.run
    return {
        "goal": plan.scenario.goals.shortage_risk,
        "current": current,
        "shortage_price": plan.policy.shortage_price,
        "peak_isolation_beds": float(run.isolation_beds.max(axis=1).mean()),
        "mean_isolation_beds": float(run.isolation_beds.mean()),
        "final_waiting": float(run.waiting[:, -1].mean()),
        **run_measures(run, isinstance(plan, DailyPlan)),
        "action": plan.decision.summary(),
        "danger": plan.danger,
    }


def _differ(chance: float, other: float) -> bool:
    return abs(chance - other) > _WORTH_TELLING_APART and percent(chance) != percent(other)


def _more(change: int, noun: str) -> str:
    if not change:
        return f"as many {noun}s"
    return counted(abs(change), f"{'more' if change > 0 else 'fewer'} {noun}")
