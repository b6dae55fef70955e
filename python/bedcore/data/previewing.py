"""A first look at a file, for choosing how to read it."""

import os
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from bedcore.data.detection.book import Book
from bedcore.data.detection.date_columns import date_columns
from bedcore.data.detection.flags import flag_columns
from bedcore.data.detection.measures import is_list_of_stays, measure_names
from bedcore.data.detection.proposal import with_measures
from bedcore.data.detection.quantities import likeliest_first
from bedcore.data.detection.selection import label_columns, select
from bedcore.data.errors import DataError, naming_the_file
from bedcore.data.findings import Findings
from bedcore.data.forecasts.hub import task_columns
from bedcore.data.forecasts.recognition import is_forecast, is_hub_forecast
from bedcore.data.formats.table import DatedTable
from bedcore.data.options import Reading, ReadOptions, Where

_MOST_SITES = 10_000
_FOOTNOTE_ROWS = 30


@dataclass(frozen=True)
class Preview:
    """A file's table as the readers see it. Dates that run across are shown running down.

    Attributes:
        sheets: A workbook's sheets.
        sheet: The one shown, or None for a file that has none.
        header: The columns' names.
        rows: The first of the rows chosen, as text.
        row_count: How many rows are chosen.
        date_column: What `read_history` would take as the dates, or None where that is not clear.
        admissions: The same for the admissions.
        census: The same for the census.
        counts: The columns of numbers, or the measures that label one, the likeliest admissions first.
        sites: The values of each column by which rows can be chosen.
        dates_across: Whether the file's dates run across.
        is_forecast: Whether the file is for `read_forecast`.
        notes: What was assumed in opening the file.
        encoding: A text file's encoding.
        encodings: For a file that is not Unicode, each possible encoding with a sample, likeliest first.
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
    """Look at a file without choosing anything.

    Args:
        path: The file.
        sheet: The workbook's sheet, if not the likeliest.
        rows: How many rows to show.
        encoding: A text file's encoding.
        separator: The mark between a text file's cells.
        where: The rows to show, as in `read_history`. If it matches none, none are shown.
        admissions: The column that the user has named, which may show that the file is a forecast.

    Returns:
        The table's first rows, and what the readers make of its columns.

    Raises:
        DataError: The file cannot be opened, or holds no dated table.
    """
    with naming_the_file(path):
        book = Book(path, Reading(encoding=encoding, separator=separator))
        try:
            table = book.main_table(sheet, admissions, book.notes)
        except DataError:
            if sheet is not None:
                raise
            table = book.tables()[0]
        try:
            chosen = select(table, where)
        except DataError:
            chosen = np.arange(0)
        date_column = None
        with suppress(DataError):
            date_column = table.find("target_end_date") or date_columns(table, None)[-1]
        found, census = (
            (None, None)
            if is_hub_forecast(table)
            else _measures(book, table, where if len(chosen) else None, date_column)
        )
        return Preview(
            sheets=tuple(filter(None, book.sheets)),
            sheet=table.sheet.name or None,
            header=tuple(table.columns),
            rows=tuple(tuple(column.text(row) for column in table.columns.values()) for row in chosen[:rows]),
            row_count=len(chosen),
            date_column=date_column,
            admissions=found,
            census=census,
            counts=tuple(likeliest_first(measure_names(table))),
            sites=_sites(table),
            dates_across=table.dates_across,
            is_forecast=is_forecast(table, admissions),
            notes=tuple(book.notes),
            encoding=book.file.encoding,
            encodings=book.file.alternatives,
        )


def _measures(
    book: Book, table: DatedTable, where: Where | None, dates: str | None
) -> tuple[str | None, ...]:
    """The names of the admissions and the census."""
    if is_list_of_stays(table):
        return dates, None
    with suppress(DataError):
        proposed = with_measures(book, table, ReadOptions(where=where), Findings())
        return tuple(str(name) if name else None for name in (proposed.admissions, proposed.census))
    return None, None


def _sites(table: DatedTable) -> dict[str, tuple[str, ...]]:
    names = task_columns(table) if is_hub_forecast(table) else label_columns(table)
    is_data = np.ones(len(table), np.bool_)
    # Footnotes fill one cell of their row.
    is_data[-_FOOTNOTE_ROWS:] = (
        sum(column.codes[-_FOOTNOTE_ROWS:] > 0 for column in table.columns.values()) > 1
    )
    found = {
        name: tuple(sorted(filter(None, table.labels(name).take(is_data).texts())))
        for name in names
        if table.columns[name].variety <= min(_MOST_SITES, max(_FOOTNOTE_ROWS, len(table) / 2))
        and name not in flag_columns(table)
    }
    return {name: values for name, values in found.items() if len(values) > 1}
