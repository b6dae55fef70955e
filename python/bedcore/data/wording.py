"""Small pieces of the readers' notes and messages."""

from collections.abc import Iterable
from datetime import date
from typing import SupportsInt


def listed(items: Iterable[object], most: int = 4) -> str:
    every = list(items)
    texts = [text if len(text) <= 90 else text[:87] + "..." for text in map(str, every[:most])]
    return ", ".join(texts) + (f" and {len(every) - most:,} more" if len(every) > most else "")


def period_name(days: int) -> str:
    return {1: "day", 7: "week"}.get(days, f"{days}-day period")


def listed_days(ordinals: Iterable[SupportsInt]) -> str:
    return listed(date.fromordinal(int(day)) for day in ordinals)
