"""Admissions that are too low: flagged, left at zero, entered late or thinned by a holiday."""

import math
from collections.abc import Iterator
from datetime import date, timedelta

from bedcore.data.plausibility.recent import Finding, Recent, runs, total

_HOLIDAY_DAYS = 14
_SINGLE_DAY_MARGIN = 1.5
_SEEN_IN_THE_CENSUS = 0.7
_LEAST_LEVEL = 4
_BUSY_DAY = 6


def flagged_incomplete(recent: Recent) -> Iterator[Finding]:
    flagged = recent.places_of(recent.history.incomplete) - recent.trusted
    for span in runs([place for place in sorted(flagged) if recent.admissions[place] >= 0]):
        complaint = "The admissions for {when} are marked as incomplete."
        yield Finding("incomplete", span, complaint, _raised(recent, span))


def empty_periods(recent: Recent) -> Iterator[Finding]:
    """Runs with next to no admissions, where the series had many."""
    counts, limits, after = recent.admissions, recent.limits, 0
    pattern = recent.pattern
    for start in recent.last(limits.examined_days):
        nearly_none = limits.empty_ratio * pattern.low[start]
        if start < after or not counts[start] <= nearly_none or pattern.level[start] < _LEAST_LEVEL:
            continue
        after = next(
            (place for place in range(start, recent.size) if not counts[place] <= nearly_none), recent.size
        )
        span = range(start, after)
        seen, least = total(counts, span), pattern.least(span)
        unlikely = (
            seen <= limits.empty_ratio * least
            and _surprise(recent, span, seen, least) >= limits.empty_surprise
        )
        if not (unlikely or _is_first_silence(recent, span)):
            continue
        usual = pattern.usual(range(start, min(after + 1, recent.size)))
        if after < recent.size and counts[after] > usual[-1] + least / 2:
            # Only their dates are wrong, so once the days have passed out of the last week it hardly matters.
            if after >= recent.last(7).start or recent.step > 1:
                yield _caught_up(recent, range(start, after + 1), usual)
                pattern = recent.pattern
            continue
        if len(span) == 1 and recent.step == 1 and start < recent.last(7).start:
            continue
        complaint = f"{_against_usual(recent, span)} They look unreported."
        yield Finding("zeros", span, complaint, None if _census_fell(recent, span) else _raised(recent, span))
        pattern = recent.pattern


def low_ending(recent: Recent, steady: bool) -> Iterator[Finding]:
    """The last periods are well under the level before them: late entries, or a holiday."""
    limits, pattern = recent.limits, recent.pattern
    found: list[tuple[float, range, bool]] = []
    seen = share = 0.0
    for start in reversed(recent.last(_HOLIDAY_DAYS)):
        if start in recent.trusted or start in recent.doubted:
            break
        seen += recent.admissions[start]
        share += min(pattern.weekday[start], 1)
        least = pattern.low[start] * share
        if not seen < limits.holiday_ratio * least:
            continue
        span = range(start, recent.size)
        surprise = _surprise(recent, span, seen, least)
        if surprise >= limits.holiday_surprise and (steady or _is_year_end(recent, span)):
            found.append((surprise, span, True))
        elif (
            len(span) <= limits.late_periods
            and seen < limits.late_ratio * least
            and surprise >= limits.late_surprise
        ):
            found.append((surprise, span, False))
    if not found:
        return
    _, span, holiday = max(found, key=lambda candidate: candidate[0])
    collapsed = total(recent.admissions, span) < limits.collapse_ratio * pattern.least(span)
    cause = "A holiday may have put off admissions or their entry." if holiday else "Entries may be late."
    set_aside = (collapsed and not _census_fell(recent, span)) or (steady and _is_year_end(recent, span))
    estimates = _raised(recent, span) if set_aside else None
    yield Finding(
        "holiday" if holiday else "late", span, f"{_against_usual(recent, span)} {cause}", estimates
    )


def _surprise(recent: Recent, span: range, seen: float, least: float) -> float:
    """Single days give chance many more tries, so one alone must be more unlikely."""
    return recent.pattern.surprise(seen, least) - (_SINGLE_DAY_MARGIN if len(span) * recent.step == 1 else 0)


def _census_fell(recent: Recent, span: range) -> bool:
    """By most of the missing admissions, which may then really not have come. An empty ward is no proof."""
    missing = sum(recent.pattern.usual(span)) - total(recent.admissions, span)
    before, after = recent.census[span.start - 1], recent.census[span[-1]]
    return after > before / 4 and before - after >= _SEEN_IN_THE_CENSUS * missing


def _is_first_silence(recent: Recent, span: range) -> bool:
    """However erratic a busy series is, days of nothing at all are new if it has had none before."""
    counts = recent.admissions
    if recent.step > 1 or not any(counts[place : place + 3] == [0, 0, 0] for place in span[:-2]):
        return False
    before = [count for count in counts[max(0, span.start - 28) : span.start] if count >= 0]
    busy = len(before) >= 7 and sum(before[-7:]) >= 7 * _BUSY_DAY and sorted(before[-7:])[3] >= _BUSY_DAY / 2
    return busy and not any(before[place : place + 3] == [0, 0, 0] for place in range(len(before)))


def _caught_up(recent: Recent, span: range, usual: list[float]) -> Finding:
    seen = total(recent.admissions, span)
    return Finding(
        "backlog",
        span,
        f"Nearly all of the {seen:,.0f} admissions for {{when}} are entered at the end, as a backlog is.",
        [seen * part / sum(usual) for part in usual],
        remedy="They are spread over that time.",
    )


def _against_usual(recent: Recent, span: range) -> str:
    seen, usual = total(recent.admissions, span), sum(recent.pattern.usual(span))
    return f"The admissions for {{when}} come to {seen:,.0f}, where about {usual:,.0f} would be usual."


def _raised(recent: Recent, span: range) -> list[float] | None:
    """The usual counts, or those reported where they are higher. None if nothing is known to be usual."""
    usual = recent.pattern.usual(span)
    if math.isnan(usual[0]):
        return None
    return [max(recent.admissions[place], round(count)) for place, count in zip(span, usual, strict=True)]


def _is_year_end(recent: Recent, span: range) -> bool:
    """Holidays at other times differ by country, and are caught as any other fall is."""
    first, after = recent.start(span.start), recent.start(span.stop)
    christmas_eve = date((first - timedelta(7)).year, 12, 24)
    return christmas_eve < after and -max(recent.step, 6) < (first - christmas_eve).days <= 8
