"""One value per date from rows that share dates: sites, classes, totals beside their parts, and repeats."""

from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from bedcore.data.detection import vocabulary
from bedcore.data.detection.selection import label_columns
from bedcore.data.errors import DataError
from bedcore.data.formats.numbers import Unknown
from bedcore.data.formats.table import Table
from bedcore.data.wording import listed
from bedcore.support.wording import counted

Series = dict[date, float | Unknown]
REPEATED = ("sum", "first", "last")


@dataclass
class Rows:
    """The dated rows of one measure. `settled` columns need no thought; among them are the `chosen`."""

    table: Table
    days: dict[int, date]
    values: dict[int, float | Unknown]
    settled: Collection[str]
    chosen: Collection[str]
    notes: list[str]

    def labels(self, name: str) -> dict[int, str]:
        return dict(zip(self.days, self.table.labels(name, self.days), strict=True))

    def keep(self, labels: dict[int, str], kept: Collection[str]) -> None:
        self.days = {row: day for row, day in self.days.items() if labels[row] in kept}

    def known(self) -> dict[int, float]:
        return {row: value for row in self.days if isinstance(value := self.values[row], float)}


def split_into_parts(rows: Rows, repeated: str | None) -> dict[str, Series]:
    """The series that add up to the whole, by name."""
    table = rows.table
    keys: list[str] = []
    if len(set(rows.days.values())) < len(rows.days):
        names = list(dict.fromkeys([*label_columns(table), *rows.chosen]))
        names += [name for name in table.of_kind("date") if vocabulary.SIDE_DATE(name)]
        # Columns with the fewest blanks, then the most values, name things best.
        names.sort(key=lambda name: (table.columns[name].count(""), -len(set(table.columns[name]))))
        for name in names:
            _drop_empty_parts(rows, name)
        for name in names:
            if name not in rows.settled:
                _prefer_total(rows, name)
        for name in reversed(names):
            if name not in rows.settled:
                _check_additive(rows, name)
        keys = _keys(rows, names)
        if not keys and repeated is None:
            _check_unnamed_codes(rows)
    columns = [rows.labels(name) for name in keys]
    cells: dict[str, dict[date, list[int]]] = defaultdict(lambda: defaultdict(list))
    for row, day in rows.days.items():
        cells[" / ".join(labels[row] for labels in columns)][day].append(row)
    if len(cells) > 1:
        rows.notes.append(
            f"Added up {len(cells):,} values of {listed(map(repr, keys))}: {listed(cells)}. "
            "Use where to choose among them."
        )
    return _without_repeats(rows, cells, repeated)


def _shares_dates(rows: Rows, labels: dict[int, str]) -> bool:
    return len({(day, labels[row]) for row, day in rows.days.items()}) > len(set(rows.days.values()))


def _drop_empty_parts(rows: Rows, name: str) -> None:
    labels = rows.labels(name)
    filled = {labels[row] for row in rows.days if rows.values[row] is not Unknown.BLANK}
    empty = sorted(set(labels.values()) - filled)
    if filled and empty:
        rows.notes.append(f"Left out rows of {name!r} that hold no counts: {listed(map(repr, empty))}.")
        rows.keep(labels, filled)


def _sizes(rows: Rows, labels: dict[int, str]) -> dict[str, float]:
    sizes = dict.fromkeys(labels.values(), 0.0)
    for row, value in rows.known().items():
        sizes[labels[row]] += value
    return sizes


def _prefer_total(rows: Rows, name: str) -> None:
    labels = rows.labels(name)
    if not _shares_dates(rows, labels) or vocabulary.NOT_ADDITIVE(name):
        return
    sizes = _sizes(rows, labels)
    totals = [label for label in sizes if vocabulary.is_total(label)]
    nations = [label for label in sizes if vocabulary.is_nation(label)]
    largest = max(sizes, key=lambda label: (sizes[label], label in totals))
    if not totals and largest in nations and 2 * len(nations) <= len(sizes):
        totals = [largest]
    if totals == [largest]:
        rows.notes.append(
            f"Used only {largest!r} in {name!r}, since it is the total of the other rows. "
            "Use where to choose another."
        )
        rows.keep(labels, totals)
    elif totals:
        raise DataError(f"{name!r} has totals ({listed(totals)}) beside their parts.", "where", sizes, name)


