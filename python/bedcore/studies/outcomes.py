"""The result of `compare`: each policy's outcome, and what they come to in words."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass

from bedcore.engine.arrays import paired_gap
from bedcore.engine.run import Run
from bedcore.scenario import Scenario
from bedcore.scenario.wording import period_noun
from bedcore.studies.measures import risk_measure, run_measures, within
from bedcore.studies.rivals.rule_of_thumb import RuleOfThumb
from bedcore.support.records import Record, provenance
from bedcore.support.wording import money, percent

POLICY_LABELS = {
    "optimal": "This plan",
    "best_static": "Best fixed beds",
    "rule_of_thumb": "Rule of thumb",
    "no_subsidy": "No subsidy",
}
NO_SUBSIDY = {"limits.max_referrals": 0, "goals.subsidy_budget": None}
_SIMPLER_WAYS = {
    "best_static": "the best fixed number of beds",
    "rule_of_thumb": "a well-tuned rule of thumb",
}


@dataclass(frozen=True)
class Outcome:
    """One policy's results: means over the paths, of totals over the horizon.

    Attributes:
        policy: Its name in the `Comparison`.
        label: Its name for a reader.
        description: What it does, in a sentence or two.
        cost: Simulated and discounted, at the scenario's own prices. It is `cash` plus `harm`.
        standard_error: Of the cost.
        exact_cost: The cost free of sampling error, where the policy was solved exactly.
        saving: What the plan saves against this policy.
        saving_low: The lower end of the saving's 95% interval.
        saving_high: Its upper end.
        saving_share: The saving as a share of this policy's cost.
        shortage: Patient-periods without an isolation bed, counting each period's worst day.
        shortage_chance: The chance of a shortage at some time in the horizon.
        diversions: Emergencies sent elsewhere.
        mean_waiting: The list's mean length.
        subsidy_spend: Discounted, as the cost is.
        cash: The part of the cost that is paid out.
        harm: The part that is a notional price on harm.
        worst_shortage_chance: The chance of a shortage in the riskiest period.
        meets_goal: Whether that keeps to `goals.shortage_risk`, within a point or sampling error.
            For daily advice, whether `share_of_periods_short` does. None without the goal.
        elective_admissions: Waiting patients who were admitted.
        mean_occupancy: The share of ordinary beds in use as periods end.
        currency: The scenario's, for the sums of money.
        share_of_periods_short: The share of the horizon's periods that have a shortage.
    """

    policy: str
    label: str
    description: str
    cost: float
    standard_error: float
    exact_cost: float | None
    saving: float
    saving_low: float
    saving_high: float
    saving_share: float
    shortage: float
    shortage_chance: float
    diversions: float
    mean_waiting: float
    subsidy_spend: float
    cash: float = 0.0
    harm: float = 0.0
    worst_shortage_chance: float = 0.0
    meets_goal: bool | None = None
    elective_admissions: float = 0.0
    mean_occupancy: float = 0.0
    currency: str = ""
    share_of_periods_short: float = 0.0


def outcomes_of(tried: Mapping[str, tuple[Run, float | None, str]], daily: bool) -> dict[str, Outcome]:
    """From each policy's run, exact cost and description."""
    outcomes = {}
    for name, (run, exact_cost, description) in tried.items():
        saving, low, high = paired_gap(run.cost, tried["optimal"][0].cost)
        outcomes[name] = Outcome(
            policy=name,
            label=POLICY_LABELS.get(name, name),
            description=description,
            exact_cost=exact_cost,
            saving=saving,
            saving_low=low,
            saving_high=high,
            saving_share=saving / run.mean_cost if run.mean_cost else 0.0,
            **run_measures(run, daily),
        )
    return outcomes


@dataclass(frozen=True, eq=False)
class Comparison(Mapping[str, Outcome]):
    """Outcomes by name: "optimal", "best_static", "rule_of_thumb", "no_subsidy", then the analyst's rules.

    Attributes:
        outcomes: The same, as a plain mapping.
        runs: Each policy's paths, by the same names.
        static_beds: The best fixed number of isolation beds.
        static_curve: `isolation_beds`, `cost` and `too_risky` for every number that was tried.
        rule: The tuned rule of thumb.
        warnings: The plan's own, as in `Plan.warnings`.
        danger: The first of them, if the coming period is dangerous.
        daily: Whether it is of daily advice, whose risk is `share_of_periods_short`.
    """

    outcomes: Mapping[str, Outcome]
    runs: Mapping[str, Run]
    static_beds: int
    static_curve: list[Record]
    rule: RuleOfThumb
    warnings: tuple[str, ...] = ()
    danger: str | None = None
    daily: bool = False

    def __getitem__(self, name: str) -> Outcome:
        return self.outcomes[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.outcomes)

    def __len__(self) -> int:
        return len(self.outcomes)

    @property
    def scenario(self) -> Scenario:
        """The scenario that was compared on."""
        return self.runs["optimal"].scenario

    def records(self) -> list[Record]:
        """A row per policy, with the attributes of `Outcome`."""
        return [asdict(outcome) for outcome in self.values()]

    def summary(self) -> str:
        """What the plan gains over the better simple rival, and over each of the analyst's rules."""
        rival = min((self[name] for name in _SIMPLER_WAYS), key=lambda o: (self._is_riskier(o), o.cost))
        aside = ", the better of the two simpler ways to set the beds"
        if self.scenario.goals.shortage_risk is not None:
            aside += " at this risk"
        own = [outcome for name, outcome in self.items() if name not in POLICY_LABELS]
        return " ".join(
            [
                self._against(rival, _SIMPLER_WAYS[rival.policy], aside),
                *(self._against(outcome, f'"{outcome.label}"') for outcome in own),
            ]
        )

    def to_dict(self) -> Record:
        """Everything but the runs, as plain values for JSON."""
        run = self.runs["optimal"]
        return {
            "scenario": run.scenario.name,
            **provenance(run.resolution, run.paths, run.seed),
            "currency": run.scenario.currency,
            "daily": self.daily,
            "warnings": list(self.warnings),
            "policies": self.records(),
            "static_beds": self.static_beds,
            "static_curve": self.static_curve,
            "rule": asdict(self.rule),
        }

    def _is_riskier(self, rival: Outcome) -> bool:
        goal = self.scenario.goals.shortage_risk
        if goal is None:
            return False
        limit = max(goal, self._risk(self["optimal"]))
        return not within(self._risk(rival), limit, self.runs["optimal"].paths)

    def _risk(self, outcome: Outcome) -> float:
        return float(getattr(outcome, risk_measure(self.daily)))

    def _against(self, rival: Outcome, name: str, aside: str = "") -> str:
        amount = f"{money(abs(rival.saving), rival.currency)} ({percent(abs(rival.saving_share))})"
        if self._is_riskier(rival):
            noun, risk = period_noun(self.scenario), percent(self._risk(rival))
            how = f"in its worst {noun} the chance of a shortage is {risk}"
            if self.daily:
                how = f"it runs short in {risk} of {noun}s"
            return (
                f"This plan costs {amount} {'less' if rival.saving >= 0 else 'more'} than {name}, which "
                f"misses the risk goal: {how}, against {percent(self._risk(self['optimal']))}."
            )
        if rival.saving_low > 0:
            return f"This plan saves {amount} against {name}{aside}."
        if rival.saving_high < 0:
            return (
                f"This plan costs {amount} more than {name}. It leaves {self['optimal'].shortage:,.1f} "
                f"patient-{period_noun(self.scenario)}s without a bed, against {rival.shortage:,.1f}."
            )
        return f"This plan does no better than {name}, within sampling error."
