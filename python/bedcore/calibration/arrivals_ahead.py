"""What the data say of the periods ahead, and the rules that carry it to the horizon."""

import math
from dataclasses import dataclass, field
from datetime import date

from bedcore.calibration.trend import EPIDEMIC

FASTEST_WEEKLY_GROWTH = 2.0
FASTEST_WEEKLY_DECLINE = 0.8
LARGEST_RISE = 6.0
LATEST_PEAK_WEEKS = 5  # Growth then lasts about as long, on average, as the filter's damping implies.
LARGEST_CV = 0.6


@dataclass(frozen=True)
class Outlook:
    """`arrivals` are the stream's keys. Only the epidemic has a `peak`, and isolation `ward` keys."""

    start: date
    arrivals: dict[str, object]
    peak: int | tuple[int, int] | None = None
    ward: dict[str, float] = field(default_factory=dict)


def tidy(number: float) -> float:
    """Four significant digits: the estimates hold no more, and the saved file stays legible."""
    return float(f"{number:.4g}")


def capped_growth(log_growth: float, weeks: float) -> float:
    """Also no more than half the largest rise, so that a peak can come later than the first period."""
    limit = min(weeks * math.log(FASTEST_WEEKLY_GROWTH), math.log(LARGEST_RISE) / 2)
    return max(-limit, min(log_growth, limit))


def levelling_off(mean: float, log_growth: float, periods: int, weeks: float) -> list[float]:
    """The means after one of `mean`, as the growth that led to it fades."""
    damping = EPIDEMIC.per_period(weeks).damping
    ceiling, means = LARGEST_RISE * mean, []
    for _ in range(periods):
        log_growth *= damping
        mean = min(mean * math.exp(log_growth), ceiling)
        means.append(mean)
    return means


def latest_peak(log_growth: float, weeks: float) -> int:
    """The faster the growth, the sooner it must end."""
    return max(2, int(min(LATEST_PEAK_WEEKS / weeks, math.log(LARGEST_RISE) / log_growth)))


def widening(cv: float, periods: int, weeks: float) -> list[float]:
    """Each period's cv. A wrong growth rate stays wrong, so errors first build faster than a random walk's.

    Later the cv returns to the usual one at most, since waves end rather than wander without limit.
    """
    usual = EPIDEMIC.per_period(weeks).usual_cv
    cvs = [cv]
    for period in range(1, periods):
        is_near = period * weeks <= 3
        cvs.append(1.5 * max(cv, 0.7 * usual) if is_near else usual)
    return [tidy(min(value, LARGEST_CV)) for value in cvs]
