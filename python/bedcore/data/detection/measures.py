"""Finding admissions and census in a table: as a column, or as a label of rows."""

from collections.abc import Collection
from dataclasses import dataclass, field

import numpy as np

from bedcore.data.detection import vocabulary
from bedcore.data.detection.quantities import (
    Quantity,
    is_admissions,
    is_census,
    is_plain,
    likeliest_first,
    quantity,
)
from bedcore.data.detection.selection import chosen_columns, label_columns, select
from bedcore.data.errors import DataError
from bedcore.data.formats.dates import check_century
from bedcore.data.formats.table import DatedTable
from bedcore.data.options import Where
from bedcore.support.messages import Message, Option

_MOST_LABELS = 2000


@dataclass(frozen=True)
class Measure:
    """Counts in `column`, of the rows that match `where`. With no column, each row is one admission."""

    table: DatedTable
    column: str | None
    where: dict[str, str] = field(default_factory=dict)
    date_column: str | None = None

    @property
    def name(self) -> str:
        if self.where:
            return next(iter(self.where.values()))
        return (
            (self.table.dates_across and self.table.sheet.name) or self.column or self.date_column or "rows"
        )


def count_columns(table: DatedTable) -> list[str]:
    if table.dates_across:
        return [list(table.columns)[-1]]
    labels = label_columns(table)

    def is_calendar(name: str) -> bool:
        meanings = (
            vocabulary.YEAR,
            vocabulary.MONTH,
            vocabulary.WEEK,
            vocabulary.DAY,
            vocabulary.SUNDAY_WEEK,
        )
        return all(
            any(meaning(word) for meaning in meanings) or word in ("iso", "cdc", "epi", "number", "no")
            for word in vocabulary.words(name).split()
        ) and not vocabulary.NEW(name)

    def is_flag(name: str) -> bool:
        return (vocabulary.INCOMPLETE(name) or vocabulary.COMPLETE(name)) and table.columns[name].variety <= 2

    numbers = table.of_kind("number")
    return [name for name in numbers if name not in labels and not (is_calendar(name) or is_flag(name))]


def measure_names(table: DatedTable) -> list[str]:
    """The columns of counts, or the labels of the one column where a column such as "metric" has several."""
    labels = [
        label for label, each in _measure_labels(table).items() if any(map(vocabulary.MEASURE, each.where))
    ]
    return labels if len(labels) > 1 else count_columns(table)


def admission_choices(table: DatedTable) -> list[str]:
    """What could be named as the admissions, likeliest first. Many rows to a date suggest a list of them."""
    counts, dates = likeliest_first(measure_names(table)), table.of_kind("date")
    are_stays = len(dates) > 1 and not any(map(is_admissions, counts))
    lead = 0 if are_stays else 10
    return counts[:lead] + dates + counts[lead:]


def sole_count_column(table: DatedTable, besides: Collection[str | None] = ()) -> str | None:
    names = [name for name in count_columns(table) if name not in besides]
    if len(names) > 1:
        names = [name for name in names if not vocabulary.NOT_A_COUNT(name)]
    return names[0] if len(names) == 1 else None


def _row_labels(table: DatedTable) -> dict[str, Measure]:
    """In a table with one column of counts, the labels that might name what is counted."""
    column = sole_count_column(table)
    if column is None:
        return {}
    return {
        label: Measure(table, column, {name: label})
        for name in table.of_kind("text")
        if not vocabulary.REMARK(name) and table.columns[name].variety <= _MOST_LABELS
        for label in table.labels(name).texts()
    }


def _measure_labels(table: DatedTable, besides: Collection[str] = ()) -> dict[str, Measure]:
    return {
        label: measure
        for label, measure in _row_labels(table).items()
        if not any(vocabulary.PLACE(name) or name in besides for name in measure.where)
    }


def named_measure(table: DatedTable, wanted: str) -> Measure | None:
    if column := table.find(wanted):
        is_dates = table.kind(column) == "date" or (
            table.kind(column) == "empty" and vocabulary.DISCHARGE(column)
        )
        return Measure(table, None, date_column=column) if is_dates else Measure(table, column)
    labels = _row_labels(table)
    found = vocabulary.same_name(wanted, labels)
    return labels[found[0]] if len(found) == 1 else None


def require_measure(table: DatedTable, wanted: str, option: str) -> Measure:
    choices = census_choices(table) if option == "census" else admission_choices(table)
    return named_measure(table, wanted) or Measure(table, table.require(wanted, option, choices))


