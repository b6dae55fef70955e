"""Finding admissions and census in a file: as a column, as a label of rows, or as a sheet."""

import os
from dataclasses import dataclass, field

from bedcore.data.detection import vocabulary
from bedcore.data.detection.selection import label_columns
from bedcore.data.errors import DataError
from bedcore.data.formats.layout import find_table
from bedcore.data.formats.sheets import open_sheets
from bedcore.data.formats.table import Table


@dataclass(frozen=True)
class Measure:
    """Counts in `column`, of the rows that match `where`. With no column, each row is one admission."""

    table: Table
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


class Book:
    """A file's sheets. Each is searched for its table once, when first needed."""

    def __init__(
        self, path: str | os.PathLike[str], encoding: str | None, separator: str | None, notes: list[str]
    ) -> None:
        self.sheets = {sheet.name: sheet for sheet in open_sheets(path, encoding, separator, notes)}
        self._notes = notes
        self._tables: dict[str, Table] = {}

    def sheet_called(self, wanted: str | None) -> str | None:
        found = vocabulary.same_name(wanted, self.sheets) if wanted else []
        return found[0] if found else None

    def table(self, wanted: str, option: str = "sheet") -> Table:
        name = wanted if wanted in self.sheets else self.sheet_called(wanted)
        if name is None:
            raise DataError(f"There is no sheet {wanted!r}.", option, filter(None, self.sheets))
        if name not in self._tables:
            self._tables[name] = find_table(self.sheets[name])
        return self._tables[name]

    def tables(self) -> list[Table]:
        """The sheets that hold dated rows, which cover pages do not."""
        tables, faults = [], []
        for name in self.sheets:
            try:
                tables.append(self.table(name))
            except DataError as error:
                faults.append(error)
        if not tables:
            raise faults[0]
        return tables

    def main_table(self, sheet: str | None, admissions: str | None) -> Table:
        if sheet is not None:
            return self.table(sheet)
        tables = self.tables()
        if len(tables) == 1:
            return tables[0]
        if named := self.sheet_called(admissions):
            return self.table(named)
        clues = (
            [table for table in tables if admissions and named_measure(table, admissions)],
            [table for table in tables if vocabulary.is_admissions(table.sheet.name)],
            [table for table in tables if any(map(vocabulary.is_admissions, table.columns))],
            [table for table in tables if vocabulary.ADMISSIONS(table.remarks)],
        )
        found = tables
        for clue in clues:
            found = [table for table in found if any(table is other for other in clue)] or found
        if len(found) > 1:
            raise DataError(
                "Several sheets hold dated rows.", "sheet", [table.sheet.name for table in tables]
            )
        self._notes.append(f"Read the sheet {found[0].sheet.name!r}.")
        return found[0]


def count_columns(table: Table) -> list[str]:
    if table.dates_across:
        return [list(table.columns)[-1]]
    labels = label_columns(table)

    def is_calendar(name: str) -> bool:
        meanings = (vocabulary.YEAR, vocabulary.MONTH, vocabulary.WEEK, vocabulary.DAY)
        return all(
            any(meaning(word) for meaning in meanings) or word in ("iso", "mmwr", "epi", "number", "no")
            for word in vocabulary.words(name).split()
        ) and not vocabulary.NEW(name)

    return [name for name in table.of_kind("number") if name not in labels and not is_calendar(name)]


def _sole_count_column(table: Table, besides: str | None = None) -> str | None:
    names = [name for name in count_columns(table) if name != besides]
    if len(names) > 1:
        names = [name for name in names if not vocabulary.NOT_A_COUNT(name)]
    return names[0] if len(names) == 1 else None


def _row_labels(table: Table) -> dict[str, Measure]:
    """In a table with one column of counts, the labels that might name what is counted."""
    column = _sole_count_column(table)
    if column is None:
        return {}
    return {
        label: Measure(table, column, {name: label})
        for name in table.of_kind("text")
        if not vocabulary.REMARK(name) and len(set(table.columns[name])) <= 2000
        for label in dict.fromkeys(table.labels(name, range(len(table.lines))))
    }


