"""The main window: inputs on the left, pages of results on the right."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtGui import QAction, QCloseEvent, QIcon, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QPushButton, QSplitter, QStackedWidget, QTabBar, QWidget

import bedcore
from bedcore.scenario.wording import period_noun
from bedcore_gui.dialogs.about import AboutDialog
from bedcore_gui.dialogs.importing import ImportDialog
from bedcore_gui.dialogs.next_period import NextPeriodDialog
from bedcore_gui.document import FileActions, ScenarioDocument, settings
from bedcore_gui.exports.menu import ExportMenu
from bedcore_gui.forms import ScenarioPanel
from bedcore_gui.forms.rows import plain_label
from bedcore_gui.pages.compare import ComparePage
from bedcore_gui.pages.map import MapPage
from bedcore_gui.pages.page import Page
from bedcore_gui.pages.plan import PlanPage
from bedcore_gui.pages.replay import ReplayPage
from bedcore_gui.pages.what_if import WhatIfPage
from bedcore_gui.planner import Planner
from bedcore_gui.status import Status
from bedcore_gui.theme import theme
from bedcore_gui.widgets import button, column, holder, row, say, selectable

_ROOMY = QSize(1500, 900)


class MainWindow(QMainWindow):
    """Call `files.start` to open a scenario; the plan then follows by itself."""

    def __init__(self) -> None:
        super().__init__()
        self.setWindowIcon(QIcon(theme().icon_file("bed")))
        self.document = ScenarioDocument(parent=self)
        self.planner = planner = Planner(self.document)
        self.files = FileActions(self, self.document)
        self.panel = ScenarioPanel(self.document, bedcore.arrival_outlook)
        self.plan, self.map, self.compare = PlanPage(planner), MapPage(planner), ComparePage(planner)
        self.what_if, self.replay = WhatIfPage(planner), ReplayPage(planner)
        self.pages: list[Page] = [self.plan, self.map, self.compare, self.what_if, self.replay]
        self.exports = ExportMenu(planner, self.pages, self)
        self._workers = [planner.worker, self.exports.worker, *(page.worker for page in self.pages)]

        splitter = QSplitter(childrenCollapsible=False, handleWidth=1)
        splitter.addWidget(self.panel)
        splitter.addWidget(self._results())
        splitter.setStretchFactor(1, 1)
        self.setCentralWidget(splitter)
        self.status = Status(planner, self._workers, self.cancel, self.plan_again)
        self.statusBar().addPermanentWidget(self.status)
        self.statusBar().setSizeGripEnabled(False)
        self.statusBar().setContentsMargins(6, 0, 8, 2)
        self._fill_menus()

        self.exports.saved.connect(self._announce)
        self.replay.import_requested.connect(self.import_data)
        for changed in (planner.changed, self.exports.worker.changed, *(page.changed for page in self.pages)):
            changed.connect(self._refresh)
        self._refresh()
        self.tabs.setFocus()
        stored = settings().value("geometry")
        if not (isinstance(stored, QByteArray) and self.restoreGeometry(stored)):
            fitting = (self.screen().availableSize() * 0.92).boundedTo(_ROOMY)
            self.resize(fitting)
            if fitting != _ROOMY:
                self.setWindowState(Qt.WindowState.WindowMaximized)

    @property
    def page(self) -> Page:
        return self.pages[self.tabs.currentIndex()]

    @property
    def busy(self) -> bool:
        return self.planner.busy or any(worker.busy for worker in self._workers)

    def show_page(self, page: Page) -> None:
        self.tabs.setCurrentIndex(self.pages.index(page))

    def cancel(self) -> None:
        self.planner.cancel()
        for worker in self._workers:
            worker.cancel()

    def plan_again(self) -> None:
        if not self.planner.worker.busy:
            self.planner.solve_now()
        self.page.retry()

    def import_data(self) -> ImportDialog:
        dialog = ImportDialog(self.planner, self)
        dialog.open()
        return dialog

    def next_period(self) -> NextPeriodDialog:
        dialog = NextPeriodDialog(self.planner, self)
        dialog.open()
        return dialog

    def closeEvent(self, event: QCloseEvent) -> None:
        settings().setValue("geometry", self.saveGeometry())
        self.cancel()  # All at once, before waiting for any.
        self.planner.close()
        for worker in self._workers:
            worker.close()
        super().closeEvent(event)

    def _results(self) -> QWidget:
        self.tabs = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.tabs.setAccessibleName("Pages")
        stack = QStackedWidget()
        for page in self.pages:
            self.tabs.addTab(page.title)
            stack.addWidget(page)
        self.tabs.currentChanged.connect(stack.setCurrentIndex)
        self.import_button = button(
            "Import Data…", self.import_data, tip="Set the epidemic from past admissions, or from a forecast."
        )
        self.next_button = button(
            "", self.next_period, tip="Enter what really happened, and plan on from there."
        )
        export = QPushButton("Export    ")
        export.setMenu(self.exports)
        self.error = selectable(plain_label(role="failure"))
        top = row(self.tabs, None, self.import_button, self.next_button, export, spacing=6)
        layout = column(top, self.error, stack, grow=[0, 0, 1])
        layout.setContentsMargins(10, 4, 10, 2)
        return holder(layout)

    def _fill_menus(self) -> None:
        file, edit, plan, view, about = map(
            self.menuBar().addMenu, ("&File", "&Edit", "&Actions", "&View", "&Help")
        )
        self.files.fill_menus(file, edit)
        file.addSeparator()
        self._import_action = self._add(file, "&Import Data…", "Ctrl+I", self.import_data)
        file.addMenu(self.exports)
        file.addSeparator()
        file.addAction(self.files.quit_action)
        self._add(plan, "&Plan Again", "F5", self.plan_again)
        self._add(plan, "&Cancel", "Esc", self.cancel)
        plan.addSeparator()
        self._next_action = self._add(plan, "", "Ctrl+Shift+N", self.next_period)
        self._add(plan, "Chec&k This Plan", "Ctrl+K", self._check)
        self._add(plan, "P&in This Scenario", "Ctrl+D", self._pin)
        for number, page in enumerate(self.pages, start=1):
            self._add(view, page.title, f"Ctrl+{number}", partial(self.show_page, page))
        view.addSeparator()
        inputs = self._add(view, "&Inputs", "F9", lambda: self.panel.setVisible(self.panel.isHidden()))
        inputs.setCheckable(True)
        inputs.setChecked(True)
        view.addMenu(theme().menu(self))
        self._add(about, "&How bedcore Works", "F1", lambda: AboutDialog(self).open())

    def _add(self, menu: QMenu, text: str, keys: str, act: Callable[[], object]) -> QAction:
        action = menu.addAction(text)
        action.setShortcut(QKeySequence(keys))
        action.triggered.connect(lambda: act())
        return action

    def _check(self) -> None:
        self.show_page(self.plan)
        self.plan.check_button.click()

    def _pin(self) -> None:
        self.compare.views.buttons.button(1).click()
        self.show_page(self.compare)
        self.compare.pins.pin()

    def _announce(self, message: str) -> None:
        self.statusBar().showMessage(message, 8000)

    def _refresh(self) -> None:
        errors = (worker.error for worker in (self.planner.worker, self.page.worker, self.exports.worker))
        say(self.error, "\n".join(filter(None, errors)))
        self.status.refresh(page_is_stale=bool(self.page.notice()))
        label = f"Next {period_noun(self.document.scenario).capitalize()}…"
        self.next_button.setText(label)
        self._next_action.setText(f"&{label}")
        # Both replace the whole scenario, and would throw away what is half typed.
        for control in (self.next_button, self._next_action, self.import_button, self._import_action):
            control.setEnabled(not self.document.problems)
