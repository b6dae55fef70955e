"""Numbers and periods in plain words, the same in every report."""

import math

from bedcore.scenario import Scenario


def whole(value: float) -> int:
    """The one rounding rule for patients and beds: to the nearest, halves up."""
    return math.floor(value + 0.5)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def percent(chance: float) -> str:
    """A chance is never rounded to impossible or certain."""
    if 1e-6 < chance < 0.005:
        return "<1%"
    if 0.995 <= chance < 1 - 1e-6:
        return ">99%"
    return f"{whole(100 * chance)}%"


def money(amount: float) -> str:
    return f"{amount:,.0f}" if abs(amount) >= 1000 or amount == 0 else f"{amount:,.2f}"


def period_noun(scenario: Scenario) -> str:
    return {1.0: "day", 7.0: "week", 14.0: "fortnight"}.get(scenario.horizon.period_days, "period")


def period_name(scenario: Scenario, period: int) -> str:
    """Such as "week 3 (from 16 Nov 2026)"."""
    name = f"{period_noun(scenario)} {period}"
    starts = scenario.period_starts()
    return name if starts is None else f"{name} (from {starts[period - 1].day} {starts[period - 1]:%b %Y})"


def refitting(scenario: Scenario) -> str:
    """Why there can be a shortage with more beds than patients. It follows another sentence."""
    delayed = scenario.limits.conversion_delay
    return f" New isolation beds open a {period_noun(scenario)} later." if delayed else ""
