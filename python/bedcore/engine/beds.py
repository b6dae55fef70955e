"""The numbers of isolation beds that blocks, wards and limits allow."""

import numpy as np
from numpy.typing import ArrayLike

from bedcore import _core
from bedcore.engine.arrays import Counts
from bedcore.engine.core_model import core_model, state_fields
from bedcore.engine.state import State
from bedcore.scenario import Scenario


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
) -> Counts:
    """The allowed number nearest to `wanted`, for a hospital that has `beds`. The arrays broadcast."""
    nearest = core_model(scenario).nearest_allowed(wanted, beds, isolation_patients, ordinary_patients)
    return np.asarray(nearest).astype(np.int64)


def most_beds(scenario: Scenario) -> Counts:
    """For each period, the most that the limits allow, if no ordinary patient is ever in the way."""
    model, total = core_model(scenario), scenario.beds.total
    most = [scenario.beds.isolation]
    for _ in range(scenario.horizon.periods):
        # Occupied beds stay open, even above `max_isolation`.
        most.append(int(model.nearest_allowed(total, most[-1], total, 0)))
    return np.array(most[1:], np.int64)
