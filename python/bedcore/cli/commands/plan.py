"""`bedcore plan`: what to do now, and what to expect."""

from dataclasses import asdict
from functools import partial
from typing import Annotated

import typer

import bedcore
from bedcore.advice.caveats import source_line
from bedcore.advice.export import plan_tables
from bedcore.cli.options.scenarios import ScenarioName, Settings, open_scenario, title
from bedcore.cli.options.solving import Solving
from bedcore.cli.rendering.output import Output, Result, say_warnings
from bedcore.cli.rendering.tables import Column, bars, column, show_table, signed
from bedcore.cli.rendering.terminal import complain, heading, progress_bar, say
from bedcore.scenario.wording import on_any_day, period_name, period_noun, refitting
from bedcore.support.records import Record
from bedcore.support.wording import money, percent


def plan(
    name: ScenarioName,
    *,
    settings: Settings = None,
    check: Annotated[
        bool, typer.Option("--check", help="Also solve one step finer, to see what that would gain.")
    ] = False,
    solving: Solving,
    output: Output,
) -> None:
    """Say what to do now, and what to expect."""
    scenario = open_scenario(name, settings)
    output.check(name)
    with progress_bar("Planning") as progress:
        planned = bedcore.plan(scenario, **asdict(solving), progress=progress)
    document, sheets = planned.to_dict(), plan_tables(planned)
    rows = sheets["Periods"]
    checked = _checked(planned, solving) if check else None
    if check:
        document["check"] = checked and checked.to_dict() | {"summary": checked.summary()}
    if checked:
        sheets["Summary"].append({"item": "Check", "value": checked.summary()})
    output.deliver(
        Result(
            lambda: _show(planned, rows, name, checked),
            document,
            rows,
            sheets,
            solving.provenance,
            planned.warnings,
        )
    )


def _checked(planned: bedcore.Plan, solving: Solving) -> "bedcore.Check | None":
    try:
        with progress_bar("Checking") as progress:
            return bedcore.check(planned, solving.threads, progress)
    except bedcore.TooLargeError:
        complain("Warning", "the plan was not checked: a finer solve does not fit in memory.")
        return None


def _show(planned: bedcore.Plan, rows: list[Record], name: str, checked: "bedcore.Check | None") -> None:
    scenario, run = planned.scenario, planned.run
    say(f"{title(scenario, name)}: {period_name(scenario, 1)}")
    say_warnings([planned.danger] if planned.danger else [])
    heading(planned.decision.summary())
    say(planned.reason())
    for note in filter(None, (planned.goals_summary(), source_line(scenario))):
        say()
        say(note)
    say_warnings(planned.other_warnings)
    _show_periods(scenario, rows)

    amount = partial(money, currency=scenario.currency)
    heading(f"Expected cost {amount(run.mean_cost)} (standard error {amount(run.standard_error)})")
    say(planned.cash_summary())
    if planned.exact_cost is not None:
        say(f"Solved exactly, the whole is {amount(planned.exact_cost)}.")
    if parts := planned.cost_records():
        show_table(
            Column("Part", [part["label"] for part in parts], words=True),
            Column("Kind", [part["kind"] for part in parts], words=True),
            column("Cost", parts, "cost", amount),
            column("Share", parts, "share", percent),
            Column("", bars([part["cost"] for part in parts]), words=True, optional=True),
        )
    if checked:
        heading("Check")
        say(checked.summary())


def _show_periods(scenario: bedcore.Scenario, rows: list[Record]) -> None:
    noun = period_noun(scenario)
    marks = ["*" if row.get("extrapolated") else "" for row in rows]
    labels = [
        Column(noun.capitalize(), [f"{mark}{row['period']}" for mark, row in zip(marks, rows, strict=True)])
    ]
    if "start" in rows[0]:
        labels.append(column("From", rows, "start", lambda day: f"{day.day} {day:%b}"))
    heading(f"What to expect, if you plan again each {noun}")
    show_table(
        *labels,
        _with_range("Isolation beds", rows, "isolation_beds"),
        _with_range("Isolation patients", rows, "isolation_patients"),
        Column("Convert", [signed(row["to_isolation"] - row["to_ordinary"]) for row in rows]),
        column(f"Shortage chance{on_any_day(scenario)}", rows, "shortage_chance", percent),
        labels=len(labels),
    )
    say()
    show_table(
        *labels,
        _with_range("Waiting list", rows, "waiting"),
        column("Electives admitted", rows, "elective_admissions"),
        column("Refer", rows, "referrals"),
        column("Ordinary occupancy", rows, "occupancy", percent),
        labels=len(labels),
    )
    say(
        f"Medians, with the 90% range as each {noun} ends. Convert: + to isolation, - back to ordinary use."
        + refitting(scenario)
        + (" * Extrapolated beyond the published forecast." if any(marks) else ""),
        "dim",
    )


def _with_range(header: str, rows: list[Record], key: str) -> Column:
    ranges = [f"({row[f'{key}_low']}-{row[f'{key}_high']})" for row in rows]
    width = max(map(len, ranges))
    return Column(header, [f"{row[key]} {span:>{width}}" for row, span in zip(rows, ranges, strict=True)])
