"""From a list of stays to daily admissions and census, allowing for how the list was extracted."""

from dataclasses import replace
from datetime import date

import numpy as np

from bedcore.data.arrays import Counts
from bedcore.data.detection.measures import Measure
from bedcore.data.detection.selection import label_columns
from bedcore.data.findings import Findings
from bedcore.data.options import ReadOptions
from bedcore.data.stays.classes import inpatients_only
from bedcore.data.stays.listing import OPEN, Stays, read_stays
from bedcore.data.stays.repeats import one_row_a_stay
from bedcore.data.totals.series import DatedCounts, Series
from bedcore.support.wording import counted

_FEWEST_STAYS = 10
_RECENT_DAYS = 14


def count_stays(
    measure: Measure, discharge: str | None, options: ReadOptions, findings: Findings
) -> tuple[DatedCounts, Series | None]:
    """The admissions; and the patients in a bed at the end of each day, if there are dates of discharge."""
    stays = read_stays(measure, discharge, options, findings)
    stays = _reopened(one_row_a_stay(inpatients_only(stays, options, findings), findings), findings)
    first, last = int(stays.starts.min()), int(stays.starts.max())
    dates = [date.fromordinal(day) for day in range(first, last + 1)]
    admitted: Counts = np.bincount(stays.starts - first).astype(float)
    findings.notes.append(
        f"Counted {counted(len(stays), 'admission')}, one to a row; a day with no row has none."
    )
    admissions: Series = dict(zip(dates[:: stays.step], admitted[:: stays.step].tolist(), strict=True))
    if stays.discharge is None:
        return DatedCounts(admissions, stays.step), None
    findings.notes.append(
        f"Took the census from {stays.discharge!r}. It counts only the stays in the file; one with no "
        "discharge date is still in hospital."
    )
    left = np.bincount(stays.ends[stays.ends <= last] - first, minlength=len(dates))
    sound = len(dates) - _days_missing_open_stays(stays, findings)
    census: Series = dict(zip(dates[:sound], np.cumsum(admitted - left).tolist(), strict=False))
    return DatedCounts(admissions, 1, dates[sound:]), census


def _reopened(stays: Stays, findings: Findings) -> Stays:
    """Some systems give an open stay the day of the extract, so that everyone seems to leave on it."""
    last = int(stays.ends.max())
    if last == OPEN or len(stays) < _FEWEST_STAYS:
        return stays
    on_last = stays.ends == last
    days_before = max(1, min(_RECENT_DAYS, last - int(stays.starts.min())))
    usual = np.count_nonzero((stays.ends >= last - days_before) & ~on_last) / days_before
    if on_last.sum() < max(4, 1.8 * usual, usual + 3 * np.sqrt(usual)):
        return stays
    day = date.fromordinal(last)
    found = f"No stay is open, but {on_last.sum():,} end on {day}, against {usual:.0f} on a usual day"
    for name in label_columns(stays.table):
        labels = stays.table.columns[name].take(stays.rows)
        commonest = int(labels.take(on_last).uses.argmax())
        is_marked = labels.codes == commonest
        if 2 * is_marked.sum() > on_last.sum() and on_last[is_marked].all():
            findings.notes.append(
                f"{found}. Those with {labels.cells[commonest]!r} in {name!r} are taken as open."
            )
            return replace(stays, ends=np.where(is_marked, OPEN, stays.ends))
    findings.warnings.append(
        f"{found}. That looks like the day of the extract, so they are taken to be still in hospital."
    )
    return replace(stays, ends=np.where(on_last, OPEN, stays.ends))


def _days_missing_open_stays(stays: Stays, findings: Findings) -> int:
    """An extract of finished stays lacks the latest admissions, back as far as a long stay."""
    last_in, last_out = int(stays.starts.max()), int(stays.ends.max())
    if last_out == OPEN or len(stays) < _FEWEST_STAYS:
        return 0
    long_stay = int(np.quantile(stays.ends - stays.starts, 0.9))
    days = min(last_in + long_stay - last_out, (last_in - int(stays.starts.min())) // 2)
    # A list made long after its last admission has the same look, but its last discharges trail off.
    lately = np.count_nonzero(stays.ends > last_in - long_stay)
    if days <= 0 or lately < _FEWEST_STAYS / 2 or 2 * (last_out - last_in) > long_stay:
        return 0
    findings.warnings.append(
        f"No stay in the file is open, so it seems to list only patients who had left by "
        f"{date.fromordinal(last_out)}. The counts from {date.fromordinal(last_in - days + 1)} "
        "are then too low, and are taken as incomplete. Export the patients still in hospital too."
    )
    return days
