"""Noticing that someone else has changed the document's file."""

from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

from bedcore.errors import InputError
from bedcore.support.files import file_stamp
from bedcore_gui.document.document import ScenarioDocument
from bedcore_gui.worker import explained

LOOK_MILLISECONDS = 1000


class Watcher(QObject):
    """Looks each second, since shared drives do not announce changes.

    A season's changes are taken in at once, with a notice if anything was lost. A scenario file's wait for
    Reload.
    """

    changed = Signal()
    """`notice` has changed."""
    merged = Signal(str)

    def __init__(self, document: ScenarioDocument) -> None:
        super().__init__(document)
        self._document = document
        self.notice = ""
        self.is_damaged = False
        self._known: bytes | None = None
        self._stamp: object = None
        self._timer = QTimer(self, interval=LOOK_MILLISECONDS)
        self._timer.timeout.connect(self.look)
        self._timer.start()
        document.opened.connect(self.accept)
        document.season_changed.connect(self._tell_of_the_season)

    def stop(self) -> None:
        self._timer.stop()

    def accept(self) -> None:
        """The file, as it is, is what the window shows."""
        self._known = None if self._document.season else _content(self._document.path)
        self._stamp = None
        self._say("")
        self._tell_of_the_season()

    def suspect(self) -> None:
        """The file, as it is, may be newer than what the window shows."""
        self._known = None
        self.look()

    def dismiss(self) -> None:
        """Say no more until the file changes again. Saving over it will still ask."""
        self._document.lost = None
        self._say("")

    def has_changed(self) -> bool:
        return _content(self._document.path) not in (None, self._known)

    def look(self) -> None:
        document = self._document
        if document.path is None or (stamp := file_stamp(document.path)) == self._stamp:
            return
        self._stamp = stamp
        if document.season is None:
            self._say(f"“{document.title}” was changed outside this window." if self.has_changed() else "")
            return
        try:
            if document.season.fingerprint != document.fingerprint:
                document.reread()
                if document.lost is None:
                    self.merged.emit(
                        f"“{document.title}” was updated outside this window. This is the latest."
                    )
        except InputError as error:
            self.is_damaged = getattr(error, "may_need_restoring", False)
            self._say(explained(error))
        else:
            self._tell_of_the_season()

    def _tell_of_the_season(self) -> None:
        document, self.is_damaged = self._document, False
        if document.lost:
            self._say(
                f"“{document.title}” was replaced, perhaps by a sync folder, with a version that lacks some "
                "of what it held before. This is that version."
            )
        elif document.season:
            self._say(document.season.backup_warning or "")

    def _say(self, notice: str) -> None:
        if notice != self.notice:
            self.notice = notice
            self.changed.emit()


def _content(path: Path | None) -> bytes | None:
    try:
        return path.read_bytes() if path and path.is_file() else None
    except OSError:
        return None
