"""Values that are one number, or a list with one for each period."""

from typing import TypeVar

Number = TypeVar("Number", bound=float)


def shifted(values: tuple[Number, ...], passed: int, periods: int) -> tuple[Number, ...]:
    """A per-period list once `passed` periods are over. Beyond either end it keeps that end's value."""
    return tuple(values[min(max(passed + period, 0), len(values) - 1)] for period in range(periods))


def in_period(values: Number | tuple[Number, ...], period: int) -> Number:
    """The value for a period, counted from 1."""
    return values[period - 1] if isinstance(values, tuple) else values
