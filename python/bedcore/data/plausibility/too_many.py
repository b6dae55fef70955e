"""Admissions that are too high: a backlog, or a running total typed as a count."""

import math
from collections.abc import Iterator

from bedcore.data.plausibility.recent import Finding, Recent, total

# The census of a real surge rises by most of the extra admissions. It is believed on much less.
_SEEN_IN_THE_CENSUS = 0.25
_LEAST_BACKLOG = 15
_CANNOT_BE_TRUE_RATIO = 3.0
_CANNOT_BE_TRUE_SURPRISE = 5.0
_RECENT_DAYS = 4


def backlogs(recent: Recent) -> Iterator[Finding]:
    """One period far above those around it. Only what follows, or the census, can show it is no surge."""
    counts, limits = recent.admissions, recent.limits
    pattern = recent.pattern
    for place in recent.last(limits.examined_days - 7):
        count = counts[place]
        if count < _LEAST_BACKLOG or not count > limits.backlog_ratio * pattern.high[place]:
            continue
        span, most = range(place, place + 1), pattern.most(place)
        surprise = pattern.surprise(count, most)
        if count < limits.backlog_ratio * most or surprise < limits.backlog_surprise:
            continue
        later = [n for n in counts[place + 1 : place + 1 + limits.level_periods] if n >= 0]
        stays_high = bool(later) and sum(later) / len(later) > most + (count - most) / 4
        if stays_high or counts[place - 1] > count / 2 or _census_follows(recent, span, count - most):
            continue
        usual = round(pattern.usual(span)[0])
        complaint = f"The admissions for {{when}} are {count:,.0f}, where about {usual:,} would be usual"
        is_extreme = count >= _CANNOT_BE_TRUE_RATIO * most and surprise >= _CANNOT_BE_TRUE_SURPRISE
        if is_extreme and _census_is_known(recent, span):
            yield Finding("backlog", span, f"{complaint}, and the census does not show them.", [usual])
        elif is_extreme and later:
            yield Finding("backlog", span, f"{complaint}, and then fall back, as after a backlog.", [usual])
        elif place in recent.last(_RECENT_DAYS):
            yield Finding("backlog", span, f"{complaint}. This may be a surge or a backlog.")
        pattern = recent.pattern


def running_total(recent: Recent) -> Iterator[Finding]:
    """Each of the last periods is the one before plus a usual count."""
    counts, pattern = recent.admissions, recent.pattern
    for start in recent.last(recent.limits.examined_days)[:-2]:
        if not counts[-1] >= 3 * pattern.high[start] >= _LEAST_BACKLOG:
            continue
        if not counts[start] - counts[start - 1] > pattern.level[start] / 3:
            continue
        span = range(start, recent.size)
        steps = [counts[place] - counts[place - 1] for place in span]
        usual = pattern.usual(span)
        if not all(
            step > 0 and pattern.surprise(step, n) < 2.5 for step, n in zip(steps, usual, strict=True)
        ):
            continue
        extra = total(counts, span) - sum(usual)
        if _census_follows(recent, span, extra):
            continue
        complaint = "The admissions for {when} grow as a running total would"
        if _census_is_known(recent, span):
            remedy = "Each one's increase is used."
            yield Finding("carried", span, f"{complaint}, and the census does not.", steps, remedy=remedy)
        else:
            yield Finding("carried", span, f"{complaint}.")
        return


def _census_is_known(recent: Recent, span: range) -> bool:
    """And so can contradict the admissions: one that was itself doubted, or is zero, cannot."""
    return (
        span[-1] not in recent.doubted
        and recent.census[span[-1]] > 0
        and not math.isnan(recent.census[span.start - 1])
    )


def _census_follows(recent: Recent, span: range, extra: float) -> bool:
    """Either at once or a period later, as a census taken in the morning does."""
    before = recent.census[span.start - 1]
    # Over longer times, most of the extra patients have left again.
    still_in = _SEEN_IN_THE_CENSUS / max(1.0, len(span) * recent.step / 4)
    return any(census - before >= still_in * extra for census in recent.census[span.stop - 1 : span.stop + 1])
