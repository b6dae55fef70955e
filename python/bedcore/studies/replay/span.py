"""Which part of a history to replay."""

from datetime import date, timedelta

import numpy as np

from bedcore.data import DataError, History
from bedcore.data.arrays import as_date
from bedcore.data.history import last_day
from bedcore.scenario.keys import MAX_PERIODS
from bedcore.support.options import whole_number
from bedcore.support.wording import counted

PERIODS_TO_LEARN_FROM = 3


def choose_span(
    counts: History, period_days: int, horizon: int, start: date | str | None, periods: int | None
) -> tuple[date, int]:
    """The first day, and the number of periods. Left out, they put the largest wave's peak in the middle."""
    span = (last_day(counts) - counts.starts[0]).days + 1 if counts.starts else 0
    if span < 2 * period_days:
        raise DataError(f"A replay needs at least 2 periods of data, and there are {span // period_days}.")
    wanted = horizon if periods is None else whole_number("periods", periods, 1, MAX_PERIODS)
    stretches = _stretches(counts, period_days)
    earliest = counts.starts[0] + timedelta(period_days)
    if start is None:
        learning = min(PERIODS_TO_LEARN_FROM, span // period_days - (1 if periods is None else wanted))
        day = _before_the_peak(counts, stretches, period_days, wanted, max(1, learning))
    else:
        day = as_date(start, "start")
    step = timedelta(counts.period_days)
    first = next((begins for begins in counts.starts if begins <= day < begins + step), date.min)
    end = next((end for begins, end in stretches if begins <= first < end), first)
    unbroken = (end - first).days // period_days
    if first < earliest or not unbroken:
        latest = last_day(counts) - timedelta(period_days - 1)
        raise DataError(
            f"A replay cannot start on {day}. It needs data for that period and some before it: choose a "
            f"date with data, from {earliest} to {latest}."
        )
    if periods is not None and wanted > unbroken:
        raise DataError(
            f"There are no counts for the period from {first + timedelta(unbroken * period_days)}, so only "
            f"{counted(unbroken, 'period')} can be replayed from {first}, not {periods}."
        )
    return first, min(wanted, unbroken)


def _stretches(counts: History, period_days: int) -> list[tuple[date, date]]:
    """The first day of each run of counts that never lacks a whole period, and the day after its last."""
    step = timedelta(counts.period_days)
    stretches = [(counts.starts[0], counts.starts[0])]
    for begins in counts.starts:
        if (begins - stretches[-1][1]).days >= period_days:
            stretches.append((begins, begins))
        stretches[-1] = (stretches[-1][0], begins + step)
    return stretches


def _before_the_peak(
    counts: History, stretches: list[tuple[date, date]], period_days: int, periods: int, learning: int
) -> date:
    period = timedelta(period_days)
    usable = [(max(begins, counts.starts[0] + learning * period), end) for begins, end in stretches]
    usable = [(begins, end) for begins, end in usable if end - begins >= period] or usable[-1:]
    inside = [any(begins <= day < end for begins, end in usable) for day in counts.starts]
    peak = counts.starts[int(np.where(inside, _sizes(counts), -1).argmax())]
    begins, end = next((own for own in usable if own[0] <= peak < own[1]), usable[-1])
    day = max(begins, min(peak - periods // 2 * period, end - periods * period))
    return next((start for start in counts.starts if start + timedelta(counts.period_days) > day), day)


def _sizes(counts: History) -> np.ndarray:
    """Daily counts give way to their week's median, so that one backlog or slip is not taken for a wave."""
    has_census = counts.census is not None and (
        counts.admissions is None or np.isfinite(counts.census).mean() > 0.5
    )
    sizes = np.nan_to_num(np.asarray(counts.census if has_census else counts.admissions))
    if counts.period_days > 1:
        return np.asarray(sizes)
    return np.asarray(
        np.median(np.lib.stride_tricks.sliding_window_view(np.pad(sizes, 3, "edge"), 7), axis=1)
    )
