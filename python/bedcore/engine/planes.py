"""A policy's costs and decisions over many numbers of isolation beds and lengths of list."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bedcore.engine.arrays import Amounts, Counts
from bedcore.engine.core_model import state_fields
from bedcore.engine.policy import Policy
from bedcore.engine.state import State
from bedcore.support.options import whole_number

_BEDS, _ORDINARY_PATIENTS, _WAITING = 0, 2, 3  # Columns of a table of states.


@dataclass(frozen=True)
class PlaneDecisions:
    """A policy's answers, as arrays of [beds, waiting].

    Attributes:
        isolation_beds: The beds chosen.
        referrals: The referrals chosen.
        value: The expected cost from that state on.
        outside: Whether the state lies outside what was solved for.
    """

    isolation_beds: Counts
    referrals: Counts
    value: Amounts
    outside: NDArray[np.bool_]


def solved_range(policy: Policy, period: int, state: State) -> tuple[int, int, int]:
    """The fewest beds that were solved for, the most that can be chosen in `state`, and the longest list."""
    beds, _, lists = policy._core.axes(_checked(policy, period))
    most = min(beds[-1], policy._core.model.most_isolation_beds(state.ordinary_patients))
    return int(beds[0]), int(most), int(lists[-1])


def decide_plane(
    policy: Policy, period: int, state: State, beds: ArrayLike, waiting: ArrayLike
) -> PlaneDecisions:
    """The decisions in `state`, with other beds and lists. Ordinary patients are cut to fit their beds."""
    plane = _plane(state, beds, waiting)
    ordinary_beds = policy.scenario.beds.total - plane[..., _BEDS]
    plane[..., _ORDINARY_PATIENTS] = np.minimum(state.ordinary_patients, ordinary_beds)
    answers = policy._answers(_checked(policy, period), plane.reshape(-1, plane.shape[2]))
    chosen, referrals, value, outside = (column.reshape(plane.shape[:2]) for column in answers)
    return PlaneDecisions(chosen.astype(np.int64), referrals.astype(np.int64), value, outside > 0)


def cost_after_plane(
    policy: Policy,
    period: int,
    state: State,
    beds: ArrayLike,
    waiting: ArrayLike,
    chosen: ArrayLike | None = None,
    referred: int = 0,
) -> Amounts:
    """H by [beds, waiting]: the expected cost of all but conversions and subsidy, once an action is taken.

    The action moves each of `beds` to its own one of `chosen`, or keeps it. It need not be allowed.
    """
    plane = _plane(state, beds, waiting)
    action = np.full((*plane.shape[:2], 2), float(referred))
    action[..., 0] = np.reshape(beds if chosen is None else chosen, (-1, 1))
    table = np.dstack([plane, action]).reshape(-1, plane.shape[2] + 2)
    return policy._core.cost_after(_checked(policy, period), table).reshape(plane.shape[:2])


def subsidy_cost(policy: Policy, period: int, referrals: int) -> float:
    """What the solve charged for these referrals, with the price of a budget."""
    return policy._core.model.subsidy_in(period)(referrals)


def _checked(policy: Policy, period: int) -> int:
    return whole_number("period", period, 1, policy.scenario.horizon.periods)


def _plane(state: State, beds: ArrayLike, waiting: ArrayLike) -> Amounts:
    plane = np.tile(np.array(state_fields(state), np.float64), (np.size(beds), np.size(waiting), 1))
    plane[..., _BEDS] = np.reshape(beds, (-1, 1))
    plane[..., _WAITING] = waiting
    return plane
