"""The best static plan: move to k isolation beds as fast as the limits allow, and hold them."""

import bisect
import functools
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from bedcore.advice.goals import solve_for_goals
from bedcore.engine.beds import holdable_beds
from bedcore.engine.policy import Prices
from bedcore.engine.rules import RuleOfThumb
from bedcore.engine.run import Run
from bedcore.engine.trial import Trial
from bedcore.scenario.wording import period_name
from bedcore.studies.rivals.risk_limit import RiskLimit
from bedcore.support.options import Progress, part_of, report
from bedcore.support.records import Record
from bedcore.support.wording import counted

_EVERY_CHOICE_UP_TO = 24
_PATHS_FOR_REFERRALS = 1000
_SAME_COST = 1e-9


@dataclass(frozen=True, eq=False)
class FixedBeds:
    """The best number of beds to hold, its run, and a record for each number that was tried."""

    beds: int
    run: Run
    exact_cost: float | None
    curve: list[Record]


def holding(beds: int) -> dict[str, object]:
    """The changes to a scenario that fix its isolation beds."""
    return {"limits.min_isolation": beds, "limits.max_isolation": beds}


def holding_summary(beds: int, run: Run) -> str:
    """What holding `beds` comes to in `run`. Occupied beds stay open, so the number may never be reached."""
    scenario, held = run.scenario, run.quantile("isolation_beds", 0.5).tolist()
    start, target = scenario.beds.isolation, counted(beds, "isolation bed")
    if beds == start:
        return f"Keep {target} throughout." if beds else "Open no isolation beds."
    if beds == held[0]:
        return f"Move to {target} and hold them." if beds else "Return every isolation bed, and open none."
    action = f"Open beds as fast as can be, up to {target}"
    if beds < start:
        action = f"Return beds as they empty, down to {target}"
    if beds in held:
        return f"{action}, which is typically in {period_name(scenario, held.index(beds) + 1)}."
    return f"{action}. Typically it gets no nearer than {held[-1]:,}."


def best_fixed_beds(
    trial: Trial,
    progress: Progress | None,
    *,
    exact: bool = False,
    prices: Prices | None = None,
    limit: RiskLimit | None = None,
) -> FixedBeds:
    """The cheapest number of beds that keeps to the risk limit, with referrals planned within any budget.

    Args:
        trial: The futures to measure on.
        progress: Called with the share done.
        exact: Solve each number of beds exactly, in place of simulating it.
        prices: The plan's implied prices, as a first guess at the price of the budget.
        limit: The risk to keep to, if there is one.
    """
    choices = holdable_beds(trial.scenario).tolist()
    fewest = _fewest_safe(choices, limit)
    spending = Prices(subsidy=prices.subsidy if prices else 0.0)
    price = _exact_cost(trial, spending) if exact else _simulated_cost(trial, spending)
    costs = _search(trial, choices, fewest, price, part_of(progress, 0, 0.8))

    # Numbers that are never reached all cost the same. The one nearest the start says what really happens.
    least = min(cost for count, cost in costs.items() if count >= fewest)
    best = [n for n, cost in costs.items() if n >= fewest and math.isclose(cost, least, rel_tol=_SAME_COST)]
    beds = min(best, key=lambda count: abs(count - trial.scenario.beds.isolation))
    run, exact_cost = _in_full(trial, beds, spending, part_of(progress, 0.8, 1))

    # The curve is levelled on its best point, which alone was solved and simulated in full.
    shift = run.mean_cost - costs[beds]
    curve = [
        {"isolation_beds": count, "cost": cost + shift, "too_risky": count < fewest}
        for count, cost in costs.items()
    ]
    return FixedBeds(beds, run, exact_cost, curve)


def _without_referrals(beds: int) -> RuleOfThumb:
    return RuleOfThumb(0, beds, None)


def _fewest_safe(choices: list[int], limit: RiskLimit | None) -> int:
    """The fewest beds that keep to the limit or, if none do, that come as near as the most."""
    if limit is None:
        return choices[0]

    @functools.cache
    def excess(beds: int) -> float:
        return limit.excess(limit.tuning.score(_without_referrals(beds)).shortage_chance)

    return choices[bisect.bisect_left(choices, True, key=lambda beds: excess(beds) <= excess(choices[-1]))]


def _search(
    trial: Trial, choices: list[int], fewest: int, price: Callable[[int], float], progress: Progress | None
) -> dict[int, float]:
    """The cost of each number of beds tried: a spread over all, then ever closer around the best."""
    costs: dict[int, float] = {}
    first = choices.index(fewest)
    wanted = _first_tries(trial, choices) | {first}
    expected = len(wanted) + 6
    while wanted:
        for index in sorted(wanted):
            costs[index] = price(choices[index])
            report(progress, min(1.0, len(costs) / expected))
        tried = sorted(index for index in costs if index >= first)
        at = tried.index(min(tried, key=costs.__getitem__))
        # In a large ward, a bed more or less is lost in the sampling error.
        close_enough = 1 + tried[at] // 100
        neighbours = [
            other for other in tried[max(at - 1, 0) : at + 2] if abs(other - tried[at]) > close_enough
        ]
        wanted = {(other + tried[at]) // 2 for other in neighbours}
    return {choices[index]: costs[index] for index in sorted(costs)}


def _first_tries(trial: Trial, choices: list[int]) -> set[int]:
    if len(choices) <= _EVERY_CHOICE_UP_TO:
        return set(range(len(choices)))
    patients = trial.counts["isolation_patients"][:_PATHS_FOR_REFERRALS]
    likely = np.searchsorted(choices, np.quantile(patients, [0.4, 0.6, 0.75, 0.85, 0.93, 0.98, 1.0]))
    spread = np.linspace(0, len(choices) - 1, 11).round()
    return {min(int(index), len(choices) - 1) for index in (*likely, *spread)}


def _exact_cost(trial: Trial, prices: Prices) -> Callable[[int], float]:
    return lambda beds: trial.solve(holding(beds), prices=prices, fixed_beds=True, resolution="exact").value


def _simulated_cost(trial: Trial, prices: Prices) -> Callable[[int], float]:
    """Holding the beds and referring nobody is cheap to simulate, and carries nearly all the sampling noise.

    So that runs on every path, and only what referrals save is measured on the first thousand.
    """
    few = trial.first(_PATHS_FOR_REFERRALS)

    def cost(beds: int) -> float:
        policy = trial.solve(holding(beds), prices=prices, fixed_beds=True, resolution="draft")
        solved = few.score(policy).cost
        plain = trial.score(_without_referrals(beds)).cost
        return float(plain.mean() + (solved - plain[: len(solved)]).mean())

    return cost


def _in_full(trial: Trial, beds: int, prices: Prices, progress: Progress | None) -> tuple[Run, float | None]:
    if trial.scenario.goals.subsidy_budget is None:
        return trial.solve_and_run(holding(beds), progress, fixed_beds=True)
    # These beds leave a list of their own, so the budget is spread for them afresh.
    policy = solve_for_goals(
        trial.scenario.replace({**holding(beds), "goals.shortage_risk": None}),
        trial.resolution,
        trial.threads,
        part_of(progress, 0, 0.8),
        fixed_beds=True,
        start=prices,
    )
    return trial.run(policy, part_of(progress, 0.8, 1)), None
