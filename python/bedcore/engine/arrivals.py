"""The arrival law's means, from the core's one copy of it."""

import numpy as np

from bedcore.engine.arrays import Amounts
from bedcore.engine.core_model import core_peak, core_stream
from bedcore.scenario import Scenario
from bedcore.scenario.derived import peak_range


def arrival_moments(
    scenario: Scenario, stream: str, period: int, last: float, peak: int | None = None
) -> tuple[float, float]:
    """A period's mean and variance, before rounding.

    Args:
        scenario: The hospital and its arrivals.
        stream: "epidemic", "elective" or "emergency".
        period: From 1 to the horizon's last.
        last: The arrivals in the period before.
        peak: The peak period, or None if arrivals never turn.

    Returns:
        The mean and the variance.
    """
    if not 1 <= period <= scenario.horizon.periods:
        raise IndexError(f"period {period} is outside the horizon")
    law = core_stream(getattr(scenario.arrivals, stream), scenario.horizon.periods)
    return law.moments(period, last, core_peak(peak))


def mean_arrivals(scenario: Scenario, stream: str, peak: int | str | None = "any") -> Amounts:
    """Each period's mean, where no period brings a surprise.

    Args:
        scenario: The hospital and its arrivals.
        stream: "epidemic", "elective" or "emergency".
        peak: The peak period, or None if arrivals never turn. By default, the average over the scenario's.

    Returns:
        A mean for each period.
    """
    keys, periods = getattr(scenario.arrivals, stream), scenario.horizon.periods
    law = core_stream(keys, periods)
    span = peak_range(scenario)
    peaks: list[int | None] = [None]
    if not isinstance(peak, str):
        peaks = [peak]
    elif span is not None:
        peaks = list(range(span[0], span[1] + 1))
    curves = []
    for date in peaks:
        means = [keys.last or 0.0]
        for period in range(1, periods + 1):
            means.append(law.moments(period, means[-1], core_peak(date))[0])
        curves.append(means[1:])
    average: Amounts = np.mean(curves, axis=0)
    return average
