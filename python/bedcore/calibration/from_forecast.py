"""Arrivals from a published forecast."""

import math
from datetime import date, timedelta
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from bedcore.calibration import routine
from bedcore.calibration.arrivals_ahead import (
    LARGEST_CV,
    LARGEST_RISE,
    SMALLEST_MEAN,
    SMALLEST_VARIANCE,
    USUAL_CV,
    ArrivalsAhead,
    added_cvs,
    tidy,
)
from bedcore.data import DataError, Forecast

# The part of a real epidemic's log growth that lasts from one week to the next.
GROWTH_KEPT = 0.7
FASTEST_WEEKLY_GROWTH = 2.0
# Hubs date a round by the end of the week in which it is made.
_DAYS_DATED_AHEAD = 7


def from_forecast(
    forecast: Forecast,
    period_days: int,
    as_of: date | None,
    share: float,
    periods: int,
    stream: str,
    warnings: list[str],
) -> ArrivalsAhead:
    start = _first_day(forecast, as_of, warnings)
    means, deviations = _by_period(forecast, start, period_days, warnings)
    weeks, covered, is_epidemic = period_days / 7, len(means), stream == "epidemic"
    means = [max(share * mean, SMALLEST_MEAN) for mean in means][:periods]
    deviations = [share * deviation for deviation in deviations][:periods]
    usual = (USUAL_CV if is_epidemic else routine.USUAL_CV) * math.sqrt(weeks)
    growth = math.log(means[-1] / means[-2]) if len(means) > 1 and is_epidemic else 0.0
    if len(forecast) > 1 and forecast.mean[-1] <= forecast.mean[-2]:
        growth = min(growth, 0.0)  # a daily curve may have turned within its last period
    curve = [*means, *_levelling_off(means[-1], growth, periods - len(means), weeks)]
    curve = [tidy(max(mean, SMALLEST_MEAN)) for mean in curve]
    variances = [max(mean, SMALLEST_VARIANCE) for mean in curve]
    if forecast.levels:
        cvs = added_cvs(means, deviations, variances[: len(means)], persistence=float(is_epidemic))
        cvs += [usual if is_epidemic else cvs[-1]] * (periods - len(cvs))
    else:
        # A wrong growth rate stays wrong, so an epidemic's errors first build faster than a random walk's.
        cvs = [1.5 * usual if is_epidemic and 0 < t * weeks <= 3 else usual for t in range(periods)]
        warnings.append("The forecast gives no uncertainty, so the usual noise of real series is assumed.")
    keys: dict[str, object] = {
        "expected": curve,
        "variance": variances,
        "cv": [tidy(min(cv, LARGEST_CV)) for cv in cvs],
    }
    if not is_epidemic:
        return ArrivalsAhead(start, keys)
    return ArrivalsAhead(start, keys | {"persistence": 1.0}, _peak(curve), covers=covered)


def _levelling_off(mean: float, log_growth: float, periods: int, weeks: float) -> list[float]:
    """The means after one of `mean`, as the growth that led to it fades."""
    fastest = min(weeks * math.log(FASTEST_WEEKLY_GROWTH), math.log(LARGEST_RISE) / 2)
    growths = np.clip(log_growth, -fastest, fastest) * GROWTH_KEPT ** (weeks * np.arange(1, periods + 1))
    means: list[float] = (mean * np.minimum(np.exp(np.cumsum(growths)), LARGEST_RISE)).tolist()
    return means


def _peak(curve: list[float]) -> int | tuple[int, int]:
    """From where the curve nears its top to where it gets there; 0 if it starts at its top."""
    top = max(curve)
    if curve[0] == top:
        return 0
    first, last = (next(t for t, mean in enumerate(curve, 1) if mean >= part * top) for part in (0.95, 0.995))
    return first if first == last else (first, last)


def _first_day(forecast: Forecast, as_of: date | None, warnings: list[str]) -> date:
    """The start of the first period that is not over: on `as_of`, or else when the forecast was made."""
    issued = forecast.issued
    if as_of and issued and issued > as_of:
        if (issued - as_of).days > _DAYS_DATED_AHEAD:
            raise DataError(f"The forecast is dated {issued}, so it could not have been used on {as_of}.")
        warnings.append(f"The forecast is dated {issued}, after {as_of}. Check that it was out by then.")
    past = as_of or (issued - timedelta(1) if issued else date.min)
    for start in forecast.starts:
        if start + timedelta(forecast.period_days - 1) > past:
            return start
    raise DataError(f"The forecast has no period that ends after {past}.")


def _by_period(
    forecast: Forecast, start: date, period_days: int, warnings: list[str]
) -> tuple[list[float], list[float]]:
    """Means and standard deviations in the scenario's periods. A period's days are taken to err together."""
    offsets = np.array([(day - start).days for day in forecast.starts])
    length = forecast.period_days
    count = int(offsets[-1] + length) // period_days
    if count < 1:
        raise DataError(f"From {start} the forecast does not cover one whole period of {period_days} days.")
    if np.any(np.diff(offsets[offsets >= 0]) > length):
        warnings.append("The forecast has gaps, which are filled by a straight line.")
    own_period = np.arange(count * period_days) // length * length
    means, deviations = (
        np.interp(own_period, offsets, values / length).reshape(count, period_days).sum(axis=1).tolist()
        for values in (forecast.mean, _deviations(forecast))
    )
    return means, deviations


def _deviations(forecast: Forecast) -> NDArray[np.float64]:
    """Of the normal law that matches the 90% interval, or its upper end if that lies further out."""
    if not forecast.levels:
        return np.zeros(len(forecast))
    low, high = max(forecast.levels[0], 0.05), min(forecast.levels[-1], 0.95)
    if not low < 0.5 < high:
        raise DataError("The forecast needs quantiles on both sides of its median.")
    z_low, z_high = NormalDist().inv_cdf(low), NormalDist().inv_cdf(high)
    top = forecast.quantile(high)
    return np.maximum((top - forecast.quantile(low)) / (z_high - z_low), (top - forecast.mean) / z_high)
