"""Trying several policies and rules on the same futures."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self

from bedcore import _core
from bedcore.engine.arrays import Counts
from bedcore.engine.arrays import paired_gap as paired_gap
from bedcore.engine.core_model import OWN_PRICES, Prices, core_model
from bedcore.engine.policy import Policy, solve_by, visits_of
from bedcore.engine.run import Run
from bedcore.engine.sampling import check_sampling, memory_for
from bedcore.engine.solving import Recipe
from bedcore.engine.walk import Rule, Score, Walk
from bedcore.scenario import Scenario
from bedcore.support.options import Progress, checked_resolution, part_of, thread_count


@dataclass(frozen=True)
class Trial:
    """A scenario and fixed futures. Made by `draw`. Whatever is tried is costed at the scenario's prices."""

    scenario: Scenario
    futures: _core.Futures
    resolution: str
    threads: int | None
    tuning: bool = False

    @classmethod
    def draw(
        cls,
        scenario: Scenario,
        paths: int,
        seed: int = 0,
        resolution: str = "standard",
        threads: int | None = None,
        *,
        tuning: bool = False,
        progress: Progress | None = None,
    ) -> Self:
        """Draw the futures.

        Args:
            scenario: The hospital and its epidemic.
            paths: How many futures.
            seed: A seed gives the same ones on any number of threads.
            resolution: For `solve`.
            threads: How many to use. By default, one for each core.
            tuning: Futures for tuning share no draws with those for results, whatever the seeds.
            progress: Called with the share done. It stops the work by raising.

        Returns:
            The trial.

        Raises:
            InputError: An option is out of range, or the paths do not fit in memory.
        """
        paths, seed = check_sampling(scenario, paths, seed)
        model = core_model(scenario)
        with memory_for(paths):
            futures = _core.Futures(model, paths, seed, tuning, thread_count(threads), progress)
        return cls(scenario, futures, resolution, threads, tuning)

    @property
    def paths(self) -> int:
        return len(self.futures.peak)

    @property
    def seed(self) -> int:
        return self.futures.seed

    @cached_property
    def counts(self) -> dict[str, Counts]:
        """What no decision changes, named as in a `Run`."""
        return self.futures.counts | {"busiest_patients": self.futures.daily_patients.max(axis=2)}

    def first(self, paths: int) -> Self:
        """The same trial, on at most this many of its paths."""
        if paths >= self.paths:
            return self
        options = (self.seed, self.resolution, self.threads)
        return self.draw(self.scenario, paths, *options, tuning=self.tuning)

    def run(self, rule: Rule, progress: Progress | None = None) -> Run:
        """Follow a policy or a rule through the futures."""
        with memory_for(self.paths):
            walk = self._walk(keep_counts=True)
            walk.follow(rule, progress)
            return walk.run()

    def score(self, rule: Rule) -> Score:
        """Quicker than `run`."""
        with memory_for(self.paths):
            walk = self._walk(keep_counts=False)
            walk.follow(rule)
            return walk.score()

    def solve(
        self,
        changes: Mapping[str, object] | None = None,
        progress: Progress | None = None,
        *,
        prices: Prices = OWN_PRICES,
        fixed_beds: bool = False,
        resolution: str | None = None,
        near: Policy | None = None,
    ) -> Policy:
        """The best policy under tighter limits. `fixed_beds` says that they hold the beds at one number."""
        scenario = self.scenario.replace(changes) if changes else self.scenario
        recipe = Recipe(prices, fixed_beds, visits_of(near, self.threads))
        return solve_by(
            scenario, checked_resolution(resolution or self.resolution), recipe, self.threads, progress
        )

    def solve_and_run(
        self,
        changes: Mapping[str, object] | None,
        progress: Progress | None,
        *,
        prices: Prices = OWN_PRICES,
        fixed_beds: bool = False,
    ) -> tuple[Run, float | None]:
        """The run of the policy that `solve` gives, and its `exact_cost`."""
        policy = self.solve(changes, part_of(progress, 0, 0.6), prices=prices, fixed_beds=fixed_beds)
        return self.run(policy, part_of(progress, 0.6, 1)), policy.exact_cost

    def _walk(self, keep_counts: bool) -> Walk:
        return Walk(self.scenario, self._model, self.futures, self.resolution, self.threads, keep_counts)

    @cached_property
    def _model(self) -> _core.Model:
        return core_model(self.scenario)
