"""New, Open, Save, Undo and the rest, for any main window."""

import contextlib
from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QDateTime, QEvent, QLocale, QObject, QTimer
from PySide6.QtGui import QAction, QDropEvent, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

import bedcore
from bedcore.errors import InputError
from bedcore.scenario import FIELDS, Scenario, example, example_names, load, starter_text
from bedcore_gui.document import prompts, storage
from bedcore_gui.document.document import ScenarioDocument
from bedcore_gui.document.draft import Draft
from bedcore_gui.document.recovery import Autosave, LostWork, lost_work
from bedcore_gui.document.watcher import Watcher
from bedcore_gui.worker import explained

if TYPE_CHECKING:
    from bedcore.season import Backup

_Key = QKeySequence.StandardKey


class FileActions(QObject):
    """Gives `window` its file and undo actions, title, autosave, dropped files and prompt on closing.

    The window's own `closeEvent` runs only once the user has agreed to close. The methods that return a
    bool have already told the user why when they return False.
    """

    def __init__(self, window: QMainWindow, document: ScenarioDocument) -> None:
        super().__init__(window)
        self._window, self._document = window, document
        self.watcher = Watcher(document)
        self.autosave = Autosave(document)
        self.autosave.failed.connect(self._show_status)

        self.new_action = QAction("New S&cenario", self)
        self.new_action.triggered.connect(lambda: self.new())
        self.open_action = self._action("&Open…", _Key.Open, "Ctrl+O", self.choose_and_open)
        self.save_action = self._action("&Save", _Key.Save, "Ctrl+S", self.save)
        self.save_as_action = self._action("Save &As…", _Key.SaveAs, "Ctrl+Shift+S", self.save_as)
        self.quit_action = self._action("&Quit", _Key.Quit, "Ctrl+Q", window.close)
        self.undo_action = self._bind(document.history.createUndoAction(self, "&Undo"), _Key.Undo, "Ctrl+Z")
        self.redo_action = self._bind(document.history.createRedoAction(self, "&Redo"), _Key.Redo, "Ctrl+Y")

        self.recent_menu = QMenu("Open &Recent", window)
        self.recent_menu.aboutToShow.connect(self._list_recent_files)
        self.examples_menu = QMenu("Open &Example", window)
        for name in example_names():
            self.examples_menu.addAction(
                name.replace("-", " ").capitalize(), partial(self.open_example, name)
            )

        window.setAcceptDrops(True)
        window.installEventFilter(self)
        document.status_changed.connect(self._show_title)
        self._show_title()

    def fill_menus(self, file_menu: QMenu, edit_menu: QMenu) -> None:
        """Add everything but `quit_action`, which belongs after the window's own entries."""
        file_menu.addActions([self.new_action, self.open_action])
        file_menu.addMenu(self.recent_menu)
        file_menu.addMenu(self.examples_menu)
        file_menu.addSeparator()
        file_menu.addActions([self.save_action, self.save_as_action])
        edit_menu.addActions([self.undo_action, self.redo_action])

    def start(self, file: str | None = None) -> None:
        """Open recovered work, or else `file` (a path or an example), the last file, or an example."""
        if self._recover():
            return
        last = storage.last_scenario()
        is_there = last in example_names() or Path(last).is_file()
        for name in (file, last if is_there else None):
            if name and (self.open_example(name) if storage.is_example(name) else self.open(Path(name))):
                return
        # Not remembered, since the last file's drive may be back next time.
        self._replace(example(storage.FIRST_EXAMPLE))
        if last and not is_there:
            self._window.statusBar().showMessage(f"{last}, which was open last, cannot be found.")

    def new(self) -> bool:
        return self._replace(Scenario.from_toml(starter_text()))

    def open_example(self, name: str) -> bool:
        if done := self._replace(example(name)):
            storage.remember(name)
        return done

    def choose_and_open(self) -> bool:
        path = prompts.file_to_open(self._window, storage.usual_folder())
        return path is not None and self.open(path)

    def open(self, path: Path) -> bool:
        # Asked first, because the answer may be to save to this very file.
        if not self.may_leave():
            return False
        return self.load(path.absolute())

    def reload(self) -> bool:
        """Take the file as it is on disk, giving up any unsaved changes."""
        return self._document.path is not None and self.load(self._document.path)

    def save(self) -> bool:
        path = self._document.path
        if path is None:
            return self.save_as()
        if not self.can_be_saved():
            return False
        if self._document.season:
            return self._write(path)
        may_write = not self.watcher.has_changed() or prompts.overwrite(self._window, path.name)
        return may_write and self._write(path)

    def save_as(self) -> bool:
        if not self.can_be_saved():
            return False
        stem = storage.file_stem(self._document.scenario.name)
        path = prompts.file_to_save(
            self._window, self._document.path or storage.usual_folder() / f"{stem}.toml"
        )
        return path is not None and self._write(path.absolute())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Close:
            if not self.may_leave():
                event.ignore()
                return True
            self.autosave.discard()
        elif isinstance(event, QDropEvent) and (path := _dropped_file(event)):
            event.acceptProposedAction()
            if event.type() == QEvent.Type.Drop:
                # A prompt inside the drop would freeze the program that the file was dragged from.
                QTimer.singleShot(0, self, partial(self.open, path))
            return True
        return False

    def _action(self, text: str, key: _Key, usual: str, slot: Callable[[], object]) -> QAction:
        action = QAction(text, self)
        action.triggered.connect(lambda: slot())
        return self._bind(action, key, usual)

    def _bind(self, action: QAction, key: _Key, usual: str) -> QAction:
        """Some desktops define no standard key for an action, so the usual one is always added."""
        action.setShortcuts(list(dict.fromkeys([*QKeySequence.keyBindings(key), QKeySequence(usual)])))
        self._window.addAction(action)
        return action

    def _replace(self, scenario: Scenario) -> bool:
        if agreed := self.may_leave():
            self._document.open(scenario)
        return agreed

    def may_leave(self) -> bool:
        """Whether the document may be replaced: it is saved, or the user gives up the changes."""
        with contextlib.suppress(InputError):  # Then the user is asked.
            self._document.keep_edits()
        if not self._document.is_dirty:
            return True
        answer = prompts.unsaved_changes(self._window, self._document.title)
        return self.save() if answer == "save" else answer == "discard"

    def can_be_saved(self) -> bool:
        faulty = [field for key, field in FIELDS.items() if key in self._document.problems]
        if faulty:
            names = "\n".join(f"{field.group}: {field.label}" for field in faulty)
            prompts.error(self._window, "Mend the marked fields before saving.", names)
        return not faulty

    def load(self, path: Path, unsaved: Draft | None = None) -> bool:
        """Open a file with no question about the document that it replaces."""
        try:
            if storage.is_season(path):
                self._document.open_season(bedcore.Season.open(path), unsaved=unsaved)
            else:
                self._document.open(load(path), path)
        except InputError as error:
            is_unsound = isinstance(error, bedcore.SeasonError) and error.may_need_restoring
            if is_unsound and (backups := bedcore.Season.backups(path)):
                return self._restore(path, backups[0], f"“{path.name}” is damaged or gone.", unsaved)
            prompts.error(self._window, f"“{path.name}” could not be opened.", explained(error))
            return False
        self._note_file(path)
        return True

    def restore_what_was_lost(self) -> bool:
        """Go back to the season as it was before its file was replaced."""
        path, lost = self._document.path, self._document.lost
        assert path and lost
        for backup in bedcore.Season.backups(path):
            with contextlib.suppress(InputError):
                if bedcore.Season.open(backup.path).includes(lost):
                    return self._restore(path, backup, "Go back to the version that was replaced?")
        prompts.error(self._window, "No backup has that version.", "Look in the sync folder’s own history.")
        return False

    def _restore(self, path: Path, backup: "Backup", headline: str, unsaved: Draft | None = None) -> bool:
        if not prompts.restore(self._window, headline, _when(backup.made)):
            return False
        try:
            restored = bedcore.Season.restore(path, backup.path)
        except InputError as error:
            prompts.error(self._window, f"“{path.name}” could not be restored.", explained(error))
            return False
        self._show_status(f"Restored the season as it was on {_when(restored.last_write)}.")
        return self.load(path, unsaved)

    def _write(self, path: Path) -> bool:
        try:
            if self._document.season:
                self._document.keep_edits()
            else:
                storage.refuse_a_season(path)
                self._document.save(path)
        except (OSError, InputError) as error:
            detail = (
                f"{error.strerror}. Your changes are still here; try Save As, in another folder."
                if isinstance(error, OSError)
                else explained(error)
            )
            prompts.error(self._window, f"“{path.name}” could not be saved.", detail)
            return False
        self._note_file(path)
        self._show_status(f"Saved {path.name}")
        return True

    def _note_file(self, path: Path) -> None:
        self.watcher.accept()
        storage.remember(path)

    def _recover(self) -> bool:
        for work in lost_work():
            answer = prompts.recover(self._window, work.title, _when(work.time))
            if answer == "recover":
                self._resume(work)
                if self.autosave.write():
                    work.file.unlink(missing_ok=True)
                return True
            if answer == "discard":
                work.file.unlink(missing_ok=True)
        return False

    def _resume(self, work: LostWork) -> None:
        if work.path is None or not storage.is_season(work.path):
            self._document.open(work.scenario, work.path, unsaved=work.draft)
            if not work.is_newer_than_its_file():
                self.watcher.suspect()
        elif not self.load(work.path, work.draft):
            self._document.open(work.scenario, unsaved=work.draft)

    def _list_recent_files(self) -> None:
        self.recent_menu.clear()
        paths = [path for path in storage.recent_files() if path.is_file()]
        for number, path in enumerate(paths, start=1):
            label = f"{path.name}  ({path.parent})".replace("&", "&&")
            self.recent_menu.addAction(f"&{number}  {label}", partial(self.open, path))
        self.recent_menu.addSeparator()
        clear = self.recent_menu.addAction("&Clear the List", partial(storage.set_recent_files, []))
        clear.setEnabled(bool(paths))

    def _show_title(self) -> None:
        # Qt shows [*] as the mark of unsaved changes, and a doubled one as itself.
        self._window.setWindowTitle(f"{self._document.title.replace('[*]', '[*][*]')}[*] – bedcore")
        self._window.setWindowModified(self._document.is_dirty)
        self.save_as_action.setEnabled(self._document.season is None)

    def _show_status(self, message: str) -> None:
        self._window.statusBar().showMessage(message, 6000)


def _when(time: datetime) -> str:
    moment = QDateTime.fromSecsSinceEpoch(int(time.timestamp()))
    return QLocale().toString(moment, QLocale.FormatType.ShortFormat)


def _dropped_file(event: QDropEvent) -> Path | None:
    paths = (Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile())
    return next((path for path in paths if path.suffix.lower() in (".toml", storage.SEASON_SUFFIX)), None)
