"""Adding sites or classes into one series, without taking a late report for a fall."""

from dataclasses import replace
from datetime import date

import numpy as np

from bedcore.data.arrays import Counts
from bedcore.data.detection.measures import Measure
from bedcore.data.errors import DataError
from bedcore.data.findings import Findings
from bedcore.data.formats.column import Codes, groups, last_of_each
from bedcore.data.formats.numbers import Unknown
from bedcore.data.totals.parts import Parts
from bedcore.data.totals.series import DatedCounts, Series, known_values
from bedcore.data.wording import listed

# Publishers leave out rows of zero. An absence is a gap only where the part is too busy for that:
# with this many a row, and this many expected in all.
_BUSY, _MISSED = 3, 5
_ROWS_AVERAGED = 3
# A part of the total that matters.
_LARGE_SHARE = 0.02
# An absence longer than this, at either end, is a part that joined or left.
_LONGEST_DELAY_DAYS = 28
_RECENT_DAYS = 84
_FEW_VALUES = 3  # With no more, a column may equal the others' sum by chance.


def add_up(parts: Parts, blank_is_zero: bool, findings: Findings) -> Series:
    """The parts' sum, unknown on a date where a large part that was reporting has no count."""
    places = groups(parts.days - parts.days.min())
    days = parts.days[last_of_each(places)]
    is_known = parts.values >= 0
    totals = np.bincount(places, np.maximum(parts.values, 0)).astype(np.float64)
    if not is_known.all():
        totals[np.bincount(places, is_known) == 0] = Unknown.BLANK.value
    partial = np.flatnonzero(np.bincount(parts.numbers, is_known) < len(days))
    if len(parts.labels) > 1 and len(partial):
        findings.notes.append(
            f"Not every date has a count for {listed(parts.labels[part] for part in partial)}. "
            + ("" if blank_is_zero else "Where a large part is missing, the date is a gap. ")
            + "A small part, or one that had not started or had stopped reporting, adds nothing."
        )
        if not blank_is_zero:
            own = is_known & np.isin(parts.numbers, partial)
            patchy = Parts(parts.labels, parts.numbers[own], parts.days[own], parts.values[own])
            missed = _missed(patchy, days, totals, findings)
            totals[missed > _LARGE_SHARE * (totals + missed)] = Unknown.BLANK.value
    is_hidden = ~is_known & (parts.values != Unknown.BLANK.value)
    totals[places[is_hidden]] = parts.values[is_hidden]
    return {
        date.fromordinal(day): total if total >= 0 else Unknown(total)
        for day, total in zip(days.tolist(), totals.tolist(), strict=True)
    }


def add_measures(
    counts: list[DatedCounts], measures: list[Measure], findings: Findings, blank_is_zero: bool = False
) -> DatedCounts:
    """Several columns, such as adults and children, are added up as sites are."""
    if len(counts) == 1:
        return counts[0]
    names = [measure.name for measure in measures]
    if len({(each.step, min(each.series).toordinal() % each.step) for each in counts}) > 1:
        raise DataError(f"{listed(map(repr, names))} are not counted over the same days.")
    cells = [
        (part, day.toordinal(), n if isinstance(n, float) else n.value)
        for part, each in enumerate(counts)
        for day, n in each.series.items()
    ]
    numbers, days, values = map(np.array, zip(*cells, strict=True))
    series = add_up(Parts(names, numbers, days, values), blank_is_zero, findings)
    for name, each in zip(names, counts, strict=True) if len(names) > 2 else ():
        own = known_values(each.series)
        is_half = [2 * n == series[day] for day, n in own.items() if series[day]]
        if len({*own.values()}) > _FEW_VALUES and np.mean(is_half) > 0.9:
            raise DataError(f"{name!r} is the total of the others, so they cannot be added to it.")
    if counts[0].cumulative:  # Without one of its parts, a running total would fall.
        series = {
            day: n for day, n in series.items() if all(isinstance(c.series.get(day), float) for c in counts)
        }
    if not known_values(series):
        raise DataError(f"{listed(map(repr, names))} have no date on which all are known.")
    return replace(
        counts[0], series=series, incomplete=sorted({d for each in counts for d in each.incomplete})
    )


def _missed(patchy: Parts, days: Codes, totals: Counts, findings: Findings) -> Counts:
    """For each date, about how many the absent parts would have added."""
    missed = np.zeros(len(days))
    changed = []
    for label, own_days, values in patchy.each():
        if values.max() < _BUSY:
            continue
        edges = np.concatenate(([-1], np.searchsorted(days, own_days), [len(days)]))
        for after in np.flatnonzero(np.diff(edges) > 1).tolist():
            absent = slice(edges[after] + 1, edges[after + 1])
            level = values[max(after - _ROWS_AVERAGED, 0) : after + _ROWS_AVERAGED].mean()
            length = absent.stop - absent.start
            if level < _BUSY or level * length < _MISSED:
                continue
            span = days[absent.stop - 1] - days[absent.start]
            if 0 < after < len(values) or (span < _LONGEST_DELAY_DAYS and length <= len(values)):
                missed[absent] += level
                continue
            edge = absent.stop if after == 0 else absent.start - 1
            if days[-1] - days[edge] < _RECENT_DAYS and level > 5 * _LARGE_SHARE * totals[edge]:
                changed.append(
                    f"{label} {'starts' if after == 0 else 'stops'} on {date.fromordinal(days[edge])}"
                )
    if changed:
        findings.warnings.append(f"The total jumps where a large part joins or leaves it: {listed(changed)}.")
    return missed
