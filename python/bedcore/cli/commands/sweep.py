"""`bedcore sweep`: many variations, or many hospitals, at once."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from typing import Annotated

import typer

import bedcore
from bedcore.cli.options.executors import executor_for
from bedcore.cli.options.scenarios import Settings, open_scenario
from bedcore.cli.options.solving import Solving
from bedcore.cli.options.varying import parse_variations
from bedcore.cli.rendering.output import Output, Result
from bedcore.cli.rendering.tables import Column, column, show_table, signed, tenths
from bedcore.cli.rendering.terminal import complain, heading, progress_bar, say, say_item
from bedcore.support.records import Record
from bedcore.support.wording import counted, money, percent


def sweep(
    names: Annotated[list[str], typer.Argument(metavar="SCENARIO...", help="Scenario files, or examples.")],
    *,
    vary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KEY=VALUES",
            help="Values to try: costs.shortage=400,800 or, as FIRST:LAST:STEP, beds.total=100:200:20. "
            "Repeat it for a grid.",
        ),
    ] = None,
    one_at_a_time: Annotated[
        bool, typer.Option("--one-at-a-time", help="Vary each key alone, against the scenario as it is.")
    ] = False,
    jobs: Annotated[int, typer.Option(metavar="N", help="How many points to plan at once.")] = 1,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Plan the points on this Dask cluster.")
    ] = None,
    settings: Settings = None,
    solving: Solving,
    output: Output,
) -> None:
    """Plan many variations, or many hospitals.

    A point that fails is reported, and the others are kept. Ctrl-C keeps those that have finished.
    """
    variations = parse_variations(vary or ())
    scenarios = _open_all(names, settings)
    if not variations and len(scenarios) == 1:
        raise bedcore.InputError(
            "Say what to vary, as in --vary costs.shortage=400,800, or name several scenarios."
        )
    output.check(*names)
    keys, several = list(variations), len(scenarios) > 1

    def report_failure(point: Record) -> None:
        if point["error"]:
            complain("Failed", f"{_described(point, keys, several)}: " + point["error"])

    with executor_for(jobs, scheduler) as executor, progress_bar("Sweeping") as progress:
        points = bedcore.sweep(
            scenarios,
            variations,
            executor,
            one_at_a_time=one_at_a_time,
            **asdict(solving),
            progress=progress,
            on_point=report_failure,
        )
    document = {"interrupted": points.interrupted, "failed": len(points.failed), "points": points}
    output.deliver(
        Result(lambda: _show(points, keys, several), document, points, {"Sweep": points}, solving.provenance)
    )
    if points.interrupted:
        raise KeyboardInterrupt
    if len(points.failed) == len(points):
        raise bedcore.InputError("No point could be planned.")


def _open_all(names: Sequence[str], settings: Sequence[str] | None) -> dict[str, bedcore.Scenario]:
    """By the name that was typed, since copies of one file often share the name inside."""
    scenarios, faults = {}, []
    for name in dict.fromkeys(names):
        try:
            scenarios[name] = open_scenario(name, settings)
        except bedcore.InputError as error:
            faults.append(str(error))
    if faults:
        raise bedcore.InputError("\n".join(faults))
    return scenarios


def _value(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.12g}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, dict):
        return json.dumps(value, default=str)
    return "none" if value is None else str(value)


def _changes(point: Record, keys: Sequence[str]) -> str:
    varied = [key for key in keys if point.get("varied", key) == key]
    return ", ".join(f"{key}={_value(point[key])}" for key in varied) or "as it is"


def _described(point: Record, keys: Sequence[str], several: bool) -> str:
    return ", ".join([point["scenario"]] * several + [_changes(point, keys)] * bool(keys))


def _show(points: bedcore.Sweep, keys: Sequence[str], several: bool) -> None:
    failed = f", of which {len(points.failed):,} failed" if points.failed else ""
    if points.interrupted:
        say(f"Interrupted after {counted(len(points), 'point')}{failed}.", "bold yellow")
    else:
        say(f"{counted(len(points), 'point')}{failed}.", "bold")
    if not points:
        return
    alone = "varied" in points[0]
    labels = [Column("Scenario", [point["scenario"] for point in points], words=True)] * several
    if alone:
        labels.append(Column("Change", [_changes(point, keys) for point in points], words=True, wrap_at=40))
    else:
        labels += [Column(key.replace(".", ".\n"), [_value(point[key]) for point in points]) for key in keys]
    say()
    show_table(
        *labels,
        Column(
            "Convert now",
            ["failed" if p["error"] else signed(p["to_isolation"] - p["to_ordinary"]) for p in points],
        ),
        column("Refer now", points, "referrals"),
        column("Expected cost", points, "cost", money),
        column("Cost change", points, "cost_change", lambda change: "+" * (change > 0) + money(change))
        if alone
        else column("Standard error", points, "standard_error", money),
        column("Shortage chance", points, "shortage_chance", percent),
        column("Mean list", points, "mean_waiting", tenths),
        labels=len(labels),
    )
    say("Convert: + to isolation, - back to ordinary use. Shortage: in any period.", "dim")
    if alone:
        _show_what_matters(points, keys, several)


def _show_what_matters(points: bedcore.Sweep, keys: Sequence[str], several: bool) -> None:
    changing = [point for point in points if point["decision_changes"]]
    if changing:
        heading("Today's action changes with")
        for point in changing:
            say_item(_described(point, keys, several))
    elif any(point["varied"] and point["decision_changes"] is not None for point in points):
        heading("None of the changes that were planned alters today's action.")
