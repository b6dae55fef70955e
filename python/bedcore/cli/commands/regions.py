"""`bedcore regions`: the policy as a table to pin up."""

from dataclasses import asdict, dataclass, replace
from typing import Annotated, Any

import numpy as np
import typer

import bedcore
from bedcore.advice.export import input_records
from bedcore.cli.options.scenarios import ScenarioName, Settings, open_scenario
from bedcore.cli.options.solving import Solving
from bedcore.cli.rendering.output import Output, Result
from bedcore.cli.rendering.report import say_opening
from bedcore.cli.rendering.structure import structure_result
from bedcore.cli.rendering.tables import Column, column, count, show_table, signed
from bedcore.cli.rendering.terminal import heading, progress_bar, say
from bedcore.engine.core_model import wards_in_order
from bedcore.engine.state import checked_state
from bedcore.scenario.wording import period_name, period_noun
from bedcore.studies.regions.result import NUMERALS
from bedcore.support.options import part_of, whole_number
from bedcore.support.wording import counted, money

_FEWER_PATHS = Solving(paths=1000)  # They only pick the typical state.
_GRID_ROWS = 13
_GRID_COLUMNS = 7


def _number(meaning: str) -> Any:
    return typer.Option(metavar="N", help=meaning)


@dataclass(frozen=True)
class KnownState:
    """The parts of the state that the user gives, named as in `State`."""

    isolation_beds: Annotated[int | None, _number("Isolation beds as the period starts.")] = None
    isolation_patients: Annotated[int | None, _number("Patients who need isolation.")] = None
    ordinary_patients: Annotated[int | None, _number("Patients in ordinary beds.")] = None
    waiting: Annotated[int | None, _number("Patients on the waiting list.")] = None
    last_epidemic: Annotated[float | None, _number("Epidemic arrivals in the period before.")] = None
    last_elective: Annotated[float | None, _number("Elective arrivals in the period before.")] = None
    peak_period: Annotated[int | None, _number("The period of the peak, if it has been seen to pass.")] = None
    subsidy_spent: Annotated[float | None, _number("What has been spent of the subsidy budget.")] = None

    def laid_over(self, typical: bedcore.State, total_beds: int) -> bedcore.State:
        state = replace(typical, **{key: value for key, value in asdict(self).items() if value is not None})
        if self.ordinary_patients is not None:
            return state
        return replace(
            state, ordinary_patients=min(state.ordinary_patients, total_beds - state.isolation_beds)
        )


def regions(
    name: ScenarioName,
    *,
    period: Annotated[int | None, _number("The period to show; the first, if left out.")] = None,
    known: KnownState,
    structure: Annotated[
        bool,
        typer.Option(
            "--structure", help="Measure the thesis's Propositions 1 to 5 instead, in every period or one."
        ),
    ] = False,
    settings: Settings = None,
    solving: Solving = _FEWER_PATHS,
    output: Output,
) -> None:
    """Print thresholds for a ward manager to pin up.

    They say when to convert beds and how many patients to refer, by free isolation beds and waiting list.
    What you leave out of the state is taken from a typical simulated future.
    """
    scenario = open_scenario(name, settings)
    shown = whole_number("period", 1 if period is None else period, 1, scenario.horizon.periods)
    output.check(name)
    with progress_bar("Solving") as progress:
        policy = bedcore.solve(scenario, solving.resolution, solving.threads, part_of(progress, 0, 0.9))
        run = bedcore.simulate(
            policy, solving.paths, solving.seed, solving.threads, part_of(progress, 0.9, 1)
        )
    state = checked_state(scenario, shown, known.laid_over(run.typical_state(shown), scenario.beds.total))
    if not structure:
        result = _map_result(bedcore.region_map(policy, shown, state, wide=True), name, solving)
    elif period is None and known == KnownState():
        typical = {each: run.typical_state(each) for each in range(1, scenario.horizon.periods + 1)}
        result = structure_result(policy, typical, name, solving)
    else:
        result = structure_result(policy, {shown: state}, name, solving)
    output.deliver(result)


