"""The pickers that say how to read a file: sheet, columns, sites, and whatever the reader asks."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFormLayout, QWidget

from bedcore import DataError
from bedcore.data import Preview
from bedcore.data.options import REPEATED, WEEKDAYS, several
from bedcore.support.messages import Message
from bedcore_gui.dialogs.data_choice import Answers, ReadAttempt
from bedcore_gui.dialogs.search_picker import SearchPicker
from bedcore_gui.option_words import VALUES, label_of
from bedcore_gui.widgets import Picker, button, caption, form

Offer = list[tuple[str, object]]
ADD_UP = object()
"""The choice of every site, added up."""

_ADDED = "+"
_MEANINGS = ("New admissions", "Patients in beds")
_AUTOMATIC, _UNCHOSEN = ("Work it out", None), ("Choose…", None)
_RARE: dict[str, Offer] = {
    **{
        name: [(label, value) for value, label in VALUES[name].items()]
        for name in (
            "day_first",
            "utc_midnights",
            "week_ending",
            "cumulative",
            "rolling",
            "missing",
            "decimal",
            "horizon_days",
        )
    },
    "week_start": [(day.capitalize(), day) for day in WEEKDAYS],
    "suppressed": [(f"Count as {number}", number) for number in range(6)],
    "repeated": [(f"Take the {way}", way) for way in REPEATED],
}


class ReadingForm(QWidget):
    """`pickers` are by the reader's option, and `sites` by column. The one being asked about is marked.

    The columns added to the first are "admissions+1", "admissions+2" and so on.
    """

    chosen = Signal(object)
    """New `Answers`."""

    def __init__(self) -> None:
        super().__init__()
        self.pickers: dict[str, Picker] = {}
        self.sites: dict[str, Picker] = {}
        self.asked: Picker | None = None
        self._attempt: ReadAttempt | None = None
        self._answers: Answers | None = None
        self._shown: set[Picker] = set()
        self._form = form()
        self.more = button("More settings", self._show_again, "link")
        self.more.setCheckable(True)
        self._form.addRow(self.more)
        self.setLayout(self._form)
        self.more.hide()

    def show_attempt(self, attempt: ReadAttempt) -> None:
        if self._answers and self._answers.path != attempt.answers.path:
            for picker in (*self.pickers.values(), *self.sites.values()):
                self._form.removeRow(picker)
            self.pickers, self.sites = {}, {}
        self._attempt, self._answers, self._shown = attempt, attempt.answers, set()
        options = attempt.answers.options
        if attempt.preview:
            self._offer_what_is_seen(attempt.preview, is_forecast=attempt.is_forecast)
        question = attempt.error if isinstance(attempt.error, DataError) else None
        taken = replace(attempt.answers, options=dict.fromkeys(_RARE)).keywords(attempt.reader)
        mentioned = {
            option.name for option in Message(*(attempt.data.warnings if attempt.data else ())).options
        }
        for name, offer in _RARE.items():
            is_wanted = (
                self.more.isChecked()
                or name in {*options, *mentioned}
                or (question and question.option == name)
            )
            if name in taken and is_wanted:
                self._offer(name, [_AUTOMATIC, *offer])
        self.asked = self._ask(question) if question else None
        for group, answers in ((self.pickers, options), (self.sites, attempt.answers.where)):
            for name, picker in group.items():
                # An answer stays in view, to be changed, once its question has gone.
                self._form.setRowVisible(picker, picker in self._shown or name in answers)
                picker.setProperty("faulty", picker is self.asked)
                picker.style().polish(picker)
        self.more.setVisible(attempt.preview is not None)
        self.more.setText("Fewer settings" if self.more.isChecked() else "More settings")

    def _offer_what_is_seen(self, seen: Preview, *, is_forecast: bool) -> None:
        self._offer("forecast", [(label, value) for value, label in VALUES["forecast"].items()], is_forecast)
        if len(seen.encodings) > 1:
            self._offer("encoding", [(f"{sample} ({name})", name) for name, sample in seen.encodings])
        if len(seen.sheets) > 1:
            self._offer("sheet", _named(seen.sheets), seen.sheet)
        self._offer("date_column", [_found(seen.date_column), *_named(seen.header)])
        other_sheets = [sheet for sheet in seen.sheets if sheet != seen.sheet]
        measures = _named(
            dict.fromkeys([*seen.counts, *(other_sheets if seen.dates_across else seen.header)])
        )
        none: Offer = [] if is_forecast else [("None", False)]
        self._offer_measure("admissions", [_found(seen.admissions), *none], measures, may_add=not is_forecast)
        if not is_forecast:
            self._offer_measure("census", [_found(seen.census), *none], measures, may_add=True)
        for name, values in seen.sites.items():
            self._offer_sites(name, values)

    def _offer_measure(self, name: str, others: Offer, measures: Offer, *, may_add: bool) -> None:
        """Once a column is chosen, there is always one more box, for a column to add to it."""
        assert self._answers and self._attempt and self._attempt.preview
        answer, seen = self._answers.options.get(name), self._attempt.preview
        chosen = several(answer)
        offer = [*measures, *_named(each for each in chosen if (each, each) not in measures)]
        self._offer(name, [*others, *offer]).select(chosen[0] if chosen else answer)
        has_more = (
            may_add and chosen and (len(seen.counts) > 1 or (seen.dates_across and len(seen.sheets) > 1))
        )
        for at in range(1, len(chosen) + 1 if has_more else len(chosen)):
            rest = [each for each in offer if each[1] not in chosen or each[1] in chosen[at : at + 1]]
            self._offer(f"{name}{_ADDED}{at}", [("Nothing", None), *rest], next(iter(chosen[at:]), None))

    def _offer_sites(self, column: str, values: Iterable[object]) -> Picker:
        assert self._answers
        known = self.sites[column].values if column in self.sites else []
        # A preview of one site no longer lists the others.
        sites = dict.fromkeys(site for site in (*values, *known) if isinstance(site, str))
        offer = [_UNCHOSEN, ("All, added up", ADD_UP), *((str(site), site) for site in sites)]
        if len(chosen := several(self._answers.where.get(column))) > 1:
            offer.insert(1, (" + ".join(map(str, chosen)), self._answers.where[column]))
        return self._offer(
            column, offer, ADD_UP if self._answers.options.get("add_up") else None, is_site=True
        )

    def _show_again(self) -> None:
        if self._attempt:
            self.show_attempt(self._attempt)

    def _ask(self, question: DataError) -> Picker | None:
        name = question.option
        if name == "where" and question.column and question.choices:
            return self._offer_sites(question.column, question.choices)
        if name == "meaning":
            return self._offer(name, [_UNCHOSEN, *zip(_MEANINGS, question.choices, strict=True)])
        if name in ("admissions", "census") and name in self.pickers:
            known = self.pickers[name].values
            if all(choice in known for choice in question.choices):
                return self.pickers[name]
        if name is None or name in _RARE or name == "forecast" or not question.choices:
            return self.pickers.get(name or "")
        labels = VALUES.get(name, {})
        return self._offer(name, [_UNCHOSEN, *((labels.get(c, str(c)), c) for c in question.choices)])

    def _offer(self, name: str, offer: Offer, value: object = None, *, is_site: bool = False) -> Picker:
        assert self._answers
        group, label = (self.sites, name) if is_site else (self.pickers, label_of(name))
        measure, is_added, count = ("", "", "") if is_site else name.partition(_ADDED)
        label = "Add to that" if is_added else label
        if name not in group:
            group[name] = SearchPicker(label)
            group[name].activated.connect(partial(self._choose, name, is_site))
            short = self.fontMetrics().elidedText(label, Qt.TextElideMode.ElideRight, 130)
            place = 0 if name == "meaning" and not is_site else self._form.rowCount() - 1
            if is_added:
                place = self._row_of(self.pickers[measure]) + int(count)
            self._form.insertRow(place, caption(short), group[name])
        answers = self._answers.where if is_site else self._answers.options
        group[name].offer(offer, answers.get(name, value))
        self._shown.add(group[name])
        return group[name]

    def _row_of(self, picker: Picker) -> int:
        fields = (
            self._form.itemAt(at, QFormLayout.ItemRole.FieldRole) for at in range(self._form.rowCount())
        )
        return next(at for at, item in enumerate(fields) if item and item.widget() is picker)

    def _choose(self, name: str, is_site: bool, _index: int) -> None:
        assert self._answers
        answers, value = self._answers, (self.sites if is_site else self.pickers)[name].value
        if is_site:
            adds = any(picker.value is ADD_UP for picker in self.sites.values())
            earlier = {column: site for column, site in answers.where.items() if column != name}
            where = _given(earlier | {name: None if value is ADD_UP else value})
            answers = replace(
                answers, where=where, options=_given(answers.options | {"add_up": adds or None})
            )
        elif name == "meaning":
            answers = replace(answers, options=answers.options | (value if isinstance(value, dict) else {}))
        elif (measure := name.partition(_ADDED)[0]) in ("admissions", "census") and (
            value or measure != name
        ):
            chosen, at = several(answers.options.get(measure)), int(name.partition(_ADDED)[2] or 0)
            chosen = list(dict.fromkeys(filter(None, [*chosen[:at], value, *chosen[at + 1 :]])))
            answers = replace(
                answers, options=answers.options | {measure: chosen if len(chosen) > 1 else chosen[0]}
            )
        elif name == "forecast":
            answers = replace(answers, is_forecast=bool(value))
        elif name in ("sheet", "encoding"):  # Either gives the columns and sites other names.
            answers = Answers(answers.path, options={name: value})
            for picker in self.sites.values():
                picker.offer([])
        else:
            answers = replace(answers, options=_given(answers.options | {name: value}))
        self._answers = answers
        self.chosen.emit(answers)


def _given(answers: dict[str, object]) -> dict[str, object]:
    return {name: answer for name, answer in answers.items() if answer is not None}


def _named(names: Iterable[str]) -> Offer:
    return [(name, name) for name in names]


def _found(name: str | None) -> tuple[str, object]:
    return (f"{name} (found)", None) if name else _AUTOMATIC
