"""A history's last weeks, as the checks read and mend them."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from bedcore.data.arrays import Counts
from bedcore.data.history import History
from bedcore.data.plausibility.doubt import Doubt
from bedcore.data.plausibility.pattern import Pattern, learn_pattern
from bedcore.data.plausibility.thresholds import DAILY, WEEKLY
from bedcore.support.messages import Message, Option
from bedcore.support.wording import day_name

_KEPT = "The counts are used, and the forecast is wider."
_ESTIMATED = "Estimates are used instead."


@dataclass(frozen=True)
class Finding:
    """A check's verdict on some periods. With values for a column, the counts are set aside."""

    kind: str
    span: range
    complaint: str
    """A sentence, in which {when} stands for the periods."""
    admissions: Sequence[float] | None = None
    census: Sequence[float] | None = None
    remedy: str = ""


class Recent:
    """The last periods side by side, with NaN for what is not known."""

    def __init__(self, history: History) -> None:
        self.history = history
        self.step = history.period_days
        self.limits = DAILY if self.step == 1 else WEEKLY
        last = history.starts[-1].toordinal()
        self.offset = bisect_left(
            history.starts, last - (self.limits.remembered - 1) * self.step, key=date.toordinal
        )
        self.first = history.starts[self.offset].toordinal()
        self.places = [(day.toordinal() - self.first) // self.step for day in history.starts[self.offset :]]
        self.size = self.places[-1] + 1
        self.admissions = self._side_by_side(history.admissions)
        self.census = self._side_by_side(history.census)
        self.trusted = self.places_of(history.trusted)
        self.doubts: list[Doubt] = []
        self.doubted: set[int] = set()
        self._pattern: Pattern | None = None

    @property
    def pattern(self) -> Pattern:
        """What the admissions before each period lead one to expect of it."""
        if self._pattern is None:
            self._pattern = learn_pattern(np.array(self.admissions), self.limits)
        return self._pattern

    def last(self, days: int) -> range:
        """The periods that hold the last days, except the very first, which nothing precedes."""
        return range(max(1, self.size - math.ceil(days / self.step)), self.size)

    def start(self, place: int) -> date:
        return date.fromordinal(self.first + place * self.step)

    def places_of(self, days: Sequence[date]) -> set[int]:
        places = ((day.toordinal() - self.first) // self.step for day in days)
        return {place for place in places if 0 <= place < self.size}

    def accept(self, finding: Finding) -> None:
        """Note a finding and make its repairs, in the periods that the user has not vouched for."""
        doubted = [place for place in finding.span if place not in self.trusted]
        if not doubted:
            return
        for counts, values in ((self.admissions, finding.admissions), (self.census, finding.census)):
            if values is not None:
                for place in doubted:
                    counts[place] = values[place - finding.span.start]
        self.doubted.update(doubted)
        if finding.admissions is not None:
            self._pattern = None
        set_aside = finding.admissions is not None or finding.census is not None
        remedy = finding.remedy or (_ESTIMATED if set_aside else _KEPT)
        days = tuple(map(self.start, doubted))
        self.doubts.append(worded_doubt(finding.kind, days, self.step, finding.complaint, remedy, set_aside))

    def mended(self, original: Counts | None, counts: list[float]) -> Counts | None:
        """A whole column of the history, with its last periods as they stand here."""
        if original is None:
            return None
        return np.concatenate([original[: self.offset], [counts[place] for place in self.places]])

    def _side_by_side(self, values: Counts | None) -> list[float]:
        counts = np.full(self.size, np.nan)
        if values is not None:
            counts[self.places] = values[self.offset :]
        listed: list[float] = counts.tolist()
        return listed


def worded_doubt(
    kind: str, days: tuple[date, ...], period_days: int, complaint: str, remedy: str, set_aside: bool
) -> Doubt:
    first, last = days[0], days[-1] + timedelta(period_days - 1)
    when = day_name(first) if first == last else f"{day_name(first)} to {day_name(last)}"
    if period_days == 7:
        when = f"the {'week' if len(days) == 1 else 'weeks'} of {when}"
    trust = Option("trust", str(first) if first == last else f"{first}..{last}")
    text = Message(
        f"{complaint.format(when=when)} {remedy} If the counts are right, say so with ", trust, "."
    )
    return Doubt(kind, days, text, set_aside)


def runs(places: Sequence[int]) -> Iterator[range]:
    """Sorted places, as unbroken stretches."""
    start = 0
    for index, place in enumerate(places):
        if index + 1 == len(places) or places[index + 1] != place + 1:
            yield range(places[start], place + 1)
            start = index + 1


def total(counts: Sequence[float], span: range) -> float:
    return sum(counts[span.start : span.stop])
