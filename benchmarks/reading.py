"""Time and memory of `read_history` as a file grows to the size limit: `python benchmarks/reading.py`.

Each synthetic file is read in a fresh process, with every site added up, which is the most work. Cost per
megabyte that stays level means that time and memory grow in step with the file.
"""

import argparse
import multiprocessing
import random
import resource
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from datetime import date, timedelta
from itertools import count
from pathlib import Path

import xlsxwriter

from bedcore.data import read_history
from bedcore.data.formats.limits import MAX_FILE_BYTES

HEADER = ("date", "hospital", "region", "admissions", "census", "beds")
DAYS = [date(2021, 1, 4) + timedelta(n) for n in range(364)]
XLSX_BYTES_A_ROW = 32
XLSX_MOST_ROWS = 1_048_575


def sites() -> Iterator[list[tuple[str, str, str, int, int, int]]]:
    draw = random.Random(0).randrange
    for site in count():
        yield [(str(day), f"Hospital {site}", f"Region {site % 9}", draw(40), draw(300), 600) for day in DAYS]


def write_csv(path: Path, size: int) -> None:
    with path.open("wb") as file:
        file.write((",".join(HEADER) + "\n").encode())
        for rows in sites():
            block = "".join(",".join(map(str, row)) + "\n" for row in rows).encode()
            if file.tell() + len(block) > size:
                return
            file.write(block)


def write_xlsx(path: Path, size: int) -> None:
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, HEADER)
        wanted = max(min(size // XLSX_BYTES_A_ROW, XLSX_MOST_ROWS) // len(DAYS), 1) * len(DAYS)
        for line, row in zip(range(1, wanted + 1), (row for rows in sites() for row in rows), strict=False):
            sheet.write_row(line, 0, row)


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def measure(path: Path) -> tuple[float, float]:
    before, start = peak_megabytes(), time.perf_counter()
    read_history(path, "admissions", "census")
    return time.perf_counter() - start, peak_megabytes() - before


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--largest", type=float, default=MAX_FILE_BYTES / 1e6, help="in MB (default: the limit)"
    )
    largest = parser.parse_args().largest * 1e6
    print("| Format | File, MB | Seconds | Memory, MB | Time per MB, relative | Memory per MB, relative |")
    print("|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for suffix, write in (("csv", write_csv), ("xlsx", write_xlsx)):
            first = None
            for part in (16, 4, 1):
                path = Path(folder) / f"history.{suffix}"
                write(path, int(largest / part))
                with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
                    seconds, memory = process.submit(measure, path).result()
                size = path.stat().st_size / 1e6
                first = first or (seconds / size, max(memory, 1) / size)
                ratios = f"{seconds / size / first[0]:.2f} | {memory / size / first[1]:.2f}"
                print(f"| {suffix} | {size:.1f} | {seconds:.2f} | {memory:.0f} | {ratios} |", flush=True)


if __name__ == "__main__":
    main()
