"""The rule of thumb that planners use, and the tuning of its numbers."""

import functools
import itertools
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from bedcore.engine import rules
from bedcore.engine.ordinary_side import Referring
from bedcore.engine.trial import Trial
from bedcore.scenario import Scenario
from bedcore.studies.rivals.risk_limit import TUNING_PATHS, RiskLimit
from bedcore.support.options import Progress, report
from bedcore.support.wording import counted

_TWENTIETHS = 20  # The multiplier moves in steps that a person can remember.
_USUAL_TRIES = 400

# Twentieths of a bed for each patient, spare beds, the longest list, and the most referrals in a period.
_Point = tuple[int, ...]
_Score = tuple[float, float]


@dataclass(frozen=True)
class RuleOfThumb(rules.RuleOfThumb):
    """Keep `beds_per_patient` × today's patients + `spare_beds`, and refer down to `longest_list`.

    With `longest_list` None it refers nobody. `most_referrals`, if set, spreads a budget over the periods.
    """

    def summary(self) -> str:
        """The rule in a sentence."""
        beds = f"{self.beds_per_patient:g} × today's isolation patients + {counted(self.spare_beds, 'bed')}"
        if self.longest_list is None or self.most_referrals == 0:
            return f"Keep {beds}, and refer nobody."
        pace = "" if self.most_referrals is None else f" up to {self.most_referrals:,} at a time"
        return f"Keep {beds}, and refer{pace} until the list is down to {self.longest_list:,}."


def referring_by(rule: RuleOfThumb) -> Referring:
    longest = np.inf if rule.longest_list is None else rule.longest_list
    return lambda _period, waiting, _spent: np.clip(waiting - longest, 0, rule.most_referrals)


def tune_in_advance(
    scenario: Scenario,
    seed: int,
    threads: int | None,
    progress: Progress | None,
    limit: RiskLimit | None = None,
) -> RuleOfThumb:
    """The best rule on futures of its own, which no result is measured on."""
    return tune(Trial.draw(scenario, TUNING_PATHS, seed, threads=threads, tuning=True), progress, limit)


def tune(trial: Trial, progress: Progress | None, limit: RiskLimit | None = None) -> RuleOfThumb:
    """The cheapest rule on the trial's futures that keeps to the risk limit, or that comes nearest to it.

    A grid, then a pattern search from its best two points. The cost is too bumpy for gradients.
    """
    scenario = trial.scenario
    busy = min(scenario.beds.total, float(np.quantile(trial.counts["busiest_patients"], 0.9))) + 1
    unreferred = trial.run(RuleOfThumb(1.5, 0, None)).waiting
    longest = max(int(unreferred.max()), scenario.waiting_list.patients) + 1
    pace = _even_pace(trial)

    def rule(point: _Point) -> RuleOfThumb:
        twentieths, spare, down_to, most = point
        refers = down_to < longest
        return RuleOfThumb(
            twentieths / _TWENTIETHS, spare, down_to if refers else None, most if refers and pace else None
        )

    @functools.cache
    def excess(twentieths: int, spare: int) -> float:
        # Referrals hardly change the isolation beds, so the risk is measured once for each rule on beds.
        if limit is None:
            return 0.0
        return limit.excess(limit.tuning.score(rule((twentieths, spare, longest, 0))).shortage_chance)

    @functools.cache
    def score(point: _Point) -> _Score:
        report(progress, min(1.0, score.cache_info().currsize / _USUAL_TRIES))
        return excess(*point[:2]), float(trial.score(rule(point)).cost.mean())

    spares = sorted({round(busy * share) for share in (0, 0.15, 0.5, 1)})
    lists = sorted({0, scenario.waiting_list.patients * 3 // 4, longest // 3, longest})
    grid = sorted(itertools.product((0, 15, 22, 30, 45), spares, lists, [pace]), key=score)
    steps = (6, max(1, round(busy / 6)), max(1, longest // 6), max(1, pace // 3))
    highest = (10 * _TWENTIETHS, scenario.beds.total, longest, pace * scenario.horizon.periods)
    best = rule(min((_descend(start, steps, highest, score) for start in grid[:2]), key=score))
    # Where the limits or the budget allow no referrals, the rule should not speak of any.
    return best if trial.run(best).referrals.any() else replace(best, longest_list=None, most_referrals=None)


def _even_pace(trial: Trial) -> int:
    """About the referrals a period that would use a budget up evenly, or 0 where there is no budget."""
    if trial.scenario.goals.subsidy_budget is None:
        return 0
    return max(1, round(float(trial.run(RuleOfThumb(1.5, 0, 0)).referrals.mean())))


def _descend(point: _Point, steps: _Point, highest: _Point, score: Callable[[_Point], _Score]) -> _Point:
    moves = [(1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (1, -1, 0, 0), (0, 0, 0, 1)]
    while True:
        near = [
            tuple(
                min(max(value + sign * way * step, 0), most)
                for value, way, step, most in zip(point, move, steps, highest, strict=True)
            )
            for move, sign in itertools.product(moves, (1, -1))
        ]
        if score(best := min(near, key=score)) < score(point):
            point = best
        elif max(steps) == 1:
            return point
        else:
            steps = tuple((step + 1) // 2 for step in steps)
