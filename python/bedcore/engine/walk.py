"""Moving a hospital through given futures, by any rule."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bedcore import _core
from bedcore.engine.arrays import Amounts, chance_of_shortage
from bedcore.engine.core_model import or_unlimited
from bedcore.engine.policy import Policy
from bedcore.engine.rules import RuleOfThumb, States, UserRule, checked_action, states_from
from bedcore.engine.run import Run
from bedcore.errors import InputError
from bedcore.scenario import Scenario
from bedcore.support.options import Progress, report, thread_count
from bedcore.version import __version__

Rule = Policy | RuleOfThumb | UserRule

_WAITING, _SPENT = 3, 7  # Columns of a table of states.


@dataclass(frozen=True, eq=False)
class Score:
    """The little that tuning a rule needs of a run.

    Attributes:
        cost: Each path's discounted cost.
        shortage_chance: Each period's chance of a shortage.
        spend: Each path's money spent on subsidies, not discounted.
    """

    cost: Amounts
    shortage_chance: Amounts
    spend: Amounts


class Walk:
    """One simulation. Every action is brought to the nearest that the limits and budget allow."""

    def __init__(
        self,
        scenario: Scenario,
        model: _core.Model,
        futures: _core.Futures,
        resolution: str,
        threads: int | None,
        keep_counts: bool,
    ) -> None:
        self._scenario = scenario
        self._futures = futures
        self._resolution = resolution
        self._threads = thread_count(threads)
        self._simulation = _core.Simulation(model, futures, keep_counts)

    def follow(self, rule: Rule, progress: Progress | None = None) -> None:
        """Through the whole horizon."""
        if isinstance(rule, Policy):
            self._follow_policy(rule, progress)
        elif isinstance(rule, RuleOfThumb):
            limits = or_unlimited(rule.longest_list), or_unlimited(rule.most_referrals)
            in_core = _core.RuleOfThumb(rule.beds_per_patient, rule.spare_beds, *limits)
            self._simulation.follow_rule(in_core, self._threads, progress)
        elif callable(rule):
            periods = self._scenario.horizon.periods
            for period in range(1, periods + 1):
                action = checked_action(
                    rule(self._states(period)), len(self._futures.peak), f"in period {period}, "
                )
                self._simulation.step(*action, self._threads)
                report(progress, period / periods)
        else:
            raise InputError(f"expected a Policy or a function of the states, not a {type(rule).__name__}")

    def follow_beds(self, beds: Amounts, referring: Callable[[int, Amounts, Amounts], ArrayLike]) -> None:
        """With these beds by path and period, allowed or not. `referring` is told each list and spend."""
        for period, held in enumerate(beds.T, 1):
            states = self._simulation.states
            referrals = np.broadcast_to(referring(period, states[:, _WAITING], states[:, _SPENT]), len(held))
            self._simulation.step_regardless(held, referrals, self._threads)

    def score(self) -> Score:
        """Once the horizon has ended."""
        chance = chance_of_shortage(self._simulation.counts["shortage"])
        return Score(self._cost(), chance, self._simulation.states[:, _SPENT])

    def run(self) -> Run:
        """Once the horizon has ended."""
        simulation, futures = self._simulation, self._futures
        return Run(
            scenario=self._scenario,
            resolution=self._resolution,
            seed=futures.seed,
            cost=self._cost(),
            cost_parts=simulation.costs,
            outside_share=simulation.outside_share,
            adjusted_share=simulation.adjusted_share,
            version=__version__,
            _peak=futures.peak,
            _daily_patients=futures.daily_patients,
            **(simulation.counts | futures.counts),
        )

    def _follow_policy(self, policy: Policy, progress: Progress | None) -> None:
        solved, simulated = policy.scenario.horizon.periods, self._scenario.horizon.periods
        if solved != simulated:
            raise InputError(f"the policy was solved for {solved} periods, and the scenario has {simulated}")
        forced = None
        if policy._first_beds is not None:
            forced = policy._forced_beds(1, self._simulation.states[:1])
        first_beds = None if forced is None else float(forced[0])
        self._simulation.follow_policy(policy._core, first_beds, self._threads, progress)

    def _states(self, period: int) -> States:
        table = self._simulation.states
        earlier = np.full(len(table), self._scenario.isolation_ward.patients, np.int64)
        if period > 2:
            earlier[:] = self._futures.counts["isolation_patients"][:, period - 3]
        return states_from(period, table, earlier)

    def _cost(self) -> Amounts:
        cost: Amounts = np.sum(list(self._simulation.costs.values()), axis=0)
        cost.flags.writeable = False
        return cost
