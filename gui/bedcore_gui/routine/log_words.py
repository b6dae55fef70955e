"""A day of the season's log, in words."""

from bedcore.support.records import Record
from bedcore_gui import words


def what_was_done(day: Record) -> str:
    """Empty if nothing was recorded."""
    facts = [
        f"{words.count(day[key])} {text}"
        for key, text in (("isolation_beds", "isolation beds"), ("referrals", "referred"))
        if day.get(key) is not None
    ]
    return ", ".join(facts)
