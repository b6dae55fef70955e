"""The commands that put things into a season."""

from dataclasses import asdict, replace
from datetime import date
from typing import Annotated, Any

import typer

from bedcore.cli.commands.season.shared import SeasonName, tell, warnings_of
from bedcore.cli.commands.season.wards import wards_typed
from bedcore.cli.options.neighbours import NeighbourOptions
from bedcore.cli.options.reading import DataName, ReadingOptions, Share, data_path
from bedcore.cli.options.scenarios import ScenarioName, Settings, open_scenario
from bedcore.cli.rendering.flags import quoted
from bedcore.cli.rendering.output import AsJson
from bedcore.data.arrays import named_days
from bedcore.errors import InputError
from bedcore.scenario import FIELDS, parse_setting
from bedcore.season import Added, Season
from bedcore.season.entries import checked_day
from bedcore.support.messages import questions_first
from bedcore.support.wording import counted, listed

Trusted = Annotated[
    list[str] | None,
    typer.Option("--trust", metavar="DAY[..DAY]", help="Take these days' counts as they are."),
]


Accept = Annotated[bool, typer.Option("--accept", help="Take the file even if it no longer fits the season.")]


def _count(meaning: str) -> Any:
    return typer.Option(metavar="N", help=meaning)


def new(
    name: SeasonName, scenario_name: ScenarioName, settings: Settings = None, as_json: AsJson = False
) -> None:
    """Start a season from a scenario."""
    season = Season.create(name, open_scenario(scenario_name, settings))
    text = f"Made {name}. Add your counts with:\n  bedcore season add {quoted(name)} DATA"
    tell(name, text, {"scenario": season.scenario.to_dict()}, as_json, warnings=warnings_of(season))


def add(
    name: SeasonName,
    data_name: DataName,
    *,
    as_of: Annotated[str | None, typer.Option(metavar="DATE", help="Add nothing after this day.")] = None,
    share: Share = 1.0,
    as_json: AsJson = False,
    nearby: NeighbourOptions,
    reading: ReadingOptions,
) -> None:
    """Add a data file's counts, and remember how it is read."""
    season = Season.open(name)
    added = season.add_file(
        data_path(data_name), share=share, as_of=as_of, neighbours=nearby.wanted, **reading.history_keywords()
    )
    _tell_added(name, season, replace(added, notes=(*added.notes, *nearby.hint(data_name, reading))), as_json)


def refresh(
    name: SeasonName, trusted: Trusted = None, accept: Accept = False, as_json: AsJson = False
) -> None:
    """Read the remembered data file again, in the same way."""
    season, days = Season.open(name), named_days(trusted or (), "--trust")
    added = season.refresh(accept=accept)
    season.trust(days)
    _tell_added(name, season, added, as_json)


def _tell_added(name: str, season: Season, added: Added, as_json: bool) -> None:
    warnings, reading = questions_first([*added.warnings, *warnings_of(season)]), season.reading
    notes = [note for note in added.notes if note not in warnings]
    document = asdict(added) | {"reading": reading and reading.keywords()}
    tell(name, f"{added.read_back}.\n{added.summary()}", document, as_json, notes, warnings)


