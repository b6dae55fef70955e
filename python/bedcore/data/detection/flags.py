"""A publisher's own mark on dates that are not yet fully reported."""

from datetime import date, timedelta

from bedcore.data.detection import vocabulary
from bedcore.data.detection.timeline import Days, dates_of
from bedcore.data.findings import Findings
from bedcore.data.formats.column import Cell, Column, Mask, Rows, cell_text
from bedcore.data.formats.table import DatedTable
from bedcore.data.wording import listed

_YES = frozenset(["true", "t", "yes", "y", "1", "x", "*", "ja", "oui", "si", "sim", "wahr", "vrai"])
_NO = frozenset(["false", "f", "no", "n", "0", "nein", "nee", "nej", "non", "nao", "falsch", "faux"])
_MOST_STATUSES = 6
# Publishers call months of sound data provisional. Reports are seldom later than this.
_LONGEST_DELAY = timedelta(28)


def is_yes_or_no(column: Column) -> bool:
    return 0 < column.variety <= _MOST_STATUSES and {"", *_YES, *_NO}.issuperset(
        map(vocabulary.plain, column.texts())
    )


def is_no(cell: Cell) -> bool:
    return vocabulary.plain(cell_text(cell)) in _NO


def flag_columns(table: DatedTable) -> list[str]:
    """Columns that say which rows are incomplete: by yes or no under such a name, or in words."""

    def is_flag(name: str) -> bool:
        column = table.columns[name]
        if (vocabulary.INCOMPLETE(name) or vocabulary.COMPLETE(name)) and is_yes_or_no(column):
            return True
        return any(map(vocabulary.INCOMPLETE, column.texts())) and not vocabulary.SITE(name)

    return [
        name
        for name, column in table.columns.items()
        if 0 < column.variety <= _MOST_STATUSES and is_flag(name)
    ]


def _flagged(table: DatedTable, name: str, rows: Rows) -> Mask:
    marks = _YES if vocabulary.INCOMPLETE(name) else _NO if vocabulary.COMPLETE(name) else frozenset()

    def is_flagged(cell: Cell) -> bool:
        return vocabulary.plain(cell_text(cell)) in marks or vocabulary.INCOMPLETE(cell_text(cell))

    return table.columns[name].take(rows).holds(is_flagged)


def incomplete_dates(table: DatedTable, rows: Rows, days: Days, findings: Findings) -> list[date]:
    """The dates on which any of the rows is flagged."""
    found: set[date] = set()
    names = flag_columns(table)
    for name in names:
        flagged = _flagged(table, name, rows)
        if not flagged.any():
            continue
        dates, every = dates_of(days[flagged]), dates_of(days)
        sound = sorted(set(every) - set(dates))
        if sound and every[-1] - sound[-1] <= _LONGEST_DELAY and len(dates) < len(sound):
            findings.notes.append(f"{name!r} marks the counts of {listed(dates)} as incomplete.")
            found.update(dates)
        else:
            findings.warnings.append(
                f"{name!r} marks the counts from {dates[0]} to {dates[-1]} as provisional. That is too much "
                "to leave out, so they are used: the latest may yet rise."
            )
    _warn_of_unknown_flags(
        table, [name for name in table.of_kind("text") if name not in names], rows, days, findings
    )
    return sorted(found)


def _warn_of_unknown_flags(
    table: DatedTable, names: list[str], rows: Rows, days: Days, findings: Findings
) -> None:
    """In any language, a mark that only the last few dates bear is likely to be such a flag."""
    for name in names:
        if table.columns[name].variety > 2 or vocabulary.SITE(name):
            continue
        column = table.columns[name].take(rows)
        is_marked = column.codes == column.codes[days.argmax()]
        if len(column.used) != 2 or is_marked.all():
            continue
        start, first, last = days[is_marked].min(), days.min(), days.max()
        if start > days[~is_marked].max() and last - start < min(_LONGEST_DELAY.days, (last - first) / 4):
            findings.warnings.append(
                f"Only the last dates, from {date.fromordinal(start)}, have {column.text(days.argmax())!r} "
                f"in {name!r}. If that marks them as incomplete, remove them."
            )
