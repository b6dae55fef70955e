"""What the checks found."""

from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from bedcore.data.history import History


@dataclass(frozen=True)
class Doubt:
    """Counts that cannot be true, or are unlikely to be.

    Attributes:
        kind: "incomplete", "zeros", "late", "carried", "backlog", "swapped", "census" or "holiday".
        days: The days in doubt, or the first days of the periods. `History.trusting` takes them.
        message: The warning, which names the days and says what was done.
        set_aside: Whether estimates replace the counts. If not, they are used and the forecast is wider.
    """

    kind: str
    days: tuple[date, ...]
    message: str
    set_aside: bool


class Screened(NamedTuple):
    """A history after its checks.

    Attributes:
        history: The same periods, with estimates in place of the counts that were set aside. Only a last
            week or more of nothing but zeros is left out.
        doubts: What was found, oldest first.
        widening: The factor, 1 or more, by which to multiply the spread of a forecast.
    """

    history: History
    doubts: tuple[Doubt, ...]
    widening: float