def is_list_of_stays(table: DatedTable) -> bool:
    """Whether each row is one patient: it has a date of admission, or a date and a patient's number."""
    if table.dates_across or any(map(is_admissions, count_columns(table))):
        return False
    dates = table.of_kind("date")

    def numbers_patients(name: str) -> bool:
        # A count of patients may vary much too. A patient's number may be repeated for each ward.
        is_code = table.kind(name) == "text" or vocabulary.IDENTIFIER(name)
        return table.columns[name].variety > max(3, (0.2 if is_code else 0.7) * len(table))

    has_patient = any(
        numbers_patients(name) for name in table.columns if vocabulary.PATIENT(name) and not quantity(name)
    )
    counts = [name for name in count_columns(table) if not vocabulary.PATIENT(name)]
    is_stay = any(map(vocabulary.DISCHARGE, dates))
    return bool(dates) and (has_patient or is_stay or (any(map(vocabulary.ADMISSIONS, dates)) and not counts))


def guess_counts(
    table: DatedTable, chosen: Collection[str], census: Collection[str | None] = ()
) -> Measure | None:
    """What is likeliest to be the admissions; None where the table has only a census.

    `chosen` are the columns that the user has already picked rows by, and `census` those of the census.
    """
    counts = [name for name in count_columns(table) if name not in census]
    named = [name for name in counts if is_admissions(name)]
    named = [name for name in named if not vocabulary.CUMULATIVE(name)] or named
    named = named or [
        name for name in counts if quantity(name) is Quantity.ADMISSIONS and vocabulary.AVERAGE(name)
    ]
    if len(named) == 1:
        return Measure(table, named[0])
    if named:
        said = Message(
            "Several columns could hold the admissions. To add some up, give each as ", Option("admissions")
        )
        raise DataError(said + ".", "admissions", admission_choices(table))
    sole = sole_count_column(table, besides=census)
    if census and (sole is None or vocabulary.NOT_A_COUNT(sole) or quantity(sole) is Quantity.OTHER):
        return None
    if sole:
        labels = _measure_labels(table, chosen)
        rows = [label for label in labels if is_admissions(label)]
        if not rows and quantity(sole) is None and len(labels) > 1:
            rows = [label for label in labels if is_census(label) and label.lower() != "inpatient"]
            rows = rows or [label for label in labels if may_be_patients(table, label)]
        return labels[rows[0]] if len(rows) == 1 else Measure(table, sole)
    if any(map(is_census, counts)):
        return None
    in_hospital = [name for name in counts if quantity(name) is Quantity.HOSPITALISED]
    if len(in_hospital) == 1:
        return Measure(table, in_hospital[0])
    for name, column in table.columns.items():
        check_century(name, column.text(0) if len(column) else "")
    said = Message(
        "Found no column of admissions. Name it, or name the date column if each row is one admission. "
        "A column of patients in beds will do too: name that with ",
        Option("census"),
    )
    raise DataError(said + ".", "admissions", admission_choices(table))


def may_be_patients(table: DatedTable, name: str) -> bool:
    """Situation reports call their patients beds, as in "G&A flu beds". Elsewhere beds are a capacity."""
    return table.dates_across and vocabulary.BEDS(name) and not vocabulary.INTENSIVE(name)


def census_choices(table: DatedTable) -> list[str]:
    counts = sorted(
        measure_names(table),
        key=lambda name: (not is_census(name), quantity(name) is not Quantity.HOSPITALISED),
    )
    return [name for name in table.of_kind("date") if vocabulary.DISCHARGE(name)] + counts


def guess_census(admissions: Measure, where: Where | None) -> list[Measure]:
    """What could be the census of the same rows."""
    table = admissions.table
    if admissions.column is None or vocabulary.INTENSIVE(admissions.name):
        return []
    if admissions.where:
        rows, labels = select(table, where), _measure_labels(table, chosen_columns(table, where))
        found = [each for label, each in labels.items() if is_census(label)]
        found = [each for each in found if np.isin(select(table, each.where), rows).any()]
    else:
        names = [name for name in count_columns(table) if name != admissions.column]
        # Beside several kinds of admission, it is not clear whose census this is.
        kinds = [name for name in names if is_admissions(name) and not vocabulary.CUMULATIVE(name)]
        found = [Measure(table, name) for name in names if is_census(name) and not kinds]
    return [each for each in found if is_plain(each.name)] or found


def census_of_table(table: DatedTable) -> Measure:
    """The census of a table that is known to hold one."""
    named = [name for name in count_columns(table) if is_census(name)]
    labels = _measure_labels(table)
    labelled = [each for label, each in labels.items() if is_census(label)]
    labelled = labelled or [each for label, each in labels.items() if may_be_patients(table, label)]
    if len(labelled) == 1 and not named:
        return labelled[0]
    column = named[0] if len(named) == 1 else sole_count_column(table)
    if column is None:
        place = f" of {table.sheet.name!r}" if table.sheet.name else ""
        none = "" if any(map(is_admissions, table.columns)) else "Found no admissions, but a census will do. "
        raise DataError(f"{none}Say which column{place} holds the census.", "census", census_choices(table))
    return Measure(table, column)
