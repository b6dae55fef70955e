"""From a scenario to the core's model."""

import itertools
import math
from dataclasses import dataclass
from datetime import date

from bedcore import _core
from bedcore.engine.state import State
from bedcore.hospital.isolation_beds import IsolationBeds
from bedcore.scenario import NamedWard, Scenario
from bedcore.scenario.derived import peak_range
from bedcore.scenario.tables import CostCurve, Stream, Ward
from bedcore.scenario.timing import Timing, counts_every_day, longest_refit


@dataclass(frozen=True)
class Prices:
    """Prices that steer a solve towards a goal. No reported cost includes them.

    Attributes:
        shortage: The cost of a patient without an isolation bed, in place of `costs.shortage`.
        subsidy: The extra cost of each unit of money spent on subsidies.
    """

    shortage: float | None = None
    subsidy: float = 0.0


OWN_PRICES = Prices()


def core_model(
    scenario: Scenario, prices: Prices = OWN_PRICES, *, ordinary_alone: bool = False
) -> _core.Model:
    """With `ordinary_alone`, the ordinary side loses only the beds that it is told of."""
    horizon, arrivals, isolation = scenario.horizon, scenario.arrivals, scenario.isolation_ward
    first_peak, last_peak = peak_range(scenario) or (None, None)
    return _core.Model(
        periods=horizon.periods,
        discount=horizon.discount,
        first_peak=core_peak(first_peak),
        last_peak=core_peak(last_peak),
        beds=scenario.beds.total,
        steps=_steps(scenario),
        start=_core.State(*state_fields(State.at_start(scenario))),
        isolation=_ward(isolation, horizon.period_days),
        ordinary=_ward(scenario.ordinary_ward, horizon.period_days),
        overflow=bool(isolation.overflow) and not ordinary_alone,
        elective_weight=_elective_weight(scenario),
        epidemic=core_stream(arrivals.epidemic, horizon.periods),
        elective=core_stream(arrivals.elective, horizon.periods),
        emergency=core_stream(arrivals.emergency, horizon.periods),
        census=_core.Census(
            factor=_listed(isolation.census_factor),
            cv=_listed(isolation.census_cv),
            skew=_listed(isolation.census_skew),
            swing=_listed(isolation.daily_swing),
        ),
        days=_core.Days(count=1, conversion_days=0, refits=[]) if ordinary_alone else _days(scenario),
        costs=_costs(scenario, prices),
        limits=_limits(scenario),
    )


def state_fields(state: State) -> tuple[float, float, float, float, float, float, int, float]:
    """In the core's order."""
    return (
        state.isolation_beds,
        state.isolation_patients,
        state.ordinary_patients,
        state.waiting,
        state.last_epidemic or 0,
        state.last_elective or 0,
        core_peak(state.peak_period),
        state.subsidy_spent,
    )


def core_peak(peak: int | None) -> int:
    return _core.PEAK_NOT_SEEN if peak is None else peak


def core_stream(stream: Stream, periods: int) -> _core.Stream:
    noise = _core.Noise(_listed(stream.variance), _listed(stream.cv), _listed(getattr(stream, "skew", None)))
    last, persistence = stream.last or 0, stream.effective_persistence
    if stream.growth is None:
        return _core.Stream.following(_listed(stream.expected), last, persistence, noise)
    after = stream.growth if stream.growth_after_peak is None else stream.growth_after_peak
    return _core.Stream.growing(last, stream.growth, after, persistence, noise, periods)


def core_curve(curve: CostCurve) -> _core.CostCurve:
    return _core.CostCurve(curve.linear, curve.quadratic)


def or_unlimited(limit: float | None) -> float:
    return math.inf if limit is None else limit


def counted_days(scenario: Scenario) -> int:
    """The days of a period on which isolation patients are counted: all, or only the last."""
    if not counts_every_day(scenario):
        return 1
    return max(1, math.floor(scenario.horizon.period_days + 0.5))


def wards_in_order(scenario: Scenario) -> list[NamedWard]:
    """The order in which the weekly model opens the wards: that of its first day."""
    return IsolationBeds.of(scenario).in_order(scenario.horizon.start or date.min)


def _listed(values: float | tuple[float, ...] | None) -> list[float]:
    if values is None:
        return []
    return list(values) if isinstance(values, tuple) else [values]


def _steps(scenario: Scenario) -> _core.BedSteps:
    sizes = [ward.beds for ward in wards_in_order(scenario)]
    totals = [0, *itertools.accumulate(sizes)] if sizes else []
    return _core.BedSteps(block=scenario.limits.conversion_block, ward_totals=totals)


def _ward(ward: Ward, period_days: float) -> _core.Ward:
    if ward.mean_stay_days is not None:
        return _core.Ward.by_stay(ward.mean_stay_days, period_days)
    shares = _listed(ward.discharge_fraction)
    return _core.Ward.by_fraction(shares[0], shares[-1])


def _elective_weight(scenario: Scenario) -> float:
    ward = scenario.ordinary_ward
    if ward.elective_stay_days is None or ward.mean_stay_days is None:
        return 1.0
    return ward.elective_stay_days / ward.mean_stay_days


def _days(scenario: Scenario) -> _core.Days:
    start, count = scenario.horizon.start or date.max, counted_days(scenario)
    uncounted = Timing.of(scenario).period - count  # Where only a period's last day counts, it is day 1.
    refits = [
        _core.Refit(beds=refit.beds, ready=(refit.ready - start).days + 1 - max(uncounted, 0))
        for refit in scenario.beds.refitting or ()
    ]
    days = longest_refit(scenario) if counts_every_day(scenario) else scenario.limits.conversion_delay
    return _core.Days(count=count, conversion_days=days, refits=refits)


def _costs(scenario: Scenario, prices: Prices) -> _core.Costs:
    costs = scenario.costs
    return _core.Costs(
        to_isolation=costs.to_isolation,
        to_ordinary=costs.to_ordinary,
        shortage=costs.shortage if prices.shortage is None else prices.shortage,
        idle_bed=costs.idle_bed,
        admission=costs.admission,
        diversion=costs.diversion,
        turned_away=costs.turned_away,
        final_waiting=costs.final_waiting,
        subsidy=core_curve(costs.subsidy),
        waiting=core_curve(costs.waiting),
        budget_price=prices.subsidy,
    )


def _limits(scenario: Scenario) -> _core.Limits:
    limits = scenario.limits
    return _core.Limits(
        max_conversions=or_unlimited(limits.max_conversions),
        min_isolation=limits.min_isolation,
        max_isolation=or_unlimited(limits.max_isolation),
        list_capacity=or_unlimited(scenario.waiting_list.capacity),
        max_occupancy=limits.max_occupancy or 1,
        subsidy_budget=or_unlimited(scenario.goals.subsidy_budget),
        max_referrals=_listed(limits.max_referrals),
        max_electives=_listed(limits.max_electives),
        available_beds=_available_beds(scenario),
    )


def _available_beds(scenario: Scenario) -> list[float]:
    """Without dates, a ward that is unavailable stays so."""
    if not any(ward.unavailable_until for ward in scenario.beds.wards or ()):
        return []
    beds = IsolationBeds.of(scenario)
    return [or_unlimited(beds.available_on(day)) for day in scenario.period_starts() or [date.min]]
