"""Running the checks on a history's last weeks."""

from bedcore.data.history import History
from bedcore.data.plausibility.doubt import Doubt, Screened


def screen(history: History) -> Screened:
    """Pass on the days that the publisher flags as incomplete."""
    days = tuple(day for day in history.incomplete if day not in history.trusted)
    if not days:
        return Screened(history, (), 1.0)
    message = f"The publisher marks {days[0]} to {days[-1]} as incomplete."
    return Screened(history, (Doubt("incomplete", days, message, False),), 1.25)
