"""The options that solves and simulations share, and their checks."""

import operator
from collections.abc import Callable
from typing import SupportsIndex

from bedcore.errors import InputError

RESOLUTIONS = ("draft", "standard", "fine", "exact")
MOST_THREADS = 1024
MOST_PATHS = 10**8
LARGEST_SEED = 2**64 - 1

Progress = Callable[[float], object]
"""Called now and then with the share of the work that is done. Raise from it to stop the work."""


def whole_number(name: str, value: object, low: int, high: int) -> int:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, SupportsIndex) or isinstance(value, float):
        raise InputError(f"{name} must be a whole number, not {value!r}")
    number = operator.index(value)
    if not low <= number <= high:
        raise InputError(f"{name} must be from {low:,} to {high:,}, not {number:,}")
    return number


def checked_resolution(resolution: str) -> str:
    if resolution not in RESOLUTIONS:
        raise InputError(f"resolution must be one of {', '.join(RESOLUTIONS)}, not {resolution!r}")
    return resolution


def thread_count(threads: int | None) -> int:
    """The core's form of `threads`, where 0 means every core."""
    return 0 if threads is None else whole_number("threads", threads, 1, MOST_THREADS)


def part_of(progress: Progress | None, start: float, end: float) -> Progress | None:
    """Reports one step's progress as this part of the whole."""
    if progress is None:
        return None
    return lambda done: progress(min(end, start + (end - start) * done))


def report(progress: Progress | None, done: float) -> None:
    if progress is not None:
        progress(done)
