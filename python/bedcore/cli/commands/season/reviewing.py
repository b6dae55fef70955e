"""The commands that look back over a season."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from bedcore.advice.export import csv_text, write_csv
from bedcore.calibration import fit
from bedcore.cli.commands.season.keeping import change_in_words
from bedcore.cli.commands.season.shared import SeasonName, about_the_file, own_files, tell
from bedcore.cli.options.destinations import STDOUT, check_destinations
from bedcore.cli.rendering.output import AsJson, say_warnings
from bedcore.cli.rendering.tables import Column, column, count, show_table
from bedcore.cli.rendering.terminal import heading, say, say_item, write_data
from bedcore.scenario import Scenario
from bedcore.season import Season
from bedcore.support.options import whole_number
from bedcore.support.records import Record

_ROWS_SHOWN = 28


def log(
    name: SeasonName,
    last: Annotated[
        int | None,
        typer.Option(
            metavar="N", help=f"Only the last rows. Left out: {_ROWS_SHOWN} on screen, all as JSON or CSV."
        ),
    ] = None,
    csv: Annotated[
        str | None, typer.Option("--csv", metavar="FILE", help="Write it as CSV; - prints it.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Show each day's counts, advice and action."""
    season = Season.open(name)
    check_destinations({"--csv": csv}, own_files(season), json=as_json)
    whole_log = season.log()
    rows = whole_log if last is None else whole_log[-whole_number("--last", last, 1, 10**6) :]
    if csv == STDOUT:
        write_data(csv_text(rows))
        return
    if csv is not None:
        write_csv(csv, rows)
    if as_json:
        document = {"log": rows, "corrections": season.corrections(), "changes": season.scenario_changes()}
        review = {"coverage": asdict(season.coverage()), "spending": asdict(season.spending())}
        tell(name, "", document | review, as_json)
    elif rows:
        _show(season, rows if last else rows[-_ROWS_SHOWN:], len(whole_log))
    else:
        say("Nothing is recorded yet.")


def _show(season: Season, rows: list[Record], recorded: int) -> None:
    show_table(
        column("Day", rows, "day"),
        column("Admitted", rows, "admissions", count),
        column("Census", rows, "census", count),
        *([column("Nearby", rows, "neighbours", count)] if any(row["neighbours"] for row in rows) else []),
        column("Beds\nadvised", rows, "advised_beds", count),
        column("Beds\nchosen", rows, "isolation_beds", count),
        column("Referrals\nadvised", rows, "advised_referrals", count),
        column("Referrals\nmade", rows, "referrals", count),
        Column(
            "Followed", [{True: "yes", False: "no", None: "-"}[row["followed"]] for row in rows], words=True
        ),
    )
    if len(rows) < recorded:
        say(f"The last {len(rows):,} of {recorded:,} rows. For all of them, add --last {recorded}.", "dim")
    remarks = [f"{row['day']}: {row[key]}" for row in rows for key in ("why", "note") if row[key]]
    wards = [f"{row['day']}: {', '.join(row['open_wards'])}" for row in rows if row["open_wards"]]
    corrections = [
        f"{row['day']}: {row['quantity'].replace('_', ' ')} from {row['old']} to "
        f"{'nothing' if row['new'] is None else row['new']} ({row['origin']}, {row['at']})"
        for row in season.corrections()
        if row["day"] >= rows[0]["day"] and row["quantity"] != "spent"
    ]
    changes = [
        f"{row['at']}: {change_in_words(row)}" + (f" ({row['why']})" if row["why"] else "")
        for row in season.scenario_changes()
    ]
    for title, lines in (
        ("Wards open", wards),
        ("Reasons and notes", remarks),
        ("Corrections", corrections),
        ("Changes", changes),
    ):
        if lines:
            heading(title)
        for line in lines:
            say_item(line)
    say()
    say(season.coverage().summary())
    say(season.spending().summary())
    say_warnings(about_the_file(season))


def export(
    name: SeasonName,
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE", help=".xlsx or .json for everything, .csv for the log, .toml for the scenario."
        ),
    ],
    as_set: Annotated[
        bool, typer.Option("--as-set", help="For .toml: the scenario as it was set, not as it stands today.")
    ] = False,
    as_json: AsJson = False,
) -> None:
    """Write out the season's record, or its scenario."""
    season = Season.open(name)
    check_destinations({"The export": file}, own_files(season), json=as_json)
    if Path(file).suffix.lower() == ".toml":
        (season.scenario if as_set else _calibrated(season)).save(file)
    else:
        season.export(file)
    tell(name, f"Wrote {file}.", {"file": file}, as_json)


def _calibrated(season: Season) -> Scenario:
    scenario, history = season.current_scenario(), season.history
    if history is None:
        return scenario
    return fit(scenario, history, neighbours=season.neighbours).scenario
