"""The law of a change in a logarithm, some steps ahead, as a regression on signals from the past.

    change = centre + shape(Z) × (above if Z > 0 else below)

Z is standard normal. The centre, and the logarithms of the two spreads, are sums of weighted signals.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from bedcore.calibration.smoothing import Floats

SHAPE_LEVELS = (0.001, 0.01, 0.05, 0.2, 0.5, 0.8, 0.95, 0.99, 0.999)
SHAPE_SCORES = np.array([NormalDist().inv_cdf(level) for level in SHAPE_LEVELS])
# Past the last fitted step the spread grows slowly, since waves end rather than wander without limit.
_LATE_WIDENING_POWER = 0.25


class Signals(NamedTuple):
    """What the past says of the change to come, and of its spread: by name, a value for each series."""

    centre: dict[str, Floats]
    spread: dict[str, Floats]


@dataclass(frozen=True, eq=False)
class ChangeLaw:
    """One series' law at each step ahead. `shape` is steps by `SHAPE_LEVELS`."""

    centre: Floats
    below: Floats
    above: Floats
    shape: Floats

    def widened(self, factor: float, variance: Floats | float = 0.0) -> "ChangeLaw":
        """With its spreads multiplied, and then the variance of an independent normal error added."""
        # A spread is a mean absolute error, whose square is 2/π of a normal law's variance.
        below, above = (
            np.sqrt((factor * own) ** 2 + 2 / np.pi * variance) for own in (self.below, self.above)
        )
        return replace(self, below=below, above=above)

    def at(self, scores: Floats) -> Floats:
        """The changes at these normal scores. Both are steps by any number."""
        errors = np.array(
            [np.interp(z, SHAPE_SCORES, own) for z, own in zip(scores, self.shape, strict=True)]
        )
        changes: Floats = self.centre[:, None] + errors * np.where(
            errors > 0, self.above[:, None], self.below[:, None]
        )
        return changes

    def paths(self, shocks: Floats) -> Floats:
        """The changes along paths, from independent normal shocks. Both are steps by paths.

        A forecast's error after h steps is a sum of h shocks, and the weight of the oldest is what that step
        adds to the variance. So the spreads alone settle how the steps hang together: a jump in a rough
        series fades, and one in a smooth series is the start of a trend.
        """
        variance = np.maximum.accumulate((self.below + self.above) ** 2)
        echo, steps = np.sqrt(np.diff(variance, prepend=0)), np.arange(len(variance))
        weights = np.tril(echo[steps[:, None] - steps]) / np.sqrt(variance)[:, None]
        return self.at(weights @ shocks)


@dataclass(frozen=True, eq=False)
class Regression:
    """Each signal's weight at each of the fitted `steps`, and the shape there."""

    steps: Floats
    centre: Mapping[str, Floats]
    below: Mapping[str, Floats]
    above: Mapping[str, Floats]
    shape: Floats

    def law(self, signals: Signals, ahead: Floats, stale: float = 0, row: int = 0) -> ChangeLaw:
        """One series' law at the steps `ahead`. Its last `stale` steps were not counted, but estimated."""

        def total(weights: Mapping[str, Floats], values: Mapping[str, Floats]) -> Floats:
            totals: Floats = np.array([values[name][row] for name in weights]) @ np.array(
                list(weights.values())
            )
            return totals

        def spread(weights: Mapping[str, Floats]) -> Floats:
            fitted = np.interp(uncounted, np.log(self.steps), total(weights, signals.spread))
            late: Floats = np.maximum(uncounted - np.log(self.steps[-1]), 0)
            return np.exp(fitted + _LATE_WIDENING_POWER * late)

        uncounted = np.log(ahead + stale)
        return ChangeLaw(
            np.interp(ahead, np.r_[0, self.steps], np.r_[0, total(self.centre, signals.centre)]),
            spread(self.below),
            spread(self.above),
            np.array([np.interp(ahead + stale, self.steps, level) for level in self.shape.T]).T,
        )
