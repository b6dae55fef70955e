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
    """A forecast's `mean` per period, and its `quantiles` (periods by `levels`).

    A plain curve has no levels. `issued` is the date on which it was made, where the file says.
    """

    starts: tuple[date, ...]
    mean: Counts
    levels: tuple[float, ...]
    quantiles: Counts
    period_days: int
    notes: tuple[str, ...]
    issued: date | None

    def __init__(
        self,
        starts: Iterable[date | str],
        mean: ArrayLike,
        levels: Iterable[float] = (),
        quantiles: ArrayLike | None = None,
        period_days: int = 7,
        notes: Iterable[str] = (),
        issued: date | str | None = None,
    ) -> None:
        days = period_starts(starts, period_days)
        levels = tuple(map(float, levels))
        if list(levels) != sorted(set(levels)) or not all(0 <= level <= 1 for level in levels):
            raise DataError("levels must rise, and lie between 0 and 1.")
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
        """Each period's quantile, interpolated between the levels. A plain curve is all its own quantiles."""
        low, high = (self.levels[0], self.levels[-1]) if self.levels else (0, 1)
        if not low <= q <= high:
            raise DataError(f"This forecast has quantiles from {low:g} to {high:g}, not {q:g}.")
        if not self.levels:
            return self.mean
        return np.array([np.interp(q, self.levels, row) for row in self.quantiles])

    def records(self) -> list[dict[str, object]]:
        """A row per period, for `pandas.DataFrame`, with the median and 90% interval where they are known."""
        columns = {"mean": self.mean.tolist()}
        for name, q in (("low", 0.05), ("median", 0.5), ("high", 0.95)):
            if self.levels and self.levels[0] <= q <= self.levels[-1]:
                columns[name] = self.quantile(q).tolist()
        return [
            {"start": start} | {name: values[index] for name, values in columns.items()}
            for index, start in enumerate(self.starts)
        ]

    def summary(self) -> str:
        first = f" from {self.starts[0]}" if self.starts else ""
        return "\n".join(
            [f"A forecast of {counted(len(self), period_name(self.period_days))}{first}.", *self.notes]
        )