def record(
    name: SeasonName,
    day: Annotated[str, typer.Argument(metavar="DAY", help="The day, such as 2026-11-02.")],
    *,
    admissions: Annotated[int | None, _count("Epidemic admissions during the day.")] = None,
    census: Annotated[int | None, _count("Patients who need isolation as it ends.")] = None,
    waiting: Annotated[int | None, _count("The waiting list as it ends.")] = None,
    ordinary_patients: Annotated[int | None, _count("Patients in ordinary beds as it ends.")] = None,
    neighbours: Annotated[int | None, _count("Such patients in nearby hospitals, without yours.")] = None,
    done: Annotated[bool, typer.Option("--done", help="That day's advice was followed.")] = False,
    isolation_beds: Annotated[
        int | None, _count("The isolation beds decided on. A rise starts a refit.")
    ] = None,
    open_wards: Annotated[
        list[str] | None,
        typer.Option(metavar="WARD,WARD", help="In place of that, every ward in isolation use, or none."),
    ] = None,
    referrals: Annotated[int | None, _count("Patients referred. Their cost comes off the budget.")] = None,
    spent: Annotated[
        float | None, typer.Option(metavar="AMOUNT", help="What they cost, if not the scenario's price.")
    ] = None,
    why: Annotated[str | None, typer.Option(metavar="TEXT", help="The reason for the action.")] = None,
    note: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Anything else, but no patient's details.")
    ] = None,
    period_days: Annotated[int | None, _count("7 with the first count makes the season weekly.")] = None,
    withdraw: Annotated[
        bool, typer.Option("--withdraw", help="Take back all that was typed for the day.")
    ] = False,
    trusted: Trusted = None,
    as_json: AsJson = False,
) -> None:
    """Record a day's counts, or what was done. Recording again corrects."""
    season, when, days = Season.open(name), checked_day(day), named_days(trusted or (), "--trust")
    values: dict[str, Any] = {"admissions": admissions, "census": census, "waiting": waiting, "spent": spent}
    values |= {
        "ordinary_patients": ordinary_patients,
        "neighbours": neighbours,
        "isolation_beds": isolation_beds,
        "open_wards": None if open_wards is None else wards_typed(season.scenario, open_wards),
        "referrals": referrals,
    }
    values = {key: value for key, value in (values | {"why": why, "note": note}).items() if value is not None}
    if done and values.keys() & {"isolation_beds", "open_wards", "referrals", "spent", "why"}:
        raise InputError(
            "--done records the advice's own beds and referrals. Give it, or what was done instead."
        )
    if done and not any(row["day"] == when and row["advice"] for row in season.log()):
        raise InputError(f"No advice is logged for {when}, so --done has nothing to record.")
    if withdraw and (values or done):
        raise InputError("--withdraw takes back the whole day, so it cannot go with anything to record.")
    said = []
    if withdraw:
        had_actions = any(
            row["day"] == when and (row["referrals"] or row["isolation_beds"]) for row in season.log()
        )
        season.withdraw(when)
        said.append(f"Withdrew what was typed for {when}{', with its beds and referrals' * had_actions}.")
    elif values or not done:
        season.record(when, **values, period_days=period_days)
        said.append(f"Recorded for {when}: {listed([_in_words(*item) for item in values.items()])}.")
    if values.keys() & {"isolation_beds", "open_wards"}:
        said += _later_beds(season, when)
    if done:
        season.done(when)
        said.append(f"Recorded that the advice for {when} was followed.")
    if done or referrals or spent:
        said.append(season.spending().summary())
    if days:
        season.trust(days)
    row = None if withdraw else next((row for row in reversed(season.log()) if row["day"] <= when), None)
    tell(name, " ".join(said), {"day": when, "record": row}, as_json, warnings=warnings_of(season))


def _later_beds(season: Season, day: date) -> list[str]:
    later = (row["day"] for row in season.log() if row["day"] > day and row["isolation_beds"] is not None)
    beds = season.open_beds(day)
    differing = next((each for each in later if season.open_beds(each) != beds), None)
    return [f"Other beds are recorded for {differing}, and hold from then."] if differing else []


def _in_words(quantity: str, value: float | str | list[str]) -> str:
    if isinstance(value, list):
        return f"the open wards ({', '.join(value) or 'none'})"
    if isinstance(value, str):
        return "the reason" if quantity == "why" else "the note"
    return f"{quantity.replace('_', ' ')} {value:,}"


def trust(
    name: SeasonName,
    days: Annotated[
        list[str], typer.Argument(metavar="DAY[..DAY]...", help="The days whose counts are right.")
    ],
    undo: Annotated[bool, typer.Option("--undo", help="Check these days again.")] = False,
    as_json: AsJson = False,
) -> None:
    """Overrule doubts about some days' counts."""
    season = Season.open(name)
    (season.distrust if undo else season.trust)(days)
    text = f"The counts of {counted(len(season.trusted), 'day')} are taken as they are."
    tell(name, text, {"trusted": season.trusted}, as_json, warnings=warnings_of(season))


def change(
    name: SeasonName,
    scenario_name: Annotated[
        str | None, typer.Argument(metavar="[SCENARIO]", help="A scenario to use in place of the season's.")
    ] = None,
    settings: Settings = None,
    why: Annotated[str, typer.Option(metavar="TEXT", help="The reason, for the log.")] = "",
    as_json: AsJson = False,
) -> None:
    """Change the season's scenario, and log the change."""
    season = Season.open(name)
    base, logged = season.scenario, len(season.scenario_changes())
    if scenario_name is not None:
        season.change_scenario(open_scenario(scenario_name, settings), why)
    elif settings:
        season.change_scenario(base.replace(dict(map(parse_setting, settings))), why, base)
    else:
        raise InputError("There is nothing to change: give a scenario, or --set KEY=VALUE.")
    changes = season.scenario_changes()[logged:]
    lines = [] if as_json else [change_in_words(row) for row in changes]
    tell(name, f"Changed {counted(len(changes), 'key')}.", {"changes": changes}, as_json, lines)


def change_in_words(change: dict[str, Any]) -> str:
    old, new = ("nothing" if change[side] is None else change[side] for side in ("old", "new"))
    if change["key"] == "beds.wards" and change["old"] and change["new"]:
        before, after = (FIELDS["beds.wards"].clean(side) for side in (old, new))
        is_reordered = set(before) == set(after)
        old, new = (
            ", ".join(str(ward) for ward in own if is_reordered or ward not in other) or "nothing"
            for own, other in ((before, after), (after, before))
        )
    return f"{change['key']}: from {old} to {new}"
