"""Columns by way of pyarrow: Parquet and Arrow files, and large text files."""

import math
import os
from decimal import Decimal
from typing import Any

import numpy as np

from bedcore.data.formats.column import Cell, Codes, Column, LazyCells
from bedcore.data.formats.limits import check_bytes, check_memory, check_size
from bedcore.data.formats.sheets import Sheet

# Its own allocator reserves a gigabyte of addresses at once, which a cap on memory counts as used.
os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")
import pyarrow as pa

_MOST_CELLS_CONVERTED = 20_000
_MOST_RAGGED_ROWS = 5000
_BLOCK_BYTES = 4 << 20


def columnar_sheet(content: bytes) -> Sheet:
    """A Parquet file, or an Arrow file or stream."""
    read = _parquet_columns if content.startswith(b"PAR1") else _arrow_columns
    names, columns = read(content)
    return Sheet("", columns, {}, header=names)


def _parquet_columns(content: bytes) -> tuple[list[str], list[Column]]:
    from pyarrow.parquet import ParquetFile

    source = pa.BufferReader(content)
    about = ParquetFile(source).metadata
    check_size(about.num_rows, about.num_columns)
    size = sum(about.row_group(n).total_byte_size for n in range(about.num_row_groups))
    check_bytes(size, is_packed=True)
    check_memory(size + 4 * about.num_rows * about.num_columns)
    names = [field.name for field in about.schema.to_arrow_schema() if not pa.types.is_nested(field.type)]
    file = ParquetFile(source, metadata=about, read_dictionary=names)
    return names, [_column(file.read([name], use_threads=False).column(0)) for name in names]


def _arrow_columns(content: bytes) -> tuple[list[str], list[Column]]:
    source, options = pa.BufferReader(content), pa.ipc.IpcReadOptions(use_threads=False)
    if content.startswith(b"ARROW1"):
        reader = pa.ipc.open_file(source, options=options)
        stream = map(reader.get_batch, range(reader.num_record_batches))
    else:
        reader = stream = pa.ipc.open_stream(source, options=options)
    batches, rows, size = [], 0, 0
    for batch in stream:
        batches.append(batch)
        rows, size = rows + batch.num_rows, size + batch.get_total_buffer_size()
        check_size(rows, batch.num_columns)
        check_bytes(size, is_packed=True)
    table = pa.Table.from_batches(batches, reader.schema)
    flat = [at for at, field in enumerate(table.schema) if not pa.types.is_nested(field.type)]
    return [table.column_names[at] for at in flat], [_column(table.column(at)) for at in flat]


def split_text(utf8: bytes, separator: str, width: int) -> tuple[list[Column], dict[int, str]] | None:
    """The rows of `width` cells by column, and the text of the others by position.

    None where the others are many, or a cell has a line break, which may come of a stray quotation mark.
    """
    from pyarrow import csv

    try:  # A cell takes at least a byte, so with memory to spare the lines need not be counted.
        check_memory(9 * len(utf8) + 8 * _BLOCK_BYTES)
    except MemoryError:
        check_memory(len(utf8) + 8 * (utf8.count(b"\n") * width + _BLOCK_BYTES))
    ragged: dict[int, str] = {}

    def set_aside(row: Any) -> str:
        ragged[row.number - 1] = row.text
        return "skip" if len(ragged) <= _MOST_RAGGED_ROWS else "error"

    names = [str(at) for at in range(width)]
    try:
        table = csv.read_csv(
            pa.BufferReader(utf8),
            csv.ReadOptions(use_threads=False, column_names=names, block_size=_BLOCK_BYTES),
            csv.ParseOptions(
                delimiter=separator,
                newlines_in_values=True,
                ignore_empty_lines=False,
                invalid_row_handler=set_aside,
            ),
            csv.ConvertOptions(
                check_utf8=False, column_types=dict.fromkeys(names, pa.dictionary(pa.int32(), pa.string()))
            ),
        )
    except pa.ArrowInvalid:
        return None
    arrays = table.columns
    del table
    if b'"' in utf8:
        texts = (chunk.dictionary.buffers()[2].to_pybytes() for array in arrays for chunk in array.chunks)
        if any(b"\n" in text or b"\r" in text for text in texts):
            return None
    return [_column(arrays.pop(0)) for _ in names], ragged


def _column(array: Any) -> Column:
    if array.null_count == len(array):
        return Column.blank(len(array))
    if isinstance(array.type, pa.BaseExtensionType):
        array = pa.chunked_array([chunk.storage for chunk in array.chunks])
    try:
        array = (
            array if pa.types.is_dictionary(array.type) else array.dictionary_encode()
        ).unify_dictionaries()
    except pa.ArrowNotImplementedError:
        return Column.tidied(map(_cell, array.to_pylist()), np.arange(len(array)))
    values = array.chunk(0).dictionary
    if pa.types.is_temporal(values.type) and not pa.types.is_interval(values.type):
        try:
            values = values.cast(pa.string())
        except pa.ArrowInvalid:  # A time zone that this machine does not know.
            values = values.cast(pa.timestamp(values.type.unit, "UTC")).cast(pa.string())
    codes = np.concatenate([_codes(chunk.indices) for chunk in array.chunks if len(chunk)])
    if len(values) <= _MOST_CELLS_CONVERTED:
        return Column.tidied(["", *map(_cell, values.to_pylist())], codes)
    if pa.types.is_string(values.type):
        offsets = np.frombuffer(values.buffers()[1], np.int32, len(values) + 1, 4 * values.offset)
        for blank in np.flatnonzero(np.diff(offsets) == 0):
            codes[codes == blank + 1] = 0
    return Column(
        LazyCells(len(values) + 1, lambda code: _cell(values[code - 1].as_py()) if code else ""), codes
    )


def _codes(indices: Any) -> Codes:
    """From the buffers, because pyarrow's own conversions load pandas wherever it is installed."""
    validity, data = indices.buffers()
    span = slice(indices.offset, indices.offset + len(indices))
    codes = np.frombuffer(data, str(indices.type), span.stop)[span].astype(np.int32) + 1
    if indices.null_count:
        codes *= np.unpackbits(np.frombuffer(validity, np.uint8), bitorder="little")[span]
    return codes


def _cell(value: object) -> Cell:
    if isinstance(value, float | Decimal):
        return "" if math.isnan(value) else float(value)
    if isinstance(value, bytes):
        value = value.decode(errors="replace")
    return "" if value is None else str(value).strip()
