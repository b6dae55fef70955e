"""Opening a file, whatever its name says, as sheets of cells."""

import io
import os
import re
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, time, timedelta
from pathlib import Path

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from bedcore.data.errors import DataError
from bedcore.data.formats import delimited

Cell = str | float | date | time | timedelta

MAX_FILE_BYTES = 50_000_000
MAX_UNPACKED_BYTES = 500_000_000
MAX_CELLS = 25_000_000


@dataclass(frozen=True)
class Sheet:
    """`name` is empty for a text file, and `separator` for a workbook."""

    name: str
    rows: Sequence[Sequence[Cell]]
    separator: str = ""


def cell_text(cell: Cell) -> str:
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return str(cell).strip()


def open_sheets(
    path: str | os.PathLike[str], encoding: str | None, separator: str | None, notes: list[str]
) -> list[Sheet]:
    try:
        with Path(path).expanduser().open("rb") as file:
            content = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise DataError(f"The file cannot be opened: {error.strerror}.") from None
    if len(content) > MAX_FILE_BYTES:
        raise DataError(
            f"The file is over the limit of {MAX_FILE_BYTES / 1e6:g} MB. Keep only your site's rows."
        )
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        with _workbook_faults():
            sheets = _workbook_sheets(content)
    elif content.startswith((b"PAR1", b"\x1f\x8b")):
        raise DataError("Parquet and gzip files are not read. Save the table as plain CSV.")
    else:
        text = delimited.decode(content, encoding, notes)
        if re.match(r'\s*(<(\?xml|!doctype|html|table)|\{\s*"|\[\s*\{)', text[:200], re.IGNORECASE):
            raise DataError("This is a web page, XML or JSON. Save the table as CSV or xlsx.")
        sheets = [Sheet("", *delimited.split(text, separator))]
    sheets = [sheet for sheet in sheets if any(cell != "" for row in sheet.rows for cell in row)]
    if not sheets:
        raise DataError("The file is empty.")
    return sheets


def check_size(rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise DataError(
            f"The table spans {rows:,} rows and {columns:,} columns, over the limit of {MAX_CELLS:,} cells. "
            "Keep only what you need, and delete stray cells far from the table."
        )


@contextmanager
def _workbook_faults() -> Iterator[None]:
    try:
        yield
    except (DataError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in the Rust reader is not an Exception
        raise DataError(
            f"The file is damaged, protected by a password or not a workbook ({error})."
        ) from None


def _workbook_sheets(content: bytes) -> list[Sheet]:
    if content.startswith(b"PK"):
        _check_archive(content)
    sheets = []
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet or about.visible == SheetVisibleEnum.VeryHidden:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        if sheet.end is None:
            continue
        check_size(sheet.end[0] + 1, sheet.end[1] + 1)
        rows = sheet.to_python(skip_empty_area=False)
        # A label merged downwards holds for each row beside it.
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or ():
            for row in rows[top + 1 : bottom + 1]:
                if left < len(row) and isinstance(rows[top][left], str | date):
                    row[left] = rows[top][left]
        sheets.append(Sheet(about.name, rows))
    return sheets


def _check_archive(content: bytes) -> None:
    """The workbook reader fills a sheet's whole rectangle, so one far cell could exhaust the memory."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise DataError(f"The workbook unpacks to over the limit of {MAX_UNPACKED_BYTES / 1e6:g} MB.")
        for name in archive.namelist():
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                height, last = 0, b""
                for cell in re.finditer(rb'<c r="([A-Z]+)(\d+)"[^>/]*>', archive.read(name)):
                    height, last = int(cell[2]), max(last, cell[1].rjust(3, b"@"))
                check_size(height, sum((letter - 64) * 26**place for place, letter in enumerate(last[::-1])))
