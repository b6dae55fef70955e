"""From a scenario to the core's model."""

import math
from collections.abc import Sequence

from bedcore import _core
from bedcore.engine.state import State
from bedcore.scenario import Scenario
from bedcore.scenario.derived import peak_range
from bedcore.scenario.tables import PerPeriod, Stream, Ward


def core_model(scenario: Scenario, known_census: Sequence[float] = ()) -> _core.Model:
    """With `known_census`, the isolation patients at each period's end are given, not random."""
    horizon, costs, limits, arrivals = scenario.horizon, scenario.costs, scenario.limits, scenario.arrivals
    first_peak, last_peak = peak_range(scenario) or (_core.PEAK_NOT_SEEN, _core.PEAK_NOT_SEEN)
    return _core.Model(
        periods=horizon.periods,
        discount=horizon.discount,
        first_peak=first_peak,
        last_peak=last_peak,
        beds=scenario.beds.total,
        start=core_state(State.at_start(scenario)),
        isolation=_ward(scenario.isolation_ward, horizon.period_days),
        ordinary=_ward(scenario.ordinary_ward, horizon.period_days),
        epidemic=_stream(arrivals.epidemic, horizon.periods),
        elective=_stream(arrivals.elective, horizon.periods),
        emergency=_stream(arrivals.emergency, horizon.periods),
        costs=_core.Costs(
            **costs.model_dump(exclude={"subsidy", "waiting"}),
            subsidy=_core.CostCurve(costs.subsidy.linear, costs.subsidy.quadratic),
            waiting=_core.CostCurve(costs.waiting.linear, costs.waiting.quadratic),
        ),
        limits=_core.Limits(
            conversion_block=limits.conversion_block,
            max_conversions=_or_unlimited(limits.max_conversions),
            max_referrals=_or_unlimited(limits.max_referrals),
            min_isolation=limits.min_isolation,
            max_isolation=_or_unlimited(limits.max_isolation),
            list_capacity=_or_unlimited(scenario.waiting_list.capacity),
            conversion_delay=bool(limits.conversion_delay),
        ),
        known_census=list(known_census),
    )


def core_state(state: State) -> _core.State:
    return _core.State(
        isolation_beds=state.isolation_beds,
        isolation_patients=state.isolation_patients,
        ordinary_patients=state.ordinary_patients,
        waiting=state.waiting,
        last_epidemic=state.last_epidemic or 0,
        last_elective=state.last_elective or 0,
        peak=_core.PEAK_NOT_SEEN if state.peak_period is None else state.peak_period,
    )


def _or_unlimited(limit: int | None) -> float:
    return math.inf if limit is None else limit


def _listed(values: PerPeriod | None) -> list[float]:
    if values is None:
        return []
    return list(values) if isinstance(values, tuple) else [values]


def _ward(ward: Ward, period_days: float) -> _core.Ward:
    if ward.mean_stay_days is not None:
        return _core.Ward.by_stay(ward.mean_stay_days, period_days)
    shares = _listed(ward.discharge_fraction)
    return _core.Ward.by_fraction(shares[0], shares[-1])


def _stream(stream: Stream, periods: int) -> _core.Stream:
    noise = _core.Noise(_listed(stream.variance), _listed(stream.cv))
    last, persistence = stream.last or 0, stream.effective_persistence
    if stream.growth is None:
        return _core.Stream.following(_listed(stream.expected), last, persistence, noise)
    after = stream.growth if stream.growth_after_peak is None else stream.growth_after_peak
    return _core.Stream.growing(last, stream.growth, after, persistence, noise, periods)
