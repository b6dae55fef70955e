"""The forecast's paths as a Markov chain, for the reviews after today's. docs/today.md has the method.

A later review sees one signal: the patients that it would expect once new beds are ready. Errors about that
signal are pooled over all days and paths, since one day's paths are too few to show a risk of 1 in 100.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bedcore import _core
from bedcore.engine.arrays import Counts

Floats = NDArray[np.float32]

NODES = 64
_EXTRA_PATIENTS = 8
"""Added before taking logarithms, so that an empty ward has one."""
_MEMORIES = (0.0, 0.5, 0.88)
"""The signal weighs three running means of the counts. Each keeps this share of itself from day to day."""
_NODE_POWER = 0.35
"""Nodes are even in this power of the patients, in which a day's change is about one size."""
_MARGIN = 0.08
_ERRORS_POOLED, _FEWEST_PATHS_POOLED = 20_000, 200
_LAW_POINTS = 128
_USUAL_GROWTH_OF_ERRORS, _ITS_WEIGHT = 0.7, 0.02


@dataclass(frozen=True, eq=False)
class PatientChain:
    """Fitted to `patients`, which is (paths, days + 1): this morning's, then as each day ends.

    Attributes:
        reviews: Their days, from 0.
        review_days: The usual days between them.
        lead: The signal is a forecast for so many days ahead, which also cover every refit.
        most_patients: Any more than these are all alike to a review.
    """

    patients: Counts
    reviews: tuple[int, ...]
    review_days: int
    lead: int
    most_patients: float
    nodes: int = NODES

    @cached_property
    def core(self) -> Any:
        """The chain as the induction takes it."""
        reviews, expected, signals = np.array(self.reviews), self._expected, self._signals
        at_nodes = np.log(self._node_powers) / _NODE_POWER
        node_signals = (at_nodes - expected[reviews + self.lead, None]).astype(np.float32)
        ahead = np.r_[reviews[1:], reviews[-1]] + self.lead
        fits = [self._fit(self._sample, lag, 0, node_signals, reviews + lag) for lag in range(self.lead + 1)]
        fits.append(self._fit(signals, self.review_days, self.lead, node_signals, ahead))
        (now, *centres), (_, *laws) = zip(*fits, strict=True)
        centre = np.stack(centres, axis=1).reshape(-1, self.nodes)
        chain = _core.daily.Chain()
        chain.signal = np.exp(at_nodes) - _EXTRA_PATIENTS
        chain.now = np.rint(now - _EXTRA_PATIENTS)
        chain.centre, chain.spread, chain.laws = (
            centre - _EXTRA_PATIENTS,
            centre**self._growth_of_errors,
            laws,
        )
        return chain

    def core_paths(self, patients: Counts) -> Any:
        """Any paths from the same morning, with the node that each is at in each review."""
        reviews, powers = np.array(self.reviews), self._node_powers.astype(np.float32)
        logs = (
            self._signals_of(self._deviations(patients))[reviews] + self._expected[reviews + self.lead, None]
        )
        per_node = (self.nodes - 1) / (powers[:, -1:] - powers[:, :1]) if self.nodes > 1 else 0
        places = (np.exp(_NODE_POWER * logs) - powers[:, :1]) * per_node + 0.5
        paths = _core.daily.Paths()
        paths.patients, paths.nodes = patients, places.clip(0, self.nodes - 1).astype(np.int32).T
        return paths

    def patients_at(self, review: int) -> NDArray[np.float64]:
        """About how many there are at each node on that review's morning."""
        day = self.reviews[review]
        shift = self._expected[day] - self._expected[day + self.lead]
        return np.asarray(self._node_powers[review] ** (1 / _NODE_POWER) * np.exp(shift) - _EXTRA_PATIENTS)

    @property
    def _days(self) -> int:
        return int(self.patients.shape[1]) - 1

    @cached_property
    def _expected(self) -> Floats:
        """The mean logarithm on each day. After the last it stays level."""
        means = _logs(self.patients).mean(axis=1, dtype=np.float64).astype(np.float32)
        return np.pad(means, (0, self.lead + self.review_days), mode="edge")

    def _deviations(self, patients: Counts) -> Floats:
        return _logs(patients) - self._expected[: self._days + 1, None]

    @cached_property
    def _sample(self) -> Floats:
        every = min(self.patients.size // _ERRORS_POOLED, len(self.patients) // _FEWEST_PATHS_POOLED)
        return self._deviations(self.patients[:: max(every, 1)])

    @cached_property
    def _weights(self) -> Floats:
        """Of each running mean in the signal."""
        before, after = self._pairs(self.lead)
        given = _running_means(self._sample)[:, before].reshape(len(_MEMORIES), -1).astype(np.float64)
        weights = np.linalg.lstsq(given @ given.T, given @ self._sample[after].ravel(), rcond=1e-9)[0]
        return np.asarray(weights, np.float32)

    def _signals_of(self, deviations: Floats) -> Floats:
        return np.tensordot(self._weights, _running_means(deviations), 1)

    @cached_property
    def _signals(self) -> Floats:
        return self._signals_of(self._sample)

    def _pairs(self, lag: int) -> tuple[slice, slice]:
        """Days, and those `lag` later. Today is left out, since its count may be an estimate."""
        lag = min(lag, self._days)
        first = min(1, self._days - lag)
        return slice(first, self._days + 1 - lag), slice(first + lag, self._days + 1)

    @cached_property
    def _node_powers(self) -> NDArray[np.float64]:
        reviews = np.array(self.reviews)
        logs = self._signals[reviews].astype(np.float64) + self._expected[reviews + self.lead, None]
        highest = np.minimum(logs.max(axis=1), np.log(self.most_patients + _EXTRA_PATIENTS))
        low, high = np.exp(_NODE_POWER * np.array([np.minimum(logs.min(axis=1), highest), highest]))
        if self.nodes == 1:
            return np.asarray(np.exp(_NODE_POWER * logs.mean(axis=1, keepdims=True)))
        margin = _MARGIN * np.maximum(high - low, 0.1 * high)
        return np.asarray(np.linspace(low - np.minimum(margin, low / 2), high + margin, self.nodes).T)

    def _centres_and_errors(self, deviations: Floats, lag: int, shift: int) -> tuple[float, Floats, Floats]:
        """The slope on the signal `lag` days before. `deviations` are from the mean `shift` days later."""
        before, after = self._pairs(lag)
        signals, expected = self._signals[before], self._expected[shift:][after, None]
        slope = float(np.vdot(signals, deviations[after])) / max(float(np.vdot(signals, signals)), 1e-12)
        centres = np.exp(expected + slope * signals)
        return slope, centres.ravel(), (np.exp(expected + deviations[after]) - centres).ravel()

    @cached_property
    def _growth_of_errors(self) -> float:
        """Errors grow as this power of the patients."""
        _, centres, errors = self._centres_and_errors(self._sample, self.lead, 0)
        sizes, errors = np.log(centres) - np.log(centres).mean(), np.abs(errors)
        usual = errors / centres**_USUAL_GROWTH_OF_ERRORS
        more = np.mean(sizes * usual) / max(usual.mean(), 1e-9) / (sizes.var() + _ITS_WEIGHT)
        return float(np.clip(_USUAL_GROWTH_OF_ERRORS + more, 0.5, 1))

    def _fit(
        self, deviations: Floats, lag: int, shift: int, node_signals: Floats, days: Counts
    ) -> tuple[Floats, Any]:
        """The centre at each review's nodes, for that review's one of `days`, and the law of its errors."""
        slope, centres, errors = self._centres_and_errors(deviations, lag, shift)
        at_nodes = np.exp(self._expected[days, None] + slope * node_signals)
        return at_nodes, error_law(errors / centres**self._growth_of_errors)


def error_law(errors: Floats) -> Any:
    """Each error is shared between the points on either side of it, which keeps every point's excess."""
    lowest = float(errors.min())
    step = max((float(errors.max()) - lowest) / (_LAW_POINTS - 1), 1e-6)
    places = (errors - lowest) / step
    below = np.minimum(places.astype(np.intp), _LAW_POINTS - 2)
    passed = np.bincount(below + 1, places - below, _LAW_POINTS)
    shares = (np.bincount(below, minlength=_LAW_POINTS) + passed - np.roll(passed, -1)) / len(errors)
    above = shares[:0:-1].cumsum()
    return _core.daily.ErrorLaw(lowest, step, [*(step * above.cumsum()[::-1]).tolist(), 0.0])


def _running_means(deviations: Floats) -> Floats:
    """(memories, days + 1, paths)."""
    kept = np.array(_MEMORIES, np.float32)[:, None]
    means = (1 - kept[..., None]) * deviations
    for day in range(1, len(deviations)):
        means[:, day] += kept * means[:, day - 1]
    return np.asarray(means)


def _logs(patients: Counts) -> Floats:
    """(days + 1, paths)."""
    return np.log(np.add(patients.T, _EXTRA_PATIENTS, dtype=np.float32, order="C"))
