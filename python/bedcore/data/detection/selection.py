"""Choosing rows by the values in their columns."""

from collections.abc import Iterable, Sequence

import numpy as np

from bedcore.data.detection import vocabulary
from bedcore.data.detection.quantities import likeliest_first
from bedcore.data.errors import DataError
from bedcore.data.formats.column import Column, Rows
from bedcore.data.formats.dates import read_date
from bedcore.data.formats.numbers import is_number
from bedcore.data.formats.table import DatedTable
from bedcore.data.options import AnyOf, Reading, Where, several
from bedcore.data.wording import listed


def label_columns(table: DatedTable) -> list[str]:
    """The columns that may tell sites or classes apart: text, and numbers that are codes."""

    def is_code(name: str) -> bool:
        is_site = vocabulary.SITE(name) and len(vocabulary.words(name).split()) == 1
        return (vocabulary.IDENTIFIER(name) or is_site) and not vocabulary.ADMISSIONS(name)

    return [
        name
        for name in table.columns
        if not vocabulary.REMARK(name)
        and (table.kind(name) == "text" or (table.kind(name) == "number" and is_code(name)))
    ]


def chosen_columns(table: DatedTable, where: Where | None) -> list[str]:
    return [name for key in where or {} if (name := table.find(str(key)))]


def select(table: DatedTable, where: Where | None, counts: str | None = None) -> Rows:
    """The rows that match every entry of `where`; an entry may list several values."""
    if (choice := repr(where or {})) in table.selections:
        return table.selections[choice]
    rows: Rows = np.arange(len(table))
    for key, value in (where or {}).items():
        try:
            name = table.require(str(key), "where")
        except DataError as error:
            columns = listed(map(repr, label_columns(table) or table.columns), most=20)
            raise DataError(f"{error.message} Rows can be chosen by {columns}.", "where") from None
        labels = table.labels(name, rows)
        present = labels.texts()
        chosen: set[str] = set()
        if isinstance(value, AnyOf):
            spelt = set(map(vocabulary.plain, value))
            chosen, value = {label for label in present if vocabulary.plain(label) in spelt}, ()
        for wanted in several(value):
            found = _matching(str(wanted), present)
            if not found:
                raise _absent(table, name, wanted, rows, counts)
            chosen.update(found)
        rows = rows[labels.holds(chosen.__contains__)]
    rows.flags.writeable, table.selections[choice] = False, rows
    return rows


def chosen_rows(table: DatedTable, reading: Reading, where: Where, counts: str | None = None) -> Rows:
    """Those that match both the reading and `where`."""
    rows = select(table, {**(reading.where or {}), **where}, counts)
    for key, value in (reading.leave_out or {}).items():
        labels = table.labels(table.require(key, "leave_out", label_columns(table)), rows)
        unwanted = {label for each in several(value) for label in _matching(each, labels.texts())}
        rows = rows[~labels.holds(unwanted.__contains__)]
    return rows


def ranked(labels: Iterable[str]) -> list[str]:
    """Labels in the order in which to offer them.

    Dates go newest first. Otherwise admissions, a total or an ensemble lead, and the rest are alphabetical.
    """
    names = sorted(labels)
    dates = [written and (written.day_first or written.month_first) for written in map(read_date, names)]
    if all(dates):
        return [name for _, name in sorted(zip(dates, names, strict=True), reverse=True)]
    names.sort(key=lambda name: not (vocabulary.is_total(name) or "ensemble" in name.lower()))
    return likeliest_first(names) if len(names) <= 2000 else names


def which_rows(message: str, name: str, labels: Column) -> DataError:
    """The question which of a column's values to keep."""
    return DataError(message, "where", ranked(labels.texts()), name)


def described(file: str, table: DatedTable, where: Where | None) -> str:
    """As in "returns.csv (site North)"."""
    chosen = [
        f"{table.find(str(key)) or key} {listed(several(value))}" for key, value in (where or {}).items()
    ]
    return f"{file} ({'; '.join(chosen)})" if chosen else file


def _matching(text: str, labels: Sequence[str]) -> list[str]:
    found = [label for label in labels if vocabulary.plain(label) == vocabulary.plain(text)]
    if found:
        return found
    if starred := [
        label for label in labels if vocabulary.plain(label.rstrip("*†")) == vocabulary.plain(text)
    ]:
        return starred
    if text.isdecimal():  # a spreadsheet drops the zero of "01", and a data frame adds ".0"
        return [
            label for label in labels if label and label.removesuffix(".0").lstrip("0") == text.lstrip("0")
        ]
    day = read_date(text)
    return [label for label in labels if day and read_date(label) == day]


def _absent(table: DatedTable, name: str, wanted: object, rows: Rows, counts: str | None) -> DataError:
    labels = table.labels(name, rows)
    present = ranked(label for label in labels.texts() if 0 < len(label) <= 200)
    among = " among the rows already chosen" if len(rows) < len(table) else ""
    message = f"No row has {wanted!r} in {name!r}{among}."
    if near := vocabulary.nearest_name(str(wanted), present):
        part = vocabulary.plain(str(wanted))
        present.sort(key=lambda label: (label != near, part not in vocabulary.plain(label)))
        message += f" Did you mean {near!r}?"
        its_rows = rows[labels.holds(near.__eq__)]
        if counts and not any(map(is_number, table.columns[counts].take(its_rows).distinct())):
            message += f" It has no values in {counts!r}: they are all blank."
    return DataError(message, "where", present, name)
