"""Recording what was done on a day, in place of the advice or late."""

from datetime import date, timedelta
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QCheckBox, QGridLayout, QWidget

from bedcore import InputError
from bedcore.hospital.isolation_beds import IsolationBeds, OpenBeds
from bedcore.season.review import whole_action
from bedcore.support import clock
from bedcore.support.wording import counted
from bedcore_gui import words
from bedcore_gui.dialogs.dialog import Dialog
from bedcore_gui.document import ScenarioDocument
from bedcore_gui.forms.editors import Entry
from bedcore_gui.forms.locale_text import format_date, parse_date
from bedcore_gui.forms.rows import plain_label
from bedcore_gui.routine.typed_counts import TypedCounts
from bedcore_gui.widgets import button, caption, column, row, say
from bedcore_gui.worker import explained

if TYPE_CHECKING:
    from collections.abc import Callable

    from bedcore import Advice, Season

_FIELDS = {
    "isolation_beds": (
        "Isolation beds",
        "All isolation beds after that day’s changes, with any being refitted.",
    ),
    "referrals": (
        "Patients referred",
        "Referred to private hospitals that day. Their cost comes off the budget.",
    ),
}
_WARDS_IN_A_COLUMN = 15


class DeviationDialog(Dialog):
    """It starts from what was recorded for the day, or else from changing nothing."""

    def __init__(
        self, document: ScenarioDocument, day: date, advice: "Advice | None", parent: QWidget
    ) -> None:
        super().__init__("What was done", parent)
        assert document.season
        self._document, self._season, self._advice = document, document.season, advice
        self._wards = self._season.scenario.beds.wards or ()
        self._sizes = {ward.name: ward.beds for ward in self._wards}
        self.day = Entry()
        self.day.setText(format_date(day))
        self.day.setToolTip("<p>Give an earlier day to record or correct what was done then.</p>")
        self.day.textEdited.connect(self._show_day)
        self.counts = TypedCounts(_FIELDS, lambda: None, (caption("&On the day", buddy=self.day), self.day))
        self._beds = self.counts.entries["isolation_beds"]
        self._beds.textEdited.connect(self._tick_the_wards)
        self.wards = {name: self._ward_box(name) for name in self._sizes}
        if self.wards:
            self.counts.form.insertRow(1, caption("Wards open"), self._ward_grid())
        self.why = Entry()
        self.why.setPlaceholderText("No staff for the ward, say. Name no patients.")
        self.why.setMinimumWidth(self.fontMetrics().horizontalAdvance("0" * 46))
        self.counts.form.addRow(caption("&Why", buddy=self.why), self.why)
        self.advised, self.problem = plain_label(role="muted"), plain_label(role="error")
        self.main_button = self.add_main_button("Record")
        self.withdraw_button = button(
            "Take this back", self._withdraw, "link", "Remove the wards and referrals recorded for this day."
        )
        self.arrange(
            column(self.advised, self.counts, row(None, self.withdraw_button), self.problem, None, spacing=12)
        )
        self._beds_shown: tuple[object, list[str]] = None, []
        self._is_answered = False
        self._that_morning = IsolationBeds((), {})
        self._show_day()

    def accept(self) -> None:
        self._write(self._record)

    def _write(self, write: "Callable[[Season], None]") -> None:
        try:
            self._document.write(write)
        except InputError as error:
            say(self.problem, explained(error))
        else:
            super().accept()

    def _record(self, season: "Season") -> None:
        day, counts, advice = parse_date(self.day.text()), self.counts.changed(), self._advice
        if not isinstance(day, date):
            raise InputError(f"Write the day like {format_date(date(2026, 11, 23))}.")
        if day > max(clock.today(), advice.day if advice else date.min):
            raise InputError("That day has not come yet. Check the date.")
        if "isolation_beds" not in counts:
            raise InputError("Say how many isolation beds there were after that day’s changes.")
        if advice and advice.day == day:
            season.log_advice(advice)
        ticked, why = self._ticked(), self.why.text().strip()
        # Beds that were left alone are not pinned down, so that correcting an earlier day still moves them.
        if (counts["isolation_beds"], ticked) == self._beds_shown:
            del counts["isolation_beds"]
            if self._is_answered or not (advice and advice.day == day):
                season.record(day, referrals=counts.get("referrals", 0), why=why)
                return
        elif self.wards and counts["isolation_beds"] == sum(self._sizes[name] for name in ticked):
            counts["open_wards"] = ticked
        season.did_instead(day, why=why, **counts)

    def _withdraw(self) -> None:
        if isinstance(day := parse_date(self.day.text()), date):
            self._write(lambda season: season.withdraw(day, only="actions"))

    def _show_day(self) -> None:
        day, copy, advice = parse_date(self.day.text()), self._document.season_copy, self._advice
        self.problem.hide()
        self.day.unit = words.day(day, "ddd") if isinstance(day, date) else ""
        if not isinstance(day, date) or copy is None:
            return
        try:
            after = self._season.open_beds(day)
            self._that_morning = IsolationBeds(self._wards, self._season.open_beds(day - timedelta(1)))
        except InputError as error:
            say(self.problem, explained(error))
            return
        recorded = copy.log.get(day, {})
        advised = whole_action(advice) if advice and advice.day == day else recorded.get("advice")
        self.advised.setText(
            f"The advice was: {words.local(advised)}" if advised else "No advice was given for that day."
        )
        self._beds.show_value(sum(after.values()))
        self._tick(after)
        self._beds_shown = self._beds.value, self._ticked()
        self._is_answered = bool(recorded.get("answered"))
        self.withdraw_button.setVisible(any(recorded.get(name) is not None for name in _FIELDS))
        self.counts.entries["referrals"].show_value(recorded.get("referrals") or 0)
        self.why.setText(recorded.get("why") or "")

    def _ward_box(self, name: str) -> QCheckBox:
        box = QCheckBox(f"{name} ({words.local(counted(self._sizes[name], 'bed'))})".replace("&", "&&"))
        box.clicked.connect(lambda: self._beds.show_value(sum(self._sizes[each] for each in self._ticked())))
        return box

    def _ward_grid(self) -> QGridLayout:
        grid = QGridLayout()
        grid.setVerticalSpacing(2)
        for index, box in enumerate(self.wards.values()):
            grid.addWidget(box, index % _WARDS_IN_A_COLUMN, index // _WARDS_IN_A_COLUMN)
        return grid

    def _ticked(self) -> list[str]:
        return [name for name, box in self.wards.items() if box.isChecked()]

    def _tick(self, beds: OpenBeds) -> None:
        for name, box in self.wards.items():
            box.setChecked(beds.get(name) == self._sizes[name])

    def _tick_the_wards(self) -> None:
        day = parse_date(self.day.text())
        if isinstance(beds := self._beds.value, int) and beds >= 0 and isinstance(day, date):
            self._tick(self._that_morning.making(beds, day))
