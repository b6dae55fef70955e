"""A one-minute introduction."""

from PySide6.QtWidgets import QDialogButtonBox, QWidget

from bedcore import __version__
from bedcore_gui.dialogs.dialog import Dialog
from bedcore_gui.forms.rows import plain_label
from bedcore_gui.widgets import caption, column

_TOPICS = {
    "What it decides": (
        "How many ordinary beds to turn into isolation beds, or back, and how many waiting patients to refer "
        "to private hospitals. It finds the choices with the lowest expected cost, by your own costs."
    ),
    "What a future is": (
        "Nobody knows how the epidemic will go, so bedcore tries its plan on thousands of simulated futures. "
        "Only today’s action is firm; later ones will follow what really happens."
    ),
    "Each morning": (
        "On the Today page, type the counts or press Refresh. Read the action, and record what was done. "
        "The season file keeps it all, and the Record page shows how the advice held up."
    ),
    "From the keyboard": (
        "Ctrl and a number choose a page. On a chart, the arrow keys read it out, and + and − zoom. "
        "Esc stops the work, and F5 starts it again."
    ),
}


class AboutDialog(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__("How bedcore works", parent)
        topics = (
            column(caption(name, "heading"), plain_label(text), spacing=2) for name, text in _TOPICS.items()
        )
        self.buttons.addButton("Close", QDialogButtonBox.ButtonRole.RejectRole)
        self.arrange(column(caption(f"bedcore {__version__}", "title"), *topics, spacing=12))
        self.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 72))
