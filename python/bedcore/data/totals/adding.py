"""Adding sites or classes into one series."""

import statistics
from datetime import date

from bedcore.data.formats.numbers import Unknown
from bedcore.data.totals.parts import Series
from bedcore.data.wording import listed


def add_up(parts: dict[str, Series], blank_is_zero: bool, notes: list[str]) -> Series:
    """The parts' sum, unknown on a date where a part that was reporting has no count."""
    if len(parts) == 1:
        return dict(sorted(next(iter(parts.values())).items()))
    days = sorted({day for series in parts.values() for day in series})
    position = {day: index for index, day in enumerate(days)}
    sums: dict[date, float] = {}
    unknown: dict[date, Unknown] = {}
    partial = []
    for label, series in parts.items():
        known = {day: value for day, value in series.items() if isinstance(value, float)}
        for day, value in known.items():
            sums[day] = sums.get(day, 0.0) + value
        unknown |= {
            day: why for day, why in series.items() if isinstance(why, Unknown) and why is not Unknown.BLANK
        }
        if len(known) < len(days):
            partial.append(label)
        if known and not blank_is_zero:
            first, last = position[min(known)], position[max(known)]
            # Publishers leave out rows of zero, but a busy part's absence is a gap or a late report.
            is_busy = statistics.median(known.values()) >= 5 and len(known) > max(2, 0.8 * (last - first))
            if is_busy:
                end = len(days) if len(days) - last <= 7 else last
                unknown |= {
                    day: Unknown.BLANK for day in days[first:end] if day not in known and day not in unknown
                }
    if partial:
        notes.append(
            f"Not every date has a count for {listed(partial)}. A small part, or one that had not started "
            "or had stopped reporting, adds nothing on those dates."
        )
    return {day: unknown[day] if day in unknown else sums.get(day, Unknown.BLANK) for day in days}
