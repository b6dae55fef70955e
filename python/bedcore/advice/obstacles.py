"""What keeps a hospital from having more isolation beds ready."""

from datetime import date

from bedcore.engine.beds import most_beds
from bedcore.engine.rules import RuleOfThumb
from bedcore.engine.run import Run
from bedcore.hospital.isolation_beds import IsolationBeds
from bedcore.scenario import Scenario
from bedcore.scenario.timing import longest_refit
from bedcore.scenario.wording import period_noun
from bedcore.support.messages import Message, Option, joined
from bedcore.support.wording import counted, day_name, listed

_SHARE_WORTH_NAMING = 0.2


def safest_rule(scenario: Scenario) -> RuleOfThumb:
    """Open every bed that may be opened, as soon as it may. No plan runs short less often."""
    return RuleOfThumb(0, scenario.beds.total, None)


def obstacles(run: Run, period: int, least_chance: float) -> Message:
    """The limits that account for most of `least_chance`, the safest plan's chance in `period`."""
    scenario, most = run.scenario, most_beds(run.scenario)
    beyond_beds = float((run.busiest_patients[:, period - 1] > most[period - 1]).mean())
    beyond_ready = float(run.shortage_chance_with(most)[period - 1])
    causes = [
        (beyond_beds, limits_on_beds(scenario, period)),
        (beyond_ready - beyond_beds, [refit_time(scenario)]),
        (least_chance - beyond_ready, ["patients in ordinary beds must leave before those beds can convert"]),
    ]
    enough = _SHARE_WORTH_NAMING * max(part for part, _ in causes)
    return joined(", and ", [cause for part, named in causes if part > enough for cause in named])


def limits_on_beds(scenario: Scenario, period: int) -> list[str]:
    """Each limit that, lifted alone, would allow more isolation beds by `period`; if none would, all."""
    beds, limits, noun = scenario.beds, scenario.limits, period_noun(scenario)
    most = most_beds(scenario)[period - 1]
    given = {}
    if limits.max_conversions is not None:
        given["limits.max_conversions"] = (
            f"at most {counted(limits.max_conversions, 'bed')} can convert in a {noun}"
        )
    if limits.max_isolation is not None:
        given["limits.max_isolation"] = f"at most {counted(limits.max_isolation, 'bed')} may be for isolation"
    if limits.conversion_block > 1:
        given["limits.conversion_block"] = f"beds convert only in blocks of {limits.conversion_block:,}"
    if beds.wards:
        in_wards = sum(ward.beds for ward in beds.wards)
        given["beds.wards"] = (
            f"only whole wards convert, and those listed have {counted(in_wards, 'bed')} in all"
        )
        day, now = (scenario.period_starts() or [date.min] * period)[period - 1], IsolationBeds.of(scenario)
        waits = {ward.name: until for ward in beds.wards if (until := now.available_from(ward)) > day}
        if waits and most == now.available_on(day):
            each = [f"{name} is unavailable until {day_name(until)}" for name, until in waits.items()]
            given["beds.wards"] = listed(each, 3)
    if most == beds.total or not given:
        return [Message(f"the hospital has {counted(beds.total, 'bed')} in all (", Option("beds.total"), ")")]
    binding = [
        key
        for key in given
        if most_beds(scenario.replace({key: None, "beds.refitting": None}))[period - 1] > most
    ]
    return [Message(given[key], " (", Option(key), ")") for key in binding or given]


def refit_time(scenario: Scenario) -> str:
    if scenario.beds.refitting:
        return Message("beds are still being refitted (", Option("beds.refitting"), ")")
    if any(ward.days is not None for ward in scenario.beds.wards or ()):
        days = counted(longest_refit(scenario), "day")
        return Message(f"wards take up to {days} to get ready (", Option("beds.wards"), ")")
    if (own := scenario.limits.conversion_days) is None:
        return Message(f"a refit takes a {period_noun(scenario)} (", Option("limits.conversion_delay"), ")")
    return Message(f"a refit takes {counted(own, 'day')} (", Option("limits.conversion_days"), ")")
