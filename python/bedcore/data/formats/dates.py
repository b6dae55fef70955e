"""One cell as a date: numeric orders, month names, numbered weeks and spreadsheet serial numbers."""

import re
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from bedcore.data.detection import vocabulary
from bedcore.data.errors import DataError
from bedcore.data.formats.column import Cell, cell_text

_MONTHS = (
    "jan ene gen",
    "feb fev",
    "mar mrz maa mrt",
    "apr abr avr",
    "may mai mei mag maj",
    "jun juin giu",
    "jul juil lug",
    "aug ago aou",
    "sep set",
    "oct okt ott out",
    "nov",
    "dec dez dic des",
)
_TIME = re.compile(r"(,? |t|:)\d{1,2}:\d{2}(:\d{2}([.,]\d+)?)? ?([ap]m)? ?(z|utc|gmt|[-+]\d{2}(:?\d{2})?)?$")
_LEAD = re.compile(
    r"^((mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? |(week (end|beg|comm|start|of)[a-z]*|w/[ec]):? )+"
)
_WEEK = r"(?:w|wk|week|ew|epi ?week|mmwr|kw|s|se|u|uge|v)\.? ?"
_YEAR = r"(?:19|20)\d\d"
_HAS_YEAR = re.compile(r"\d{4}|\d\D+\d\d")
_ISO = re.compile(rf"{_YEAR}-\d\d-\d\d(?=$|[T ]\d\d:)", re.ASCII)
_PLACEHOLDER = re.compile(
    r"((0000|0001|1753|1899|1900|1901|2999|[3-9]\d{3})[-/.]\d\d?[-/.]\d\d?|1970-01-01|99991231|2958465|19000101|0{8}"
    r"|\d\d?[-/. ](\d\d?|[a-z]{3})[-/. ](0000|0001|1753|1899|1900|1901|2999|[3-9]\d{3}))([t ].*)?"
)
_SERIAL_ZERO = date(1899, 12, 30)


@dataclass(frozen=True, slots=True)
class WrittenDate:
    """A date read day first and month first. The two are equal where its order is not in doubt.

    A numbered week also has its year and number, and whether it is written as an epidemiological week.
    """

    day_first: date | None
    month_first: date | None
    week: tuple[int, int] | None = None
    is_epidemiological: bool = False


def calendar_date(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day) if 1900 <= year < 2200 else None
    except (ValueError, OverflowError):
        return None


def week_start(year: int, week: int, from_sunday: bool) -> date | None:
    """ISO weeks start on Monday and US (MMWR) weeks on Sunday; in both, week 1 holds 4 January."""
    fourth = calendar_date(year, 1, 4)
    if fourth is None or not 1 <= week <= 53:
        return None
    start = fourth + timedelta(7 * (week - 1) - (fourth.weekday() + from_sunday) % 7)
    return start if (start + timedelta(3)).year == year else None


def read_date(cell: Cell, name: str = "") -> WrittenDate | None:
    """Forms that could as well be counts are dates only under a column `name` that says so."""
    if isinstance(cell, date):
        return _certain(cell.date() if isinstance(cell, datetime) else cell)
    text = cell_text(cell)
    if not 5 <= len(text) <= 60:
        return None
    if _ISO.match(text):
        return _certain(calendar_date(int(text[:4]), int(text[5:7]), int(text[8:10])))
    if not _HAS_YEAR.search(text):
        return None
    text = _TIME.sub("", _LEAD.sub("", vocabulary.plain(text).strip("='\"*")))
    if found := re.fullmatch(rf"({_YEAR})[-/. 年년]+(\d\d?)[-/. 月월]+(\d\d?)[日일.]?", text) or re.fullmatch(
        rf"({_YEAR})(\d\d)(\d\d)(?:\.0)?", text
    ):
        return _certain(calendar_date(*map(int, found.groups())))
    if found := re.fullmatch(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)\.?", text):
        first, second, year = int(found[1]), int(found[3]), _full_year(found[4])
        either = WrittenDate(calendar_date(year, second, first), calendar_date(year, first, second))
        return either if either.day_first or either.month_first else None
    return _numbered_week(text, name) or _with_month_name(text) or _serial_number(text, name)


