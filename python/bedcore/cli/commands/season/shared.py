"""What the season's commands have in common."""

from collections.abc import Sequence
from typing import Annotated

import typer

from bedcore.cli.rendering.flags import quoted
from bedcore.cli.rendering.output import NOTHING_SOLVED, json_text, say_warnings
from bedcore.cli.rendering.terminal import complain, say, say_item, write_data
from bedcore.season import Season
from bedcore.support.records import Record

SeasonName = Annotated[
    str, typer.Argument(metavar="SEASON", help="The season's file, such as winter.bedcore.")
]


def own_files(season: Season) -> list[str]:
    """Those that no output may replace."""
    source = season.source
    return [str(season.path), *map(str, source.files if source else [])]


def tell(
    name: str,
    text: str,
    document: Record,
    as_json: bool,
    notes: Sequence[str] = (),
    warnings: Sequence[str] = (),
) -> None:
    """What a command did, for a person or as JSON."""
    if as_json:
        for warning in warnings:
            complain("Warning", warning)
        write_data(
            json_text(NOTHING_SOLVED | {"season": name} | document | {"notes": notes, "warnings": warnings})
        )
        return
    say(text)
    for note in notes:
        say_item(note)
    say_warnings(warnings)


def warnings_of(season: Season) -> list[str]:
    """What to tell whoever has just written to the season."""
    history = season.history
    doubts = [*(history.warnings if history else ()), *(doubt.message for doubt in season.doubts())]
    return [*about_the_file(season), *season.dated_after_today(), *doubts]


def about_the_file(season: Season) -> list[str]:
    warnings = [season.backup_warning] if season.backup_warning else []
    if season.fuller_backup:
        warnings.append(
            "This file lacks some of what its last backup holds, so it may have been replaced by an older "
            "copy. To go back to that backup, run:\n"
            f"  bedcore season restore {quoted(str(season.path))} {quoted(str(season.fuller_backup))}"
        )
    return warnings
