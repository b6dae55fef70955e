"""`bedcore tradeoff`: what a lower risk of running short costs."""

from dataclasses import asdict
from typing import Annotated

import typer

from bedcore.advice.export import input_records
from bedcore.cli.options.scenarios import Settings
from bedcore.cli.options.solving import Solving
from bedcore.cli.options.studied import StudiedName, open_studied
from bedcore.cli.rendering.output import Output, Result
from bedcore.cli.rendering.report import say_opening
from bedcore.cli.rendering.tables import Column, column, count, money_column, show_table
from bedcore.cli.rendering.terminal import heading, progress_bar, say, say_item
from bedcore.errors import InputError
from bedcore.scenario.wording import period_noun
from bedcore.studies import tradeoff as study
from bedcore.studies.measures import risk_measure
from bedcore.support.records import Record


def tradeoff(
    name: StudiedName,
    *,
    risks: Annotated[
        str | None,
        typer.Option(metavar="LIST", help="The goals to try, as in 0.02,0.1 or 2%,10%. Left out: 1% to 30%."),
    ] = None,
    settings: Settings = None,
    solving: Solving,
    output: Output,
) -> None:
    """Show what a lower risk costs in beds, list and spend.

    It plans for each of several goals for the chance of running short, on the same simulated futures.
    For a season with daily counts, the plan is the daily advice from this morning on.
    """
    goals = None if risks is None else [_chance(text) for text in risks.split(",")]
    studied = open_studied(name, settings, solving, output)
    with progress_bar("Planning for each risk") as progress:
        result = study.tradeoff(studied, goals, **asdict(solving), progress=progress)
    rows = result.records()
    sheets = {"Trade-off": rows, "Inputs": input_records(result.scenario)}
    output.deliver(
        Result(
            lambda: _show(result, name), result.to_dict(), rows, sheets, solving.provenance, result.warnings
        )
    )


def _chance(text: str) -> float:
    number = text.strip()
    try:
        return float(number[:-1]) / 100 if number.endswith("%") else float(number)
    except ValueError:
        raise InputError(f"--risks: {number!r} is not a chance, such as 0.05 or 5%.") from None


def _show(result: study.Tradeoff, name: str) -> None:
    scenario, rows = result.scenario, result.records()
    noun, measure = period_noun(scenario), risk_measure(result.daily)
    say_opening(scenario, name, result.summary(), result.warnings, result.danger)
    say()
    risks = [f"{'* ' * (row['meets_goal'] is False)}{row[measure]:.1%}" for row in rows]
    show_table(
        Column("Goal", [f"{'> ' * row['current']}{_goal(row)}" for row in rows]),
        Column(f"Share of\n{noun}s short" if result.daily else f"Risk in\nworst {noun}", risks),
        column("Isolation\nbeds, peak", rows, "peak_isolation_beds", count),
        column("Final\nlist", rows, "final_waiting", count),
        money_column("Subsidies", rows, "subsidy_spend", scenario.currency),
        money_column("All cash", rows, "cash", scenario.currency),
        money_column("Harm", rows, "harm", scenario.currency),
    )
    missed = " * The goal is missed." * any(row["meets_goal"] is False for row in rows)
    say(f"> As planned.{missed} Figures are means. Harm is a notional cost, which nobody pays.", "dim")

    heading("What to do today" if result.daily else f"What to do this {noun}")
    for action in dict.fromkeys(row["action"] for row in rows):
        alike = [row for row in rows if row["action"] == action]
        danger = " This is dangerous: it may well run short." * any(row["danger"] for row in alike)
        say_item(f"Goal {', '.join(map(_goal, alike))}: {action}{danger}")


def _goal(row: Record) -> str:
    return "none" if row["goal"] is None else f"{100 * row['goal']:.4g}%"
