"""The numbers of isolation beds that blocks, wards and limits allow."""

import numpy as np
from numpy.typing import ArrayLike

from bedcore import _core
from bedcore.engine.arrays import Counts
from bedcore.engine.core_model import core_model, state_fields
from bedcore.engine.state import State
from bedcore.hospital.state import HospitalState
from bedcore.scenario import Scenario
from bedcore.scenario.timing import Timing


def bed_steps(scenario: Scenario, start: int | None = None) -> Counts:
    """`start`, by default the scenario's beds, and every number that conversions can make of it."""
    start = scenario.beds.isolation if start is None else start
    return np.array(core_model(scenario).possible_beds(start), np.int64)


def holdable_beds(scenario: Scenario) -> Counts:
    """The steps from `min_isolation` to `max_isolation`, or the nearest if there are none."""
    return np.array(core_model(scenario).wanted_beds(), np.int64)


def allowed_beds(scenario: Scenario, state: State | None = None) -> Counts:
    """What may be chosen in a state, by default the scenario's own. Rising."""
    fields = state_fields(state or State.at_start(scenario))
    return np.array(core_model(scenario).allowed_beds(_core.State(*fields)), np.int64)


def nearest_allowed(
    scenario: Scenario,
    wanted: ArrayLike,
    beds: ArrayLike,
    isolation_patients: ArrayLike,
    ordinary_patients: ArrayLike = 0,
    period: int = 1,
) -> Counts:
    """The allowed number nearest to `wanted`, for a hospital that has `beds`. The arrays broadcast."""
    nearest = core_model(scenario).nearest_allowed(
        wanted, beds, isolation_patients, ordinary_patients, period
    )
    return np.asarray(nearest).astype(np.int64)


def within_allowance(
    scenario: Scenario, wanted: ArrayLike, beds: ArrayLike, opened: ArrayLike, returned: ArrayLike
) -> Counts:
    """`wanted`, cut back towards `beds` to fit what those `opened` and `returned` leave of the limit."""
    if (most := scenario.limits.max_conversions) is None:
        return np.asarray(wanted)
    steps = bed_steps(scenario)
    low = steps[np.searchsorted(steps, np.subtract(beds, np.subtract(most, returned).clip(min=0)))]
    high = steps[np.searchsorted(steps, np.add(beds, np.subtract(most, opened).clip(min=0)), "right") - 1]
    limited: Counts = np.clip(wanted, low, high)
    return limited


def beds_allowed_today(scenario: Scenario, state: HospitalState, patients: int) -> tuple[int, int]:
    """The fewest and the most, given the conversions of the period that ends today."""
    start, total = state.beds.total, scenario.beds.total
    ends = nearest_allowed(scenario, [0, total], start, patients, scenario.ordinary_ward.patients)
    converted = state.converted_within(Timing.of(scenario).period)
    low, high = within_allowance(scenario, ends, start, *converted).tolist()
    return low, high


def most_beds(scenario: Scenario) -> Counts:
    """For each period, the most that the limits allow, if no ordinary patient is ever in the way."""
    model, total = core_model(scenario), scenario.beds.total
    most = [scenario.beds.isolation]
    for period in range(1, scenario.horizon.periods + 1):
        # Occupied beds stay open, even above `max_isolation`.
        most.append(int(model.nearest_allowed(total, most[-1], total, 0, period)))
    return np.array(most[1:], np.int64)
