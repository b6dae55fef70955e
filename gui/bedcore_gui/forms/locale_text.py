"""Numbers, dates and messages as the user's locale writes them.

The parsers return None for a blank, and the text itself where it cannot be read, so that the draft holds
what was typed and validation marks it.
"""

import math
import re
from datetime import date

from PySide6.QtCore import QDate, QLocale

from bedcore.scenario import FIELDS, Field, Kind


def format_number(value: object) -> str:
    if not isinstance(value, int | float):
        return "" if value is None else str(value)
    shortest = QLocale.FloatingPointPrecisionOption.FloatingPointShortest.value
    return QLocale().toString(float(value), "f" if value == 0 or 1e-6 <= abs(value) < 1e15 else "g", shortest)


def parse_number(text: str) -> float | str | None:
    locale, typed = QLocale(), text.strip()
    if not typed:
        return None
    group = locale.groupSeparator()
    # Where thousands are not marked by a point, a point can only be a decimal one.
    local = typed if group == "." else typed.replace(".", locale.decimalPoint())
    number, is_number = locale.toDouble(re.sub(r"\s", group, local))
    # Qt would read 0,125 as 125 where the comma marks thousands.
    if not is_number or not math.isfinite(number) or typed.lstrip("+-").startswith(f"0{group}"):
        return typed
    return int(number) if number.is_integer() and abs(number) < 1e15 else number


def date_pattern() -> str:
    """The locale's short date, in figures and with the century."""
    locale = QLocale()
    if locale.language() == QLocale.Language.C:
        return "yyyy-MM-dd"
    return re.sub("y+", "yyyy", locale.dateFormat(QLocale.FormatType.ShortFormat))


def format_date(value: object) -> str:
    if not isinstance(value, date):
        return "" if value is None else str(value)
    return QLocale().toString(QDate(value.year, value.month, value.day), date_pattern())


def parse_date(text: str) -> date | str | None:
    lenient = date_pattern().replace("dd", "d").replace("MM", "M")
    for pattern in (date_pattern(), lenient, "yyyy-M-d"):
        day = QLocale().toDate(text.strip(), pattern)
        if day.isValid() and day.year() > 0:
            return date(day.year(), day.month(), day.day())
    return text.strip() or None


def problem_sentence(field: Field, message: str) -> str:
    """A validation message as it should read under its field: labels for keys, and local numbers."""
    if field.kind is Kind.DATE and "year-month-day" in message:
        return f"Write the date like {format_date(date(2026, 11, 23))}."
    if message.startswith("is missing"):
        return "Fill this in."
    sample = format_number(1234 if field.kind is Kind.COUNT else 1234.5)
    hint = f" Write numbers like {sample}." if re.search(r"the text '[\d., ]+'", message) else ""
    table = field.key.rpartition(".")[0]
    separators = {",": QLocale().groupSeparator(), ".": QLocale().decimalPoint()}

    def reword(match: re.Match[str]) -> str:
        if match["key"]:
            named = FIELDS.get(match["key"]) or FIELDS.get(f"{table}.{match['key']}")
            return f"“{named.label}”" if named else match["key"]
        return separators.get(match[0], match[0])

    # Quoted text is matched only so that it is passed over.
    text = re.sub(r"'[^']*'|(?P<key>[a-z.]+_[a-z_]+)|(?<=\d)[,.](?=\d)", reword, message)
    text = f"This {text}" if text.startswith(("is ", "explodes")) else text[0].upper() + text[1:]
    return f"{text}.{hint}"
