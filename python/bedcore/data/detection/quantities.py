"""What a series counts, by its name and by its shape."""

import re
from enum import Enum

import numpy as np

from bedcore.data.arrays import Counts
from bedcore.data.detection import vocabulary

_DAYS = re.compile(
    r"\b(\d\d?|seven|fourteen) ?(?:d|t|j|days?|tage?\w*|jours|dias|giorni|dagen|dage|dagar|dni)"
    r"(?:\b|avg|sum|ma)|(?:\bma|avg|sum|roll\w*?) ?(\d\d?)d?\b"
)


class Quantity(Enum):
    """The values complete "It looks like ..."."""

    ADMISSIONS = "admissions"
    CENSUS = "a census of occupied beds"
    HOSPITALISED = "a count of patients in hospital"
    RATE = "a rate"
    OTHER = "another measure"


def quantity(name: str) -> Quantity | None:
    """None where the name does not say, as with "value"."""
    if vocabulary.RATE(name):
        return Quantity.RATE
    if vocabulary.EMPTY_BEDS(name) and not vocabulary.ADMISSIONS(name):
        return Quantity.OTHER
    in_hospital = vocabulary.CENSUS(name) or vocabulary.HOSPITALISED(name)
    is_inflow = vocabulary.INFLOW(name)
    if vocabulary.OCCUPIED(name) and not is_inflow:
        return Quantity.CENSUS
    if vocabulary.CURRENT(name) and not is_inflow and (in_hospital or vocabulary.ADMISSIONS(name)):
        return Quantity.CENSUS
    if vocabulary.ADMISSIONS(name):
        return Quantity.ADMISSIONS
    if in_hospital and not vocabulary.OUTFLOW(name):
        if is_inflow or vocabulary.CUMULATIVE(name):
            return Quantity.ADMISSIONS
        return Quantity.CENSUS if vocabulary.CENSUS(name) else Quantity.HOSPITALISED
    return Quantity.OTHER if vocabulary.OTHER_MEASURE(name) else None


def _is_plain_count(name: str) -> bool:
    return not (vocabulary.INTENSIVE(name) or vocabulary.NOT_A_COUNT(name))


def is_admissions(name: str) -> bool:
    """Whether a name is that of a count of hospital admissions, and not of a rate or of intensive care."""
    return quantity(name) is Quantity.ADMISSIONS and _is_plain_count(name) and not vocabulary.IDENTIFIER(name)


def is_census(name: str) -> bool:
    return quantity(name) is Quantity.CENSUS and _is_plain_count(name)


def is_plain(name: str) -> bool:
    """Whether a name can mean only admissions, or only patients in beds."""
    if vocabulary.QUALIFIER(name):
        return False
    if quantity(name) is not Quantity.ADMISSIONS:
        return quantity(name) is Quantity.CENSUS
    if vocabulary.CENSUS(name) and not (vocabulary.INFLOW(name) or "admission" in name.lower()):
        return False
    is_inflow = vocabulary.INFLOW(name) or vocabulary.CUMULATIVE(name) or re.search("admi[st]", name.lower())
    return bool(is_inflow) or not vocabulary.HOSPITALISATIONS(name)


def is_daily_average(words: str) -> bool:
    per_day = vocabulary.DAILY(words) or (window_days(words) == 7 and "weekly" not in words.lower())
    return (vocabulary.AVERAGE(words) and per_day) or "per day" in vocabulary.words(
        words.replace("/", " per ")
    )


def window_days(name: str) -> int | None:
    """The days that a name says each value spans: 7 for "7-day sum" or "weekly"."""
    text = vocabulary.words(name)
    if found := _DAYS.search(text):
        days = found[1] or found[2]
        return {"seven": 7, "fourteen": 14}.get(days) or int(days)
    return 7 if re.search(r"\b(weekly|(past|last|previous) week)\b", text) else None


def is_too_smooth(daily: Counts) -> bool:
    """Whether daily values carry over from day to day, as a census or a rolling sum does.

    Each day's admissions err on their own, so a rise tends to be followed by a fall: the correlation of
    successive changes is near -0.5. In a census it is near 0 or above.
    """
    changes = np.diff(np.sqrt(daily[-365:]))
    if len(changes) < 13 or daily.mean() < 10 or np.ptp(np.diff(daily)) <= 1:
        return False
    changes -= changes.mean()
    correlation = changes[1:] @ changes[:-1] / max(changes @ changes, 1e-12)
    # The square root of a count varies by 0.25 or more, and so its change by 0.5 or more.
    carries_over = len(changes) >= 20 and correlation > -0.2 and changes.var() < 0.3
    return bool(carries_over or (daily.mean() >= 50 and changes.var() < 0.05))


def likeliest_first(names: list[str]) -> list[str]:
    """Columns or labels, in the order in which to offer them as the admissions."""
    order = (Quantity.ADMISSIONS, Quantity.HOSPITALISED, None, Quantity.CENSUS, Quantity.OTHER, Quantity.RATE)
    return sorted(
        names,
        key=lambda name: (
            order.index(quantity(name)),
            not _is_plain_count(name),
            vocabulary.CUMULATIVE(name),
        ),
    )
