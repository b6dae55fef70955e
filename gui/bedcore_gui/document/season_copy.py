"""A season as its file stood when it was last read."""

from dataclasses import dataclass, field
from datetime import date
from typing import TYPE_CHECKING, Self

from bedcore.scenario import Scenario
from bedcore.support.records import Record
from bedcore_gui.imported import Imported, season_counts

if TYPE_CHECKING:
    from bedcore import History, Season
    from bedcore.season import Source, Spending


@dataclass(frozen=True)
class SeasonCopy:
    """Two are equal when they would give the same advice. `scenario` is moved on to the latest count."""

    scenario: Scenario
    history: "History | None" = field(hash=False)
    neighbours: "History | None" = field(hash=False)
    doubted: tuple[object, ...]
    earlier_beds: tuple[object, ...]
    """They count against the most conversions, even where they led to the same beds."""
    counted_keys: frozenset[str] = field(compare=False)
    source: "Source | None" = field(compare=False)
    next_day: date | None = field(compare=False)
    log: dict[date, Record] = field(compare=False)
    spending: "Spending" = field(compare=False)

    @property
    def counts(self) -> Imported | None:
        return season_counts(self.history, self.neighbours)

    @classmethod
    def of(cls, season: "Season") -> Self:
        from bedcore.season import COUNTED_KEYS

        history, scenario, log = season.history, season.current_scenario(), season.log()
        earlier = (row for row in log if row["day"] < (scenario.horizon.start or date.max))
        return cls(
            scenario,
            history,
            season.neighbours,
            ()
            if history is None
            else (
                history.trusted,
                history.incomplete,
                history.warnings,
                history.source,
                *season.dated_after_today(),
            ),
            tuple(
                (row["day"], row["isolation_beds"]) for row in earlier if row["isolation_beds"] is not None
            ),
            frozenset(() if history is None else COUNTED_KEYS),
            season.source,
            season.next_day,
            {row["day"]: row for row in log},
            season.spending(),
        )
