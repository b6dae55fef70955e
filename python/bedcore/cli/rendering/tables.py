"""Tables that fit the console. Words wrap and wide tables come in parts, but a number is never cut."""

import math
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from rich.box import Box
from rich.cells import cell_len
from rich.table import Table
from rich.text import Text

from bedcore.cli.rendering.terminal import console, plain, say
from bedcore.support.records import Record
from bedcore.support.wording import money

_RULE_UNDER_HEADER = Box("    \n    \n -  \n    \n    \n    \n    \n    \n", ascii=True)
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
    output = console()
    room = output.width
    for number, part in enumerate(_parts(columns[:labels], columns[labels:], room)):
        gap = 2 if _width(part, 2) <= room else 1
        table = Table(box=_RULE_UNDER_HEADER, show_edge=False, padding=0, border_style="dim")
        for index, each in enumerate(part):
            header = each.header if "\n" in each.header else textwrap.fill(each.header, each.width)
            extra = gap - 1 if index else 0  # The box itself puts one space between columns.
            table.add_column(
                plain(_indented(header, extra)),
                justify="left" if each.words else "right",
                width=each.width + extra,
                no_wrap=True,
            )
        for row in zip(*(each.lines for each in part), strict=True):
            table.add_row(*(plain(_indented(cell, gap - 1 if i else 0)) for i, cell in enumerate(row)))
        if number:
            say()
        output.width = max(room, _width(part, gap))
        for segments in output.render_lines(table):
            line = Text.assemble(*((segment.text, segment.style or "") for segment in segments))
            line.rstrip()
            output.print(line, soft_wrap=True)


def _indented(text: str, spaces: int) -> str:
    return textwrap.indent(text, " " * spaces)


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
