"""Faults that reach further back than the last weeks: a template's zeros, and columns swapped throughout."""

from datetime import timedelta

import numpy as np

from bedcore.data.history import History, unchecked_copy
from bedcore.data.plausibility.doubt import Doubt
from bedcore.data.plausibility.recent import worded_doubt

_TEMPLATE_DAYS = 7
_LEAST_WEEK_BEFORE = 30
_LEAST_CENSUS_BEFORE = 15
_SHORTEST_STAY_DAYS = 0.4


def without_blank_ending(history: History) -> tuple[History, list[Doubt]]:
    """A busy series that stops dead for a week or more has rows that nobody has filled in yet."""
    columns = [counts for counts in (history.admissions, history.census) if counts is not None]
    if any(counts[-1] > 0 for counts in columns):
        return history, []
    filled = np.flatnonzero(np.nansum(columns, axis=0))
    kept = int(filled[-1]) + 1 if len(filled) else 0
    blank, step = history.starts[kept:], history.period_days
    if (
        not kept
        or len(blank) * step < _TEMPLATE_DAYS
        or (history.trusted and history.trusted[-1] >= blank[0])
    ):
        return history, []
    if history.census is not None and history.census[kept - 1] >= 0:
        was_busy = history.census[kept - 1] >= _LEAST_CENSUS_BEFORE
    else:
        week = columns[0][max(0, kept - max(1, 7 // step)) : kept]
        was_busy = np.median(week) * 7 / step >= _LEAST_WEEK_BEFORE
    if not was_busy:
        return history, []
    complaint = "Every count for {when} is zero, straight after a busy time, as in rows not yet filled in."
    doubt = worded_doubt("zeros", blank, step, complaint, "They are left out.", set_aside=True)
    return history.until(blank[0] - timedelta(1)), [doubt]


def with_columns_in_place(history: History) -> tuple[History, list[Doubt]]:
    """Each day's admissions cannot be several times the patients in hospital, week after week."""
    admissions, census = history.admissions, history.census
    if admissions is None or census is None or history.period_days != 1 or len(history) < 7:
        return history, []
    if not 7 <= census[-28:].sum() < _SHORTEST_STAY_DAYS * admissions[-28:].sum():
        return history, []
    if (
        history.starts[0] in history.trusted
        or not np.mean(census < admissions) > 0.8
        or np.isnan(census).any()
    ):
        return history, []
    complaint = "The admissions for {when} are several times the census, so the columns look swapped."
    doubt = worded_doubt("swapped", history.starts, 1, complaint, "They are read the other way round.", True)
    return unchecked_copy(history, admissions=census, census=admissions, mean_census=None), [doubt]