def named_measure(table: Table, wanted: str) -> Measure | None:
    if column := table.find(wanted):
        is_dates = table.kind(column) == "date"
        return Measure(table, None, date_column=column) if is_dates else Measure(table, column)
    labels = _row_labels(table)
    found = vocabulary.same_name(wanted, labels)
    return labels[found[0]] if len(found) == 1 else None


def require_measure(table: Table, wanted: str, option: str) -> Measure:
    return named_measure(table, wanted) or Measure(table, table.column(wanted, option, count_columns(table)))


def is_line_list(table: Table) -> bool:
    """Whether each row is one patient: it has a date of admission, or a date and a patient's number."""
    if table.dates_across or any(map(vocabulary.is_admissions, count_columns(table))):
        return False
    dates = table.of_kind("date")
    has_patient = any(
        vocabulary.PATIENT(name) and len(set(cells)) > 0.7 * len(cells)
        for name, cells in table.columns.items()
    )
    counts = [name for name in count_columns(table) if not vocabulary.PATIENT(name)]
    is_stay = any(map(vocabulary.DISCHARGE, dates))
    return bool(dates) and (has_patient or is_stay or (any(map(vocabulary.ADMISSIONS, dates)) and not counts))


def guess_admissions(table: Table, chosen: list[str], census_column: str | None = None) -> Measure:
    """`chosen` are the columns that the user has already picked rows by."""
    if is_line_list(table):
        return Measure(table, None)
    counts = count_columns(table)
    named = [name for name in counts if vocabulary.is_admissions(name)]
    named = [name for name in named if not vocabulary.CUMULATIVE(name)] or named
    if len(named) == 1:
        return Measure(table, named[0])
    sole = _sole_count_column(table, besides=census_column)
    if sole and census_column and vocabulary.NOT_A_COUNT(sole):
        sole = None
    if sole and not (vocabulary.CENSUS(sole) or vocabulary.OTHER_MEASURE(sole)):
        rows = [measure for label, measure in _row_labels(table).items() if vocabulary.is_admissions(label)]
        if len(rows) == 1 and not set(rows[0].where) & set(chosen):
            return rows[0]
        return Measure(table, sole)
    if named:
        raise DataError(
            "Several columns could hold the admissions.",
            "admissions",
            named + [n for n in counts if n not in named],
        )
    census = [name for name in counts if vocabulary.CENSUS(name) or name == census_column]
    if census:
        raise DataError(
            f"The file has no admissions: {census[0]!r} looks like a census of occupied beds, from which "
            "admissions cannot be worked out. If a column does hold them, name it.",
            "admissions",
            counts,
        )
    raise DataError(
        "Found no column of admissions. Name it, or name the date column if each row is one admission.",
        "admissions",
        counts + table.of_kind("date"),
    )


def guess_census(admissions: Measure) -> Measure | None:
    table = admissions.table
    if admissions.column is None or vocabulary.INTENSIVE(admissions.name):
        return None
    if admissions.where:
        found = [measure for label, measure in _row_labels(table).items() if vocabulary.is_census(label)]
    else:
        names = [name for name in count_columns(table) if name != admissions.column]
        # Beside several kinds of admission, it is not clear whose census this is.
        kinds = [name for name in names if vocabulary.is_admissions(name) and not vocabulary.CUMULATIVE(name)]
        found = [Measure(table, name) for name in names if vocabulary.is_census(name) and not kinds]
    return found[0] if len(found) == 1 else None


def census_of_sheet(table: Table) -> Measure:
    counts = count_columns(table)
    named = [name for name in counts if vocabulary.is_census(name)]
    column = named[0] if len(named) == 1 else _sole_count_column(table)
    if column is None:
        raise DataError(f"Say which column of {table.sheet.name!r} holds the census.", "census", counts)
    return Measure(table, column)
