"""Counts carried forward unchanged."""

import math
from collections.abc import Iterator
from itertools import pairwise

from bedcore.data.plausibility.recent import Finding, Recent

_DAILY_TURNOVER = 0.25
_LEAST_COUNT = 5


def carried_forward(recent: Recent) -> Iterator[Finding]:
    """The last counts repeat for longer than chance allows, in a series that used to vary."""
    if sum(recent.admissions[-14:]) < _LEAST_COUNT:
        return  # With nobody admitted, a census may well stand still.
    columns = {"admissions": recent.admissions, "census": recent.census}
    repeats = {name: _repeats(counts, 1) for name, counts in columns.items()}
    chances = {
        "admissions": _chance_of_a_repeat(recent.admissions, repeats["admissions"], 2.0),
        "census": _chance_of_a_repeat(
            recent.census, repeats["census"], min(1, _DAILY_TURNOVER * recent.step)
        ),
    }
    both = min(repeats.values())
    for what, length, chance in (
        ("admissions and the census are", both, chances["admissions"] * chances["census"]),
        ("admissions are", repeats["admissions"], chances["admissions"]),
        ("census is", repeats["census"], chances["census"]),
    ):
        if chance**length < recent.limits.repeat_chance:
            span = range(recent.size - length, recent.size)
            yield Finding(
                "carried", span, f"For {{when}} the {what} the same as just before, as if carried forward."
            )
            return
    copied = _repeats(recent.admissions, 7) if recent.step == 1 else 0
    if 7 <= copied <= 14 <= recent.size - copied and sum(recent.admissions[-7:]) >= 35:
        complaint = "The admissions for {when} repeat those of a week before, day for day."
        yield Finding("carried", range(recent.size - copied, recent.size), complaint)


def _repeats(counts: list[float], apart: int) -> int:
    length = 0
    while length + apart < len(counts) and counts[-1 - length] == counts[-1 - length - apart]:
        length += 1
    return length


def _chance_of_a_repeat(counts: list[float], repeats: int, variance_per_patient: float) -> float:
    """From the spread of the series' own changes, or how often it repeated before if that says more."""
    if not repeats or not counts[-1] >= _LEAST_COUNT:
        return 1.0
    changes = sorted(abs(b - a) for a, b in pairwise(counts[:-repeats]) if not math.isnan(a + b))
    if len(changes) < 3:
        return 1.0
    by_chance = 1 / math.sqrt(2 * math.pi * variance_per_patient * counts[-1])
    by_own_changes = 1 / (1 + 3.7 * changes[len(changes) // 2])
    return min(1.0, max(min(by_chance, by_own_changes), changes.count(0) / len(changes)))
