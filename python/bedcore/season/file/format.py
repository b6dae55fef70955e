"""A season's tables, and the checksum that shows their rows to be as they were written."""

import hashlib
import json
import sqlite3
from pathlib import Path
from typing import NamedTuple

from bedcore.season.errors import SeasonError
from bedcore.season.file.connection import AS_IT_LIES, connected, decoding

FORMAT = 3
APPLICATION_ID = int.from_bytes(b"BedC")

# Rows are only ever added, so nothing that one person wrote can be lost to another's write.
_TABLES = {
    "writes": "revision INTEGER PRIMARY KEY, at TEXT NOT NULL, by TEXT NOT NULL, version TEXT NOT NULL",
    "scenarios": "revision INTEGER PRIMARY KEY, toml TEXT NOT NULL, why TEXT NOT NULL",
    "changes": "revision INTEGER NOT NULL, key TEXT NOT NULL, old TEXT NOT NULL, new TEXT NOT NULL",
    "entries": "revision INTEGER NOT NULL, day TEXT NOT NULL, days INTEGER NOT NULL, "
    "quantity TEXT NOT NULL, value, typed INTEGER NOT NULL",
    "advice": "revision INTEGER PRIMARY KEY, day TEXT NOT NULL, isolation_beds INTEGER NOT NULL, "
    "referrals INTEGER NOT NULL, action TEXT NOT NULL, document TEXT NOT NULL",
    "settings": "revision INTEGER NOT NULL, name TEXT NOT NULL, value TEXT NOT NULL",
    "pins": "revision INTEGER NOT NULL, name TEXT NOT NULL, toml TEXT",
}
_DEFINITIONS = {name: f"CREATE TABLE {name} ({columns})" for name, columns in _TABLES.items()}


class Fingerprint(NamedTuple):
    """What a season held after one write.

    Attributes:
        revision: That write's number.
        checksum: The SHA-256 of every row until then.
    """

    revision: int
    checksum: str


def create_tables(database: sqlite3.Connection) -> None:
    database.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    for definition in _DEFINITIONS.values():
        database.execute(definition)


def seal(database: sqlite3.Connection) -> Fingerprint:
    """Store the rows' checksum. That is also all that it takes to migrate format 1."""
    fingerprint = fingerprint_of(database)
    database.execute(f"PRAGMA user_version = {_format_needed(database)}")
    database.execute("CREATE TABLE IF NOT EXISTS seal (checksum TEXT NOT NULL)")
    database.execute("INSERT OR REPLACE INTO seal (rowid, checksum) VALUES (1, ?)", (fingerprint.checksum,))
    return fingerprint


def fingerprint_of(database: sqlite3.Connection, revision: int | None = None) -> Fingerprint:
    """The fingerprint of every row, or of those that the file held at an earlier `revision`."""
    until = "" if revision is None else f"WHERE revision <= {revision:d}"
    tables = {
        name: database.execute(f"SELECT * FROM {name} {until} ORDER BY rowid").fetchall() for name in _TABLES
    }
    # The documents are nearly all of the file, and hashing them is much quicker than quoting them.
    tables["advice"] = [(*row, _sha256(document)) for *row, document in tables["advice"]]
    return Fingerprint(tables["writes"][-1][0], _sha256(json.dumps(list(tables.values()))))


def _format_needed(database: sqlite3.Connection) -> int:
    """Format 3 only adds the neighbours' counts, which a reader of format 2 would silently advise without."""
    found = database.execute("SELECT 1 FROM entries WHERE quantity GLOB 'neighbours*' LIMIT 1").fetchone()
    return FORMAT if found else 2


def _sha256(text: str) -> str:
    return hashlib.sha256(str.encode(text)).hexdigest()


def format_of(database: sqlite3.Connection, path: Path) -> int:
    """The file's format, if it is a season that this version can read."""
    if database.execute("PRAGMA application_id").fetchone() != (APPLICATION_ID,):
        raise SeasonError(path, "foreign")
    (found,) = database.execute("PRAGMA user_version").fetchone()
    if found > FORMAT:
        raise SeasonError(path, "newer", f"its format is {found}, and this version reads up to {FORMAT}")
    return int(found)


def verified(database: sqlite3.Connection, path: Path) -> Fingerprint:
    """The fingerprint of a sound season. Anything else is refused."""
    found = format_of(database, path)
    with decoding(path):
        tables = dict(database.execute("SELECT name, sql FROM sqlite_master"))
        if (
            not _DEFINITIONS.items() <= tables.items()
            or found != (_format_needed(database) if "seal" in tables else 1)
            or database.execute("PRAGMA quick_check(1)").fetchone() != ("ok",)
        ):
            raise SeasonError(path, "damaged")
        fingerprint = fingerprint_of(database)
    if found > 1 and database.execute("SELECT checksum FROM seal").fetchall() != [(fingerprint.checksum,)]:
        raise SeasonError(path, "damaged", "its checksum is wrong")
    return fingerprint


def sound_format(path: Path) -> int | None:
    """The format of a file that is a sound season by itself, whatever journal lies beside it."""
    try:
        with connected(path, AS_IT_LIES) as database:
            verified(database, path)
            return format_of(database, path)
    except SeasonError:
        return None
