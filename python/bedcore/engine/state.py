"""The hospital at the start of a period."""

import math
from dataclasses import dataclass, replace
from numbers import Real
from typing import Self

from bedcore.errors import InputError
from bedcore.scenario import Scenario
from bedcore.support.messages import Message, Option
from bedcore.support.options import whole_number

_LARGEST_COUNT = 10**10


@dataclass(frozen=True)
class State:
    """What a planner knows when deciding.

    Attributes:
        isolation_beds: Isolation beds, before this period's conversions.
        isolation_patients: Patients who need isolation, with a bed or without.
        ordinary_patients: Patients in ordinary beds.
        waiting: Elective patients on the list.
        last_epidemic: Last period's epidemic arrivals. Needed only if they have persistence.
        last_elective: The same for elective arrivals.
        peak_period: The period in which arrivals peaked, once they have been seen to fall.
        subsidy_spent: Money spent on subsidies since the scenario's start. It matters only with a budget.
    """

    isolation_beds: int
    isolation_patients: int
    ordinary_patients: int
    waiting: int
    last_epidemic: float | None = None
    last_elective: float | None = None
    peak_period: int | None = None
    subsidy_spent: float = 0.0

    @classmethod
    def at_start(cls, scenario: Scenario) -> Self:
        """The state in which a scenario starts.

        Args:
            scenario: The hospital.

        Returns:
            Its first period's state.
        """
        return cls(
            isolation_beds=scenario.beds.isolation,
            isolation_patients=scenario.isolation_ward.patients,
            ordinary_patients=scenario.ordinary_ward.patients,
            waiting=scenario.waiting_list.patients,
            last_epidemic=scenario.arrivals.epidemic.last or 0,
            last_elective=scenario.arrivals.elective.last or 0,
        )


def checked_state(scenario: Scenario, period: int, state: State | None) -> State:
    """The state to decide from, or an error that says why the hospital cannot be in it."""
    start = State.at_start(scenario)
    if state is None:
        if period > 1:
            raise InputError(f"period {period} needs a state: only the first period's is in the scenario")
        return start
    beds = whole_number("isolation_beds", state.isolation_beds, 0, scenario.beds.total)
    for name in ("isolation_patients", "ordinary_patients", "waiting"):
        whole_number(name, getattr(state, name), 0, _LARGEST_COUNT)
    if state.ordinary_patients > scenario.beds.total - beds:
        raise InputError(
            Message(
                Option("ordinary_patients"),
                f" is {state.ordinary_patients}, but {beds} isolation beds leave only "
                f"{scenario.beds.total - beds} ordinary beds",
            )
        )
    if state.peak_period is not None:
        state = replace(state, peak_period=whole_number("peak_period", state.peak_period, 0, 10_000))
    for stream in ("epidemic", "elective"):
        name = f"last_{stream}"
        last = getattr(state, name)
        if last is None:
            if period > 1 and getattr(scenario.arrivals, stream).effective_persistence > 0:
                raise InputError(
                    Message(Option(name), f" is needed, because {stream} arrivals have persistence")
                )
            state = replace(state, **{name: getattr(start, name)})
        elif not _is_amount(last):
            raise InputError(Message(Option(name), f" must be a number of arrivals, not {last!r}"))
    if not _is_amount(state.subsidy_spent):
        raise InputError(f"subsidy_spent must be a sum of money, not {state.subsidy_spent!r}")
    return state


def _is_amount(value: object) -> bool:
    return isinstance(value, Real) and 0 <= float(value) < math.inf
