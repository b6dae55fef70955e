"""How large a file may be. Each limit is checked before the memory is spent."""

from bedcore.data.errors import DataError
from bedcore.support.memory import memory_budget

MAX_FILE_BYTES = 250_000_000
MAX_ROWS = 16_000_000
MAX_COLUMNS = 20_000
MAX_CELLS = 100_000_000
# The workbook reader fills a sheet's whole rectangle, at about 50 bytes a cell.
MAX_SHEET_CELLS = 12_000_000


def check_bytes(size: int, is_packed: bool = False) -> None:
    if size > MAX_FILE_BYTES:
        raise DataError(
            f"The file {'unpacks to' if is_packed else 'is'} over the limit of {MAX_FILE_BYTES / 1e6:g} MB. "
            "Keep only your site's rows."
        )


def check_memory(size: float) -> None:
    """The libraries that split a file end the process if their memory runs out."""
    if size > memory_budget():
        raise MemoryError


def check_size(rows: int, columns: int, most_cells: int = MAX_CELLS) -> None:
    for size, limit, unit in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, most_cells, "cells"),
    ):
        if size > limit:
            raise DataError(
                f"The table spans {size:,} {unit} or more, over the limit of {limit:,}. "
                "Keep only what you need, and delete stray cells far from the table."
            )
