"""Walking through a past wave, planning each period on what was known by then."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from datetime import date, timedelta

from bedcore import _core
from bedcore.calibration.fitting import checked_share, fit
from bedcore.data import DataError, History
from bedcore.engine.core_model import core_model
from bedcore.engine.policy import solve_model
from bedcore.engine.simulation import Run, as_run, draw_futures
from bedcore.engine.trial import Trial
from bedcore.scenario import Scenario
from bedcore.scenario.wording import period_noun
from bedcore.studies.compare import POLICY_LABELS
from bedcore.studies.replay.wave import Wave, find_wave, remaining
from bedcore.studies.rivals.fixed_beds import holding, static_curve
from bedcore.studies.rivals.rule_of_thumb import RuleOfThumb, core_rule, tune, tune_in_advance
from bedcore.support.options import Progress, checked_resolution, part_of, report, thread_count
from bedcore.support.records import Record, from_columns, provenance
from bedcore.support.wording import counted, percent, whole

_LABELS = {
    "optimal": POLICY_LABELS["optimal"],
    "best_static": "Best fixed beds, in hindsight",
    "rule_of_thumb": "Rule of thumb, tuned beforehand",
    "rule_of_thumb_in_hindsight": "Rule of thumb, tuned in hindsight",
    "hindsight": "Knowing the real series",
}


@dataclass(frozen=True, eq=False)
class Replay:
    """Results by name: "optimal", "best_static", "rule_of_thumb", "rule_of_thumb_in_hindsight", "hindsight".

    The epidemic is the real one on every path; they differ only in the simulated ordinary ward.
    """

    runs: dict[str, Run]
    starts: tuple[date, ...]
    intervals: tuple[tuple[int, int], ...]
    """The 90% interval for each period's admissions, as forecast a period before."""
    static_beds: int
    rule: RuleOfThumb
    rule_in_hindsight: RuleOfThumb
    notes: tuple[str, ...]

    @property
    def cost(self) -> dict[str, float]:
        return {name: run.mean_cost for name, run in self.runs.items()}

    @property
    def shortage(self) -> dict[str, float]:
        """Patient-periods without an isolation bed."""
        return {name: float(run.shortage.sum(axis=1).mean()) for name, run in self.runs.items()}

    @property
    def idle_beds(self) -> dict[str, float]:
        """Bed-periods."""
        return {name: float(run.idle_beds.sum(axis=1).mean()) for name, run in self.runs.items()}

    @property
    def coverage(self) -> float:
        admissions = self.runs["optimal"].epidemic_arrivals[0].tolist()
        inside = [low <= real <= high for real, (low, high) in zip(admissions, self.intervals, strict=True)]
        return inside.count(True) / len(inside)

    def records(self) -> list[Record]:
        """A row per policy."""
        descriptions = {
            "optimal": "Calibrated and solved each period, on the data so far.",
            "best_static": f"Move to {counted(self.static_beds, 'isolation bed')} and hold them.",
            "rule_of_thumb": self.rule.summary(),
            "rule_of_thumb_in_hindsight": self.rule_in_hindsight.summary(),
            "hindsight": "The best plan for a planner who knew every period's patients.",
        }
        columns: dict[str, Mapping[str, object]] = {
            "label": _LABELS,
            "description": descriptions,
            "cost": self.cost,
            "shortage": self.shortage,
            "idle_beds": self.idle_beds,
        }
        return [
            {"policy": name} | {column: values[name] for column, values in columns.items()}
            for name in self.runs
        ]

    def period_records(self) -> list[Record]:
        """A row per period: what happened, what was forecast, and each policy's median isolation beds."""
        optimal = self.runs["optimal"]
        return from_columns(
            start=self.starts,
            admissions=optimal.epidemic_arrivals[0],
            forecast_low=[low for low, _ in self.intervals],
            forecast_high=[high for _, high in self.intervals],
            census=optimal.isolation_patients[0],
            **{f"{name}_beds": run.quantile("isolation_beds", 0.5) for name, run in self.runs.items()},
            referrals=optimal.quantile("referrals", 0.5),
            shortage=optimal.quantile("shortage", 0.5),
        )

    def summary(self) -> str:
        def against(name: str) -> str:
            saving = 1 - self.cost["optimal"] / self.cost[name] if self.cost[name] else 0.0
            if abs(saving) < 0.005:
                return "about the same as"
            return f"{whole(100 * abs(saving))}% {'less' if saving > 0 else 'more'} than"

        periods = counted(len(self.starts), period_noun(self.runs["optimal"].scenario))
        return (
            f"Over {periods} from {self.starts[0]}, the plan cost {against('best_static')} the best "
            f"fixed beds in hindsight, and {against('rule_of_thumb')} the rule of thumb. Its 90% "
            f"forecasts held {percent(self.coverage)} of the time."
        )

    def to_dict(self) -> Record:
        run = self.runs["optimal"]
        return {
            "scenario": run.scenario.name,
            **provenance(run.resolution, run.paths, run.seed),
            "cost": self.cost,
            "coverage": self.coverage,
            "policies": self.records(),
            "periods": self.period_records(),
            "static_beds": self.static_beds,
            "rule": asdict(self.rule),
            "rule_in_hindsight": asdict(self.rule_in_hindsight),
            "notes": list(self.notes),
        }


