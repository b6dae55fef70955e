"""The SQLite file: its tables, and transactions that either happen whole or leave it as it was."""

import getpass
import json
import os
import sqlite3
import stat
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any

from bedcore.errors import InputError
from bedcore.season.errors import SeasonError
from bedcore.version import __version__

FORMAT = 1
APPLICATION_ID = int.from_bytes(b"BedC")
BUSY_SECONDS = 8.0

# Rows are only ever added, so nothing that one person wrote can be lost to another's write.
_TABLES = (
    "writes (revision INTEGER PRIMARY KEY, at TEXT NOT NULL, by TEXT NOT NULL, version TEXT NOT NULL)",
    "scenarios (revision INTEGER PRIMARY KEY, toml TEXT NOT NULL, why TEXT NOT NULL)",
    "changes (revision INTEGER NOT NULL, key TEXT NOT NULL, old TEXT NOT NULL, new TEXT NOT NULL)",
    "entries (revision INTEGER NOT NULL, day TEXT NOT NULL, days INTEGER NOT NULL, "
    "quantity TEXT NOT NULL, value, typed INTEGER NOT NULL)",
    "advice (revision INTEGER PRIMARY KEY, day TEXT NOT NULL, isolation_beds INTEGER NOT NULL, "
    "referrals INTEGER NOT NULL, action TEXT NOT NULL, document TEXT NOT NULL)",
    "settings (revision INTEGER NOT NULL, name TEXT NOT NULL, value TEXT NOT NULL)",
    "pins (revision INTEGER NOT NULL, name TEXT NOT NULL, toml TEXT)",
)
_REASONS = {
    sqlite3.SQLITE_BUSY: "busy",
    sqlite3.SQLITE_LOCKED: "busy",
    sqlite3.SQLITE_READONLY: "read-only",
    sqlite3.SQLITE_PERM: "read-only",
    sqlite3.SQLITE_CANTOPEN: "unreachable",
    sqlite3.SQLITE_IOERR: "unreachable",
    sqlite3.SQLITE_FULL: "unreachable",
}


class Write:
    """The rows of one revision. A write that adds none leaves the file untouched."""

    def __init__(self, database: sqlite3.Connection) -> None:
        self.database = database
        self._revision: int | None = None

    def add(self, table: str, *values: object) -> None:
        if self._revision is None:
            stamp = (datetime.now().astimezone().isoformat(timespec="seconds"), _user(), __version__)
            self._revision = self.database.execute(
                "INSERT INTO writes VALUES (NULL, ?, ?, ?)", stamp
            ).lastrowid
        self.database.execute(
            f"INSERT INTO {table} VALUES (?{', ?' * len(values)})", (self._revision, *values)
        )


@contextmanager
def reading(path: Path) -> Iterator[sqlite3.Connection]:
    with _transaction(path, "BEGIN") as database:
        _check_identity(database, path)
        yield database


@contextmanager
def writing(path: Path) -> Iterator[Write]:
    """Others wait until it ends, so what is read within it is still true when it is written."""
    check_writable(path)
    with _transaction(path, "BEGIN IMMEDIATE") as database:
        _check_identity(database, path)
        yield Write(database)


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
            database.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            database.execute(f"PRAGMA user_version = {FORMAT}")
            for table in _TABLES:
                database.execute(f"CREATE TABLE {table}")
            yield Write(database)
    except BaseException:
        path.unlink(missing_ok=True)
        raise


def check_whole(path: Path) -> None:
    """Refuse anything but a sound season."""
    if _exists(path) and not path.is_file():
        raise SeasonError(path, "foreign")
    # An ordinary connection would tidy up another program's journal, so the first look changes nothing.
    try:
        with _transaction(path, "BEGIN", "mode=ro&immutable=1") as database:
            _check_identity(database, path)
    except SeasonError as error:
        # Without its locks, a season that is being written can look damaged.
        if error.reason != "damaged":
            raise
    with reading(path) as database:
        if database.execute("PRAGMA quick_check(1)").fetchone() != ("ok",):
            raise SeasonError(path, "damaged")


def is_read_only(path: Path) -> bool:
    """The folder counts too, since the journal is made beside the file."""
    try:
        is_marked = not path.stat().st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH)
    except OSError:
        return False
    return is_marked or not (os.access(path, os.W_OK) and os.access(path.resolve().parent, os.W_OK))


def check_writable(path: Path) -> None:
    if is_read_only(path):
        raise SeasonError(path, "read-only")


@contextmanager
def decoding(path: Path) -> Iterator[None]:
    """Rows that make no sense are damage, which SQLite's own check cannot see."""
    try:
        yield
    except (ValueError, TypeError, LookupError) as error:
        raise SeasonError(path, "damaged") from error


def as_json(value: Any) -> str:
    return json.dumps(value, default=str, separators=(",", ":"))


@contextmanager
def _transaction(path: Path, begin: str, mode: str = "mode=rw") -> Iterator[sqlite3.Connection]:
    """A connection lasts one transaction, so no lock outlives it and any thread may make one.

    The default rollback journal is kept: a write-ahead log needs shared memory, which network drives lack.
    """
    # SQLite takes no host in a URI, but reads //server/share as a path.
    location = "file://" + path.as_uri().removeprefix("file:").replace("///", "/", 1)
    try:
        with closing(
            sqlite3.connect(f"{location}?{mode}", BUSY_SECONDS, isolation_level=None, uri=True)
        ) as database:
            # A commit is the journal's removal, which only EXTRA makes sure of before it returns.
            database.execute("PRAGMA synchronous = EXTRA")
            database.execute("PRAGMA fullfsync = ON")
            database.execute(begin)
            yield database
            database.execute("COMMIT")
    except UnicodeEncodeError:
        raise InputError("The text holds characters that cannot be saved.") from None
    except (sqlite3.DatabaseError, UnicodeDecodeError) as error:
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        if not _exists(path):
            raise SeasonError(path, "missing") from None
        reason = "foreign" if code == sqlite3.SQLITE_NOTADB else _REASONS.get(code, "damaged")
        raise SeasonError(path, reason, str(error) if reason == "unreachable" else "") from error


def _check_identity(database: sqlite3.Connection, path: Path) -> None:
    if database.execute("PRAGMA application_id").fetchone() != (APPLICATION_ID,):
        raise SeasonError(path, "foreign")
    (found,) = database.execute("PRAGMA user_version").fetchone()
    if found > FORMAT:
        raise SeasonError(path, "newer", f"its format is {found}, and this version reads up to {FORMAT}")


def _exists(path: Path) -> bool:
    return os.access(path, os.F_OK)


def _user() -> str:
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):
        return ""
