"""The pickers that say how to read a file: sheet, columns, sites, and whatever the reader asks."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from bedcore import DataError
from bedcore.data.totals.parts import REPEATED
from bedcore.data.totals.periods import WEEKDAYS
from bedcore_gui.dialogs.reading import Choices, Reading
from bedcore_gui.widgets import Picker, button, caption, form

Offer = Iterable[tuple[str, object]]
_AUTOMATIC = ("Work it out", None)
_RARE: dict[str, tuple[str, list[tuple[str, object]]]] = {
    "day_first": ("Dates are written", [("Day first", True), ("Month first", False)]),
    "week_ending": ("A week’s date is", [("Its last day", True), ("Its first day", False)]),
    "week_start": ("Weeks start on", [(day.capitalize(), day) for day in WEEKDAYS]),
    "cumulative": ("Counts are", [("Running totals", True), ("New admissions", False)]),
    "missing": (
        "Missing days",
        [("Skip the period", "skip"), ("Count as 0", "zero"), ("Estimate", "estimate")],
    ),
    "suppressed": ("Hidden counts (<5)", [(f"Count as {number}", number) for number in range(6)]),
    "repeated": ("Repeated dates", [(f"Take the {way}", way) for way in REPEATED]),
    "decimal": ("Decimal mark", [("Point", "."), ("Comma", ",")]),
}
_FOR_FORECASTS = ("day_first", "week_ending", "decimal")


class ReadingForm(QWidget):
    """`pickers` are by the reader's option, and `sites` by column. The one being asked about is marked."""

    chosen = Signal(object)
    """New `Choices`."""

    def __init__(self) -> None:
        super().__init__()
        self.pickers: dict[str, Picker] = {}
        self.sites: dict[str, Picker] = {}
        self._reading: Reading | None = None
        self._choices: Choices | None = None
        self._shown: set[Picker] = set()
        self._form = form()
        self.more = button("More settings", self._show_again, "link")
        self.more.setCheckable(True)
        self._form.addRow(self.more)
        self.setLayout(self._form)
        self.more.hide()

    def show_reading(self, reading: Reading) -> None:
        if self._choices and self._choices.path != reading.choices.path:
            for picker in (*self.pickers.values(), *self.sites.values()):
                self._form.removeRow(picker)
            self.pickers, self.sites = {}, {}
        self._reading, self._choices, self._shown = reading, reading.choices, set()
        options = reading.choices.options
        if preview := reading.preview:
            kinds = [("Past admissions", False), ("A forecast", True)]
            self._offer("is_forecast", "The file holds", kinds, reading.is_forecast)
            if len(preview.sheets) > 1:
                self._offer("sheet", "Sheet", _named(preview.sheets), preview.sheet)
            columns = _named(preview.header)
            self._offer("date_column", "Dates", [_found(preview.date_column), *columns])
            others = _named(
                sheet for sheet in preview.sheets if sheet != preview.sheet and preview.dates_across
            )
            measures = (_named(preview.counts) if preview.dates_across else columns) + others
            self._offer("admissions", "Admissions", [_found(preview.admissions), *measures])
            if not reading.is_forecast:
                self._offer(
                    "census", "Patients in beds", [_found(preview.census), ("None", False), *measures]
                )
            for name, values in preview.sites.items():
                self._offer(name, name, [("All", None), *_named(values)], is_site=True)
        question = reading.error if isinstance(reading.error, DataError) else None
        for name, (label, offer) in _RARE.items():
            applies = name in _FOR_FORECASTS or not reading.is_forecast
            if applies and (
                self.more.isChecked() or name in options or (question and question.option == name)
            ):
                self._offer(name, label, [_AUTOMATIC, *offer])
        asked = self._ask(question) if question else None
        for group, answers in ((self.pickers, options), (self.sites, reading.choices.where)):
            for name, picker in group.items():
                # An answer stays in view, to be changed, once its question has gone.
                self._form.setRowVisible(picker, picker in self._shown or name in answers)
                picker.setProperty("faulty", picker is asked)
                picker.style().polish(picker)
        self.more.setVisible(preview is not None)
        self.more.setText("Fewer settings" if self.more.isChecked() else "More settings")

    def _show_again(self) -> None:
        if self._reading:
            self.show_reading(self._reading)

    def _ask(self, question: DataError) -> Picker | None:
        is_site = question.option == "where"
        name = question.column if is_site else question.option
        if name is None or not question.choices:
            return None
        if name in _RARE and not is_site:
            return self.pickers.get(name)
        known = (self.sites if is_site else self.pickers).get(name)
        offer = [("Choose…", None), *((str(choice), choice) for choice in question.choices)]
        label = name if is_site or known else name.replace("_", " ").capitalize()
        return self._offer(name, label, offer, is_site=is_site)

    def _offer(
        self, name: str, label: str, offer: Offer, value: object = None, *, is_site: bool = False
    ) -> Picker:
        assert self._choices
        group = self.sites if is_site else self.pickers
        if name not in group:
            group[name] = Picker(label)
            group[name].activated.connect(partial(self._choose, name, is_site))
            short = self.fontMetrics().elidedText(label, Qt.TextElideMode.ElideRight, 130)
            self._form.insertRow(self._form.rowCount() - 1, caption(short), group[name])
        answers = self._choices.where if is_site else self._choices.options
        group[name].offer(offer, answers.get(name, value))
        self._shown.add(group[name])
        return group[name]

    def _choose(self, name: str, is_site: bool, _index: int) -> None:
        assert self._choices
        choices, value = self._choices, (self.sites if is_site else self.pickers)[name].value
        answers = (choices.where if is_site else choices.options) | {name: value}
        answers = {key: answer for key, answer in answers.items() if answer is not None}
        if is_site:
            choices = replace(choices, where=answers)
        elif name == "is_forecast":
            choices = replace(choices, is_forecast=bool(value))
        elif name == "sheet":  # Another sheet has other columns.
            choices = Choices(choices.path, options={"sheet": value})
        else:
            choices = replace(choices, options=answers)
        self._choices = choices
        self.chosen.emit(choices)


def _named(names: Iterable[str]) -> list[tuple[str, object]]:
    return [(name, name) for name in names]


def _found(name: str | None) -> tuple[str, object]:
    return (f"{name} (found)", None) if name else _AUTOMATIC
