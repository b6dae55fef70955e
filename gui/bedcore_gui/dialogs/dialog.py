"""A dialog that may work in the background."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLayout, QPushButton, QWidget

from bedcore_gui.widgets import column
from bedcore_gui.worker import Worker


class Dialog(QDialog):
    """Closing it cancels its worker and deletes it."""

    def __init__(self, title: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.worker = Worker(self)
        self.buttons = QDialogButtonBox()
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)

    def add_main_button(self, text: str) -> QPushButton:
        """With Cancel beside it."""
        main = QPushButton(text, default=True)
        main.setProperty("role", "primary")
        self.buttons.addButton("Cancel", QDialogButtonBox.ButtonRole.RejectRole)
        self.buttons.addButton(main, QDialogButtonBox.ButtonRole.AcceptRole)
        return main

    def arrange(self, body: QLayout) -> None:
        layout = column(body, self.buttons, grow=[1], spacing=12)
        layout.setContentsMargins(16, 14, 16, 14)
        self.setLayout(layout)

    def resize_within_screen(self, width: int, height: int) -> None:
        self.resize(QSize(width, height).boundedTo(self.screen().availableSize() * 0.92))

    def done(self, result: int) -> None:
        self.worker.close(wait=False)  # Reading a large file cannot be interrupted.
        super().done(result)
