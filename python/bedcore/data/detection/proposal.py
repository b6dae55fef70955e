"""Proposing which sheet and columns to read. What the file does not say plainly is a guess."""

from dataclasses import replace
from typing import Any

import numpy as np

from bedcore.data.detection import vocabulary
from bedcore.data.detection.book import Book
from bedcore.data.detection.counting import is_cumulative
from bedcore.data.detection.description import Description, describe
from bedcore.data.detection.measures import (
    Measure,
    admission_choices,
    census_of_table,
    guess_census,
    guess_counts,
    is_list_of_stays,
    named_measure,
)
from bedcore.data.detection.quantities import Quantity, is_plain, is_too_smooth
from bedcore.data.detection.selection import chosen_columns
from bedcore.data.errors import DataError
from bedcore.data.findings import Findings
from bedcore.data.forecasts.recognition import is_forecast, is_hub_forecast
from bedcore.data.formats.table import DatedTable
from bedcore.data.options import ReadOptions, several
from bedcore.data.totals.extraction import extract
from bedcore.data.totals.series import known_values
from bedcore.data.wording import listed
from bedcore.support.messages import Message, Option


def with_table(book: Book, options: ReadOptions, findings: Findings) -> tuple[DatedTable, ReadOptions]:
    if options.admissions is False and options.census is False:
        raise DataError("With neither admissions nor a census, there is nothing to read.")
    is_census = options.admissions is False
    sheet = (is_census and options.census_sheet) or options.sheet
    wanted = next(iter(several(options.census if is_census else options.admissions)), None)
    table = book.main_table(sheet, wanted, findings.notes, is_census)
    if is_hub_forecast(table):
        raise DataError("This file holds a forecast's quantiles or samples, not a history.")
    layout = options.layout or ("across" if table.dates_across else _layout_of_rows(table, options))
    if table.dates_across != (layout == "across"):
        raise DataError(f"The dates {'' if table.dates_across else 'do not '}run across.", "layout")
    return table, replace(options, layout=layout, sheet=table.sheet.name if len(book.sheets) > 1 else sheet)


def _layout_of_rows(table: DatedTable, options: ReadOptions) -> str:
    named = [named_measure(table, name) for name in several(options.admissions or options.census)]
    if named and named[0] and (options.admissions or named[0].date_column):
        return "stays" if named[0].date_column else "down"
    return "stays" if is_list_of_stays(table) else "down"


def with_measures(book: Book, table: DatedTable, options: ReadOptions, findings: Findings) -> ReadOptions:
    """The options, with both the admissions and the census named or ruled out."""
    admitted, patients = (book.measures(table, options, option) for option in ("admissions", "census"))
    stated: dict[str, Any] = {}
    if options.admissions is None:
        taken = [each.column for each in patients if each.table is table and not each.where]
        likeliest = guess_counts(table, chosen_columns(table, options.where), taken)
        admitted = [likeliest] if likeliest and likeliest not in patients else []
    for measure in admitted:
        said = describe(measure, options.where)
        is_vouched_for = options.cumulative is not None or said.is_among(several(options.admissions))
        if not is_vouched_for and _is_census(measure, said, options):
            if options.census is not None or len(admitted) > 1:
                raise _not_admissions(measure, said)
            admitted, patients = [], [measure]
        elif said.is_another_measure and not options.cumulative:
            if not is_vouched_for:
                raise _not_admissions(measure, said)
            findings.warnings.append(f"{said.mismatch} Check the column.")
        elif is_forecast(table, measure.column):
            findings.warnings.append(f"{measure.name!r} looks like a forecast, but is read as what happened.")
        if not (said.is_plain or said.is_among(several(options.admissions))):
            findings.guesses.setdefault("meaning", said.guess(as_census=not admitted))
    if options.census is None and not (patients or admitted):
        patients = [census_of_table(table)]
    elif options.census is None and not patients and len(admitted) == 1:
        patients = _census_beside(admitted[0], options, findings)
    if not (admitted or patients):
        raise _not_admissions(found := census_of_table(table), describe(found, options.where))
    for option, measures in (("admissions", admitted), ("census", patients)):
        if all(each.table is measures[0].table for each in measures):
            stated[option] = [describe(each, options.where).key for each in measures] or False
    if not patients:  # A later extract may have one.
        stated["census"] = options.census
    elif "census" in stated:
        stated["census_sheet"] = None if patients[0].table is table else patients[0].table.sheet.name
    _note_what_was_taken(book, options, admitted, patients, findings.notes)
    return replace(options, **stated)


def _census_beside(admitted: Measure, options: ReadOptions, findings: Findings) -> list[Measure]:
    found = guess_census(admitted, options.where)
    names = [each.name for each in found]
    if len(names) > 1:
        asked = f"{listed(map(repr, names))} could each be the census, so none is read. Choose one, or "
        findings.guesses["census"] = Message(asked, "add them up, with ", Option("census", names), ".")
        return []
    if names and not is_plain(names[0]):
        asked = f"Guessed that {names[0]!r} counts patients in beds. Say whether it does with "
        findings.guesses["census"] = Message(asked, Option("census", choices=(names[0], False)), ".")
    return found


def _is_census(measure: Measure, said: Description, options: ReadOptions) -> bool:
    if said.quantity is not Quantity.HOSPITALISED:
        return said.quantity is Quantity.CENSUS
    found = extract(measure, options, Findings(), is_census=True)
    values = np.array(list(known_values(found.counts.series).values()))
    if found.counts.step == 1 and is_too_smooth(values) and np.mean(np.diff(values) < 0) > 0.1:
        return True
    if not is_cumulative(found, said, Findings()):
        raise _not_admissions(measure, said)
    return False


def _not_admissions(measure: Measure, said: Description) -> DataError:
    is_level = said.quantity in (Quantity.CENSUS, Quantity.HOSPITALISED) or vocabulary.BEDS(said.name)
    as_census = Message("If it counts patients in beds, use ", Option("census", said.key), ". ")
    message = Message(
        f"{said.mismatch} ", as_census if is_level else "", "If it does count admissions, name it."
    )
    table = measure.table
    others = [
        name for name in admission_choices(table) if name != measure.column and table.kind(name) != "date"
    ]
    return DataError(message, "admissions", [said.key, *others])


def _note_what_was_taken(
    book: Book, given: ReadOptions, admitted: list[Measure], patients: list[Measure], notes: list[str]
) -> None:
    if not admitted:
        notes.append(f"Read {listed(repr(each.name) for each in patients)} as a census alone.")
        return
    for name, measures in (("admissions", admitted), ("census", patients)):
        if measures and not getattr(given, name) and measures[0].name != "value":
            notes.append(f"Took the {name} from {measures[0].name!r}.")
    others = [repr(name) for name in book.sheets if name != admitted[0].table.sheet.name]
    if others and not patients and given.census is None:
        notes.append(f"Read no census. If another sheet holds it, name that as the census: {listed(others)}.")
