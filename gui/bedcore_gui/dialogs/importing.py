"""Importing a history or a forecast: see the file, say how to read it, see what will change."""

from html import escape
from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialogButtonBox, QScrollArea, QStackedWidget, QTextBrowser, QWidget

import bedcore
from bedcore import Calibration, DataError, History, InputError
from bedcore.data import sample_history_path
from bedcore.scenario.wording import period_noun
from bedcore_gui import words
from bedcore_gui.charts.card import ChartCard
from bedcore_gui.charts.over_time import observed_line, time_chart
from bedcore_gui.charts.spec import Chart, Line
from bedcore_gui.dialogs.dialog import Dialog
from bedcore_gui.dialogs.reading import Choices, Reading, fit, read
from bedcore_gui.dialogs.reading_form import ReadingForm
from bedcore_gui.document import prompts, storage
from bedcore_gui.forms.editors import Entry
from bedcore_gui.forms.locale_text import date_pattern, parse_date
from bedcore_gui.forms.rows import plain_label
from bedcore_gui.planner import SAMPLE_NAME, Imported, Planner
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

_INVITATION = (
    "Choose a spreadsheet of past admissions, by day or by week, or a published forecast. bedcore works out "
    "the epidemic’s level, growth and uncertainty from it, and shows the changes before it makes them."
)
_STREAMS = [("Epidemic", "epidemic"), ("Emergency", "emergency"), ("Elective", "elective")]


