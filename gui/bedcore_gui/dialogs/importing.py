"""Importing a history or a forecast."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialogButtonBox, QWidget

from bedcore import Scenario
from bedcore_gui.dialogs.data_panel import DataPanel, KnownFile
from bedcore_gui.dialogs.dialog import Dialog
from bedcore_gui.widgets import button, column

_INVITATION = (
    "Choose a spreadsheet of past admissions or patients in beds, by day or by week, or a published "
    "forecast. bedcore works out the epidemic’s level, growth and uncertainty from it, and shows what it "
    "found before it changes anything."
)


class ImportDialog(Dialog):
    """It starts on `known`, if there is one."""

    chosen = Signal(object)
    """A `DataChoice`."""

    def __init__(self, scenario: Scenario, parent: QWidget, known: KnownFile | None = None) -> None:
        super().__init__("Import data", parent)
        self.data = DataPanel(scenario, self.worker, "Plan from your own data", _INVITATION)
        self.main_button = self.add_main_button("Use These Data")
        self.replay_button = button(
            "Keep for &Replay Only", self._keep_history, tip="Load these counts, and change no inputs."
        )
        self.buttons.addButton(self.replay_button, QDialogButtonBox.ButtonRole.ActionRole)
        self.arrange(column(self.data))
        self.resize_within_screen(1120, 620)
        self.data.changed.connect(self._enable)
        self._enable()
        if known:
            self.data.open_again(known)

    def accept(self) -> None:
        if self.main_button.isEnabled():
            self.chosen.emit(self.data.choice)
            super().accept()

    def _keep_history(self) -> None:
        if choice := self.data.choice:
            self.chosen.emit(replace(choice, calibration=None))
            super().accept()

    def _enable(self) -> None:
        self.main_button.setEnabled(
            bool(self.data.choice and self.data.choice.calibration and not self.data.awaits_an_answer)
        )
        self.replay_button.setEnabled(self.data.has_epidemic_history)
