"""Forecast admissions, period by period."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import ArrayLike

from bedcore.data.arrays import Counts, as_date, frozen_counts, period_starts, same_counts
from bedcore.data.errors import DataError
from bedcore.data.wording import period_name
from bedcore.support.wording import counted


@dataclass(frozen=True, init=False, eq=False)
class Forecast:
    """Admissions expected in whole periods, with their uncertainty where it is known.

    The arguments are the attributes. Dates may be given as ISO text, and counts as any sequence.

    Attributes:
        starts: The first day of each period.
        mean: The admissions expected in each.
        levels: The levels of the quantiles, rising between 0 and 1. A plain curve has none.
        quantiles: The admissions at each level: periods by levels.
        period_days: The length of a period.
        notes: What the reader assumed or left out.
        issued: The date on which the forecast was made, where the file says.
        source: The file and the site, in words.
        warnings: The reader's doubts, which are passed on with every plan.

    Raises:
        DataError: The periods, levels or quantiles are out of order, or the counts do not match them.
    """

    starts: tuple[date, ...]
    mean: Counts
    levels: tuple[float, ...]
    quantiles: Counts
    period_days: int
    notes: tuple[str, ...]
    issued: date | None
    source: str
    warnings: tuple[str, ...]

    def __init__(
        self,
        starts: Iterable[date | str],
        mean: ArrayLike,
        levels: Iterable[float] = (),
        quantiles: ArrayLike | None = None,
        period_days: int = 7,
        notes: Iterable[str] = (),
        issued: date | str | None = None,
        *,
        source: str = "",
        warnings: Iterable[str] = (),
    ) -> None:
        days = period_starts(starts, period_days)
        levels = tuple(map(float, levels))
        if list(levels) != sorted(set(levels)) or not all(0 <= level <= 1 for level in levels):
            raise DataError("The levels of a forecast must rise, and lie between 0 and 1.")
        given = np.empty((len(days), 0)) if quantiles is None else quantiles
        table = frozen_counts(given, (len(days), len(levels)), "quantiles")
        for start, row in zip(days, table, strict=True):
            if np.any(np.diff(row) < -1e-6 * row[1:]):
                raise DataError(f"The quantiles for the period starting {start} fall as their level rises.")
        vars(self).update(
            starts=days,
            mean=frozen_counts(mean, (len(days),), "mean"),
            levels=levels,
            quantiles=table,
            period_days=int(period_days),
            notes=tuple(notes),
            issued=None if issued is None else as_date(issued, "issued"),
            source=source,
            warnings=tuple(warnings),
        )

    def __len__(self) -> int:
        return len(self.starts)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Forecast)
            and (self.starts, self.period_days, self.levels)
            == (other.starts, other.period_days, other.levels)
            and self.issued == other.issued
            and same_counts(self.mean, other.mean)
            and same_counts(self.quantiles, other.quantiles)
        )

    def quantile(self, q: float) -> Counts:
        """Each period's quantile, interpolated between the levels.

        Args:
            q: The level, such as 0.95.

        Returns:
            The admissions in each period. A plain curve is all its own quantiles.

        Raises:
            DataError: The level is beyond the forecast's own.
        """
        low, high = (self.levels[0], self.levels[-1]) if self.levels else (0, 1)
        if not low <= q <= high:
            raise DataError(f"This forecast has quantiles from {low:g} to {high:g}, not {q:g}.")
        if not self.levels:
            return self.mean
        return np.array([np.interp(q, self.levels, row) for row in self.quantiles])

    def records(self) -> list[dict[str, object]]:
        """A row per period, for `pandas.DataFrame`.

        Returns:
            Each period's `start` and `mean`; and, where known, its `median` and 90% range, `low` to `high`.
        """
        columns = {"mean": self.mean.tolist()}
        for name, q in (("low", 0.05), ("median", 0.5), ("high", 0.95)):
            if self.levels and self.levels[0] <= q <= self.levels[-1]:
                columns[name] = self.quantile(q).tolist()
        return [
            {"start": start} | {name: values[index] for name, values in columns.items()}
            for index, start in enumerate(self.starts)
        ]

    def summary(self) -> str:
        """The span of the forecast in a sentence, then the reader's notes."""
        first = f" from {self.starts[0]}" if self.starts else ""
        return "\n".join(
            [f"A forecast of {counted(len(self), period_name(self.period_days))}{first}.", *self.notes]
        )
