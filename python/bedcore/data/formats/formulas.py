"""Formulas that a program wrote and no spreadsheet has calculated. Sums are worked out, and others marked."""

import re
from datetime import date, timedelta
from typing import Any

from bedcore.data.formats.sheets import UNCALCULATED

_MOST_DAYS_ADDED = 1000
_FORMULA = re.compile(rb'<c (r="\w+")[^>]*><f\b[^>]*(?:/>|>([^<]*)</f>)(?:<v ?/>|<v>([^<]*)</v>)?</c>')
_TERM = re.compile(r"([-+])(?:(\d+\.?\d*)|([A-Z]{1,3})([1-9]\d*)(?::([A-Z]{1,3})([1-9]\d*))?)")


def with_formulas_as_text(xml: bytes, is_stale: bool) -> bytes | None:
    """Their values are blank, or 0 in a workbook that asks to be calculated when it is opened."""
    stand_ins = (None, b"", b"0") if is_stale else (None, b"")
    found = [cell for cell in _FORMULA.finditer(xml) if b't="str"' not in cell[0]]
    if not found or any(cell[3] not in stand_ins for cell in found):
        return None
    return _FORMULA.sub(rb'<c \1 t="str"><v>%s\2</v></c>' % UNCALCULATED.encode(), xml)


def work_out_sums(rows: list[list[Any]]) -> None:
    for row in rows:
        for at, cell in enumerate(row):
            if isinstance(cell, str) and cell.startswith(UNCALCULATED):
                row[at] = _sum(cell.removeprefix(UNCALCULATED), rows)


def _sum(formula: str, rows: list[list[Any]]) -> float | date | str:
    text = "+" + re.sub(r"[$ ]", "", formula.upper())
    text = re.sub(r"\+SUM\(([^()]*)\)", lambda found: "+" + found[1].replace(",", "+"), text)
    if _TERM.sub("", text):
        return UNCALCULATED
    total, start = 0.0, list[date]()
    for sign, number, left, top, right, bottom in _TERM.findall(text):
        span = slice(column_number(left) - 1, column_number(right or left))
        block = (
            [[float(number)]] if number else [row[span] for row in rows[int(top) - 1 : int(bottom or top)]]
        )
        cells = [cell for row in block for cell in row if cell != ""]
        if not start and sign == "+" and len(cells) == 1 and isinstance(cells[0], date):
            start, cells = [cells[0]], []
        if not (block and all(isinstance(cell, int | float) for cell in cells)):
            return UNCALCULATED
        total += sum(cells) if sign == "+" else -sum(cells)
    if start:
        return start[0] + timedelta(total) if abs(total) < _MOST_DAYS_ADDED else UNCALCULATED
    return total


def column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(letters[::-1]))
