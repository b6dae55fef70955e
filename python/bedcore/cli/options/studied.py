"""What `tradeoff` and `compare` study: a scenario, or a season's advice for this morning."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from bedcore.advice.today.advice import Advice
from bedcore.cli.commands.season.shared import own_files
from bedcore.cli.options.scenarios import open_scenario
from bedcore.cli.options.solving import Solving
from bedcore.cli.rendering.output import Output
from bedcore.scenario import Scenario, parse_setting
from bedcore.season import Season

StudiedName = Annotated[
    str,
    typer.Argument(
        metavar="SCENARIO", help="A scenario file, an example's name, or a season such as winter.bedcore."
    ),
]


def open_studied(
    name: str, settings: list[str] | None, solving: Solving, output: Output, *other_inputs: str
) -> Scenario | Advice:
    """It checks that no output would replace an input. A season's file is only read."""
    if Path(name).suffix.lower() != ".bedcore":
        scenario = open_scenario(name, settings)
        output.check(name, *other_inputs)
        return scenario
    season = Season.open(name)
    changed = season.scenario.replace(dict(map(parse_setting, settings))) if settings else None
    output.check(*own_files(season), *other_inputs)
    return season.advise(log=False, scenario=changed, **asdict(solving))
