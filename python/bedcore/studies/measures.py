"""The figures that every study reports of a run, under the same names."""

import math

from bedcore.advice.money import cash, harm
from bedcore.engine.run import Run
from bedcore.support.records import Record

_A_POINT = 0.01


def run_measures(run: Run, daily: bool = False) -> Record:
    """Means over the paths, of totals over the horizon unless named otherwise. `Outcome` describes each."""
    goal, chances = run.scenario.goals.shortage_risk, run.shortage_chance
    worst, share = float(chances.max()), float(chances.mean())
    return {
        "cost": run.mean_cost,
        "standard_error": run.standard_error,
        "cash": float(cash(run).mean()),
        "harm": float(harm(run).mean()),
        "shortage": float(run.shortage.sum(axis=1).mean()),
        "shortage_chance": run.any_shortage_chance,
        "worst_shortage_chance": worst,
        "meets_goal": None if goal is None else within(share if daily else worst, goal, run.paths),
        "diversions": float(run.diversions.sum(axis=1).mean()),
        "elective_admissions": float(run.elective_admissions.sum(axis=1).mean()),
        "mean_occupancy": float(run.occupancy.mean()),
        "mean_waiting": float(run.waiting.mean()),
        "subsidy_spend": float(run.cost_parts["subsidy"].mean()),
        "currency": run.scenario.currency,
        "share_of_periods_short": share,
    }


def risk_measure(daily: bool) -> str:
    """The name of the measure that a risk goal is set on."""
    return "share_of_periods_short" if daily else "worst_shortage_chance"


def within(chance: float, limit: float, paths: int) -> bool:
    """Whether a simulated chance keeps to a limit, to within a point or sampling error.

    The worst of many periods is often two standard errors out by luck alone, so three are allowed.
    """
    return chance <= limit + max(_A_POINT, 3 * math.sqrt(limit * (1 - limit) / paths))
