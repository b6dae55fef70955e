"""Observed admissions and patients, period by period."""

import math
from bisect import bisect_right
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bedcore.data.arrays import (
    Counts,
    as_date,
    as_dates,
    frozen_counts,
    named_days,
    period_starts,
    same_counts,
)
from bedcore.data.detection.vocabulary import is_total, names_sites
from bedcore.data.errors import DataError
from bedcore.data.options import Reading, several
from bedcore.data.wording import listed, period_name
from bedcore.support.messages import Message, Option
from bedcore.support.wording import counted

MOST_DAYS_ESTIMATED = 7
"""Of admissions beside a census. After that, the census is used alone."""
_COLUMNS = ("admissions", "census", "mean_census")
_FEWEST_CENSUSES, _RECENT_DAYS = 14, 56


@dataclass(frozen=True, init=False, eq=False)
class History:
    """Admissions, patients in hospital or both, in whole periods, oldest first.

    The arguments are the attributes before `reading`. Dates may be ISO text, and counts any sequence.

    Attributes:
        starts: The first day of each period. A period that is not known is absent, so they may skip.
        admissions: The admissions in each period, or None where only the census is known.
        census: The patients in hospital as each period ends, NaN where not known; or None.
        period_days: The length of a period.
        notes: What the reader assumed or left out.
        mean_census: The average patients through each period, NaN where not known; or None.
        daily: The days that longer periods were summed from, which may run past the last whole period.
        incomplete: The days that the publisher flags as not yet fully reported.
        source: The file and the site, in words.
        warnings: The reader's doubts, which are passed on with every plan.
        trusted: The days whose counts are taken as they are, however unlikely.
        reading: How its file was read, if it came from one.

    Raises:
        DataError: The periods are out of order, or the counts do not match them or are negative.
    """

    starts: tuple[date, ...]
    admissions: Counts | None
    census: Counts | None
    period_days: int
    notes: tuple[str, ...]
    mean_census: Counts | None
    daily: "History | None"
    incomplete: tuple[date, ...]
    source: str
    warnings: tuple[str, ...]
    trusted: tuple[date, ...]
    reading: Reading | None = None

    def __init__(
        self,
        starts: Iterable[date | str],
        admissions: ArrayLike | None,
        census: ArrayLike | None = None,
        period_days: int = 7,
        notes: Iterable[str] = (),
        mean_census: ArrayLike | None = None,
        *,
        daily: "History | None" = None,
        incomplete: Iterable[date | str] = (),
        source: str = "",
        warnings: Iterable[str] = (),
        trusted: Iterable[date | str] = (),
    ) -> None:
        days = period_starts(starts, period_days)
        if admissions is None and census is None:
            raise DataError("A history needs admissions, a census or both.")
        if daily is not None and (not isinstance(daily, History) or daily.period_days != 1):
            raise DataError("daily must be a History whose periods are single days.")
        for name, values in zip(_COLUMNS, (admissions, census, mean_census), strict=True):
            vars(self)[name] = (
                None if values is None else frozen_counts(values, (len(days),), name, name != "admissions")
            )
        vars(self).update(
            starts=days,
            period_days=int(period_days),
            notes=tuple(notes),
            daily=daily,
            incomplete=as_dates(incomplete, "Each incomplete day"),
            source=source,
            warnings=tuple(warnings),
            trusted=as_dates(trusted, "Each trusted day"),
        )

    def __len__(self) -> int:
        return len(self.starts)

    def __eq__(self, other: object) -> bool:
        # A single day's mean census is its census, whether or not it is spelt out.
        columns = _COLUMNS[:2] if self.period_days == 1 else _COLUMNS
        return (
            isinstance(other, History)
            and (self.starts, self.period_days) == (other.starts, other.period_days)
            and all(same_counts(getattr(self, name), getattr(other, name)) for name in columns)
        )

    def until(self, as_of: date | str) -> "History":
        """What was known on a day.

        Args:
            as_of: The last day to use.

        Returns:
            The periods whose last day is `as_of` or earlier.
        """
        last = as_date(as_of, Message(Option("as_of")))
        kept = bisect_right(self.starts, last.toordinal() - self.period_days + 1, key=date.toordinal)
        return unchecked_copy(
            self,
            starts=self.starts[:kept],
            daily=None if self.daily is None else self.daily.until(last),
            incomplete=self.incomplete[: bisect_right(self.incomplete, last)],
            **{name: values[:kept] for name in _COLUMNS if (values := getattr(self, name)) is not None},
        )

    def trusting(self, days: Iterable[date | str] | date | str) -> "History":
        """Overrule doubts.

        Args:
            days: The days whose counts are right, such as a `Doubt`'s. Any day of a longer period will do,
                and text may be a range: "2026-10-30..2026-11-01".

        Returns:
            The same history, in which those counts are neither set aside nor warned of.
        """
        return unchecked_copy(
            self, trusted=tuple(sorted({*self.trusted, *named_days(days, Message(Option("trust")))}))
        )

    def records(self) -> list[dict[str, Any]]:
        """A row per period, for `pandas.DataFrame`.

        Returns:
            Each period's `start`, `admissions` and `census`. A count that is not known is None.
        """
        admissions, census = (
            [None] * len(self) if values is None else [None if math.isnan(n) else n for n in values.tolist()]
            for values in (self.admissions, self.census)
        )
        return [
            {"start": start, "admissions": admitted, "census": patients}
            for start, admitted, patients in zip(self.starts, admissions, census, strict=True)
        ]

    def read_back(self, share: float = 1.0) -> str:
        """What was understood, in one line: what is counted, where, and the latest counts.

        Args:
            share: The hospital's part of the counts, which is named unless it is all of them.

        Returns:
            The line, with no full stop.
        """
        counts, reading = self.daily or self, self.reading or Reading()
        rows = counts.records()
        parts, to_end = [], timedelta(counts.period_days - 1)
        for row in [row for row in rows if row["census"] is not None][-1:]:
            parts.append(f"{counted(round(row['census']), 'patient')} on {_short(row['start'] + to_end)}")
        if rows and counts.admissions is not None:
            week = [row["admissions"] for row in rows if (counts.starts[-1] - row["start"]).days < 7]
            days = len(week) * counts.period_days
            span = "the week" if days == 7 else f"the {days} days" if days > 7 else f"{days} of the 7 days"
            parts.append(f"{sum(week):,.0f} admitted in {span} to {_short(last_day(counts))}")
        parts += [f"your share is {100 * share:.3g}%"] if share != 1 else []
        names = [name for name in several(reading.census or reading.admissions) if name != "value"]
        is_named = names and reading.layout != "stays"
        subject = " + ".join(names) if is_named else reading.census_sheet or reading.sheet or "Counts"
        chosen = [(names_sites(key), n) for key, each in (reading.where or {}).items() for n in several(each)]
        kinds = [n for is_site, n in chosen if not (is_site or is_total(n) or n in names)]
        subject += f" ({listed(kinds)})" if kinds else ""
        subject += f" at {listed(n for is_site, n in chosen if is_site)}" * any(dict(chosen))
        return f"{subject}: {'; '.join(parts) or 'none yet'}"

    def summary(self) -> str:
        """The span and size of the history in a sentence, then the reader's notes."""
        text = counted(len(self), period_name(self.period_days))
        if self.starts:
            held = "a census alone" if self.admissions is None else f"{self.admissions.sum():,.0f} admissions"
            text += f" from {self.starts[0]} to {last_day(self)}, with {held}"
        return "\n".join([f"{text}.", *self.notes])


