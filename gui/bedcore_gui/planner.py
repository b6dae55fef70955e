"""Keeps a plan in step with the scenario being edited."""

from dataclasses import dataclass, replace
from datetime import date
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

import bedcore
from bedcore import History, Plan, Scenario
from bedcore.advice.export import plan_tables
from bedcore.support.options import RESOLUTIONS, Progress
from bedcore.support.records import Record, from_columns
from bedcore_gui.charts.of_plan import plan_charts
from bedcore_gui.charts.over_time import Observed
from bedcore_gui.charts.spec import Chart
from bedcore_gui.document import ScenarioDocument, settings
from bedcore_gui.worker import Worker

PATHS, DRAFT_PATHS = 10_000, 1000
PAUSE_MILLISECONDS = 300
SAMPLE_NAME = "the synthetic sample (made-up data)"
_MOST_PATH_PERIODS = 1_000_000  # About 160 MB a run, and a comparison holds four.


@dataclass(frozen=True)
class Request:
    """All that a result depends on. The seed is always bedcore's default."""

    scenario: Scenario
    resolution: str
    paths: int

    @classmethod
    def of(cls, scenario: Scenario, resolution: str) -> "Request":
        affordable = _MOST_PATH_PERIODS // scenario.horizon.periods // 100 * 100
        return cls(scenario, resolution, min(PATHS, affordable))


@dataclass(frozen=True, eq=False)
class Solved:
    """A plan with its charts and tables, whose quantiles take too long for the window's thread."""

    request: Request
    plan: Plan
    charts: dict[str, Chart]
    tables: dict[str, list[Record]]


def solve(request: Request, progress: Progress | None = None) -> Solved:
    plan = bedcore.plan(request.scenario, request.resolution, request.paths, progress=progress)
    arrivals = from_columns(
        period=range(1, request.scenario.horizon.periods + 1),
        **{
            f"arrivals{end}": plan.run.quantile("epidemic_arrivals", share)
            for end, share in (("", 0.5), ("_low", 0.05), ("_high", 0.95))
        },
    )
    return Solved(request, plan, plan_charts(plan), plan_tables(plan) | {"Forecast": arrivals})


@dataclass(frozen=True, eq=False)
class Imported:
    """Past epidemic admissions, of which `share` are this hospital's."""

    name: str
    history: History
    share: float = 1.0

    def observed(self) -> Observed:
        arrivals = zip(self.history.starts, (self.share * self.history.admissions).tolist(), strict=True)
        label = "Synthetic past" if self.name == SAMPLE_NAME else "Observed"
        return Observed(dict(arrivals), self.history.period_days, label)


class Planner(QObject):
    """Solves shortly after each edit: a draft first, then at `resolution`."""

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
        """Epidemic arrivals, imported or entered."""
        self.worker = Worker(self)
        self.worker.changed.connect(self.changed)
        self._pause = QTimer(self, singleShot=True, interval=PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self.solve_now)
        document.scenario_changed.connect(self._solve_soon)
        document.problems_changed.connect(self._solve_soon)
        document.opened.connect(self._start_afresh)

    @property
    def request(self) -> Request:
        return Request.of(self.document.scenario, self.resolution)

    @property
    def busy(self) -> bool:
        return self.worker.busy or self._pause.isActive()

    @property
    def current(self) -> Solved | None:
        """The plan, perhaps only a draft, if it is for the inputs as they stand."""
        solved = self.solved
        fits = solved and solved.request.scenario == self.document.scenario and not self.document.problems
        return solved if fits else None

    @property
    def is_final(self) -> bool:
        return (solved := self.current) is not None and solved.request == self.request

    def set_resolution(self, resolution: str) -> None:
        self.resolution = resolution
        settings().setValue("resolution", resolution)
        self.solve_now()

    def set_imported(self, imported: Imported) -> None:
        self.imported = imported
        self.observed = imported.observed()
        self.changed.emit()

    def observe(self, start: date, arrivals: float) -> None:
        days = self.document.scenario.horizon.period_days
        past = self.observed if self.observed.period_days == days else Observed(period_days=days)
        self.observed = replace(past, arrivals={**past.arrivals, start: arrivals})
        self.changed.emit()

    def solve_now(self) -> None:
        self.cancel()
        if self.is_final or self.document.problems:
            return
        request = self.request
        if self.current is None:
            request = replace(request, resolution="draft", paths=min(DRAFT_PATHS, request.paths))
        label = "Refining the plan" if self.current else "Drafting the plan"
        self.worker.start(label, partial(solve, request), self._take)

    def cancel(self) -> None:
        self._pause.stop()
        self.worker.cancel()
        self.changed.emit()

    def close(self) -> None:
        self._pause.stop()
        self.worker.close()

    def _solve_soon(self) -> None:
        self.worker.cancel()
        if not self.is_final:
            self._pause.start()
        self.changed.emit()

    def _start_afresh(self) -> None:
        self.imported, self.observed = None, Observed()
        self.solve_now()

    def _take(self, solved: Solved) -> None:
        self.solved = solved
        self.solve_now()