def replay(
    scenario: Scenario,
    history: History,
    start: date | str | None = None,
    periods: int | None = None,
    *,
    share: float = 1.0,
    resolution: str = "standard",
    paths: int = 200,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Replay:
    """Each period: calibrate on the data so far, solve, act, then meet the real admissions and census.

    By default it starts after three periods of data, and runs for the scenario's horizon, which also limits
    how far ahead each period's plan looks. `share` scales a region's data to one hospital.
    """
    if not isinstance(history, History):
        raise DataError(f"A replay needs a History, not a {type(history).__name__}.")
    share = checked_share(share)
    wave = find_wave(scenario, history, start, periods, share, seed)
    model = core_model(wave.scenario, wave.census)
    futures = draw_futures(wave.scenario, model, paths, seed, threads)
    trial = Trial(wave.scenario, futures, checked_resolution(resolution), threads, wave.census)

    simulation = _core.Simulation(model, futures, True)
    intervals = []
    for passed in range(len(wave.starts)):
        known = _known_at(wave, simulation, passed, scenario.horizon.periods)
        calibration = fit(known, history, wave.starts[passed] - timedelta(1), share)
        intervals.append(calibration.interval)
        # Today's patients are counted, even where the history has no census to calibrate on.
        counted_today = {"isolation_ward.patients": known.isolation_ward.patients}
        solving = part_of(progress, 0.85 * passed / len(wave.starts), 0.85 * (passed + 1) / len(wave.starts))
        policy = solve_model(
            core_model(calibration.scenario.replace(counted_today)), resolution, threads, solving
        )
        simulation.follow_fresh_plan(policy, thread_count(threads), None)

    curve = static_curve(trial, False, part_of(progress, 0.85, 0.92))
    static_beds = min(curve, key=curve.__getitem__)
    rule = tune_in_advance(scenario, seed, threads, part_of(progress, 0.92, 0.95))
    rule_in_hindsight = tune(wave.scenario, model, futures, threads, part_of(progress, 0.95, 0.97))
    runs = {
        "optimal": as_run(wave.scenario, resolution, simulation, futures),
        "best_static": trial.solve_and_run(holding(static_beds), None, fixed_beds=True)[0],
        "rule_of_thumb": trial.run(core_rule(rule)),
        "rule_of_thumb_in_hindsight": trial.run(core_rule(rule_in_hindsight)),
        "hindsight": trial.solve_and_run({}, part_of(progress, 0.97, 1))[0],
    }
    report(progress, 1.0)
    return Replay(runs, wave.starts, tuple(intervals), static_beds, rule, rule_in_hindsight, _notes(wave))


def _known_at(wave: Wave, simulation: _core.Simulation, passed: int, horizon: int) -> Scenario:
    """The hospital as a period starts, on the path with the median list. The plan serves the others too."""
    scenario = remaining(wave, passed, horizon)
    if passed == 0:
        return scenario
    counts = {name: values[:, passed - 1] for name, values in simulation.counts.items()}
    path = counts["waiting"].argsort(kind="stable")[len(counts["waiting"]) // 2]
    return scenario.replace(
        {
            "beds.isolation": counts["isolation_beds"][path],
            "isolation_ward.patients": wave.census[passed - 1],
            "ordinary_ward.patients": counts["ordinary_patients"][path],
            "waiting_list.patients": counts["waiting"][path],
        }
    )


def _notes(wave: Wave) -> tuple[str, ...]:
    beds = wave.scenario.beds.total
    if max(wave.census) <= beds:
        return wave.notes
    return (
        *wave.notes,
        f"The census reaches {max(wave.census):,}, and the hospital has {beds:,} beds. If the data cover a "
        "region, set share to the hospital's part.",
    )
