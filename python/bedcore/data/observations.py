"""Applying a reading to a table. Each `with_` step proposes only what the reading still leaves open."""

from dataclasses import replace

from bedcore.data.detection.book import Book
from bedcore.data.detection.counting import with_counting, with_weekends
from bedcore.data.detection.proposal import with_measures
from bedcore.data.errors import DataError
from bedcore.data.findings import Findings
from bedcore.data.formats.table import DatedTable
from bedcore.data.options import ReadOptions, several
from bedcore.data.stays.counting import count_stays
from bedcore.data.totals.adding import add_measures
from bedcore.data.totals.conversion import as_admissions
from bedcore.data.totals.extraction import Extract, extract, extract_beside
from bedcore.data.totals.series import DatedCounts, Observed
from bedcore.data.totals.weekends import estimated_beside, with_weekends_filled
from bedcore.support.messages import Message


def observe(book: Book, table: DatedTable, given: ReadOptions, findings: Findings) -> Observed:
    if given.layout == "stays":
        return _from_stays(book, table, given, findings)
    options = with_measures(book, table, given, findings)
    measures = book.measures(table, options, "admissions")
    if not measures:
        census, options = _census(book, table, None, options, findings)
        return Observed(None, census, options)
    found = [extract(measure, options, findings) for measure in measures]
    options = with_counting(found, found[0].options, given.admissions is None, findings)
    each_column = [as_admissions(each, options, findings) for each in found]
    admissions = add_measures(each_column, measures, findings, options.missing == "zero")
    try:
        census = _census(book, table, found[0], options, findings)[0]
    except DataError as error:
        if given.census or given.census_sheet:
            raise
        findings.warnings.append(Message(f"Did not use {options.census!r} as the census. ", error.message))
        census, options = None, replace(options, census=None)
    if options.census_sheet:  # That sheet may lack the totals chosen in this one.
        options = replace(options, where=given.where)
    options = with_weekends(admissions, census, options, findings)
    admissions = with_weekends_filled(admissions, options.missing)
    is_cut_short = max(admissions.series) < max(found[0].counts.series)
    if census and admissions.step == 1 and (is_cut_short or options.missing == "spread"):
        return Observed(estimated_beside(admissions, census, findings.notes), census, options)
    return Observed(admissions, census, options)


def _census(
    book: Book, table: DatedTable, beside: Extract | None, options: ReadOptions, findings: Findings
) -> tuple[DatedCounts | None, ReadOptions]:
    """The census, and the options with what reading it has settled."""
    measures, counts, settled = book.measures(table, options, "census"), [], options
    for measure in measures:
        own = replace(options, missing="skip")
        if beside and measure.column and beside.serves(measure):
            counts.append(DatedCounts(extract_beside(beside, measure, own, findings), beside.counts.step))
            continue
        if measure.table is not table:
            has_dates = all(map(measure.table.find, several(own.date_column)))
            own = replace(own, date_column=own.date_column if has_dates else None, row_days=None)
        found = extract(measure, own, findings, is_census=True)
        counts.append(found.counts)
        settled = replace(found.options, missing=options.missing) if measure.table is table else settled
    return add_measures(counts, measures, findings) if counts else None, settled


def _from_stays(book: Book, table: DatedTable, given: ReadOptions, findings: Findings) -> Observed:
    admitted, left = (book.measures(table, given, option) for option in ("admissions", "census"))
    if len(admitted) > 1 or (admitted and not admitted[0].date_column):
        raise DataError(
            "A list of stays has one column of admission dates.", "admissions", table.of_kind("date")
        )
    discharge = left[0].date_column if len(left) == 1 and left[0].table is table else None
    options = replace(given, date_column=admitted[0].date_column) if admitted else given
    observed = count_stays(table, discharge, options, findings)
    if left and not discharge:
        census = _census(book, table, None, given, findings)[0]
        observed = replace(observed, census=census, options=replace(observed.options, census=given.census))
    if given.admissions is False and observed.census is None:
        raise DataError("Name the column of discharge dates.", "census", table.of_kind("date"))
    return replace(observed, admissions=None) if given.admissions is False else observed
