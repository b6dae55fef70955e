"""The level and growth of a series of counts: a Kalman filter on their logarithms.

    growth(t) = damping × growth(t − 1) + a shock
    level(t)  = level(t − 1) + growth(t) + a shock
    log(count(t) + ½) = level(t) + the chance variation of a count

Small counts are noisy, so the filter follows them slowly; large ones it follows closely.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Dynamics:
    """How a stream behaves from week to week. The shocks are standard deviations on the log scale."""

    damping: float
    growth_shock: float
    level_shock: float
    scatter: float
    usual_cv: float

    def per_period(self, weeks: float) -> "Dynamics":
        damping = self.damping**weeks
        # Growth per period scales with its length, and keeps its long-run spread.
        spread = weeks * self.growth_shock / math.sqrt(1 - self.damping**2)
        return Dynamics(
            damping,
            spread * math.sqrt(1 - damping**2),
            self.level_shock * math.sqrt(weeks),
            self.scatter / math.sqrt(weeks),
            self.usual_cv * math.sqrt(weeks),
        )


# Weekly log growth then has a standard deviation of 0.3 before count noise, as real epidemics do.
EPIDEMIC = Dynamics(damping=0.7, growth_shock=0.2, level_shock=0.1, scatter=0.05, usual_cv=0.22)
# Emergency and elective arrivals drift, and holidays scatter them, but they have no momentum.
ROUTINE = Dynamics(damping=0.0, growth_shock=0.0, level_shock=0.04, scatter=0.06, usual_cv=0.07)


@dataclass(frozen=True)
class Trend:
    """The next period's mean and log growth, and the mean that was foreseen for each count but the first."""

    mean: float
    growth: float
    foreseen: tuple[float, ...]


def follow(periods: Sequence[int], counts: Sequence[float], dynamics: Dynamics) -> Trend:
    """`periods` number the counts, and may skip."""
    damping, shock = dynamics.damping, dynamics.growth_shock**2
    level, growth = math.log(counts[0] + 0.5), 0.0
    # The state's covariance matrix is [[of_level, between], [between, of_growth]].
    of_level, between = dynamics.scatter**2 + 1 / (counts[0] + 1), 0.0
    of_growth = shock / (1 - damping**2)
    means = []
    observed = dict(zip(periods, counts, strict=True))
    for period in range(periods[0] + 1, periods[-1] + 2):
        growth *= damping
        level += growth
        of_growth = damping**2 * of_growth + shock
        of_level += 2 * damping * between + of_growth + dynamics.level_shock**2
        between = damping * between + of_growth
        count = observed.get(period)
        if count is None and period <= periods[-1]:
            continue
        # The mean lies above the median; the cap keeps a long gap from inflating it.
        means.append(max(math.exp(level + min(of_level, 0.25) / 2) - 0.5, 0.0))
        if count is not None:
            spread = of_level + dynamics.scatter**2 + 1 / ((count + math.exp(level)) / 2 + 0.5)
            surprise = math.log(count + 0.5) - level
            level += of_level / spread * surprise
            growth += between / spread * surprise
            of_growth -= between**2 / spread
            between -= of_level * between / spread
            of_level -= of_level**2 / spread
    return Trend(means[-1], growth, tuple(means[:-1]))
