"""One plan, of a scenario or of a season's latest counts, with all that the pages show of it."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import bedcore
from bedcore import Plan, Scenario
from bedcore.advice.caveats import caveats
from bedcore.advice.export import plan_tables
from bedcore.support.options import Progress, part_of
from bedcore.support.records import Record, from_columns
from bedcore_gui.charts.of_plan import plan_charts
from bedcore_gui.charts.spec import Chart

if TYPE_CHECKING:
    from bedcore import Advice, Season

PATHS, DRAFT_PATHS = 10_000, 1000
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

    def drafted(self) -> "Request":
        return replace(self, resolution="draft", paths=min(DRAFT_PATHS, self.paths))


@dataclass(frozen=True, eq=False)
class Solved:
    """A plan with its charts and tables, whose quantiles take too long for the window's thread.

    Every page takes its `action` and `reason` from here, so that no two disagree. The `action` has any
    referrals in it, as the season's log does. The `warnings` leave out those about later weeks.
    """

    request: Request
    plan: Plan
    charts: dict[str, Chart]
    tables: dict[str, list[Record]]
    action: str
    reason: str
    warnings: list[str]
    danger: str | None
    advice: "Advice | None" = None
    referrals: str = ""
    tripwires: str = ""

    @property
    def daily(self) -> "Advice | None":
        """The advice, if the plan follows it day by day."""
        return self.advice if self.advice and self.advice.daily else None

    @property
    def outlook_warnings(self) -> list[str]:
        return [each for each in self.plan.other_warnings if each not in self.warnings]


def solve(request: Request, progress: Progress | None = None) -> Solved:
    plan = bedcore.plan(request.scenario, request.resolution, request.paths, progress=progress)
    words = plan.action(), plan.reason(), caveats(plan.scenario), plan.danger
    return Solved(request, plan, plan_charts(plan), _tables(plan), *words)


def advise(season: "Season", request: Request, progress: Progress | None = None) -> Solved:
    """The season's advice, were its scenario the request's. The result's request is as recalibrated."""
    from bedcore.season.review import whole_action

    if season.history is None:
        return solve(request, progress)
    advice = season.advise(
        resolution=request.resolution,
        paths=request.paths,
        scenario=request.scenario,
        log=False,
        progress=part_of(progress, 0, 0.5),
    ).complete(part_of(progress, 0.5, 1))
    plan, request = advice.plan, replace(request, scenario=advice.plan.scenario)
    tables = {"Days ahead": advice.records()} | _tables(plan)
    words = whole_action(advice), advice.reason(), advice.warnings, advice.danger
    tripwires = " ".join(each.summary() for each in (advice.tripwire, advice.return_tripwire) if each)
    return Solved(
        request, plan, plan_charts(plan), tables, *words, advice, advice.referrals_summary(), tripwires
    )


def _tables(plan: Plan) -> dict[str, list[Record]]:
    arrivals = from_columns(
        period=range(1, plan.scenario.horizon.periods + 1),
        **{
            f"arrivals{end}": plan.run.quantile("epidemic_arrivals", share)
            for end, share in (("", 0.5), ("_low", 0.05), ("_high", 0.95))
        },
    )
    return plan_tables(plan) | {"Forecast": arrivals}
