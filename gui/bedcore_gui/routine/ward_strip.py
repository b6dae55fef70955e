"""The wards in the order that they open, as a strip of tiles."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape
from itertools import pairwise
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QHelpEvent, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QToolTip, QWidget

from bedcore.support.wording import counted
from bedcore_gui import words
from bedcore_gui.theme import theme

if TYPE_CHECKING:
    from bedcore.advice.today import Advice, WardStatus

_GAP, _PADDING = 6, 9
_MOST_TILES = 8
# A tile's colour, how strongly it is filled, and its outline.
_LOOKS = {
    "open": ("ordinary", 0.2, Qt.PenStyle.NoPen),
    "refitting": ("isolation", 0.25, Qt.PenStyle.NoPen),
    "next": ("ordinary", 0.0, Qt.PenStyle.DashLine),
    "unavailable": ("capacity", 0.0, Qt.PenStyle.DotLine),
    "closed": ("capacity", 0.08, Qt.PenStyle.NoPen),
}


@dataclass(frozen=True)
class Tile:
    """`state` is a key of `_LOOKS`. An outline marks the tiles that today's action changes."""

    name: str
    beds: int
    state: str
    status: str
    is_changing: bool = False

    @property
    def size(self) -> str:
        return words.local(counted(self.beds, "bed"))

    def __str__(self) -> str:
        return f"{self.name}, {self.size}: {self.status}"


def tiles_of(wards: "Sequence[WardStatus]") -> list[Tile]:
    """Where there are too many to read, those far from the next to open are put together."""
    tiles = [Tile(ward.name, ward.beds, ward.state, _status(ward), ward.change is not None) for ward in wards]
    if len(tiles) <= _MOST_TILES:
        return tiles
    edge = next((i for i, tile in enumerate(tiles) if tile.state != "open" or tile.is_changing), len(tiles))
    first = max(0, min(edge - 1, len(tiles) - _MOST_TILES + 2))
    last = first + _MOST_TILES - 2
    return [*_together(tiles[:first]), *tiles[first:last], *_together(tiles[last:])]


def tiles_without_names(advice: "Advice") -> list[Tile]:
    """Where the wards are not named: the beds in use, each refit, and the rest."""
    beds, usable = advice.decision.isolation_beds, advice.usable_beds.tolist()
    tiles = [Tile("Isolation", usable[0], "open", "Open")]
    tiles += [
        Tile("Refitting", after - before, "refitting", f"Ready {words.day(day, 'ddd d MMM')}")
        for day, (before, after) in zip(advice.days[1:], pairwise(usable), strict=True)
    ]
    tiles.append(Tile("Refitting", beds - usable[-1], "refitting", "Ready later"))
    tiles.append(Tile("Other beds", advice.scenario.beds.total - beds, "closed", "Ordinary use"))
    return [tile for tile in tiles if tile.beds > 0]


def _together(tiles: list[Tile]) -> list[Tile]:
    if len(tiles) < 2:
        return tiles
    status = "; ".join(dict.fromkeys(tile.status for tile in tiles))
    beds, is_changing = sum(tile.beds for tile in tiles), any(tile.is_changing for tile in tiles)
    return [Tile(f"{len(tiles)} wards", beds, tiles[0].state, status, is_changing)]


def _status(ward: "WardStatus") -> str:
    if ward.change == "return":
        return "Return today"
    if ward.state == "refitting" and ward.ready:
        return f"{'Open today' if ward.change else 'Refitting'}, ready {words.day(ward.ready, 'ddd d MMM')}"
    if ward.change:
        return "Open today"
    if ward.unavailable_until:
        return f"Unavailable until {words.day(ward.unavailable_until, 'd MMM')}"
    return {"open": "Open", "next": "Next to open", "refitting": "Refitting"}.get(ward.state, "Ordinary use")


class WardStrip(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.tiles: list[Tile] = []
        self.setAccessibleName("Wards")
        theme().changed.connect(self.update)

    def show_tiles(self, tiles: list[Tile]) -> None:
        self.tiles = tiles
        self.setAccessibleDescription(". ".join(map(str, tiles)))
        self.setVisible(bool(tiles))
        self._fit()
        self.update()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            under = (tile for tile, box in self._places() if box.contains(event.pos()))
            QToolTip.showText(
                event.globalPos(), "".join(f"<p>{escape(str(tile))}</p>" for tile in under), self
            )
            return True
        return super().event(event)

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._fit()

    def paintEvent(self, _event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for tile, box in self._places():
                self._draw(painter, tile, box)

    def _bold(self) -> QFont:
        font = QFont(self.font())
        font.setWeight(QFont.Weight.DemiBold)
        return font

    @property
    def _tile_height(self) -> int:
        return 2 * self.fontMetrics().height() + 14

    def _need(self, tile: Tile) -> int:
        name = QFontMetrics(self._bold()).horizontalAdvance(f"{tile.name} {tile.size}")
        return max(name, self.fontMetrics().horizontalAdvance(tile.status)) + 2 * _PADDING + 4

    def _rows(self) -> list[list[Tile]]:
        """As few as leave each tile room for its words, and of even length."""
        for count in range(1, len(self.tiles) + 1):
            length = -(-len(self.tiles) // count)
            rows = [self.tiles[first : first + length] for first in range(0, len(self.tiles), length)]
            if length == 1 or all(self._spare(row) >= 0 for row in rows):
                return rows
        return []

    def _spare(self, row: list[Tile]) -> int:
        return self.width() + _GAP - sum(self._need(tile) + _GAP for tile in row)

    def _fit(self) -> None:
        self.setFixedHeight(max(1, len(self._rows())) * (self._tile_height + _GAP) - _GAP)

    def _places(self) -> Iterator[tuple[Tile, QRectF]]:
        """A row's spare width goes by beds."""
        for index, row in enumerate(self._rows()):
            left, top, beds = 0.0, index * (self._tile_height + _GAP), sum(tile.beds for tile in row)
            for tile in row:
                width = self._need(tile) + self._spare(row) * tile.beds / beds
                yield tile, QRectF(left, top, width, self._tile_height).adjusted(1, 1, -1, -1)
                left += width + _GAP

    def _draw(self, painter: QPainter, tile: Tile, box: QRectF) -> None:
        colours, (name, strength, outline) = theme().colours, _LOOKS[tile.state]
        colour = QColor(getattr(colours, name))
        painter.setPen(QPen(colour, 2) if tile.is_changing else QPen(colour, 1, outline))
        colour.setAlphaF(strength)
        painter.setBrush(colour)
        painter.drawRoundedRect(box, 6, 6)
        inside, align = box.adjusted(_PADDING, 5, -_PADDING, -5), Qt.AlignmentFlag

        def write(text: str, font: QFont, ink: str, where: Qt.AlignmentFlag, less: float = 0) -> None:
            painter.setFont(font)
            painter.setPen(QColor(ink))
            fitted = painter.fontMetrics().elidedText(
                text, Qt.TextElideMode.ElideRight, int(inside.width() - less) + 2
            )
            painter.drawText(inside, where | Qt.TextFlag.TextDontClip, fitted)

        beds = tile.size
        ink = colours.muted if tile.state in ("closed", "unavailable") else colours.text
        write(tile.name, self._bold(), ink, align.AlignTop, self.fontMetrics().horizontalAdvance(f" {beds}"))
        write(beds, self.font(), colours.muted, align.AlignTop | align.AlignRight)
        write(tile.status, self.font(), ink, align.AlignBottom)
