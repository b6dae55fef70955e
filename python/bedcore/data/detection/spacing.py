"""How much time each row covers."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from datetime import date
from itertools import pairwise

from bedcore.data.detection import vocabulary
from bedcore.data.detection.timeline import Timeline
from bedcore.data.errors import DataError
from bedcore.data.wording import listed
from bedcore.support.messages import Message, Option


def spacing(
    days: Sequence[date], timeline: Timeline, remarks: str, week_ending: bool | None, notes: list[str]
) -> tuple[int, int]:
    """The days that one row covers, and how many days its date lies after the first of them."""
    name = " ".join(timeline.columns)
    if timeline.numbered_weeks:
        other = Option("week_start", "sunday" if days[0].weekday() == 0 else "monday")
        said = f"Numbered weeks are taken to start on {days[0]:%A}, the first on {days[0]}. If not, use "
        notes.append(Message(said, other, "."))
        return 7, 0
    step = _step(days, vocabulary.WEEK(name) or bool(week_ending))
    if step == 1:
        return 1, 0
    if week_ending is None:
        if vocabulary.ENDING(name) or vocabulary.STARTING(name):
            week_ending = vocabulary.ENDING(name)
        elif stated := re.search(r"week[- ](end|start|begin|commenc)", remarks.lower()):
            week_ending = stated[1] == "end"
        else:
            week_ending = days[0].weekday() >= 5
        end = "last" if week_ending else "first"
        said = f"Each date in {name!r} ({days[0]:%A}s) is taken as the {end} of its {step} days. If not, use "
        notes.append(Message(said, Option("week_ending", not week_ending), "."))
    return step, step - 1 if week_ending else 0


def _step(days: Sequence[date], said_weekly: bool) -> int:
    gaps = [(later - earlier).days for earlier, later in pairwise(days)]
    if not gaps:
        return 7 if said_weekly else 1
    usual = Counter(sorted(gaps)).most_common(1)[0][0]
    if math.gcd(*gaps) % 7 == 0:
        return usual if usual == math.gcd(*gaps) and usual <= 28 and len(gaps) > 2 and not said_weekly else 7
    if usual < 7:
        return 1
    if usual >= 28:
        raise DataError(
            f"The dates are a month or more apart ({listed(days, 3)}). Daily or weekly counts are needed."
        )
    weekday = Counter(day.weekday() for day in days).most_common(1)[0][0]
    odd = next(day for day in days if day.weekday() != weekday)
    raise DataError(
        f"The dates are mostly {usual} days apart, but {odd} is out of step. Correct it or remove it."
    )
