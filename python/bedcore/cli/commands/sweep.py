"""`bedcore sweep`: many variations, or many hospitals, at once."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Annotated

import typer

import bedcore
from bedcore.cli.options.executors import executor_for
from bedcore.cli.options.scenarios import Settings, open_scenario
from bedcore.cli.options.solving import Solving
from bedcore.cli.options.varying import parse_variations
from bedcore.cli.rendering.flags import all_in_flags
from bedcore.cli.rendering.output import Output, Result
from bedcore.cli.rendering.sweep import SweepReport
from bedcore.cli.rendering.terminal import complain, progress_bar
from bedcore.support.records import Record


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
    report = SweepReport(list(variations), len(scenarios) > 1)

    def report_failure(point: Record) -> None:
        if point["error"]:
            complain("Failed", f"{report.described(point)}: " + point["error"])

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
    rows = [point | {"warnings": " ".join(all_in_flags(point["warnings"] or ()))} for point in points]
    warnings = report.warnings(points)
    output.deliver(
        Result(lambda: report.show(points), document, rows, {"Sweep": rows}, solving.provenance, warnings)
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
