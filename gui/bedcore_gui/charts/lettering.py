"""A chart's words: title, legend, notes and read-out. All are painted as plain text, never as markup."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QFontMetricsF, QPainter, QPen, QPolygonF

from bedcore_gui.charts.items import BAND_STRENGTH, line_pen, tint
from bedcore_gui.charts.spec import Area, Bars, Chart, Line, Series
from bedcore_gui.theme import Colours

MARGIN = 10
_SWATCH = 16
_Align = Qt.AlignmentFlag
_LEFT = _Align.AlignLeft | _Align.AlignVCenter
Place = Callable[[float, float], QPointF]
"""From data to pixels."""


class Lettering:
    def __init__(self, chart: Chart, colours: Colours, font: QFont, width: float) -> None:
        self._chart, self._colours, self._font, self._width = chart, colours, font, width
        self._bold = QFont(font)
        self._bold.setWeight(QFont.Weight.DemiBold)
        self.metrics = QFontMetricsF(font)
        self.line = self.metrics.height()
        self._legend: list[tuple[Series, str, QPointF]] = []
        self.height = self._lay_out_legend() + self.line + 8
        """Of the title and legend."""

    def _lay_out_legend(self) -> float:
        """On the title's line if all of it fits there. Returns the top of the last line."""
        longest = self._width - 2 * MARGIN - _SWATCH - 30
        entries = [
            (series, self.metrics.elidedText(series.label, Qt.TextElideMode.ElideRight, longest))
            for series in self._chart.series
            if series.label
        ]
        widths = [_SWATCH + 14 + self.metrics.horizontalAdvance(label) for _, label in entries]
        x, top = self._width - 22 - sum(widths), 7.0
        if entries and x < QFontMetricsF(self._bold).horizontalAdvance(self._chart.title) + MARGIN + 8:
            x = math.inf
        for (series, label), width in zip(entries, widths, strict=True):
            if x + width > self._width:
                x, top = MARGIN, top + self.line + 1
            self._legend.append((series, label, QPointF(x, top)))
            x += width
        return top

    def draw(self, painter: QPainter, plot: QRectF, height: float, place: Place) -> None:
        chart = self._chart
        self._write(painter, QRectF(MARGIN, 7, self._width, self.line), chart.title, "text", bold=True)
        for series, label, corner in self._legend:
            self._swatch(painter, series, QRectF(corner.x(), corner.y() + self.line / 2 - 5, _SWATCH, 10))
            self._write(painter, QRectF(corner.x() + _SWATCH + 4, corner.y(), self._width, self.line), label)
        below = QRectF(plot.left(), height - self.line - 5, plot.width(), self.line)
        self._write(painter, below, chart.x.title, align=_Align.AlignCenter)
        painter.save()
        painter.translate(MARGIN - 2, plot.bottom())
        painter.rotate(-90)
        self._write(painter, QRectF(0, 0, plot.height(), self.line), chart.y.title, align=_Align.AlignCenter)
        painter.restore()
        for series in chart.series:
            if isinstance(series, Bars):
                for at, size, note in zip(series.x, series.y, series.notes, strict=False):
                    end = place(size, at)
                    self._write(painter, QRectF(end.x() + 5, end.y() - 20, 200, 40), note, "text")
            elif isinstance(series, Area) and series.tag:
                self._tag(painter, series, place)
        self._markers(painter, plot, place)

    def draw_reading(
        self, painter: QPainter, lines: Sequence[str], beside: QPointF, bounds: QRectF, *, above: bool
    ) -> None:
        width = max(map(QFontMetricsF(self._bold).horizontalAdvance, lines[:1]))
        width = max([width, *map(self.metrics.horizontalAdvance, lines[1:])]) + 16
        box = QRectF(beside.x() + 12, beside.y(), width, len(lines) * self.line + 10)
        if box.right() > bounds.right():
            box.moveLeft(max(bounds.left(), beside.x() - 12 - width))
        if above:  # An arrow on the map never points up.
            box.moveTop(max(bounds.top(), beside.y() - 12 - box.height()))
        self._plate(painter, box)
        for index, text in enumerate(lines):
            area = QRectF(box.left() + 8, box.top() + 5 + index * self.line, width, self.line)
            self._write(painter, area, text, "text", bold=index == 0)

    def draw_arrow(self, painter: QPainter, start: QPointF, end: QPointF) -> None:
        colour = tint(self._colours, "text")
        painter.setPen(QPen(colour, 2))
        painter.setBrush(colour)
        painter.drawEllipse(start, 2, 2)
        if (shaft := QLineF(end, start)).length() > 4:
            barbs = [end + QLineF.fromPolar(8, shaft.angle() + turn).p2() for turn in (-24, 24)]
            painter.drawLine(shaft)
            painter.drawPolygon(QPolygonF([end, *barbs]))

    def _write(
        self,
        painter: QPainter,
        area: QRectF,
        text: str,
        colour: str = "muted",
        *,
        bold: bool = False,
        align: Qt.AlignmentFlag = _LEFT,
    ) -> None:
        if text:
            painter.setFont(self._bold if bold else self._font)
            painter.setPen(tint(self._colours, colour))
            painter.drawText(area, align | Qt.TextFlag.TextDontClip, text)

    def _plate(self, painter: QPainter, box: QRectF) -> None:
        painter.setPen(QPen(tint(self._colours, "border"), 1))
        painter.setBrush(tint(self._colours, "surface", 0.94))
        painter.drawRoundedRect(box, 4, 4)

    def _swatch(self, painter: QPainter, series: Series, box: QRectF) -> None:
        if not isinstance(series, Line):
            strength = series.strength if isinstance(series, Area) else 1
            painter.fillRect(box, tint(self._colours, series.colour, strength))
            return
        if series.bands:
            painter.fillRect(box, tint(self._colours, series.colour, 1.6 * BAND_STRENGTH))
        if series.style != "none":
            painter.setPen(line_pen(series, self._colours))
            painter.drawLine(QLineF(box.left(), box.center().y(), box.right(), box.center().y()))

    def _tag(self, painter: QPainter, area: Area, place: Place) -> None:
        """At the cell that lies nearest the middle of the area."""
        cells = np.argwhere(area.inside)
        column, row = cells[
            np.square((cells - cells.mean(axis=0)) / (cells.std(axis=0) + 1)).sum(axis=1).argmin()
        ]
        if area.inside[column].mean() < 0.05:  # A sliver has no room for it.
            return
        box = QRectF(0, 0, 40, self.line)
        box.moveCenter(place(area.x[column], area.y[row]))
        self._write(painter, box, area.tag, "text", bold=True, align=_Align.AlignCenter)

    def _markers(self, painter: QPainter, plot: QRectF, place: Place) -> None:
        taken = QRectF()
        for marker in self._chart.markers:
            at = place(*marker.at)
            box = QRectF(0, 0, self.metrics.horizontalAdvance(marker.label) + 12, self.line + 2)
            box.moveBottomLeft(at + QPointF(7, -7))
            if box.right() > plot.right():
                box.moveRight(at.x() - 7)
            if box.top() < plot.top():
                box.moveTop(at.y() + 7)
            if box.intersects(taken):
                box.moveBottom(taken.top() - 2)
            taken = box
            self._plate(painter, box)
            self._write(painter, box, marker.label, "text", align=_Align.AlignCenter)
            ring, centre = ("text", "surface") if marker.hollow else ("surface", "text")
            painter.setPen(QPen(tint(self._colours, ring), 2))
            painter.setBrush(tint(self._colours, centre))
            painter.drawEllipse(at, 5.5, 5.5)
