"""Dates against the clock: advice that is old, and counts of days that have not come."""

from collections.abc import Iterable
from datetime import date

from bedcore.support import clock
from bedcore.support.wording import counted, day_name, listed


def age_warning(day: date, next_review: date, *, daily: bool) -> str | None:
    """Advice from daily counts is old the next day, and other advice at its next review."""
    today = clock.today()
    if today <= day or (not daily and today < next_review):
        return None
    return f"This advice is {counted((today - day).days, 'day')} old. For today's, add the counts since then."


def future_warning(what: str, days: Iterable[date], remedy: str) -> list[str]:
    today = clock.today()
    later = [day_name(day) for day in sorted(set(days)) if day > today]
    return (
        [f"{what} for {listed(later, 2)} are dated after today. If that is a slip, {remedy}."]
        if later
        else []
    )
