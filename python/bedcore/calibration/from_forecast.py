"""The outlook that a forecast gives."""

import math
from datetime import date, timedelta
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from bedcore.calibration.arrivals_ahead import (
    LARGEST_CV,
    Outlook,
    capped_growth,
    levelling_off,
    tidy,
    widening,
)
from bedcore.calibration.from_history import SMALLEST_MEAN
from bedcore.calibration.noise import SMALLEST_VARIANCE
from bedcore.calibration.trend import EPIDEMIC, ROUTINE
from bedcore.data import DataError, Forecast

_SMALLEST_CV = 0.05
# Hubs date a round by the end of the week in which it is made.
_DAYS_DATED_AHEAD = 7


def forecast_outlook(
    forecast: Forecast,
    period_days: int,
    as_of: date | None,
    share: float,
    periods: int,
    stream: str,
    warnings: list[str],
) -> Outlook:
    start = _first_day(forecast, as_of, warnings)
    means, deviations = _by_period(forecast, start, period_days, warnings)
    weeks = period_days / 7
    means = [max(share * mean, SMALLEST_MEAN) for mean in means][:periods]
    deviations = [share * deviation for deviation in deviations][:periods]
    is_epidemic = stream == "epidemic"
    usual = (EPIDEMIC if is_epidemic else ROUTINE).per_period(weeks).usual_cv
    if forecast.levels:
        cvs = _cvs(means, deviations, compounds=is_epidemic)
        cvs += [usual if is_epidemic else cvs[-1]] * (periods - len(cvs))
    else:
        cvs = widening(usual, periods, weeks) if is_epidemic else [usual] * periods
        warnings.append("The forecast gives no uncertainty, so the usual noise of real series is assumed.")
    growth = capped_growth(math.log(means[-1] / means[-2]), weeks) if len(means) > 1 and is_epidemic else 0.0
    if len(forecast) > 1 and forecast.mean[-1] <= forecast.mean[-2]:
        growth = min(growth, 0.0)  # a daily curve may have turned within its last period
    curve = [*means, *levelling_off(means[-1], growth, periods - len(means), weeks)]
    curve = [tidy(max(mean, SMALLEST_MEAN)) for mean in curve]
    arrivals: dict[str, object] = {
        "expected": curve,
        "variance": [max(mean, SMALLEST_VARIANCE) for mean in curve],
        "cv": [tidy(cv) for cv in cvs],
    }
    if not is_epidemic:
        return Outlook(start, arrivals)
    return Outlook(start, arrivals | {"persistence": 1.0}, _peak(curve))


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


def _cvs(means: list[float], deviations: list[float], compounds: bool) -> list[float]:
    """The cv that each period must add, to count noise and to what it inherits, to reach its deviation."""
    cvs = []
    inherited = 0.0  # the variance so far, over the squared mean
    for mean, deviation in zip(means, deviations, strict=True):
        of_counts = max(mean, SMALLEST_VARIANCE) / mean**2
        wanting = ((deviation / mean) ** 2 - inherited - of_counts) / (1 + inherited)
        cv = min(math.sqrt(max(wanting, _SMALLEST_CV**2)), LARGEST_CV)
        cvs.append(cv)
        if compounds:
            inherited += of_counts + cv**2 * (1 + inherited)
    return cvs


def _peak(curve: list[float]) -> int | tuple[int, int]:
    """From when the curve nears its top to when it gets there; 0 where it starts at its top."""
    if curve[0] == max(curve):
        return 0
    first = next(index for index, mean in enumerate(curve) if mean >= 0.95 * max(curve))
    last = next(index for index, mean in enumerate(curve) if mean >= 0.995 * max(curve))
    return first + 1 if first == last else (first + 1, last + 1)
