"""Which of a table's columns hold its dates."""

import numpy as np

from bedcore.data.detection import vocabulary
from bedcore.data.errors import DataError
from bedcore.data.formats.dates import check_century
from bedcore.data.formats.table import DatedTable
from bedcore.data.options import Names, several


def date_columns(table: DatedTable, wanted: Names | None) -> tuple[str, ...]:
    """One column of dates; or year and week; or year, month and day."""
    names = [table.require(name, "date_column", _dates_first(table)) for name in several(wanted)]
    if len(names) > 1:
        return tuple(names[:3])
    named = names[0] if names else None
    if named and table.kind(named) == "date":
        return (named,)
    dated = [] if named else table.of_kind("date")
    changing = [name for name in dated if table.columns[name].variety > 1]

    def first(meaning: vocabulary.Meaning) -> str | None:
        names = (name for name in table.columns if meaning(name) and not vocabulary.ADMISSIONS(name))
        return min((name for name in names if name not in dated), key=len, default=None)

    year, month, day = first(vocabulary.YEAR), first(vocabulary.MONTH), first(vocabulary.DAY)
    week = named or first(vocabulary.WEEK)
    if not all(map(vocabulary.VERSION, changing)):
        return (_likeliest(table, changing),)
    if year and month and day and len({year, month, day}) == 3 and not named:
        return year, month, day
    if year and week and year != week:
        return year, week
    if dated:
        return (_likeliest(table, changing or dated),)
    raise _no_dates(table, named or week or first(vocabulary.DATE))


def _dates_first(table: DatedTable) -> list[str]:
    return sorted(table.columns, key=lambda name: (table.kind(name) != "date", not vocabulary.DATE(name)))


def _no_dates(table: DatedTable, suspect: str | None) -> DataError:
    firsts = {name: column.text(0) for name, column in table.columns.items() if len(column)}
    for name, text in firsts.items():
        check_century(name, text)
    example = f" {suspect!r} starts with {firsts[suspect]!r}." if suspect in firsts else ""
    return DataError(
        f"Found no column of dates with their year, such as 2026-11-02 or 2026-W45.{example}",
        "date_column",
        _dates_first(table),
    )


def _likeliest(table: DatedTable, names: list[str]) -> str:
    names = [name for name in names if vocabulary.ADMISSIONS(name)] or names
    names = [name for name in names if not (vocabulary.SIDE_DATE(name) or vocabulary.ORIGIN(name))] or names
    if len(names) == 1:
        return names[0]
    # Columns that say the same thing, as a day beside its week or a week's two ends, need no choice.
    finest = max(names, key=lambda name: (table.columns[name].variety, not vocabulary.ENDING(name)))
    others = [name for name in names if name != finest]
    own = table.columns[finest]
    if all(vocabulary.WEEK(table.date_heading(name)) or vocabulary.ENDING(name) for name in others) or all(
        np.array_equal(table.columns[name].codes, own.codes)
        and table.columns[name].distinct() == own.distinct()
        for name in others
    ):
        return finest
    if len(starts := list(filter(vocabulary.STARTING | vocabulary.INFLOW, names))) == 1:
        return starts[0]
    raise DataError("Several columns hold dates. Say which is the date of admission.", "date_column", names)
