"""Rows that are one stay: moves between wards, and rows pasted twice."""

from dataclasses import replace
from itertools import product

import numpy as np

from bedcore.data.detection import vocabulary
from bedcore.data.findings import Findings
from bedcore.data.formats.column import Codes, Mask, Rows, first_of_each, group_count, groups
from bedcore.data.stays.listing import OPEN, Stays
from bedcore.support.wording import counted

_ONE_STAY = vocabulary.Meaning("spell stay encounter admission hadm")
_NUMBER_WORDS = vocabulary.IDENTIFIER | vocabulary.Meaning("no num number key ref identifier")
# Fewer distinct values than this share of the rows cannot number patients.
_LEAST_VARIETY = 0.15
_SHORTEST_PASTE = 6
_MOST_MISSES = 3
_LONGEST_STAY = 60


def one_row_a_stay(stays: Stays, findings: Findings) -> Stays:
    merged, by = stays, None
    for name in _numbering_columns(stays):
        candidate = _merged(stays, name)
        if len(candidate) < len(merged):
            merged, by = candidate, name
    if by is not None:
        findings.notes.append(
            f"Rows with one {by!r} whose dates touch are one stay, moved between wards or listed twice: "
            f"{len(stays):,} rows make {counted(len(merged), 'stay')}."
        )
        return merged
    return _without_pasted_rows(stays, findings)


def _numbering_columns(stays: Stays) -> list[str]:
    """The columns that number patients or stays, by their name or by how their repeats fit together."""
    table, found = stays.table, []
    for name, whole in table.columns.items():
        if table.kind(name) not in ("text", "number") or whole.variety < 3:
            continue
        column = whole.take(stays.rows)
        if not _LEAST_VARIETY * len(stays) <= column.variety < np.count_nonzero(column.codes):
            continue
        rest = [word for word in vocabulary.words(name).split() if not _NUMBER_WORDS(word)]
        is_named = vocabulary.PATIENT(name) and (len(rest) <= 1 or vocabulary.PATIENT(rest[-1]))
        if (is_named and not vocabulary.PATIENT_GROUP(name) and "code" not in name.lower()) or _repeats_fit(
            stays, column.codes
        ):
            found.append(name)
    return found


def _repeats_fit(stays: Stays, codes: Codes) -> bool:
    """Whether rows with one value mostly have the same dates, or follow on, which chance would not give."""
    order = np.lexsort((stays.ends, stays.starts, codes))
    starts, ends, codes = stays.starts[order], stays.ends[order], codes[order]
    is_repeat = (codes[1:] == codes[:-1]) & (codes[1:] > 0)
    fits = ((starts[1:] == starts[:-1]) | (starts[1:] == ends[:-1]))[is_repeat]
    # A column such as the week of admission fits too, but does not tell one day's patients apart.
    tells_apart = group_count(groups(starts, codes)) > 1.2 * group_count(groups(starts))
    return bool(len(fits) >= 3 and fits.mean() >= 0.7 and tells_apart)


def _merged(stays: Stays, name: str) -> Stays:
    table = stays.table
    codes = table.columns[name].codes[stays.rows]
    # Each site may number its own patients.
    patients = groups(codes, *(site.codes for site in stays.sites().values()))
    order = np.lexsort((stays.ends > stays.starts, stays.starts, patients))
    stays, patients, is_numbered = stays.only(order), patients[order], codes[order] > 0
    if stays.discharge is None:
        reach = stays.starts + (_LONGEST_STAY if _ONE_STAY(name) else 0)
    else:
        reach = np.where(stays.ends == OPEN, stays.starts + _LONGEST_STAY, stays.ends)
    # The offset keeps one patient's dates from reaching the next one's.
    offset = patients.astype(np.int64) * OPEN
    goes_on = (stays.starts + offset)[1:] <= np.maximum.accumulate(reach + offset)[:-1]
    firsts = np.flatnonzero(np.concatenate(([True], ~(goes_on & is_numbered[1:]))))
    lasts = np.append(firsts[1:], len(stays)) - 1
    closed = np.maximum.reduceat(np.where(stays.ends == OPEN, 0, stays.ends), firsts)
    return replace(stays.only(firsts), ends=np.where(stays.ends[lasts] == OPEN, OPEN, closed))


def _without_pasted_rows(stays: Stays, findings: Findings) -> Stays:
    """Two patients may have equal rows, but a run of rows does not come again in its order by chance."""
    columns = [column.take(stays.rows) for column in stays.table.columns.values()]
    if any(column.variety == len(stays) for column in columns):
        return stays
    kinds = groups(*(column.codes for column in columns))
    is_again = np.ones(len(stays), np.bool_)
    is_again[first_of_each(kinds)] = False
    is_pasted = np.zeros(len(stays), np.bool_)
    misses = 0
    for start, stop in sorted(_runs(is_again, _SHORTEST_PASTE).tolist(), key=lambda run: run[0] - run[1]):
        # The rows on either side of a paste may equal earlier ones by chance.
        spans = ((start + before, stop - after) for before, after in product(range(20), range(3)))
        if span := next((span for span in spans if _came_before(kinds, *span)), None):
            is_pasted[slice(*span)] = True
        elif (misses := misses + 1) > _MOST_MISSES:
            break
    if is_pasted.any():
        findings.notes.append(
            f"Left out {stays.table.places(stays.rows[is_pasted])}, which repeat earlier rows in order."
        )
    if alike := np.count_nonzero(is_again & ~is_pasted):
        findings.notes.append(
            f"Counted {counted(int(alike), 'row')} equal to an earlier one, as patients have no numbers."
        )
    return stays.only(~is_pasted)


def _came_before(kinds: Codes, start: int, stop: int) -> bool:
    run = kinds[start:stop]
    if len(run) < _SHORTEST_PASTE or len(np.unique(run[:1000])) < 3:
        return False
    origins = np.flatnonzero(kinds[: max(start - len(run) + 1, 0)] == run[0])[:100]
    return any(np.array_equal(kinds[at : at + len(run)], run) for at in origins)


def _runs(marked: Mask, shortest: int) -> Rows:
    """The start and stop of each run of marks."""
    runs = np.flatnonzero(np.diff(marked, prepend=False, append=False)).reshape(-1, 2)
    return runs[runs[:, 1] - runs[:, 0] >= shortest]
