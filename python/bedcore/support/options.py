"""The options that solves and simulations share, and their checks."""

import operator
from collections.abc import Callable
from typing import SupportsIndex

from bedcore.errors import InputError
from bedcore.support.messages import Message, Option

RESOLUTIONS = ("draft", "standard", "fine", "exact")
MOST_THREADS = 1024
MOST_PATHS = 10**8
LARGEST_SEED = 2**64 - 1

Progress = Callable[[float], object]
"""Called now and then with the share of the work that is done. Raise from it to stop the work."""


def whole_number(name: str, value: object, low: int, high: int) -> int:
    """`value` as an int, or an error."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, SupportsIndex) or isinstance(value, float):
        raise InputError(Message(Option(name), f" must be a whole number, not {value!r}"))
    number = operator.index(value)
    if not low <= number <= high:
        raise InputError(Message(Option(name), f" must be from {low:,} to {high:,}, not {number:,}"))
    return number


def one_of(name: str, value: str, choices: tuple[str, ...]) -> str:
    """`value`, or an error that lists the choices."""
    if value in choices:
        return value
    import difflib

    hint = "".join(
        f". Did you mean {close!r}?" for close in difflib.get_close_matches(str(value), choices, 1)
    )
    raise InputError(Message(Option(name), f" must be one of {', '.join(choices)}, not {value!r}{hint}"))


def checked_resolution(resolution: str) -> str:
    return one_of("resolution", resolution, RESOLUTIONS)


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
