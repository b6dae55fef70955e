"""Text files: finding the encoding and the separator."""

import csv
import io
import re
from collections import Counter
from itertools import islice

from bedcore.data.errors import DataError
from bedcore.support.encodings import evident_encoding

SEPARATORS = ("\t", ";", ",", "|")
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp850")
_CODE_PAGES_ALSO = ("mac_roman", "cp932", "gb18030", "big5", "cp949", "euc_jp", "koi8_r", "cp874")
# A Western reading is wrong where it gives runs of accents, or symbols inside words.
_NOT_WESTERN = re.compile(
    r"[\x80-\xff]{4}|[A-Za-z][£¥³¹¯¿¾‡„†¢¤Ÿ\u02c6\u201a\u2039\u203a\u02dc][A-Za-zó]|[£¥Ÿ][a-zó]{2}|[a-z][ŽƒŸ]"
)


def decode(content: bytes, encoding: str | None, notes: list[str]) -> str:
    encoding = encoding or evident_encoding(content)
    if encoding is None:
        try:
            text = content.decode("utf-8")
        except UnicodeDecodeError:
            text = content.decode("utf-8", errors="replace")
            broken = text.count("\ufffd")
            if len(text) - len(text.encode("ascii", errors="ignore")) > 10 * broken:
                notes.append("The file is UTF-8 with a few damaged characters, shown as \ufffd.")
            else:
                encoding = _guessed_encoding(content)
                notes.append(
                    f"The file is not UTF-8; read it as {encoding}. Set encoding if names look wrong."
                )
    if encoding is not None:
        try:
            text = content.decode(encoding)
        except (LookupError, UnicodeError) as error:
            raise DataError(
                f"The file cannot be read as {encoding} ({error}).",
                "encoding",
                ("utf-8", "utf-16", *_CODE_PAGES),
            ) from None
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text or text.startswith("%PDF"):
        raise DataError("The file holds binary data, not a table. Save it as CSV, TSV, xlsx, xls or ods.")
    return text


def _guessed_encoding(content: bytes) -> str:
    # Digits drown the evidence, so only the distinct fields that are not ASCII are judged.
    fields = (field for field in re.finditer(rb"[^,;\t\r\n]+", content) if not field[0].isascii())
    evidence = b"\n".join(dict.fromkeys(field[0][:500] for field in islice(fields, 5000)))
    western = evidence.decode("cp1252", errors="replace")
    if "\ufffd" not in western and not _NOT_WESTERN.search(western):
        return "cp1252"
    from charset_normalizer import from_bytes  # slow to import, and seldom needed

    best = from_bytes(evidence, cp_isolation=[*_CODE_PAGES, *_CODE_PAGES_ALSO]).best()
    return best.encoding if best else "latin-1"


def split(text: str, separator: str | None) -> tuple[list[tuple[str, ...]], str]:
    """The rows of a text, and the separator between their cells."""
    declared = re.match(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() :]
    separator = separator or (declared[1] if declared else _likeliest_separator(text[:200_000]))
    if len(separator) != 1 or separator in '"\r\n':
        raise DataError(f"{separator!r} cannot separate cells.", "separator", SEPARATORS)
    try:
        return _rows(text, separator, strict=True), separator
    except DataError as error:
        # Text after a closing quote is harmless, unless a stray quote has swallowed whole lines.
        rows = _rows(text, separator, strict=False)
        if any("\n" in cell or "\r" in cell for row in rows for cell in row):
            raise error from None
        return rows, separator


def _rows(text: str, separator: str, strict: bool) -> list[tuple[str, ...]]:
    lines = io.StringIO(text, newline="")
    rows: list[tuple[str, ...]] = []
    seen: dict[str, str] = {}  # equal cells share one string, which saves most of the memory
    try:
        for row in csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict):
            rows.append(tuple([seen.setdefault(cell, cell) for cell in map(str.strip, row)]))
    except csv.Error as error:
        raise DataError(
            f"Row {len(rows) + 1} has a quotation mark that is not closed, or a cell too long ({error})."
        ) from None
    return rows


def _likeliest_separator(head: str) -> str:
    def rows_of_equal_width(separator: str) -> float:
        try:
            rows = islice(csv.reader(io.StringIO(head, newline=""), delimiter=separator), 300)
            widths = Counter(len(row) for row in rows if len(row) > 1)
        except csv.Error:
            return 0
        # Commas also stand in numbers and titles, so the others win a near tie.
        return max(widths.values(), default=0) * (0.7 if separator == "," else 1)

    best = max(SEPARATORS, key=rows_of_equal_width)
    return best if rows_of_equal_width(best) else ","
