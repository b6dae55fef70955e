"""Numbers, dates and lists in plain words, the same in every report."""

import math
from collections.abc import Sequence
from datetime import date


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


def fine_percent(chance: float) -> str:
    """A small chance to a tenth of a point, for setting it against a goal."""
    return f"{round(100 * chance, 1):g}%" if 0.0005 < chance < 0.2 else percent(chance)


def money(amount: float, currency: str = "") -> str:
    """Such as "£1,500" or "HKD 12.50". Pass the scenario's `currency`."""
    size = abs(amount)
    is_round = size >= 1000 or size == 0 or (currency and size >= 10 and size % 1 == 0)
    figures = f"{size:,.0f}" if is_round else f"{size:,.2f}"
    gap = " " if currency[-1:].isalpha() or currency.endswith(".") else ""
    return f"{'-' if amount < 0 else ''}{currency}{gap}{figures}"


def day_name(day: date) -> str:
    """Such as "2 Nov 2026"."""
    return f"{day.day} {day:%b %Y}"


def listed(names: Sequence[str], most: int | None = None) -> str:
    """Such as "Elm, Oak and Birch", or beyond `most` names "Elm, Oak and 3 more"."""
    if most is not None and len(names) > most + 1:
        names = [*names[:most], f"{len(names) - most} more"]
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))
