"""Ways of deciding that need no solve: a rule of thumb, or a user's own function."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bedcore import _core
from bedcore.engine.arrays import Amounts, Counts
from bedcore.errors import InputError

_RETURN_A_PAIR = "a rule must return a pair, (isolation beds, referrals)"


@dataclass(frozen=True, eq=False)
class States:
    """What is known as a period starts, on every simulated path. Each array has a value for each path.

    Attributes:
        period: The period to decide, counted from 1.
        isolation_beds: Isolation beds, before this period's conversions.
        isolation_patients: Patients who need isolation, with a bed or without.
        ordinary_patients: Patients in ordinary beds.
        waiting: Elective patients on the list.
        last_epidemic: Last period's epidemic arrivals.
        last_elective: Last period's elective arrivals.
        peak_period: The period in which arrivals peaked, or -1 until they have been seen to fall.
        subsidy_spent: Money spent on subsidies so far.
        earlier_patients: `isolation_patients` a period earlier. In the first period, the same as today's.
    """

    period: int
    isolation_beds: Counts
    isolation_patients: Counts
    ordinary_patients: Counts
    waiting: Counts
    last_epidemic: Amounts
    last_elective: Amounts
    peak_period: Counts
    subsidy_spent: Amounts
    earlier_patients: Counts


UserRule = Callable[[States], tuple[ArrayLike, ArrayLike]]
"""Returns the isolation beds wanted and the referrals wanted: each a number, or one for each path."""


@dataclass(frozen=True)
class RuleOfThumb:
    """Beds in proportion to today's patients, and referrals down to a set list, as far as the limits allow.

    Attributes:
        beds_per_patient: Isolation beds to keep for each of today's isolation patients.
        spare_beds: Isolation beds to keep beyond those.
        longest_list: The list to refer down to. None: refer nobody.
        most_referrals: The most to refer in a period. None: only the scenario limits them.
    """

    beds_per_patient: float
    spare_beds: int
    longest_list: int | None
    most_referrals: int | None = None


def states_from(period: int, table: Amounts, earlier_patients: Counts) -> States:
    """From the core's table, which has a row for each path."""
    beds, patients, ordinary, waiting, epidemic, elective, peak, spent = table.T
    peak = np.where(peak == _core.PEAK_NOT_SEEN, -1, peak)
    beds, patients, ordinary, waiting, peak = np.array([beds, patients, ordinary, waiting, peak], np.int64)
    return States(
        period, beds, patients, ordinary, waiting, epidemic, elective, peak, spent, earlier_patients
    )


def states_table(states: States) -> Amounts:
    """The inverse of `states_from`."""
    peak = np.where(states.peak_period < 0, _core.PEAK_NOT_SEEN, states.peak_period)
    levels = (states.isolation_beds, states.isolation_patients, states.ordinary_patients, states.waiting)
    columns = (*levels, states.last_epidemic, states.last_elective, peak, states.subsidy_spent)
    return np.column_stack(columns).astype(np.float64)


def checked_action(returned: object, paths: int, when: str = "") -> tuple[Amounts, Amounts]:
    """What a user's rule returned, as beds and referrals for each path.

    Args:
        returned: The rule's result.
        paths: How many states it was given.
        when: Opens an error's message, as in "In period 3, ".

    Returns:
        The beds and the referrals, not yet rounded or limited.

    Raises:
        InputError: It is not a pair, each a number or a number for each path.
    """
    if not isinstance(returned, tuple | list) or len(returned) != 2:
        found = "one array" if isinstance(returned, np.ndarray) else f"{returned!r:.60}"
        raise InputError(f"{when}{_RETURN_A_PAIR}, not {found}. To refer nobody, return (beds, 0).")
    beds, referrals = returned
    return _numbers(beds, paths, f"{when}the rule's isolation beds"), _numbers(
        referrals, paths, f"{when}the rule's referrals"
    )


def _numbers(given: object, paths: int, subject: str) -> Amounts:
    try:
        values = np.asarray(given)
    except ValueError:
        values = np.asarray(None)
    if values.dtype.kind not in "iufb":
        raise InputError(f"{subject} must be numbers, not {given!r:.60}")
    if values.shape not in ((), (1,), (paths,)):
        raise InputError(
            f"{subject} must be one number, or one for each of the {paths:,} paths, "
            f"not an array of shape {values.shape}"
        )
    numbers = np.broadcast_to(values, (paths,)).astype(np.float64)
    if missing := np.count_nonzero(np.isnan(numbers)):
        raise InputError(f"{subject} are not a number (NaN) on {missing:,} of the {paths:,} paths")
    return numbers
