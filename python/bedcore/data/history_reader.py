"""Reading a history of admissions, of patients in hospital, or of both."""

import os
from collections.abc import Iterable
from datetime import date
from typing import Literal

from bedcore.data.detection.book import Book
from bedcore.data.detection.proposal import with_table
from bedcore.data.detection.selection import described
from bedcore.data.errors import naming_the_file
from bedcore.data.findings import Findings
from bedcore.data.history import History
from bedcore.data.observations import observe
from bedcore.data.options import Names, Reading, ReadOptions, Where
from bedcore.data.totals.assembly import assemble


def read_history(
    path: str | os.PathLike[str],
    admissions: Names | Literal[False] | None = None,
    census: Names | Literal[False] | None = None,
    where: Where | None = None,
    *,
    reading: Reading | None = None,
    leave_out: Where | None = None,
    sheet: str | None = None,
    census_sheet: str | None = None,
    layout: str | None = None,
    date_column: Names | None = None,
    day_first: bool | None = None,
    utc_midnights: bool | None = None,
    row_days: int | None = None,
    period_days: int | Literal["file"] | None = None,
    week_start: str | int | None = None,
    week_ending: bool | None = None,
    cumulative: bool | None = None,
    rolling: str | None = None,
    missing: str | None = None,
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
    An option that is left out is worked out from the file. Where that is a guess, it leads the warnings.

    Args:
        path: The file.
        admissions: A column, a sheet or a label of rows, or a list of them to add up. With a row for each
            stay, the column of admission dates. False reads a census alone.
        census: The same, for patients in hospital; with a row for each stay, the column of discharge dates.
            False reads none.
        where: The value, or the values, to keep in each of some columns.
        reading: An earlier history's `reading`, to read this file in the same way. Other options overrule it.
        leave_out: The value, or the values, whose rows are left out.
        sheet: The workbook's sheet.
        census_sheet: The sheet of the census, if it is another.
        layout: Whether dates run "down" or "across", or the rows are "stays".
        date_column: The column of dates; or those of the year and week, or of the year, month and day.
        day_first: How to read a date such as 02/11/2026.
        utc_midnights: Whether dates are local midnights written in UTC, so that 23:00 begins the next day.
        row_days: The days that each row covers.
        period_days: The days in a period: 7, or a weekly file's own. "file" keeps days as days too.
        week_start: The day on which weeks begin: "monday", or "sunday" for epidemiological weeks.
        week_ending: Whether a weekly file's dates are its weeks' last days.
        cumulative: Whether the counts are running totals. False also takes a rolling sum or an average
            as it stands.
        rolling: "sum" or "average", where each value is that of a week's days.
        missing: A period with a missing day is left out ("skip"), or the day is "zero" or an "estimate".
            With "spread", a weekend's admissions are in the next count.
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
    keywords = dict(locals())
    with naming_the_file(path):
        options = ReadOptions.of(keywords)
        return history_in(Book(path, options), options)


def history_in(book: Book, options: ReadOptions) -> History:
    stand = {"meaning", *options.keywords()}  # What was left open is looked at afresh.
    findings = Findings(
        list(book.notes), [], {name: n for name, n in options.guesses.items() if name in stand}
    )
    table, stated = with_table(book, options, findings)
    observed = observe(book, table, stated, findings)
    return assemble(observed, described(book.name, table, options.where), findings)
