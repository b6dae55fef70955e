"""One editor for each kind of field. None of them reacts to the mouse wheel."""

from datetime import date
from typing import Any

from PySide6.QtCore import QDate, QEvent, Qt, Signal
from PySide6.QtGui import QColor, QIcon, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import QCalendarWidget, QCheckBox, QHBoxLayout, QLabel, QLineEdit, QToolButton, QWidget

from bedcore.scenario import Field, Kind, Scenario
from bedcore_gui.forms import field_words
from bedcore_gui.forms.locale_text import date_pattern, format_date, format_number, parse_date, parse_number
from bedcore_gui.theme import theme


def is_undo_key(event: QEvent) -> bool:
    keys = QKeySequence.StandardKey
    return isinstance(event, QKeyEvent) and (event.matches(keys.Undo) or event.matches(keys.Redo))


class Entry(QLineEdit):
    """A line edit that shows its unit after the value, and leaves undo and dropped files to the window."""

    def __init__(self, unit: str = "") -> None:
        super().__init__()
        self.unit = unit
        self.setAcceptDrops(False)
        self.setMinimumWidth(40)

    def event(self, event: QEvent) -> bool:
        if is_undo_key(event):
            event.ignore()
            return False
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        area = self.rect().adjusted(8, 0, -8, 0)
        is_absent = not self.text() and self.placeholderText()
        if (
            not is_absent
            and self.fontMetrics().horizontalAdvance(f"{self.text()} {self.unit}") < area.width()
        ):
            with QPainter(self) as painter:
                painter.setPen(QColor(theme().colours.muted))
                painter.drawText(area, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, self.unit)


class IconButton(QToolButton):
    def __init__(self, icon: str, name: str) -> None:
        super().__init__()
        self._icon = icon
        self.setToolTip(name)
        self.setAccessibleName(name)
        theme().changed.connect(self._recolour)
        self._recolour()

    def _recolour(self) -> None:
        self.setIcon(QIcon(theme().icon_file(self._icon)))


class Editor(QWidget):
    """Edits text; subclasses edit the rest. `typed` carries each new value, `finished` ends a run of them."""

    typed = Signal(object)
    finished = Signal()
    is_wide = False
    """Whether it needs a line of its own."""

    def __init__(self, field: Field) -> None:
        super().__init__()
        self.field = field
        self.entries: list[Entry] = []
        self._value: Any = None
        self._is_typing = False
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(0, 0, 0, 0)
        self._row.setSpacing(4)
        self._build()

    def show_value(self, value: Any) -> None:
        """Show the document's value, unless it is only the echo of what is being typed."""
        if not self._is_typing and value != self._value:
            self._value = value
            self._display()

    def reword(self, scenario: Scenario) -> None:
        """Use this scenario's name for a period, and its currency."""

    def mark(self, *, faulty: bool) -> None:
        for entry in self.entries:
            if bool(entry.property("faulty")) != faulty:
                entry.setProperty("faulty", faulty)
                entry.style().polish(entry)

    def _build(self) -> None:
        self._add_entry()

    def _read(self) -> Any:
        return self.entries[0].text()

    def _texts(self) -> list[str]:
        return [str(self._value or "")]

    def _add_entry(self, unit: str = "", placeholder: str = "") -> None:
        entry = Entry(unit)
        entry.setPlaceholderText(placeholder)
        entry.setAccessibleName(f"{self.field.group}: {self.field.label}")
        entry.setAccessibleDescription(self.field.help)
        entry.textEdited.connect(self._on_typing)
        entry.editingFinished.connect(self._on_finish)
        self.entries.append(entry)
        self._row.addWidget(entry, 1)
        self.setFocusProxy(self.entries[0])

    def _display(self) -> None:
        for entry, text in zip(self.entries, self._texts(), strict=True):
            if entry.text() != text:
                entry.setText(text)
                if not entry.hasFocus():
                    entry.setCursorPosition(0)

    def _on_typing(self) -> None:
        self._value, self._is_typing = self._read(), True
        self.typed.emit(self._value)
        self._is_typing = False

    def _on_finish(self) -> None:
        self._display()
        self.finished.emit()

    def _commit(self, value: Any) -> None:
        self.typed.emit(value)
        self.finished.emit()


