"""A plan as a planner reads it: what to do now, why, and what to expect."""

from dataclasses import asdict, dataclass
from functools import cached_property

import numpy as np

from bedcore.advice.bed_cost import BedCost, cost_of_beds
from bedcore.advice.caveats import caveats, extrapolated_periods, source_line
from bedcore.advice.consistency import unfitting_guesses
from bedcore.advice.danger import danger_warning
from bedcore.advice.goal_report import goal_warnings, goals_summary
from bedcore.advice.goals import solve
from bedcore.advice.money import CASH_PARTS, COST_LABELS, cash, harm
from bedcore.advice.warnings import coping_warnings
from bedcore.engine.decision import Decision
from bedcore.engine.policy import Policy
from bedcore.engine.run import Run
from bedcore.engine.simulation import check_sampling, simulate
from bedcore.scenario import Scenario
from bedcore.scenario.timing import waits_a_period
from bedcore.scenario.wording import on_any_day, period_noun
from bedcore.support.messages import joined
from bedcore.support.options import Progress, part_of
from bedcore.support.records import Record, from_columns, provenance
from bedcore.support.wording import counted, money, percent, whole

_RANGE = (("", 0.5), ("_low", 0.05), ("_high", 0.95))


@dataclass(frozen=True)
class Risk:
    """The first period whose usable beds today's conversions change: the next, if refitting takes one.

    Attributes:
        period: That period, counted from 1.
        expected_patients: The mean of the isolation patients at its end.
        shortage_chance_acting: The chance of running short in it, with the advised beds.
        shortage_chance_not_acting: The same with today's beds.
    """

    period: int
    expected_patients: float
    shortage_chance_acting: float
    shortage_chance_not_acting: float


