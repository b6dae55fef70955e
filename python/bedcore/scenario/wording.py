"""A scenario's periods in plain words, the same in every report."""

from collections.abc import Sequence
from itertools import groupby

from bedcore.scenario.model import Scenario
from bedcore.scenario.timing import counts_every_day, longest_refit, waits_a_period
from bedcore.support.wording import counted, day_name, listed


def period_noun(scenario: Scenario) -> str:
    return {1.0: "day", 7.0: "week", 14.0: "fortnight"}.get(scenario.horizon.period_days, "period")


def period_name(scenario: Scenario, period: int) -> str:
    """Such as "week 3 (from 16 Nov 2026)"."""
    name = f"{period_noun(scenario)} {period}"
    starts = scenario.period_starts()
    return name if starts is None else f"{name} (from {day_name(starts[period - 1])})"


def period_list(scenario: Scenario, periods: Sequence[int]) -> str:
    """Such as "weeks 1 and 6 to 9", from periods in order."""
    if len(periods) == 1:
        return period_name(scenario, periods[0])
    names = []
    for _, stretch in groupby(enumerate(periods), key=lambda placed: placed[1] - placed[0]):
        run = [str(period) for _, period in stretch]
        names += [f"{run[0]} to {run[-1]}"] if len(run) > 2 else run
    return f"{period_noun(scenario)}s {listed(names)}"


def on_any_day(scenario: Scenario) -> str:
    """What follows "running short" where every day is counted, and not only a period's end."""
    counts_days = counts_every_day(scenario) and scenario.horizon.period_days > 1
    return " on any day" if counts_days else ""


def refitting(scenario: Scenario) -> str:
    """Why there can be a shortage with more beds than patients. It follows another sentence."""
    if waits_a_period(scenario):
        return f" New isolation beds open a {period_noun(scenario)} later."
    days = longest_refit(scenario)
    return f" New isolation beds open after {counted(days, 'day')}." if days else ""
