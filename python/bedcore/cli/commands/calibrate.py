"""`bedcore calibrate`: a scenario's arrivals from a history or a forecast."""

from dataclasses import asdict
from typing import Annotated

import typer

import bedcore
from bedcore.cli.options.destinations import STDOUT, check_destinations
from bedcore.cli.options.neighbours import NeighbourOptions
from bedcore.cli.options.reading import DataName, ReadingOptions, Share, data_path, data_title
from bedcore.cli.options.scenarios import ScenarioName, Settings, open_scenario
from bedcore.cli.rendering.flags import in_flags, quoted
from bedcore.cli.rendering.output import NOTHING_SOLVED, AsJson, json_text, say_warnings
from bedcore.cli.rendering.terminal import complain, heading, say, say_item, write_data
from bedcore.scenario import parse_setting


def calibrate(
    name: ScenarioName,
    data_name: DataName,
    *,
    output: Annotated[
        str | None,
        typer.Option(
            "--output", "-o", metavar="FILE", help="Save the calibrated scenario here; - prints it."
        ),
    ] = None,
    as_of: Annotated[
        str | None, typer.Option(metavar="DATE", help="Use nothing after this day, such as 2026-11-01.")
    ] = None,
    share: Share = 1.0,
    stream: Annotated[
        str, typer.Option(metavar="KIND", help="The arrivals to set: epidemic, emergency or elective.")
    ] = "epidemic",
    settings: Settings = None,
    as_json: AsJson = False,
    forecast: Annotated[
        bool | None,
        typer.Option(
            "--forecast/--history", help="What the file holds, if that is not clear.", show_default=False
        ),
    ] = None,
    nearby: NeighbourOptions,
    reading: ReadingOptions,
) -> None:
    """Set arrivals from your own data or a forecast.

    The data are admissions, patients in hospital or both. It says what it read and what it changed.
    Nothing is saved without --output.
    """
    scenario = open_scenario(name, settings)
    check_destinations({"--output": output}, [name, str(data_path(data_name)), *nearby.files], json=as_json)
    data: bedcore.History | bedcore.Forecast
    is_forecast = reading.is_forecast(data_name) if forecast is None else forecast
    takes_neighbours = stream == "epidemic" and not is_forecast
    if nearby.wanted and not takes_neighbours:
        raise bedcore.InputError("Neighbours' counts go only with a history of the epidemic's own patients.")
    if is_forecast:
        data = reading.forecast(data_name, as_of)
    else:
        # Calibration sums weeks, or else days, back from the newest, so that none of the latest are lost.
        data = reading.history(data_name, 1 if scenario.horizon.period_days % 7 else None, as_of)
    neighbours, about_them = nearby.read(data_name, reading, as_of) if takes_neighbours else (None, [])
    result = bedcore.fit(scenario, data, as_of, share, stream, neighbours=neighbours)
    read_back = [f"{data.read_back(share)}."] if isinstance(data, bedcore.History) else []
    notes = [*read_back, *data.notes, *about_them, *result.notes]
    warnings = [*result.warnings, *_overridden(settings or [], result)]
    # A file holds plain text, so the doubts are saved in this command's words.
    doubts = [in_flags(doubt) for doubt in result.scenario.notes.doubts]
    calibrated = result.scenario.replace({"notes.doubts": doubts or None})
    if output is not None and output != STDOUT:
        calibrated.save(output)

    if not as_json and output != STDOUT:
        say(f"Read {data_title(data_name)}. {data.summary().splitlines()[0]}")
        if as_of is not None:
            say_item(f"Nothing after {as_of} is used.")
        _show(result, notes, warnings, output)
        return
    for label, texts in (("Note", notes), ("Warning", warnings)):
        for text in texts:
            complain(label, text)
    document = {
        "kind": "forecast" if isinstance(data, bedcore.Forecast) else "history",
        "stream": stream,
        "start": result.scenario.horizon.start,
        "mean": result.mean,
        "interval": result.interval,
        "changes": [asdict(change) for change in result.changes],
        "notes": notes,
        "warnings": warnings,
        "file": output,
        "scenario": calibrated.to_dict(),
        "data": data.records(),
    }
    write_data(json_text(NOTHING_SOLVED | document) if as_json else calibrated.to_toml())


def _overridden(settings: list[str], result: bedcore.Calibration) -> list[str]:
    keys = {parse_setting(setting)[0] for setting in settings}
    return [
        f"The data replaced --set {change.key}. To insist on it, pass it to `bedcore plan` instead."
        for change in result.changes
        if change.key in keys
    ]


def _show(result: bedcore.Calibration, notes: list[str], warnings: list[str], output: str | None) -> None:
    for note in notes:
        say_item(note)
    heading(result.summary().splitlines()[0])
    heading("Changed" if result.changes else "Nothing changed.")
    for change in result.changes:
        say_item(change.summary())
    say_warnings(warnings)
    say()
    if output is None:
        say("Nothing was saved. To keep this, add --output FILE.")
    else:
        say(f"Wrote {output}. Check that its beds, ordinary patients and waiting list are today's, then run:")
        say(f"  bedcore plan {quoted(output)}")
