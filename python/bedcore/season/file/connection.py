"""Connecting to a season's file, with SQLite's failures as `SeasonError`."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from bedcore.errors import InputError
from bedcore.season.errors import SeasonError

BUSY_SECONDS = 8.0
AS_IT_LIES = "mode=ro&immutable=1"
"""Reads the file alone: no lock is taken, and no journal is played into it."""

_REASONS = {
    sqlite3.SQLITE_BUSY: "busy",
    sqlite3.SQLITE_LOCKED: "busy",
    sqlite3.SQLITE_READONLY: "read-only",
    sqlite3.SQLITE_PERM: "read-only",
    sqlite3.SQLITE_CANTOPEN: "unreachable",
    sqlite3.SQLITE_IOERR: "unreachable",
    sqlite3.SQLITE_FULL: "unreachable",
    sqlite3.SQLITE_NOTADB: "foreign",
}


@contextmanager
def connected(path: Path, mode: str = "mode=rw") -> Iterator[sqlite3.Connection]:
    """A connection for one job, so that no lock outlives it and any thread may make one.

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
            yield database
    except UnicodeEncodeError:
        raise InputError("The text holds characters that cannot be saved.") from None
    except (sqlite3.DatabaseError, UnicodeDecodeError) as error:
        if not os.access(path, os.F_OK):
            raise SeasonError(path, "missing") from None
        reason = _REASONS.get(getattr(error, "sqlite_errorcode", 0) & 0xFF, "damaged")
        raise SeasonError(path, reason, str(error) if reason == "unreachable" else "") from error


@contextmanager
def decoding(path: Path) -> Iterator[None]:
    """Report rows that make no sense as damage. In format 1 nothing else can show it."""
    try:
        yield
    except SeasonError:
        raise
    except (ValueError, TypeError, LookupError) as error:
        raise SeasonError(path, "damaged") from error
