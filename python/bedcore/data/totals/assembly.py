"""From a file's dated counts to a `History` in periods, with the days that they were summed from."""

import math
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta

from bedcore.data.errors import DataError
from bedcore.data.findings import Findings
from bedcore.data.history import History, unchecked_copy
from bedcore.data.options import Reading, ReadOptions
from bedcore.data.totals.periods import Calendar, census_by_period, make_calendar, sum_periods
from bedcore.data.totals.series import DatedCounts, Observed, known_values
from bedcore.data.wording import listed, period_name
from bedcore.support.messages import Message, Option, Question, questions_first
from bedcore.support.wording import counted


def assemble(observed: Observed, source: str, findings: Findings) -> History:
    main, options = observed.admissions or observed.census, observed.options
    assert main
    trusted = History((), ()).trusting(options.trust).trusted
    period_days = options.period_days or (
        "file" if len(main.series) == 1 and not observed.admissions else None
    )
    period_days = _finest_period(main) if period_days == "file" else period_days
    calendar = make_calendar(min(main.series), main.step, period_days, options.first_weekday)
    rows = replace(calendar, days=main.step)
    incomplete = sorted(set(main.incomplete) - set(map(rows.start_of, trusted)))
    # Single days of admissions stay, marked: the checks estimate them, and their census still serves.
    keeps_marked = observed.admissions is not None
    left_out = [] if calendar.days == 1 and keeps_marked else incomplete
    history = _in_periods(observed, calendar, left_out, options, findings)
    guesses = findings.guesses
    reading = Reading(
        **replace(options, add_up=options.add_up or "add_up" in guesses).keywords(), guesses=guesses
    )
    marks = {"incomplete": tuple(incomplete), "trusted": trusted, "source": source, "reading": reading}
    daily = None
    if main.step == 1 < calendar.days and _finest_period(main) == 1:
        with suppress(DataError):
            days = _in_periods(observed, rows, [] if keeps_marked else incomplete, options, Findings())
            daily = unchecked_copy(days, **marks)
    census = [n for day, n in known_values(main.series).items() if day <= (options.as_of or day)]
    if not observed.admissions and len(census) >= 7 and not any(census):
        findings.warnings.append(Question("Every count is 0. Some publishers write 0 for a missing return."))
    asked = (Question(guesses[name]) for name in sorted(guesses, key="meaning".__ne__))
    warnings = tuple(questions_first([*asked, *findings.warnings]))
    history = unchecked_copy(
        history, daily=daily, notes=tuple(dict.fromkeys(findings.notes)), warnings=warnings, **marks
    )
    return history if options.as_of is None else history.until(options.as_of)


def _finest_period(counts: DatedCounts) -> int:
    """A running total may have a row for each day, and yet be known only at each week's end."""
    if not counts.cumulative or counts.step > 1:
        return counts.step
    known = known_values(counts.series)
    return 1 if any(day - timedelta(1) in known for day in known) else 7


def _in_periods(
    observed: Observed, calendar: Calendar, incomplete: list[date], options: ReadOptions, findings: Findings
) -> History:
    name = period_name(calendar.days)
    levels = census_by_period(observed.census.series, calendar) if observed.census else None
    totals = None
    if observed.admissions:
        missing = options.missing if options.missing in ("zero", "estimate") else "skip"
        totals = sum_periods(
            observed.admissions.series, calendar, observed.admissions.cumulative, missing, findings
        )
        starts = list(totals)
    else:
        assert observed.census and levels
        # The census of a period is that of its end, so the last must be over.
        last = max(known_values(observed.census.series))
        starts = [start for start in levels if calendar.rows_of(start)[-1] <= last]
    if flagged := sorted(set(map(calendar.start_of, incomplete)) & set(starts)):
        starts = [start for start in starts if start not in flagged]
        said = f"Left out {counted(len(flagged), 'incomplete ' + name)}, starting {listed(flagged)}. "
        span = f"{flagged[0]}..{flagged[-1] + timedelta(calendar.days - 1)}"
        findings.notes.append(Message(said, "To count them, use ", Option("trust", span), "."))
    if not starts:
        raise DataError(
            f"The counts do not cover one whole {name}.", "period_days", {calendar.step} - {calendar.days}
        )
    admissions = None if totals is None else [totals[start] for start in starts]
    if levels is None:
        return History(starts, admissions, period_days=calendar.days)
    if absent := [start for start in starts if start not in levels]:
        findings.notes.append(
            f"There is no census for {counted(len(absent), name)}, starting {listed(absent)}."
        )
    ends, means = zip(*(levels.get(start, (math.nan, math.nan)) for start in starts), strict=True)
    return History(starts, admissions, ends, calendar.days, mean_census=means)
