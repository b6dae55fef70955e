"""Running the checks on a history's last weeks."""

from bisect import bisect_right
from collections.abc import Iterator
from datetime import timedelta

import numpy as np

from bedcore.data.history import History, last_day, unchecked_copy
from bedcore.data.plausibility.census import census_jumps, swapped_columns
from bedcore.data.plausibility.doubt import Doubt, Screened
from bedcore.data.plausibility.missed_returns import with_missed_returns_set_aside
from bedcore.data.plausibility.recent import Finding, Recent
from bedcore.data.plausibility.repeats import carried_forward
from bedcore.data.plausibility.too_few import empty_periods, flagged_incomplete, low_ending
from bedcore.data.plausibility.too_many import backlogs, running_total
from bedcore.data.plausibility.whole_file import with_columns_in_place, without_blank_ending

WIDENING_IF_KEPT = 1.2
WIDENING_IF_SET_ASIDE = 1.1
_WIDENING_HALF_LIFE_DAYS = 7


def screen(history: History, steady: bool = False) -> Screened:
    """Check the last weeks against the series' own pattern and against its census.

    Args:
        history: The counts, already cut at the day of the forecast.
        steady: Whether these are routine admissions, whose fall over a holiday will not last.

    Returns:
        The history with what cannot be true set aside, the doubts, and how much to widen a forecast.
    """
    days = history.daily
    if days is not None and len(days) and _columns(days) == _columns(history):
        flags = {"incomplete": history.incomplete, "trusted": history.trusted}
        flagged = unchecked_copy(
            days, **{name: tuple(sorted({*getattr(days, name), *more})) for name, more in flags.items()}
        )
        mended, doubts, widening = screen(flagged, steady)
        return Screened(
            history if mended is flagged else _summed_again(history, days, mended), doubts, widening
        )
    if not history.starts:
        return Screened(history, (), 1.0)
    history, blank = without_blank_ending(history)
    history, swapped = with_columns_in_place(history)
    history, missed = with_missed_returns_set_aside(history)
    recent = Recent(history)
    recent.doubted |= recent.places_of([day for doubt in missed for day in doubt.days])
    for finding in _findings(recent, steady):
        recent.accept(finding)
    if any(doubt.set_aside for doubt in recent.doubts):
        history = _mended(recent)
    widening = max((_widening(doubt, history) for doubt in [*missed, *recent.doubts]), default=1.0)
    return Screened(
        history, tuple(sorted([*swapped, *missed, *recent.doubts, *blank], key=lambda d: d.days)), widening
    )


def _findings(recent: Recent, steady: bool) -> Iterator[Finding]:
    """The surest checks come first, as each sees the repairs of those before it."""
    has_admissions, has_census = _columns(recent.history)
    if has_admissions and has_census:
        yield from swapped_columns(recent)
    yield from carried_forward(recent)
    if has_admissions:
        yield from flagged_incomplete(recent)
        yield from empty_periods(recent)
    if has_census:
        yield from census_jumps(recent)
    if has_admissions:
        yield from running_total(recent)
        yield from backlogs(recent)
        yield from low_ending(recent, steady)


def _columns(history: History) -> tuple[bool, bool]:
    return history.admissions is not None, history.census is not None


def _widening(doubt: Doubt, history: History) -> float:
    age = (history.starts[-1] - doubt.days[-1]).days
    full = WIDENING_IF_SET_ASIDE if doubt.set_aside else WIDENING_IF_KEPT
    return float(1 + (full - 1) * 0.5 ** (age / _WIDENING_HALF_LIFE_DAYS))


def _mended(recent: Recent) -> History:
    history = recent.history
    census, through = recent.mended(history.census, recent.census), history.mean_census
    if census is not None and through is not None:
        through = np.where((census == history.census) | np.isnan(census), through, census)
    admissions = recent.mended(history.admissions, recent.admissions)
    return unchecked_copy(history, admissions=admissions, census=census, mean_census=through)


def _summed_again(history: History, days: History, mended: History) -> History:
    """Longer periods, with the changes that were made to their days."""
    if len(mended) < len(days):
        history = history.until(last_day(mended))
    if not history.starts:
        return unchecked_copy(history, daily=mended)
    admissions, census, through = (
        None if counts is None else counts.copy()
        for counts in (history.admissions, history.census, history.mean_census)
    )
    added, moved = (
        np.zeros(len(mended)) if new is None or old is None else np.nan_to_num(new - old[: len(new)])
        for new, old in ((mended.admissions, days.admissions), (mended.census, days.census))
    )
    for index in np.flatnonzero((added != 0) | (moved != 0)):
        day = mended.starts[index]
        period = bisect_right(history.starts, day) - 1
        last = history.starts[period] + timedelta(history.period_days - 1)
        if period < 0 or day > last:
            continue
        if admissions is not None:
            admissions[period] = max(0.0, admissions[period] + added[index])
        if census is not None and day == last:
            census[period] = max(0.0, census[period] + moved[index])
        if through is not None:
            through[period] = max(0.0, through[period] + moved[index] / history.period_days)
    return unchecked_copy(history, admissions=admissions, census=census, mean_census=through, daily=mended)
