"""An A4 document, filled from the top down with plain text, tables and charts."""

from collections.abc import Sequence

from PySide6.QtCore import QBuffer, QLineF, QMarginsF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPageSize, QPainter, QPdfWriter, QPen

from bedcore.support.records import Record
from bedcore_gui.charts.pictures import paint_chart, sized_font
from bedcore_gui.charts.spec import Chart
from bedcore_gui.table import Column
from bedcore_gui.theme import LIGHT

_DOTS_PER_INCH = 96
LEFT, WIDTH, TOP, BOTTOM = 52, 690, 48, 1056
_Align = Qt.AlignmentFlag
_WRAP = Qt.TextFlag.TextWordWrap


class Paper:
    """Lengths are in 96ths of an inch. `y` is how far down the page is filled."""

    def __init__(self, title: str, footer: str) -> None:
        self._output = QBuffer()
        self._output.open(QBuffer.OpenModeFlag.WriteOnly)
        self._writer = QPdfWriter(self._output)
        self._writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        self._writer.setPageMargins(QMarginsF())
        self._writer.setResolution(_DOTS_PER_INCH)
        self._writer.setTitle(title)
        self._writer.setCreator("bedcore")
        self._painter = QPainter(self._writer)
        self._footer, self._page = footer, 1
        self.y: float = TOP

    def finish(self) -> bytes:
        self._sign()
        self._painter.end()
        return bytes(self._output.data().data())

    def new_page(self) -> None:
        self._sign()
        self._writer.newPage()
        self._page += 1
        self.y = TOP

    def make_room(self, height: float) -> None:
        if self.y + height > BOTTOM:
            self.new_page()

    def height_of(self, text: str, size: int, width: float = WIDTH, *, bold: bool = False) -> float:
        metrics = QFontMetricsF(sized_font(size, bold=bold))
        return metrics.boundingRect(QRectF(0, 0, width, 1e6), _WRAP, text).height()

    def put(
        self,
        area: QRectF,
        text: str,
        size: int,
        colour: str = LIGHT.text,
        *,
        bold: bool = False,
        flags: int = _WRAP,
    ) -> None:
        self._painter.setFont(sized_font(size, bold=bold))
        self._painter.setPen(QColor(colour))
        self._painter.drawText(area, flags, text)

    def text(
        self, text: str, size: int = 12, colour: str = LIGHT.text, *, bold: bool = False, gap: int = 4
    ) -> None:
        height = self.height_of(text, size, bold=bold)
        self.make_room(height)
        self.put(QRectF(LEFT, self.y, WIDTH, height + 2), text, size, colour, bold=bold)
        self.y += height + gap

    def heading(self, text: str) -> None:
        self.text(text, 15, LIGHT.accent, bold=True)

    def panel(self, texts: Sequence[tuple[str, int, bool]], fill: str) -> None:
        """Each text comes with its size, and whether it is bold."""
        heights = [self.height_of(text, size, WIDTH - 28, bold=bold) + 3 for text, size, bold in texts]
        self.make_room(sum(heights) + 17)
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(QColor(fill))
        self._painter.drawRoundedRect(QRectF(LEFT, self.y, WIDTH, sum(heights) + 17), 6, 6)
        self.y += 10
        for (text, size, bold), height in zip(texts, heights, strict=True):
            self.put(QRectF(LEFT + 14, self.y, WIDTH - 28, height), text, size, bold=bold)
            self.y += height
        self.y += 17

    def charts(self, charts: Sequence[Chart], height: float) -> None:
        """Two abreast."""
        width = WIDTH // 2 + 8
        for first in range(0, len(charts), 2):
            for left, chart in zip((LEFT - 10, LEFT + WIDTH // 2), charts[first : first + 2], strict=False):
                paint_chart(self._painter, QRect(left, int(self.y), width, int(height)), chart, 10)
            self.y += height

    def table(self, columns: Sequence[Column], records: Sequence[Record], size: int = 10) -> None:
        rows = [
            [column.heading for column in columns],
            *([c.text(each) for c in columns] for each in records),
        ]
        metrics = QFontMetricsF(sized_font(size))
        widths = [max(metrics.size(0, cell).width() for cell in cells) for cells in zip(*rows, strict=True)]
        gap = (WIDTH - sum(widths)) / max(len(columns) - 1, 1)
        if gap < 8 and size > 6:
            self.table(columns, records, size - 1)
            return
        for index, cells in enumerate(rows):
            height, left = max(metrics.size(0, cell).height() for cell in cells) + 3, float(LEFT)
            for column, cell, width in zip(columns, cells, widths, strict=True):
                side = _Align.AlignLeft if column.show is str else _Align.AlignRight
                flags = side | _Align.AlignBottom | Qt.TextFlag.TextDontClip
                colour = LIGHT.text if index else LIGHT.muted
                self.put(QRectF(left, self.y, width, height - 1.5), cell, size, colour, flags=flags)
                left += width + gap
            self.y += height
            self.rule(LEFT, WIDTH, LIGHT.grid if index else LIGHT.border)
        self.y += 8

    def rule(self, left: float, width: float, colour: str = LIGHT.grid) -> None:
        self._painter.setPen(QPen(QColor(colour), 0.7))
        self._painter.drawLine(QLineF(left, self.y, left + width, self.y))

    def _sign(self) -> None:
        area = QRectF(LEFT, BOTTOM + 14, WIDTH, 20)
        self.put(area, self._footer, 9, LIGHT.muted)
        self.put(area, f"Page {self._page}", 9, LIGHT.muted, flags=_Align.AlignRight)
