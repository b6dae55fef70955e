"""`bedcore compare`: what the plan gains over simpler ones."""

from dataclasses import asdict

import bedcore
from bedcore.advice.export import input_records
from bedcore.cli.options.rules import RuleFiles, load_rules, rule_paths
from bedcore.cli.options.scenarios import Settings
from bedcore.cli.options.solving import Solving
from bedcore.cli.options.studied import StudiedName, open_studied
from bedcore.cli.rendering.output import Output, Result
from bedcore.cli.rendering.report import say_opening
from bedcore.cli.rendering.tables import Column, bars, column, count, money_column, show_table, tenths
from bedcore.cli.rendering.terminal import heading, progress_bar, say, say_item
from bedcore.scenario.wording import period_noun
from bedcore.studies.measures import risk_measure
from bedcore.support.wording import money, percent


def compare(
    name: StudiedName,
    *,
    rules: RuleFiles = None,
    settings: Settings = None,
    solving: Solving,
    output: Output,
) -> None:
    """Set the plan against simpler ones.

    They are the best fixed number of isolation beds, a tuned rule of thumb, and no subsidy. All four meet
    the same simulated futures, and keep to the same limits and goals.
    For a season with daily counts, the plan is the daily advice from this morning on.
    """
    studied = open_studied(name, settings, solving, output, *rule_paths(rules))
    own = load_rules(rules)
    with progress_bar("Comparing") as progress:
        comparison = bedcore.compare(studied, **asdict(solving), progress=progress, rules=own)
    rows = comparison.records()
    sheets = {
        "Policies": rows,
        "Fixed beds": comparison.static_curve,
        "Inputs": input_records(comparison.scenario),
    }
    document = comparison.to_dict() | {"summary": comparison.summary()}
    output.deliver(
        Result(
            lambda: _show(comparison, name), document, rows, sheets, solving.provenance, comparison.warnings
        )
    )


def _show(comparison: bedcore.Comparison, name: str) -> None:
    scenario, rows, rivals = comparison.scenario, comparison.records(), list(comparison.values())[1:]
    noun, currency = period_noun(scenario), scenario.currency
    policies = Column("Policy", [row["label"] for row in rows], words=True)
    intervals = [f"{money(o.saving_low, currency)} to {money(o.saving_high, currency)}" for o in rivals]
    risk = f"Share of\n{noun}s short" if comparison.daily else f"In the\nworst {noun}"
    say_opening(scenario, name, comparison.summary(), comparison.warnings, comparison.danger)
    say()
    show_table(
        policies,
        money_column("Expected\ncost", rows, "cost", currency),
        Column("This plan\nsaves", ["", *(money(rival.saving, currency) for rival in rivals)]),
        Column("Share", ["", *(f"{rival.saving_share:.1%}" for rival in rivals)]),
        Column("95% interval\nof the saving", ["", *intervals]),
    )
    say()
    show_table(
        policies,
        money_column("Cash", rows, "cash", currency),
        money_column("Of which\nsubsidies", rows, "subsidy_spend", currency),
        money_column("Notional cost\nof harm", rows, "harm", currency),
        column("Electives admitted", rows, "elective_admissions", count),
        column("Mean list", rows, "mean_waiting", tenths),
    )
    say()
    show_table(
        policies,
        column(f"Patient-{noun}s\nwithout a bed", rows, "shortage", tenths),
        column("Chance of\nany shortage", rows, "shortage_chance", percent),
        column(risk, rows, risk_measure(comparison.daily), percent),
        column("Emergencies diverted", rows, "diversions", tenths),
    )
    say()
    for outcome in comparison.values():
        exact = "" if outcome.exact_cost is None else f" Exact cost {money(outcome.exact_cost, currency)}."
        missed = " It misses the risk goal." * (outcome.meets_goal is False)
        say_item(f"{outcome.label}: {outcome.description}{exact}{missed}")
    _show_curve(comparison)


def _show_curve(comparison: bedcore.Comparison) -> None:
    curve = comparison.static_curve
    costs = [point["cost"] for point in curve]
    # Far too many beds cost so much that they would flatten the part that matters.
    drawn = [
        bar
        + " best" * (point["isolation_beds"] == comparison.static_beds)
        + " too risky" * point["too_risky"]
        for point, bar in zip(curve, bars(costs, most=2 * comparison["best_static"].cost), strict=True)
    ]
    heading("The cost of holding a fixed number of isolation beds")
    show_table(
        column("Beds", curve, "isolation_beds"),
        money_column("Cost", curve, "cost", comparison.scenario.currency),
        Column("", drawn, words=True, optional=True),
    )
