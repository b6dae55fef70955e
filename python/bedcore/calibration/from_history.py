"""Arrivals, and the isolation ward, from a history."""

import math
from datetime import date, timedelta

from bedcore.calibration.admissions_forecast import ArrivalCurve, forecast_admissions
from bedcore.calibration.arrivals_ahead import ArrivalsAhead
from bedcore.calibration.census_keys import PATHS_MATCHED, Turnover, match_census
from bedcore.calibration.census_paths import Ward, census_paths
from bedcore.calibration.evidence import Evidence, finest
from bedcore.calibration.patients import disagreement
from bedcore.calibration.routine import routine_arrivals
from bedcore.calibration.stay import mean_stay_days
from bedcore.data import DataError, History
from bedcore.data.history import last_day, regrouped
from bedcore.scenario import Scenario
from bedcore.scenario.derived import periods_in_bed
from bedcore.scenario.timing import counts_every_day
from bedcore.support.messages import Message, Option
from bedcore.support.wording import whole

PLAUSIBLE_STAY_DAYS = (0.5, 60.0)


def usable_history(
    known: History, scenario: Scenario, stream: str, as_of: date | None, warnings: list[str]
) -> History:
    """The counts to fit: the plan starts on the day after them."""
    days = int(scenario.horizon.period_days)
    if stream == "epidemic" and counts_every_day(scenario):
        known = finest(known)
    if days % known.period_days:
        raise DataError(
            Message(
                f"The history's periods of {known.period_days} days do not add up to the scenario's {days}. ",
                "Read it with ",
                Option("period_days", days),
                ", or change horizon.period_days.",
            )
        )
    if stream != "epidemic":
        known = regrouped(known, days)
    if not known.starts:
        when = f" that ends by {as_of}" if as_of else ""
        raise DataError(f"The history has no whole period of {days} days{when}.")
    if len(known) * known.period_days < min(3 * days, max(14, days + 1)):
        warnings.append("The history is so short that growth and noise are mostly assumed.")
    if as_of and (as_of - last_day(known)).days >= days:
        warnings.append(
            f"The data end on {last_day(known)}, well before {as_of}. The plan starts where they end."
        )
    return known


def from_history(
    known: Evidence, scenario: Scenario, share: float, stream: str, warnings: list[str]
) -> ArrivalsAhead:
    history, horizon = known.history, scenario.horizon
    start, days = last_day(history) + timedelta(1), int(horizon.period_days)
    if stream != "epidemic":
        return ArrivalsAhead(start, routine_arrivals(history, known.widening, share, stream))
    measured = _measured_stay(history, days, warnings)
    stay_days = measured or isolation_stay_days(scenario)
    ahead = forecast_admissions(known, share, stay_days, horizon.periods, days)
    curve, nearby = ArrivalCurve.following(ahead, days), ahead.nearby
    ward: dict[str, object] = {} if measured is None else {"mean_stay_days": measured}
    lacks_last_census = history.census is not None and math.isnan(history.census[-1])
    if not counts_every_day(scenario):
        if history.census is not None and not lacks_last_census:
            ward["patients"] = whole(share * history.census[-1])
    else:
        is_a_guess = "isolation_ward.patients" in scenario.made_up
        own = Ward(share, None if is_a_guess else scenario.isolation_ward.patients, stay_days)
        drawn = census_paths(known, own, days * len(ahead.deviations), PATHS_MATCHED, seed=0)
        warnings += disagreement(drawn)
        nearby = drawn.nearby
        curve, matched = match_census(drawn, curve, Turnover.of(scenario, measured), days)
        ward |= matched
        if drawn.implied is None or is_a_guess:
            ward["patients"] = whole(drawn.now)
    if lacks_last_census:
        outcome = "estimated" if "patients" in ward else "left as they were"
        warnings.append(f"The last period has no census, so today's isolation patients are {outcome}.")
    estimated = ("patients",) if history.census is None else ()
    return ArrivalsAhead(start, curve.keys(), ahead.peak, ward, estimated=estimated, nearby=nearby)


def isolation_stay_days(scenario: Scenario) -> float:
    return periods_in_bed(scenario, scenario.isolation_ward) * scenario.horizon.period_days


def _measured_stay(history: History, period_days: int, warnings: list[str]) -> float | None:
    if history.census is None or history.admissions is None:
        return None
    stay = mean_stay_days(regrouped(history, period_days))
    if stay is None:
        warnings.append("The history has too few discharges to measure the stay, which is left as it was.")
    elif PLAUSIBLE_STAY_DAYS[0] <= stay <= PLAUSIBLE_STAY_DAYS[1]:
        return round(stay, 2)
    else:
        warnings.append(
            f"The census and admissions imply a stay of {stay:,.1f} days, so the stay is left as it was. "
            "Check that both count the same patients."
        )
    return None
