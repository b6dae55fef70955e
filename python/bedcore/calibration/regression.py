"""The law of a change in a logarithm, some steps ahead, as a regression on signals from the past.

    change = centre + shape(Z) × (above if Z > 0 else below)

Z is standard normal. The centre, and the logarithms of the two spreads, are sums of weighted signals.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from bedcore.calibration.smoothing import Floats

SHAPE_LEVELS = (0.001, 0.01, 0.05, 0.2, 0.5, 0.8, 0.95, 0.99, 0.999)
SHAPE_SCORES = np.array([NormalDist().inv_cdf(level) for level in SHAPE_LEVELS])
# Past the last fitted step the spread grows slowly, since waves end rather than wander without limit.
_LATE_WIDENING_POWER = 0.1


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

    def towards(self, other: "ChangeLaw", share: float) -> "ChangeLaw":
        """The law that lies this share of the way to another."""
        ours, theirs = vars(self).values(), vars(other).values()
        return ChangeLaw(*(own + share * (its - own) for own, its in zip(ours, theirs, strict=True)))

    def quantiles(self, step: int, levels: tuple[float, ...]) -> Floats:
        return self._changes(step, _between_shape_levels(levels))

    def equally_likely(self, step: int, count: int) -> Floats:
        """So many changes, in rising order."""
        return self._changes(step, _evenly_between_shape_levels(count))

    def _changes(self, step: int, weights: Floats) -> Floats:
        errors, below, above = self.shape[step] @ weights, self.below[step], self.above[step]
        changes: Floats = self.centre[step] + below * errors + (above - below) * np.maximum(errors, 0)
        return changes


def _between_shape_levels(levels: Iterable[float]) -> Floats:
    """The weight of each of `SHAPE_LEVELS` at each of these levels, on the scale of normal scores."""
    scores = [NormalDist().inv_cdf(level) for level in levels]
    return np.array([np.interp(scores, SHAPE_SCORES, row) for row in np.eye(len(SHAPE_LEVELS))])


@lru_cache(maxsize=4)
def _evenly_between_shape_levels(count: int) -> Floats:
    return _between_shape_levels((index + 0.5) / count for index in range(count))


@dataclass(frozen=True, eq=False)
class Regression:
    """Each signal's weight at each of the fitted `steps`, and the shape there."""

    steps: Floats
    centre: Mapping[str, Floats]
    below: Mapping[str, Floats]
    above: Mapping[str, Floats]
    shape: Floats

    def law(self, signals: Signals, ahead: Floats) -> ChangeLaw:
        """The first series' law at the steps `ahead`. Past the last fitted step, only its spread changes."""

        def total(weights: Mapping[str, Floats], values: Mapping[str, Floats]) -> Floats:
            totals: Floats = np.array([values[name][0] for name in weights]) @ np.array(
                list(weights.values())
            )
            return totals

        def spread(weights: Mapping[str, Floats]) -> Floats:
            fitted = np.interp(np.log(ahead), np.log(self.steps), total(weights, signals.spread))
            late: Floats = np.maximum(ahead / self.steps[-1], 1) ** _LATE_WIDENING_POWER
            return np.exp(fitted) * late

        return ChangeLaw(
            np.interp(ahead, np.r_[0, self.steps], np.r_[0, total(self.centre, signals.centre)]),
            spread(self.below),
            spread(self.above),
            np.array([np.interp(ahead, self.steps, level) for level in self.shape.T]).T,
        )
