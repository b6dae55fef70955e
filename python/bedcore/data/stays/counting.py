"""From a list of stays to daily admissions and census, allowing for how the list was extracted."""

from dataclasses import replace
from datetime import date

import numpy as np

from bedcore.data.arrays import Counts
from bedcore.data.detection.selection import label_columns
from bedcore.data.findings import Findings
from bedcore.data.formats.table import DatedTable
from bedcore.data.options import ReadOptions
from bedcore.data.stays.classes import inpatients_only
from bedcore.data.stays.listing import OPEN, Stays, read_stays
from bedcore.data.stays.repeats import one_row_a_stay
from bedcore.data.totals.series import DatedCounts, Observed, Series
from bedcore.support.messages import Option, Question
from bedcore.support.wording import counted

_FEWEST_STAYS = 10
_RECENT_DAYS = 14
# Of so many patients, over more days than this, somebody would have left.
_FEWEST_OPEN, _SHORT_STAY = 5, 5


def count_stays(
    table: DatedTable, discharge: str | None, options: ReadOptions, findings: Findings
) -> Observed:
    """The admissions; and the patients in a bed at the end of each day, if there are dates of discharge."""
    stays, options = read_stays(table, discharge, options, findings)
    stays, options = inpatients_only(stays, options, findings)
    stays = _reopened(one_row_a_stay(stays, findings), findings)
    first, last = int(stays.starts.min()), int(stays.starts.max())
    dates = [date.fromordinal(day) for day in range(first, last + 1)]
    is_open = (stays.ends == OPEN).all() and len(stays) >= _FEWEST_OPEN and last - first > _SHORT_STAY
    # Of the patients in a bed now, most came lately.
    is_recent = is_open and np.median(stays.starts) > last - (last - first) / 3
    if is_recent and options.census is None:
        said = (
            "Most admissions are recent, as in a list of only the patients in a bed now. If so, export the "
        )
        said += "finished stays too. If it has them, say so with "
        findings.warnings.append(Question(said, Option("census", False), "."))
    elif is_open and options.census:
        if is_recent:
            said = f"Every stay is open, so the file seems to list only the {len(stays):,} patients in a bed "
            said += f"on {dates[-1]}. To show a trend, export the finished stays too. If it has them, use "
            findings.warnings.append(Question(said, Option("census", False), "."))
            return Observed(None, DatedCounts({dates[-1]: float(len(stays))}, 1), options)
        said = "Every stay is open, so no census is taken. If these are only the patients in a bed now, "
        findings.warnings.append(Question(said, "the admissions are too few: export the finished stays too."))
        stays = replace(stays, discharge=None)
    admitted: Counts = np.bincount(stays.starts - first).astype(float)
    findings.notes.append(
        f"Counted {counted(len(stays), 'admission')}, one to a row; a day with no row has none."
    )
    admissions: Series = dict(zip(dates[:: stays.step], admitted[:: stays.step].tolist(), strict=True))
    if stays.discharge is None:
        return Observed(DatedCounts(admissions, stays.step), None, options)
    findings.notes.append(
        f"Took the census from {stays.discharge!r}. It counts only the stays in the file; one with no "
        "discharge date is still in hospital."
    )
    left = np.bincount(stays.ends[stays.ends <= last] - first, minlength=len(dates))
    sound = len(dates) - _days_missing_open_stays(stays, findings)
    census: Series = dict(zip(dates[:sound], np.cumsum(admitted - left).tolist(), strict=False))
    patients = DatedCounts(census, 1) if census and options.census else None
    return Observed(DatedCounts(admissions, 1, dates[sound:]), patients, options)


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
