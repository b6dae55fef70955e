"""Proposing how admissions were counted: as a running total, over a rolling week, or on weekdays only."""

from dataclasses import replace
from itertools import groupby

import numpy as np

from bedcore.data.detection import vocabulary
from bedcore.data.detection.description import Description, describe
from bedcore.data.detection.quantities import is_daily_average, window_days
from bedcore.data.errors import DataError
from bedcore.data.findings import Findings
from bedcore.data.formats.numbers import Unknown
from bedcore.data.options import ReadOptions
from bedcore.data.totals.conversion import lasting_falls
from bedcore.data.totals.extraction import Extract
from bedcore.data.totals.series import DatedCounts, known_values
from bedcore.data.totals.weekends import silent_weekends
from bedcore.support.messages import Message, Option, Question

_RISES_TO_WARN, _RISES_TO_ASK, _RISES_TO_BE_SURE = 6, 10, 20
_LEAST_STANDING_TOTAL, _CORRECTIONS = 30, 2
_AS_IT_IS = Message("To count each value as it is, use ", Option("cumulative", False), ".")


def with_counting(
    found: list[Extract], options: ReadOptions, may_guess: bool, findings: Findings
) -> ReadOptions:
    """`may_guess` is whether the user left it to the reader to find the admissions."""
    ways = set()
    for each in found:
        values = list(each.counts.series.values())
        if (below := values.count(Unknown.NEGATIVE)) > max(2, len(values) / 10):
            said = f"{below:,} of the {len(values):,} values of {each.measure.name!r} are below zero, as in "
            warning = Question(
                said, "the net changes of a census. Admissions cannot be worked out from those."
            )
            findings.warnings.append(warning)
            findings.guesses |= {"meaning": warning} if may_guess else {}
        if options.cumulative is None and options.rolling is None:
            ways.add(_way_of_counting(each, describe(each.measure, options.where), findings))
    ways = ways - {(None, None)} or ways
    if len(ways) > 1:
        raise DataError("These columns are not all counted alike, so they cannot be added up.", "cumulative")
    cumulative, rolling = ways.pop() if ways else (bool(options.cumulative), options.rolling)
    return replace(options, cumulative=cumulative, rolling=rolling)


def _way_of_counting(found: Extract, said: Description, findings: Findings) -> tuple[bool | None, str | None]:
    name, words, step = said.name, said.words, found.counts.step
    window, is_average = window_days(words), vocabulary.AVERAGE(words)
    if step > 1 and window in (None, 1, step) and is_daily_average(words):
        findings.notes.append(
            f"Read {name!r} as an average per day, and multiplied it by {step}. " + _AS_IT_IS
        )
        return False, "average"
    if step == 1 and window == 7:
        kind = "average" if is_average else "sum"
        note = f"Read {name!r} as the {kind} of the 7 days up to each date, and took each week's last. "
        findings.notes.append(note + _AS_IT_IS)
        return False, kind
    if step == 1 and is_average:
        findings.guesses["cumulative"] = (
            f"{name!r} is an average, which is smoother and later than the days' own."
        )
        return False, None
    if (window or 0) > step or (window is None and (is_average or vocabulary.ROLLING(words))):
        kind = "an average" if is_average else "a rolling sum"
        span = f"over {window} days" if window else "over days that its name does not give"
        message = f"{name!r} looks like {kind} {span}, from which admissions cannot be worked out."
        raise DataError(message, "cumulative", [False])
    if cumulative := is_cumulative(found, said, findings):
        if len(found.parts.labels) == 1 and (falls := lasting_falls(found, [])):
            as_census = Message(" To read it as one, use ", Option("census", said.key), ".")
            raise DataError(falls[0] + as_census, "cumulative", (True, False))
        return True, None
    if np.mean(np.array(list(known_values(found.counts.series).values())) % 1 > 0) > 0.5:
        findings.guesses["cumulative"] = (
            f"{name!r} holds fractions. Check that it is not a rate or an average."
        )
    elif step > 1 and vocabulary.DAILY(words):
        findings.guesses["cumulative"] = (
            f"{name!r} is said to be daily, but is read as the count of {step} days."
        )
    else:
        return cumulative, None
    return False, None


def is_cumulative(found: Extract, said: Description, findings: Findings) -> bool | None:
    """Judged by the words that describe it, then by its shape. None until it has fallen or risen enough."""
    name, values = said.name, np.array(list(known_values(found.counts.series).values()))
    steps = np.diff(values)
    rises, falls = int((steps > 0).sum()), int((steps < 0).sum())
    longest = max((len(list(run)) for held, run in groupby(steps >= 0) if held), default=0)
    # The steps of a running total are as noisy as counts; a model's curve or a formula is smooth.
    is_smooth = bool(np.all(np.abs(np.diff(steps, n=2)) <= 4 + 0.1 * np.abs(steps[2:])))
    is_total = vocabulary.HAS_TOTAL(name) and not falls
    is_noted = vocabulary.CUMULATIVE(found.measure.table.remarks) and 2 * longest >= len(steps)
    if vocabulary.CUMULATIVE(said.words):
        reason = "its name says so"
    elif vocabulary.NEW(name):
        return False
    elif is_noted and rises > max(2, 2 * falls):
        reason = "the file's notes say so"
    elif falls > rises / 10 or values[-1] < 0.9 * values.max():
        return False if falls > _CORRECTIONS else None
    elif rises < 3 or (not is_total and (is_smooth or rises < _RISES_TO_ASK)):
        hint = Message(
            f"{name!r} never falls. If it is a running total, use ", Option("cumulative", True), "."
        )
        stands_high = len(steps) > 5 and values[0] > _LEAST_STANDING_TOTAL + np.ptp(values)
        if not falls and (
            (stands_high and (rises or is_total)) or (rises >= _RISES_TO_WARN and np.ptp(steps) > 1)
        ):
            findings.guesses["cumulative"] = hint
        elif not falls and rises >= 3:
            findings.notes.append(hint)
        return False if falls > _CORRECTIONS else None
    elif is_smooth or falls or rises < _RISES_TO_BE_SURE:
        message = f"{name!r} {'hardly ever' if falls else 'never'} falls. Say whether it is cumulative."
        raise DataError(message, "cumulative", (True, False))
    else:
        reason = "it never falls"
    findings.notes.append(f"Read {name!r} as a cumulative count, since {reason}, and took its differences.")
    return True


def with_weekends(
    admissions: DatedCounts, census: DatedCounts | None, options: ReadOptions, findings: Findings
) -> ReadOptions:
    if options.missing is not None or not (silent := silent_weekends(admissions)):
        return options
    said = f"{'Sundays' if silent.days == 1 else 'Weekends'} have no admissions"
    if admissions.cumulative or silent.monday_ratio > 1 + silent.days / 2:
        way, said = "spread", f"{said}, and Mondays seem to hold them, so they are spread back."
    elif census and all(census.series.get(day) == 0 for day in silent.dates):
        way, said = "estimate", f"{said} and no patients, as if no return is made. Estimates are used."
    else:
        ways = Option("missing", choices=("spread", "estimate", "zero"))
        said += ". Say whether Mondays hold them, they are not counted, or there are none, with "
        findings.warnings.append(Question(said, ways, "."))
        return options
    findings.guesses["missing"] = Message(
        f"{said} If that is right, say so with ", Option("missing", way), "."
    )
    return replace(options, missing=way)
