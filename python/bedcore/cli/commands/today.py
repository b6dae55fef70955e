"""`bedcore today`: which beds to open or return now."""

from dataclasses import asdict
from typing import Annotated

import typer

import bedcore
from bedcore.advice.export import Tables, input_records
from bedcore.cli.options.neighbours import NeighbourOptions
from bedcore.cli.options.reading import DataName, ReadingOptions, Share, data_path, data_title
from bedcore.cli.options.scenarios import ScenarioName, Settings, open_scenario, title
from bedcore.cli.options.solving import Solving
from bedcore.cli.rendering.flags import in_flags
from bedcore.cli.rendering.output import Output, Result
from bedcore.cli.rendering.terminal import progress_bar, say, say_item
from bedcore.cli.rendering.today import show_advice
from bedcore.support.wording import day_name


def today(
    name: ScenarioName,
    data_name: DataName,
    *,
    as_of: Annotated[
        str | None, typer.Option(metavar="DATE", help="Use no counts after this day, and advise on the next.")
    ] = None,
    converted: Annotated[
        int | None,
        typer.Option(metavar="BEDS", help="Beds opened, or if negative returned, in the last six days."),
    ] = None,
    share: Share = 1.0,
    settings: Settings = None,
    solving: Solving,
    output: Output,
    nearby: NeighbourOptions,
    reading: ReadingOptions,
) -> None:
    """Say which beds to open or return today, and at what risk."""
    scenario = open_scenario(name, settings)
    output.check(name, str(data_path(data_name)), *nearby.files)
    history = reading.history(data_name, "file", as_of)
    neighbours, about_them = nearby.read(data_name, reading, as_of)
    notes = [f"{history.read_back(share)}.", *history.notes, *about_them]
    with progress_bar("Advising") as progress:
        advice = bedcore.today(
            scenario,
            history,
            as_of,
            converted=converted,
            share=share,
            neighbours=neighbours,
            **asdict(solving),
            progress=progress,
        ).complete()
    document = advice.to_dict(plan=True) | {"notes": [*notes, *advice.notes]}
    sheets: Tables = {
        "Advice": [{"advice": line} for line in (*in_flags(advice.summary()).split("\n"), *notes)],
        "Days": advice.records(),
        **({"Wards": [asdict(ward) for ward in advice.wards]} if advice.wards else {}),
        "Periods": advice.plan.records(),
        "Inputs": input_records(advice.scenario),
    }

    def show() -> None:
        say(f"{title(scenario, name)}: {advice.day:%A} {day_name(advice.day)}, from {data_title(data_name)}")
        for note in notes:
            say_item(note)
        show_advice(advice)

    output.deliver(Result(show, document, advice.records(), sheets, solving.provenance, advice.warnings))
