"""A small picture of the epidemic that the numbers imply."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF, Qt, QTimer
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QFrame

from bedcore import Outlook
from bedcore.scenario import Scenario
from bedcore.scenario.wording import period_noun
from bedcore_gui.document import ScenarioDocument
from bedcore_gui.forms.locale_text import format_date, format_number
from bedcore_gui.theme import theme

_Align = Qt.AlignmentFlag
OutlookFunction = Callable[[Scenario], Outlook]


class EpidemicPreview(QFrame):
    """The median and 90% range of epidemic arrivals; grey while the draft has problems."""

    def __init__(self, document: ScenarioDocument, outlook_of: OutlookFunction) -> None:
        super().__init__()
        self._outlook_of = outlook_of
        self._document = document
        self.setProperty("role", "card")
        self.setFixedHeight(6 * self.fontMetrics().height() + 8)
        self.setAccessibleName("Preview of epidemic arrivals")
        self.setToolTip("Epidemic arrivals: the median, and the range of 9 futures in 10.")
        self._timer = QTimer(self, singleShot=True, interval=80)  # Not once for every keystroke.
        self._timer.timeout.connect(self._recompute)
        document.draft_changed.connect(self._schedule)
        document.problems_changed.connect(self.update)
        self._recompute()

    def _schedule(self) -> None:
        self._timer.start()

    def _recompute(self) -> None:
        self._scenario = self._document.scenario
        if self.parentWidget():  # In a season the counts decide the epidemic, not these numbers.
            self.setVisible(not self._document.counted_keys)
        self.outlook = self._outlook_of(self._scenario)
        self.setAccessibleDescription(self._summary())
        self.update()

    def _summary(self) -> str:
        highest = int(np.argmax(self.outlook.median))
        if self.outlook.high.max() == 0:
            return "none expected"
        patients = format_number(round(float(self.outlook.median[highest])))
        return f"highest: {patients} in {period_noun(self._scenario)} {highest + 1}"

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        colours, line = theme().colours, self.fontMetrics().height()
        inside = QRectF(self.rect()).adjusted(11, 8, -11, -5)
        top = _round_up(float(self.outlook.high.max()))
        top_label = format_number(top)
        gutter = self.fontMetrics().horizontalAdvance(top_label) + 6
        plot = inside.adjusted(gutter, 1.8 * line, 0, -line - 2)
        starts = self._scenario.period_starts()
        first, last = (
            map(format_date, (starts[0], starts[-1]))
            if starts
            else (f"{period_noun(self._scenario)} 1", str(self._scenario.horizon.periods))
        )

        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for y, label in ((plot.top(), top_label), (plot.bottom(), format_number(0))):
                painter.setPen(QColor(colours.grid))
                painter.drawLine(QPointF(plot.left(), y), QPointF(plot.right(), y))
                painter.setPen(QColor(colours.muted))
                painter.drawText(
                    QRectF(inside.left(), y - line / 2, gutter - 6, line), _Align.AlignRight, label
                )
            painter.drawText(inside.adjusted(gutter, 0, 0, 0), _Align.AlignBottom | _Align.AlignLeft, first)
            painter.drawText(inside, _Align.AlignBottom | _Align.AlignRight, last)
            note = "out of date" if self._document.problems else self._summary()
            painter.drawText(inside, _Align.AlignTop | _Align.AlignRight, note)
            self._draw_curve(painter, plot, top)
            font = painter.font()
            font.setWeight(font.Weight.DemiBold)
            painter.setFont(font)
            painter.setPen(QColor(colours.text))
            painter.drawText(inside, _Align.AlignTop | _Align.AlignLeft, "Epidemic curve")

    def _draw_curve(self, painter: QPainter, plot: QRectF, top: float) -> None:
        def points(values: NDArray[Any]) -> list[QPointF]:
            heights = np.repeat(values, 2) if len(values) == 1 else values  # One period is a level line.
            across = np.linspace(plot.left(), plot.right(), len(heights))
            up = plot.bottom() - plot.height() * heights / top
            return [QPointF(x, y) for x, y in zip(across, up, strict=True)]

        colour = QColor(theme().colours.muted if self._document.problems else theme().colours.isolation)
        band = QColor(colour)
        band.setAlphaF(0.25)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(band)
        painter.drawPolygon(QPolygonF([*points(self.outlook.high), *reversed(points(self.outlook.low))]))
        painter.setPen(QPen(colour, 2))
        painter.drawPolyline(QPolygonF(points(self.outlook.median)))


def _round_up(value: float) -> int:
    """To a round number not far above, and at least 1."""
    step = max(10 ** (len(str(int(value))) - 1) // 2, 1)
    return max(int(np.ceil(value / step) * step), 1)
