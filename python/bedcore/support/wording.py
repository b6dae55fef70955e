"""Numbers in plain words, the same in every report."""

import math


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
