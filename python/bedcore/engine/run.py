"""The results of a simulation."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from bedcore.engine.arrays import Amounts as Amounts
from bedcore.engine.arrays import Counts as Counts
from bedcore.engine.arrays import chance_of_shortage
from bedcore.engine.arrays import standard_error as standard_error
from bedcore.engine.arrays import whole_quantile as whole_quantile
from bedcore.engine.core_model import core_curve, core_model
from bedcore.engine.state import State
from bedcore.errors import InputError
from bedcore.scenario import Scenario
from bedcore.support.options import one_of, whole_number
from bedcore.version import __version__


def _no_counts() -> Counts:
    return np.zeros((0, 0), np.int64)


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """Simulated futures under one policy or rule. Made by `simulate`.

    Counts are read-only arrays of (paths, periods): levels as each period ends, and flows during it.

    Attributes:
        scenario: What was simulated. Every cost is at its own prices.
        resolution: That of the solve.
        seed: The seed of the futures.
        cost: Each path's discounted cost.
        cost_parts: The same by term, named as in the scenario's [costs].
        isolation_beds: Isolation beds, with any being refitted.
        isolation_patients: Patients who need isolation, with a bed or without.
        ordinary_patients: Emergency and elective patients in ordinary beds.
        waiting: Elective patients on the list.
        to_isolation: Beds converted to isolation.
        to_ordinary: Beds returned to ordinary use.
        referrals: Patients referred to private hospitals.
        shortage: Patients without an isolation bed. With `limits.conversion_days`, on the period's worst day.
        idle_beds: Usable isolation beds with no patient.
        admissions: Emergency and elective patients admitted.
        diversions: Emergencies sent elsewhere.
        turned_away: Elective patients who found the list full.
        epidemic_arrivals: New patients who need isolation.
        elective_arrivals: New elective patients.
        emergency_arrivals: New emergencies.
        outside_share: The share of a policy's decisions taken in states outside what was solved for.
        version: The version of bedcore that made it.
        elective_admissions: Elective patients admitted.
        adjusted_share: The share of your own rule's actions that the limits changed.
    """

    scenario: Scenario
    resolution: str
    seed: int
    cost: Amounts
    cost_parts: Mapping[str, Amounts]
    isolation_beds: Counts
    isolation_patients: Counts
    ordinary_patients: Counts
    waiting: Counts
    to_isolation: Counts
    to_ordinary: Counts
    referrals: Counts
    shortage: Counts
    idle_beds: Counts
    admissions: Counts
    diversions: Counts
    turned_away: Counts
    epidemic_arrivals: Counts
    elective_arrivals: Counts
    emergency_arrivals: Counts
    outside_share: float
    _peak: NDArray[np.int32]
    version: str = field(default=__version__)
    elective_admissions: Counts = field(default_factory=_no_counts, kw_only=True)
    adjusted_share: float = field(default=0.0, kw_only=True)
    _daily_patients: NDArray[np.int64] = field(default_factory=_no_counts, kw_only=True)

    @property
    def paths(self) -> int:
        """How many futures were simulated."""
        return len(self.cost)

    @property
    def ordinary_beds(self) -> Counts:
        """The beds that are not isolation beds."""
        return self.scenario.beds.total - self.isolation_beds

    @cached_property
    def busiest_patients(self) -> Counts:
        """The most isolation patients on any day. Without `limits.conversion_days`, only the last counts."""
        busiest: Counts = self._daily_patients.max(axis=2)
        busiest.flags.writeable = False
        return busiest

    @property
    def occupancy(self) -> Amounts:
        """The share of the ordinary beds in use as each period ends, with patients who overflow into them."""
        patients = self.ordinary_patients
        if self.scenario.isolation_ward.overflow:
            patients = patients + np.maximum(self.isolation_patients - self.isolation_beds, 0)
        return patients / np.maximum(self.ordinary_beds, 1)

    @property
    def subsidy_spend(self) -> Amounts:
        """The money paid for referrals, by path and period, and not discounted."""
        return core_curve(self.scenario.costs.subsidy)(self.referrals)

    @property
    def shortage_chance(self) -> Amounts:
        """Each period's chance of a shortage. With `limits.conversion_days`, that means on any day."""
        return chance_of_shortage(self.shortage)

    @property
    def any_shortage_chance(self) -> float:
        """The chance of a shortage at some time in the horizon."""
        return float(chance_of_shortage(self.shortage.max(axis=1)))

    @property
    def mean_cost(self) -> float:
        """The expected cost."""
        return float(self.cost.mean())

    @property
    def standard_error(self) -> float:
        """The sampling error of `mean_cost`."""
        return standard_error(self.cost)

    def shortage_chance_with(self, beds: ArrayLike) -> Amounts:
        """Each period's chance of a shortage in these same futures, had other beds been chosen.

        Args:
            beds: The isolation beds to choose, allowed or not: one number, or one for each period.

        Returns:
            A chance for each period. Beds count only once their refit is over.

        Raises:
            InputError: There is neither one number nor one for each period.
        """
        model, periods = core_model(self.scenario), self.scenario.horizon.periods
        if np.shape(beds) not in ((), (periods,)):
            raise InputError(f"beds must be one number, or one for each of the {periods} periods")
        chosen = [self.scenario.beds.isolation, *np.broadcast_to(beds, periods).tolist()]
        usable = [model.usable_beds(t, chosen[t - 1], chosen[t]) for t in range(1, periods + 1)]
        return chance_of_shortage((self._daily_patients > np.array(usable)).sum(axis=2))

    def quantile(self, name: str, share: float) -> Counts:
        """One of the counts by period, such as `quantile("waiting", 0.95)`.

        Args:
            name: The count's attribute.
            share: The share of paths at or below the result, from 0 to 1. Several give a row each.

        Returns:
            A value for each period, always one that occurred.

        Raises:
            InputError: There is no such count, or the share is out of range.
        """
        counts = getattr(self, one_of("name", name, _QUANTILE_NAMES))
        if np.ndim(share):
            return np.array([self.quantile(name, each) for each in np.asarray(share).tolist()])
        if np.asarray(share).dtype.kind not in "iuf" or not 0 <= share <= 1:
            raise InputError(f"share must be from 0 to 1, such as 0.95, not {share!r}")
        return whole_quantile(counts, share)

    def typical_state(self, period: int) -> State:
        """The state in which a period starts, on the path that is then nearest the medians.

        Args:
            period: Counted from 1.

        Returns:
            A state that occurred.

        Raises:
            InputError: The period is outside the horizon.
        """
        period = whole_number("period", period, 1, self.scenario.horizon.periods)
        if period == 1:
            return State.at_start(self.scenario)
        seen = self._peak < period - 1
        paths = np.flatnonzero(seen if seen.mean() > 0.5 else ~seen)
        levels = (self.isolation_beds, self.isolation_patients, self.ordinary_patients, self.waiting)
        states = np.array(
            [a[paths, period - 2] for a in (*levels, self.epidemic_arrivals, self.elective_arrivals)]
        )
        distance = (states - np.median(states, axis=1, keepdims=True)) / (
            states.std(axis=1, keepdims=True) + 1
        )
        nearest = int(np.square(distance).sum(axis=0).argmin())
        path = paths[nearest]
        beds, patients, ordinary, waiting, epidemic, elective = states[:, nearest].tolist()
        peak = int(self._peak[path]) if seen[path] else None
        spent = 0.0
        if self.scenario.goals.subsidy_budget is not None:
            spent = float(self.subsidy_spend[path, : period - 1].sum())
        return State(beds, patients, ordinary, waiting, epidemic, elective, peak, spent)

    def __repr__(self) -> str:
        return f"<Run of {self.paths:,} paths, cost {self.mean_cost:,.1f} ± {self.standard_error:,.1f}>"


_QUANTILE_NAMES = (
    *(count.name for count in fields(Run) if count.type is Counts and not count.name.startswith("_")),
    "ordinary_beds",
    "busiest_patients",
    "cost",
)
