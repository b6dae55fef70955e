"""The risk that a rival may run. A cheaper plan that leaves patients without a bed would be no rival."""

from dataclasses import dataclass

import numpy as np

from bedcore.engine.arrays import Amounts
from bedcore.engine.policy import Policy
from bedcore.engine.trial import Trial

TUNING_PATHS = 1000
_TUNING_PATHS_FOR_A_RISK = 4000  # A chance is noisier than a mean: this measures 5% to a third of a point.


@dataclass(frozen=True, eq=False)
class RiskLimit:
    """The highest chance of a shortage allowed in each period, and the futures on which to tune for it."""

    tuning: Trial
    chances: Amounts

    def excess(self, chances: Amounts) -> float:
        return float((chances - self.chances).clip(min=0).sum())


def risk_limit(policy: Policy, seed: int, threads: int | None) -> RiskLimit | None:
    """The scenario's goal, if it has one. Where the plan itself misses it, a rival may miss it as widely."""
    goal = policy.scenario.goals.shortage_risk
    if goal is None:
        return None
    tuning = Trial.draw(policy.scenario, _TUNING_PATHS_FOR_A_RISK, seed, threads=threads, tuning=True)
    return RiskLimit(tuning, np.maximum(goal, tuning.score(policy).shortage_chance))
