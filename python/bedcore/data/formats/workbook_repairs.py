"""Repairs to a workbook before it is read: far stray cells, and formulas that were never calculated.

The workbook reader fills a sheet's whole rectangle, so one cell in the last row could exhaust the memory.
"""

import io
import re
import struct
import zipfile

import numpy as np

from bedcore.data.formats.column import Codes, Mask
from bedcore.data.formats.formulas import column_number, with_formulas_as_text
from bedcore.data.formats.limits import MAX_SHEET_CELLS, check_memory, check_size
from bedcore.data.wording import listed
from bedcore.support.wording import counted

_HARMLESS_CELLS = 500_000
_MOST_STRAYS = 100
_BYTES_IN_MEMORY = 4  # For each byte of a sheet's XML.
_FAR_ROWS, _FAR_COLUMNS = 1000, 100
_FILLED_CELL = re.compile(rb'<((?:\w+:)?c)\s[^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>.*?</\1>', re.DOTALL)
# The records in which binary sheets state their first and last row and column.
_XLS_EXTENT = re.compile(rb"\x00\x02\x0e\x00(..\0\0..[\0\1]\0.\0.[\0\1])\0\0", re.DOTALL)
_XLSB_EXTENT = re.compile(rb"\x94\x01\x10(.{16})", re.DOTALL)
_ODS_TAG = re.compile(rb"<table:(table|table-row|(?:covered-)?table-cell)(\s[^>]*|/)?>")
_ODS_REPEATS = re.compile(rb'number-(?:rows|columns)-repeated="(\d+)"')


def repaired(content: bytes, notes: list[str]) -> bytes:
    """A workbook that is safe to read. A sheet that is too large even so is refused."""
    if not content.startswith(b"PK"):
        for stated in _XLS_EXTENT.finditer(content):
            _check_stated_extent(struct.unpack("<4xI2xH", stated[1]), len(content))
        return content
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        mended, names = {}, archive.namelist()
        check_memory(_BYTES_IN_MEMORY * max(entry.file_size for entry in archive.infolist()))
        is_stale = "xl/workbook.xml" in names and b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
        for name in names:
            part = archive.read(name)  # This also refuses a part that is larger than the archive says.
            if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                smaller = _xlsx_without_strays(part, notes)
                if marked := with_formulas_as_text(smaller or part, is_stale):
                    notes.append("The workbook's formulas were never calculated. Plain sums are worked out.")
                    smaller = marked
            elif name == "content.xml":
                smaller = _ods_without_voids(part)
            else:
                if name.startswith("xl/worksheets/") and (extent := _XLSB_EXTENT.search(part[:300])):
                    _check_stated_extent(struct.unpack("<4xI4xI", extent[1]), len(part))
                continue
            if smaller is not None:
                mended[name] = smaller
        if not mended:
            return content
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as rewritten:
            for name in names:
                rewritten.writestr(name, mended.get(name) or archive.read(name))
    return copy.getvalue()


def _check_stated_extent(extent: tuple[int, ...], size: int) -> None:
    """Strays cannot be cut out of a binary sheet. One with far more cells than bytes is nearly all void."""
    rows, columns = extent
    check_size(rows, columns, min(max(size, MAX_SHEET_CELLS // 4), MAX_SHEET_CELLS))


def _xlsx_without_strays(xml: bytes, notes: list[str]) -> bytes | None:
    letters = re.findall(rb' r="([A-Z]+)\d', xml)
    height = max(
        map(int, re.findall(rb'row r="(\d+)', xml) or re.findall(rb' r="[A-Z]+(\d+)', xml)), default=0
    )
    area = height * max((column_number(each.decode()) for each in set(letters)), default=0)
    if area <= min(max(_HARMLESS_CELLS, 3 * len(letters)), MAX_SHEET_CELLS):
        return None
    found = (
        (int(cell[3]), column_number(cell[2].decode()), *cell.span()) for cell in _FILLED_CELL.finditer(xml)
    )
    rows, columns, starts, ends = np.fromiter(found, np.dtype((np.int64, 4))).T
    stray = _beyond_a_void(rows, _FAR_ROWS) | _beyond_a_void(columns, _FAR_COLUMNS)
    check_size(rows[~stray].max(initial=0), columns[~stray].max(initial=0), MAX_SHEET_CELLS)
    if not stray.any():
        return None
    cells = (_FILLED_CELL.match(xml, start) for start in starts[stray])
    places = [(cell[2] + cell[3]).decode() for cell in cells if cell]
    notes.append(f"Left out {counted(len(places), 'stray cell')} far from the table: {listed(places)}.")
    kept = zip([0, *ends[stray]], [*starts[stray], len(xml)], strict=True)
    return b"".join(xml[start:end] for start, end in kept)


def _beyond_a_void(positions: Codes, void: int) -> Mask:
    """The few cells, if any, that a long empty stretch parts from the rest."""
    farthest = np.sort(positions)[-min(_MOST_STRAYS + 1, (len(positions) + 1) // 2) :]
    voids = np.flatnonzero(np.diff(farthest) > void)
    return positions > farthest[voids[0]] if len(voids) else np.zeros(len(positions), np.bool_)


def _ods_without_voids(xml: bytes) -> bytes | None:
    """An ods file writes a long empty stretch as one row or cell, repeated. Here it is not repeated."""
    voids: list[tuple[int, int]] = []
    height = width = column = 0
    unfilled_rows: list[re.Match[bytes] | None] = []
    for tag in _ODS_TAG.finditer(xml):
        repeats = _ODS_REPEATS.search(xml, *tag.span())
        times = int(repeats[1]) if repeats else 1
        if tag[1] == b"table":
            height, width, unfilled_rows = 0, 0, []
        elif tag[1] == b"table-row":
            column = 0
            unfilled_rows.append(repeats)
        elif b"value-type" not in tag[0]:
            if repeats and times > _FAR_COLUMNS:
                voids.append(repeats.span(1))
            column += 1 if times > _FAR_COLUMNS else times
        else:
            for row in unfilled_rows:
                rows = int(row[1]) if row else 1
                if row and rows > _FAR_ROWS and row is not unfilled_rows[-1]:
                    voids.append(row.span(1))
                    rows = 1
                height += rows
            unfilled_rows = []
            column += times
            width = max(width, column)
            check_size(height, width, MAX_SHEET_CELLS)
    if not voids:
        return None
    edges = [0, *(edge for void in sorted(voids) for edge in void), len(xml)]
    return b"1".join(xml[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))
