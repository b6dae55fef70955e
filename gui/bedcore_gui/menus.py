"""The main window's menus and their keys."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, cast

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from bedcore_gui.pages.shelf import PAGES
from bedcore_gui.theme import theme

if TYPE_CHECKING:
    from bedcore_gui.pages.compare import ComparePage
    from bedcore_gui.pages.plan import PlanPage
    from bedcore_gui.pages.record import RecordPage
    from bedcore_gui.window import MainWindow


class Menus:
    def __init__(self, window: "MainWindow") -> None:
        self._window = window
        files, seasons = window.files, window.seasons
        self._file, edit, actions, view, about = map(
            window.menuBar().addMenu, ("&File", "&Edit", "&Actions", "&View", "&Help")
        )
        file = self._file
        _add(file, "&New Season…", "Ctrl+N", seasons.set_up)
        files.fill_menus(file, edit)
        files.examples_menu.addSeparator()
        _add(files.examples_menu, "&Sample Season", "", seasons.open_sample)
        self.make_season = _add(file, "&Make a Season of This…", "Ctrl+M", seasons.make_season)
        self.export_scenario = _add(file, "Export the Scenario…", "", seasons.export_scenario)
        file.addSeparator()
        self.import_data = _add(file, "&Import Data…", "Ctrl+I", seasons.import_data)
        self._before_quit = file.addSeparator()
        file.addAction(files.quit_action)

        self.refresh_counts = _add(actions, "&Refresh the Counts", "Ctrl+R", seasons.refresh)
        self.print_sheet = _add(
            actions, "Print the Meeting &Sheet…", "Ctrl+Shift+P", lambda: window.today.print_sheet()
        )
        actions.addSeparator()
        _add(actions, "&Plan Again", "F5", window.plan_again)
        _add(actions, "&Cancel", "Esc", window.cancel)
        actions.addSeparator()
        _add(actions, "Chec&k This Plan", "Ctrl+K", self._check)
        _add(actions, "P&in This Scenario", "Ctrl+D", self._pin)

        for number, (name, (title, _)) in enumerate(PAGES.items(), start=1):
            _add(view, title, f"Ctrl+{number}", partial(window.pages.turn_to, name))
        view.addSeparator()
        self._inputs = _add(view, "&Inputs", "F9", window.inputs_button.click)
        self._inputs.setCheckable(True)
        view.addMenu(theme().menu(window))
        _add(about, "&How bedcore Works", "F1", self._explain)

        self._season_exports = QMenu(window)
        self.save_sheet = _add(
            self._season_exports, "Meeting &Sheet as PDF…", "", lambda: window.today.save_sheet()
        )
        self.export_record = _add(self._season_exports, "The Season’s &Record…", "", self._export_record)

    def add_exports(self, exports: QMenu) -> None:
        exports.addSeparator()
        exports.addActions([self.save_sheet, self.export_record])
        exports.aboutToShow.connect(self.refresh)
        self._file.insertMenu(self._before_quit, exports)

    def refresh(self) -> None:
        window = self._window
        document, season = window.document, window.document.season
        self.make_season.setVisible(season is None)
        self.export_scenario.setVisible(season is not None)
        self.export_record.setEnabled(season is not None)
        # An import may replace the whole scenario, and would throw away what is half typed.
        self.import_data.setEnabled(not document.problems)
        self.refresh_counts.setEnabled(bool(document.season_copy and document.season_copy.source))
        for action in (self.print_sheet, self.save_sheet):
            action.setEnabled(window.today.settled_advice is not None)
        self._inputs.setChecked(window.inputs_button.isChecked())

    def _check(self) -> None:
        self._window.pages.turn_to("plan")
        cast("PlanPage", self._window.page).check_button.click()

    def _pin(self) -> None:
        page = cast("ComparePage", self._window.pages["compare"])
        page.views.buttons.button(1).click()
        self._window.pages.turn_to("compare")
        page.pins.pin()

    def _export_record(self) -> None:
        self._window.pages.turn_to("record")
        cast("RecordPage", self._window.page).export()

    def _explain(self) -> None:
        from bedcore_gui.dialogs.about import AboutDialog

        AboutDialog(self._window).open()


def _add(menu: QMenu, text: str, keys: str, act: Callable[[], object]) -> QAction:
    action = menu.addAction(text)
    action.setShortcut(QKeySequence(keys))
    action.triggered.connect(lambda: act())
    return action
