"""Trying several policies on the same futures."""

from dataclasses import dataclass

from bedcore import _core
from bedcore.engine.core_model import core_model
from bedcore.engine.policy import solve_model
from bedcore.engine.simulation import Amounts, Run, as_run, follow, standard_error
from bedcore.scenario import Scenario
from bedcore.support.options import Progress, part_of

_NORMAL_95 = 1.959964


@dataclass(frozen=True)
class Trial:
    """A scenario and fixed futures. With `known_census`, solved policies know the isolation patients."""

    scenario: Scenario
    futures: _core.Futures
    resolution: str
    threads: int | None
    known_census: tuple[float, ...] = ()

    def model(self, changes: dict[str, object] | None = None) -> _core.Model:
        return core_model(self.scenario.replace(changes) if changes else self.scenario, self.known_census)

    def run(self, rule: _core.Policy | _core.RuleOfThumb, progress: Progress | None = None) -> Run:
        simulation = follow(self.model(), rule, self.futures, self.threads, progress)
        return as_run(self.scenario, self.resolution, simulation, self.futures)

    def solve_and_run(
        self, changes: dict[str, object], progress: Progress | None, *, fixed_beds: bool = False
    ) -> tuple[Run, float | None]:
        """The run of the best policy under tighter limits, and its exact cost if the solve was exact."""
        solving = part_of(progress, 0, 0.6)
        policy = solve_model(
            self.model(changes), self.resolution, self.threads, solving, fixed_beds=fixed_beds
        )
        return self.run(policy, part_of(progress, 0.6, 1)), policy.value if policy.exact else None


def paired_gap(dearer: Amounts, cheaper: Amounts) -> tuple[float, float, float]:
    """The mean difference between two costs on the same paths, and its 95% interval."""
    gaps = dearer - cheaper
    mean, margin = float(gaps.mean()), _NORMAL_95 * standard_error(gaps)
    return mean, mean - margin, mean + margin
