"""The command that puts a backup in a season's place."""

from dataclasses import asdict
from datetime import timedelta
from typing import Annotated

import typer

from bedcore.cli.commands.season.shared import SeasonName, tell
from bedcore.cli.rendering.output import AsJson
from bedcore.errors import InputError
from bedcore.season import Backup, Season
from bedcore.support.wording import counted, day_name


def restore(
    name: SeasonName,
    backup: Annotated[
        str | None,
        typer.Argument(metavar="[BACKUP]", help="Any copy of the season. Left out, the newest sound backup."),
    ] = None,
    only_list: Annotated[bool, typer.Option("--list", help="Show the backups, and change nothing.")] = False,
    as_json: AsJson = False,
) -> None:
    """Put a backup in the season's place, and keep the file that was there."""
    if not only_list:
        restored = Season.restore(name, backup)
        tell(name, restored.summary(), asdict(restored), as_json)
        return
    if backup is not None:
        raise InputError("--list changes nothing, so it cannot go with a backup to restore.")
    backups = Season.backups(name)
    lines = [] if as_json else [_described(each) for each in backups]
    text = f"{name} has {counted(len(backups), 'sound backup')}."
    tell(name, text, {"backups": [asdict(each) for each in backups]}, as_json, lines)


def _described(backup: Backup) -> str:
    season = Season(backup.path)
    counts = f", counts to {day_name(day - timedelta(1))}" if (day := season.next_day) else ""
    when = f"{day_name(backup.made)}, {backup.made:%H:%M}"
    return f"{when}, {counted(season.revision, 'write')}{counts}: {backup.path}"
