"""Autosaving unsaved work, and finding it again after a crash.

Each window writes its own file and holds a lock on it. A file whose lock can be taken has lost its window.
"""

import contextlib
import json
import uuid
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path
from typing import Any

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from bedcore.scenario import NamedWard, Refit, Scenario
from bedcore.support.files import write_atomically
from bedcore_gui.document.document import ScenarioDocument
from bedcore_gui.document.draft import Draft
from bedcore_gui.document.storage import home

AUTOSAVE_MILLISECONDS = 1000


@dataclass(frozen=True)
class LostWork:
    """What a window that did not close properly left behind."""

    file: Path
    title: str
    time: datetime
    path: Path | None
    scenario: Scenario
    draft: Draft

    def is_newer_than_its_file(self) -> bool:
        return self.path is None or _modified(self.path) <= _modified(self.file)


class Autosave(QObject):
    """Keeps a recovery file while the document has unsaved changes."""

    failed = Signal(str)

    def __init__(self, document: ScenarioDocument) -> None:
        super().__init__(document)
        self._document = document
        self.file = home() / "recovery" / f"{uuid.uuid4().hex}.json"
        self._lock = _lock_for(self.file)
        self._timer = QTimer(self, singleShot=True, interval=AUTOSAVE_MILLISECONDS)
        self._timer.timeout.connect(self.write)
        document.status_changed.connect(self._follow)

    def _follow(self) -> None:
        if not self._document.is_dirty:
            self.discard()
        elif not self._timer.isActive():  # Not restarted, or steady typing would put it off for ever.
            self._timer.start()

    def write(self) -> bool:
        document = self._document
        record = {
            "title": document.title,
            "path": document.path and str(document.path),
            "scenario": document.scenario.to_toml(),
            "base": document.draft.base.to_toml(),
            "values": dict(document.draft.values),
            "ways": dict(document.draft.ways),
        }
        try:
            self.file.parent.mkdir(parents=True, exist_ok=True)
            if not self._lock.isLocked():
                self._lock.tryLock(0)
            write_atomically(self.file, json.dumps(record, default=_encode).encode())
        except OSError as error:
            self.failed.emit(f"Autosave failed, so save your work yourself: {error.strerror}")
            return False
        return True

    def discard(self) -> None:
        self._timer.stop()
        with contextlib.suppress(OSError):
            self.file.unlink()
        self._lock.unlock()


def lost_work() -> Iterator[LostWork]:
    """Each piece of work with no window, the latest first. It is locked until the next one is asked for."""
    for file in sorted((home() / "recovery").glob("*.json"), key=_modified, reverse=True):
        lock = _lock_for(file)
        if lock.tryLock(0):
            try:
                if work := _read(file):
                    yield work
            finally:
                lock.unlock()


def _lock_for(file: Path) -> QLockFile:
    lock = QLockFile(str(file.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # Stale only when its process is gone, however old it is.
    return lock


def _modified(file: Path) -> float:
    try:
        return file.stat().st_mtime
    except OSError:  # Its window has just saved.
        return 0


def _read(file: Path) -> LostWork | None:
    try:
        record = json.loads(file.read_bytes(), object_hook=_decode)
        draft = Draft.of(Scenario.from_toml(record["base"]))
        draft = draft.with_values(record["values"])
        for table, way in record["ways"].items():
            draft = draft.with_way(table, int(bool(way)))
        path = Path(record["path"]) if record["path"] else None
        time = datetime.fromtimestamp(_modified(file))
        return LostWork(file, str(record["title"]), time, path, Scenario.from_toml(record["scenario"]), draft)
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return None  # Damaged, or from another version: left where it is.


def _encode(value: Any) -> Any:
    if isinstance(value, date):
        return {"date": value.isoformat()}
    return {type(value).__name__: vars(value)} if isinstance(value, NamedWard | Refit) else value.tolist()


def _decode(table: dict[str, Any]) -> Any:
    match table:
        case {"date": str(day)}:
            return date.fromisoformat(day)
        case {"NamedWard": fields}:
            return NamedWard(**fields)
        case {"Refit": fields}:
            return Refit(**fields)
    return table
