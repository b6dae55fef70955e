"""Small pieces of the readers' notes and messages."""

from collections.abc import Iterable


def listed(items: Iterable[object], most: int = 4) -> str:
    texts = [text if len(text) <= 90 else text[:87] + "..." for text in map(str, items)]
    rest = f" and {len(texts) - most:,} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + rest


def period_name(days: int) -> str:
    return {1: "day", 7: "week"}.get(days, f"{days}-day period")
