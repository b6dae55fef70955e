"""Keeps a plan in step with the scenario being edited, and with its season's counts."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from bedcore import InputError, Scenario
from bedcore.support.options import RESOLUTIONS, Progress
from bedcore_gui.charts.over_time import Observed
from bedcore_gui.document import ScenarioDocument, settings
from bedcore_gui.document.season_copy import SeasonCopy
from bedcore_gui.imported import Imported
from bedcore_gui.solving import Request, Solved, advise, solve
from bedcore_gui.worker import Worker, explained

PAUSE_MILLISECONDS = 300


class Planner(QObject):
    """Solves shortly after each edit: a draft first, then at `resolution`. A season logs the latter."""

    changed = Signal()
    """The plan, its standing, or the imported data may have changed."""

    def __init__(self, document: ScenarioDocument) -> None:
        super().__init__(document)
        self.document = document
        stored = str(settings().value("resolution"))
        self.resolution = stored if stored in RESOLUTIONS else "standard"
        self.solved: Solved | None = None
        self.imported: Imported | None = None
        self.observed = Observed()
        """The imported admissions, in the plan's periods."""
        self.unsaved = ""
        """Why the season could not take the latest edit or advice, if it could not."""
        self.worker = Worker(self)
        self.worker.changed.connect(self.changed)
        self._solved_for: object = None
        self._working_on: object = None
        self._season_copy: SeasonCopy | None = None
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self.solve_now)
        document.scenario_changed.connect(self._solve_soon)
        document.problems_changed.connect(self._solve_soon)
        document.opened.connect(self._start_afresh)
        document.season_changed.connect(self._follow_season)

    @property
    def request(self) -> Request:
        """What every page works from. In a season, its scenario is as recalibrated to the latest counts."""
        request, solved = Request.of(self.document.scenario, self.resolution), self.current
        return replace(request, scenario=solved.request.scenario) if solved else request

    @property
    def busy(self) -> bool:
        return self.worker.busy or self._pause.isActive()

    @property
    def current(self) -> Solved | None:
        """The plan, perhaps only a draft, if it is for the inputs as they stand."""
        return self.solved if self._solved_for == self._inputs and not self.document.problems else None

    @property
    def is_final(self) -> bool:
        return (solved := self.current) is not None and solved.request == self.request

    def set_resolution(self, resolution: str) -> None:
        self.resolution = resolution
        settings().setValue("resolution", resolution)
        self.solve_now()

    def set_imported(self, imported: Imported | None) -> None:
        self.imported = imported
        self._observe()
        self.changed.emit()

    def job(self, scenario: Scenario, *, draft: bool = False) -> Callable[[Progress], Solved]:
        """The work of planning `scenario`, on the season's counts if there is a season."""
        request, season = Request.of(scenario, self.resolution), self.document.season
        return partial(partial(advise, season) if season else solve, request.drafted() if draft else request)

    def solve_now(self) -> None:
        self._keep(self.document.keep_edits)
        work = self._inputs, self.resolution
        if self.worker.busy and work == self._working_on:
            return
        self._working_on = work
        self.cancel()
        if self.is_final or self.document.problems:
            return
        is_first = self.current is None
        self.worker.start(
            "Drafting the plan" if is_first else "Refining the plan",
            self.job(self.document.scenario, draft=is_first),
            partial(self._take, self._inputs),
        )

    def cancel(self) -> None:
        self._pause.stop()
        self.worker.cancel()
        self.changed.emit()

    def close(self) -> None:
        self._pause.stop()
        self.worker.close()

    @property
    def _inputs(self) -> object:
        document = self.document
        return document.scenario, document.scenario.notes, document.season, document.season_copy

    def _keep(self, write: Callable[[], object]) -> None:
        try:
            write()
        except InputError as error:
            self.unsaved = explained(error)
        else:
            self.unsaved = ""

    def _solve_soon(self) -> None:
        self.worker.cancel()
        if not self.is_final or (self.document.season and self.document.is_dirty):
            self._pause.start()
        self.changed.emit()

    def _start_afresh(self) -> None:
        self._season_copy = season_copy = self.document.season_copy
        self.set_imported(season_copy.counts if season_copy else None)
        self.solve_now()

    def _follow_season(self) -> None:
        season_copy, known = self.document.season_copy, self._season_copy
        if season_copy and season_copy != known:
            self._season_copy = season_copy
            if known is None or (season_copy.history, season_copy.neighbours) != (
                known.history,
                known.neighbours,
            ):
                self.set_imported(season_copy.counts)
            self.solve_now()

    def _observe(self) -> None:
        self.observed = self.imported.observed(self.request.scenario) if self.imported else Observed()

    def _take(self, inputs: object, solved: Solved) -> None:
        self.solved, self._solved_for = solved, inputs
        self._observe()
        self.solve_now()
        season, advice = self.document.season, solved.advice
        if season and advice and self.is_final and not season.read_only and not self.document.is_dirty:
            self._keep(lambda: self.document.write(lambda season: season.log_advice(advice)))
