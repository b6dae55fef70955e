"""One group of fields, as a card that folds."""

from collections.abc import Sequence

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QFrame, QVBoxLayout, QWidget

from bedcore.scenario import CHOICES, Field
from bedcore.support.wording import counted
from bedcore_gui.document import ScenarioDocument
from bedcore_gui.forms.field_row import Chooser, FieldRow
from bedcore_gui.forms.groups import MAIN
from bedcore_gui.forms.rows import toggle
from bedcore_gui.theme import theme


class Section(QFrame):
    """Rare fields sit behind `more`, unless they are faulty.

    An alternative not in use is hidden, and so is what a season's counts decide.
    """

    def __init__(self, document: ScenarioDocument, title: str, fields: Sequence[Field]) -> None:
        super().__init__()
        self._document, self._title = document, title
        self.setProperty("role", "card")
        self.header = toggle(title, "heading")
        self.header.setChecked(title == MAIN)
        self.more = toggle("", "link")
        self.rows = {field.key: FieldRow(document, field) for field in fields}
        self.chooser: Chooser | None = None
        # A card that has nothing but rare fields is itself the fold.
        self._rare = [field for field in fields if field.rare] if not all(f.rare for f in fields) else []

        self._body = QWidget()
        column = QVBoxLayout(self._body)
        column.setContentsMargins(0, 0, 0, 2)
        column.setSpacing(5)
        for field in sorted(fields, key=lambda field: field in self._rare):
            choice = next((c for c in CHOICES if any(field.key in way.keys for way in c.ways)), None)
            if choice and not self.chooser:
                self.chooser = Chooser(document, choice)
                column.addWidget(self.chooser)
            if field in self._rare[:1]:
                column.addWidget(self.more)
            column.addWidget(self.rows[field.key])
        card = QVBoxLayout(self)
        card.setContentsMargins(10, 3, 10, 3)
        card.setSpacing(4)
        card.addWidget(self.header)
        card.addWidget(self._body)

        for changed in (self.header.toggled, self.more.toggled, document.draft_changed, theme().changed):
            changed.connect(self.refresh)
        self.refresh()

    def reveal(self, key: str) -> None:
        self.header.setChecked(True)
        if self.rows[key].field in self._rare:
            self.more.setChecked(True)

    def refresh(self) -> None:
        document = self._document
        faulty = [row.field for key, row in self.rows.items() if key in document.problems]
        if any(field in self._rare for field in faulty):
            self.more.setChecked(True)
        counted_keys = set(document.counted_keys) - document.problems.keys()
        in_use = {key for key in self.rows if document.draft.in_use(key) and key not in counted_keys}
        guesses = in_use.intersection(document.scenario.made_up)
        for key, row in self.rows.items():
            row.refresh(is_guess=key in guesses)
            row.setVisible(key in in_use and (self.more.isChecked() or row.field not in self._rare))
        if self.chooser:
            self.chooser.refresh()
        if self.parentWidget():
            self.setVisible(bool(in_use))

        is_open = self.header.isChecked()
        self._body.setVisible(is_open)
        self.header.setIcon(QIcon(theme().icon_file("down" if is_open else "right")))
        note = "needs attention" if faulty else f"{counted(len(guesses), 'figure')} to check" * bool(guesses)
        self.header.setText(f"{self._title} – {note}" if note and not is_open else self._title)
        given = sum(document.value(field.key) not in (None, field.default) for field in self._rare)
        folded = f"More settings ({given} in use)" if given else "More settings"
        self.more.setText("Fewer settings" if self.more.isChecked() else folded)
