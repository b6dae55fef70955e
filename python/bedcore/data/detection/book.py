"""A file's sheets, and which of them holds the counts."""

import os

from bedcore.data.detection import vocabulary
from bedcore.data.detection.measures import (
    Measure,
    census_of_table,
    guess_counts,
    named_measure,
    require_measure,
)
from bedcore.data.detection.quantities import is_admissions, is_census, likeliest_first
from bedcore.data.errors import DataError, file_name
from bedcore.data.formats.layout import find_table
from bedcore.data.formats.opening import open_file
from bedcore.data.formats.table import DatedTable
from bedcore.data.options import Reading, several


class Book:
    """Each sheet is searched for its table once, when first needed. `notes` are those of opening it."""

    def __init__(self, path: str | os.PathLike[str], reading: Reading) -> None:
        self.name = file_name(path)
        self.notes: list[str] = []
        self.file = open_file(path, reading.encoding, reading.separator, self.notes)
        self.sheets = {sheet.name: sheet for sheet in self.file.sheets}
        self._tables: dict[str, DatedTable] = {}

    def sheet_called(self, wanted: str | None) -> str | None:
        found = vocabulary.same_name(wanted, self.sheets) if wanted else []
        return found[0] if found else None

    def table(self, wanted: str, option: str = "sheet") -> DatedTable:
        name = wanted if wanted in self.sheets else self.sheet_called(wanted)
        if name is None:
            raise DataError(f"There is no sheet {wanted!r}.", option, filter(None, self.sheets))
        if name not in self._tables:
            self._tables[name] = find_table(self.sheets[name])
        return self._tables[name]

    def tables(self) -> list[DatedTable]:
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

    def main_table(
        self, sheet: str | None, wanted: str | None, notes: list[str], for_census: bool = False
    ) -> DatedTable:
        """The table of `wanted`: the admissions, unless it is `for_census`."""
        if sheet is not None:
            return self.table(sheet)
        tables = self.tables()
        if len(tables) == 1:
            return tables[0]
        if named := self.sheet_called(wanted):
            return self.table(named)
        fits, in_words = (
            (is_census, vocabulary.CENSUS) if for_census else (is_admissions, vocabulary.ADMISSIONS)
        )
        clues = (
            [table for table in tables if wanted and named_measure(table, wanted)],
            [table for table in tables if fits(table.sheet.name)],
            [table for table in tables if any(map(fits, table.columns))],
            [table for table in tables if in_words(table.remarks)],
        )
        found = tables
        for clue in clues:
            found = [table for table in found if table in clue] or found
        if len(found) > 1:
            names = likeliest_first([table.sheet.name for table in tables])
            likely = {table.sheet.name for table in found}
            raise DataError(
                "Several sheets hold dated rows.", "sheet", sorted(names, key=lambda n: n not in likely)
            )
        notes.append(f"Read the sheet {found[0].sheet.name!r}.")
        return found[0]

    def measures(self, table: DatedTable, reading: Reading, option: str) -> list[Measure]:
        """Those that the reading names as the "admissions" or the "census", on whichever sheet they are."""
        names = several(getattr(reading, option))
        if option == "census" and reading.census_sheet and reading.census is not False:
            table = self.table(reading.census_sheet, "census_sheet")
            if not names:
                return [census_of_table(table)]
        found = [named_measure(table, name) or self._elsewhere(table, name, option) for name in names]
        if any(each in found[:at] for at, each in enumerate(found)):
            raise DataError(f"The same counts are named twice as the {option}.", option)
        return found

    def _elsewhere(self, table: DatedTable, name: str, option: str) -> Measure:
        sheet = self.sheet_called(name)
        if option == "admissions":
            # Where dates run across there is no column to name, so the plain word will do.
            if sheet or (table.dates_across and vocabulary.plain(name) == "admissions"):
                table = self.table(sheet) if sheet else table
                return guess_counts(table, ()) or census_of_table(table)
        elif sheet:
            return census_of_table(self.table(sheet, "census_sheet"))
        elif len(others := [other for other in self.tables() if other.find(name)]) == 1:
            table = others[0]
        elif table.dates_across and len(self.sheets) > 1:
            raise DataError(f"There is no sheet {name!r}.", "census", self.sheets)
        return require_measure(table, name, option)
