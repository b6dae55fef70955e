"""Choosing a history or a forecast: see the file, say how to read it, see what it says."""

from dataclasses import replace
from datetime import date
from html import escape
from pathlib import Path
from typing import Any, Protocol

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QScrollArea, QStackedWidget, QTextBrowser

from bedcore import DataError, History, InputError, Scenario, fit
from bedcore.data import parse_date, sample_history_path
from bedcore.support.messages import Message, Option, Question
from bedcore.support.wording import counted, listed
from bedcore_gui import words
from bedcore_gui.charts.card import ChartCard
from bedcore_gui.dialogs.data_choice import Answers, DataChoice, ReadAttempt, read
from bedcore_gui.dialogs.data_findings import arrivals_chart, report
from bedcore_gui.dialogs.reading_form import ReadingForm
from bedcore_gui.document import prompts, storage
from bedcore_gui.forms import locale_text
from bedcore_gui.forms.editors import Entry
from bedcore_gui.forms.rows import plain_label
from bedcore_gui.imported import SAMPLE_NAME
from bedcore_gui.option_words import LABELS, plain
from bedcore_gui.table import Column, RecordTable
from bedcore_gui.widgets import (
    NumberEntry,
    Picker,
    button,
    caption,
    card,
    column,
    form,
    holder,
    invitation,
    row,
    say,
)
from bedcore_gui.worker import Worker

_STREAMS = [("Epidemic", "epidemic"), ("Emergency", "emergency"), ("Elective", "elective")]


class KnownFile(Protocol):
    """A file that was read before, and how."""

    @property
    def path(self) -> Path: ...
    @property
    def options(self) -> Any: ...
    @property
    def share(self) -> float: ...
    @property
    def neighbours(self) -> object: ...


