"""The commands for the morning's meeting."""

from dataclasses import asdict
from datetime import timedelta
from pathlib import Path
from typing import Annotated

import typer

from bedcore.cli.commands.season.keeping import Accept, Trusted
from bedcore.cli.commands.season.shared import SeasonName, about_the_file, own_files, tell
from bedcore.cli.options.destinations import STDOUT, check_destinations
from bedcore.cli.options.solving import Solving
from bedcore.cli.rendering.flags import quoted
from bedcore.cli.rendering.output import AsJson, Output, Result, say_warnings
from bedcore.cli.rendering.terminal import progress_bar, say, write_data
from bedcore.cli.rendering.today import show_advice
from bedcore.errors import InputError
from bedcore.season import Season
from bedcore.support import clock
from bedcore.support.files import write_atomically
from bedcore.support.wording import day_name


def advise(
    name: SeasonName,
    *,
    refresh: Annotated[
        bool, typer.Option("--refresh", help="First read the remembered data file again.")
    ] = False,
    accept: Accept = False,
    as_of: Annotated[
        str | None, typer.Option(metavar="DATE", help="Use nothing after this day, and advise on the next.")
    ] = None,
    trusted: Trusted = None,
    sheet_file: Annotated[
        str | None, typer.Option("--sheet", metavar="FILE", help="Write the bed meeting's page, as HTML.")
    ] = None,
    log: Annotated[
        bool, typer.Option("--log/--no-log", help="Whether to keep this advice in the season.")
    ] = True,
    solving: Solving,
    output: Output,
) -> None:
    """Say what to do today, and log it."""
    season = Season.open(name)
    if sheet_file is not None:
        if sheet_file == STDOUT:
            raise InputError("--sheet needs a file's name. `bedcore season sheet SEASON -` prints the page.")
        _check_sheet(sheet_file, season, as_json=False)
    output.check(*own_files(season))
    added = season.refresh(accept=accept) if refresh or accept else None
    if trusted:
        season.trust(trusted)
    with progress_bar("Advising") as progress:
        advice = season.advise(as_of, log=log, **asdict(solving), progress=progress).complete()
    if sheet_file is not None:
        write_atomically(sheet_file, season.sheet(advice).encode())
    spending = season.spending()

    def show() -> None:
        if added:
            say(f"{added.read_back}.\n{added.summary()}")
        say(f"{advice.scenario.name or name}: {advice.day:%A} {day_name(advice.day)}")
        show_advice(advice)
        say()
        say(spending.summary())
        say_warnings(about_the_file(season))
        if sheet_file is not None:
            say(f"Wrote {sheet_file}.")
        if advice.age and advice.daily and as_of is None:
            say(f"To advise on today without those counts, add --as-of {clock.today() - timedelta(1)}.")
        if any(row["day"] == advice.day and row["answered"] for row in season.log()):
            say("What was done that day is recorded already.")
        elif log:
            say(f"Once it is done, run:\n  bedcore season record {quoted(name)} {advice.day} --done")

    document = advice.to_dict(plan=True) | {"season": name, "logged": log, "added": added and asdict(added)}
    sheets = {"Advice": [{"advice": line} for line in advice.summary().split("\n")], "Days": advice.records()}
    output.deliver(Result(show, document, advice.records(), sheets, solving.provenance, advice.warnings))


def sheet(
    name: SeasonName,
    file: Annotated[str, typer.Argument(metavar="FILE", help="The HTML page to write; - prints it.")],
    day: Annotated[
        str | None, typer.Option(metavar="DATE", help="The day of the advice. Left out, the latest.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Write logged advice as a page for the bed meeting."""
    season = Season.open(name)
    _check_sheet(file, season, as_json)
    page = season.sheet(day)
    if file == STDOUT:
        write_data(page)
    else:
        write_atomically(file, page.encode())
        tell(name, f"Wrote {file}. Open it in a browser to print it.", {"file": file}, as_json)


def _check_sheet(file: str, season: Season, as_json: bool) -> None:
    check_destinations({"The sheet": file}, own_files(season), json=as_json)
    if file != STDOUT and Path(file).suffix.lower() not in (".html", ".htm"):
        raise InputError(
            f"{file}: the sheet is a web page, so end its name in .html. A browser can save it as PDF."
        )
