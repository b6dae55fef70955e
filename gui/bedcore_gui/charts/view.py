"""The widget that draws a chart, and reads it out under the mouse or the arrow keys."""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QLineF, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QFocusEvent, QFont, QKeyEvent, QMouseEvent, QPainter, QPen, QResizeEvent
from PySide6.QtWidgets import QGraphicsView

from bedcore_gui.charts.items import Scale, items_of, tint
from bedcore_gui.charts.lettering import MARGIN, Lettering
from bedcore_gui.charts.spec import Bars, Chart, ReadOut
from bedcore_gui.theme import Colours

_Key = Qt.Key
_STEPS: dict[int, tuple[int, int]] = {
    _Key.Key_Left: (-1, 0),
    _Key.Key_Right: (1, 0),
    _Key.Key_Up: (0, 1),
    _Key.Key_Down: (0, -1),
}
_ZOOMS: dict[int, float] = {_Key.Key_Plus: 0.7, _Key.Key_Equal: 0.7, _Key.Key_Minus: 1 / 0.7}


class ChartView(pg.GraphicsView):  # type: ignore[misc]
    """Where the chart `zooms`, the wheel or + and − zoom in time, and a double click shows all again."""

    pointed = Signal(object)
    """The horizontal position being read, or None."""
    picked = Signal(float, float)
    """A place on a map was clicked, or chosen with Enter."""
    chart: Chart | None = None

    def __init__(self, colours: Colours, font: QFont | None = None) -> None:
        super().__init__()
        self.colours, self._font = colours, font or self.font()
        self.cell: tuple[int, int] | None = None
        self._guide: float | None = None
        # Not a PlotItem, whose unused settings form would slow the window's start.
        self.plot = pg.GraphicsLayout()
        self.plot.setSpacing(0)
        self.box = self.plot.addViewBox(0, 1, enableMenu=False)
        self._scales = {side: Scale(side, linkView=self.box) for side in ("left", "bottom")}
        self.plot.addItem(self._scales["left"], 0, 0)
        self.plot.addItem(self._scales["bottom"], 1, 1)
        self.box.disableAutoRange()
        self.setCentralItem(self.plot)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)
        self.setAcceptDrops(False)
        self.setMinimumSize(170, 110)
        self.show_chart(None)

    def sizeHint(self) -> QSize:
        return QSize(200, 130)

    @property
    def reading(self) -> ReadOut | None:
        return self.chart.read(*self.cell) if self.chart and self.cell else None

    def show_chart(self, chart: Chart | None) -> None:
        same_span = (
            self.chart and chart and (self.chart.x.low, self.chart.x.high) == (chart.x.low, chart.x.high)
        )
        self.chart, self.cell = chart, None
        self._lettering: Lettering | None = None
        self.setBackground(self.colours.surface)
        self.box.clear()
        self.plot.setVisible(chart is not None)
        if chart is None:
            return
        self.setAccessibleName(chart.title)
        for series in chart.series:
            for item in items_of(series, self.colours):
                self.box.addItem(item, ignoreBounds=True)
        for scale, axis in zip(self._scales.values(), (chart.y, chart.x), strict=True):
            scale.axis = axis
            scale.setStyle(tickFont=self._font, tickLength=0, tickAlpha=255, hideOverlappingLabels=False)
            scale.setStyle(tickTextOffset=4)
            scale.setPen(self.colours.border if axis is chart.x and axis.label else None)
            scale.setTickPen(self.colours.grid)
            scale.setTextPen(self.colours.text if axis.names else self.colours.muted)
            scale.setGrid(255 if axis is chart.y and not chart.rows else False)
            scale.setZValue(-1000)
        self.box.setMouseEnabled(x=chart.zooms, y=False)
        self.box.setLimits(xMin=chart.x.low, xMax=chart.x.high, minXRange=1 if chart.zooms else None)
        self.box.setYRange(chart.y.low, chart.y.high, padding=0)
        if not same_span:
            self.show_all()
        self._arrange()

    def show_all(self) -> None:
        if self.chart:
            self.box.setXRange(self.chart.x.low, self.chart.x.high, padding=0)

    def show_guide(self, x: float | None) -> None:
        """A line at the place being read in a neighbouring chart."""
        self._guide = x
        self.viewport().update()

    def place(self, x: float, y: float) -> QPointF:
        return QPointF(self.box.mapViewToScene(QPointF(float(x), float(y))))

    def _arrange(self) -> None:
        if (chart := self.chart) is None:
            return
        self._lettering = lettering = Lettering(chart, self.colours, self._font, self.width())
        width_of, line = lettering.metrics.horizontalAdvance, lettering.line
        left = self._scales["left"]
        ticks = [tick for _, level in left.tickValues(chart.y.low, chart.y.high, 250) for tick in level]
        left.setWidth(max(map(width_of, left.tickStrings(ticks, 1, 1)), default=0) + 8)
        self._scales["bottom"].setHeight(line + 5 if chart.x.label else 0)
        notes = [note for series in chart.series if isinstance(series, Bars) for note in series.notes]
        self.plot.layout.setContentsMargins(
            MARGIN + (line if chart.y.title else 0),
            lettering.height,
            MARGIN + 6 + max(map(width_of, notes), default=0),
            5 + (line if chart.x.title else 0),
        )
        self.plot.layout.activate()
        self.viewport().update()

    def _read(self, cell: tuple[int, int] | None) -> None:
        self.cell = cell
        self.setAccessibleDescription(". ".join(reading.lines) if (reading := self.reading) else "")
        self.pointed.emit(self.chart.columns[cell[0]] if self.chart and self.chart.columns and cell else None)
        self.viewport().update()

    def _pick(self) -> None:
        if (chart := self.chart) and self.cell and chart.columns and chart.rows:
            self.picked.emit(chart.columns[self.cell[0]], chart.rows[self.cell[1]])

    def drawForeground(self, painter: QPainter, _exposed: QRectF) -> None:
        if (chart := self.chart) is None or self._lettering is None:
            return
        plot = self.box.mapRectToScene(self.box.rect())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._lettering.draw(painter, plot, self.height(), self.place)
        x = chart.columns[self.cell[0]] if self.cell and chart.columns else self._guide
        at = self.place(chart.x.low if x is None else x, chart.y.high)
        if x is not None and not chart.rows and plot.left() <= at.x() <= plot.right():
            painter.setPen(QPen(tint(self.colours, "muted"), 1))
            painter.drawLine(QLineF(at.x(), plot.top(), at.x(), plot.bottom()))
        if self.cell and (reading := self.reading):
            if chart.rows:
                at.setY(self.place(0, chart.rows[self.cell[1]]).y())
            if reading.leads_to:
                self._lettering.draw_arrow(painter, at, self.place(*reading.leads_to))
            beside = at if chart.rows else QPointF(at.x(), plot.top())
            self._lettering.draw_reading(
                painter, reading.lines, beside, QRectF(self.rect()), above=bool(chart.rows)
            )

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        super().resizeEvent(event)
        self._arrange()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        chart, inside = self.chart, self.box.sceneBoundingRect().contains(event.position())
        if chart and inside and (chart.columns or chart.rows):
            at = self.box.mapSceneToView(event.position()) - QPointF(*chart.cell_offset)
            self._read((_nearest(chart.columns, at.x()), _nearest(chart.rows, at.y())))
        else:
            self._read(None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if event.button() == Qt.MouseButton.LeftButton:
            self._pick()

    def mouseDoubleClickEvent(self, _event: QMouseEvent) -> None:
        self.show_all()

    def leaveEvent(self, _event: QEvent) -> None:
        self._read(None)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self._read(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        chart, key = self.chart, event.key()
        if chart and key in _STEPS and (chart.columns or chart.rows):
            if self.cell is None:
                x, y = chart.markers[-1].at if chart.markers else (1, chart.y.high)
                self._read((_nearest(chart.columns, x), _nearest(chart.rows, y)))
            else:
                last = [max(len(stops) - 1, 0) for stops in (chart.columns, chart.rows)]
                column, row = np.clip(np.add(self.cell, _STEPS[key]), 0, last).tolist()
                self._read((column, row))
        elif chart and chart.zooms and key in _ZOOMS:
            centre = QPointF(chart.columns[self.cell[0]], 0) if self.cell else None
            self.box.scaleBy(x=_ZOOMS[key], center=centre)
        elif key in (_Key.Key_Return, _Key.Key_Enter):
            self._pick()
        else:
            event.ignore()


def _nearest(stops: Sequence[float], value: float) -> int:
    return int(np.abs(np.array(stops) - value).argmin()) if stops else 0
