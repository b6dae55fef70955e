"""Checks shared by histories and forecasts, which users may also build in memory."""

from collections.abc import Iterable
from datetime import date, datetime
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bedcore.data.errors import DataError

Counts = NDArray[np.float64]


def as_date(value: date | str, name: str) -> date:
    if isinstance(value, date):
        return value.date() if isinstance(value, datetime) else value
    try:
        return date.fromisoformat(str(value)[:10])
    except ValueError:
        raise DataError(f"{name} must be a date such as 2026-11-02, not {value!r}.") from None


def as_dates(values: Iterable[date | str], name: str) -> tuple[date, ...]:
    return tuple(sorted({as_date(value, name) for value in values}))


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
