"""A chart on paper or in a picture file. These are always light, whatever the window's theme."""

import re
from pathlib import Path

from PySide6.QtCore import QBuffer, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QFontInfo, QImage, QImageWriter, QPainter
from PySide6.QtSvg import QSvgGenerator

from bedcore.support.files import write_atomically
from bedcore_gui.charts.spec import Chart
from bedcore_gui.charts.view import ChartView
from bedcore_gui.theme import LIGHT

_SIZE = QSize(800, 450)
_PNG_SCALE = 2
_CREDIT_HEIGHT = 22


def sized_font(pixels: int, *, bold: bool = False) -> QFont:
    """In pixels and unhinted, so that it measures the same on every device."""
    font = QFont()
    font.setFamily(QFontInfo(font).family())
    font.setPixelSize(pixels)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return font


def paint_chart(painter: QPainter, area: QRect, chart: Chart, font_pixels: int = 13) -> None:
    view = ChartView(LIGHT, sized_font(font_pixels))
    view.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
    view.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
    view.setFixedSize(area.size())
    view.show()
    view.show_chart(chart)
    painter.setBrush(Qt.BrushStyle.NoBrush)  # pyqtgraph would fill the plot with one left over.
    view.render(painter, QRectF(area), view.rect())
    view.hide()
    view.deleteLater()


def _paint_picture(painter: QPainter, chart: Chart, credit: str) -> None:
    whole = QRect(0, 0, _SIZE.width(), _SIZE.height())
    painter.fillRect(whole, LIGHT.surface)
    painter.setFont(sized_font(12))
    painter.setPen(LIGHT.muted)
    below = whole.adjusted(12, whole.height() - _CREDIT_HEIGHT, -12, 0)
    painter.drawText(
        below, painter.fontMetrics().elidedText(credit, Qt.TextElideMode.ElideMiddle, below.width())
    )
    paint_chart(painter, whole.adjusted(0, 0, 0, -_CREDIT_HEIGHT), chart)


def chart_image(chart: Chart, credit: str) -> QImage:
    image = QImage(_SIZE * _PNG_SCALE, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        painter.scale(_PNG_SCALE, _PNG_SCALE)
        _paint_picture(painter, chart, credit)
    return image


def save_chart(path: Path, chart: Chart, credit: str) -> None:
    """As SVG if the name ends so, and otherwise as PNG. `credit` is written under it."""
    output = QBuffer()
    output.open(QBuffer.OpenModeFlag.WriteOnly)
    if path.suffix.lower() == ".svg":
        area = QRect(0, 0, _SIZE.width(), _SIZE.height())
        drawing = QSvgGenerator()  # Plain SVG, with no clipping: a whole chart stays within its axes.
        drawing.setOutputDevice(output)
        drawing.setSize(_SIZE)
        drawing.setViewBox(area)
        drawing.setTitle(chart.title)
        with QPainter(drawing) as painter:
            _paint_picture(painter, chart, credit)
        # The reader's machine may lack this one's font.
        content = re.sub(rb'(font-family="[^"]*)', rb"\1, sans-serif", bytes(output.data().data()))
    else:
        QImageWriter(output, b"png").write(chart_image(chart, credit))
        content = bytes(output.data().data())
    write_atomically(path, content)
