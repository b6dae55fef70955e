"""Reading the stays of a list: when each began, and when it ended or that it has not."""

from dataclasses import dataclass, replace
from datetime import date

import numpy as np

from bedcore.data.detection import vocabulary
from bedcore.data.detection.date_columns import date_columns
from bedcore.data.detection.selection import chosen_rows, label_columns
from bedcore.data.detection.stray_dates import stragglers, swapped, with_strays_mended
from bedcore.data.detection.timeline import Days, dated_rows, read_timeline
from bedcore.data.detection.times import are_utc_midnights
from bedcore.data.errors import DataError
from bedcore.data.findings import Findings
from bedcore.data.formats.column import Cell, Column, Mask, Rows, cell_text
from bedcore.data.formats.dates import is_placeholder_date
from bedcore.data.formats.table import DatedTable
from bedcore.data.options import ReadOptions
from bedcore.support.messages import Message, Option
from bedcore.support.wording import counted

OPEN = date.max.toordinal()
_LEAVING = vocabulary.DISCHARGE | vocabulary.ENDING | vocabulary.Meaning("out left exit", "depart")
_NOT_LEAVING = (
    vocabulary.WEEK | vocabulary.INTENSIVE | vocabulary.Meaning("expected planned estimated ready fit")
)
_HOSPITAL = vocabulary.Meaning("site hospital trust facility")
_WITHIN_OR_AFTER = vocabulary.DISCHARGE | vocabulary.Meaning("ward unit department service")
_YEAR = 366
_LONGEST_USUAL_STAY = 60


@dataclass(frozen=True, eq=False)
class Stays:
    """Rows with their days of admission and discharge.

    A stay ends on `OPEN` if the patient is still in hospital, or if there is no `discharge` column.
    `step` is 7 where the dates are numbered weeks.
    """

    table: DatedTable
    rows: Rows
    starts: Days
    ends: Days
    discharge: str | None
    step: int = 1

    def __len__(self) -> int:
        return len(self.rows)

    def sites(self) -> dict[str, Column]:
        """The columns that name several hospitals. Other places in a list of patients are their homes."""
        names = [name for name in label_columns(self.table) if _HOSPITAL(name) and not _WITHIN_OR_AFTER(name)]
        few = [name for name in names if self.table.columns[name].variety <= len(self.table) / 5]
        return {name: labels for name in few if (labels := self.table.labels(name, self.rows)).variety > 1}

    def only(self, kept: Mask | Rows) -> "Stays":
        return Stays(
            self.table, self.rows[kept], self.starts[kept], self.ends[kept], self.discharge, self.step
        )


def read_stays(
    table: DatedTable, discharge: str | None, options: ReadOptions, findings: Findings
) -> tuple[Stays, ReadOptions]:
    """The stays, and the options with what that has settled. `discharge` is the column named, if any."""
    timeline = read_timeline(table, date_columns(table, options.date_column), options)
    findings.guesses |= timeline.guesses
    rows = dated_rows(table, timeline, chosen_rows(table, options, {}), None, findings.notes)
    starts = with_strays_mended(table, rows, timeline.days[rows], findings)
    if (is_late := stragglers(starts)).any():
        findings.warnings.append(
            f"Left out {table.places(rows[is_late])}, dated long after the others, which end on "
            f"{date.fromordinal(starts[~is_late].max())}. Check their dates."
        )
        rows, starts = rows[~is_late], starts[~is_late]
    step, ends, options = 7 if timeline.numbered_weeks else 1, np.full(len(rows), OPEN), timeline.options
    if step > 1:
        discharge = None
    elif discharge := discharge or _discharge_column(
        table, rows, starts, timeline.columns, options, findings.notes
    ):
        ends = _ends(table, rows, starts, discharge, options, findings)
    census = options.census is not False and discharge
    return Stays(table, rows, starts, ends, discharge, step), replace(options, census=census, row_days=step)


def _discharge_column(
    table: DatedTable, rows: Rows, starts: Days, own: tuple[str, ...], options: ReadOptions, notes: list[str]
) -> str | None:
    """The one column whose dates follow admission by a stay's length.

    Its name must say so too, or else its blanks must be those of the patients admitted last.
    """
    named, unnamed, possible = [], [], []
    for name in table.of_kind("date"):
        if (
            name in own
            or _NOT_LEAVING(name)
            or (vocabulary.SIDE_DATE(name) and not vocabulary.DISCHARGE(name))
        ):
            continue
        try:
            ends = read_timeline(table, (name,), options).days[rows]
        except DataError:
            possible.append(name)
            continue
        is_closed = (ends > 0) & (np.abs(ends - starts) < _YEAR)
        nights = (ends - starts)[is_closed]
        if (
            not len(nights)
            or (nights >= 0).mean() < 0.8
            or np.median(nights) > _LONGEST_USUAL_STAY
            or not nights.any()
        ):
            continue
        possible.append(name)
        if _LEAVING(name):
            named.append(name)
        elif not is_closed.all() and np.median(starts[~is_closed]) > np.quantile(starts, 0.75):
            unnamed.append(name)
    found = list(filter(vocabulary.DISCHARGE, named)) or named or unnamed
    found = (
        found or [name for name in table.of_kind("empty") if vocabulary.DISCHARGE(name) and not possible][:1]
    )
    if len(found) == 1:
        return found[0]
    if possible:
        notes.append(
            Message(
                "Read no census. If there are dates of discharge, use ",
                Option("census", choices=tuple(possible)),
                ".",
            )
        )
    return None


def _ends(
    table: DatedTable, rows: Rows, starts: Days, name: str, options: ReadOptions, findings: Findings
) -> Days:
    column = table.columns[name].take(rows)
    # Beside admissions by date, discharges may have real times of day.
    midnights = options.utc_midnights and bool(are_utc_midnights(column, name, {}))
    ends = read_timeline(table, (name,), replace(options, utc_midnights=midnights)).days[rows]

    def stands_for_none(cell: Cell) -> bool:
        return is_placeholder_date(cell) or not any(mark in "123456789" for mark in cell_text(cell))

    is_open = (ends > starts.max() + _YEAR) | ((ends > 0) & (ends < starts.min() - 10 * _YEAR))
    is_open[ends == 0] = column.take(ends == 0).holds(stands_for_none)
    if stand_ins := [text for text in column.take(is_open).texts(10) if text]:
        findings.notes.append(f"Read {stand_ins[0]!r} in {name!r} as a stay that has not ended.")
    for at in np.flatnonzero(
        ~is_open & (ends > 0) & ((ends < starts) | (ends - starts > _LONGEST_USUAL_STAY / 2))
    ):
        other = swapped(date.fromordinal(ends[at])).toordinal()
        is_impossible = ends[at] < starts[at] or ends[at] > starts.max() + _LONGEST_USUAL_STAY / 2
        if is_impossible and 0 <= other - starts[at] < _LONGEST_USUAL_STAY / 2:
            ends[at] = other
            findings.notes.append(f"Swapped day and month in {name!r} where a stay was otherwise impossible.")
    is_faulty = ~is_open & (ends < starts)
    if is_faulty.any():
        if is_faulty.mean() > 0.2:
            raise DataError(
                f"{table.place(rows[is_faulty][0])} has no date in {name!r} on or after its admission."
            )
        findings.warnings.append(
            f"{name!r} has no date on or after the admission in {table.places(rows[is_faulty])}. The census "
            f"leaves out {counted(int(is_faulty.sum()), 'such stay')}."
        )
    return np.where(is_open, OPEN, np.maximum(ends, starts))
