"""The outlook that a history gives."""

import math
from datetime import date, timedelta

import numpy as np

from bedcore.calibration.arrivals_ahead import (
    FASTEST_WEEKLY_DECLINE,
    Outlook,
    capped_growth,
    latest_peak,
    levelling_off,
    tidy,
    widening,
)
from bedcore.calibration.noise import SMALLEST_VARIANCE, learn_noise
from bedcore.calibration.stay import mean_stay_days
from bedcore.calibration.trend import EPIDEMIC, ROUTINE, follow
from bedcore.data import DataError, History
from bedcore.support.wording import whole

SMALLEST_MEAN = 0.2
PLAUSIBLE_STAY_DAYS = (0.5, 60.0)
_DAYS_REMEMBERED = 730


def usable_history(history: History, period_days: int, as_of: date | None, warnings: list[str]) -> History:
    """The whole periods known on `as_of`, as long as the scenario's."""
    known = history if as_of is None else history.until(as_of)
    if period_days % history.period_days:
        raise DataError(
            f"The history's periods of {history.period_days} days do not add up to the scenario's "
            f"{period_days}. Read it with period_days={period_days}, or change horizon.period_days."
        )
    known = _regrouped(known, period_days)
    if not known.starts:
        when = f" that ends by {as_of}" if as_of else ""
        raise DataError(f"The history has no whole period of {period_days} days{when}.")
    if len(known) < 3:
        warnings.append("The history has fewer than 3 periods, so growth and noise are mostly assumed.")
    end = known.starts[-1] + timedelta(period_days - 1)
    if as_of and (as_of - end).days >= period_days:
        warnings.append(f"The data end on {end}, well before {as_of}. The plan starts where they end.")
    return known


def _regrouped(history: History, period_days: int) -> History:
    """Longer periods, counted back from the last day so that the newest data are used."""
    size = period_days // history.period_days
    if size == 1 or not history.starts:
        return history
    groups: dict[int, list[int]] = {}
    for index, start in enumerate(history.starts):
        groups.setdefault((history.starts[-1] - start).days // period_days, []).append(index)
    complete = np.array([group for group in groups.values() if len(group) == size], dtype=int).reshape(
        -1, size
    )
    census = history.census
    mean_census = census if history.mean_census is None else history.mean_census
    return History(
        [history.starts[index] for index in complete[:, 0]],
        history.admissions[complete].sum(axis=1),
        None if census is None else census[complete[:, -1]],
        period_days,
        mean_census=None if mean_census is None else mean_census[complete].mean(axis=1),
    )


def history_outlook(
    history: History, share: float, periods: int, stream: str, warnings: list[str]
) -> Outlook:
    weeks, end = history.period_days / 7, history.starts[-1]
    dynamics = (EPIDEMIC if stream == "epidemic" else ROUTINE).per_period(weeks)
    ages = [(end - start).days for start in history.starts if (end - start).days <= _DAYS_REMEMBERED]
    counts = history.admissions[-len(ages) :].tolist()
    # The region's own counts show the trend best; the noise is that of the hospital's share of them.
    trend = follow([-age // history.period_days for age in ages], counts, dynamics)
    noise = learn_noise(
        [share * count for count in counts[1:]],
        [share * mean for mean in trend.foreseen],
        [age / 7 for age in ages[1:]],
        dynamics.usual_cv,
    )
    growth = capped_growth(trend.growth, weeks)
    mean = max(share * trend.mean * math.exp(min(growth - trend.growth, 0)), SMALLEST_MEAN)
    # Unlike the default, a fixed variance lets arrivals start again after a period with none.
    variance = tidy(max(noise.dispersion * mean, SMALLEST_VARIANCE))
    start = end + timedelta(history.period_days)
    if stream != "epidemic":
        return Outlook(start, {"expected": tidy(mean), "variance": variance, "cv": tidy(noise.cv)})
    arrivals: dict[str, object] = {
        "last": tidy(mean / math.exp(growth)),
        "variance": [variance] + [tidy(2 * max(variance, mean, 0.5))] * (periods - 1),
        "cv": widening(noise.cv, periods, weeks),
        "persistence": 1.0,
    }
    ward = _ward(history, share, warnings)
    if growth > 1e-3:
        arrivals["growth"] = tidy(math.exp(growth))
        arrivals["growth_after_peak"] = tidy(max(math.exp(-growth), FASTEST_WEEKLY_DECLINE**weeks))
        return Outlook(start, arrivals, (1, latest_peak(growth, weeks)), ward)
    means = [mean, *levelling_off(mean, growth, periods - 1, weeks)]
    arrivals["expected"] = [tidy(max(value, SMALLEST_MEAN)) for value in means]
    return Outlook(start, arrivals, 0, ward)


def _ward(history: History, share: float, warnings: list[str]) -> dict[str, float]:
    if history.census is None:
        return {}
    ward: dict[str, float] = {}
    if math.isnan(history.census[-1]):
        warnings.append("The last period has no census, so today's isolation patients are left as they were.")
    else:
        ward["patients"] = whole(share * history.census[-1])
    stay = mean_stay_days(history)
    if stay is None:
        warnings.append("The history has too few discharges to measure the stay, which is left as it was.")
    elif PLAUSIBLE_STAY_DAYS[0] <= stay <= PLAUSIBLE_STAY_DAYS[1]:
        ward["mean_stay_days"] = round(stay, 2)
    else:
        warnings.append(
            f"The census and admissions imply a stay of {stay:,.1f} days, so the stay is left as it was. "
            "Check that both count the same patients."
        )
    return ward
