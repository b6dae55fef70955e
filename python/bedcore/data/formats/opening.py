"""Opening a file as sheets of cells, by what it holds and whatever its name says."""

import importlib
import io
import os
import re
import sys
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from bedcore.data.errors import DataError
from bedcore.data.formats import limits
from bedcore.data.formats.decoding import Decoded, decode
from bedcore.data.formats.delimited import text_sheet
from bedcore.data.formats.sheets import Sheet

_ZIP, _OLD_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_COLUMNAR = (b"PAR1", b"ARROW1", b"\xff\xff\xff\xff")
_COMPRESSED = {rb"\x1f\x8b": "gzip", rb"BZh\d1AY": "bz2", rb"\xfd7zXZ": "lzma"}
_MARKUP = re.compile(rb'\s*(<(\?xml|!doctype|html|table)|\{\s*"|\[\s*\{)', re.IGNORECASE)


@dataclass(frozen=True)
class OpenedFile:
    """`encoding` and `alternatives` are those of `Decoded`, for a text file."""

    sheets: list[Sheet]
    encoding: str | None = None
    alternatives: tuple[tuple[str, str], ...] = ()


def open_file(
    path: str | os.PathLike[str], encoding: str | None, separator: str | None, notes: list[str]
) -> OpenedFile:
    content = _content(Path(path).expanduser())
    with _library_faults("damaged or cut short"):
        content = _unpacked(content)
    text: Decoded | None = None
    # Each library is loaded only for its own kind of file.
    if content.startswith((_ZIP, _OLD_WORKBOOK)):
        with _library_faults("damaged, protected by a password or not a workbook"):
            from bedcore.data.formats.workbooks import workbook_sheets

            sheets = workbook_sheets(content, notes)
    elif content.startswith(_COLUMNAR):
        with _library_faults("damaged, or not a Parquet or Arrow table"):
            from bedcore.data.formats.arrow import columnar_sheet

            sheets = [columnar_sheet(content)]
    else:
        text = decode(content, encoding, notes)
        del content
        if _MARKUP.match(text.utf8[:200]):
            raise DataError("This is a web page, XML or JSON. Save the table as CSV or xlsx.")
        sheets = [text_sheet(text.utf8, separator)]
    sheets = [sheet for sheet in sheets if any(column.codes.any() for column in sheet.columns)]
    if not sheets:
        raise DataError("The file is empty.")
    return OpenedFile(sheets, text.encoding, text.alternatives) if text else OpenedFile(sheets)


def _content(path: Path) -> bytes:
    if path.name.startswith("~$"):
        raise DataError(f"This is Excel's mark that a file is open. Choose {path.name[2:]} itself.")
    try:
        with path.open("rb") as file:
            limits.check_bytes(os.fstat(file.fileno()).st_size)
            if path.is_file():
                return file.read()
            # A pipe does not tell its size.
            piped = io.BytesIO()
            while piece := file.read(1 << 20):
                piped.write(piece)
                limits.check_bytes(piped.tell())
            return piped.getvalue()
    except OSError as error:
        # Windows reports a file that another program holds as one that the user may not read.
        is_held = isinstance(error, PermissionError) and sys.platform == "win32"
        advice = (
            " If it is open in Excel or another program, close it there and try again." if is_held else ""
        )
        raise DataError(f"The file cannot be opened: {error.strerror}.{advice}") from None


def _unpacked(content: bytes) -> bytes:
    """What a compressed file, or an archive of one table, holds."""
    for mark, module in _COMPRESSED.items():
        if re.match(mark, content):
            with importlib.import_module(module).open(io.BytesIO(content)) as stream:
                return _within_limit(stream)
    if not content.startswith(_ZIP):
        return content
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        limits.check_bytes(sum(entry.file_size for entry in archive.infolist()), is_packed=True)
        names = [name for name in archive.namelist() if not re.search(r"/$|^__MACOSX/|(^|/)\.", name)]
        if {"[Content_Types].xml", "content.xml"} & set(names):
            return content
        if len(names) != 1:
            raise DataError(f"The archive holds {len(names)} files. Unpack it, and choose one.")
        with archive.open(names[0]) as stream:
            return _within_limit(stream)


def _within_limit(stream: IO[bytes]) -> bytes:
    """The size is counted first, keeping nothing, so that a refusal needs no memory."""
    size = 0
    while piece := stream.read(1 << 20):
        size += len(piece)
        limits.check_bytes(size, is_packed=True)
    stream.seek(0)
    return stream.read(size)


@contextmanager
def _library_faults(causes: str) -> Iterator[None]:
    try:
        yield
    except (DataError, MemoryError, KeyboardInterrupt, SystemExit):
        raise
    except ImportError as error:
        raise DataError(f"The reader for this kind of file cannot be loaded ({error}).") from None
    except BaseException as error:  # a panic in the Rust reader is not an Exception
        raise DataError(f"The file is {causes} ({error}).") from None
