"""Values that are one number, or a list with one for each period."""

from typing import TypeVar

Number = TypeVar("Number", bound=float)


def shifted(values: tuple[Number, ...], passed: int, periods: int) -> tuple[Number, ...]:
    """A per-period list once `passed` periods are over. One that runs out keeps its last value."""
    return (values[passed:] + values[-1:] * periods)[:periods]


def in_period(values: Number | tuple[Number, ...], period: int) -> Number:
    """The value for a period, counted from 1."""
    return values[period - 1] if isinstance(values, tuple) else values
