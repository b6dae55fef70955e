"""The (y, w) plane of one period: free isolation beds by list, with the rest of the state fixed."""

import math
import weakref
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from bedcore.engine.core_model import core_state
from bedcore.engine.policy import Policy
from bedcore.engine.simulation import Amounts, Counts, Run, simulate
from bedcore.engine.state import State, checked_state
from bedcore.support.options import whole_number

_MOST_POINTS = 130
_TYPICAL_PATHS = 1000
_typical_runs: weakref.WeakKeyDictionary[Policy, Run] = weakref.WeakKeyDictionary()


@dataclass(frozen=True)
class Choices:
    """The policy's answers, as arrays of [beds, waiting]."""

    to_isolation: Counts
    to_ordinary: Counts
    referrals: Counts
    value: Amounts
    outside: NDArray[np.bool_]


class Plane:
    """Axes wide enough for every number of beds that can be chosen, thinned for a large hospital."""

    def __init__(self, policy: Policy, period: int, state: State | None) -> None:
        scenario = policy.scenario
        self.policy = policy
        self.period = whole_number("period", period, 1, scenario.horizon.periods)
        self.state = state = checked_state(
            scenario, self.period, state or _typical_state(policy, self.period)
        )
        self.block = scenario.limits.conversion_block

        bed_nodes, _, list_nodes = policy._core.axes(self.period)
        most = min(bed_nodes[-1], policy._core.model.most_isolation_beds(state.ordinary_patients))
        self.fewest_beds = min(int(bed_nodes[0]), state.isolation_beds)
        self.most_beds = max(int(most), state.isolation_beds)
        self.beds = _through(state.isolation_beds, self.fewest_beds, self.most_beds, self.block)
        longest = min(int(list_nodes[-1]), max(2 * state.waiting, 2 * scenario.waiting_list.patients, 70))
        self.waiting = _through(0, 0, max(longest, state.waiting), 1)

    @property
    def fits(self) -> NDArray[np.bool_]:
        """The beds that leave room for the state's ordinary patients.

        Where beds turn over within a period, more than these can be chosen.
        """
        return self.beds + self.state.ordinary_patients <= self.policy.scenario.beds.total

    @property
    def after_peak(self) -> bool:
        scenario = self.policy.scenario
        expected, peak = scenario.arrivals.epidemic.expected, scenario.horizon.peak_period
        if isinstance(expected, tuple):
            return expected[self.period - 1] < max(expected[: self.period])
        return self.state.peak_period is not None or (isinstance(peak, int) and self.period > peak)

    def choices(self, beds: Counts, waiting: Counts) -> Choices:
        total = self.policy.scenario.beds.total
        lists = waiting.tolist()
        answers = np.concatenate(
            [
                self.policy._core.decide_plane(
                    self.period, core_state(state_with(self.state, total, count, 0)), [count], lists
                )
                for count in beds.tolist()
            ]
        )
        change = answers[..., 0].astype(np.int64) - beds[:, None]
        referrals = answers[..., 1].astype(np.int64)
        return Choices(
            change.clip(min=0), (-change).clip(min=0), referrals, answers[..., 2], answers[..., 3] > 0
        )

    def cost_after(self, converted: int = 0, referred: int = 0) -> Amounts:
        """H, the expected cost to go once this action is taken, for every cell."""
        state, beds, waiting = core_state(self.state), self.beds.tolist(), self.waiting.tolist()
        return self.policy._core.cost_after_plane(self.period, state, beds, waiting, converted, referred)[
            ..., 0
        ]


def state_with(state: State, total_beds: int, isolation_beds: int, waiting: int) -> State:
    """The state in another cell. The ordinary ward holds no more patients than it then has beds."""
    ordinary = min(state.ordinary_patients, total_beds - isolation_beds)
    return replace(state, isolation_beds=isolation_beds, ordinary_patients=ordinary, waiting=waiting)


def _typical_state(policy: Policy, period: int) -> State:
    if policy not in _typical_runs:
        _typical_runs[policy] = simulate(policy, _TYPICAL_PATHS)
    return _typical_runs[policy].typical_state(period)


def _through(point: int, low: int, high: int, unit: int) -> Counts:
    """Evenly spaced values from `low` to `high` that include `point`, a round number of units apart."""
    needed = (high - low) / unit / _MOST_POINTS
    power = 10 ** max(0, math.floor(math.log10(max(needed, 1))))
    step = unit * next(power * factor for factor in (1, 2, 5, 10) if power * factor >= needed)
    return np.arange(point - (point - low) // step * step, high + 1, step, dtype=np.int64)
