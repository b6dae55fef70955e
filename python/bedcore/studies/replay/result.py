"""What a replay found, in figures and in words."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from datetime import date, timedelta

import numpy as np

from bedcore.advice.money import cash
from bedcore.engine.run import Counts, Run
from bedcore.scenario import Scenario
from bedcore.scenario.wording import period_noun
from bedcore.studies.outcomes import POLICY_LABELS
from bedcore.studies.replay.planner import ForecastRecord
from bedcore.studies.replay.wave import Wave
from bedcore.studies.rivals.daily_rivals import TrendRule
from bedcore.studies.rivals.rule_of_thumb import RuleOfThumb
from bedcore.support.records import Record, from_columns, provenance
from bedcore.support.wording import counted, listed, percent, whole

LABELS = {
    "optimal": POLICY_LABELS["optimal"],
    "best_static": "Best fixed beds, in hindsight",
    "rule_of_thumb": "Rule of thumb, tuned beforehand",
    "rule_of_thumb_in_hindsight": "Rule of thumb, tuned in hindsight",
    "occupancy_rule": "90/70 occupancy rule",
    "trend_rule": "Trend rule, tuned in hindsight",
    "hindsight": "Knowing the real series",
}
_IN_THE_SUMMARY = {
    "best_static": "the best fixed beds in hindsight",
    "rule_of_thumb": "the rule of thumb",
    "occupancy_rule": "the 90/70 rule",
    "trend_rule": "a trend rule tuned in hindsight",
}


@dataclass(frozen=True, eq=False)
class PolicyDays:
    """One policy in words, and on each day the beds that it held and its usable beds less patients."""

    description: str
    held: Counts
    spare: Counts


@dataclass(frozen=True, eq=False)
class Replay:
    """The plan and its rivals through a past wave. Made by `replay`.

    Results are by name: "optimal", "best_static", "rule_of_thumb", "rule_of_thumb_in_hindsight",
    "occupancy_rule", "trend_rule", the names of your own rules, and "hindsight".

    Attributes:
        runs: Each policy by period. Every path has the real epidemic, and a simulated ordinary ward.
        starts: The first day of each period.
        intervals: The 90% range for each period's admissions, as forecast the day before it began.
        static_beds: The best fixed number of beds.
        rule: The rule of thumb, tuned on the scenario's own epidemic.
        rule_in_hindsight: The same rule, tuned on this wave.
        notes: What was assumed.
        warnings: Doubts about the data, and figures that are made up.
    """

    runs: dict[str, Run]
    starts: tuple[date, ...]
    intervals: tuple[tuple[int, int], ...]
    static_beds: int
    rule: RuleOfThumb
    rule_in_hindsight: RuleOfThumb
    notes: tuple[str, ...]
    warnings: tuple[str, ...] = ()
    _days: Mapping[str, PolicyDays] = field(default_factory=dict, repr=False)
    _forecasts: tuple[ForecastRecord, ...] = field(default=(), repr=False)
    _trend_rule: TrendRule | None = field(default=None, repr=False)
    _wave: Wave | None = field(default=None, repr=False)

    @property
    def scenario(self) -> Scenario:
        """The hospital, over the wave's periods."""
        return self.runs["optimal"].scenario

    @property
    def daily(self) -> bool:
        """Whether every real day was paid for, and not only each period's last."""
        return self._wave is not None and self._wave.history.period_days == 1

    @property
    def cost(self) -> dict[str, float]:
        """Each policy's mean cost."""
        return {name: run.mean_cost for name, run in self.runs.items()}

    @property
    def shortage(self) -> dict[str, float]:
        """Patient-periods without an isolation bed."""
        return {name: self._in_periods(-days.spare) for name, days in self._days.items()}

    @property
    def idle_beds(self) -> dict[str, float]:
        """Bed-periods."""
        return {name: self._in_periods(days.spare) for name, days in self._days.items()}

    @property
    def coverage(self) -> float:
        """How often admissions fell in their 90% range; or the census, if the history has no admissions."""
        run = self.runs["optimal"]
        real, ranges = run.epidemic_arrivals[0], self.intervals
        if not self._has_admissions:
            real, ranges = run.isolation_patients[0], tuple(told.census for told in self._forecasts)
        return float(np.mean([low <= count <= high for count, (low, high) in zip(real, ranges, strict=True)]))

    @property
    def risks(self) -> Record:
        """Stated risks beside what happened, in periods.

        `expected_short` adds up the chances of a shortage that were stated as each period began, and `short`
        counts those that had one. `over_high` counts those whose busiest day passed its stated 95% level.
        """
        rows = self.period_records()
        return {
            "periods": len(rows),
            "expected_short": sum(row["stated_risk"] for row in rows),
            "short": sum(row["ran_short"] for row in rows),
            "over_high": sum(row["busiest"] > row["busiest_high"] for row in rows),
        }

    def records(self) -> list[Record]:
        """A row per policy."""
        shortage, idle_beds = self.shortage, self.idle_beds
        return [
            {
                "policy": name,
                "label": LABELS.get(name, name),
                "description": self._days[name].description,
                "cost": run.mean_cost,
                "cash": float(cash(run).mean()),
                "shortage": shortage[name],
                "idle_beds": idle_beds[name],
                "days_short": int((self._days[name].spare < 0).sum()),
            }
            for name, run in self.runs.items()
        ]

    def period_records(self) -> list[Record]:
        """A row per period: what happened, what was stated, and each policy's isolation beds at its end."""
        optimal, unknown = self.runs["optimal"], [None] * len(self.starts)
        lows, highs = zip(*self.intervals, strict=True) if self._has_admissions else (unknown, unknown)
        return from_columns(
            start=self.starts,
            admissions=optimal.epidemic_arrivals[0] if self._has_admissions else unknown,
            forecast_low=lows,
            forecast_high=highs,
            census=optimal.isolation_patients[0],
            **{f"{name}_beds": run.isolation_beds[0] for name, run in self.runs.items()},
            referrals=optimal.quantile("referrals", 0.5),
            shortage=optimal.shortage[0],
            busiest=optimal.busiest_patients[0],
            busiest_high=[told.busiest_high for told in self._forecasts],
            stated_risk=[told.shortage_chance for told in self._forecasts],
            ran_short=optimal.shortage[0] > 0,
        )

    def day_records(self) -> list[Record]:
        """A row per day: the patients, the plan's usable beds and shortage, and each policy's beds."""
        assert self._wave is not None
        census, spare = self._wave.census[1:], self._days["optimal"].spare
        return from_columns(
            day=[self.starts[0] + timedelta(day) for day in range(len(census))],
            census=census,
            usable_beds=census + spare,
            shortage=(-spare).clip(min=0),
            **{f"{name}_beds": days.held for name, days in self._days.items()},
        )

    def summary(self) -> str:
        """The plan's cost against its rivals', and how often its forecasts held."""
        rivals = _IN_THE_SUMMARY | {name: f'"{name}"' for name in self.runs if name not in LABELS}
        periods = counted(len(self.starts), period_noun(self.scenario))
        return (
            f"Over {periods} from {self.starts[0]}, the plan cost "
            f"{listed([f'{self._against(name)} {words}' for name, words in rivals.items()])}. "
            f"Its 90% forecasts held {percent(self.coverage)} of the time."
        )

    def risk_summary(self) -> str:
        """How often the stated risks came true."""
        risks, noun = self.risks, period_noun(self.scenario)
        return (
            f"By its stated risks, the plan expected to run short in {risks['expected_short']:.1f} of "
            f"{counted(risks['periods'], noun)}, and did in {risks['short']}. Patients passed the stated 95% "
            f"level in {risks['over_high']}, where {0.05 * risks['periods']:.1f} would be expected."
        )

    def to_dict(self) -> Record:
        """Everything but the runs, as plain values for JSON."""
        run = self.runs["optimal"]
        return {
            "scenario": run.scenario.name,
            **provenance(run.resolution, run.paths, run.seed),
            "currency": run.scenario.currency,
            "daily": self.daily,
            "cost": self.cost,
            "coverage": self.coverage,
            "risks": self.risks,
            "policies": self.records(),
            "periods": self.period_records(),
            "days": self.day_records(),
            "static_beds": self.static_beds,
            "rule": asdict(self.rule),
            "rule_in_hindsight": asdict(self.rule_in_hindsight),
            "trend_rule": self._trend_rule and asdict(self._trend_rule),
            "notes": list(self.notes),
            "warnings": list(self.warnings),
        }

    @property
    def _has_admissions(self) -> bool:
        return self._wave is None or self._wave.admissions is not None

    def _in_periods(self, daily: Counts) -> float:
        return float(daily.clip(min=0).sum() * len(self.starts) / len(daily))

    def _against(self, name: str) -> str:
        saving = 1 - self.cost["optimal"] / self.cost[name] if self.cost[name] else 0.0
        if abs(saving) < 0.005:
            return "about the same as"
        return f"{whole(100 * abs(saving))}% {'less' if saving > 0 else 'more'} than"
