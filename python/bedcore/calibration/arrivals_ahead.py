"""What the data say of the periods ahead, as a scenario's keys."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

SMALLEST_MEAN = 0.2
# Unlike the default, a variance that is never 0 lets arrivals start again after a period with none.
SMALLEST_VARIANCE = 0.3
SMALLEST_CV = 0.05
LARGEST_CV = 0.6
LARGEST_RISE = 6.0
# The noise that a week adds to a real epidemic's arrivals.
USUAL_CV = 0.22
# Further ahead, a history gives the course of a wave but not its spread.
NEAR_DAYS = 28


@dataclass(frozen=True)
class ArrivalsAhead:
    """`stream` and `ward` are keys of the arrivals' table and the isolation ward's, without its name.

    Only the epidemic has a `peak`, and only a published forecast `covers` a number of periods.
    The ward's keys that are only `estimated` stay marked as made up.
    """

    start: date
    stream: dict[str, object]
    peak: int | tuple[int, int] | None = None
    ward: dict[str, object] = field(default_factory=dict)
    covers: int | None = None
    estimated: tuple[str, ...] = ()
    nearby: str = ""


def tidy(number: float) -> float:
    """Four significant digits: the estimates hold no more, and the saved file stays legible."""
    return float(f"{number:.4g}")


def near_periods(periods: int, period_days: int) -> int:
    return min(max(NEAR_DAYS // period_days, 1), periods)


def added_cvs(
    means: Sequence[float], deviations: Sequence[float], variances: Sequence[float], persistence: float
) -> list[float]:
    """The cv that each period must add, to its `variance` and to what it inherits, to reach its deviation."""
    cvs = []
    inherited = 0.0  # the variance so far, over the squared mean
    for mean, deviation, variance in zip(means, deviations, variances, strict=True):
        inherited *= persistence**2
        wanting = ((deviation**2 - variance) / mean**2 - inherited) / (1 + inherited)
        cv = min(math.sqrt(max(wanting, SMALLEST_CV**2)), LARGEST_CV)
        cvs.append(cv)
        inherited += variance / mean**2 + cv**2 * (1 + inherited)
    return cvs
