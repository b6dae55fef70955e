"""Putting a backup in a season's place, and keeping the file that was there."""

import os
import shutil
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from bedcore.season.errors import SeasonError
from bedcore.season.file.backups import Backup, back_up, backups_of, copy_whole, make_folder
from bedcore.season.file.connection import AS_IT_LIES, connected
from bedcore.season.file.format import Fingerprint, sound_format, verified
from bedcore.season.file.journal import journal_of
from bedcore.season.file.transactions import check_identity, check_writable, reading
from bedcore.support.files import write_atomically
from bedcore.support.wording import day_name


@dataclass(frozen=True)
class Restored:
    """What `Season.restore` did.

    Attributes:
        backup: The file that the season now equals.
        last_write: The time of the last write that it holds.
        changed: False if the season equalled it already.
        replaced: Where the file that it replaced is kept, if there was one.
    """

    backup: Path
    last_write: datetime
    changed: bool
    replaced: Path | None

    def summary(self) -> str:
        """The same, in a sentence or two."""
        if not self.changed:
            return "The season is sound, and the same as this backup. Nothing was changed."
        when = f"{self.last_write:%H:%M} on {day_name(self.last_write)}"
        kept = f" The file that it replaced is kept as {self.replaced}." if self.replaced else ""
        return f"Restored the season as it was at {when}. Enter again anything from after that.{kept}"


def sound_backups(path: Path) -> list[Backup]:
    return [backup for backup in backups_of(path) if sound_format(backup.path)]


def last_backed_up(path: Path, held: Fingerprint) -> tuple[Path, Fingerprint] | None:
    """The newest backup and what it holds, if it is sound and not simply a copy of what is `held`."""
    for backup in backups_of(path)[:1]:
        if held.checksum[:8] not in backup.path.name:
            with suppress(SeasonError), connected(backup.path, AS_IT_LIES) as database:
                return backup.path, verified(database, backup.path)
    return None


def restore(path: Path, backup: Path | None) -> Restored:
    """Whenever it is stopped, the old file is whole in one place or the other, and so is the backup."""
    held = _fingerprint_if_sound(path, replace_newer=backup is not None)
    if backup is None:
        if not (backups := sound_backups(path)):
            raise SeasonError(path, "nothing to restore")
        backup = backups[0].path
    with connected(backup, AS_IT_LIES) as source:
        wanted = verified(source, backup)
        (at,) = source.execute("SELECT at FROM writes ORDER BY revision DESC").fetchone()
    last_write = datetime.fromisoformat(at)
    if held == wanted:
        return Restored(backup, last_write, False, None)
    check_writable(path)
    try:
        replaced = _keep_a_copy(path) if path.exists() else None
        if held:  # Others may be using it, so its locks are taken.
            with connected(backup, AS_IT_LIES) as source, connected(path) as season:
                copy_whole(source, season)
        else:
            journal_of(path).unlink(missing_ok=True)
            write_atomically(path, backup.read_bytes())
    except OSError as error:
        raise SeasonError(path, "unreachable", error.strerror or "") from error
    with suppress(SeasonError):  # So that the newest backup is the season as it now is.
        made = back_up(path, wanted).path
        backup = backup if backup.exists() else made
    return Restored(backup, last_write, True, replaced)


def _fingerprint_if_sound(path: Path, *, replace_newer: bool) -> Fingerprint | None:
    try:
        check_identity(path)
        with reading(path) as database:
            return verified(database, path)
    except SeasonError as error:
        if error.reason in ("busy", "unreachable", "read-only") or (
            error.reason == "newer" and not replace_newer
        ):
            raise
        return None


def _keep_a_copy(path: Path) -> Path:
    kept = make_folder(path) / f"replaced-{datetime.now():%Y-%m-%d-%H%M%S}-{os.urandom(2).hex()}.bedcore"
    for file, copy in ((journal_of(path), journal_of(kept)), (path, kept)):
        if file.exists():
            write_atomically(copy, file.read_bytes())
            with suppress(OSError):
                shutil.copymode(path, copy)
    return kept
