"""A census that jumps, and columns that have changed places."""

import math
from collections.abc import Iterator
from itertools import pairwise

from bedcore.data.plausibility.recent import Finding, Recent, runs, total

_LEAST_CHANGE = 10
_CANNOT_BE_TRUE = 3.0
_LONGEST_SLIP_DAYS = 4
_NEAR = 1.25
_DIFFERENT_SIZES = 2.5


def swapped_columns(recent: Recent) -> Iterator[Finding]:
    """Admissions of the census's size beside a census of the admissions' size."""
    admissions, census = recent.admissions, recent.census
    swapped: list[int] = []
    usual: tuple[float, float] | None = None
    for place in recent.last(recent.limits.examined_days):
        if not swapped or swapped[-1] != place - 1:
            if census[place - 1] / 1.5 < census[place] < census[place - 1] * 1.5:
                continue
            usual = (recent.pattern.level[place] + 1, census[place - 1] + 1)
        if usual is None or not max(usual) > max(_DIFFERENT_SIZES * min(usual), 2 * _LEAST_CHANGE):
            continue
        middle = math.sqrt(usual[0] * usual[1])
        larger, smaller = (admissions, census) if usual[1] > usual[0] else (census, admissions)
        if 1 / 1.5 < (larger[place] + 1) / max(usual) < 1.5 and 0 < smaller[place] < middle:
            swapped.append(place)
    for span in runs(swapped):
        yield Finding(
            "swapped",
            span,
            "The admissions and the census for {when} look swapped.",
            census[span.start : span.stop],
            admissions[span.start : span.stop],
            "They are read the other way round.",
        )


def census_jumps(recent: Recent) -> Iterator[Finding]:
    """A change far beyond the census's usual ones, which the admissions do not explain."""
    census, ratio = recent.census, recent.limits.census_ratio
    known = [place for place in range(recent.size) if census[place] >= 0]
    first, last_week = recent.last(recent.limits.examined_days).start, recent.last(7).start
    for before, place in pairwise(known):
        was, now = census[before], census[place]
        if was / ratio < now < was * ratio or place < first or not _is_a_jump(recent, before, place):
            continue
        back = _jump_back(recent, before, place)
        span = range(place, recent.size if back is None else back)
        complaint = f"The census goes from {was:,.0f} to {now:,.0f} for {{when}}"
        if back is not None:
            first = back + 1
            if back >= last_week or len(span) * recent.step > 1:
                yield Finding(
                    "census", span, f"{complaint}, and back.", census=_bridged(census, before, span)
                )
        elif _cannot_be_true(recent, before, span):
            first = recent.size
            yield Finding("census", span, f"{complaint}.", census=[was] * len(span))
        elif place >= last_week:
            yield Finding("census", span[:1], f"{complaint}, which is unlike its other changes.")


def _is_a_jump(recent: Recent, before: int, place: int) -> bool:
    census, limits = recent.census, recent.limits
    was, now = census[before], census[place]
    admitted = total(recent.admissions, range(before + 1, place + 1))
    # Some publishers write 0 until they begin to count the census.
    if abs(now - was) < _LEAST_CHANGE or was == 0 or 0 < now - was <= 2 * admitted:
        return False
    if place - 1 in recent.doubted and now * _CANNOT_BE_TRUE < was:  # Part of a return, after none.
        return True
    earlier = [count for count in census[max(0, place - 28) : place] if count >= 0]
    # A return to where it was just before is the end of a fault, not the start of one.
    if any(now / _NEAR < count < now * _NEAR for count in earlier[-3:]) and recent.step == 1:
        return False
    changes = sorted(abs(math.sqrt(b) - math.sqrt(a)) for a, b in pairwise(earlier))
    usual = changes[int(0.7 * len(changes))] if changes else 0.0
    spread = max(usual, limits.least_census_change) * math.sqrt(place - before)
    return abs(math.sqrt(now) - math.sqrt(was)) >= limits.census_surprise * spread


def _jump_back(recent: Recent, before: int, place: int) -> int | None:
    """Where the census soon returns in one step. One that drifts back had really moved."""
    census = recent.census
    was, now = census[before], census[place]
    latest = now
    for later in range(place + 1, recent.size):
        if math.isnan(census[later]):
            continue
        if (census[later] - latest) / (was - now) > 0.6:
            return later
        latest = census[later]
        if latest > 0 and (later - place) * recent.step >= _LONGEST_SLIP_DAYS:
            break
    return None


def _cannot_be_true(recent: Recent, before: int, span: range) -> bool:
    """A ward does not empty overnight, nor fill without admissions. A level that then holds is believed."""
    was, now = recent.census[before], recent.census[span.start]
    if now == 0:
        return not any(count > 0 for count in recent.census[span.start : span.stop]) or len(span) < 3
    if len(span) >= 3 or len(span) * recent.step > 7:
        return False
    admitted = total(recent.admissions, range(before + 1, span.start + 1))
    return now * _CANNOT_BE_TRUE < was or now > _CANNOT_BE_TRUE * (was + admitted)


def _bridged(census: list[float], before: int, span: range) -> list[float]:
    slope = (census[span.stop] - census[before]) / (span.stop - before)
    return [round(census[before] + slope * (place - before)) for place in span]
