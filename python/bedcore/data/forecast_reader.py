"""Reading a forecast of admissions."""

import os
from dataclasses import replace
from datetime import date

from bedcore.data.detection.book import Book
from bedcore.data.detection.selection import described
from bedcore.data.errors import naming_the_file
from bedcore.data.findings import Findings
from bedcore.data.forecast import Forecast
from bedcore.data.forecasts.curve import read_curve
from bedcore.data.forecasts.future import forecast_rows_only
from bedcore.data.forecasts.hub import read_hub
from bedcore.data.forecasts.recognition import is_hub_forecast
from bedcore.data.options import ReadOptions, Where


def read_forecast(
    path: str | os.PathLike[str],
    where: Where | None = None,
    *,
    admissions: str | None = None,
    sheet: str | None = None,
    date_column: str | None = None,
    day_first: bool | None = None,
    week_ending: bool | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    add_up: bool | None = None,
    as_of: date | str | None = None,
    horizon_days: int | None = None,
) -> Forecast:
    """Read a hub's quantiles or samples, or a dated curve such as EpiNow2's, Prophet's or CHIME's.

    Args:
        path: The file, in any format that `read_history` takes.
        where: The value to keep in each of some columns. It must leave one location, model and scenario.
        admissions: A curve's column, where that is not clear.
        sheet: The workbook's sheet.
        date_column: The column of the dates forecast.
        day_first: How to read a date such as 02/11/2026.
        week_ending: Whether weekly dates are the weeks' last days.
        encoding: A text file's encoding, such as "cp1250".
        separator: The mark between a text file's cells.
        decimal: The decimal mark: "." or ",".
        add_up: Whether to add up the curves of several sites, as in `read_history`.
        as_of: Among several rounds, the last one made by this day is read.
        horizon_days: The days in one step of a hub's horizon, 7 or 1, where the file does not say.

    Returns:
        The forecast, in the file's own days or weeks, without any fit to the past that the file marks.

    Raises:
        DataError: The file cannot be read, or leaves open something that an option must settle.
    """
    keywords, findings = dict(locals()), Findings()
    with naming_the_file(path):
        options = ReadOptions.of(keywords)
        book = Book(path, options)
        findings.notes += book.notes
        table = book.main_table(sheet, admissions, findings.notes)
        options = forecast_rows_only(table, options, findings)
        if is_hub_forecast(table):
            forecast = read_hub(table, options, findings)
        else:
            forecast = read_curve(table, admissions, options, findings)
    if not forecast.levels:
        findings.notes.append("The forecast is a single curve, and says nothing of its own uncertainty.")
    source = described(book.name, table, where)
    warnings = (*findings.guesses.values(), *findings.warnings)
    return replace(forecast, notes=tuple(findings.notes), warnings=warnings, source=source)
