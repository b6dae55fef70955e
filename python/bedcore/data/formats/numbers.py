"""Counts as people type them: grouped digits, decimal commas, blanks and suppressed values."""

import math
import re
import statistics
from collections.abc import Iterable
from enum import Enum

from bedcore.data.detection.vocabulary import plain
from bedcore.data.errors import DataError
from bedcore.data.formats.column import Cell
from bedcore.support.messages import Message, Option


class Unknown(Enum):
    """Why a cell has no count. In an array of counts, these values stand for it."""

    BLANK = -1.0
    SUPPRESSED = -2.0
    NEGATIVE = -3.0


_BLANK = re.compile(
    r"[-–—−.:?/ ]*|n[./]? ?[adr]\.?|nan|null|none|missing|unknown|not (available|reported|applicable)"
    r"|no data|k\.? ?a\.?|#.*[!?]|#n/a|\[[xzu]\]"
)
_SUPPRESSED = re.compile(
    r"([<>≤≥]=?|less than|under) ?\d+|\*+|\[?[csx]\]?|supp\w*|masked|redacted|[01] ?(-|–|to) ?\d"
)
_NUMBER = re.compile(r"[-+]?(\d[\d.,]*|[.,]\d+)(e[-+]?\d+)?")
_PLAIN = re.compile(r"[0-9]+(\.[0-9]+)?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_LARGEST = 1e12


def _tidy(cell: str) -> str:
    text = plain(cell).replace("−", "-").strip("='\"")
    return re.sub(r"(?<=\d)[ '’](?=\d{3}\b)", "", text)


def is_number(cell: Cell) -> bool:
    if isinstance(cell, str):
        return cell.isdecimal() or _NUMBER.fullmatch(_tidy(cell)) is not None
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def is_unknown(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_BLANK.fullmatch(plain(cell)) or _SUPPRESSED.fullmatch(plain(cell)))


def read_number(cell: Cell, decimal: str) -> float | Unknown | None:
    """A cell's count, the reason it has none, or None where it is something else altogether."""
    if isinstance(cell, str) and decimal == "." and _PLAIN.fullmatch(cell):
        value = float(cell)
    elif isinstance(cell, str):
        text = _tidy(cell)
        if _BLANK.fullmatch(text):
            return Unknown.BLANK
        if _SUPPRESSED.fullmatch(text):
            return Unknown.SUPPRESSED
        group = "," if decimal == "." else "."
        whole, mark, rest = text.partition(decimal)
        if re.fullmatch(r"[-+]?[1-9]\d{0,2}([.,]\d{2,3})*[.,]\d{3}", whole):
            whole = whole.replace(group, "")
        if group in whole or not _NUMBER.fullmatch(text):
            return None
        try:
            value = float(f"{whole}.{rest}" if mark else whole)
        except ValueError:
            return None
    elif isinstance(cell, int | float) and not isinstance(cell, bool):
        value = float(cell)
    else:
        return None
    if not math.isfinite(value) or value > _LARGEST:
        return None
    if value < 0:
        return Unknown.SUPPRESSED if re.fullmatch(r"-9{2,}", f"{value:.0f}") else Unknown.NEGATIVE
    return value


def decimal_mark(cells: Iterable[Cell], name: str, separator: str, notes: list[str]) -> str:
    """The decimal mark of a column. `1.234` alone does not say; its neighbours usually do."""
    texts = [_tidy(cell) for cell in dict.fromkeys(cells) if isinstance(cell, str)]
    marked = [text for text in texts if not text.isdecimal() and _NUMBER.fullmatch(text)]
    for text in marked:
        marks = re.findall("[.,]", text)
        if marks and not _GROUPED.fullmatch(text):
            repeated = marks.count(marks[-1]) > 1
            return "." if (marks[-1] == ".") != repeated else ","
    doubtful = next((found for found in map(_GROUPED.fullmatch, marked) if found), None)
    if doubtful is None:
        return "."
    whole = [float(text) for text in texts if text.isdecimal()]
    runs_into_thousands = bool(whole) and statistics.median(whole) >= 100 and max(whole) < 1000
    usual_group = "." if separator == ";" else ","
    if not runs_into_thousands and doubtful[1] != usual_group:
        raise DataError(
            f"{doubtful[0]} in {name!r} could be a fraction or thousands. Say which mark is the decimal one.",
            "decimal",
            (".", ","),
        )
    as_whole = doubtful[0].replace(doubtful[1], "")
    fraction = Option("decimal", doubtful[1])
    notes.append(
        Message(f"Read {doubtful[0]} in {name!r} as {as_whole}. If it is a fraction, use ", fraction, ".")
    )
    return "," if doubtful[1] == "." else "."
