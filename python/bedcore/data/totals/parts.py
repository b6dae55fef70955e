"""The series that add up to the whole, such as sites, with one value for each date."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date

import numpy as np

from bedcore.data.arrays import Counts
from bedcore.data.detection import vocabulary
from bedcore.data.detection.selection import ranked, which_rows
from bedcore.data.detection.timeline import Days, dates_of
from bedcore.data.errors import DataError
from bedcore.data.findings import Findings
from bedcore.data.formats.column import Codes, Column, Rows, first_of_each, group_count, groups, last_of_each
from bedcore.data.formats.numbers import Unknown
from bedcore.data.formats.table import DatedTable
from bedcore.data.options import REPEATED
from bedcore.data.totals.breakdown import CountRows
from bedcore.data.wording import listed
from bedcore.support.messages import Message, Option
from bedcore.support.wording import counted


@dataclass(frozen=True, eq=False)
class Parts:
    """Entry `n` is the value of the part `labels[numbers[n]]` on `days[n]`."""

    labels: list[str]
    numbers: Codes
    days: Days
    values: Counts

    def each(self) -> Iterator[tuple[str, Days, Counts]]:
        """Each part's known values, in order of date."""
        known = np.flatnonzero(self.values >= 0)
        order = known[np.lexsort((self.days[known], self.numbers[known]))]
        for own in np.split(order, np.flatnonzero(np.diff(self.numbers[order])) + 1):
            if len(own):
                yield self.labels[self.numbers[own[0]]], self.days[own], self.values[own]


@dataclass(frozen=True, eq=False)
class Grouping:
    """Rows sorted into parts, once for both admissions and census. `slots` number each part's dates."""

    table: DatedTable
    rows: Rows
    days: Days
    labels: list[str]
    numbers: Codes
    slots: Codes

    @classmethod
    def by(cls, found: CountRows, keys: list[str]) -> "Grouping":
        columns = [found.labels(key) for key in keys]
        numbers = (
            groups(*(column.codes for column in columns)) if keys else np.zeros(len(found.rows), np.int32)
        )
        labels = [" / ".join(column.text(row) for column in columns) for row in last_of_each(numbers)]
        return cls(found.table, found.rows, found.days, labels, numbers, groups(numbers, found.day_numbers))

    def parts(self, values: Counts, repeated: str | None, notes: list[str]) -> Parts:
        """The rows' values, with those of one part and date made one as `repeated` says."""
        if group_count(self.slots) == len(values):
            return Parts(self.labels, self.numbers, self.days, values)
        twice = dates_of(self.days[np.bincount(self.slots)[self.slots] > 1])
        filled = np.flatnonzero(values != Unknown.BLANK.value)
        slots = groups(self.slots[filled])
        picked = filled[last_of_each(slots) if repeated == "last" else first_of_each(slots)]
        kept = values[picked]
        if repeated == "sum":
            least = np.zeros(len(picked))
            np.minimum.at(least, slots, values[filled])
            kept = np.where(least < 0, least, np.bincount(slots, values[filled]))
        elif repeated is None:
            # Where most dates repeat, equal counts may be separate patients.
            is_usual = 2 * len(twice) > len(dates_of(self.days))
            clashes = np.bincount(slots)[slots] > 1 if is_usual else values[filled] != kept[slots]
            for at in filled[clashes][:1]:
                places = self.table.places(self.rows[self.slots == self.slots[at]])
                raise DataError(
                    f"The date {date.fromordinal(self.days[at])} is repeated ({places}) "
                    "and no column tells the rows apart.",
                    "repeated",
                    REPEATED,
                )
        action = {None: "counted once", "sum": "added up"}.get(repeated, f"the {repeated} row used")
        notes.append(f"{counted(len(twice), 'date')} repeated ({listed(twice)}): {action}.")
        merged = np.full(group_count(self.slots), Unknown.BLANK.value)
        merged[self.slots[picked]] = kept
        one_each = last_of_each(self.slots)
        return Parts(self.labels, self.numbers[one_each], self.days[one_each], merged)


def consent_to_adding(
    columns: dict[str, Column], chosen: Collection[str], add_up: bool | None, findings: Findings
) -> None:
    """Sites are added up only at the user's word, or with a warning. Ages and sexes need neither."""
    unasked = [name for name in columns if name not in chosen and not vocabulary.PATIENT_GROUP(name)]
    if add_up or not unasked:
        return
    name = max(unasked, key=vocabulary.SITE)
    labels = ranked(columns[name].texts())
    several = f"{len(labels):,} values of {name!r}"
    if add_up is False:
        message = Message(f"The file has {several}. Choose one, or use ", Option("add_up", True), ".")
        raise which_rows(message, name, columns[name])
    findings.guesses["add_up"] = Message(
        f"The counts are the sum of {several}. If they are not all yours, or count the same patients twice, "
        "choose with ",
        Option("where", {name: labels[0]}),
        " or the like. If the sum is right, say so with ",
        Option("add_up", True),
        ".",
    )
