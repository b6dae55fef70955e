"""The bed meeting's sheet, on one page of paper or PDF."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPalette,
    QPdfWriter,
    QTextDocument,
)

from bedcore.support.files import write_atomically
from bedcore_gui.theme import LIGHT

_WIDTHS = range(700, 2000, 50)  # In the screen's pixels. The wider the layout, the smaller it prints.


def paint_sheet(html: str, device: QPagedPaintDevice) -> None:
    device.setPageMargins(QMarginsF(15, 15, 15, 15), QPageLayout.Unit.Millimeter)
    document = QTextDocument()
    document.setUseDesignMetrics(True)
    document.setHtml(html)
    for width in _WIDTHS:
        document.setTextWidth(width)
        if document.size().height() * device.width() <= width * device.height():
            break
    context = QAbstractTextDocumentLayout.PaintContext()
    context.palette.setColor(QPalette.ColorRole.Text, QColor(LIGHT.text))  # Whatever the window's theme.
    with QPainter(device) as painter:
        painter.scale(device.width() / width, device.width() / width)
        document.documentLayout().draw(painter, context)


def write_sheet(html: str, path: Path) -> None:
    output = QBuffer()
    output.open(QBuffer.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(output)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    writer.setCreator("bedcore")
    paint_sheet(html, writer)
    write_atomically(path, bytes(output.data().data()))
