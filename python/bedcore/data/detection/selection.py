"""Choosing rows by the values in their columns."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date

from bedcore.data.detection import vocabulary
from bedcore.data.errors import DataError
from bedcore.data.formats.dates import read_date
from bedcore.data.formats.numbers import is_number
from bedcore.data.formats.sheets import cell_text
from bedcore.data.formats.table import Table

Where = Mapping[str, object]


def several(value: object) -> list[object]:
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def label_columns(table: Table) -> list[str]:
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


def select(table: Table, where: Where | None, counts: str | None = None) -> list[int]:
    """The rows that match every entry of `where`; an entry may list several values."""
    if where is not None and not isinstance(where, Mapping):
        raise DataError(f"where must map columns to values, as in {{'site': 'North'}}, not be {where!r}.")
    rows = list(range(len(table.lines)))
    for key, value in (where or {}).items():
        try:
            name = table.column(str(key), "where")
        except DataError as error:
            columns = ", ".join(map(repr, label_columns(table) or list(table.columns)[:20]))
            raise DataError(f"{error.message} Rows can be chosen by {columns}.", "where") from None
        labels = table.labels(name, rows)
        present = list(dict.fromkeys(labels))
        chosen: set[str] = set()
        for wanted in several(value):
            found = _matching(wanted, present)
            if not found:
                raise _absent(table, name, wanted, dict(zip(rows, labels, strict=True)), counts)
            chosen.update(found)
        rows = [row for row, label in zip(rows, labels, strict=True) if label in chosen]
    return rows


def _matching(wanted: object, labels: Sequence[str]) -> list[str]:
    text = cell_text(wanted) if isinstance(wanted, float) else str(wanted)
    found = [label for label in labels if vocabulary.plain(label) == vocabulary.plain(text)]
    if found:
        return found
    if text.isdecimal():  # a spreadsheet drops the zero of "01", and a data frame adds ".0"
        return [
            label for label in labels if label and label.removesuffix(".0").lstrip("0") == text.lstrip("0")
        ]
    day = read_date(wanted if isinstance(wanted, date) else text)
    return [label for label in labels if day and read_date(label) == day]


def _absent(table: Table, name: str, wanted: object, labels: dict[int, str], counts: str | None) -> DataError:
    present = sorted({label for label in labels.values() if 0 < len(label) <= 200})
    among = " among the rows already chosen" if len(labels) < len(table.lines) else ""
    message = f"No row has {wanted!r} in {name!r}{among}."
    if near := vocabulary.nearest_name(str(wanted), present):
        message += f" Did you mean {near!r}?"
        if counts and not any(is_number(table.columns[counts][row]) for row in labels if labels[row] == near):
            message += f" It has no values in {counts!r}: they are all blank."
    return DataError(message, "where", present, name)
