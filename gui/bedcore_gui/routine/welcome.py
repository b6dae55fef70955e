"""What stands in for the morning's counts until there is a season."""

from PySide6.QtWidgets import QFrame

from bedcore_gui.document import ScenarioDocument
from bedcore_gui.document.season_actions import SeasonActions
from bedcore_gui.forms.rows import plain_label
from bedcore_gui.widgets import as_card, button, column

_FOR_AN_EXAMPLE = (
    "This hospital is made up. Answer a few questions about yours, and bedcore will say each morning "
    "which ward to open, and keep a record of what you did."
)
_FOR_A_SCENARIO = (
    "This is a scenario: one moment’s figures. A season also keeps each morning’s counts, so that the advice "
    "follows them day by day, and a record of what you did."
)
_ROUTINE = ("Type the counts, or press Refresh.", "Read one action, and its risk.", "Record what you did.")


class Welcome(QFrame):
    def __init__(self, document: ScenarioDocument, seasons: SeasonActions) -> None:
        super().__init__()
        self._document = document
        self._title, self._text = plain_label(role="title"), plain_label()
        self.set_up_button = button("Set &Up Your Hospital…", seasons.set_up, "primary")
        self.make_button = button("Make a Season of This…", seasons.make_season, "primary")
        self.sample_button = button(
            "Try a Sample Season",
            seasons.open_sample,
            tip="Practise the morning’s routine on synthetic counts.",
        )
        steps = (plain_label(f"{number}.  {step}", "muted") for number, step in enumerate(_ROUTINE, start=1))
        routine = column(plain_label("Then, a minute each morning", "heading"), *steps, spacing=4)
        routine.setContentsMargins(0, 8, 0, 4)
        parts = (self._title, self._text, self.set_up_button, self.make_button, routine, self.sample_button)
        as_card(self, column(*parts, spacing=10))
        document.status_changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        is_example = self._document.path is None and not self._document.is_dirty
        self._title.setText("Start here" if is_example else "Keep a season")
        self._text.setText(_FOR_AN_EXAMPLE if is_example else _FOR_A_SCENARIO)
        self.set_up_button.setVisible(is_example)
        self.make_button.setVisible(not is_example)
