"""Settling what a file's counts are, so that no other measure is taken for admissions."""

from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from bedcore.data.detection import vocabulary
from bedcore.data.detection.book import Book
from bedcore.data.detection.description import (
    Description,
    describe,
    is_named,
    unexplained_label,
    way_to_insist,
)
from bedcore.data.detection.measures import (
    Measure,
    admission_choices,
    census_choices,
    census_of_table,
    count_columns,
    guess_census,
    guess_counts,
    is_list_of_stays,
    named_measure,
    require_measure,
)
from bedcore.data.detection.quantities import Quantity, is_too_smooth, quantity
from bedcore.data.detection.selection import chosen_columns
from bedcore.data.errors import DataError
from bedcore.data.findings import Findings
from bedcore.data.forecasts.recognition import is_forecast
from bedcore.data.formats.table import DatedTable
from bedcore.data.options import ReadOptions
from bedcore.data.stays.counting import count_stays
from bedcore.data.totals.conversion import as_admissions
from bedcore.data.totals.extraction import Extract, extract, extract_beside
from bedcore.data.totals.series import DatedCounts, Observed, known_values
from bedcore.data.wording import listed
from bedcore.support.messages import Message, Option


@dataclass(frozen=True)
class Wanted:
    """What the user has named, as in `read_history`."""

    admissions: str | Literal[False] | None
    census: str | Literal[False] | None
    census_sheet: str | None


def observe(
    book: Book, table: DatedTable, wanted: Wanted, options: ReadOptions, findings: Findings
) -> Observed:
    measure = _admissions(book, table, wanted, options)
    if measure is None:
        return _census_alone(book, table, wanted, options, findings)
    if measure.column is None:
        return _from_stays(book, measure, wanted, options, findings)
    found = extract(measure, options, findings)
    description = describe(measure, found.grouping.rows)
    insisted = is_named(measure, description, wanted.admissions or None) or options.cumulative is not None
    if not insisted and wanted.census is None and _is_census(description, found.counts):
        said = f"Found no admissions: read {description.name!r} as a census alone. "
        insisting = Option("admissions", way_to_insist(measure, description))
        findings.notes.append(Message(said, "If it does count them, use ", insisting, "."))
        return Observed(None, found.counts)
    if description.is_another_measure and not insisted:
        raise _not_admissions(measure, description)
    counts, cumulative = as_admissions(found, description, options, findings)
    if description.quantity is Quantity.HOSPITALISED and not (cumulative or insisted):
        raise _not_admissions(measure, description)
    if description.is_another_measure and not cumulative:
        findings.warnings.append(f"{description.mismatch} Check the column.")
    label = unexplained_label(measure, found.grouping.rows, chosen_columns(table, options.where))
    if label and description.quantity is None:
        said = f"The rows are labelled {label!r}. If that does count admissions, say so with "
        findings.warnings.append(Message(said, Option("admissions", label), "."))
    if is_forecast(table, measure.column):
        findings.warnings.append(f"{measure.name!r} looks like a forecast, but is read as what happened.")
    if not wanted.admissions and (measure.where or not table.dates_across):
        findings.notes.append(f"Took the admissions from {measure.name!r}.")
    census = _census(book, measure, found, wanted, options, findings)
    return Observed(counts, census, cumulative and not options.chained)


def _admissions(book: Book, table: DatedTable, wanted: Wanted, options: ReadOptions) -> Measure | None:
    name = wanted.admissions
    if name is False:
        return Measure(table, None) if is_list_of_stays(table) else None
    # Where dates run across there is no column to name, so the plain word will do.
    is_plain = table.dates_across and vocabulary.plain(name or "") == "admissions"
    if name and (named_measure(table, name) or not (is_plain or book.sheet_called(name))):
        return require_measure(table, name, "admissions")
    census = named_measure(table, wanted.census) if wanted.census else None
    if census and census.date_column:
        return Measure(table, None)
    is_column = census is not None and not census.where and not wanted.census_sheet
    measure = guess_counts(
        table, chosen_columns(table, options.where), census.column if census and is_column else None
    )
    return None if measure == census else measure


def _is_census(description: Description, counts: DatedCounts) -> bool:
    if description.quantity is not Quantity.HOSPITALISED:
        return description.quantity is Quantity.CENSUS
    values = np.array(list(known_values(counts.series).values()))
    return counts.step == 1 and is_too_smooth(values) and bool(np.mean(np.diff(values) < 0) > 0.1)


