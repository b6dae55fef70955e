"""Summing days or weeks into periods."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta
from numbers import Real

from bedcore.data.errors import DataError
from bedcore.data.findings import Findings
from bedcore.data.formats.numbers import Unknown
from bedcore.data.options import MISSING
from bedcore.data.totals.series import Series, known_values
from bedcore.data.wording import listed, period_name
from bedcore.support.messages import Message, Option
from bedcore.support.wording import counted

_SMALL_COUNT = 5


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


def make_calendar(first: date, step: int, period_days: int | None, weekday: int | None) -> Calendar:
    days = max(step, 7) if period_days is None else period_days
    if not (isinstance(days, Real) and 1 <= days <= 366) or days % step:
        raise DataError(
            f"Rows that each cover a {period_name(step)} cannot make periods of {days} days.",
            "period_days",
            sorted({step, max(step, 7), 2 * max(step, 7)}),
        )
    if weekday is None:
        weekday = 0 if step == 1 and days % 7 == 0 else first.weekday()
    elif step > 1 and weekday != first.weekday():
        raise DataError(f"The file's own weeks start on {first:%A}, and cannot be cut elsewhere.")
    return Calendar(first + timedelta((weekday - first.weekday()) % 7), int(days), step)


def sum_periods(
    series: Series, calendar: Calendar, cumulative: bool, missing: str, findings: Findings
) -> dict[date, float]:
    """The total of each whole period. Those that cannot be known are left out, with a note."""
    known = known_values(series)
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
        elif missing == "estimate" and calendar.days == 1 and len(near := _around(known, start)) > 3:
            totals[start] = sum(near) / len(near)
            filled.append(start)
        else:
            gaps.append(start)
    name = period_name(calendar.days)
    if not cumulative and calendar.days > calendar.step and missing == "skip" and len(gaps) > len(totals):
        said = (
            f"Most {name}s have days that are missing, blank or suppressed (starting {listed(gaps)}). Say "
            "whether a missing day means zero or should be estimated. To give hidden counts a value, use "
        )
        raise DataError(Message(said, Option("suppressed"), "."), "missing", MISSING[1:3])
    if not totals:
        said = f"The counts, from {first} to {last}, do not cover one whole {name}."
        raise DataError(said, "period_days", [calendar.step] if calendar.step < calendar.days else [])
    how = "as zero" if missing == "zero" else "at the average of the other days"
    for starts, note in (
        (part, f"Left out {counted(len(part), 'part ' + name)} at the ends of the data"),
        (gaps, f"Left out {counted(len(gaps), name)} with a gap, where counts are missing"),
        (fallen, f"Left out {counted(len(fallen), name)} over which the cumulative count falls"),
        (filled, f"Counted missing days {how} in {counted(len(filled), name)}"),
    ):
        if starts:
            findings.notes.append(f"{note}, starting {listed(starts)}.")
    if gaps and missing == "skip" and not cumulative and Unknown.SUPPRESSED not in series.values():
        _offer_zeros(known, calendar, findings)
    return totals


def _around(known: dict[date, float], day: date) -> list[float]:
    return [known[near] for offset in range(-3, 4) if (near := day + timedelta(offset)) in known]


def _offer_zeros(known: dict[date, float], calendar: Calendar, findings: Findings) -> None:
    """Many systems write no row for a day with no admissions, and leaving such days out hides the quiet."""
    offer = Message("If a date with no count had no admissions, use ", Option("missing", "zero"), ".")
    rows = (max(known) - min(known)).days // calendar.step + 1
    if min(known.values()) <= _SMALL_COUNT:
        findings.notes.append(offer)
    if min(known.values()) == 1 and rows - len(known) > 2:
        findings.warnings.append(
            "No count in the file is 0, but small ones lie beside missing dates. " + offer
        )
    positive = [count for count in known.values() if count]
    least = min(positive, default=0)
    if least > 2 and positive.count(least) > max(2, len(positive) / 5) and len(known) < 0.9 * rows:
        said = f"Many counts are missing, and none is between 0 and {least:g}. If they were hidden for being "
        findings.warnings.append(said + f"small, the level is too high: write them as <{least:g}.")


def census_by_period(series: Series, calendar: Calendar) -> dict[date, tuple[float, float]]:
    """Each period's last value, and its mean."""
    values = defaultdict(list)
    for day, value in known_values(series).items():
        values[calendar.start_of(day)].append(value)
    return {start: (found[-1], sum(found) / len(found)) for start, found in values.items()}
