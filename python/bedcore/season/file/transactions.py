"""Reads and writes of a season's file, which either happen whole or leave it as it was."""

import getpass
import os
import sqlite3
import stat
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path

from bedcore.season.errors import SeasonError
from bedcore.season.file.backups import back_up
from bedcore.season.file.connection import AS_IT_LIES, connected
from bedcore.season.file.format import Fingerprint, create_tables, format_of, seal, verified
from bedcore.season.file.journal import set_aside_stray_journal
from bedcore.version import __version__


class Write:
    """The rows of one revision. A write that adds none leaves the file untouched."""

    def __init__(self, database: sqlite3.Connection, prepare: Callable[[], object] | None = None) -> None:
        self.database, self._prepare = database, prepare
        self.revision: int | None = None
        self.backup_failure: SeasonError | None = None

    def add(self, table: str, *values: object) -> None:
        if self.revision is None:
            if self._prepare:
                self._prepare()
            stamp = (datetime.now().astimezone().isoformat(timespec="seconds"), _user(), __version__)
            self.revision = self.database.execute(
                "INSERT INTO writes VALUES (NULL, ?, ?, ?)", stamp
            ).lastrowid
        self.database.execute(
            f"INSERT INTO {table} VALUES (?{', ?' * len(values)})", (self.revision, *values)
        )


@contextmanager
def reading(path: Path) -> Iterator[sqlite3.Connection]:
    with _transaction(path, "BEGIN") as database:
        format_of(database, path)
        yield database


@contextmanager
def writing(path: Path) -> Iterator[tuple[Write, Fingerprint]]:
    """A write, and what the file holds before it. Others wait until it ends, so that stays true."""
    check_writable(path)
    with _transaction(path, "BEGIN IMMEDIATE") as database:
        before = verified(database, path)  # Or the new checksum would vouch for old damage.
        migrates = format_of(database, path) == 1
        write = Write(database, (lambda: back_up(path)) if migrates else None)
        yield write, before
        if write.revision is None:
            return
        seal(database)
    _back_up_after(write, path, before)


@contextmanager
def creating(path: Path) -> Iterator[Write]:
    try:
        path.touch(exist_ok=False)
    except FileExistsError:
        raise SeasonError(path, "exists") from None
    except OSError as error:
        raise SeasonError(path, "unreachable", error.strerror or "") from None
    try:
        with _transaction(path, "BEGIN IMMEDIATE") as database:
            create_tables(database)
            yield (write := Write(database))
            seal(database)
    except BaseException:
        path.unlink(missing_ok=True)
        raise
    _back_up_after(write, path, None)


def check_identity(path: Path) -> None:
    """Refuse what is no season, by a first look that leaves even another program's journal alone."""
    if os.access(path, os.F_OK) and not path.is_file():
        raise SeasonError(path, "foreign")
    try:
        with connected(path, AS_IT_LIES) as database:
            format_of(database, path)
    except SeasonError as error:
        # Without its locks, a season that is being written can look damaged.
        if error.reason != "damaged":
            raise


def is_read_only(path: Path) -> bool:
    """Whether the file cannot be written, or its folder, where the journal is made."""
    try:
        is_marked = not path.stat().st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH)
    except OSError:
        return False
    return is_marked or not (os.access(path, os.W_OK) and os.access(path.resolve().parent, os.W_OK))


def check_writable(path: Path) -> None:
    if is_read_only(path):
        raise SeasonError(path, "read-only")


@contextmanager
def _transaction(path: Path, begin: str) -> Iterator[sqlite3.Connection]:
    set_aside_stray_journal(path)
    with connected(path) as database:
        database.execute(begin)
        yield database
        database.execute("COMMIT")


def _back_up_after(write: Write, path: Path, before: Fingerprint | None) -> None:
    try:
        back_up(path, before)
    except SeasonError as error:  # The write itself is safe, so it is not reported as failed.
        write.backup_failure = error


def _user() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return ""
