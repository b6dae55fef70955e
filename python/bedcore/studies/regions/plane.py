"""The (y, w) plane of one period: free isolation beds by list, with the rest of the state fixed."""

import math
import weakref
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from bedcore.engine.arrays import Amounts, Counts
from bedcore.engine.beds import bed_steps
from bedcore.engine.planes import PlaneDecisions, cost_after_plane, decide_plane, solved_range
from bedcore.engine.policy import Policy
from bedcore.engine.run import Run
from bedcore.engine.simulation import simulate
from bedcore.engine.state import State, checked_state
from bedcore.support.options import whole_number

_MOST_POINTS = 130
_SHORTEST_LIST_AXIS = 70
_TYPICAL_PATHS = 1000
_typical_runs: weakref.WeakKeyDictionary[Policy, Run] = weakref.WeakKeyDictionary()


class Plane:
    """Axes wide enough for every number of beds that can be chosen, thinned for a large hospital.

    A step in beds is one block, or one named ward, so the beds need not be evenly spaced.
    """

    def __init__(self, policy: Policy, period: int, state: State | None) -> None:
        scenario = policy.scenario
        self.policy = policy
        self.period = whole_number("period", period, 1, scenario.horizon.periods)
        self.state = state = checked_state(
            scenario, self.period, state or _typical_state(policy, self.period)
        )
        fewest, most, longest = solved_range(policy, self.period, state)

        steps = bed_steps(scenario, state.isolation_beds)
        shown = (min(fewest, state.isolation_beds) <= steps) & (steps <= max(most, state.isolation_beds))
        # Beds that are not a whole number of wards can be kept, but not moved to.
        self._landings = np.intersect1d(steps[shown], bed_steps(scenario, int(steps[0])))
        self.beds = _thinned(steps[shown], state.isolation_beds)

        wanted = max(2 * state.waiting, 2 * scenario.waiting_list.patients, _SHORTEST_LIST_AXIS)
        self.waiting = _thinned(np.arange(max(min(longest, wanted), state.waiting) + 1), 0)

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

    def stepped(self, beds: Counts, *, down: bool = False) -> Counts:
        """The beds one block or ward further on. Where there is none, they stay as they are."""
        at = np.searchsorted(self._landings, beds, side="left" if down else "right") - down
        inside = (at >= 0) & (at < len(self._landings))
        further = beds.copy()
        further[inside] = self._landings[at[inside]]
        return further

    def decisions(self, beds: Counts, waiting: Counts) -> PlaneDecisions:
        return decide_plane(self.policy, self.period, self.state, beds, waiting)

    def cost_after(self, chosen: Counts | None = None, referred: int = 0) -> Amounts:
        """H, the expected cost to go for every cell, once each row's beds are `chosen` and referrals made."""
        return cost_after_plane(
            self.policy, self.period, self.state, self.beds, self.waiting, chosen, referred
        )


def state_with(state: State, total_beds: int, isolation_beds: int, waiting: int) -> State:
    """The state in another cell. The ordinary ward holds no more patients than it then has beds."""
    ordinary = min(state.ordinary_patients, total_beds - isolation_beds)
    return replace(state, isolation_beds=isolation_beds, ordinary_patients=ordinary, waiting=waiting)


def _typical_state(policy: Policy, period: int) -> State:
    if policy not in _typical_runs:
        _typical_runs[policy] = simulate(policy, _TYPICAL_PATHS)
    return _typical_runs[policy].typical_state(period)


def _thinned(values: Counts, keep: int) -> Counts:
    """Every value, or a round number of them apart, with `keep` among them."""
    needed = (len(values) - 1) / _MOST_POINTS
    power = 10 ** max(0, math.floor(math.log10(max(needed, 1))))
    stride = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= needed)
    return values[int(np.searchsorted(values, keep)) % stride :: stride].astype(np.int64)