def _short(day: date) -> str:
    return f"{day:%a} {day.day} {day:%b}"


def unchecked_copy(history: History, **changes: object) -> History:
    """The history with some attributes replaced by values already in their final form. It costs nothing."""
    copy = object.__new__(History)
    vars(copy).update(vars(history), **changes)
    for name in _COLUMNS:
        if (values := getattr(copy, name)) is not None:
            values.flags.writeable = False
    return copy


def last_day(history: History) -> date:
    return history.starts[-1] + timedelta(history.period_days - 1)


def required_admissions(history: History, purpose: str) -> Counts:
    """The admissions, for work that a census alone cannot serve. `purpose` is a subject: "A replay"."""
    if history.admissions is None:
        raise DataError(f"{purpose} needs admissions, and this history has only a census.")
    return history.admissions


def is_census_fuller(admissions: Collection[date], census: Collection[date]) -> bool:
    """Whether to go by the census alone, since a history with admissions has only the days that have them."""
    if not (admissions and census) or len(census) < min(len(admissions), _FEWEST_CENSUSES):
        return not admissions
    last = max(census)
    lately = [day for day in census if (last - day).days < _RECENT_DAYS]
    return last > max(admissions) or sum(day in admissions for day in lately) < 0.9 * len(lately)


def is_census_better_nearby(admissions: Collection[date], census: Collection[date]) -> bool:
    """Neighbours tell only of the latest trend, so a few fresh counts are worth more than many old ones."""
    is_fresher = bool(admissions and census) and (max(census) - max(admissions)).days > 7
    return is_fresher or is_census_fuller(admissions, census)


def regrouped(history: History, period_days: int) -> History:
    """Longer periods, counted back from the last day so that the newest data are used.

    `period_days` is a multiple of the history's. A period with a part missing is left out.
    """
    size = period_days // history.period_days
    if size == 1:
        return history
    days = np.array([start.toordinal() for start in history.starts], dtype=int)
    ends = np.arange(size - 1, len(days))
    unbroken = days[ends] - days[ends - size + 1] == period_days - history.period_days
    ends = ends[unbroken & ((days[-1:] - days[ends]) % period_days == 0)]
    parts = ends[:, None] + np.arange(1 - size, 1)
    through = history.census if history.mean_census is None else history.mean_census
    return unchecked_copy(
        history,
        starts=tuple(history.starts[index] for index in parts[:, 0]),
        period_days=period_days,
        admissions=None if history.admissions is None else history.admissions[parts].sum(axis=1),
        census=None if history.census is None else history.census[ends],
        mean_census=None if through is None else through[parts].mean(axis=1),
        daily=history if history.period_days == 1 else history.daily,
    )
