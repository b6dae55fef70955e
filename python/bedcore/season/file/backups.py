"""Dated copies of a season, kept in a folder beside it."""

import os
import re
import shutil
import sqlite3
import time
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from bedcore.season.errors import SeasonError
from bedcore.season.file.connection import connected
from bedcore.season.file.format import Fingerprint, format_of, verified

DAYS_KEPT, LATEST_KEPT = 5, 3
_TIME = "%Y-%m-%d-%H%M%S"
_NAME = re.compile(r"(?P<time>\d{4}-\d\d-\d\d-\d{6})-(?P<number>\d+)-[0-9a-f]{8}(-format-\d+)?\.bedcore")
_ABANDONED_SECONDS = 3600


@dataclass(frozen=True)
class Backup:
    """A copy of a season, which is a season itself.

    Attributes:
        path: Its file.
        made: When it was made, by the clock of whoever wrote to the season.
        number: It rises with each backup, whatever the writers' clocks say.
    """

    path: Path
    made: datetime
    number: int


def folder_of(path: Path) -> Path:
    return Path(f"{os.path.realpath(path)}-backups")


def backups_of(path: Path) -> list[Backup]:
    """The season's backups, sound or not, the newest first."""
    found = []
    with suppress(OSError):
        for file in folder_of(path).iterdir():
            with suppress(ValueError):
                if name := _NAME.fullmatch(file.name):
                    found.append(Backup(file, datetime.strptime(name["time"], _TIME), int(name["number"])))
    return sorted(found, key=lambda backup: (backup.number, backup.made), reverse=True)


def back_up(path: Path, superseded: Fingerprint | None = None) -> Backup:
    """Copy the season, and drop the copies that are no longer needed.

    Today's copy of what the season held before this write, `superseded`, gives way to the new one. Any
    other copy may hold what the season has lost, and goes only as it grows old.
    """
    folder = folder_of(path)
    scratch = folder / f".{os.urandom(8).hex()}.tmp"
    try:
        make_folder(path)
        scratch.touch(0o600)
        with suppress(OSError):  # Some drives keep no permissions.
            shutil.copymode(path, scratch)
        with connected(path) as season, connected(scratch) as copy:
            copy_whole(season, copy)
            checksum, found = verified(copy, scratch).checksum, format_of(copy, scratch)
        made = datetime.now().replace(microsecond=0)
        number = max([0, *(b.number for b in backups_of(path))]) + 1
        name = f"{made:{_TIME}}-{number}-{checksum[:8]}{'-format-1' * (found == 1)}.bedcore"
        backup = Backup(scratch.replace(folder / name), made, number)
    except (OSError, SeasonError) as error:
        with suppress(OSError):
            scratch.unlink()
        cause = error.strerror if isinstance(error, OSError) else error.detail or error.reason
        raise SeasonError(path, "no backup", f"{folder.name}: {cause}") from error
    _rotate(path, backup, superseded)
    return backup


def make_folder(path: Path) -> Path:
    """Whoever may write beside the season may write in it too."""
    folder = folder_of(path)
    if not folder.is_dir():
        folder.mkdir(exist_ok=True)
        with suppress(OSError):
            shutil.copymode(folder.parent, folder)
    return folder


def copy_whole(source: sqlite3.Connection, target: sqlite3.Connection) -> None:
    """SQLite's own backup, which is one transaction in each file."""

    def stop_if_busy(status: int, _remaining: int, _total: int) -> None:
        # Python would otherwise try again for ever.
        if status in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
            error = sqlite3.OperationalError("database is locked")
            error.sqlite_errorcode = status
            raise error

    source.backup(target, progress=stop_if_busy)


def _rotate(path: Path, newest: Backup, superseded: Fingerprint | None) -> None:
    def is_superseded(backup: Backup) -> bool:
        is_todays = backup.made.date() == newest.made.date()
        return is_todays and superseded is not None and superseded.checksum[:8] in backup.path.name

    others = [each for each in backups_of(path) if each != newest and "-format-" not in each.path.name]
    needed = [newest, *(each for each in others if not is_superseded(each))]
    days = [each.made.date() for each in needed]
    last_of_each_day = [needed[days.index(day)] for day in dict.fromkeys(days)]
    for backup in set(others) - {*needed[:LATEST_KEPT], *last_of_each_day[:DAYS_KEPT]}:
        with suppress(OSError):
            backup.path.unlink()
    with suppress(OSError):
        for scratch in newest.path.parent.glob(".*.tmp*"):
            if time.time() - scratch.stat().st_mtime > _ABANDONED_SECONDS:
                scratch.unlink()
