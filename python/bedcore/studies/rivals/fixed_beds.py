"""The best static plan: move to k isolation beds as fast as the limits allow, and hold them."""

import numpy as np

from bedcore import _core
from bedcore.engine.policy import solve_model
from bedcore.engine.simulation import draw_futures, follow, path_costs
from bedcore.engine.trial import Trial
from bedcore.support.options import Progress, report

_EVERY_CHOICE_UP_TO = 24
_PATHS_FOR_REFERRALS = 1000


def holding(beds: int) -> dict[str, object]:
    return {"limits.min_isolation": beds, "limits.max_isolation": beds}


def static_curve(trial: Trial, exact: bool, progress: Progress | None) -> dict[int, float]:
    """The cost of holding each number of beds tried: a spread over all, then ever closer around the best."""
    choices = _choices(trial)
    price = _Pricer(trial, exact)
    costs: dict[int, float] = {}
    wanted = _first_tries(trial, choices)
    expected = len(wanted) + 6
    while wanted:
        for index in sorted(wanted):
            costs[index] = price(choices[index])
            report(progress, min(1.0, len(costs) / expected))
        tried = sorted(costs)
        at = tried.index(min(tried, key=costs.__getitem__))
        # In a large ward, a bed more or less is lost in the sampling error.
        close_enough = 1 + tried[at] // 100
        neighbours = [
            other for other in tried[max(at - 1, 0) : at + 2] if abs(other - tried[at]) > close_enough
        ]
        wanted = {(other + tried[at]) // 2 for other in neighbours}
    return {choices[index]: costs[index] for index in sorted(costs)}


def _choices(trial: Trial) -> list[int]:
    beds, limits = trial.scenario.beds, trial.scenario.limits
    reachable = range(beds.isolation % limits.conversion_block, beds.total + 1, limits.conversion_block)
    low, high = limits.min_isolation, beds.total if limits.max_isolation is None else limits.max_isolation
    outside = [max(low - count, count - high, 0) for count in reachable]
    least = min(outside)
    return [count for count, distance in zip(reachable, outside, strict=True) if distance == least]


def _first_tries(trial: Trial, choices: list[int]) -> set[int]:
    if len(choices) <= _EVERY_CHOICE_UP_TO:
        return set(range(len(choices)))
    patients = trial.futures.counts["isolation_patients"][:_PATHS_FOR_REFERRALS]
    likely = np.searchsorted(choices, np.quantile(patients, [0.4, 0.6, 0.75, 0.85, 0.93, 0.98, 1.0]))
    spread = np.linspace(0, len(choices) - 1, 11).round()
    return {min(int(index), len(choices) - 1) for index in (*likely, *spread)}


class _Pricer:
    """Prices a number of beds on all the trial's futures, while following its solved referrals on few.

    Holding the beds and referring nobody is cheap to simulate, and carries nearly all the sampling noise.
    So that runs on every path, and only what referrals save is measured on the first thousand.
    """

    def __init__(self, trial: Trial, exact: bool) -> None:
        self._trial = trial
        self._exact = exact
        paths = len(trial.futures.peak)
        self._few = trial.futures
        if paths > _PATHS_FOR_REFERRALS:
            seed = trial.futures.seed
            self._few = draw_futures(trial.scenario, trial.model(), _PATHS_FOR_REFERRALS, seed, trial.threads)

    def __call__(self, beds: int) -> float:
        trial = self._trial
        model = trial.model(holding(beds))
        policy = solve_model(model, "exact" if self._exact else "draft", trial.threads, None, fixed_beds=True)
        if self._exact:
            return policy.value

        def cost(rule: _core.Policy | _core.RuleOfThumb, futures: _core.Futures) -> np.ndarray:
            return path_costs(follow(model, rule, futures, trial.threads, keep_counts=False))

        solved = cost(policy, self._few)
        plain = cost(_core.RuleOfThumb(0, beds, np.inf), trial.futures)
        return float(plain.mean() + (solved - plain[: len(solved)]).mean())
