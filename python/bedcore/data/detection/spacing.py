"""How much time each row covers."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from itertools import pairwise

from bedcore.data.detection import vocabulary
from bedcore.data.detection.timeline import Timeline
from bedcore.data.errors import DataError
from bedcore.data.options import ReadOptions
from bedcore.data.wording import listed
from bedcore.support.messages import Message, Option
from bedcore.support.wording import counted


def with_spacing(
    days: Sequence[date], timeline: Timeline, remarks: str, notes: list[str]
) -> tuple[ReadOptions, int, int]:
    """The options with the spacing stated, the days in a row, and how many of them precede its date."""
    name, options = " ".join(timeline.columns), timeline.options
    stated, week_ending = options.row_days, options.week_ending
    said_weekly = vocabulary.WEEK(name) or bool(week_ending) if stated is None else stated == 7
    step = 7 if timeline.numbered_weeks else _step(days, said_weekly)
    # A few dates may lie a week apart by chance, but daily ones cannot each cover a week.
    if stated and step != stated and (len(days) > 3 or (len(days) > 1 and step < stated and step == 1)):
        raise DataError(f"The rows are {counted(step, 'day')} apart, not {stated}.", "row_days", [step])
    step = stated or step
    if timeline.numbered_weeks:
        other = Option("week_start", "sunday" if days[0].weekday() == 0 else "monday")
        said = f"Numbered weeks are taken to start on {days[0]:%A}, the first on {days[0]}. If not, use "
        notes.append(Message(said, other, "."))
    elif step > 1 and week_ending is None:
        if vocabulary.ENDING(name) or vocabulary.STARTING(name):
            week_ending = vocabulary.ENDING(name)
        elif remark := re.search(r"week[- ](end|start|begin|commenc)", remarks.lower()):
            week_ending = remark[1] == "end"
        else:
            week_ending = days[0].weekday() >= 5
        end = "last" if week_ending else "first"
        said = f"Each date in {name!r} ({days[0]:%A}s) is taken as the {end} of its {step} days. If not, use "
        notes.append(Message(said, Option("week_ending", not week_ending), "."))
    lag = step - 1 if week_ending and not timeline.numbered_weeks else 0
    return replace(options, row_days=step, week_ending=week_ending), step, lag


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
