"""Monte Carlo on the true whole-number dynamics."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from bedcore import _core
from bedcore.engine.policy import Policy
from bedcore.engine.state import State
from bedcore.errors import InputError
from bedcore.scenario import Scenario
from bedcore.support.memory import in_words, memory_budget
from bedcore.support.options import (
    LARGEST_SEED,
    MOST_PATHS,
    Progress,
    part_of,
    report,
    thread_count,
    whole_number,
)
from bedcore.version import __version__

Counts = NDArray[np.int64]
Amounts = NDArray[np.float64]

_BYTES_PER_PATH_PERIOD = 160


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """Simulated futures under one policy.

    Counts are read-only arrays of (paths, periods): levels as each period ends, flows during it.
    """

    scenario: Scenario
    resolution: str
    seed: int
    cost: Amounts
    """(paths,), discounted."""
    cost_parts: Mapping[str, Amounts]
    """The same by term, named as in the scenario's [costs]."""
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
    """The share of decisions taken in states outside what was solved for."""
    _peak: NDArray[np.int32]
    version: str = field(default=__version__)

    @property
    def paths(self) -> int:
        return len(self.cost)

    @property
    def ordinary_beds(self) -> Counts:
        return self.scenario.beds.total - self.isolation_beds

    @property
    def mean_cost(self) -> float:
        return float(self.cost.mean())

    @property
    def standard_error(self) -> float:
        return standard_error(self.cost)

    def quantile(self, name: str, share: float) -> Counts:
        """One of the counts by period, such as quantile("waiting", 0.95). Always a value that occurred."""
        return whole_quantile(getattr(self, name), share)

    def typical_state(self, period: int) -> State:
        """The state in which a period starts on the path that is then nearest the medians."""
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
        beds, patients, ordinary, waiting, epidemic, elective = states[:, nearest].tolist()
        peak = int(self._peak[paths[nearest]]) if seen[paths[nearest]] else None
        return State(beds, patients, ordinary, waiting, epidemic, elective, peak)

    def __repr__(self) -> str:
        return f"<Run of {self.paths:,} paths, cost {self.mean_cost:,.1f} ± {self.standard_error:,.1f}>"


def simulate(
    policy: Policy,
    paths: int = 10_000,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Run:
    """Follow a policy through random futures. A seed gives the same ones on any number of threads."""
    model = policy._core.model
    futures = draw_futures(policy.scenario, model, paths, seed, threads, part_of(progress, 0, 0.1))
    simulation = follow(model, policy._core, futures, threads, part_of(progress, 0.1, 1))
    report(progress, 1.0)
    return as_run(policy.scenario, policy.resolution, simulation, futures)


def check_sampling(scenario: Scenario, paths: int, seed: int) -> tuple[int, int]:
    paths = whole_number("paths", paths, 1, MOST_PATHS)
    size = paths * (scenario.horizon.periods + 1) * _BYTES_PER_PATH_PERIOD
    if size > memory_budget():
        raise InputError(f"{paths:,} paths need about {in_words(size)} of memory. Try fewer paths.")
    return paths, whole_number("seed", seed, 0, LARGEST_SEED)


def draw_futures(
    scenario: Scenario,
    model: _core.Model,
    paths: int,
    seed: int,
    threads: int | None,
    progress: Progress | None = None,
    *,
    for_tuning: bool = False,
) -> _core.Futures:
    """Futures for tuning share no draws with those for results, whatever the seeds."""
    paths, seed = check_sampling(scenario, paths, seed)
    return _core.Futures(model, paths, seed, for_tuning, thread_count(threads), progress)


def follow(
    model: _core.Model,
    rule: _core.Policy | _core.RuleOfThumb,
    futures: _core.Futures,
    threads: int | None,
    progress: Progress | None = None,
    *,
    keep_counts: bool = True,
) -> _core.Simulation:
    simulation = _core.Simulation(model, futures, keep_counts)
    simulation.follow(rule, thread_count(threads), progress)
    return simulation


def path_costs(simulation: _core.Simulation) -> Amounts:
    total: Amounts = np.sum(list(simulation.costs.values()), axis=0)
    return total


def as_run(scenario: Scenario, resolution: str, simulation: _core.Simulation, futures: _core.Futures) -> Run:
    cost = path_costs(simulation)
    cost.flags.writeable = False
    counts = simulation.counts | futures.counts
    return Run(
        scenario=scenario,
        resolution=resolution,
        seed=futures.seed,
        cost=cost,
        cost_parts=simulation.costs,
        outside_share=simulation.outside_share,
        _peak=futures.peak,
        version=__version__,
        **counts,
    )


def standard_error(values: Amounts) -> float:
    return float(values.std(ddof=1) / math.sqrt(len(values))) if len(values) > 1 else 0.0


def whole_quantile(counts: Counts, share: float) -> Counts:
    result: Counts = np.quantile(counts, share, axis=0, method="inverted_cdf").astype(np.int64)
    return result