class NumberEditor(Editor):
    """The up and down keys step a whole number."""

    def _build(self) -> None:
        self._add_entry(self.field.unit, self.field.absent or format_number(self.field.default))
        self._blank = self.entries[0].placeholderText()

    def reword(self, scenario: Scenario) -> None:
        self.entries[0].unit = field_words.unit(scenario, self.field)
        self._blank = field_words.in_terms_of(scenario, self.field.absent) or self._blank
        self.entries[0].setPlaceholderText(self._blank)
        self._display()

    def _read(self) -> Any:
        return parse_number(self.entries[0].text())

    def _texts(self) -> list[str]:
        return [format_number(self._value)]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = {Qt.Key.Key_Up.value: 1, Qt.Key.Key_Down.value: -1}.get(event.key())
        if step and self.field.kind is Kind.COUNT and isinstance(self._value, int):
            self.typed.emit(int(min(max(self._value + step, self.field.minimum), self.field.maximum)))
        else:
            super().keyPressEvent(event)


class PercentEditor(NumberEditor):
    """A share from 0 to 1, typed as a percentage."""

    def _read(self) -> Any:
        typed = parse_number(self.entries[0].text().replace("%", ""))
        return float(f"{typed / 100:.12g}") if isinstance(typed, int | float) else typed

    def _texts(self) -> list[str]:
        is_number = isinstance(self._value, int | float)
        return [format_number(float(f"{100 * self._value:.12g}") if is_number else self._value)]


class PerPeriodEditor(NumberEditor):
    """One number for all periods, or a summary of a list. Typing a number replaces the list."""

    table_requested = Signal()

    def _build(self) -> None:
        super()._build()
        self.button = IconButton("table", f"{self.field.label}, as a table over time")
        self.button.clicked.connect(self.table_requested)
        self._row.addWidget(self.button)

    def _texts(self) -> list[str]:
        return [""] if isinstance(self._value, tuple) else super()._texts()

    def _display(self) -> None:
        super()._display()
        self.entries[0].setPlaceholderText("varies" if isinstance(self._value, tuple) else self._blank)


class RangeEditor(Editor):
    """One value, or two for a range."""

    def _build(self) -> None:
        self._add_entry(placeholder="none" if self.field.absent else "")
        self._row.addWidget(QLabel("to"))
        self._add_entry(placeholder="same")
        self.entries[1].setAccessibleName(f"{self.entries[0].accessibleName()}, upper end")

    def _read(self) -> Any:
        low, high = (parse_number(entry.text()) for entry in self.entries)
        return low if high is None else (low, high)

    def _texts(self) -> list[str]:
        return list(
            map(format_number, self._value if isinstance(self._value, tuple) else (self._value, None))
        )


class DateEditor(Editor):
    def _build(self) -> None:
        self._add_entry(placeholder=date_pattern().lower())
        self.button = IconButton("calendar", "Pick from a calendar")
        self.button.clicked.connect(self._open_calendar)
        self._row.addWidget(self.button)

    def _read(self) -> Any:
        return parse_date(self.entries[0].text())

    def _texts(self) -> list[str]:
        return [format_date(self._value)]

    def _open_calendar(self) -> None:
        calendar = QCalendarWidget(self)
        calendar.setWindowFlags(Qt.WindowType.Popup)
        calendar.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        calendar.setVerticalHeaderFormat(QCalendarWidget.VerticalHeaderFormat.NoVerticalHeader)
        for weekend in (Qt.DayOfWeek.Saturday, Qt.DayOfWeek.Sunday):
            calendar.setWeekdayTextFormat(weekend, calendar.weekdayTextFormat(Qt.DayOfWeek.Monday))
        if isinstance(self._value, date):
            calendar.setSelectedDate(QDate(self._value.year, self._value.month, self._value.day))
        for picked in (calendar.clicked, calendar.activated):
            picked.connect(self._pick)
            picked.connect(calendar.close)
        calendar.resize(calendar.sizeHint() * 1.25)  # The hint leaves out the theme's padding.
        calendar.move(self.mapToGlobal(self.rect().bottomLeft()))
        calendar.show()
        calendar.setFocus()

    def _pick(self, day: QDate) -> None:
        self._commit(day.toPython())


class SwitchEditor(Editor):
    def _build(self) -> None:
        self.box = QCheckBox(self.field.label)
        self.box.setAccessibleDescription(self.field.help)
        self.box.clicked.connect(self._toggle)
        self._row.addWidget(self.box)
        self.setFocusProxy(self.box)

    def reword(self, scenario: Scenario) -> None:
        self.box.setText(field_words.in_terms_of(scenario, self.field.label))

    def _display(self) -> None:
        self.box.setChecked(bool(self._value))

    def _toggle(self) -> None:
        self._commit(int(self.box.isChecked()))
