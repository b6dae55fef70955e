"""Making sense of cells copied from a spreadsheet."""

from dataclasses import dataclass

from bedcore_gui.forms.locale_text import parse_number

Cell = float | str | None
STREAM_COUNT = 3


@dataclass(frozen=True)
class Block:
    """Pasted values, a row for each period, and what was done to get them."""

    rows: list[list[Cell]]
    notes: list[str]


def read_block(text: str, first_period: int) -> Block:
    """Headings and a leading column of dates or period numbers are left out. Unreadable cells stay text."""
    rows: list[list[Cell]] = [[parse_number(cell) for cell in line.split("\t")] for line in text.splitlines()]
    while rows and all(cell is None for cell in rows[-1]):
        rows.pop()
    width = max(map(len, rows), default=0)
    rows = [row + [None] * (width - len(row)) for row in rows]
    notes = []
    if len(rows) > 1 and _is_heading(rows[0]):
        rows = rows[1:]
        notes.append("The heading row was left out.")
    # No one has a value for more kinds of arrival than there are, so a longer row runs through time.
    if len(rows) == 1 and width > STREAM_COUNT:
        rows = [[cell] for cell in rows[0][int(_is_heading(rows[0][:1])) :]]
        notes.append("The row was turned into a column.")
    elif width > 1 and _names_periods([row[0] for row in rows], first_period):
        rows = [row[1:] for row in rows]
        notes.append("The first column, which names the periods, was left out.")
    return Block(rows, notes)


def _is_heading(cells: list[Cell]) -> bool:
    """Words only. A mistyped or suppressed number such as "1,5" or "n/a" must keep its period's place."""
    words = [cell for cell in cells if cell is not None]
    return bool(words) and all(isinstance(cell, str) and _is_word(cell) for cell in words)


def _is_word(text: str) -> bool:
    is_gap = text.lower().strip("#") in ("n/a", "na", "nan", "null", "none") or text.startswith("#")
    return not is_gap and sum(letter.isalpha() for letter in text) > 1


def _names_periods(cells: list[Cell], first_period: int) -> bool:
    counts_up = len(cells) > 2 and cells == list(range(first_period, first_period + len(cells)))
    return counts_up or all(isinstance(cell, str) and not _is_misread_number(cell) for cell in cells)


def _is_misread_number(text: str) -> bool:
    return text.replace(",", "", 1).replace(".", "", 1).isdigit()