class ImportDialog(Dialog):
    def __init__(self, planner: Planner, parent: QWidget) -> None:
        super().__init__("Import data", parent)
        self._planner, self._scenario = planner, planner.document.scenario
        self.reading: Reading | None = None
        self.calibration: Calibration | None = None
        self._name = ""
        self.source = plain_label(role="muted")
        self.choose_button = button("Choose a &File…", self._choose_file, "primary")
        self.sample_button = button(
            "Try the &Synthetic Sample", lambda: self.open_file(sample_history_path())
        )
        self.how = ReadingForm()
        self.how.chosen.connect(self._read)

        self.stream = Picker("Kind of patients", _STREAMS)
        self.share = NumberEntry("This hospital’s share", "%")
        self.share.show_value(100)
        self.share.setToolTip("If the file covers a region, the part of its admissions that come to you.")
        self.as_of = Entry()
        self.as_of.setPlaceholderText("the end of the file")
        self.as_of.setToolTip(f"Nothing after this day is used. Write it as {date_pattern()}.")
        use = form()
        for label, field in (
            ("&Kind of patients", self.stream),
            ("&Your share", self.share),
            ("&Up to", self.as_of),
        ):
            use.addRow(caption(label, buddy=field), field)
        for changed in (self.stream.currentIndexChanged, self.share.textChanged, self.as_of.textChanged):
            changed.connect(self._fit)
        self._settings = QScrollArea(widgetResizable=True)
        self._settings.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._settings.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._settings.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 46))
        reading = card(column(caption("How to read it", "heading"), self.how))
        self._settings.setWidget(
            holder(column(reading, card(column(caption("How to use it", "heading"), use)), None))
        )

        self.table = RecordTable("The file’s first rows")
        self.chart = ChartCard()
        for action in self.chart.menu.actions()[:2]:
            action.setVisible(False)  # Once imported, the chart can be saved from the Plan page.
        self.notes = QTextBrowser(openLinks=False)
        self.notes.setAccessibleName("Notes and changes")
        self.problem = plain_label(role="warning")
        self.main_button = self.add_main_button("Update the Scenario")
        self.replay_button = button(
            "Keep for &Replay Only", self._keep_history, tip="Load these admissions, and change no inputs."
        )
        self.buttons.addButton(self.replay_button, QDialogButtonBox.ButtonRole.ActionRole)
        self._findings = holder(row(self.chart, self.notes, grow=[1, 1]))
        seen = column(self.problem, self.table, self._findings, grow=[0, 2, 3])
        top = row(button("Choose Another &File…", self._choose_file), self.source, grow=[0, 1])
        self._stack = QStackedWidget()
        self._stack.addWidget(
            invitation("Plan from your own data", _INVITATION, self.choose_button, self.sample_button)
        )
        self._stack.addWidget(holder(column(top, row(self._settings, seen, grow=[0, 1]), grow=[0, 1])))
        self.arrange(column(self._stack))
        self.resize_within_screen(1120, 620)
        self.worker.changed.connect(self._fit)
        self._fit()

    def open_file(self, path: Path) -> None:
        self._name = SAMPLE_NAME if path == sample_history_path() else path.name
        self._read(Choices(path))

    def accept(self) -> None:
        if self.calibration:
            self._planner.document.replace_scenario(self.calibration.scenario, "Import Data")
            if imported := self._history():
                self._planner.set_imported(imported)
            super().accept()

    def _keep_history(self) -> None:
        if imported := self._history():
            self._planner.set_imported(imported)
            super().accept()

    def _history(self) -> Imported | None:
        data, share = self.reading and self.reading.data, self.share.value
        usable = isinstance(share, int | float) and share > 0 and self.stream.value == "epidemic"
        if usable and isinstance(data, History) and isinstance(share, int | float) and not self.worker.busy:
            return Imported(self._name, data, share / 100)
        return None

    def _choose_file(self) -> None:
        if path := prompts.data_to_open(self, storage.usual_folder()):
            self.open_file(path)

    def _read(self, choices: Choices) -> None:
        scenario = self._scenario
        self.worker.start("Reading", lambda _: read(choices, scenario), self._show)

    def _show(self, reading: Reading) -> None:
        self.reading, preview = reading, reading.preview
        self.how.show_reading(reading)
        header, rows = (preview.header, preview.rows) if preview else ((), ())
        records = [dict(zip(header, cells, strict=True)) for cells in rows]
        self.table.fill([Column(name, name, str) for name in header], records)

    def _fit(self) -> None:
        reading, self.calibration = None if self.worker.busy or self.worker.error else self.reading, None
        error = reading.error if reading else None
        if reading and reading.data is not None:
            as_of, stream = parse_date(self.as_of.text()), str(self.stream.value)
            try:
                self.calibration = fit(self._scenario, reading.data, as_of, self.share.value, stream)
            except InputError as refusal:
                error = refusal
        self.main_button.setEnabled(self.calibration is not None)
        self.replay_button.setEnabled(reading is not None and self._history() is not None)
        self._stack.setCurrentIndex(int(bool(self._name)))
        if self.worker.busy:
            self.source.setText(f"Reading {self._name}…")
            return
        if reading:
            rows = f": {words.count(reading.preview.row_count)} rows" if reading.preview else ""
            self.source.setText(f"From {self._name}{rows}")
        # A question's choices are in its picker, so they are left out of its text.
        asks = isinstance(error, DataError) and error.choices and reading and reading.error
        message = error.message if isinstance(error, DataError) else str(error or self.worker.error)
        doubts = "\n".join(self.calibration.warnings) if self.calibration else ""
        say(self.problem, f"{message}\nChoose in the marked box on the left." if asks else message or doubts)
        self.notes.setHtml(report := self._report(reading))
        self._findings.setVisible(bool(report))
        self.chart.show_chart(self._outlook(self.calibration) if self.calibration else None)
        self.chart.setVisible(self.chart.chart is not None)

    def _outlook(self, calibration: Calibration) -> Chart | None:
        scenario, lines = calibration.scenario, []
        data, share = self.reading and self.reading.data, self.share.value
        if isinstance(data, History) and isinstance(share, int | float):
            lines.append(observed_line(scenario, Imported(self._name, data, share / 100).observed()))
        if calibration.stream == "epidemic":
            outlook = bedcore.arrival_outlook(scenario)
            periods = np.arange(1, len(outlook.median) + 1)
            lines.append(
                Line("Forecast", "isolation", periods, outlook.median, [(outlook.low, outlook.high)])
            )
        drawn = [line for line in lines if line]
        return time_chart(f"Arrivals a {period_noun(scenario)}", scenario, drawn) if drawn else None

    def _report(self, reading: Reading | None) -> str:
        parts: dict[str, list[str]] = {}
        if fitted := self.calibration:
            low, high = map(words.count, fitted.interval)
            parts["What to expect"] = [
                f"About {words.count(fitted.mean)} {fitted.stream} arrivals in the first "
                f"{period_noun(fitted.scenario)} (90% range {low} to {high})."
            ]

        if reading and reading.data is not None:
            parts["How the file was read"] = reading.data.summary().splitlines()
        if fitted:
            parts["What will change"] = [
                f"{words.input_name(change.key)}: {words.input_value(change.key, change.old, 2)} → "
                f"{words.input_value(change.key, change.new, 2)}"
                for change in fitted.changes
            ] or ["Nothing."]
        return "".join(
            f"<p style='margin: 0 4px 8px'><b>{heading}</b><br>{'<br>'.join(map(escape, lines))}</p>"
            for heading, lines in parts.items()
            if lines
        )
