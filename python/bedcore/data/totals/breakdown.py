"""Which of the rows that share a date may be added up: not totals beside their parts, nor other measures."""

from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from bedcore.data.arrays import Counts
from bedcore.data.detection import vocabulary
from bedcore.data.detection.flags import flag_columns
from bedcore.data.detection.quantities import Quantity, quantity
from bedcore.data.detection.selection import label_columns, ranked, which_rows
from bedcore.data.detection.timeline import Days
from bedcore.data.detection.versions import best_names_first, telling_apart
from bedcore.data.errors import DataError
from bedcore.data.formats.column import Codes, Column, Mask, Rows, group_count, groups
from bedcore.data.formats.numbers import Unknown
from bedcore.data.formats.table import DatedTable
from bedcore.data.wording import listed
from bedcore.support.messages import Message, Option


@dataclass(frozen=True, eq=False)
class CountRows:
    """Some of a table's rows, each with its date and its count."""

    table: DatedTable
    rows: Rows
    days: Days
    values: Counts
    _labels: dict[str, Column] = field(default_factory=dict)

    def only(self, kept: Mask) -> "CountRows":
        return CountRows(self.table, self.rows[kept], self.days[kept], self.values[kept])

    def labels(self, name: str) -> Column:
        if name not in self._labels:
            self._labels[name] = self.table.labels(name, self.rows)
        return self._labels[name]

    @cached_property
    def day_numbers(self) -> Codes:
        return groups(self.days - self.days.min())

    @cached_property
    def day_count(self) -> int:
        return group_count(self.day_numbers)

    @cached_property
    def counts(self) -> Counts:
        """With 0 where a count is not known."""
        return np.maximum(self.values, 0)

    def differ_within_a_date(self, name: str) -> bool:
        codes = self.labels(name).codes
        one_of_each = np.zeros(self.day_count, codes.dtype)
        one_of_each[self.day_numbers] = codes
        return bool((one_of_each[self.day_numbers] != codes).any())

    def sizes(self, name: str) -> dict[str, float]:
        labels = self.labels(name)
        sums = np.bincount(labels.codes, self.counts)
        return dict(zip(labels.texts(), sums[labels.used].tolist(), strict=True))


def additive_rows(
    found: CountRows, own: Collection[str], chosen: Collection[str], notes: list[str]
) -> tuple[CountRows, list[str], dict[str, str]]:
    """The rows that add up to the whole, the columns that tell a date's rows apart, and any totals chosen.

    `own` are the columns of the dates and the counts. The user has picked rows by the `chosen` ones.
    """
    table = found.table
    if found.day_count == len(found.rows):
        return found, [], {}
    side_dates = filter(vocabulary.SIDE_DATE | vocabulary.ORIGIN, table.of_kind("date"))
    versions = filter(vocabulary.VERSION, table.of_kind("date"))  # Each count's latest is already chosen.
    skipped = {*own, *versions, *flag_columns(table)} - set(chosen)
    names = [
        name for name in dict.fromkeys([*label_columns(table), *chosen, *side_dates]) if name not in skipped
    ]
    names = best_names_first(table, names)
    for name in names:
        found = _without_empty_parts(found, name, notes)
    open_names, totals = [name for name in names if name not in chosen], {}
    for name in open_names:
        if found.differ_within_a_date(name) and (total := _total(name, found.sizes(name))) is not None:
            said = f"Used only {total!r} in {name!r}, since it is the total of the other rows. Use "
            notes.append(Message(said, Option("where"), " to choose another."))
            found, totals[name] = found.only(found.labels(name).holds(total.__eq__)), total
    for name in filter(found.differ_within_a_date, reversed(open_names)):
        _check_additive(found, name, found.sizes(name))
    return found, telling_apart(table, found.rows, found.day_numbers, names)[0], totals


