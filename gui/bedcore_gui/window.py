"""The main window: pages of results, with the inputs beside them."""

from functools import cached_property
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import QByteArray, QSize, Qt, Signal
from PySide6.QtGui import QCloseEvent, QIcon
from PySide6.QtWidgets import QMainWindow, QPushButton, QSplitter

import bedcore
from bedcore_gui.document import FileActions, ScenarioDocument, settings
from bedcore_gui.document.season_actions import SeasonActions
from bedcore_gui.forms.rows import plain_label, toggle
from bedcore_gui.menus import Menus
from bedcore_gui.pages.page import Page
from bedcore_gui.pages.shelf import ROUTINE, PageShelf
from bedcore_gui.planner import Planner
from bedcore_gui.status import Status
from bedcore_gui.theme import theme
from bedcore_gui.widgets import Notice, button, column, holder, row, say, selectable
from bedcore_gui.worker import Worker

if TYPE_CHECKING:
    from bedcore_gui.exports.menu import ExportMenu
    from bedcore_gui.forms.panel import ScenarioPanel
    from bedcore_gui.pages.record import RecordPage
    from bedcore_gui.pages.replay import ReplayPage
    from bedcore_gui.pages.today import TodayPage

_ROOMY = QSize(1500, 900)
_WIDTH_FOR_INPUTS = 1100


