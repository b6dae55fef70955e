"""Reading a history of admissions, of patients in hospital, or of both."""

import os
from collections.abc import Iterable
from datetime import date
from typing import Literal

from bedcore.data.arrays import as_date
from bedcore.data.detection.book import Book
from bedcore.data.detection.selection import described
from bedcore.data.errors import DataError, file_name, naming_the_file
from bedcore.data.findings import Findings
from bedcore.data.forecasts.recognition import is_hub_forecast
from bedcore.data.formats.table import DatedTable
from bedcore.data.history import History
from bedcore.data.observations import Wanted, observe
from bedcore.data.options import ReadOptions, Where
from bedcore.data.totals.assembly import assemble
from bedcore.support.messages import Message, Option


def read_history(
    path: str | os.PathLike[str],
    admissions: str | Literal[False] | None = None,
    census: str | Literal[False] | None = None,
    where: Where | None = None,
    *,
    sheet: str | None = None,
    census_sheet: str | None = None,
    date_column: str | None = None,
    day_first: bool | None = None,
    period_days: int | None = None,
    week_start: str | int | None = None,
    week_ending: bool | None = None,
    cumulative: bool | None = None,
    missing: str = "skip",
    suppressed: float | None = None,
    repeated: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    add_up: bool | None = None,
    as_of: date | str | None = None,
    trust: Iterable[date | str] | date | str | None = None,
) -> History:
    """Read admissions per period, patients in hospital, or both.

    The file may be CSV or TSV, a workbook (xlsx, xls or ods), Parquet or Arrow, and may be compressed.
    An option that is left out is worked out from the file, where that is clear.

    Args:
        path: The file.
        admissions: A column, a sheet or a label of rows. With a row for each stay, the column of admission
            dates. False reads a census alone.
        census: The same, for patients in hospital; with a row for each stay, the column of discharge dates.
            False reads none.
        where: The value, or the values, to keep in each of some columns.
        sheet: The workbook's sheet.
        census_sheet: The sheet of the census, if it is another.
        date_column: The column of dates.
        day_first: How to read a date such as 02/11/2026.
        period_days: The days in a period: 7, or a weekly file's own.
        week_start: The day on which weeks begin: "monday", or "sunday" for epidemiological weeks.
        week_ending: Whether a weekly file's dates are its weeks' last days.
        cumulative: Whether the counts are running totals. False also takes a rolling sum or an average
            as it stands.
        missing: A period with a missing day is left out ("skip"), or the day is "zero" or an "estimate".
        suppressed: The number to use for a hidden count such as "<5". Otherwise its period is left out.
        repeated: "sum", "first" or "last", for rows with one date that nothing tells apart.
        encoding: A text file's encoding, such as "cp1250".
        separator: The mark between a text file's cells.
        decimal: The decimal mark: "." or ",".
        add_up: Whether to add up several sites. None adds them with a warning; False asks for a choice.
        as_of: The last day to use. A file that keeps every version of its counts is read as it stood then.
        trust: The days whose counts are right, however unlikely or flagged. See `History.trusting`.

    Returns:
        The history. Its `notes` say what was assumed or left out, and its `warnings` what is in doubt.

    Raises:
        DataError: The file cannot be read, or leaves open something that an option must settle.
    """
    findings = Findings()
    with naming_the_file(path):
        options = ReadOptions(
            where=where,
            date_column=date_column,
            day_first=day_first,
            week_start=week_start,
            week_ending=week_ending,
            cumulative=cumulative,
            decimal=decimal,
            repeated=repeated,
            missing=missing,
            suppressed=suppressed,
            add_up=add_up,
            as_of=None if as_of is None else as_date(as_of, Message(Option("as_of"))),
        )
        book, wanted = (
            Book(path, encoding, separator, findings.notes),
            Wanted(admissions, census, census_sheet),
        )
        table = table_of_counts(book, sheet, wanted)
        observed = observe(book, table, wanted, options, findings)
        source = described(file_name(path), table, where)
        history = assemble(observed, period_days, trust or (), source, options, findings)
    return history if options.as_of is None else history.until(options.as_of)


def table_of_counts(book: Book, sheet: str | None, wanted: Wanted) -> DatedTable:
    if wanted.admissions is False and wanted.census is False:
        raise DataError("With neither admissions nor a census, there is nothing to read.")
    if wanted.admissions is False:
        table = book.main_table(wanted.census_sheet or sheet, wanted.census or None, for_census=True)
    else:
        table = book.main_table(sheet, wanted.admissions)
    if is_hub_forecast(table):
        raise DataError("This file holds a forecast's quantiles or samples, not a history.")
    return table
