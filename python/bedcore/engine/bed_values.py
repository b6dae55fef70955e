"""The prices that steer the daily induction, beyond the scenario's own."""

from dataclasses import dataclass, field

import numpy as np

from bedcore.engine.arrays import Amounts, Counts


@dataclass(frozen=True, eq=False)
class BedValues:
    """What isolation beds are worth beyond their own ward, at each of some numbers of `beds`."""

    beds: Counts
    rent: Amounts
    """(periods, beds): what the ordinary side loses in a period. The last row serves later periods too."""
    final_patients: Amounts = field(default_factory=lambda: np.zeros(1))
    final_cost: Amounts | None = None
    """(final_patients, beds): the cost to go once the last day is over, if any."""
    steadying: float = 0.0
    """A price on each bed returned, beyond the scenario's, that keeps the advice from going to and fro."""
    least_shortage: int = 1
    """A day with any shortage counts as at least so many patients without a bed."""
    most_risk: float | None = None
    """Whatever they cost, today's beds leave no more than this chance of a shortage on the days that the next
    review would be too late for."""

    def at(self, table: Amounts, beds: Counts) -> Amounts:
        """Each row at other numbers of beds, along straight lines that go on beyond its ends."""
        if len(self.beds) == 1:
            return np.repeat(table, len(beds), axis=1)
        below = np.clip(np.searchsorted(self.beds, beds) - 1, 0, len(self.beds) - 2)
        slopes = np.diff(table) / np.diff(self.beds)
        return np.asarray(table[:, below] + slopes[:, below] * (beds - self.beds[below]))
