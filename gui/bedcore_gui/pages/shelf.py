"""The window's pages, each imported and built when it is first needed."""

from importlib import import_module

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QStackedWidget, QTabBar

from bedcore_gui.document.season_actions import SeasonActions
from bedcore_gui.pages.page import Page
from bedcore_gui.planner import Planner
from bedcore_gui.widgets import scrolling

# By module: the tab's title, and the class.
PAGES = {
    "today": ("&Today", "TodayPage"),
    "record": ("&Record", "RecordPage"),
    "plan": ("&Plan", "PlanPage"),
    "map": ("Policy &map", "MapPage"),
    "compare": ("&Compare", "ComparePage"),
    "trade_off": ("Trade-&off", "TradeOffPage"),
    "what_if": ("&What if", "WhatIfPage"),
    "replay": ("Repla&y", "ReplayPage"),
}
ROUTINE = ("today", "record")


class PageShelf(QStackedWidget):
    """`tabs`, to be placed elsewhere, choose the page."""

    added = Signal(str, object)
    """A page was built: its name, and the page."""
    turned = Signal()

    def __init__(self, planner: Planner, seasons: SeasonActions) -> None:
        super().__init__()
        self._planner, self._seasons = planner, seasons
        self.built: dict[str, Page] = {}
        self.tabs = QTabBar(drawBase=False, expanding=False, usesScrollButtons=False)
        self.tabs.setAccessibleName("Pages")
        for title, _ in PAGES.values():
            self.tabs.addTab(title)
        self.tabs.currentChanged.connect(lambda: self.turn_to(self.name))

    @property
    def name(self) -> str:
        return list(PAGES)[self.tabs.currentIndex()]

    def __getitem__(self, name: str) -> Page:
        if name not in self.built:
            kind = getattr(import_module(f"bedcore_gui.pages.{name}"), PAGES[name][1])
            page: Page = kind(self._planner, self._seasons) if name in ROUTINE else kind(self._planner)
            self.built[name] = page
            self.addWidget(scrolling(page))
            page.refresh()
            self.added.emit(name, page)
        return self.built[name]

    def turn_to(self, name: str) -> None:
        self[name]
        self.tabs.setCurrentIndex(list(PAGES).index(name))
        self.setCurrentIndex(list(self.built).index(name))
        self.turned.emit()
