"""The plainest pieces of a form."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QPushButton


def plain_label(text: str = "", role: str = "") -> QLabel:
    """A wrapping label that never reads its text as markup. For roles, see `theme`."""
    label = QLabel(text, wordWrap=True, textFormat=Qt.TextFormat.PlainText)
    label.setProperty("role", role)
    return label


def toggle(text: str, role: str) -> QPushButton:
    button = QPushButton(text)
    button.setCheckable(True)
    button.setProperty("role", role)
    return button
