"""The epidemic curve that a scenario's numbers imply, without solving it."""

from dataclasses import dataclass

from bedcore.engine.core_model import core_model
from bedcore.engine.simulation import Counts, draw_futures, whole_quantile
from bedcore.scenario import Scenario

_PATH_PERIODS = 20_000


@dataclass(frozen=True, eq=False)
class Outlook:
    """Epidemic arrivals in each period: the median and the 90% range."""

    median: Counts
    low: Counts
    high: Counts


def arrival_outlook(scenario: Scenario) -> Outlook:
    """Quick enough to follow typing, since it draws a few hundred futures and decides nothing."""
    paths = max(200, _PATH_PERIODS // scenario.horizon.periods)
    arrivals = draw_futures(scenario, core_model(scenario), paths, 0, 1).counts["epidemic_arrivals"]
    return Outlook(*(whole_quantile(arrivals, share) for share in (0.5, 0.05, 0.95)))
