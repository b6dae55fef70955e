"""Observed admissions, period by period."""

import math
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta

from numpy.typing import ArrayLike

from bedcore.data.arrays import Counts, as_date, frozen_counts, period_starts, same_counts
from bedcore.data.wording import period_name
from bedcore.support.wording import counted


@dataclass(frozen=True, init=False, eq=False)
class History:
    """Admissions in whole periods, oldest first.

    A period whose admissions are not known is absent, so `starts` may skip. `census` is the patients in
    hospital as each period ends and `mean_census` their average through it; both are NaN where not known.
    `notes` say what the reader assumed or left out.
    """

    starts: tuple[date, ...]
    admissions: Counts
    census: Counts | None
    period_days: int
    notes: tuple[str, ...]
    mean_census: Counts | None

    def __init__(
        self,
        starts: Iterable[date | str],
        admissions: ArrayLike,
        census: ArrayLike | None = None,
        period_days: int = 7,
        notes: Iterable[str] = (),
        mean_census: ArrayLike | None = None,
    ) -> None:
        days = period_starts(starts, period_days)
        shape = (len(days),)
        vars(self).update(
            starts=days,
            admissions=frozen_counts(admissions, shape, "admissions"),
            census=None if census is None else frozen_counts(census, shape, "census", may_be_unknown=True),
            period_days=int(period_days),
            notes=tuple(notes),
            mean_census=None
            if mean_census is None
            else frozen_counts(mean_census, shape, "mean_census", may_be_unknown=True),
        )

    def __len__(self) -> int:
        return len(self.starts)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, History)
            and (self.starts, self.period_days) == (other.starts, other.period_days)
            and same_counts(self.admissions, other.admissions)
            and same_counts(self.census, other.census)
            and same_counts(self.mean_census, other.mean_census)
        )

    def until(self, as_of: date | str) -> "History":
        """The periods whose last day is `as_of` or earlier."""
        last_days = [start + timedelta(self.period_days - 1) for start in self.starts]
        kept = bisect_right(last_days, as_date(as_of, "as_of"))
        return History(
            self.starts[:kept],
            self.admissions[:kept],
            None if self.census is None else self.census[:kept],
            self.period_days,
            self.notes,
            None if self.mean_census is None else self.mean_census[:kept],
        )

    def records(self) -> list[dict[str, object]]:
        """A row per period, for `pandas.DataFrame`. A census that is not known is None."""
        census = [math.nan] * len(self) if self.census is None else self.census.tolist()
        return [
            {"start": start, "admissions": admitted, "census": None if math.isnan(patients) else patients}
            for start, admitted, patients in zip(self.starts, self.admissions.tolist(), census, strict=True)
        ]

    def summary(self) -> str:
        text = counted(len(self), period_name(self.period_days))
        if self.starts:
            end = self.starts[-1] + timedelta(self.period_days - 1)
            text += f" from {self.starts[0]} to {end}, with {self.admissions.sum():,.0f} admissions"
        return "\n".join([f"{text}.", *self.notes])
