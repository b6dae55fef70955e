"""`bedcore compare`: what the plan gains over simpler ones."""

from dataclasses import asdict

import bedcore
from bedcore.advice.export import input_records
from bedcore.cli.options.scenarios import ScenarioName, Settings, open_scenario, title
from bedcore.cli.options.solving import Solving
from bedcore.cli.rendering.output import Output, Result
from bedcore.cli.rendering.tables import Column, bars, column, show_table, tenths
from bedcore.cli.rendering.terminal import heading, progress_bar, say, say_item
from bedcore.scenario.wording import period_noun
from bedcore.support.wording import money, percent


def compare(name: ScenarioName, *, settings: Settings = None, solving: Solving, output: Output) -> None:
    """Set the plan against three simpler ones.

    They are the best fixed number of isolation beds, a tuned rule of thumb, and no subsidy. All four meet
    the same simulated futures.
    """
    scenario = open_scenario(name, settings)
    output.check(name)
    with progress_bar("Comparing") as progress:
        comparison = bedcore.compare(scenario, **asdict(solving), progress=progress)
    rows = comparison.records()
    sheets = {"Policies": rows, "Fixed beds": comparison.static_curve, "Inputs": input_records(scenario)}
    document = comparison.to_dict() | {"summary": comparison.summary()}
    output.deliver(
        Result(lambda: _show(comparison, scenario, name), document, rows, sheets, solving.provenance)
    )


def _show(comparison: bedcore.Comparison, scenario: bedcore.Scenario, name: str) -> None:
    rows, rivals = comparison.records(), list(comparison.values())[1:]
    policies = Column("Policy", [row["label"] for row in rows], words=True)
    say(title(scenario, name))
    heading(comparison.summary())
    say()
    show_table(
        policies,
        column("Expected\ncost", rows, "cost", money),
        Column("This plan\nsaves", ["", *(money(rival.saving) for rival in rivals)]),
        Column("Share", ["", *(f"{rival.saving_share:.1%}" for rival in rivals)]),
        Column(
            "95% interval\nof the saving",
            ["", *(f"{money(rival.saving_low)} to {money(rival.saving_high)}" for rival in rivals)],
        ),
    )
    say()
    show_table(
        policies,
        column(f"Patient-{period_noun(scenario)}s\nwithout a bed", rows, "shortage", tenths),
        column("Chance of\na shortage", rows, "shortage_chance", percent),
        column("Emergencies diverted", rows, "diversions", tenths),
        column("Mean list", rows, "mean_waiting", tenths),
        column("Subsidy spend", rows, "subsidy_spend", money),
    )
    say()
    for outcome in comparison.values():
        exact = "" if outcome.exact_cost is None else f" Exact cost {money(outcome.exact_cost)}."
        say_item(f"{outcome.label}: {outcome.description}{exact}")

    _show_curve(comparison)


def _show_curve(comparison: bedcore.Comparison) -> None:
    curve = comparison.static_curve
    costs = [point["cost"] for point in curve]
    # Far too many beds cost so much that they would flatten the part that matters.
    drawn = [
        f"{bar} best" if point["isolation_beds"] == comparison.static_beds else bar
        for point, bar in zip(curve, bars(costs, most=2 * min(costs)), strict=True)
    ]
    heading("The cost of holding a fixed number of isolation beds")
    show_table(
        column("Beds", curve, "isolation_beds"),
        column("Cost", curve, "cost", money),
        Column("", drawn, words=True, optional=True),
    )
