"""A plan as a planner reads it: what to do now, why, and what to expect."""

from dataclasses import asdict, dataclass
from functools import cached_property

from bedcore.advice.warnings import coping_warnings
from bedcore.engine.policy import Decision, Policy, solve
from bedcore.engine.simulation import Run, check_sampling, simulate
from bedcore.scenario import Scenario
from bedcore.scenario.wording import period_noun
from bedcore.support.options import Progress, part_of
from bedcore.support.records import Record, from_columns, provenance
from bedcore.support.wording import counted, money, percent, whole

COST_LABELS = {
    "to_isolation": "Converting to isolation",
    "to_ordinary": "Converting back",
    "subsidy": "Subsidies",
    "shortage": "Patients without an isolation bed",
    "idle_bed": "Idle isolation beds",
    "admission": "Ordinary admissions",
    "diversion": "Emergencies diverted",
    "turned_away": "Turned away from the list",
    "waiting": "Waiting",
    "final_waiting": "Still waiting at the end",
}


@dataclass(frozen=True)
class Risk:
    """The first period whose usable beds today's conversions change: the next, if refitting takes one."""

    period: int
    expected_patients: float
    shortage_chance_acting: float
    shortage_chance_not_acting: float


@dataclass(frozen=True, eq=False)
class Plan:
    """A solved policy with its simulated futures. Made by `plan`."""

    policy: Policy
    run: Run

    @property
    def scenario(self) -> Scenario:
        return self.policy.scenario

    @cached_property
    def decision(self) -> Decision:
        return self.policy.decide()

    @cached_property
    def warnings(self) -> list[str]:
        return coping_warnings(self.run)

    @cached_property
    def risk(self) -> Risk:
        scenario = self.scenario
        waits = (
            self.decision.to_isolation and scenario.limits.conversion_delay and scenario.horizon.periods > 1
        )
        period = 2 if waits else 1
        patients = self.run.isolation_patients[:, period - 1]
        acting, not_acting = self.decision.isolation_beds, scenario.beds.isolation
        return Risk(
            period,
            float(patients.mean()),
            *(float((patients > beds).mean()) for beds in (acting, not_acting)),
        )

    def reason(self) -> str:
        risk, noun = self.risk, period_noun(self.scenario)
        when = f"this {noun}" if risk.period == 1 else f"next {noun}, when the new beds are ready"
        text = (
            f"Expect about {counted(whole(risk.expected_patients), 'patient')} in isolation by the end of "
            f"{when}. The chance of running short then is {percent(risk.shortage_chance_acting)}"
        )
        if self.decision.isolation_beds == self.scenario.beds.isolation:
            return f"{text}."
        unchanged = percent(risk.shortage_chance_not_acting)
        return f"{text} with this change, and {unchanged} without it."

    def summary(self) -> str:
        cost = f"Expected cost {money(self.run.mean_cost)} (standard error {money(self.run.standard_error)})."
        return "\n".join([self.decision.summary(), self.reason(), cost, *self.warnings])

    def records(self) -> list[Record]:
        """A row per period. Counts are medians; `_low` and `_high` bound their 90% range."""
        run, periods = self.run, self.scenario.horizon.periods
        columns: dict[str, object] = {"period": range(1, periods + 1)}
        if (starts := self.scenario.period_starts()) is not None:
            columns["start"] = starts
        for name in ("isolation_beds", "isolation_patients", "ordinary_beds", "ordinary_patients", "waiting"):
            for suffix, share in (("", 0.5), ("_low", 0.05), ("_high", 0.95)):
                columns[name + suffix] = run.quantile(name, share)
        for name in ("to_isolation", "to_ordinary", "referrals", "diversions"):
            columns[name] = run.quantile(name, 0.5)
        return from_columns(**columns, shortage_chance=(run.shortage > 0).mean(axis=0))

    def cost_records(self) -> list[Record]:
        """The expected cost by part, largest first, without the parts that are zero."""
        parts = {name: float(costs.mean()) for name, costs in self.run.cost_parts.items() if costs.any()}
        return [
            {"part": name, "label": COST_LABELS[name], "cost": cost, "share": cost / self.run.mean_cost}
            for name, cost in sorted(parts.items(), key=lambda part: -part[1])
        ]

    def to_dict(self) -> Record:
        run = self.run
        return {
            "scenario": self.scenario.name,
            **provenance(run.resolution, run.paths, run.seed),
            "action": self.decision.summary(),
            "reason": self.reason(),
            "decision": asdict(self.decision),
            "risk": asdict(self.risk),
            "warnings": self.warnings,
            "cost": run.mean_cost,
            "standard_error": run.standard_error,
            "exact_cost": self.policy.value if self.policy.exact else None,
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
    """Solve, then simulate."""
    check_sampling(scenario, paths, seed)
    policy = solve(scenario, resolution, threads, part_of(progress, 0, 0.65))
    return Plan(policy, simulate(policy, paths, seed, threads, part_of(progress, 0.65, 1)))
