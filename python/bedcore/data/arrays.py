"""Checks shared by histories and forecasts, which users may also build in memory."""

from collections.abc import Iterable
from datetime import date, datetime, timedelta
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bedcore.data.errors import DataError
from bedcore.support.messages import Message

Counts = NDArray[np.float64]
_LONGEST_RANGE_DAYS = 30 * 366


def as_date(value: date | str, name: str) -> date:
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    try:
        return date.fromisoformat(str(value)[:10])
    except ValueError:
        raise DataError(Message(name, f" must be a date such as 2026-11-02, not {value!r}.")) from None


def as_dates(values: Iterable[date | str], name: str) -> tuple[date, ...]:
    return tuple(sorted({as_date(value, name) for value in values}))


def named_days(days: Iterable[date | str] | date | str, name: str) -> tuple[date, ...]:
    """One day or several, where text may be a range such as 2026-10-30..2026-11-01."""
    named: list[date] = []
    for item in [days] if isinstance(days, date | str) else days:
        first, is_range, last = item.partition("..") if isinstance(item, str) else (item, "", "")
        begins = as_date(first, name)
        ends = as_date(last, name) if is_range else begins
        if not 0 <= (ends - begins).days <= _LONGEST_RANGE_DAYS:
            raise DataError(f"{item} must run forwards, and for no more than 30 years.")
        named += [begins + timedelta(days) for days in range((ends - begins).days + 1)]
    return as_dates(named, name)


def period_starts(starts: Iterable[date | str], period_days: int) -> tuple[date, ...]:
    if not isinstance(period_days, int | float | np.integer) or not period_days >= 1 or period_days % 1:
        raise DataError(f"period_days must be a whole number of days, not {period_days!r}.")
    days = tuple(as_date(start, "Each start") for start in starts)
    for earlier, later in pairwise(days):
        if later <= earlier or (later - earlier).days % period_days:
            raise DataError(
                f"Periods of {period_days} days, in order, cannot start on {earlier} and then {later}."
            )
    return days


def frozen_counts(
    values: ArrayLike, shape: tuple[int, ...], name: str, may_be_unknown: bool = False
) -> Counts:
    try:
        counts = np.array(values, dtype=np.float64)
    except (TypeError, ValueError):
        raise DataError(f"{name} must be numbers.") from None
    if counts.shape != shape:
        raise DataError(f"{name} must have shape {shape}, to match the periods, not {counts.shape}.")
    known = counts[~np.isnan(counts)] if may_be_unknown else counts
    if not np.all(np.isfinite(known) & (known >= 0)):
        raise DataError(f"{name} must be finite and not negative. Leave out a period that is not known.")
    counts.flags.writeable = False
    return counts


def same_counts(left: Counts | None, right: Counts | None) -> bool:
    if left is None or right is None:
        return left is right
    return np.array_equal(left, right, equal_nan=True)
