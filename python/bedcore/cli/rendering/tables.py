"""Tables that fit the console. Words wrap and wide tables come in parts, but a number is never cut."""

import math
import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest
from typing import Any

from rich.cells import cell_len

from bedcore.cli.rendering.terminal import say, width_of, write_lines
from bedcore.support.records import Record
from bedcore.support.wording import money

_LONGEST_BAR = 24


@dataclass(frozen=True)
class Column:
    """Numbers are set to the right. Words are set to the left, and wrap if `wrap_at` is given."""

    header: str
    cells: Sequence[str]
    words: bool = False
    wrap_at: int | None = None
    optional: bool = False
    """Left out where there is no room for it."""

    @cached_property
    def lines(self) -> Sequence[str]:
        if self.wrap_at is None:
            return self.cells
        return [textwrap.fill(cell, self.wrap_at, break_long_words=False) for cell in self.cells]

    @cached_property
    def width(self) -> int:
        """A header wraps at its spaces, unless it gives its own line breaks."""
        header = self.header.split("\n" if "\n" in self.header else " ")
        return max(1, *map(cell_len, [*header, *"\n".join(self.lines).split("\n")]))

    def padded(self, text: str) -> str:
        spaces = " " * (self.width - cell_len(text))
        return text + spaces if self.words else spaces + text


def column(header: str, records: Iterable[Record], key: str, form: Callable[[Any], str] = str) -> Column:
    """One key of each record. A value that is missing is shown as a dash."""
    return Column(header, ["-" if record[key] is None else form(record[key]) for record in records])


def money_column(header: str, records: Iterable[Record], key: str, currency: str) -> Column:
    return column(header, records, key, lambda amount: money(amount, currency))


def count(value: float) -> str:
    return f"{value:,.0f}"


def tenths(value: float) -> str:
    return f"{value:,.1f}"


def signed(value: int) -> str:
    return f"{value:+,}" if value else "0"


def bars(values: Sequence[float], most: float = math.inf) -> list[str]:
    """Bars from zero. One that is over `most` is cut short, and ends in an arrow."""
    top = min(max(values), most) or 1
    return ["█" * round(_LONGEST_BAR * min(value, top) / top) + ">" * (value > top) for value in values]


def show_table(*columns: Column, labels: int = 1) -> None:
    """The first `labels` columns name the rows, and are repeated in each part of a wide table."""
    room = width_of(sys.stdout)
    for number, part in enumerate(_parts(columns[:labels], columns[labels:], room)):
        gap = 2 if _width(part, 2) <= room else 1
        headers = [
            each.header if "\n" in each.header else textwrap.fill(each.header, each.width) for each in part
        ]
        height = max(header.count("\n") for header in headers)
        rule = " ".join("-" * (each.width + (gap - 1 if index else 0)) for index, each in enumerate(part))
        if number:
            say()
        write_lines(_row(part, ["\n" * (height - text.count("\n")) + text for text in headers], gap), "bold")
        write_lines(rule, "dim")
        rows = zip(*(each.lines for each in part), strict=True)
        write_lines("\n".join(_row(part, cells, gap) for cells in rows))


def _row(columns: Sequence[Column], cells: Sequence[str], gap: int) -> str:
    lines = zip_longest(*(cell.split("\n") for cell in cells), fillvalue="")
    return "\n".join((" " * gap).join(map(Column.padded, columns, line)).rstrip() for line in lines)


def _width(columns: Sequence[Column], gap: int) -> int:
    return sum(each.width for each in columns) + gap * (len(columns) - 1)


def _parts(labels: Sequence[Column], others: Sequence[Column], room: int) -> Iterator[list[Column]]:
    part = list(labels)
    for each in others:
        if len(part) > len(labels) and _width([*part, each], 1) > room:
            if each.optional:
                continue
            yield part
            part = list(labels)
        part.append(each)
    yield part
