"""A chart in the window: themed, framed, and with a menu to save or copy it."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QPoint, Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFrame, QGridLayout, QMenu

from bedcore_gui.charts.pictures import chart_image
from bedcore_gui.charts.spec import Chart
from bedcore_gui.charts.view import ChartView
from bedcore_gui.theme import theme
from bedcore_gui.widgets import button


class ChartCard(QFrame):
    save_requested = Signal(object, str)
    """The chart, and "png" or "svg"."""

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.credit: Callable[[], str] = str
        """Says whose chart this is, under a picture of it."""
        self.view = ChartView(theme().colours)
        self.menu = QMenu(self)
        self.menu.addAction("Save as &PNG…", lambda: self.save_requested.emit(self.chart, "png"))
        self.menu.addAction("Save as &SVG…", lambda: self.save_requested.emit(self.chart, "svg"))
        self.menu.addAction("&Copy Picture", self._copy)
        self._show_all = self.menu.addAction("&Zoom Out Fully", self.view.show_all)
        self._more = button("⋮", self._open_menu, "quiet", "Save or copy this chart")
        self._more.setAccessibleName("Save or copy this chart")
        self._more.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # The keyboard has the menu key, and Export.
        self._more.hide()
        grid = QGridLayout(self)
        grid.setContentsMargins(3, 3, 3, 3)
        grid.addWidget(self.view, 0, 0)
        grid.addWidget(self._more, 0, 0, Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignRight)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.view.customContextMenuRequested.connect(self._open_menu_at)
        theme().changed.connect(self._recolour)

    @property
    def chart(self) -> Chart | None:
        return self.view.chart

    def show_chart(self, chart: Chart | None) -> None:
        self.view.show_chart(chart)
        self._more.setVisible(chart is not None)
        self._show_all.setVisible(chart is not None and chart.zooms)

    def _recolour(self) -> None:
        self.view.colours = theme().colours
        self.view.show_chart(self.chart)

    def _copy(self) -> None:
        if self.chart:
            QGuiApplication.clipboard().setImage(chart_image(self.chart, self.credit()))

    def _open_menu(self) -> None:
        self._open_menu_at(self._more.geometry().bottomLeft())

    def _open_menu_at(self, point: QPoint) -> None:
        if self.chart:
            self.menu.popup(self.view.mapToGlobal(point))


def chart_grid(cards: Sequence[ChartCard], columns: int) -> QGridLayout:
    grid = QGridLayout()
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setSpacing(8)
    for index, card in enumerate(cards):
        grid.addWidget(card, *divmod(index, columns))
        grid.setRowStretch(index // columns, 1)
        grid.setColumnStretch(index % columns, 1)
    return grid


def link(cards: Sequence[ChartCard]) -> None:
    """Charts share their guide line, and those that span the same periods zoom together.

    pyqtgraph's own link lines plots up by their place on the screen, which suits only a single column.
    """
    views = [card.view for card in cards]

    def follow(box: object, span: tuple[float, float]) -> None:
        led = next(view.chart for view in views if view.box is box)
        for view in views:
            alike = led and view.chart and led.zooms and view.chart.columns == led.columns
            if alike and view.box.viewRange()[0] != list(span):
                view.box.setXRange(*span, padding=0)

    for view in views:
        view.box.sigXRangeChanged.connect(follow)
        for other in views:
            if other is not view:
                view.pointed.connect(other.show_guide)