def _map_result(regions: bedcore.RegionMap, name: str, solving: Solving) -> Result:
    decision = regions.policy.decide(regions.period, regions.state)
    thresholds = regions.thresholds()
    document = regions.to_dict() | {"decision": asdict(decision), "outside": regions.outside.tolist()}
    sheets = {
        "Thresholds": thresholds,
        "Map": regions.records(),
        "Inputs": input_records(regions.policy.scenario),
    }

    def show() -> None:
        scenario, state = regions.policy.scenario, regions.state
        beds = counted(state.isolation_beds, "isolation bed")
        action = f"With {beds} and {state.waiting:,} waiting: {decision.summary()}"
        when = period_name(scenario, regions.period)
        say_opening(scenario, name, action, regions.warnings, regions.danger, when)
        say()
        _show_state(regions)
        _show_thresholds(regions)
        _show_grid(regions)

    return Result(show, document, thresholds, sheets, solving.provenance, regions.warnings)


def _show_state(regions: bedcore.RegionMap) -> None:
    state, scenario = regions.state, regions.policy.scenario
    facts = [
        counted(state.isolation_patients, "isolation patient"),
        counted(state.ordinary_patients, "ordinary patient"),
    ]
    for stream, last in (("epidemic", state.last_epidemic), ("elective", state.last_elective)):
        if getattr(scenario.arrivals, stream).effective_persistence > 0:
            facts.append(f"{last:,g} {stream} arrivals in the {period_noun(scenario)} before")
    if scenario.goals.subsidy_budget is not None:
        facts.append(f"{money(state.subsidy_spent, scenario.currency)} of the budget spent")
    phase = "The peak has passed." if regions.after_peak else "No peak has been seen yet."
    say(f"These tables are for {', '.join(facts[:-1])} and {facts[-1]}. {phase}")
    region = int(regions.region[regions.cell_at(*regions.here)])
    say(
        f"That is region {NUMERALS[region]} ({regions.meanings[region].lower()}). The target, where neither "
        f"pays any more, is {counted(regions.target[0], 'free bed')} and a list of {regions.target[1]:,}."
    )


def _show_thresholds(regions: bedcore.RegionMap) -> None:
    rows, free = regions.thresholds(), regions.here[0]
    heading("When to act")
    show_table(
        column("Waiting list", rows, "waiting", count),
        column(
            "Convert beds if free\nisolation beds are", rows, "convert_at_or_below", "{:,} or fewer".format
        ),
        column("Return beds if free\nisolation beds are", rows, "return_at_or_above", "{:,} or more".format),
        column(f"With {free:,} free,\nbed change", rows, "bed_change", signed),
        column("and\nreferrals", rows, "referrals", count),
    )
    say(
        "Free beds are isolation beds less isolation patients, so below 0 is a shortage. A dash: never.",
        "dim",
    )


def _show_grid(regions: bedcore.RegionMap) -> None:
    rows, columns = _rows_worth_showing(regions), _spread(len(regions.w) - 1, _GRID_COLUMNS)
    change = regions.to_isolation - regions.to_ordinary
    outside = regions.outside[np.ix_(rows, columns)]

    def cells(w: int) -> list[str]:
        width = len(str(regions.referrals[rows, w].max()))
        marks = ["*" if regions.outside[y, w] else "" for y in rows]
        return [
            f"{mark}{signed(change[y, w])} /{regions.referrals[y, w]:>{width + 1}}"
            for mark, y in zip(marks, rows, strict=True)
        ]

    heading("Beds to convert (+) or return (-) / patients to refer")
    show_table(
        Column("Free beds", [count(regions.y[y]) for y in rows]),
        *(Column(f"List of\n{regions.w[w]:,}", cells(w)) for w in columns),
    )
    if wards := wards_in_order(regions.policy.scenario):
        order = ", ".join(f"{ward.name} ({ward.beds:,})" for ward in wards)
        say(f"Wards open in this order, and close in reverse: {order}.", "dim")
    if outside.any():
        say("* Outside what was solved for: allowed, but perhaps not the best.", "dim")


def _rows_worth_showing(regions: bedcore.RegionMap) -> list[int]:
    """From the worst shortage to just past where beds are returned, and the state's own row."""
    here = int(np.searchsorted(regions.y, regions.here[0]))
    returning = np.flatnonzero((regions.to_ordinary > 0).all(axis=1))
    last = len(regions.y) - 1
    if len(returning):
        last = min(last, int(returning[0]) + 2)
    return sorted({*_spread(last, _GRID_ROWS), here})


def _spread(last: int, most: int) -> list[int]:
    """At most this many positions from 0 to `last`, a round step apart."""
    step = next(step for step in (1, 2, 3, 4, 5, 10, 15, 20, 25, last + 1) if last < step * most)
    return list(range(0, last + 1, step))
