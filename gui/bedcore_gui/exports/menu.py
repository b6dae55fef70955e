"""The Export menu. Only results for the inputs as they stand are exported."""

import itertools
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import Signal
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from bedcore.advice.export import Tables, write_csv, write_workbook
from bedcore.support.records import Record
from bedcore_gui import words
from bedcore_gui.charts.spec import Chart
from bedcore_gui.document import prompts, storage
from bedcore_gui.planner import Planner
from bedcore_gui.worker import Worker, explained

if TYPE_CHECKING:  # The window starts sooner without them.
    from bedcore import Comparison
    from bedcore_gui.pages.compare import ComparePage
    from bedcore_gui.pages.page import Page


class ExportMenu(QMenu):
    saved = Signal(str)
    """What was written, in words."""

    def __init__(self, planner: Planner, parent: QWidget) -> None:
        super().__init__("&Export", parent)
        self._planner, self._window = planner, parent
        self._pages: list[Page] = []
        self._compare: ComparePage | None = None
        self._folder: Path | None = None
        self.worker = Worker(self)
        self.brief_action = self.addAction("&PDF Brief…", QKeySequence("Ctrl+P"), self._brief)
        self.workbook_action = self.addAction("E&xcel Workbook…", QKeySequence("Ctrl+E"), self._workbook)
        self.csv_menu, self.chart_menu = self.addMenu("&CSV"), self.addMenu("C&hart")
        self.csv_menu.aboutToShow.connect(self._list_tables)
        self.chart_menu.aboutToShow.connect(self._list_charts)
        planner.changed.connect(self._enable)
        planner.document.scenario_changed.connect(self._forget_error)
        self.worker.changed.connect(self._enable)
        self._enable()

    def add_page(self, page: "Page") -> None:
        """Offer a page's tables and charts, once it has been built."""
        self._pages.append(page)
        if hasattr(page, "comparison"):
            self._compare = cast("ComparePage", page)
        for card in page.cards:
            card.credit = self._credit
            card.save_requested.connect(self.save_chart)

    def tables(self) -> dict[str, list[Record]]:
        """Of every page that has been worked out."""
        tables = dict(solved.tables) if (solved := self._planner.current) else {}
        for page in self._pages:
            tables |= page.tables() if page.is_current else {}
        if self._compare and self._compare.pins.pins:
            tables["Pinned"] = self._compare.pins.records()
        return {name: rows for name, rows in tables.items() if rows}

    def save_chart(self, chart: Chart, kind: str) -> None:
        from bedcore_gui.charts.pictures import save_chart

        if path := self._ask(f"-{storage.file_stem(chart.title)}.{kind}"):
            self._write(path, partial(save_chart, path, chart, self._credit()))

    def _credit(self) -> str:
        return words.credit(self._planner.request.scenario)

    def _enable(self) -> None:
        for action in self.actions():
            action.setEnabled(self._planner.is_final and not self.worker.busy)

    def _forget_error(self) -> None:
        if self.worker.error:
            self.worker.cancel()

    def _stem(self) -> str:
        document = self._planner.document
        return document.path.stem if document.path else storage.file_stem(document.scenario.name)

    def _ask(self, ending: str) -> Path | None:
        folder = self._folder or storage.usual_folder()
        if path := prompts.file_to_save(self._window, folder / f"{self._stem()}{ending}"):
            self._folder = path.parent
        return path

    def _write(self, path: Path, write: Callable[[], object]) -> None:
        try:
            write()
        except OSError as error:
            self.worker.error = explained(error)
        else:
            self.worker.error = ""
            self.saved.emit(f"Saved {path.name}")
        self.worker.changed.emit()

    def _write_in_background(self, path: Path, write: Callable[[], object]) -> None:
        self.worker.start(
            f"Saving {path.name}", lambda _: write(), lambda _: self.saved.emit(f"Saved {path.name}")
        )

    def _brief(self) -> None:
        from bedcore_gui.exports.brief import write_brief
        from bedcore_gui.pages.compare import compare

        solved, observed = self._planner.current, self._planner.observed
        known = self._compare.comparison if self._compare and self._compare.is_current else None
        if solved is None or (path := self._ask(".pdf")) is None:
            return

        def write(comparison: "Comparison") -> None:
            self._write(path, partial(write_brief, path, solved, comparison, observed))

        self.worker.start("Preparing the brief", lambda progress: known or compare(solved, progress), write)

    def _workbook(self) -> None:
        if path := self._ask(".xlsx"):
            self._write_in_background(path, partial(write_workbook, path, self.tables()))

    def _csv(self, name: str, records: list[Record]) -> None:
        if path := self._ask(f"-{storage.file_stem(name)}.csv"):
            self._write_in_background(path, partial(write_csv, path, records))

    def _every_csv(self) -> None:
        if parent := prompts.folder_to_fill(self._window, self._folder or storage.usual_folder()):
            names = (f"{self._stem()}-tables{f'-{n}' * (n > 1)}" for n in itertools.count(1))
            folder = next(parent / name for name in names if not (parent / name).exists())
            self._write_in_background(folder, partial(_write_folder, folder, self.tables()))

    def _list_tables(self) -> None:
        self.csv_menu.clear()
        self.csv_menu.addAction("&Every Table, in a New Folder…", self._every_csv)
        self.csv_menu.addSeparator()
        for name, records in self.tables().items():
            self.csv_menu.addAction(f"{name}…", partial(self._csv, name, records))

    def _list_charts(self) -> None:
        self.chart_menu.clear()
        charts = [
            card.chart for page in self._pages for card in page.cards if card.isVisible() and card.chart
        ]
        for kind in ("png", "svg"):
            for chart in charts:
                self.chart_menu.addAction(
                    f"{chart.title}, as {kind.upper()}…", partial(self.save_chart, chart, kind)
                )
            self.chart_menu.addSeparator()
        if not charts:
            self.chart_menu.addAction("No chart is on screen").setEnabled(False)


def _write_folder(folder: Path, tables: Tables) -> None:
    folder.mkdir()
    for name, records in tables.items():
        write_csv(folder / f"{storage.file_stem(name)}.csv", records)
