"""The command that changes one ward, and reading a list of wards as it is typed."""

from dataclasses import asdict, replace
from typing import Annotated, Any

import typer

from bedcore.cli.commands.season.shared import SeasonName, tell, warnings_of
from bedcore.cli.rendering.output import AsJson
from bedcore.data.arrays import as_date
from bedcore.errors import InputError
from bedcore.scenario import Scenario
from bedcore.season import Season
from bedcore.season.actions import ward_named


def ward(
    name: SeasonName,
    ward_name: Annotated[str, typer.Argument(metavar="WARD", help="The ward's name.")],
    *,
    beds: Annotated[int | None, typer.Option(metavar="N", help="Its size.")] = None,
    days: Annotated[int | None, typer.Option(metavar="N", help="Its own days to get ready.")] = None,
    unavailable_until: Annotated[
        str | None, typer.Option(metavar="DATE", help="The first day on which it can be opened.")
    ] = None,
    available: Annotated[bool, typer.Option("--available", help="It can be opened from now on.")] = False,
    why: Annotated[str, typer.Option(metavar="TEXT", help="The reason, for the log.")] = "",
    as_json: AsJson = False,
) -> None:
    """Change a ward's size or days to get ready, or make it unavailable."""
    season = Season.open(name)
    base, changes = season.scenario, dict[str, Any]()
    changes |= {key: value for key, value in (("beds", beds), ("days", days)) if value is not None}
    if available and unavailable_until:
        raise InputError("Give --available or --unavailable-until, not both.")
    if available or unavailable_until is not None:
        until = None if unavailable_until is None else as_date(unavailable_until, "--unavailable-until")
        changes["unavailable_until"] = until
    if not changes:
        raise InputError(
            "There is nothing to change: give --beds, --days, --unavailable-until or --available."
        )
    ward_name = ward_named(base, ward_name)
    wards = {each.name: each for each in base.beds.wards or ()}
    changed = wards[ward_name] = replace(wards[ward_name], **changes)
    season.change_scenario(base.replace({"beds.wards": list(wards.values())}), why, base)
    tell(name, f"Changed to {changed}.", {"ward": asdict(changed)}, as_json, warnings=warnings_of(season))


def wards_typed(scenario: Scenario, texts: list[str]) -> list[str]:
    """Names are separated by commas, unless a ward's own name has one."""
    whole_names = {each.name.casefold() for each in scenario.beds.wards or ()}
    names = []
    for text in texts:
        if text.strip().casefold() in whole_names:
            names.append(text)
        elif text.strip().casefold() != "none":
            names += filter(str.strip, text.split(","))
    return [ward_named(scenario, each.strip()) for each in names]
