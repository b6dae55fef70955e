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
# A sum far under the real one would be taken for too few patients to learn from.
_OUTGROWN = 4


def chained_sum(parts: Parts, blank_is_zero: bool) -> Series:
    """The parts' sum on the dates when most reported. A part that joins, leaves or is late moves nothing.

    It starts again from the plain sum if that outgrows it severalfold. No date depends on a later one.
    """
    places = groups(parts.days - parts.days.min())
    days = parts.days[last_of_each(places)]
    counts = np.full((len(days), len(parts.labels)), np.nan)
    if blank_is_zero:  # Not before a part's first row, or one that joins later would count as reporting.
        counts[places, parts.numbers] = 0
        counts = np.fmax.accumulate(counts)
    counts[places, parts.numbers] = np.where(parts.values >= 0, parts.values, np.nan)
    usual, last_heard, last_above_zero, held = np.zeros((4, len(parts.labels)))
    levels: dict[int, float] = {}
    level, last_kept = 0.0, 0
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
        if (plain := now[reported | staying].sum() + _STEADYING) > _OUTGROWN * level:
            level = plain
        levels[day], held, last_kept = level, now, day
        usual[reported] = np.where(is_expected, 0.7 * usual + 0.3 * now, now)[reported]
        last_heard[reported], last_above_zero[reported & (own > 0)] = day, day
    return {date.fromordinal(day): float(max(round(n - _STEADYING), 0)) for day, n in levels.items()}


def chained_rises(parts: Parts, step: int) -> Series:
    """From running totals. Each part's own rises are chained, since its total says nothing of its pace."""
    known = np.flatnonzero(parts.values >= 0)
    order = known[np.lexsort((parts.days[known], parts.numbers[known]))]
    numbers, days, totals = parts.numbers[order], parts.days[order], parts.values[order]
    follows = (np.diff(numbers) == 0) & (np.diff(days) == step)
    rises = Parts(parts.labels, numbers[1:][follows], days[1:][follows], np.diff(totals)[follows])
    return chained_sum(rises, False) if follows.any() else {}


def _change(before: Counts, after: Counts) -> float:
    return float((after.sum() + _STEADYING) / (before.sum() + _STEADYING))
