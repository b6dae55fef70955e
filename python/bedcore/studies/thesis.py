"""The tables and figures of Xue Zhao's thesis (Hong Kong Polytechnic University, 2021), recomputed."""

from dataclasses import asdict, dataclass
from operator import itemgetter

from bedcore.engine.policy import Policy, solve
from bedcore.engine.simulation import Run, simulate
from bedcore.scenario import Scenario, example
from bedcore.studies.rivals.fixed_beds import holding
from bedcore.support.options import Progress, part_of
from bedcore.support.records import Record, from_columns, provenance
from bedcore.support.wording import whole

ALERTS = ("weak", "medium", "serious")
_FIXED_BEDS = range(10, 121, 10)
_CAPACITIES = range(100, 241, 20)

# The published figures. Table 5.2 is the dynamic cost over the static one, at each of _FIXED_BEDS.
_TABLE_5_2 = {
    "weak": (0.284, 0.814, 0.725, 0.575, 0.439, 0.343, 0.272, 0.218, 0.179, 0.160, 0.157, 0.156),
    "medium": (0.269, 0.336, 0.418, 0.497, 0.583, 0.653, 0.665, 0.628, 0.525, 0.471, 0.460, 0.458),
    "serious": (0.297, 0.342, 0.387, 0.436, 0.485, 0.530, 0.579, 0.621, 0.664, 0.701, 0.776, 0.872),
}
_TABLE_5_3 = ((120_108, 67.9), (36_897, 11.3), (50_294, 17.9), (62_987, 23.6), (75_080, 28.5))
_FIGURE_5_7_LOWEST = {180: 0.43}


@dataclass(frozen=True)
class Thesis:
    """The thesis's results beside its published numbers. Made by `thesis`.

    Costs are exact where the solve was, and otherwise simulated.

    Attributes:
        alerts: The optimal cost, the best fixed beds, and the gain over them.
        table_5_2: The dynamic plan's cost over that of each fixed number of beds.
        table_5_3: The cost and list under each subsidy rule.
        figures_5_1_to_5_6: Mean beds and list in each period.
        figure_5_7: Rule 4 against no subsidy, by the hospital's size.
        provenance: The version, resolution, paths and seed.
    """

    alerts: list[Record]
    table_5_2: list[Record]
    table_5_3: list[Record]
    figures_5_1_to_5_6: list[Record]
    figure_5_7: list[Record]
    provenance: Record

    def to_dict(self) -> Record:
        """Everything, as plain values for JSON."""
        tables = asdict(self)
        return {**tables.pop("provenance"), **tables}


def thesis(
    resolution: str = "standard",
    paths: int = 10_000,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Thesis:
    """Recompute the thesis's Tables 5.2 and 5.3, and the data of its Figures 5.1 to 5.7.

    Args:
        resolution: "draft", "standard", "fine" or "exact".
        paths: How many futures to simulate for each plan.
        seed: The same seed gives the same futures.
        threads: Left out, every core is used.
        progress: Called with the share done. Raise `Cancelled` from it to stop.

    Returns:
        The tables, beside the published numbers.

    Raises:
        InputError: An option is out of range.
        TooLargeError: A solve does not fit in memory.
    """
    total = len(ALERTS) * (1 + len(_FIXED_BEDS)) + len(_TABLE_5_3) + 2 * len(_CAPACITIES)
    steps = iter(range(total))

    def solved(scenario: Scenario) -> Policy:
        step = next(steps)
        return solve(scenario, resolution, threads, part_of(progress, step / total, (step + 1) / total))

    def cost_of(policy: Policy) -> float:
        return policy.value if policy.exact else simulate(policy, paths, seed, threads).mean_cost

    def cost_and_run(scenario: Scenario) -> tuple[float, Run]:
        policy = solved(scenario)
        run = simulate(policy, paths, seed, threads)
        return policy.value if policy.exact else run.mean_cost, run

    alerts, table_5_2, figures = [], [], []
    for alert in ALERTS:
        scenario = example(f"thesis-{alert}")
        cost, run = cost_and_run(scenario)
        rows = [
            {
                "alert": alert,
                "fixed_beds": beds,
                "static_cost": static,
                "ratio": cost / static,
                "published_ratio": ratio,
            }
            for beds, ratio in zip(_FIXED_BEDS, _TABLE_5_2[alert], strict=True)
            for static in [cost_of(solved(_starting_with(scenario, beds)))]
        ]
        alerts.append(_alert_record(alert, cost, rows))
        table_5_2 += rows
        figures += _trajectory(run, alert)

    serious = example("thesis-serious")
    table_5_3 = [
        _rule_record(rule, *cost_and_run(_under_rule(serious, rule))) for rule in range(len(_TABLE_5_3))
    ]
    figure_5_7 = []
    for beds in _CAPACITIES:
        resized = serious.replace({"beds.total": beds, "ordinary_ward.patients": whole((beds - 20) / 1.45)})
        subsidised, unsubsidised = (cost_of(solved(_under_rule(resized, rule))) for rule in (4, 0))
        costs = {"rule_4": subsidised, "no_subsidy": unsubsidised, "ratio": subsidised / unsubsidised}
        figure_5_7.append({"beds": beds, **costs, "published_ratio": _FIGURE_5_7_LOWEST.get(beds)})
    return Thesis(alerts, table_5_2, table_5_3, figures, figure_5_7, provenance(resolution, paths, seed))


def _trajectory(run: Run, alert: str) -> list[Record]:
    names = ("isolation_beds", "ordinary_beds", "isolation_patients", "waiting")
    means = {name: getattr(run, name).mean(axis=0) for name in names}
    periods = run.scenario.horizon.periods
    return from_columns(alert=[alert] * periods, period=range(1, periods + 1), **means)


def _alert_record(alert: str, cost: float, rows: list[Record]) -> Record:
    best, published = (max(rows, key=itemgetter(column)) for column in ("ratio", "published_ratio"))
    return {
        "alert": alert,
        "optimal_cost": cost,
        "best_fixed_beds": best["fixed_beds"],
        "published_best_fixed_beds": published["fixed_beds"],
        "gain": 1 - best["ratio"],
        "published_gain": 1 - published["published_ratio"],
    }


def _rule_record(rule: int, cost: float, run: Run) -> Record:
    published_cost, mean_waiting = _TABLE_5_3[rule]
    return {
        "rule": rule,
        "cost": cost,
        "published_cost": published_cost,
        "mean_waiting": float(run.waiting.mean()),
        "published_mean_waiting": mean_waiting,
    }


def _starting_with(scenario: Scenario, beds: int) -> Scenario:
    """The thesis's static plan has its beds from the start, unlike the one that `compare` tries."""
    patients = min(scenario.ordinary_ward.patients, scenario.beds.total - beds)
    return scenario.replace({"beds.isolation": beds, "ordinary_ward.patients": patients, **holding(beds)})


def _under_rule(scenario: Scenario, rule: int) -> Scenario:
    """Rule k pays k r² + (20 − k) r for r referrals, and rule 0 refers nobody."""
    if rule == 0:
        return scenario.replace({"limits.max_referrals": 0})
    return scenario.replace({"costs.subsidy.quadratic": rule, "costs.subsidy.linear": 20 - rule})
