"""Counts that show how a return was made, not who was in hospital. A row is a series of days."""

from datetime import timedelta
from itertools import compress

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from bedcore.calibration.smoothing import Floats, bridged
from bedcore.data import History
from bedcore.data.history import unchecked_copy
from bedcore.data.plausibility.missed_returns import CANNOT_EMPTY

_DAYS_AROUND, _DAYS_FOR_NOISE = 4, 42
_STEP_OVER_NOISE, _LEAST_STEP, _LEAST_NOISE = 8, 0.08, 0.2
# For longer periods: a change in the logarithm this far from the one before, in a sum this large.
_LONE_JUMP, _STEADY_SUM = 0.5, 30


def without_steps(logs: Floats) -> Floats:
    """The logarithms of a sum over sites, without the steps made as a site joins, leaves or reports late."""
    filled = bridged(logs)
    changes = np.diff(filled)
    around = np.median(sliding_window_view(changes, 2 * _DAYS_AROUND + 1, axis=1), axis=2)
    surprise = changes - np.pad(around, ((0, 0), (_DAYS_AROUND, _DAYS_AROUND)), "edge")
    scaled = np.abs(surprise) * np.exp(np.minimum(filled[:, 1:], filled[:, :-1]) / 2)
    counted = np.where(np.isnan(np.diff(logs)), np.nan, scaled)[:, -_DAYS_FOR_NOISE:]
    # One more value, so that no row is empty.
    usual = np.nanmedian(np.pad(counted, ((0, 0), (0, 1))), axis=1, keepdims=True)
    noise = np.maximum(usual, _LEAST_NOISE)
    steps = np.where((scaled > _STEP_OVER_NOISE * noise) & (np.abs(surprise) > _LEAST_STEP), surprise, 0)
    # A rise that is steep two days running is a surge. Such falls are too fast, and are late returns.
    rises = np.pad(np.maximum(surprise, 0), ((0, 0), (1, 1)))
    steps[(steps > 0) & (np.maximum(rises[:, :-2], rises[:, 2:]) > steps / 2)] = 0
    # The last count stays as it is, and the earlier ones move to meet it.
    later_steps = np.cumsum(steps[:, ::-1], axis=1)[:, ::-1]
    joined: Floats = logs + np.pad(later_steps, ((0, 0), (0, 1)))
    return joined


def sure_periods(neighbours: History) -> History:
    """Without periods that are flagged as incomplete, are last zeros after a busy time, or jump alone."""
    flagged, length = set(neighbours.incomplete), neighbours.period_days
    sure = np.array(
        [flagged.isdisjoint(start + timedelta(day) for day in range(length)) for start in neighbours.starts]
        if flagged
        else [True] * len(neighbours),
        bool,
    )
    columns = {
        name: own for name in ("admissions", "census") if (own := getattr(neighbours, name)) is not None
    }
    totals = np.nansum(list(columns.values()), axis=0) * sure
    if len(filled := np.flatnonzero(totals)) and totals[filled[-1]] >= CANNOT_EMPTY:
        sure[filled[-1] + 1 :] = False
    # A daily series shows its steps in `without_steps`. A weekly one has too few counts to show its noise.
    for counts in columns.values() if length > 1 else ():
        last = np.flatnonzero(sure & (counts > 0))[-4:]
        sure[last[_lone_jumps(counts[last])]] = False
    kept = {name: own[sure] for name, own in columns.items()}
    starts = tuple(compress(neighbours.starts, sure))
    return unchecked_copy(neighbours, starts=starts, mean_census=None, daily=None, **kept)


def _lone_jumps(counts: Floats) -> list[int]:
    """The last count but one if the last undoes its jump, or the last if it is the first to jump."""
    if len(counts) < 3 or np.median(counts) < _STEADY_SUM:
        return []
    logs = np.log(counts)
    *earlier, last = np.abs(np.diff(logs, 2)) > _LONE_JUMP
    if abs(logs[-1] - logs[-3]) < min(np.abs(np.diff(logs[-3:]))) / 2 and last:
        return [-2]
    return [-1] if last and not any(earlier) else []
