"""Telling a running total from a count per day."""

from itertools import groupby

import numpy as np

from bedcore.data.detection import vocabulary
from bedcore.data.errors import DataError
from bedcore.data.findings import Findings
from bedcore.data.totals.parts import Parts
from bedcore.data.totals.series import Series, known_values
from bedcore.data.wording import listed_days
from bedcore.support.messages import Message, Option

_RISES_TO_ASK = 10
_RISES_TO_BE_SURE = 20


def is_cumulative(series: Series, name: str, words: str, remarks: str, notes: list[str]) -> bool:
    """Judged by the `words` that describe it, then by the file's own words and the series' shape."""
    values = np.array(list(known_values(series).values()))
    steps = np.diff(values)
    rises, falls = int((steps > 0).sum()), int((steps < 0).sum())
    longest = max((len(list(run)) for held, run in groupby(steps >= 0) if held), default=0)
    if vocabulary.CUMULATIVE(words):
        reason = "its name says so"
    elif vocabulary.NEW(name) or rises < 3:
        return False
    elif vocabulary.CUMULATIVE(remarks) and 2 * longest >= len(steps) and rises > 2 * falls:
        reason = "the file's notes say so"
    elif falls > rises / 10 or values[-1] < 0.9 * values.max():
        return False
    else:
        # The steps of a running total are as noisy as counts; a model's curve or a formula is smooth.
        is_smooth = bool(np.all(np.abs(np.diff(steps, n=2)) <= 4 + 0.1 * np.abs(steps[2:])))
        is_total = vocabulary.HAS_TOTAL(name) and not falls
        if not is_total and (is_smooth or rises < _RISES_TO_ASK):
            if not falls:
                notes.append(
                    Message(
                        f"{name!r} never falls. If it is a running total, use ",
                        Option("cumulative", True),
                        ".",
                    )
                )
            return False
        if is_smooth or falls or rises < _RISES_TO_BE_SURE:
            raise DataError(
                f"{name!r} {'hardly ever' if falls else 'never'} falls. Say whether it is cumulative.",
                "cumulative",
                (True, False),
            )
        reason = "it never falls"
    notes.append(f"Read {name!r} as a cumulative count, since {reason}, and took its differences.")
    return True


def check_falls(parts: Parts, name: str, insisted: bool, findings: Findings) -> None:
    """A small fall is a correction. A lasting one means that the series is not a running total."""
    lasting = []
    for label, days, values in parts.each():
        falls = days[1:][np.diff(values) < 0]
        if not len(falls):
            continue
        subject = f"{name!r} for {label}" if label else repr(name)
        runs = [len(list(run)) for fell, run in groupby(np.diff(values) < 0) if fell]
        if max(runs) < 3 and values[-1] >= 0.9 * values.max():
            findings.notes.append(
                f"The cumulative {subject} falls on {listed_days(falls)}: taken as corrections."
            )
            continue
        message = (
            f"{subject} should be cumulative but falls on {listed_days(falls)}. It may be a census of "
            "patients in hospital, from which admissions cannot be worked out."
        )
        if not insisted and len(parts.labels) == 1:
            alone = Message(
                " To read it as one, name it as the census, with ", Option("admissions", False), "."
            )
            raise DataError(message + alone, "cumulative", (True, False))
        lasting.append(message)
    findings.warnings += lasting[:3]