def last_of_each_day(found: CountRows, name: str, times: Codes, notes: list[str]) -> CountRows:
    """A census or running total taken twice a day counts patients twice, so each part's last is kept."""
    others = [other for other in label_columns(found.table) if other != name and not vocabulary.SHIFT(other)]
    slots = groups(found.day_numbers, *(found.labels(other).codes for other in others))
    times = np.where(found.values == Unknown.BLANK.value, -2, times)
    last = np.full(group_count(slots), -2)
    np.maximum.at(last, slots, times)
    if (is_last := times == last[slots]).all():
        return found
    notes.append(f"The count is taken more than once a day, so each day's last by {name!r} is used.")
    return found.only(is_last)


def _without_empty_parts(found: CountRows, name: str, notes: list[str]) -> CountRows:
    is_filled = found.values != Unknown.BLANK.value
    if is_filled.all():
        return found
    labels = found.labels(name)
    kept = (labels.take(is_filled).uses > 0)[labels.codes]
    if kept.all():
        return found
    empty = sorted(labels.take(~kept).texts())
    notes.append(f"Left out rows of {name!r} that hold no counts: {listed(map(repr, empty))}.")
    return found.only(kept)


def _total(name: str, sizes: dict[str, float]) -> str | None:
    """The label that is the total of the others, by its name."""
    if vocabulary.NOT_ADDITIVE(name):
        return None
    totals = [label for label in sizes if vocabulary.is_total(label)]
    nations = [label for label in sizes if vocabulary.is_nation(label)]
    largest = max(sizes, key=lambda label: (sizes[label], label in totals))
    if totals == [largest] or (not totals and largest in nations and 2 * len(nations) <= len(sizes)):
        return largest
    if totals:
        raise DataError(
            f"{name!r} has totals ({listed(totals)}) beside their parts.", "where", ranked(sizes), name
        )
    return None


def _check_additive(found: CountRows, name: str, sizes: dict[str, float]) -> None:
    is_site = vocabulary.SITE(name)
    quantities = set() if vocabulary.PLACE(name) else {quantity(label) for label in sizes}
    is_mixed = len(quantities) > 1 and not quantities <= {Quantity.OTHER, None}
    is_rare = not is_site and np.count_nonzero(np.bincount(found.day_numbers) > 1) < found.day_count / 5
    if vocabulary.NOT_ADDITIVE(name) or found.table.kind(name) == "date" or is_mixed or is_rare:
        reason = "may be different measures, or repeated reports of the same patients"
    elif (whole := hidden_total(found, name, sizes)) is not None:
        reason = f"seem to hold a total ({whole!r}) beside its parts"
    else:
        return
    message = (
        f"Dates are repeated for each {name!r}, whose rows {reason}. Choose one, or list those to add up."
    )
    raise which_rows(message, name, found.labels(name))


def hidden_total(found: CountRows, name: str, sizes: dict[str, float]) -> str | None:
    """The label whose values are, date by date, the sum of the others, or of two levels of them."""
    largest = max(sizes, key=sizes.__getitem__)
    if sum(size > 0 for size in sizes.values()) < 3:
        return None
    is_own = found.labels(name).holds(largest.__eq__)
    own = np.bincount(found.day_numbers[is_own], found.counts[is_own], found.day_count)
    rest = np.bincount(found.day_numbers, found.counts) - own
    for levels in (1, 2) if len(sizes) > 4 else (1,):
        agrees = (np.abs(rest - levels * own) <= 0.02 * own)[own > 0]
        if agrees.sum() >= max(2, 0.8 * len(agrees)):
            return largest
    return None


def check_unnamed_codes(found: CountRows, settled: Collection[str]) -> None:
    """A column of numbers with one value for each row of a date is a code, whatever its name."""
    most = int(np.bincount(found.day_numbers).max())
    for name in found.table.of_kind("number") if 1 < most < len(found.rows) else ():
        if name in settled or len(found.table.columns[name].take(found.rows).used) != most:
            continue
        if group_count(groups(found.day_numbers, found.labels(name).codes)) == len(found.rows):
            message = f"Dates are repeated for each {name!r}. Choose one, or list those to add up."
            raise which_rows(message, name, found.labels(name))
