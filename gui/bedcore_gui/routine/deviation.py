"""Recording what was done in place of the advice."""

from itertools import accumulate
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QWidget

from bedcore import InputError
from bedcore_gui import words
from bedcore_gui.dialogs.dialog import Dialog
from bedcore_gui.document import ScenarioDocument
from bedcore_gui.forms.editors import Entry
from bedcore_gui.forms.rows import plain_label
from bedcore_gui.routine.typed_counts import TypedCounts
from bedcore_gui.widgets import Picker, caption, column, say
from bedcore_gui.worker import explained

if TYPE_CHECKING:
    from bedcore import Advice

_FIELDS = {
    "isolation_beds": (
        "Isolation beds",
        "All isolation beds after today’s changes, with any being refitted.",
    ),
    "referrals": (
        "Patients referred",
        "Referred to private hospitals today. Their cost comes off the budget.",
    ),
}


class DeviationDialog(Dialog):
    """It starts from what was recorded for the day, or else from changing nothing."""

    def __init__(self, document: ScenarioDocument, advice: "Advice", parent: QWidget) -> None:
        super().__init__(f"What was done on {words.day(advice.day, 'dddd d MMMM')}", parent)
        self._document, self._advice = document, advice
        assert document.standing
        recorded, beds = document.standing.log.get(advice.day, {}), advice.scenario.beds
        wards = beds.wards or ()
        totals = accumulate(ward.beds for ward in wards)
        choices = [(f"Up to {w.name} ({words.count(n)} beds)", n) for w, n in zip(wards, totals, strict=True)]
        self.wards = Picker("Wards open", [("None", 0), *choices, ("Another number", None)], letters=26)
        first = (caption("Wards open", buddy=self.wards), self.wards) if wards else None
        self.counts = TypedCounts(_FIELDS, lambda: None, first)
        self._beds = self.counts.entries["isolation_beds"]
        self._beds.textChanged.connect(self._name_the_wards)
        self.wards.activated.connect(self._count_the_beds)
        for name, unchanged in (("isolation_beds", beds.isolation), ("referrals", 0)):
            self.counts.entries[name].show_value(unchanged if recorded.get(name) is None else recorded[name])
        self.why = Entry()
        self.why.setText(recorded.get("why") or "")
        self.why.setPlaceholderText("No staff for the ward, say. Name no patients.")
        self.why.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 46))
        self.counts.form.addRow(caption("&Why", buddy=self.why), self.why)
        self.problem = plain_label(role="error")
        self.problem.hide()
        self.main_button = self.add_main_button("Record")
        advised = plain_label(f"The advice was: {words.local(advice.action())}", "muted")
        self.arrange(column(advised, self.counts, self.problem, None, spacing=12))

    def accept(self) -> None:
        try:
            counts = self.counts.changed()
            if "isolation_beds" not in counts:
                raise InputError("Say how many isolation beds there are after today’s changes.")
            self._document.write(lambda season: season.log_advice(self._advice))
            self._document.write(
                lambda season: season.did_instead(self._advice.day, why=self.why.text().strip(), **counts)
            )
        except InputError as error:
            say(self.problem, explained(error))
        else:
            super().accept()

    def _name_the_wards(self) -> None:
        self.wards.select(self._beds.value if self._beds.value in self.wards.values else None)

    def _count_the_beds(self) -> None:
        if isinstance(self.wards.value, int):
            self._beds.show_value(self.wards.value)
        else:
            self.counts.focus()
