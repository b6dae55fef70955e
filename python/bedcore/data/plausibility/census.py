"""A census that jumps, and columns that have changed places."""

import math
from collections.abc import Iterator
from itertools import pairwise

from bedcore.data.plausibility.recent import Finding, Recent, runs, total

_LEAST_CHANGE = 8
_CANNOT_BE_TRUE = 3.0
_SETTLED_DAYS = 7
_DIFFERENT_SIZES = 2.5


def swapped_columns(recent: Recent) -> Iterator[Finding]:
    """Admissions of the census's size beside a census of the admissions' size."""
    admissions, census = recent.admissions, recent.census
    swapped: list[int] = []
    usual: tuple[float, float] | None = None
    for place in recent.last(recent.limits.examined_days):
        if not swapped or swapped[-1] != place - 1:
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
    census, after = recent.census, 0
    known = [place for place in range(recent.size) if census[place] >= 0]
    examined = recent.last(recent.limits.examined_days).start
    for before, place in pairwise(known):
        if place < max(examined, after) or not _is_a_jump(recent, before, place):
            continue
        was, now = census[before], census[place]
        middle = math.sqrt((was + 1) * (now + 1)) - 1
        back = (later for later in known if later > place and (census[later] > middle) == (was > now))
        end = next(back, recent.size)
        span, returned = range(place, end), end < recent.size
        complaint = f"The census goes from {was:,.0f} to {now:,.0f}"
        if not returned and len(span) * recent.step > _SETTLED_DAYS and now > 0 and len(span) > 1:
            continue
        after = end + 1
        if returned and (end >= recent.last(_SETTLED_DAYS).start or recent.step > 1 or len(span) > 1):
            yield Finding(
                "census", span, f"{complaint} for {{when}}, and back.", census=_bridged(census, before, span)
            )
        elif not returned and _cannot_be_true(recent, before, span):
            yield Finding("census", span, f"{complaint} for {{when}}.", census=[was] * len(span))
        elif not returned:
            yield Finding("census", span[:1], f"{complaint} for {{when}}, which is unlike its other changes.")


def _is_a_jump(recent: Recent, before: int, place: int) -> bool:
    was, now, limits = recent.census[before], recent.census[place], recent.limits
    if now > was:
        admitted = total(recent.admissions, range(before + 1, place + 1))
        # Some publishers write 0 until they begin to count the census.
        if was == 0 or now - was <= 2 * admitted:
            return False
    if abs(now - was) < _LEAST_CHANGE or max(was, now) < limits.census_ratio * min(was, now):
        return False
    roots = [math.sqrt(count) for count in recent.census[max(0, place - 28) : place] if count >= 0]
    changes = sorted(abs(later - earlier) for earlier, later in pairwise(roots))
    usual = changes[int(0.7 * len(changes))] if changes else 0.0
    # Patients come and go at random: about a fifth of them a day, and nearly all in a week.
    least = 0.3 if recent.step == 1 else 0.7
    spread = max(usual, least) * math.sqrt(place - before)
    return abs(math.sqrt(now) - math.sqrt(was)) >= limits.census_surprise * spread


def _cannot_be_true(recent: Recent, before: int, span: range) -> bool:
    """A ward does not empty overnight, nor fill without admissions. A level that then holds is believed."""
    was, now = recent.census[before], recent.census[span.start]
    if now == 0:
        return not any(count > 0 for count in recent.census[span.start : span.stop]) or len(span) < 3
    if len(span) >= 3:
        return False
    admitted = total(recent.admissions, range(before + 1, span.start + 1))
    return now * _CANNOT_BE_TRUE < was or now > _CANNOT_BE_TRUE * (was + admitted)


def _bridged(census: list[float], before: int, span: range) -> list[float]:
    slope = (census[span.stop] - census[before]) / (span.stop - before)
    return [round(census[before] + slope * (place - before)) for place in span]
