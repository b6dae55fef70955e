"""A first look at a file, for choosing how to read it."""

import os
from contextlib import suppress
from dataclasses import dataclass

from bedcore.data.detection.measures import Book, count_columns, guess_admissions, guess_census
from bedcore.data.detection.selection import Where, label_columns, select
from bedcore.data.detection.timeline import date_columns
from bedcore.data.errors import DataError, naming_the_file
from bedcore.data.forecast_reader import quantile_columns
from bedcore.data.formats.sheets import cell_text
from bedcore.data.formats.table import Table
from bedcore.data.hub import is_hub_forecast

_MOST_SITES = 10_000
_HUB_OWN = (
    "output_type",
    "output_type_id",
    "type",
    "quantile",
    "sample",
    "value",
    "horizon",
    "target_end_date",
)


@dataclass(frozen=True)
class Preview:
    """A file's table as the readers see it. Dates that run across are shown running down.

    `date_column`, `admissions` and `census` are what `read_history` would take, or None where that is not
    clear. `counts` are the columns of numbers; `sites` maps each column fit for `where` to its values.
    `sheets` is empty, and `sheet` None, for a text file.
    """

    sheets: tuple[str, ...]
    sheet: str | None
    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    row_count: int
    date_column: str | None
    admissions: str | None
    census: str | None
    counts: tuple[str, ...]
    sites: dict[str, tuple[str, ...]]
    dates_across: bool
    is_forecast: bool
    notes: tuple[str, ...]
    encoding: str | None = None
    encodings: tuple[tuple[str, str], ...] = ()


def preview(
    path: str | os.PathLike[str],
    *,
    sheet: str | None = None,
    rows: int = 20,
    encoding: str | None = None,
    separator: str | None = None,
    where: Where | None = None,
    admissions: str | None = None,
) -> Preview:
    """Look at a file without choosing anything. Raises `DataError` only where it holds no dated table."""
    notes: list[str] = []
    with naming_the_file(path):
        book = Book(path, encoding, separator, notes)
        try:
            table = book.main_table(sheet, None)
        except DataError:
            if sheet is not None:
                raise
            table = book.tables()[0]
        is_hub = is_hub_forecast(table)
        date_column = admissions = census = None
        with suppress(DataError):
            date_column = table.find("target_end_date") or date_columns(table, None)[-1]
        if not is_hub:
            with suppress(DataError):
                measure = guess_admissions(table, [])
                admissions = next(iter(measure.where.values()), measure.column or date_column)
                census = found.name if (found := guess_census(measure)) else None
        chosen = select(table, where)
        shown = ([cell_text(column[row]) for row in chosen[:rows]] for column in table.columns.values())
        is_chime = bool(table.find("day") and table.find("admits_hospitalized"))
        return Preview(
            sheets=tuple(filter(None, book.sheets)),
            sheet=table.sheet.name or None,
            header=tuple(table.columns),
            rows=tuple(zip(*shown, strict=True)),
            row_count=len(chosen),
            date_column=date_column,
            admissions=admissions,
            census=census,
            counts=tuple(count_columns(table)),
            sites=_sites(table, is_hub),
            dates_across=table.dates_across,
            is_forecast=is_hub or is_chime or len(quantile_columns(table)) > 1,
            notes=tuple(notes),
        )


def _sites(table: Table, is_hub: bool) -> dict[str, tuple[str, ...]]:
    names = label_columns(table)
    if is_hub:
        names = [name for name in table.columns if name not in map(table.find, _HUB_OWN)]
    # Footnotes fill one cell of their row.
    rows = [
        row
        for row in range(len(table.lines))
        if row < len(table.lines) - 30 or sum(column[row] != "" for column in table.columns.values()) > 1
    ]
    found = {name: tuple(sorted(set(table.labels(name, rows)) - {""})) for name in names}
    return {name: values for name, values in found.items() if 1 < len(values) <= _MOST_SITES}
