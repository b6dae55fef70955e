"""Running totals, rolling sums and averages, made ready to be summed into periods."""

from dataclasses import replace
from datetime import timedelta
from itertools import groupby

import numpy as np

from bedcore.data.errors import DataError
from bedcore.data.findings import Findings
from bedcore.data.options import WEEKDAYS, ReadOptions
from bedcore.data.totals.chaining import chained_rises
from bedcore.data.totals.extraction import Extract
from bedcore.data.totals.periods import make_calendar
from bedcore.data.totals.series import DatedCounts, known_values
from bedcore.data.wording import listed_days
from bedcore.support.messages import Question

# A running total has been left if it misses this many admissions, over at least so many days.
_LEAST_MISSED, _SHORTEST_STANDSTILL = 12, 4


def as_admissions(found: Extract, options: ReadOptions, findings: Findings) -> DatedCounts:
    counts, name = found.counts, found.measure.name
    if options.rolling:
        counts = _every_seventh_day(counts, name, options) if counts.step == 1 else counts
        factor = counts.step if options.rolling == "average" else 1
        return replace(
            counts, series={d: n * factor if isinstance(n, float) else n for d, n in counts.series.items()}
        )
    if not options.cumulative:
        return counts
    findings.warnings += lasting_falls(found, findings.notes)[:3]
    if not options.chained:
        return _until_it_stopped(replace(counts, cumulative=True), name, options, findings)
    if not (rises := chained_rises(found.parts, counts.step)):
        raise DataError(f"{name!r} is a running total, and too few sites have it twice in a row.")
    return replace(counts, series={day - timedelta(found.lag): n for day, n in rises.items()})


def lasting_falls(found: Extract, notes: list[str]) -> list[str]:
    """A small fall is a correction, and is noted. A lasting one means that it is not a running total."""
    lasting = []
    for label, days, values in found.parts.each():
        fell = np.diff(values) < 0
        if not fell.any():
            continue
        subject, when = repr(found.measure.name) + f" for {label}" * bool(label), listed_days(days[1:][fell])
        if (
            max(len(list(run)) for is_fall, run in groupby(fell) if is_fall) < 3
            and values[-1] >= 0.9 * values.max()
        ):
            notes.append(f"The cumulative {subject} falls on {when}: taken as corrections.")
        else:
            lasting.append(
                f"{subject} should be cumulative but falls on {when}. It may be a census of patients in "
                "hospital, from which admissions cannot be worked out."
            )
    return lasting


def _until_it_stopped(
    counts: DatedCounts, name: str, options: ReadOptions, findings: Findings
) -> DatedCounts:
    known = {day: n for day, n in known_values(counts.series).items() if day <= (options.as_of or day)}
    days, totals = list(known), list(known.values())
    moved = next((at for at in range(len(days) - 1, 0, -1) if totals[at] != totals[at - 1]), 0)
    if not moved or options.trust:
        return counts
    start, still = max(0, moved - max(1, 7 // counts.step)), (days[-1] - days[moved]).days
    usual = (totals[moved] - totals[start]) / (days[moved] - days[start]).days
    if still < _SHORTEST_STANDSTILL or usual * min(still, 7) < _LEAST_MISSED:
        return counts
    findings.warnings.append(
        Question(
            f"The running total {name!r} has not moved since {days[moved]}, after about {7 * usual:,.0f} "
            "admissions a week. It seems to be no longer kept up, so the later dates are left out."
        )
    )
    return replace(counts, series={day: n for day, n in counts.series.items() if day <= days[moved]})


def _every_seventh_day(counts: DatedCounts, name: str, options: ReadOptions) -> DatedCounts:
    """Adding up seven daily reports of the past week would count each patient seven times."""
    weeks = make_calendar(min(counts.series), 1, 7, options.first_weekday)
    starts = {day - timedelta(6): value for day, value in counts.series.items()}
    series = {start: value for start, value in starts.items() if weeks.start_of(start) == start}
    if not known_values(series):
        raise DataError(
            f"{name!r} spans 7 days, but has no value on a week's last day.", "week_start", WEEKDAYS
        )
    return DatedCounts(series, 7, sorted({weeks.start_of(day) for day in counts.incomplete}))
