"""Weekends on which nobody enters the admissions."""

from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from bedcore.data.history import MOST_DAYS_ESTIMATED
from bedcore.data.totals.series import DatedCounts, Series, known_values

_SATURDAY, _SUNDAY = 5, 6
_DAYS_EXAMINED, _LONGEST_WEEKEND = 56, 4
# So many admissions are not absent by chance.
_LEAST_MISSED, _BUSY = 10, 4


class SilentWeekends(NamedTuple):
    """`days` in each, all their `dates`, and Mondays' admissions over those of the other weekdays."""

    days: int
    dates: list[date]
    monday_ratio: float


def silent_weekends(counts: DatedCounts) -> SilentWeekends | None:
    """Where every recent Sunday, or whole weekend, has no row or a zero. At a busy site, all but one."""
    new = _new_admissions(counts) if counts.step == 1 else {}
    if not new:
        return None
    first, last = min(new), max(new)
    days = [day for ago in range(_DAYS_EXAMINED) if (day := last - timedelta(ago)) >= first]
    mondays, others = (
        [new[d] for d in days if d in new and d.weekday() in own] for own in ([0], [1, 2, 3, 4])
    )
    allowed = len(days) == _DAYS_EXAMINED and bool(others) and fmean(others) >= _BUSY
    weekdays = [
        n for n in (_SATURDAY, _SUNDAY) if sum(bool(new.get(d)) for d in days if d.weekday() == n) <= allowed
    ]
    dates = [day for day in days if day.weekday() in weekdays and not new.get(day)]
    if (
        _SUNDAY not in weekdays
        or len(mondays) < 2
        or not others
        or fmean(others) * len(dates) < _LEAST_MISSED
    ):
        return None
    return SilentWeekends(len(weekdays), dates, fmean(mondays) / fmean(others))


def with_weekends_filled(counts: DatedCounts, missing: str | None) -> DatedCounts:
    if missing == "estimate" and not counts.cumulative and silent_weekends(counts):
        return replace(counts, series={day: n for day, n in counts.series.items() if not _is_silent(day, n)})
    if missing != "spread" or counts.step > 1:
        return counts
    new = {day: n for day, n in _new_admissions(counts).items() if not _is_silent(day, n)}
    # A first Monday holds a weekend that the file does not show.
    series: Series = {day: new[day] for day in list(new)[:1] if day.weekday() and not counts.cumulative}
    for before, day in pairwise(new):
        span = [before + timedelta(n + 1) for n in range((day - before).days)]
        is_weekend = len(span) <= _LONGEST_WEEKEND + 1 and any(
            each.weekday() == _SUNDAY for each in span[:-1]
        )
        span = span if is_weekend or counts.cumulative else span[-1:]
        so_far = [round(new[day] * n / len(span)) for n in range(len(span))]
        series |= {
            each: float(b - a) for each, (a, b) in zip(span, pairwise([*so_far, new[day]]), strict=True)
        }
    return replace(counts, series=series, cumulative=False) if series else counts


def estimated_beside(counts: DatedCounts, census: DatedCounts, notes: list[str]) -> DatedCounts | None:
    """A history ends with its admissions, so their average keeps a later census in it, for up to a week."""
    known, lately = known_values(counts.series), list(_new_admissions(counts).values())[-7:]
    last = max(known)
    if not lately or not (later := [day for day in known_values(census.series) if day > last]):
        return counts
    if len(later) > MOST_DAYS_ESTIMATED:
        notes.append(f"There are no admissions after {last}, so the census is read alone.")
        return None
    usual = float(round(fmean(lately)))
    estimates = {
        day: known[last] + usual * (day - last).days if counts.cumulative else usual for day in later
    }
    notes.append(f"Admissions after {last} are not yet known, and are estimated.")
    return replace(counts, series=counts.series | estimates, incomplete=sorted({*counts.incomplete, *later}))


def _is_silent(day: date, count: object) -> bool:
    return count == 0 and day.weekday() >= _SATURDAY


def _new_admissions(counts: DatedCounts) -> dict[date, float]:
    known = known_values(counts.series)
    if not counts.cumulative:
        return known
    return {day: max(total - before, 0.0) for (_, before), (day, total) in pairwise(known.items())}
