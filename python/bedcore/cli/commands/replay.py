"""`bedcore replay`: how the plan would have done in a past wave."""

from dataclasses import asdict
from typing import Annotated

import typer

import bedcore
from bedcore.advice.export import input_records
from bedcore.cli.hints import retold
from bedcore.cli.options.reading import DataName, Reading, Share, data_path, data_title
from bedcore.cli.options.scenarios import ScenarioName, Settings, open_scenario, title
from bedcore.cli.options.solving import Solving
from bedcore.cli.rendering.output import Output, Result
from bedcore.cli.rendering.tables import Column, column, count, show_table, tenths
from bedcore.cli.rendering.terminal import heading, progress_bar, say, say_item
from bedcore.scenario.wording import period_noun
from bedcore.support.records import Record
from bedcore.support.wording import money

_FEWER_PATHS = Solving(paths=200)  # Only the ordinary ward is random.


def replay(
    name: ScenarioName,
    data_name: DataName,
    *,
    start: Annotated[
        str | None,
        typer.Option(metavar="DATE", help="A day in the first period; as early as can be, if left out."),
    ] = None,
    periods: Annotated[
        int | None, typer.Option(metavar="N", help="How many periods; the scenario's horizon, if left out.")
    ] = None,
    share: Share = 1.0,
    settings: Settings = None,
    solving: Solving = _FEWER_PATHS,
    output: Output,
    reading: Reading,
) -> None:
    """Test the plan on a past wave.

    Each period it calibrates on the data so far, plans, and then meets the real patients.
    """
    scenario = open_scenario(name, settings)
    output.check(name, str(data_path(data_name)))
    history = reading.history(data_name, max(1, round(scenario.horizon.period_days)))
    with progress_bar("Replaying") as progress:
        walk = bedcore.replay(
            scenario, history, start, periods, share=share, **asdict(solving), progress=progress
        )
    notes = [retold(note) for note in (*history.notes, *walk.notes)]
    rows = walk.period_records()
    sheets = {
        "Policies": walk.records(),
        "Periods": rows,
        "Notes": [{"note": note} for note in (walk.summary(), *notes)],
        "Inputs": input_records(scenario),
    }

    def show() -> None:
        say(f"{title(scenario, name)}, replayed on {data_title(data_name)}")
        for note in notes:
            say_item(note)
        heading(walk.summary())
        _show_policies(walk.records(), period_noun(scenario))
        _show_periods(rows, period_noun(scenario))

    document = walk.to_dict() | {"summary": walk.summary(), "notes": notes}
    output.deliver(Result(show, document, rows, sheets, solving.provenance, notes))


def _show_policies(rows: list[Record], noun: str) -> None:
    say()
    show_table(
        Column("Policy", [row["label"] for row in rows], words=True),
        column("Cost", rows, "cost", money),
        column(f"Patient-{noun}s\nwithout a bed", rows, "shortage", tenths),
        column(f"Idle\nbed-{noun}s", rows, "idle_beds", tenths),
    )
    say()
    for row in rows:
        say_item(f"{row['label']}: {row['description']}")


def _show_periods(rows: list[Record], noun: str) -> None:
    missed = [not row["forecast_low"] <= row["admissions"] <= row["forecast_high"] for row in rows]
    heading(f"{noun.capitalize()} by {noun}")
    show_table(
        column("From", rows, "start"),
        Column("Forecast\n90% range", [f"{row['forecast_low']}-{row['forecast_high']}" for row in rows]),
        Column(
            "Admitted",
            [f"{'* ' * miss}{row['admissions']:,}" for miss, row in zip(missed, rows, strict=True)],
        ),
        column("Isolation patients", rows, "census", count),
        column("Plan's beds", rows, "optimal_beds", count),
        column("Without\na bed", rows, "shortage", count),
        column("Referred", rows, "referrals", count),
        column("Rule's beds", rows, "rule_of_thumb_beds", count),
    )
    if any(missed):
        say("* Outside the forecast's range.", "dim")
