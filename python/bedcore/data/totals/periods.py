"""Summing days or weeks into periods."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta

from bedcore.data.errors import DataError
from bedcore.data.formats.numbers import Unknown
from bedcore.data.totals.parts import Series
from bedcore.data.wording import listed, period_name
from bedcore.support.wording import counted

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
MISSING = ("skip", "zero", "estimate")


@dataclass(frozen=True)
class Calendar:
    """Periods of `days` days, one of which starts on `origin`, filled by rows that cover `step` days."""

    origin: date
    days: int
    step: int

    def start_of(self, day: date) -> date:
        return day - timedelta((day - self.origin).days % self.days)

    def rows_of(self, start: date) -> list[date]:
        return [start + timedelta(offset) for offset in range(0, self.days, self.step)]


def make_calendar(first: date, step: int, period_days: int | None, week_start: str | int | None) -> Calendar:
    days = max(step, 7) if period_days is None else period_days
    if not 1 <= days <= 366 or days % step:
        raise DataError(
            f"Rows that each cover a {period_name(step)} cannot make periods of {days} days.",
            "period_days",
            sorted({step, max(step, 7), 2 * max(step, 7)}),
        )
    if week_start is None:
        weekday = 0 if step == 1 and days % 7 == 0 else first.weekday()
    else:
        spelt = str(week_start).strip().lower()
        found = [n for n, name in enumerate(WEEKDAYS) if spelt in (name, name[:3], str(n))]
        if not found:
            raise DataError(f"{week_start!r} is not a day of the week.", "week_start", WEEKDAYS)
        weekday = found[0]
        if step > 1 and weekday != first.weekday():
            raise DataError(f"The file's own weeks start on {first:%A}, and cannot be cut elsewhere.")
    return Calendar(first + timedelta((weekday - first.weekday()) % 7), int(days), step)


def sum_periods(
    series: Series, calendar: Calendar, cumulative: bool, missing: str, notes: list[str]
) -> dict[date, float]:
    """The total of each whole period. Those that cannot be known are left out, with a note."""
    known = {day: value for day, value in series.items() if isinstance(value, float)}
    span = series if missing == "zero" and not cumulative else known
    first, last = min(span), max(span)
    before = timedelta(calendar.step)
    if cumulative and known[first] == 0:
        known[first - before] = 0.0
    totals: dict[date, float] = {}
    part, gaps, filled, fallen = [], [], [], []
    for offset in range(0, (last - calendar.start_of(first)).days + 1, calendar.days):
        start = calendar.start_of(first) + timedelta(offset)
        days = calendar.rows_of(start)
        values = [known[day] for day in days if day in known]
        if start < first or days[-1] > last or (cumulative and start == first and known[first] > 0):
            part.append(start)
        elif cumulative:
            if days[-1] not in known or start - before not in known:
                gaps.append(start)
            elif known[days[-1]] < known[start - before]:
                fallen.append(start)
            else:
                totals[start] = known[days[-1]] - known[start - before]
        elif len(values) == len(days):
            totals[start] = sum(values)
        elif missing == "zero" and all(
            day in known or series.get(day, Unknown.BLANK) is Unknown.BLANK for day in days
        ):
            totals[start] = sum(values)
            filled.append(start)
        elif missing == "estimate" and 2 * len(values) > len(days):
            totals[start] = sum(values) * len(days) / len(values)
            filled.append(start)
        else:
            gaps.append(start)
    name = period_name(calendar.days)
    if not cumulative and calendar.days > calendar.step and missing == "skip" and len(gaps) > len(totals):
        raise DataError(
            f"Most {name}s have days that are missing, blank or suppressed (starting {listed(gaps)}). "
            "Say whether a missing day means zero or should be estimated. "
            "Set suppressed to give hidden counts a value.",
            "missing",
            MISSING[1:],
        )
    if not totals:
        raise DataError(f"The counts, from {first} to {last}, do not cover one whole {name}.")
    how = "as zero" if missing == "zero" else "at the average of the other days"
    for starts, note in (
        (part, f"Left out {counted(len(part), 'part ' + name)} at the ends of the data"),
        (gaps, f"Left out {counted(len(gaps), name)} with a gap, where counts are missing"),
        (fallen, f"Left out {counted(len(fallen), name)} over which the cumulative count falls"),
        (filled, f"Counted missing days {how} in {counted(len(filled), name)}"),
    ):
        if starts:
            notes.append(f"{note}, starting {listed(starts)}.")
    return totals


def census_by_period(series: Series, calendar: Calendar) -> dict[date, tuple[float, float]]:
    """Each period's last value, and its mean."""
    values = defaultdict(list)
    for day, value in sorted(series.items()):
        if isinstance(value, float):
            values[calendar.start_of(day)].append(value)
    return {start: (found[-1], sum(found) / len(found)) for start, found in values.items()}
