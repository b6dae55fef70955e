"""How many futures may be drawn."""

import contextlib
from collections.abc import Iterator

from bedcore.engine.core_model import counted_days
from bedcore.errors import InputError
from bedcore.scenario import Scenario
from bedcore.support.memory import in_words, memory_budget
from bedcore.support.messages import Message, Option
from bedcore.support.options import LARGEST_SEED, MOST_PATHS, whole_number

# A run's sixteen counts, and the copies that reports make of them.
_BYTES_PER_PATH_PERIOD = 176
_BYTES_PER_PATH_DAY = 10


def check_sampling(scenario: Scenario, paths: int, seed: int) -> tuple[int, int]:
    """The paths and the seed as whole numbers, or an error if that many paths cannot fit in memory."""
    paths = whole_number("paths", paths, 1, MOST_PATHS)
    per_period = _BYTES_PER_PATH_PERIOD + _BYTES_PER_PATH_DAY * counted_days(scenario)
    size, budget = paths * (scenario.horizon.periods + 1) * per_period, memory_budget()
    if size > budget:
        raise _too_many(
            paths, f"need about {in_words(size)} of memory, and {in_words(budget)} can be used here"
        )
    return paths, whole_number("seed", seed, 0, LARGEST_SEED)


@contextlib.contextmanager
def memory_for(paths: int) -> Iterator[None]:
    """Explains running out of memory all the same, as when several runs are kept at once."""
    try:
        yield
    except MemoryError:
        raise _too_many(paths, "do not fit in the memory that is left") from None


def _too_many(paths: int, trouble: str) -> InputError:
    return InputError(Message(f"{paths:,} paths {trouble}. Try fewer ", Option("paths"), "."))
