"""The epidemic curve that a scenario's numbers imply, without solving it."""

from dataclasses import dataclass

from bedcore.engine.arrays import Counts, whole_quantile
from bedcore.engine.trial import Trial
from bedcore.scenario import Scenario

_PATH_PERIODS = 20_000


@dataclass(frozen=True, eq=False)
class Outlook:
    """Epidemic arrivals in each period.

    Attributes:
        median: The middle of the futures.
        low: The low end of their 90% range.
        high: Its high end.
    """

    median: Counts
    low: Counts
    high: Counts


def arrival_outlook(scenario: Scenario) -> Outlook:
    """Quick enough to follow typing, since it draws a few hundred futures and decides nothing.

    Args:
        scenario: Its epidemic arrivals are drawn.

    Returns:
        Their median and range, by period.
    """
    paths = max(200, _PATH_PERIODS // scenario.horizon.periods)
    arrivals = Trial.draw(scenario, paths, threads=1).counts["epidemic_arrivals"]
    return Outlook(*(whole_quantile(arrivals, share) for share in (0.5, 0.05, 0.95)))