class MainWindow(QMainWindow):
    """Call `files.start` to open a season or a scenario; the plan then follows by itself.

    Only what the first action needs is built at once. Charts and exports follow when it is on screen.
    """

    finished_starting = Signal()

    def __init__(self, planner: Planner | None = None) -> None:
        super().__init__()
        self.setWindowIcon(QIcon(theme().icon_file("bed")))
        self.planner = planner = planner or Planner(ScenarioDocument(parent=self))
        self.document = planner.document
        self.document.setParent(self)
        self.files = FileActions(self, self.document)
        self.seasons = SeasonActions(self, planner, self.files)
        self.pages = PageShelf(planner, self.seasons)
        self.status = Status(planner, self.cancel, self.plan_again)
        self._shows_inputs: dict[bool, bool] = {}  # The user's choice, on the routine's pages and the others.
        self._arrange()
        self.menus = Menus(self)

        self.status.watch(self.seasons.worker)
        for said in (self.seasons.said, self.files.watcher.merged):
            said.connect(self.announce)
        for changed in (planner.changed, self.seasons.worker.changed, self.files.watcher.changed):
            changed.connect(self._refresh)
        self.seasons.opened.connect(lambda: self.pages.turn_to("today"))
        self.pages.added.connect(self._connect)
        self.pages.turned.connect(self._turned)
        self.pages.turn_to("today")
        self.pages.tabs.setFocus()
        stored = settings().value("geometry")
        if not (isinstance(stored, QByteArray) and self.restoreGeometry(stored)):
            fitting = (self.screen().availableSize() * 0.92).boundedTo(_ROOMY)
            self.resize(fitting)
            if fitting != _ROOMY:
                self.setWindowState(Qt.WindowState.WindowMaximized)

    @property
    def page(self) -> Page:
        return self.pages[self.pages.name]

    @property
    def today(self) -> "TodayPage":
        return cast("TodayPage", self.pages["today"])

    @property
    def busy(self) -> bool:
        return self.planner.busy or any(worker.busy for worker in self.status.workers)

    @cached_property
    def panel(self) -> "ScenarioPanel":
        from bedcore_gui.forms.panel import ScenarioPanel

        panel = ScenarioPanel(self.document, bedcore.arrival_outlook)
        self._splitter.insertWidget(0, panel)
        self._splitter.setStretchFactor(1, 1)
        panel.hide()
        return panel

    @cached_property
    def exports(self) -> "ExportMenu":
        from bedcore_gui.exports.menu import ExportMenu

        exports = ExportMenu(self.planner, self)
        self.today.add_charts()
        for page in self.pages.built.values():
            exports.add_page(page)
        self.pages.added.connect(lambda _, page: exports.add_page(page))
        exports.saved.connect(self.announce)
        exports.worker.changed.connect(self._refresh)
        self.status.watch(exports.worker)
        self._export_button.setMenu(exports)
        self.menus.add_exports(exports)
        self.finished_starting.emit()
        return exports

    def show_inputs(self, shown: bool) -> None:
        self._shows_inputs[self.pages.name in ROUTINE] = shown
        self._turned()

    def cancel(self) -> None:
        self.planner.cancel()
        for worker in self.status.workers:
            worker.cancel()

    def plan_again(self) -> None:
        if not self.planner.worker.busy:
            self.planner.solve_now()
        self.page.retry()

    def announce(self, message: str) -> None:
        self.statusBar().showMessage(message, 10_000)

    def closeEvent(self, event: QCloseEvent) -> None:
        settings().setValue("geometry", self.saveGeometry())
        self.cancel()  # All at once, before waiting for any.
        self.planner.close()
        self.files.watcher.stop()
        for worker in self.status.workers:
            worker.close()
        super().closeEvent(event)

    def _arrange(self) -> None:
        self.inputs_button = toggle("&Inputs", "")
        self.inputs_button.setToolTip("Show or hide your hospital’s figures (F9)")
        self.inputs_button.clicked.connect(self.show_inputs)
        self._export_button = QPushButton("Export    ")
        self.error = selectable(plain_label(role="failure"))
        self.outside_edit = Notice(
            button(
                "Re&load", self.files.reload, "primary", "Open it as it is on disk, without unsaved changes."
            ),
            button("&Restore…", self.files.restore_what_was_lost, "primary", "Go back to a backup."),
            button("Not Now", self.files.watcher.dismiss),
        )
        top = row(self.pages.tabs, None, self.inputs_button, self._export_button, spacing=6)
        head = column(top, self.outside_edit, self.error)
        head.setContentsMargins(8, 2, 10, 0)
        self.pages.setContentsMargins(8, 8, 10, 2)
        self._splitter = QSplitter(childrenCollapsible=False, handleWidth=1)
        self._splitter.addWidget(self.pages)
        self.setCentralWidget(holder(column(head, self._splitter, grow=[0, 1], spacing=0)))
        self.statusBar().addPermanentWidget(self.status)
        self.statusBar().setSizeGripEnabled(False)
        self.statusBar().setContentsMargins(6, 0, 8, 2)

    def _connect(self, name: str, page: Page) -> None:
        page.changed.connect(self._refresh)
        for worker in page.findChildren(Worker):
            self.status.watch(worker)
        if name == "today":
            self.today.painted.connect(lambda: self.exports, Qt.ConnectionType.QueuedConnection)
            self.today.said.connect(self.announce)
        elif name == "record":
            record = cast("RecordPage", page)
            record.said.connect(self.announce)
            record.correction_requested.connect(self.today.counts.correct)
            record.correction_requested.connect(lambda: self.pages.turn_to("today"))
        elif name == "replay":
            cast("ReplayPage", page).import_requested.connect(self.seasons.import_data)

    def _turned(self) -> None:
        is_routine = self.pages.name in ROUTINE
        if self.pages.name != "today":
            self.exports  # noqa: B018
        shown = self._shows_inputs.get(is_routine, not is_routine and self.width() >= _WIDTH_FOR_INPUTS)
        if shown or "panel" in vars(self):
            self.panel.setVisible(shown)
        self.inputs_button.setChecked(shown)
        self._refresh()

    def _refresh(self) -> None:
        page, workers = self.page, [self.planner.worker, self.seasons.worker]
        workers += [self.exports.worker] if "exports" in vars(self) else []
        errors = [self.planner.unsaved, *(worker.error for worker in (*workers, *page.findChildren(Worker)))]
        say(self.error, "\n".join(dict.fromkeys(filter(None, errors))))
        self.outside_edit.say(self.files.watcher.notice)
        reload, restore, _ = self.outside_edit.buttons
        reload.setText("&Restore…" if self.files.watcher.is_damaged else "Re&load")
        reload.setVisible(self.document.lost is None)
        restore.setVisible(self.document.lost is not None)
        self.status.refresh(page_is_stale=bool(page.notice()))
        self.menus.refresh()
