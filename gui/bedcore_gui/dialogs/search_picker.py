"""A drop-down that can be searched once it is long."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent
from PySide6.QtWidgets import QComboBox, QCompleter

from bedcore_gui.widgets import Picker

_MOST_UNSEARCHED = 12


class SearchPicker(Picker):
    """Typing any part of a name lists those that have it."""

    def offer(self, choices: Iterable[tuple[str, object]], chosen: object = None) -> None:
        super().offer(choices, chosen)
        self.setEditable(self.count() > _MOST_UNSEARCHED)
        if (entry := self.lineEdit()) and (completer := self.completer()):
            self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
            self.setToolTip("Type any part of a name to search for it.")
            completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
            if popup := completer.popup():
                popup.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 60))
            entry.setPlaceholderText("Type to search…")
            self._show_choice()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() != Qt.FocusReason.PopupFocusReason:
            self._show_choice()

    def _show_choice(self) -> None:
        """Half a name, left behind, would read as a choice."""
        if entry := self.lineEdit():
            entry.setText("" if self.value is None else self.itemText(self.currentIndex()))
            entry.setCursorPosition(0)
            if self.value is None and not self.itemText(0).startswith("Choose"):
                entry.setPlaceholderText(self.itemText(0))
