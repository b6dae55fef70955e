"""The past counts that a window has: a season's, or those of a file imported into a scenario."""

from dataclasses import dataclass
from datetime import timedelta
from typing import TYPE_CHECKING

from bedcore import Scenario
from bedcore_gui.charts.over_time import Observed

if TYPE_CHECKING:
    from bedcore import History

SAMPLE_NAME = "the synthetic sample (made-up data)"


@dataclass(frozen=True, eq=False)
class Imported:
    """Past epidemic counts, of which `share` are this hospital's."""

    name: str
    history: "History"
    share: float = 1.0
    neighbours: "History | None" = None

    def observed(self, scenario: Scenario | None = None) -> Observed:
        """The admissions in the scenario's periods, counted back from its first day."""
        from bedcore.data.history import regrouped

        history = self.history
        if scenario and scenario.horizon.start:
            history, days = history.until(scenario.horizon.start - timedelta(1)), scenario.horizon.period_days
            if days % history.period_days == 0 and len(history):
                history = regrouped(history, int(days))
        if history.admissions is None:
            return Observed()
        arrivals = zip(history.starts, (self.share * history.admissions).tolist(), strict=True)
        label = "Synthetic past" if self.name == SAMPLE_NAME else "Observed"
        return Observed(dict(arrivals), history.period_days, label)


def season_counts(history: "History | None", neighbours: "History | None" = None) -> Imported | None:
    if history is None:
        return None
    return Imported(history.source or "this season’s counts", history, neighbours=neighbours)