@dataclass(frozen=True, eq=False)
class Plan:
    """A solved policy with its simulated futures. Made by `plan`.

    Attributes:
        policy: The best action for every period and state.
        run: The futures, under that policy.
        daily_periods: How many periods follow the daily advice: all of them, if the plan came with any.
    """

    policy: Policy
    run: Run
    daily_periods: int = 0

    @property
    def scenario(self) -> Scenario:
        """What was planned for."""
        return self.policy.scenario

    @cached_property
    def decision(self) -> Decision:
        """What to do now."""
        return self.policy.decide()

    @cached_property
    def danger(self) -> str | None:
        """If the chance of running short in the coming period is over 25%, that and why. Show it first."""
        return danger_warning(self.policy, self.run)

    @cached_property
    def other_warnings(self) -> list[str]:
        """Goals out of reach, what no plan can mend, doubts about the data, and made-up figures."""
        run, scenario = self.run, self.scenario
        of_goal = goal_warnings(run)
        coping = coping_warnings(run, goal_explained=bool(of_goal))
        return [*of_goal, *coping, *unfitting_guesses(scenario), *caveats(scenario)]

    @cached_property
    def warnings(self) -> list[str]:
        """`danger`, if there is one, then `other_warnings`."""
        return [*([self.danger] if self.danger else []), *self.other_warnings]

    @cached_property
    def risk(self) -> Risk:
        """The chance of running short, with today's action and without."""
        scenario, run = self.scenario, self.run
        waits = self.decision.to_isolation and waits_a_period(scenario) and scenario.horizon.periods > 1
        period = 2 if waits else 1
        acting, not_acting = self.decision.isolation_beds, scenario.beds.isolation
        return Risk(
            period,
            float(run.isolation_patients[:, period - 1].mean()),
            *(float(run.shortage_chance_with(beds)[period - 1]) for beds in (acting, not_acting)),
        )

    @cached_property
    def bed_cost(self) -> BedCost:
        """What today's isolation beds cost the ordinary side."""
        return cost_of_beds(self.scenario, self.decision)

    @property
    def cash(self) -> float:
        """The part of the expected cost that is paid: conversions, idle beds, subsidies and admissions."""
        return float(cash(self.run).mean())

    @property
    def harm(self) -> float:
        """The notional part of it: shortages, diversions, waiting and being turned away."""
        return float(harm(self.run).mean())

    @property
    def exact_cost(self) -> float | None:
        """The expected cost without sampling error, where every state was solved for and no goal is set."""
        return self.policy.exact_cost

    def action(self) -> str:
        """What to do now, in a sentence."""
        return self.decision.summary()

    def reason(self) -> str:
        """The patients to expect, and the chance of running short with the action and without."""
        risk, noun = self.risk, period_noun(self.scenario)
        when = f"this {noun}" if risk.period == 1 else f"next {noun}, when the new beds are ready"
        any_day = on_any_day(self.scenario)
        text = (
            f"Expect about {counted(whole(risk.expected_patients), 'patient')} in isolation by the end of "
            f"{when}. The chance of running short{f'{any_day} until' if any_day else ''} then is "
            f"{percent(risk.shortage_chance_acting)}"
        )
        if self.decision.isolation_beds == self.scenario.beds.isolation:
            return f"{text}."
        unchanged = percent(risk.shortage_chance_not_acting)
        return f"{text} with this change, and {unchanged} without it."

    def goals_summary(self) -> str:
        """The prices that the goals imply, and how the goals turn out; "" if there are none."""
        return goals_summary(self.policy.prices, self.run)

    def cash_summary(self) -> str:
        """How the expected cost divides into cash and harm."""
        scenario = self.scenario
        unpriced = scenario.goals.shortage_risk is not None and not scenario.costs.shortage
        return (
            f"Of this, {money(self.cash, scenario.currency)} is cash, and "
            f"{money(self.harm, scenario.currency)} is the notional cost of harm to patients"
            f"{', not counting shortages' if unpriced else ''}."
        )

    def summary(self) -> str:
        """Any danger, then the action, its reason, the goals, the cost and other warnings, a line each."""
        run, currency = self.run, self.scenario.currency
        cost = (
            f"Expected cost {money(run.mean_cost, currency)} "
            f"(standard error {money(run.standard_error, currency)}). {self.cash_summary()}"
        )
        lines = [self.danger, self.decision.summary(), self.reason(), self.goals_summary(), cost]
        return joined("\n", filter(None, [*lines, *self.other_warnings, source_line(self.scenario)]))

    def records(self) -> list[Record]:
        """A row per period.

        Counts and `occupancy` are medians, and `_low` and `_high` bound their 90% range. `subsidy_spend` is
        a mean. `extrapolated` and `made_up` are there only where they apply.
        """
        return [dict(row) for row in self._records]

    @cached_property
    def _records(self) -> list[Record]:
        run, scenario = self.run, self.scenario
        periods = range(1, scenario.horizon.periods + 1)
        columns: dict[str, object] = {"period": periods}
        if (starts := scenario.period_starts()) is not None:
            columns["start"] = starts
        for name in ("isolation_beds", "isolation_patients", "ordinary_beds", "ordinary_patients", "waiting"):
            columns |= {name + suffix: run.quantile(name, share) for suffix, share in _RANGE}
        for name in ("to_isolation", "to_ordinary", "referrals", "diversions"):
            columns[name] = run.quantile(name, 0.5)
        columns["shortage_chance"] = run.shortage_chance
        columns["elective_admissions"] = run.quantile("elective_admissions", 0.5)
        columns["occupancy"] = np.sort(run.occupancy.T)[:, (run.paths - 1) // 2]
        columns["subsidy_spend"] = run.subsidy_spend.mean(axis=0)
        if beyond := extrapolated_periods(scenario):
            columns["extrapolated"] = [period in beyond for period in periods]
        for name, value in (("currency", scenario.currency), ("made_up", bool(scenario.made_up))):
            columns |= {name: [value] * len(periods)} if value else {}
        return from_columns(**columns)

    def cost_records(self) -> list[Record]:
        """The expected cost by part, largest first, without those that are zero. `kind` is cash or harm."""
        parts = {name: float(costs.mean()) for name, costs in self.run.cost_parts.items() if costs.any()}
        return [
            {
                "part": name,
                "label": COST_LABELS[name],
                "cost": cost,
                "share": cost / self.run.mean_cost,
                "kind": "cash" if name in CASH_PARTS else "harm",
                **({"currency": self.scenario.currency} if self.scenario.currency else {}),
            }
            for name, cost in sorted(parts.items(), key=lambda part: -part[1])
        ]

    def to_dict(self) -> Record:
        """The whole plan as plain values, as `bedcore plan --json` prints it."""
        run, scenario, prices = self.run, self.scenario, self.policy.prices
        return {
            "scenario": scenario.name,
            **provenance(run.resolution, run.paths, run.seed),
            "danger": self.danger,
            "action": self.action(),
            "reason": self.reason(),
            "decision": asdict(self.decision),
            "risk": asdict(self.risk),
            "warnings": self.warnings,
            "made_up": list(scenario.made_up),
            "source": scenario.notes.source,
            "goals": {
                **asdict(scenario.goals),
                "shortage_price": prices.shortage,
                "subsidy_price": None if scenario.goals.subsidy_budget is None else 1 + prices.subsidy,
                "worst_shortage_chance": float(run.shortage_chance.max()),
                "share_of_periods_short": float(run.shortage_chance.mean()),
                "subsidy_spend": float(run.subsidy_spend.sum(axis=1).mean()),
                "summary": self.goals_summary(),
            },
            "currency": scenario.currency,
            "cost": run.mean_cost,
            "cash": self.cash,
            "harm": self.harm,
            "standard_error": run.standard_error,
            "exact_cost": self.exact_cost,
            "cost_parts": {name: float(costs.mean()) for name, costs in run.cost_parts.items()},
            "outside_share": run.outside_share,
            "periods": self.records(),
        }


def plan(
    scenario: Scenario,
    resolution: str = "standard",
    paths: int = 10_000,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Plan:
    """Solve a scenario for its goals, then follow the policy through random futures.

    Args:
        scenario: The hospital, its epidemic, its costs and its goals.
        resolution: "draft", "standard", "fine" or "exact".
        paths: How many futures to simulate.
        seed: Chooses the futures. It does not change the policy.
        threads: How many to use; by default, one for each core.
        progress: Called with the share done. It stops the work by raising.

    Returns:
        What to do now, and what to expect.

    Raises:
        InputError: If an option is not valid.
        TooLargeError: If the solve does not fit in memory.
    """
    check_sampling(scenario, paths, seed)
    policy = solve(scenario, resolution, threads, part_of(progress, 0, 0.65))
    return plan_from(policy, paths, seed, threads, part_of(progress, 0.65, 1))


def plan_from(
    policy: Policy,
    paths: int = 10_000,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Plan:
    """The plan of a policy that is already solved, such as one made to start with `today`'s action."""
    return Plan(policy, simulate(policy, paths, seed, threads, progress))
