"""A file's sheets, and which of them holds the counts."""

import os

from bedcore.data.detection import vocabulary
from bedcore.data.detection.measures import named_measure
from bedcore.data.detection.quantities import is_admissions, is_census, likeliest_first
from bedcore.data.errors import DataError
from bedcore.data.formats.layout import find_table
from bedcore.data.formats.opening import open_file
from bedcore.data.formats.table import DatedTable


class Book:
    """Each sheet is searched for its table once, when first needed."""

    def __init__(
        self, path: str | os.PathLike[str], encoding: str | None, separator: str | None, notes: list[str]
    ) -> None:
        self.file = open_file(path, encoding, separator, notes)
        self.sheets = {sheet.name: sheet for sheet in self.file.sheets}
        self._notes = notes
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

    def main_table(self, sheet: str | None, wanted: str | None, for_census: bool = False) -> DatedTable:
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
        self._notes.append(f"Read the sheet {found[0].sheet.name!r}.")
        return found[0]
