"""Drawing the (y, w) region map: where converting pays, where referring pays, and what the policy does."""

import numpy as np

from bedcore.engine.arrays import Amounts, Counts
from bedcore.engine.planes import subsidy_cost
from bedcore.engine.policy import Policy
from bedcore.engine.state import State
from bedcore.studies.regions.plane import Plane
from bedcore.studies.regions.result import NUMERALS, RegionMap

__all__ = ["NUMERALS", "RegionMap", "region_map"]

_ROUNDING_NOISE = 4e-7  # Of a cost held in single precision.


def region_map(
    policy: Policy,
    period: int = 1,
    state: State | None = None,
    *,
    after_peak: bool | None = None,
    wide: bool = False,
) -> RegionMap:
    """Map a policy over free isolation beds and the waiting list, with the rest of the state fixed.

    Under goals, a step pays if it does so at the prices that they imply.

    Args:
        policy: From `solve`.
        period: Counted from 1.
        state: The state to draw the plane through. Left out, it is a typical simulated one.
        after_peak: Whether "converting" means converting back. Left out, the state and period decide.
        wide: A ward with a mean stay can give up beds that are occupied today. This extends y over those
            too; the ordinary ward is then taken to be full when deciding (see `RegionMap.state_at`).

    Returns:
        The regions, their curves, and the policy's decision in every cell.

    Raises:
        InputError: The period is outside the horizon, or the hospital cannot be in that state.
    """
    plane = Plane(policy, period, state)
    after_peak = plane.after_peak if after_peak is None else after_peak
    converting, referring, noise = _savings(plane, after_peak)
    y, w = plane.beds - plane.state.isolation_patients, plane.waiting

    # Each curve lies where the savings, summed along the way, are greatest. That is where they change sign
    # if H is convex, and still the place to stop if it is not.
    def end_of_converting(savings: Amounts) -> Counts:
        gaps = np.diff(y)[:, None]
        if after_peak:
            return len(y) - 1 - _best_stop((savings[1:] * gaps)[::-1])
        return _best_stop(savings[:-1] * gaps)

    curve_y = end_of_converting(converting)
    curve_z = end_of_converting(converting - np.where(w > 0, referring, referring[:, [min(1, len(w) - 1)]]))
    curve_w = len(w) - 1 - _best_stop(referring.T[:0:-1] - noise)
    crossing = int(np.argmax(np.arange(len(w)) >= curve_w[curve_y]))

    converts, refers = converting > noise, referring > noise
    both = np.where(w < w[crossing], 4, np.where(converting >= referring, 2, 3))
    region = np.select([converts & refers, converts, refers], [both, 1, 5], 6)
    kept = np.ones(len(y), dtype=bool) if wide else plane.fits
    decisions = plane.decisions(plane.beds[kept], w)
    change = decisions.isolation_beds - plane.beds[kept, None]
    return RegionMap(
        policy=policy,
        period=plane.period,
        state=plane.state,
        after_peak=after_peak,
        y=y[kept],
        w=w,
        region=region[kept],
        to_isolation=change.clip(min=0),
        to_ordinary=(-change).clip(min=0),
        referrals=decisions.referrals,
        outside=decisions.outside,
        curve_y=y[curve_y],
        curve_w=w[curve_w][kept],
        curve_z=y[curve_z],
        target=(int(y[curve_y[crossing]]), int(w[crossing])),
    )


def _savings(plane: Plane, after_peak: bool) -> tuple[Amounts, Amounts, float]:
    """What converting one block or ward saves for each bed, and what one referral saves; 0 if impossible."""
    policy, staying = plane.policy, plane.cost_after()
    chosen = plane.stepped(plane.beds, down=after_peak)
    moved = np.abs(chosen - plane.beds)
    one_bed = policy.scenario.costs.to_ordinary if after_peak else policy.scenario.costs.to_isolation
    converting = (staying - plane.cost_after(chosen)) / moved.clip(min=1)[:, None] - one_bed
    converting[moved == 0] = 0
    referring = staying - plane.cost_after(referred=1) - subsidy_cost(policy, plane.period, 1)
    referring[:, plane.waiting == 0] = 0
    return converting, referring, _ROUNDING_NOISE * float(np.abs(staying).min())


def _best_stop(savings: Amounts) -> Counts:
    """For each column, how many of the steps down its rows to take, so as to save the most."""
    collected = np.concatenate([np.zeros((1, savings.shape[1])), savings.cumsum(axis=0)])
    stops: Counts = collected.argmax(axis=0)
    return stops