class DataPanel(QStackedWidget):
    """`choice` is the file as it would be used, or None while it cannot be."""

    changed = Signal()

    def __init__(self, scenario: Scenario, worker: Worker, title: str, about: str) -> None:
        super().__init__()
        self._scenario, self._worker = scenario, worker
        self.attempt: ReadAttempt | None = None
        self.choice: DataChoice | None = None
        self.name = ""
        self.source = plain_label(role="muted")
        self.choose_button = button("Choose a &File…", self._choose_file, "primary")
        self.sample_button = button(
            "Try the &Synthetic Sample", lambda: self.open_file(sample_history_path())
        )
        self.how = ReadingForm()
        self.how.chosen.connect(self._read)
        self.nearby = QCheckBox()
        self.nearby.setChecked(True)
        self.nearby.clicked.connect(self._fit)
        self.nearby.hide()
        self.table = RecordTable("The file’s first rows")
        self.chart = ChartCard()
        for action in self.chart.menu.actions()[:2]:
            action.setVisible(False)  # Once imported, the chart can be saved from the Plan page.
        self.notes = QTextBrowser(openLinks=False)
        self.notes.setAccessibleName("Notes and changes")
        self.read_back = plain_label(role="heading")
        self.problem = plain_label(role="warning")
        self.trust = QCheckBox(LABELS["trust"])
        self.trust.clicked.connect(self._overrule)
        self._findings = holder(row(self.chart, self.notes, grow=[1, 1]))
        seen = column(
            self.read_back, self.problem, self.trust, self.table, self._findings, grow=[0, 0, 0, 2, 3]
        )
        top = row(button("Choose Another &File…", self._choose_file), self.source, grow=[0, 1])
        self.addWidget(invitation(title, about, self.choose_button, self.sample_button))
        self.addWidget(holder(column(top, row(self._settings(), seen, grow=[0, 1]), grow=[0, 1])))
        worker.changed.connect(self._fit)
        self._fit()

    def open_file(self, path: Path) -> None:
        self._open(Answers(path))

    def open_again(self, known: KnownFile) -> None:
        options = {name: value for name, value in known.options.items() if name != "period_days"}
        has_own_file = isinstance(known.neighbours, Path)
        self.nearby.setEnabled(not has_own_file)
        self.nearby.setChecked(not has_own_file and bool(known.neighbours or not options.get("where")))
        self.share.show_value(float(f"{100 * known.share:.12g}"))
        self._open(Answers(Path(known.path), where=dict(options.pop("where", None) or {}), options=options))

    def use_scenario(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._fit()

    def forget_file(self) -> None:
        self.name, self.attempt = "", None
        self._worker.cancel()
        self._fit()

    def _settings(self) -> QScrollArea:
        self.stream = Picker(LABELS["stream"], _STREAMS)
        self.share = NumberEntry("This hospital’s share", "%")
        self.share.show_value(100)
        self.share.setToolTip("If the file covers a region, the part of its admissions that come to you.")
        self.as_of = Entry()
        self.as_of.setPlaceholderText("the end of the file")
        self.as_of.setToolTip("Nothing after this day is used.")
        self.use = form()
        for option, entry in (("stream", self.stream), ("share", self.share), ("as_of", self.as_of)):
            self.use.addRow(caption(f"&{LABELS[option]}", buddy=entry), entry)
        for changed in (self.stream.currentIndexChanged, self.share.textChanged, self.as_of.textChanged):
            changed.connect(self._fit)
        self.as_of.editingFinished.connect(self._read_as_known_then)
        reading = card(column(caption("How to read it", "heading"), self.how, self.nearby))
        using = card(column(caption("How to use it", "heading"), self.use))
        settings = QScrollArea(widgetResizable=True)
        settings.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        settings.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        settings.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 44))
        settings.setWidget(holder(column(reading, using, None)))
        return settings

    def _choose_file(self) -> None:
        if path := prompts.data_to_open(self, storage.usual_folder()):
            self.open_file(path)

    def _open(self, answers: Answers) -> None:
        self.name = SAMPLE_NAME if answers.path == sample_history_path() else answers.path.name
        self._read(answers)

    def _read(self, answers: Answers) -> None:
        self._worker.start("Reading", lambda _: read(answers), self._show)

    def _read_with(self, option: str, value: object) -> None:
        if self.attempt and self.attempt.answers.options.get(option) != value:
            options = {name: own for name, own in self.attempt.answers.options.items() if name != option}
            self._read(replace(self.attempt.answers, options=options | ({option: value} if value else {})))

    def _read_as_known_then(self) -> None:
        """A forecast hub's file holds many rounds, of which the day picks one."""
        if self.attempt and self.attempt.is_forecast and self.choice:
            self._read_with("as_of", self.choice.as_of)

    def _overrule(self) -> None:
        self._read_with("trust", self._doubted_days() if self.trust.isChecked() else None)

    def _doubted_days(self) -> list[object]:
        warnings = self.choice.calibration.warnings if self.choice and self.choice.calibration else ()
        return [option.value for option in Message(*warnings).options if option.name == "trust"]

    def _show(self, attempt: ReadAttempt) -> None:
        self.attempt, seen = attempt, attempt.preview
        self.how.show_attempt(attempt)
        header, rows = (seen.header, seen.rows) if seen else ((), ())
        records = [dict(zip(header, cells, strict=True)) for cells in rows]
        self.table.fill([Column(name, name, str) for name in header], records)

    def _last_day(self) -> date | None:
        typed = locale_text.parse_date(self.as_of.text())
        try:
            return parse_date(typed) if isinstance(typed, str) else typed
        except DataError:
            like = locale_text.format_date(date(2026, 11, 23))
            raise DataError(Message("Write ", Option("as_of"), f" like {like}, or leave it blank.")) from None

    def _choose(self, attempt: ReadAttempt) -> None:
        """Sets `choice`, even if the data are too few to calibrate on."""
        percent, data, stream = self.share.value, attempt.data, str(self.stream.value)
        if data is None:
            return
        if not isinstance(percent, int | float) or percent <= 0:
            raise DataError("Give this hospital’s share as a percentage above 0.")
        options, as_of = attempt.answers.keywords(attempt.reader), self._last_day()
        others = attempt.other_sites if self.nearby.isChecked() and stream == "epidemic" else None
        neighbours = others[0] if others else None
        self.choice = DataChoice(
            attempt.answers.path, self.name, options, data, percent / 100, as_of, stream, None, neighbours
        )
        calibration = fit(self._scenario, data, as_of, percent / 100, stream, neighbours=neighbours)
        self.choice = replace(self.choice, calibration=calibration)

    def _fit(self) -> None:
        worker, self.choice = self._worker, None
        attempt = None if worker.busy or worker.error else self.attempt
        error = attempt.error if attempt else None
        try:
            if attempt:
                self._choose(attempt)
        except InputError as refusal:
            error = refusal
        self.setCurrentIndex(int(bool(self.name)))
        if worker.busy:
            self.source.setText(f"Reading {self.name}…")
        else:
            self._show_findings(attempt, error)
        self.changed.emit()

    def _show_findings(self, attempt: ReadAttempt | None, error: InputError | None) -> None:
        rows = f": {words.count(attempt.preview.row_count)} rows" if attempt and attempt.preview else ""
        self.source.setText(f"From {self.name}{rows}")
        say(self.read_back, attempt.data.read_back() if attempt and isinstance(attempt.data, History) else "")
        fitted = self.choice.calibration if self.choice else None
        if error is None:
            lines = list(fitted.warnings) if fitted else [self._worker.error]
        else:  # A question's choices are in its picker, so they are left out of its text.
            lines = [error.message if isinstance(error, DataError) else error.text]
            lines += ["Choose in the marked box on the left."] * bool(self.how.asked)
        say(self.problem, "\n".join(map(plain, lines)))
        self.trust.setChecked(bool(attempt and attempt.answers.options.get("trust")))
        self.trust.setVisible(self.trust.isChecked() or bool(self._doubted_days()))
        self._offer_other_sites(attempt)
        self.notes.setHtml(text := report(attempt.data if attempt else None, fitted))
        self._findings.setVisible(bool(text))
        self.chart.show_chart(arrivals_chart(self.choice) if self.choice else None)
        self.chart.setVisible(self.chart.chart is not None)

    def _offer_other_sites(self, attempt: ReadAttempt | None) -> None:
        sites = attempt.other_sites[1] if attempt and attempt.other_sites else None
        self.nearby.setVisible(sites is not None and self.stream.value == "epidemic")
        if sites:
            others = counted(len(sites.names), "other site")
            place = self.fontMetrics().elidedText(
                sites.region or "this file", Qt.TextElideMode.ElideRight, 200
            )
            # A tick box does not wrap its text, and takes an ampersand for a shortcut.
            self.nearby.setText(f"Also learn from the {others}\nin {place.replace('&', '&&')}")
            about = f"A wave often shows nearby first. These are summed: {listed(sites.names, 8)}."
            self.nearby.setToolTip(f"<p>{escape(about)}</p>")

    @property
    def awaits_an_answer(self) -> bool:
        """Whether the counts are too many for the hospital, and nobody has yet said that they are right."""
        warnings = self.choice.calibration.warnings if self.choice and self.choice.calibration else ()
        asked = Message(*(warning for warning in warnings if isinstance(warning, Question)))
        return any(option.name == "trust" for option in asked.options)

    @property
    def has_epidemic_history(self) -> bool:
        return bool(
            self.choice and self.choice.stream == "epidemic" and isinstance(self.choice.data, History)
        )