def parse_date(text: str, day_first: bool | None = None) -> date:
    """Read a date as a person types it, such as 22/11/2020, 22 Nov 20 or 2020-11-22.

    Args:
        text: The date, with its year.
        day_first: How to read one that fits both orders, such as 02/11/2020.

    Returns:
        The date.

    Raises:
        DataError: The text is no date, or it fits both orders and `day_first` is None.
    """
    written = read_date(text)
    found = [day for day in (written.day_first, written.month_first) if day] if written else []
    if not found:
        raise DataError(f"{text!r} is not a date with its year, such as 2026-11-22.")
    if day_first is None and found[0] != found[-1]:
        raise DataError(f"{text!r} could be day first or month first.", "day_first", (True, False))
    return found[0 if day_first else -1]


def is_placeholder_date(cell: Cell) -> bool:
    """Whether a cell is one of the dates that databases and spreadsheets write for "none", as 9999-12-31."""
    return cell == time(0) or _PLACEHOLDER.fullmatch(cell_text(cell).lower()) is not None


def are_year_weeks(texts: list[str]) -> bool:
    """Whether a column's values are such as 202630, whatever its name. Up to 12, they could be months."""
    found = [
        re.fullmatch(r"20[0-4]\d[-_ ]?(0[1-9]|[1-4]\d|5[0-3])", text) for text in texts if text[:1].isdigit()
    ]
    return len(found) > 2 and all(found) and any(int(week[1]) > 12 for week in found if week)


def check_century(name: str, text: str) -> None:
    """Refuses a column whose `text` would be a date, were it not in another century."""
    found = re.match(r"(\d{4})([-/.])\d\d?\2\d\d?\b|\d\d?([-/.])\d\d?\3(\d{4})\b", text)
    if (year := found and (found[1] or found[4])) and not re.fullmatch(_YEAR, year):
        raise DataError(
            f"{name!r} has dates in the year {year}, such as {text}. They may be of another calendar, "
            "or shifted to hide who the patients are. A plan needs the true dates."
        )


def _certain(day: date | None) -> WrittenDate | None:
    return WrittenDate(day, day) if day and 1900 <= day.year < 2200 else None


def _full_year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) == 4 else year + (2000 if year < 70 else 1900)


def _numbered_week(text: str, name: str) -> WrittenDate | None:
    patterns = [
        rf"(?P<year>{_YEAR})[-/ _,]*{_WEEK}(?P<week>\d\d?)",
        rf"{_WEEK}(?P<week>\d\d?)[-/ ,]+(?P<year>{_YEAR})",
        rf"{_WEEK}(?P<year>{_YEAR})[-/ _]?(?P<week>\d\d)",
    ]
    if vocabulary.WEEK(name):
        patterns += [rf"(?P<year>{_YEAR})[-/ _]?(?P<week>\d\d?)", rf"(?P<week>\d\d?)[-/ ](?P<year>{_YEAR})"]
    for pattern in patterns:
        if found := re.fullmatch(pattern, text):
            year, week = int(found["year"]), int(found["week"])
            if not 1 <= week <= 53:
                return None
            # Which day starts it, and whether its year has a week 53, is for the whole column to settle.
            start = date.fromisocalendar(year, 1, 1) + timedelta(weeks=week - 1)
            return WrittenDate(start, start, (year, week), re.search("ew|epi|mmwr", text) is not None)
    return None


def _with_month_name(text: str) -> WrittenDate | None:
    text = re.sub(r"(?<=\d)(st|nd|rd|th|er)\b| (de|of)\b", "", text)
    day, month, year, gap = r"(?P<day>\d\d?)", r"(?P<month>[a-z]{3,10})", r"(?P<year>\d{4}|\d\d)", "[-/., ]"
    for pattern in (
        f"{day}{gap}*{month}{gap}*{year}",
        f"{month}{gap}*{day}{gap}+{year}",
        f"(?P<year>{_YEAR}){gap}*{month}{gap}*{day}",
    ):
        if found := re.fullmatch(pattern, text):
            for number, stems in enumerate(_MONTHS, start=1):
                if found["month"].startswith(tuple(stems.split())):
                    return _certain(calendar_date(_full_year(found["year"]), number, int(found["day"])))
    return None


def _serial_number(text: str, name: str) -> WrittenDate | None:
    if not (vocabulary.DATE(name) or vocabulary.WEEK(name)):
        return None
    if re.fullmatch(r"(3[3-9]|[45]\d)\d{3}([.,]\d+)?", text):
        return _certain(_SERIAL_ZERO + timedelta(int(text[:5])))
    if re.fullmatch(r"1\d{9}(\d{3})?", text):
        return _certain(date(1970, 1, 1) + timedelta(seconds=int(text[:10])))
    return None
