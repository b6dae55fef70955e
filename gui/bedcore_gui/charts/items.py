"""The pyqtgraph items that draw a chart's series and axes.

pyqtgraph strokes with cosmetic pens in data coordinates, which thin out on a high-DPI screen and distort in
SVG readers. These items map their paths to pixels first, so screen, picture and paper look the same.
"""

import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath, QPen

from bedcore_gui.charts.spec import Area, Axis, Bars, Line, Series, Values, cell_edges
from bedcore_gui.theme import Colours

BAND_STRENGTH = 0.17
_DASHES = {"dashed": [4.0, 2.5], "dotted": [1.0, 1.6]}
_MOST_DOTS = 60


def tint(colours: Colours, name: str, strength: float = 1.0) -> QColor:
    colour = QColor(getattr(colours, name))
    colour.setAlphaF(strength)
    return colour


def line_pen(line: Line, colours: Colours) -> QPen:
    pen = QPen(tint(colours, line.colour), 1.5 if line.colour in ("text", "capacity") else 2)
    pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    if line.style in _DASHES:
        pen.setDashPattern(_DASHES[line.style])
    return pen


def _to_pixels(item: Any, painter: QPainter) -> Any:
    """Put the painter in the plot's pixels, and return the transform from data to them."""
    transform = item.getViewBox().childTransform()
    painter.setWorldTransform(transform.inverted()[0], True)
    return transform


class Curve(pg.PlotCurveItem):  # type: ignore[misc]
    def __init__(self, name: str, x: Values, y: Values, pen: QPen, *, dots: bool = False) -> None:
        super().__init__(x.astype(float), y.astype(float), name=name, connect="finite")
        self._pen, self._dots = pen, dots and len(x) <= _MOST_DOTS

    def boundingRect(self) -> QRectF:
        return self.viewRect() or QRectF()

    def paint(self, painter: QPainter, *_: object) -> None:
        transform = _to_pixels(self, painter)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.strokePath(transform.map(self.getPath()), self._pen)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(self._pen.color())
        for x, y in zip(*self.getData(), strict=True) if self._dots else ():
            if math.isfinite(y):
                painter.drawEllipse(transform.map(QPointF(x, y)), 2.4, 2.4)


class Fill(pg.GraphicsObject):  # type: ignore[misc]
    def __init__(self, path: QPainterPath, colour: QColor, *, smooth: bool = True) -> None:
        super().__init__()
        self.path, self._colour, self._smooth = path, colour, smooth
        self.setZValue(-1)

    def boundingRect(self) -> QRectF:
        return self.path.boundingRect()

    def paint(self, painter: QPainter, *_: object) -> None:
        transform = _to_pixels(self, painter)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, self._smooth)
        painter.fillPath(transform.map(self.path), self._colour)


def items_of(series: Series, colours: Colours) -> Iterator[Curve | Fill]:
    if isinstance(series, Area):
        yield Fill(_cells(series), tint(colours, series.colour, series.strength), smooth=False)
    elif isinstance(series, Bars):
        path = QPainterPath()
        for at, size in zip(series.x.tolist(), series.y.tolist(), strict=True):
            path.addRect(
                QRectF(0, at - 0.32, size, 0.64) if series.notes else QRectF(at - 0.38, 0, 0.76, size)
            )
        yield Fill(path, tint(colours, series.colour, 0.85))
    else:
        yield from _line_items(series, colours)


def _line_items(line: Line, colours: Colours) -> Iterator[Curve | Fill]:
    # A single period is drawn as a short level line.
    is_single = len(line.x) == 1 and not line.dots
    x = line.x[0] + np.array([-0.3, 0.3]) if is_single else line.x

    def along(values: Values) -> Values:
        return np.resize(values, len(x)).astype(float)

    for low, high in line.bands:
        outline = pg.arrayToQPath(np.r_[x, x[::-1]].astype(float), np.r_[along(low), along(high)[::-1]])
        yield Fill(outline, tint(colours, line.colour, BAND_STRENGTH * (2 if line.style == "none" else 1)))
    for sample in () if line.samples is None else line.samples:
        yield Curve(f"{line.label}, one future", x, along(sample), QPen(tint(colours, line.colour, 0.7), 0.8))
    if line.style != "none":
        yield Curve(line.label, x, along(line.y), line_pen(line, colours), dots=line.dots)


def _cells(area: Area) -> QPainterPath:
    across, up = cell_edges(area.x).tolist(), cell_edges(area.y).tolist()
    path = QPainterPath()
    for (left, right), inside in zip(itertools.pairwise(across), area.inside, strict=True):
        for start, end in (
            np.flatnonzero(np.diff(inside, prepend=False, append=False)).reshape(-1, 2).tolist()
        ):
            path.addRect(left, up[start], right - left, up[end] - up[start])
    return path


class Scale(pg.AxisItem):  # type: ignore[misc]
    """An axis with one level of round ticks, as far apart as their labels need."""

    axis = Axis(0, 1, label=None)

    def boundingRect(self) -> QRectF:
        """Roomier, since pyqtgraph leaves out any label that overhangs the axis, such as the 0."""
        rect: QRectF = super().boundingRect()
        return rect.adjusted(-20, -10, 14, 10)

    def tickValues(self, low: float, high: float, pixels: float) -> list[tuple[float, list[float]]]:
        axis = self.axis
        if axis.names:
            return [(1, list(range(len(axis.names))))]
        if axis.label is None or pixels <= 0 or high <= low:
            return []
        metrics = QFontMetricsF(self.style["tickFont"])
        room = 1.9 * metrics.height()
        if self.orientation == "bottom":
            room = 18 + max(metrics.horizontalAdvance(axis.label(round(end))) for end in (low, high))
            room = max(room, 46)
        least = max((high - low) * room / pixels, 1 if axis.whole else 0)
        power = 10.0 ** math.floor(math.log10(least))
        step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
        if axis.days and least > 2:
            step = 7 * math.ceil(least / 7)
        origin = axis.origin if axis.title == "" or step == 1 else 0
        first, last = math.ceil((low - origin) / step), math.floor((high - origin) / step)
        return [(step, [origin + step * index for index in range(first, last + 1)])]

    def tickStrings(self, values: list[float], _scale: float, _spacing: float) -> list[str]:
        names, label = self.axis.names, self.axis.label
        return [label(value) if label else names[int(value)] for value in values]

    def paint(self, painter: QPainter, *_: object) -> None:
        # Directly, since pyqtgraph's cached picture is scaled wrongly on a device of another resolution.
        painter.setFont(self.style["tickFont"])
        if specs := self.generateDrawSpecs(painter):
            self.drawPicture(painter, *specs)