def _not_admissions(measure: Measure, description: Description) -> DataError:
    is_level = description.quantity in (Quantity.CENSUS, Quantity.HOSPITALISED)
    message = Message(
        f"{description.mismatch} ",
        Message("To read it as a census, use ", Option("admissions", False), ". ") if is_level else "",
        "If it does count admissions, name it.",
    )
    others = [
        name
        for name in admission_choices(measure.table)
        if name != measure.column and measure.table.kind(name) != "date"
    ]
    return DataError(message, "admissions", [way_to_insist(measure, description), *others])


def _census_alone(
    book: Book, table: DatedTable, wanted: Wanted, options: ReadOptions, findings: Findings
) -> Observed:
    measure = _named_census(book, table, wanted) or census_of_table(table)
    if wanted.census is False:
        raise _not_admissions(measure, Description(measure.name, Quantity.CENSUS, ""))
    if wanted.admissions is False:
        findings.notes.append(f"Read {measure.name!r} as a census alone.")
    else:
        unexplained = [
            repr(name) for name in count_columns(table) if name != measure.column and not quantity(name)
        ]
        hint = f" If another column holds them, name it: {listed(unexplained)}." if unexplained else ""
        findings.notes.append(f"Found no admissions: read {measure.name!r} as a census alone.{hint}")
    return Observed(None, _extracted_census(measure, table, options, findings))


def _from_stays(
    book: Book, measure: Measure, wanted: Wanted, options: ReadOptions, findings: Findings
) -> Observed:
    named = _named_census(book, measure.table, wanted)
    discharge = named.date_column if named and named.table is measure.table else None
    admissions, patients = count_stays(measure, discharge, options, findings)
    census = DatedCounts(patients, 1) if patients and wanted.census is not False else None
    if named and not discharge:
        census = _extracted_census(named, measure.table, options, findings)
    if wanted.admissions is False and census is None:
        raise DataError("Name the column of discharge dates.", "census", measure.table.of_kind("date"))
    return Observed(None if wanted.admissions is False else admissions, census)


def _named_census(book: Book, table: DatedTable, wanted: Wanted) -> Measure | None:
    """The census that the user has named, on whichever sheet it is."""
    name, sheet = wanted.census, wanted.census_sheet
    if name is False:
        return None
    if sheet is None and name and not named_measure(table, name):
        elsewhere = [other.sheet.name for other in book.tables() if other.find(name)]
        sheet = book.sheet_called(name) or (elsewhere[0] if len(elsewhere) == 1 else None)
        if sheet is None and table.dates_across and len(book.sheets) > 1:
            raise DataError(f"There is no sheet {name!r}.", "census", book.sheets)
    if sheet is not None:
        table = book.table(sheet, "census_sheet")
    if name and (named_measure(table, name) or not book.sheet_called(name)):
        return require_measure(table, name, "census")
    return None if sheet is None else census_of_table(table)


def _extracted_census(
    measure: Measure, main: DatedTable, options: ReadOptions, findings: Findings
) -> DatedCounts:
    if measure.column is None:
        raise DataError(
            f"{measure.name!r} holds dates, not a census.", "census", census_choices(measure.table)
        )
    if measure.table is not main and options.date_column and not measure.table.find(options.date_column):
        options = replace(options, date_column=None)
    own = Findings()
    counts = extract(measure, replace(options, missing="skip"), own).counts
    findings.extend(own)
    return counts


def _census(
    book: Book, admissions: Measure, found: Extract, wanted: Wanted, options: ReadOptions, findings: Findings
) -> DatedCounts | None:
    if wanted.census is False:
        return None
    table = admissions.table
    named = _named_census(book, table, wanted)
    measure = named or guess_census(admissions)
    if measure is None:
        if others := [repr(name) for name in book.sheets if name != table.sheet.name]:
            findings.notes.append(
                f"Read no census. If another sheet holds it, name that as the census: {listed(others)}."
            )
        return None
    own = Findings([] if wanted.census else [f"Took the census from {measure.name!r}."])
    try:
        if measure.column and measure.table is table and measure.where == admissions.where:
            counts = DatedCounts(
                extract_beside(found, measure, replace(options, missing="skip"), own), found.counts.step
            )
        else:
            counts = _extracted_census(measure, table, options, own)
    except DataError:
        if named:
            raise
        findings.notes.append(
            f"Did not use {measure.name!r} as the census: it cannot be read for the same rows."
        )
        return None
    findings.extend(own)
    return counts
