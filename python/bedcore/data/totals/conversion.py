"""From running totals, rolling sums and averages to the admissions of each row's own days."""

from dataclasses import replace
from datetime import timedelta

import numpy as np

from bedcore.data.detection import vocabulary
from bedcore.data.detection.cumulative import check_falls, is_cumulative
from bedcore.data.detection.description import Description
from bedcore.data.detection.quantities import is_too_smooth, window_days
from bedcore.data.errors import DataError
from bedcore.data.findings import Findings
from bedcore.data.options import WEEKDAYS, ReadOptions
from bedcore.data.totals.chaining import chained_rises
from bedcore.data.totals.extraction import Extract
from bedcore.data.totals.periods import make_calendar
from bedcore.data.totals.series import DatedCounts, known_values
from bedcore.support.messages import Message, Option

_AS_IT_IS = Message("To count each value as it is, use ", Option("cumulative", False), ".")
_PLAINLY_ADMISSIONS = vocabulary.INFLOW | vocabulary.Meaning("", "admiss admit")


def as_admissions(
    found: Extract, description: Description, options: ReadOptions, findings: Findings
) -> tuple[DatedCounts, bool]:
    """The counts, and whether the file has a running total. Only chained ones are differenced here."""
    counts, name = found.counts, description.name
    cumulative = options.cumulative
    if cumulative is None:
        if (converted := _from_window(counts, description, options, findings)) is not None:
            return converted, False
        cumulative = is_cumulative(
            counts.series, name, description.words, found.grouping.table.remarks, findings.notes
        )
        if not cumulative:
            _doubt_the_values(counts, description, findings)
    if cumulative:
        check_falls(found.parts, name, options.cumulative is not None, findings)
    if cumulative and options.chained:
        if not (rises := chained_rises(found.parts, counts.step)):
            raise DataError(f"{name!r} is a running total, and too few sites have it twice in a row.")
        counts = replace(counts, series={day - timedelta(found.lag): n for day, n in rises.items()})
    return counts, cumulative


def scaled(counts: DatedCounts, factor: int) -> DatedCounts:
    return replace(
        counts, series={day: n * factor if isinstance(n, float) else n for day, n in counts.series.items()}
    )


def is_daily_average(words: str) -> bool:
    per_day = vocabulary.DAILY(words) or (window_days(words) == 7 and "weekly" not in words.lower())
    return (vocabulary.AVERAGE(words) and per_day) or "per day" in vocabulary.words(
        words.replace("/", " per ")
    )


def _from_window(
    counts: DatedCounts, description: Description, options: ReadOptions, findings: Findings
) -> DatedCounts | None:
    """None where each value is said to be, or may be, a plain count of its own days."""
    name, words, step = description.name, description.words, counts.step
    window, is_average = window_days(words), vocabulary.AVERAGE(words)
    if step > 1 and window in (None, 1, step) and is_daily_average(words):
        findings.notes.append(
            f"Read {name!r} as an average per day, and multiplied it by {step}. " + _AS_IT_IS
        )
        return scaled(counts, step)
    if step == 1 and window == 7:
        kind = "average" if is_average else "sum"
        said = f"Read {name!r} as the {kind} of the 7 days up to each date, and took each week's last. "
        findings.notes.append(said + _AS_IT_IS)
        return scaled(_every_seventh_day(counts, name, options), 7 if is_average else 1)
    if step == 1 and is_average:
        findings.warnings.append(
            f"{name!r} is an average, which is smoother and later than the days' own counts."
        )
        return counts
    if (window or 0) > step or (window is None and (is_average or vocabulary.ROLLING(words))):
        kind = "an average" if is_average else "a rolling sum"
        span = f"over {window} days" if window else "over days that its name does not give"
        raise DataError(
            f"{name!r} looks like {kind} {span}, from which admissions cannot be worked out.",
            "cumulative",
            [False],
        )
    return None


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


def _doubt_the_values(counts: DatedCounts, description: Description, findings: Findings) -> None:
    values, name = np.array(list(known_values(counts.series).values())), description.name
    if np.mean(values % 1 > 0) > 0.5:
        findings.warnings.append(
            f"{name!r} holds fractions. Check that it is a count, not a rate or an average."
        )
    elif counts.step == 1 and not _PLAINLY_ADMISSIONS(name) and is_too_smooth(values):
        said = (
            f"{name!r} changes too little from day to day to be admissions: it may be a rolling sum or a "
            "census. If it is a census, use "
        )
        findings.warnings.append(Message(said, Option("admissions", False), "."))
    elif counts.step > 1 and vocabulary.DAILY(description.words):
        findings.warnings.append(
            f"{name!r} is said to be daily, but is read as the count of {counts.step} days."
        )
