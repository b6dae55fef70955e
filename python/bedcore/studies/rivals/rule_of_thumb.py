"""The rule of thumb that planners use, and the tuning of its three numbers."""

import functools
import itertools
from dataclasses import dataclass

import numpy as np

from bedcore import _core
from bedcore.engine.core_model import core_model
from bedcore.engine.simulation import draw_futures, follow, path_costs
from bedcore.scenario import Scenario
from bedcore.support.options import Progress, report
from bedcore.support.wording import counted

_TUNING_PATHS = 1000
_TWENTIETHS = 20  # The multiplier moves in steps that a person can remember.

_Point = tuple[int, int, int]


@dataclass(frozen=True)
class RuleOfThumb:
    """Keep `beds_per_patient` × today's patients + `spare_beds`, and refer down to `longest_list`."""

    beds_per_patient: float
    spare_beds: int
    longest_list: int | None
    """None: refer nobody."""

    def summary(self) -> str:
        beds = f"{self.beds_per_patient:g} × today's isolation patients + {counted(self.spare_beds, 'bed')}"
        if self.longest_list is None:
            return f"Keep {beds}, and refer nobody."
        return f"Keep {beds}, and refer until the list is down to {self.longest_list:,}."


def core_rule(rule: RuleOfThumb) -> _core.RuleOfThumb:
    longest = np.inf if rule.longest_list is None else rule.longest_list
    return _core.RuleOfThumb(rule.beds_per_patient, rule.spare_beds, longest)


def tune_in_advance(
    scenario: Scenario, seed: int, threads: int | None, progress: Progress | None
) -> RuleOfThumb:
    """Tuned on futures of its own, which no result is measured on."""
    model = core_model(scenario)
    futures = draw_futures(scenario, model, _TUNING_PATHS, seed, threads, for_tuning=True)
    return tune(scenario, model, futures, threads, progress)


def tune(
    scenario: Scenario,
    model: _core.Model,
    futures: _core.Futures,
    threads: int | None,
    progress: Progress | None,
) -> RuleOfThumb:
    """A grid, then a pattern search from its best two points. The cost is too bumpy for gradients."""
    patients = futures.counts["isolation_patients"]
    busy = min(scenario.beds.total, float(np.quantile(patients, 0.9))) + 1
    unreferred = follow(model, _core.RuleOfThumb(1.5, 0, np.inf), futures, threads).counts["waiting"]
    longest = max(int(unreferred.max()), scenario.waiting_list.patients) + 1

    def rule(point: _Point) -> RuleOfThumb:
        return RuleOfThumb(point[0] / _TWENTIETHS, point[1], point[2] if point[2] < longest else None)

    @functools.cache
    def cost(point: _Point) -> float:
        report(progress, min(1.0, cost.cache_info().currsize / 400))
        simulation = follow(model, core_rule(rule(point)), futures, threads, keep_counts=False)
        return float(path_costs(simulation).mean())

    def descend(point: _Point) -> _Point:
        steps = (6, max(1, round(busy / 6)), max(1, longest // 6))
        moves = [(1, 0, 0), (0, 1, 0), (0, 0, 1), (1, -1, 0)]
        while True:
            near = [
                (
                    min(max(point[0] + sign * a * steps[0], 0), 10 * _TWENTIETHS),
                    min(max(point[1] + sign * k * steps[1], 0), scenario.beds.total),
                    min(max(point[2] + sign * w * steps[2], 0), longest),
                )
                for (a, k, w), sign in itertools.product(moves, (1, -1))
            ]
            if cost(best := min(near, key=cost)) < cost(point):
                point = best
            elif steps == (1, 1, 1):
                return point
            else:
                steps = ((steps[0] + 1) // 2, (steps[1] + 1) // 2, (steps[2] + 1) // 2)

    spares = {round(busy * share) for share in (0, 0.15, 0.5, 1)}
    lists = {0, scenario.waiting_list.patients * 3 // 4, longest // 3, longest}
    grid = sorted(itertools.product((0, 15, 22, 30, 45), sorted(spares), sorted(lists)), key=cost)
    return rule(min(map(descend, grid[:2]), key=cost))
