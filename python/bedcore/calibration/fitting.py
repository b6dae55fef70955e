"""Writing an outlook into a scenario."""

import logging
import math
import warnings
from datetime import date
from numbers import Real
from statistics import NormalDist

from bedcore.calibration.arrivals_ahead import LARGEST_RISE, Outlook
from bedcore.calibration.from_forecast import forecast_outlook
from bedcore.calibration.from_history import history_outlook, usable_history
from bedcore.calibration.result import Calibration, CalibrationWarning, Change
from bedcore.data import DataError, Forecast, History
from bedcore.data.arrays import as_date
from bedcore.scenario import FIELDS, Scenario
from bedcore.scenario.derived import peak_range, periods_in_bed, shifted_lists
from bedcore.scenario.keys import MAX_ARRIVALS
from bedcore.support.wording import whole

STREAMS = ("epidemic", "emergency", "elective")
_log = logging.getLogger("bedcore.calibration")


def calibrate(
    scenario: Scenario,
    data: History | Forecast,
    as_of: date | str | None = None,
    share: float = 1.0,
    stream: str = "epidemic",
) -> Scenario:
    """The scenario with one stream's arrivals set from `data`, starting where the data end.

    Nothing after `as_of` is used. `share` is the hospital's part of the data's admissions. What changed is
    logged at level INFO, and doubts are issued as `CalibrationWarning`; `fit` returns both instead.
    """
    calibration = fit(scenario, data, as_of, share, stream)
    for change in calibration.changes:
        _log.info("%s", change.summary())
    for warning in calibration.warnings:
        warnings.warn(warning, CalibrationWarning, stacklevel=2)
    return calibration.scenario


def fit(
    scenario: Scenario,
    data: History | Forecast,
    as_of: date | str | None = None,
    share: float = 1.0,
    stream: str = "epidemic",
) -> Calibration:
    """As `calibrate`, with the changes, the warnings and the next period's 90% interval."""
    if stream not in STREAMS:
        raise DataError(f"There are no {stream!r} arrivals.", "stream", STREAMS)
    share = checked_share(share)
    horizon = scenario.horizon
    if horizon.period_days % 1:
        raise DataError(
            f"Dated data need periods of whole days; horizon.period_days is {horizon.period_days:g}."
        )
    days = int(horizon.period_days)
    as_of = None if as_of is None else as_date(as_of, "as_of")
    doubts = [f"A share of {share:g} makes the hospital larger than the data's region."] if share > 1 else []
    if isinstance(data, History):
        data = usable_history(data, days, as_of, doubts)
        _check_scale(share * data.admissions[-4:].max())
        outlook = history_outlook(data, share, horizon.periods, stream, doubts)
    elif isinstance(data, Forecast):
        _check_scale(share * data.mean.max(initial=0) * days / data.period_days)
        outlook = forecast_outlook(data, days, as_of, share, horizon.periods, stream, doubts)
    else:
        raise DataError(
            f"Calibration needs a History or a Forecast, not a {type(data).__name__}. Read the file first."
        )
    calibrated = scenario.replace(_moved_on(scenario, outlook.start) | _keys(scenario, outlook, stream))
    changes = [Change(key, scenario.get(key), calibrated.get(key)) for key in FIELDS]
    mean, interval = _first_period(calibrated, stream)
    return Calibration(
        calibrated,
        stream,
        tuple(change for change in changes if change.old != change.new),
        (*_beyond_the_beds(calibrated, stream, mean, outlook), *doubts),
        mean,
        interval,
    )


def checked_share(share: object) -> float:
    if not isinstance(share, Real) or not 0 < float(share) < math.inf:
        raise DataError(f"share must be a number above 0, such as 0.1 for a tenth, not {share!r}.", "share")
    return float(share)


def _check_scale(arrivals: float) -> None:
    if arrivals * LARGEST_RISE * 1.5 > MAX_ARRIVALS:
        raise DataError(
            f"{arrivals:,.0f} arrivals a period exceed any hospital's beds. Set share to its part of them.",
            "share",
        )


def _keys(scenario: Scenario, outlook: Outlook, stream: str) -> dict[str, object]:
    table = f"arrivals.{stream}"
    keys: dict[str, object] = {key: None for key in FIELDS if key.startswith(f"{table}.")}
    keys |= {f"{table}.{name}": value for name, value in outlook.arrivals.items()}
    keys |= {f"isolation_ward.{name}": value for name, value in outlook.ward.items()}
    keys["horizon.start"] = outlook.start
    if stream == "epidemic":
        keys["horizon.peak_period"] = _within(outlook.peak, scenario.horizon.periods)
    return keys


def _within(peak: int | tuple[int, int] | None, periods: int) -> int | tuple[int, int] | None:
    if not isinstance(peak, tuple):
        return peak
    first, last = peak[0], min(peak[1], periods)
    return first if first >= last else (first, last)


def _moved_on(scenario: Scenario, start: date) -> dict[str, object]:
    """Per-period values and the peak keep their dates, where the new start lies within the old horizon."""
    horizon = scenario.horizon
    passed = 0 if horizon.start is None else round((start - horizon.start).days / horizon.period_days)
    if not 0 < passed < horizon.periods:
        return {}
    moved = shifted_lists(scenario, passed, horizon.periods)
    if peak := peak_range(scenario):
        first, last = (max(end - passed, 0) for end in peak)
        moved["horizon.peak_period"] = first if first == last else (first, last)
    return moved


def _first_period(scenario: Scenario, stream: str) -> tuple[float, tuple[int, int]]:
    """A calibrated stream always grows in its first period, so that period's law is one rounded normal."""

    def first(name: str) -> float:
        value = scenario.get(f"arrivals.{stream}.{name}")
        return float(value[0] if isinstance(value, tuple) else value)

    is_curve = scenario.get(f"arrivals.{stream}.expected") is not None
    mean = first("expected") if is_curve else first("last") * first("growth")
    law = NormalDist(mean, math.sqrt(first("variance") + (first("cv") * mean) ** 2))
    low, high = (max(0, whole(law.inv_cdf(level))) for level in (0.05, 0.95))
    return mean, (low, high)


def _beyond_the_beds(scenario: Scenario, stream: str, mean: float, outlook: Outlook) -> list[str]:
    ward = scenario.isolation_ward if stream == "epidemic" else scenario.ordinary_ward
    expected = outlook.arrivals.get("expected")
    highest = max(expected) if isinstance(expected, list) else mean
    needed = max(highest * periods_in_bed(scenario, ward), outlook.ward.get("patients", 0))
    beds = scenario.beds.total
    if needed <= beds:
        return []
    return [
        f"The data exceed the hospital's beds: these patients would fill about {needed:,.0f}, and it has "
        f"{beds:,}. If the data cover a region, set share to the hospital's part."
    ]
