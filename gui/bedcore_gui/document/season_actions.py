"""Beginning a season, bringing data into the document, and taking the scenario out of a season."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

import bedcore
from bedcore import InputError, Scenario
from bedcore.support import clock
from bedcore_gui import words
from bedcore_gui.document import prompts, storage
from bedcore_gui.document.draft import Draft
from bedcore_gui.document.file_actions import FileActions
from bedcore_gui.imported import Imported
from bedcore_gui.option_words import plain
from bedcore_gui.planner import Planner
from bedcore_gui.worker import Worker, explained

if TYPE_CHECKING:
    from bedcore import History, Season
    from bedcore.season import Added, Reread, Source
    from bedcore_gui.dialogs.data_choice import DataChoice
    from bedcore_gui.dialogs.importing import ImportDialog
    from bedcore_gui.setup.guide import SetupGuide


class SeasonActions(QObject):
    """Files are read by `worker`, whose `error` says why one could not be."""

    said = Signal(str)
    """What was done, in words."""
    added = Signal(str)
    """What a file brought to the season, which is too long for the status bar."""
    opened = Signal()
    """A season was begun."""

    def __init__(self, window: QWidget, planner: Planner, files: FileActions) -> None:
        super().__init__(window)
        self._window, self._planner, self._files = window, planner, files
        self._document = planner.document
        self._imported: DataChoice | None = None
        self.worker = Worker(self)
        self._document.opened.connect(self._start_afresh)

    def set_up(self) -> "SetupGuide | None":
        from bedcore_gui.setup.guide import SetupGuide

        if not self._files.may_leave():
            return None
        guide = SetupGuide(self._window)
        guide.finished_with.connect(self._finish_set_up)
        guide.open()
        return guide

    def make_season(self) -> bool:
        """From the scenario on screen, with its pins and any imported counts."""
        return self._files.can_be_saved() and self._begin(
            self._document.scenario, self._imported, self._document.pins
        )

    def open_sample(self) -> bool:
        """A season to practise on, made the first time that it is asked for."""
        from bedcore.data import sample_history_path

        path = storage.home() / f"synthetic-sample{storage.SEASON_SUFFIX}"
        if not path.exists():
            try:
                path.parent.mkdir(parents=True, exist_ok=True)
                season = bedcore.Season.create(path, bedcore.example(storage.FIRST_EXAMPLE))
                season.add_file(sample_history_path())
            except (InputError, OSError) as error:
                prompts.error(self._window, "The sample season could not be made.", explained(error))
                return False
        return self._files.open(path)

    def export_scenario(self) -> None:
        """As the pages show it: calibrated to the latest counts, with the beds and budget that are left."""
        document, solved = self._document, self._planner.current
        assert document.season_copy and document.path
        if path := prompts.file_to_save(self._window, document.path.with_suffix(".toml")):
            try:
                storage.refuse_a_season(path)
                (solved.plan.scenario if solved else document.season_copy.scenario).save(path)
            except (InputError, OSError) as error:
                prompts.error(self._window, f"“{path.name}” could not be saved.", explained(error))
            else:
                self.said.emit(f"Saved {path.name}")

    def import_data(self) -> "ImportDialog":
        from bedcore_gui.dialogs.importing import ImportDialog

        season = self._document.season
        dialog = ImportDialog(
            self._document.scenario, self._window, season.source if season else self._imported
        )
        dialog.chosen.connect(self._take)
        dialog.open()
        return dialog

    def refresh(self) -> None:
        """Read the season's source file again."""
        if (season := self._document.season) and season.source:
            self.worker.start(
                "Reading the counts", lambda _: season.reread(), partial(self._take_again, season)
            )

    def _take_again(self, season: "Season", found: "Reread") -> None:
        answer = "accept"
        if found.differences:
            said = "\n".join(map(plain, found.differences))
            answer = prompts.file_changed(
                self._window, found.source.path.name, said, found.history is not None
            )
        if answer == "again":
            self.import_data()
        elif answer == "accept" and found.history is not None:
            taken = replace(found, history=self._up_to_today(found.history))
            self._add(lambda: season.take(taken))

    def _take(self, data: "DataChoice") -> None:
        season, counts = self._document.season, _counts(data)
        if season and counts and data.calibration:
            self._read(season, _source(data, season.source), data.as_of)
            return
        if data.calibration:
            self._document.replace_scenario(data.calibration.scenario, "Import Data")
        if counts:
            self._imported = data if data.calibration else self._imported
            self._planner.set_imported(counts)

    def _read(self, season: "Season", source: "Source", until: date | str | None = None) -> None:
        def read(_progress: object) -> "History":
            history = source.read()
            return history if until is None else history.until(until)

        self.worker.start("Reading the counts", read, partial(self._take_afresh, season, source))

    def _take_afresh(self, season: "Season", source: "Source", history: "History") -> None:
        def take() -> None:
            conflicts = "\n".join(season.conflicts(history, source))
            if not conflicts or prompts.replace_counts(
                self._window, source.path.name, words.local(conflicts)
            ):
                self._add(partial(season.add_history, self._up_to_today(history), source))

        self.worker.attempt(take)

    def _up_to_today(self, history: "History") -> "History":
        """Or beyond, if the user says so."""
        from bedcore.season.counts import last_day_counted

        last, today = last_day_counted(history), clock.today()
        is_new = last is not None and last > today and last >= (self._next_day or last)
        if last and is_new and not prompts.after_today(self._window, words.day(last, "dddd d MMMM yyyy")):
            return history.until(today)
        return history

    def _add(self, add: Callable[[], "Added"]) -> None:
        def show(added: "Added") -> None:
            self.worker.attempt(self._document.reread)
            self.said.emit(added.summary().partition(". ")[0].removesuffix(".") + ".")
            self.added.emit(f"{added.read_back}. {added.summary()}")

        self.worker.start("Adding the counts", lambda _: add(), show)

    @property
    def _next_day(self) -> date | None:
        return self._document.season_copy.next_day if self._document.season_copy else None

    def _finish_set_up(self, scenario: Scenario, data: "DataChoice | None") -> None:
        if data and data.calibration and not _counts(data):  # A forecast, which a season does not keep.
            scenario = data.calibration.scenario
        if not self._begin(scenario, data, {}):
            # The answers are not lost with the season: they are an unsaved scenario.
            self._document.open(scenario, unsaved=Draft.of(scenario))
            if data:
                self._take(data)

    def _begin(self, scenario: Scenario, data: "DataChoice | None", pins: dict[str, Scenario]) -> bool:
        suggestion = storage.unused(
            storage.usual_folder(), storage.file_stem(scenario.name), storage.SEASON_SUFFIX
        )
        while path := prompts.file_to_save(self._window, suggestion):
            try:
                season = _create(path.absolute(), scenario, pins)
            except (InputError, OSError) as error:
                if prompts.choose_again(
                    self._window, "The season could not be made there.", explained(error)
                ):
                    continue
                return False
            if opened := self._files.load(season.path):
                self.opened.emit()
                if data and _counts(data):
                    self._read(season, _source(data), data.as_of)
            return opened
        return False

    def _start_afresh(self) -> None:
        self._imported = None
        self.worker.cancel()


def _counts(data: "DataChoice") -> Imported | None:
    if isinstance(data.data, bedcore.History) and data.stream == "epidemic":
        return Imported(data.name, data.data, data.share, data.neighbours)
    return None


def _source(data: "DataChoice", earlier: "Source | None" = None) -> "Source":
    """Named sites and a separate file cannot be chosen here, so the `earlier` choice of them stays."""
    from bedcore.season import Source

    is_same_file = earlier is not None and earlier.path == Path(data.path).absolute()
    wanted = earlier.neighbours if earlier else False
    if not isinstance(wanted, Path):
        wanted = data.neighbours is not None and ((is_same_file and wanted) or True)
    return Source(Path(data.path), data.options, data.share, wanted)


def _create(path: Path, scenario: Scenario, pins: dict[str, Scenario]) -> "Season":
    season = bedcore.Season.create(path, scenario)
    for letter, pinned in pins.items():
        season.pin(letter, pinned)
    return season