def _check_additive(rows: Rows, name: str) -> None:
    labels = rows.labels(name)
    if not _shares_dates(rows, labels):
        return
    sizes = _sizes(rows, labels)
    measures = {
        (vocabulary.ADMISSIONS(label), vocabulary.CENSUS(label), vocabulary.OTHER_MEASURE(label))
        for label in sizes
    }
    is_mixed = len(measures) > 1 and any(admissions or census for admissions, census, _ in measures)
    repeats = Counter(rows.days.values())
    is_rare = sum(count > 1 for count in repeats.values()) < len(repeats) / 5 and not vocabulary.SITE(name)
    if vocabulary.NOT_ADDITIVE(name) or rows.table.kind(name) == "date" or is_mixed or is_rare:
        reason = "may be different measures, or repeated reports of the same patients"
    elif (whole := _hidden_total(rows, labels, sizes)) is not None:
        reason = f"seem to hold a total ({whole!r}) beside its parts"
    else:
        return
    raise DataError(
        f"Dates are repeated for each {name!r}, whose rows {reason}. Choose one, or list those to add up.",
        "where",
        sorted(sizes),
        name,
    )


def _hidden_total(rows: Rows, labels: dict[int, str], sizes: dict[str, float]) -> str | None:
    """The label whose values are, date by date, the sum of the others, or of two levels of them."""
    largest = max(sizes, key=sizes.__getitem__)
    if sum(size > 0 for size in sizes.values()) < 3:
        return None
    own: dict[date, float] = defaultdict(float)
    rest: dict[date, float] = defaultdict(float)
    for row, value in rows.known().items():
        (own if labels[row] == largest else rest)[rows.days[row]] += value
    busy = [day for day, value in own.items() if value > 0]
    for levels in (1, 2) if len(sizes) > 4 else (1,):
        agreeing = sum(abs(rest[day] - levels * own[day]) <= 0.02 * own[day] for day in busy)
        if agreeing >= max(2, 0.8 * len(busy)):
            return largest
    return None


def _keys(rows: Rows, names: list[str]) -> list[str]:
    """As few columns as tell the rows of one date apart."""
    keys = []
    marks: list[object] = list(rows.days.values())
    for name in names:
        finer = list(zip(marks, rows.labels(name).values(), strict=True))
        if len(set(finer)) > len(set(marks)):
            keys.append(name)
            marks = list(finer)
    return keys


def _check_unnamed_codes(rows: Rows) -> None:
    """A column of numbers with one value for each row of a date is a code, whatever its name."""
    most = max(Counter(rows.days.values()).values())
    for name in rows.table.of_kind("number"):
        labels = rows.labels(name)
        codes = sorted(set(labels.values()))
        is_key = len({(day, labels[row]) for row, day in rows.days.items()}) == len(rows.days)
        if name not in rows.settled and is_key and 1 < len(codes) == most < len(rows.days):
            raise DataError(
                f"Dates are repeated for each {name!r}. Choose one, or list those to add up.",
                "where",
                codes,
                name,
            )


def _without_repeats(
    rows: Rows, cells: dict[str, dict[date, list[int]]], repeated: str | None
) -> dict[str, Series]:
    parts: dict[str, Series] = {}
    twice = sorted({day for by_day in cells.values() for day, found in by_day.items() if len(found) > 1})
    # Where most dates repeat, equal counts may be separate patients.
    is_usual = 2 * len(twice) > len(set(rows.days.values()))
    for label, by_day in cells.items():
        series = parts[label] = {}
        for day, found in by_day.items():
            values = [rows.values[row] for row in found if rows.values[row] is not Unknown.BLANK]
            if len(values) > 1 and repeated is None and (is_usual or len(set(values)) > 1):
                lines = listed(rows.table.lines[row] for row in found)
                raise DataError(
                    f"The date {day} is repeated (rows {lines}) and no column tells the rows apart.",
                    "repeated",
                    REPEATED,
                )
            if not values:
                series[day] = Unknown.BLANK
            elif repeated == "sum":
                unknown = [value for value in values if isinstance(value, Unknown)]
                series[day] = unknown[0] if unknown else sum(v for v in values if isinstance(v, float))
            else:
                series[day] = values[-1 if repeated == "last" else 0]
    if twice:
        action = {None: "counted once", "sum": "added up"}.get(repeated, f"the {repeated} row used")
        rows.notes.append(f"{counted(len(twice), 'date')} repeated ({listed(twice)}): {action}.")
    return parts
