"""`bedcore replay`: how the plan would have done in a past wave."""

from dataclasses import asdict
from typing import Annotated

import typer

import bedcore
from bedcore.advice.export import input_records
from bedcore.cli.options.neighbours import NeighbourOptions
from bedcore.cli.options.reading import DataName, ReadingOptions, Share, data_path, data_title
from bedcore.cli.options.rules import RuleFiles, load_rules, rule_paths
from bedcore.cli.options.scenarios import ScenarioName, Settings, open_scenario, title
from bedcore.cli.options.solving import Solving
from bedcore.cli.rendering.output import Output, Result, say_warnings
from bedcore.cli.rendering.tables import Column, column, count, money_column, show_table, tenths
from bedcore.cli.rendering.terminal import heading, progress_bar, say, say_item
from bedcore.scenario.wording import period_noun
from bedcore.studies.replay.wave import counts_in_days
from bedcore.support.records import Record
from bedcore.support.wording import percent

_FEWER_PATHS = Solving(paths=200)  # Only the ordinary ward is random.


def replay(
    name: ScenarioName,
    data_name: DataName,
    *,
    start: Annotated[
        str | None,
        typer.Option(
            metavar="DATE", help="A day in the first period. Left out, the largest wave is replayed."
        ),
    ] = None,
    periods: Annotated[
        int | None, typer.Option(metavar="N", help="How many periods; the scenario's horizon, if left out.")
    ] = None,
    rules: RuleFiles = None,
    share: Share = 1.0,
    settings: Settings = None,
    solving: Solving = _FEWER_PATHS,
    output: Output,
    nearby: NeighbourOptions,
    reading: ReadingOptions,
) -> None:
    """Test the advice on a past wave.

    At each review it decides on the counts so far, and then meets the real patients. So do simpler rules.
    """
    scenario = open_scenario(name, settings)
    output.check(name, str(data_path(data_name)), *nearby.files, *rule_paths(rules))
    if counts_in_days(scenario):
        history = reading.history(data_name, "file")
    else:
        history = reading.history(data_name, max(1, round(scenario.horizon.period_days)))
    neighbours, about_them = nearby.read(data_name, reading)
    own = load_rules(rules)
    with progress_bar("Replaying") as progress:
        walk = bedcore.replay(
            scenario,
            history,
            start,
            periods,
            share=share,
            neighbours=neighbours,
            **asdict(solving),
            progress=progress,
            rules=own,
        )
    notes = [*history.notes, *about_them, *walk.notes]
    rows = walk.period_records()
    sheets = {
        "Policies": walk.records(),
        "Periods": rows,
        **({"Days": walk.day_records()} if walk.daily else {}),
        "Notes": [{"note": note} for note in (walk.summary(), walk.risk_summary(), *walk.warnings, *notes)],
        "Inputs": input_records(scenario),
    }

    def show() -> None:
        say(f"{title(scenario, name)}, replayed on {data_title(data_name)}")
        for note in notes:
            say_item(note)
        heading(walk.summary())
        say(walk.risk_summary())
        say_warnings(walk.warnings)
        _show_policies(walk)
        _show_periods(rows, period_noun(scenario))

    document = walk.to_dict() | {
        "summary": walk.summary(),
        "risk_summary": walk.risk_summary(),
        "notes": notes,
    }
    output.deliver(Result(show, document, rows, sheets, solving.provenance, [*walk.warnings, *notes]))


def _show_policies(walk: bedcore.Replay) -> None:
    rows, noun, currency = walk.records(), period_noun(walk.scenario), walk.scenario.currency
    say()
    show_table(
        Column("Policy", [row["label"] for row in rows], words=True, wrap_at=22),
        money_column("Cost", rows, "cost", currency),
        money_column("Of which\ncash", rows, "cash", currency),
        column(f"Patient-{noun}s\nwithout a bed", rows, "shortage", tenths),
        column(f"Idle\nbed-{noun}s", rows, "idle_beds", tenths),
    )
    say()
    for row in rows:
        say_item(f"{row['label']}: {row['description']}")


def _show_periods(rows: list[Record], noun: str) -> None:
    passed = [row["busiest"] > row["busiest_high"] for row in rows]
    heading(f"{noun.capitalize()} by {noun}")
    show_table(
        column("From", rows, "start"),
        column("Admitted", rows, "admissions", count),
        Column(
            "Most\npatients",
            [f"{'* ' * over}{row['busiest']:,}" for over, row in zip(passed, rows, strict=True)],
        ),
        column("95%\nlevel", rows, "busiest_high", count),
        column("Plan's\nbeds", rows, "optimal_beds", count),
        column("Stated\nrisk", rows, "stated_risk", percent),
        column("Without\na bed", rows, "shortage", count),
        column("Referred", rows, "referrals", count),
        column("90/70\nbeds", rows, "occupancy_rule_beds", count),
    )
    say(f"Beds are as each {noun} ends.{' * Over the level stated as it began.' * any(passed)}", "dim")
