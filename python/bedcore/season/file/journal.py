"""Keeping a crash's journal out of a file that it was not written for.

SQLite plays any journal that it finds into the file of that name. If a backup or a sync folder's copy has
taken the file's place since the crash, that ruins it.
"""

import os
import sqlite3
from contextlib import suppress
from pathlib import Path

from bedcore.season.errors import SeasonError
from bedcore.season.file.connection import connected
from bedcore.season.file.format import sound_format

_FIRST_PAGE = b"SQLite format 3\0"
_CHANGE_COUNTER = slice(24, 28)


def journal_of(path: Path) -> Path:
    return Path(f"{os.path.realpath(path)}-journal")


def set_aside_stray_journal(path: Path) -> None:
    """Rename an abandoned journal if the file is whole without it."""
    journal = journal_of(path)
    try:
        written = journal.stat().st_mtime_ns
        if not _is_abandoned(path) or not _is_whole_without(path, journal):
            return
        # Someone else may have dealt with it meanwhile, and begun a write of their own.
        if _is_abandoned(path) and journal.stat().st_mtime_ns == written:
            with path.open("r+b") as file:
                os.fsync(file.fileno())
            journal.replace(f"{journal}-set-aside")
    except (FileNotFoundError, NotADirectoryError):
        return
    except OSError as error:
        raise SeasonError(path, "unreachable", f"{journal.name}: {error.strerror}") from None


def _is_abandoned(path: Path) -> bool:
    """Whether SQLite would play the journal. A connection that cannot write says so instead."""
    try:
        with connected(path, "mode=ro") as database:
            database.execute("PRAGMA user_version")
    except SeasonError as error:
        if error.reason == "busy":
            raise
        return getattr(error.__cause__, "sqlite_errorcode", 0) == sqlite3.SQLITE_READONLY_ROLLBACK
    return False


def _is_whole_without(path: Path, journal: Path) -> bool:
    found = sound_format(path)
    if found != 1:
        return found is not None
    # Without a checksum, half a write can pass for sound. But a journal keeps the first page as it was, and
    # its own file's count of changes is then the same, or one more.
    pages = journal.read_bytes()
    with suppress(ValueError):
        before = int.from_bytes(pages[pages.index(_FIRST_PAGE) :][_CHANGE_COUNTER])
        return int.from_bytes(path.read_bytes()[_CHANGE_COUNTER]) - before not in (0, 1)
    return False
