"""Summing other sites so that the sum shows their trend, and not who happened to report."""

from datetime import date

import numpy as np

from bedcore.data.arrays import Counts
from bedcore.data.formats.column import groups, last_of_each
from bedcore.data.totals.parts import Parts
from bedcore.data.totals.series import Series

# Beside this many patients, a 0 is a missed return.
_BUSY = 8
# A site that has been silent for longer has left.
_LONGEST_DELAY_DAYS = 28
_LONGEST_BRIDGE_DAYS = 7
# Added to both sums, so that a change from almost nobody is not a large ratio.
_STEADYING = 5


def chained_sum(parts: Parts, blank_is_zero: bool) -> Series:
    """The parts' sum on the dates when most reported. A part that joins, leaves or is late moves nothing.

    Its level is the plain sum's on the first of the fullest dates, so that later days seldom alter it.
    """
    places = groups(parts.days - parts.days.min())
    days = parts.days[last_of_each(places)]
    counts = np.full((len(days), len(parts.labels)), 0.0 if blank_is_zero else np.nan)
    counts[places, parts.numbers] = np.where(parts.values >= 0, parts.values, np.nan)
    usual, last_heard, last_above_zero, held = np.zeros((4, len(parts.labels)))
    levels: dict[int, float] = {}
    level, fullest, scale, last_kept = 1.0, -1, 1.0, 0
    for day, own in zip(days.tolist(), counts, strict=True):
        is_expected = day - last_heard <= _LONGEST_DELAY_DAYS
        reported = ~np.isnan(own) & ~((own == 0) & (usual >= _BUSY) & is_expected)
        if 2 * reported.sum() <= (reported | is_expected).sum():
            continue
        was_blank = (own >= _BUSY) & (held == 0) & (day - last_above_zero > _LONGEST_DELAY_DAYS)
        staying = (last_heard >= max(last_kept + 1 - _LONGEST_BRIDGE_DAYS, 1)) & ~was_blank
        in_both = staying & reported & (last_heard == last_kept)
        # A short gap is bridged at the others' pace. Dropping the site for it would make the level wander.
        now = np.where(reported, own, held * _change(held[in_both], own[in_both]))
        level *= _change(held[staying], now[staying])
        levels[day], held, last_kept = level, now, day
        usual[reported] = np.where(is_expected, 0.7 * usual + 0.3 * now, now)[reported]
        last_heard[reported], last_above_zero[reported & (own > 0)] = day, day
        if (active := int((now[reported] > 0).sum())) > fullest:
            fullest, scale = active, (now[reported].sum() + _STEADYING) / level
    return {date.fromordinal(day): float(max(round(scale * n - _STEADYING), 0)) for day, n in levels.items()}


def _change(before: Counts, after: Counts) -> float:
    return float((after.sum() + _STEADYING) / (before.sum() + _STEADYING))
