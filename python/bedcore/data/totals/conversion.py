"""Running totals, rolling sums and averages, made ready to be summed into periods."""

from dataclasses import replace
from datetime import date, timedelta
from itertools import groupby

import numpy as np

from bedcore.data.arrays import named_days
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
_DAYS_WARNED = 28  # After that, a site that stands still is taken to have closed.
_FEW_PARTS = 4  # Among more, one that stops hardly moves the sum.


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
        return _until_it_stopped(found, options, findings)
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


def _until_it_stopped(found: Extract, options: ReadOptions, findings: Findings) -> DatedCounts:
    counts, name = replace(found.counts, cumulative=True), repr(found.measure.name)
    series = {name: known_values(counts.series)}
    for label, own, values in found.parts.each() if 1 < len(found.parts.labels) <= _FEW_PARTS else ():
        starts = (date.fromordinal(day - found.lag) for day in own.tolist())
        series[f"{name} for {label}"] = dict(zip(starts, values.tolist(), strict=True))
    trusted = max(named_days(options.trust, "trust"), default=date.min)
    for subject, known in series.items():
        days = [day for day in known if day <= (options.as_of or day)]
        moved = next((at for at in range(len(days) - 1, 0, -1) if known[days[at]] > known[days[at - 1]]), 0)
        if not moved or trusted > days[moved]:
            continue
        start, last = days[max(0, moved - max(1, 7 // counts.step))], days[moved]
        usual, still = (known[last] - known[start]) / (last - start).days, (days[-1] - last).days
        if still >= _SHORTEST_STANDSTILL and usual * min(still, 7) >= _LEAST_MISSED:
            said = f"The running total {subject} has not moved since {last}, after about {7 * usual:,.0f} "
            said += "admissions a week. It seems to be no longer kept up"
            if subject == name:
                findings.warnings.append(Question(said, ", so its later counts are left out."))
                return replace(counts, series={day: n for day, n in counts.series.items() if day <= last})
            findings.warnings += [f"{said}. If so, the sum is too low."] if still <= _DAYS_WARNED else []
    return counts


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
