"""Setting a scenario's arrivals from a history or a forecast."""

import logging
import warnings
from datetime import date

import numpy as np

from bedcore.calibration.arrivals_ahead import ArrivalsAhead
from bedcore.calibration.evidence import check_history_scale, check_scale, checked_share, evidence
from bedcore.calibration.from_forecast import from_forecast
from bedcore.calibration.from_history import from_history, isolation_stay_days, usable_history
from bedcore.calibration.neighbours import checked_neighbours
from bedcore.calibration.result import Calibration, CalibrationWarning, Change
from bedcore.calibration.rewriting import rewritten
from bedcore.calibration.size_check import size_question
from bedcore.calibration.skewed_law import skewed_quantile
from bedcore.data import DataError, Forecast, History
from bedcore.data.arrays import as_date
from bedcore.engine.arrivals import arrival_moments
from bedcore.scenario import FIELDS, Scenario
from bedcore.scenario.derived import periods_in_bed
from bedcore.scenario.per_period import in_period
from bedcore.support.messages import Message, Option, Question
from bedcore.support.wording import whole

STREAMS = ("epidemic", "emergency", "elective")
_log = logging.getLogger("bedcore.calibration")


def calibrate(
    scenario: Scenario,
    data: History | Forecast,
    as_of: date | str | None = None,
    share: float = 1.0,
    stream: str = "epidemic",
    *,
    neighbours: History | None = None,
) -> Scenario:
    """Set one stream's arrivals from data, and start the plan where the data end.

    What changed is logged at level INFO, and doubts are issued as `CalibrationWarning`; `fit` returns both.

    Args:
        scenario: The hospital. With `limits.conversion_days`, its census follows `forecast_patients`.
        data: Admissions, a census or both; or a published forecast of admissions.
        as_of: Nothing after this day is used.
        share: The hospital's part of the data: 0.1 for a tenth of a region's admissions.
        stream: The arrivals to set: "epidemic", "emergency" or "elective".
        neighbours: The summed counts of nearby hospitals. Only the epidemic's history is helped by them.

    Returns:
        The calibrated scenario, whose `notes` name the data and keep the doubts about them.

    Raises:
        DataError: An argument is out of range, or the data do not cover a period of the scenario.
    """
    calibration = fit(scenario, data, as_of, share, stream, neighbours=neighbours)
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
    *,
    neighbours: History | None = None,
) -> Calibration:
    """As `calibrate`, but return the changes and the warnings too.

    Args:
        scenario: The hospital. With `limits.conversion_days`, its census follows `forecast_patients`.
        data: Admissions, a census or both; or a published forecast of admissions.
        as_of: Nothing after this day is used.
        share: The hospital's part of the data: 0.1 for a tenth of a region's admissions.
        stream: The arrivals to set: "epidemic", "emergency" or "elective".
        neighbours: The summed counts of nearby hospitals. Only the epidemic's history is helped by them.

    Returns:
        The calibrated scenario, what changed, the warnings, and the arrivals expected in the first period.

    Raises:
        DataError: An argument is out of range, or the data do not cover a period of the scenario.
    """
    return fit_from(None, scenario, data, as_of, share, stream, neighbours)


def fit_from(
    start: date | None,
    scenario: Scenario,
    data: History | Forecast,
    as_of: date | str | None,
    share: float,
    stream: str = "epidemic",
    neighbours: History | None = None,
) -> Calibration:
    """As `fit`, for a plan that may `start` after the data end."""
    if stream not in STREAMS:
        raise DataError(f"There are no {stream!r} arrivals.", "stream", STREAMS)
    share, neighbours, horizon = checked_share(share), checked_neighbours(neighbours), scenario.horizon
    if horizon.period_days % 1:
        raise DataError(
            f"Dated data need periods of whole days; horizon.period_days is {horizon.period_days:g}."
        )
    days = int(horizon.period_days)
    as_of = None if as_of is None else as_date(as_of, "as_of")
    remarks = [f"A share of {share:g} makes the hospital larger than the data's region."] if share > 1 else []
    notes: tuple[str, ...] = ()
    too_many = None
    if isinstance(data, History):
        known = evidence(data, as_of, steady=stream != "epidemic")
        history = usable_history(known.history, scenario, stream, as_of, remarks)
        check_history_scale(history, share, days)
        ahead = from_history(known.narrowed(history, neighbours), scenario, share, stream, remarks)
        too_many = size_question(scenario, known.history, share) if stream == "epidemic" else None
        doubts = known.warnings
        if history.admissions is None:
            notes = (_census_alone(scenario),)
    elif isinstance(data, Forecast):
        check_scale(share * data.mean.max(initial=0) * days / data.period_days)
        ahead = from_forecast(data, days, as_of, share, horizon.periods, stream, remarks)
        doubts = data.warnings
    else:
        raise DataError(
            f"Calibration needs a History or a Forecast, not a {type(data).__name__}. Read the file first."
        )
    source = f"{share:.3g} of {data.source}" if data.source and share != 1 else data.source
    calibrated = rewritten(scenario, ahead, stream, source, doubts, start or ahead.start)
    changes = (Change(key, scenario.get(key), calibrated.get(key)) for key in FIELDS)
    mean, interval = _first_period(calibrated, stream)
    of_size = [too_many] if too_many else _beyond_the_beds(calibrated, stream, ahead)
    asked = [doubt for doubt in doubts if isinstance(doubt, Question)]
    return Calibration(
        calibrated,
        stream,
        tuple(change for change in changes if change.old != change.new),
        tuple(dict.fromkeys([*asked, *of_size, *doubts, *remarks])),
        mean,
        interval,
        notes,
        ahead.nearby,
    )


def _census_alone(scenario: Scenario) -> str:
    return (
        "The history has no admissions, so arrivals are worked out from the census and the scenario's "
        f"mean stay of {isolation_stay_days(scenario):.3g} days."
    )


def _first_period(scenario: Scenario, stream: str) -> tuple[float, tuple[int, int]]:
    mean, variance = arrival_moments(scenario, stream, period=1, last=0)
    skew = in_period(scenario.arrivals.epidemic.skew, 1) if stream == "epidemic" else 0
    low, high = (max(0, whole(skewed_quantile(mean, variance, skew, level))) for level in (0.05, 0.95))
    return mean, (low, high)


def _beyond_the_beds(scenario: Scenario, stream: str, ahead: ArrivalsAhead) -> list[str]:
    ward = scenario.isolation_ward if stream == "epidemic" else scenario.ordinary_ward
    highest = np.max(scenario.get(f"arrivals.{stream}.expected"))
    needed = max(highest * periods_in_bed(scenario, ward), ward.patients if "patients" in ahead.ward else 0)
    beds = scenario.beds.total
    if needed <= beds:
        return []
    return [
        Message(
            f"The data exceed the hospital's beds: these patients would fill about {needed:,.0f}, and it has "
            f"{beds:,}. If the data cover a region, set ",
            Option("share"),
            " to the hospital's part.",
        )
    ]
