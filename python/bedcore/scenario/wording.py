"""A scenario's periods in plain words, the same in every report."""

from bedcore.scenario.model import Scenario
from bedcore.support.wording import day_name


def period_noun(scenario: Scenario) -> str:
    return {1.0: "day", 7.0: "week", 14.0: "fortnight"}.get(scenario.horizon.period_days, "period")


def period_name(scenario: Scenario, period: int) -> str:
    """Such as "week 3 (from 16 Nov 2026)"."""
    name = f"{period_noun(scenario)} {period}"
    starts = scenario.period_starts()
    return name if starts is None else f"{name} (from {day_name(starts[period - 1])})"


def refitting(scenario: Scenario) -> str:
    """Why there can be a shortage with more beds than patients. It follows another sentence."""
    delayed = scenario.limits.conversion_delay
    return f" New isolation beds open a {period_noun(scenario)} later." if delayed else ""
