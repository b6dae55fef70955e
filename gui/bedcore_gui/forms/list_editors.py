"""Wards and refits, typed or pasted one to a line."""

import re
from typing import Any

from PySide6.QtCore import QEvent, QTimer, Signal
from PySide6.QtGui import QFocusEvent, QResizeEvent
from PySide6.QtWidgets import QPlainTextEdit

from bedcore.scenario import NamedWard, Refit
from bedcore_gui.forms.editors import Editor, is_undo_key
from bedcore_gui.forms.locale_text import date_pattern, format_date, format_number, parse_date, parse_number

_FEWEST_LINES, _MOST_LINES = 3, 8
_WARD_DETAIL = re.compile(
    r"\s*[,;\t]\s*(?:(?P<days>-?[\d.]+)\s*days?"
    r"|(?P<mark>open|closed)|(?:unavailable\s+)?until(?P<until>[^,;\t]*))$",
    re.IGNORECASE,
)


class Lines(QPlainTextEdit):
    """As tall as its lines. Like `Entry`, it leaves undo and dropped files to the window."""

    left = Signal()

    def __init__(self) -> None:
        super().__init__(tabChangesFocus=True)
        self.setAcceptDrops(False)
        self.textChanged.connect(self._fit)
        self._fit()

    def event(self, event: QEvent) -> bool:
        if is_undo_key(event):
            event.ignore()
            return False
        return super().event(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self.left.emit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        QTimer.singleShot(0, self, self._fit)  # The layout that is resizing it would miss a new height.

    def _fit(self) -> None:
        room, width = max(self.viewport().width() - 16, 1), self.fontMetrics().horizontalAdvance
        wrapped = sum(1 + width(line) // room for line in self.toPlainText().split("\n"))
        lines = min(max(wrapped, _FEWEST_LINES), _MOST_LINES)
        self.setFixedHeight(lines * (self.fontMetrics().lineSpacing() + 1) + 14)


class _ListEditor(Editor):
    """What cannot be read stays in its entry as text, so that validation names the line."""

    is_wide = True

    def _build(self) -> None:
        self.box = Lines()
        self.box.setPlaceholderText(self._example())
        self.box.setAccessibleName(f"{self.field.group}: {self.field.label}")
        self.box.setAccessibleDescription(self.field.help)
        self.box.textChanged.connect(self._on_change)
        self.box.left.connect(self._on_finish)
        self._is_showing = False
        self._row.addWidget(self.box)
        self.setFocusProxy(self.box)

    def _example(self) -> str:
        raise NotImplementedError

    def _entry(self, line: str) -> object:
        raise NotImplementedError

    def _line(self, entry: Any) -> str:
        raise NotImplementedError

    def _read(self) -> Any:
        lines = (line.strip() for line in self.box.toPlainText().splitlines())
        return tuple(self._entry(line) for line in lines if line) or None

    def _display(self) -> None:
        entries = self._value if isinstance(self._value, tuple) else ()
        if (text := "\n".join(map(self._line, entries))) != self.box.toPlainText():
            self._is_showing = True
            self.box.setPlainText(text)
            self._is_showing = False

    def _on_change(self) -> None:
        if not self._is_showing:
            self._on_typing()


class WardsEditor(_ListEditor):
    def _example(self) -> str:
        until = date_pattern().lower()
        return f"One to a line, with its beds:\nOak, 28\nElm, 16, 3 days, until {until}"

    def _entry(self, line: str) -> NamedWard:
        details: dict[str, Any] = {}
        while found := _WARD_DETAIL.search(line):
            line = line[: found.start()]
            if found["days"]:
                details["days"] = parse_number(found["days"])
            elif found["mark"]:
                details["open"] = found["mark"].lower() == "open"
            else:
                details["unavailable_until"] = parse_date(found["until"].strip()) or ""
        # A name may end in a number too, as in "Ward 7, 28".
        found = re.fullmatch(r"(.*?)[\s,;:(]+(\d+)(?:\s*beds?)?\)?", line)
        name, beds = found.groups() if found else (line, "")
        return NamedWard(name, parse_number(beds), **details)  # type: ignore[arg-type]

    def _line(self, entry: NamedWard) -> str:
        parts = [
            entry.name,
            "" if entry.beds is None else str(entry.beds),
            "" if entry.days is None else f"{entry.days} day{'s' * (entry.days != 1)}",
            "" if entry.open is None else "open" if entry.open else "closed",
            ""
            if entry.unavailable_until is None
            else f"unavailable until {format_date(entry.unavailable_until)}",
        ]
        return ", ".join(filter(None, parts))


class RefitsEditor(_ListEditor):
    def _example(self) -> str:
        return f"Beds, and the day they are ready:\n28, {date_pattern().lower()}"

    def _entry(self, line: str) -> Refit:
        refit, _, ward = line.partition(" in ")
        beds, ready, *_ = [*re.split(r"[\s,;]+", refit.rstrip(" ,;"), maxsplit=1), ""]
        return Refit(parse_number(beds), parse_date(ready), ward.strip() or None)  # type: ignore[arg-type]

    def _line(self, entry: Refit) -> str:
        ward = entry.ward and f"in {entry.ward}"
        return ", ".join(filter(None, (format_number(entry.beds), format_date(entry.ready), ward)))
