"""Time and memory of `read_history` on large synthetic files: `python benchmarks/reading.py`.

Each file is read in a fresh process, with every site added up, which is the most work. Times are over that of
Python's `csv.reader` splitting the same file in the same process, and doing nothing with the rows.
"""

import argparse
import csv
import gzip
import multiprocessing
import random
import resource
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from datetime import date, timedelta
from pathlib import Path

import xlsxwriter

from bedcore.data import DataError, read_history
from bedcore.data.formats.limits import MAX_FILE_BYTES

HEADER = "date,hospital,region,admissions,census,beds\n"
DAYS = [date(2021, 1, 4) + timedelta(n) for n in range(1160)]


def site_rows(site: int) -> str:
    draw = random.Random(site).randrange
    return "".join(f"{day},Hospital {site},Region {site % 9},{draw(40)},{draw(300)},600\n" for day in DAYS)


def write_400_sites(path: Path) -> None:
    path.write_text(HEADER + "".join(map(site_rows, range(400))))


def write_to_the_limit(path: Path) -> None:
    rows = site_rows(0)
    with path.open("w") as file:
        size = file.write(HEADER)
        while size + 2 * len(rows) < MAX_FILE_BYTES:
            size += file.write(rows.replace("Hospital 0", f"Hospital {size // len(rows)}"))


def write_packed_past_the_limit(path: Path) -> None:
    rows = site_rows(0).encode()
    path.write_bytes(gzip.compress(rows) * (MAX_FILE_BYTES // len(rows) + 1))


def write_stray_cell(path: Path) -> None:
    with xlsxwriter.Workbook(path, {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        for line, row in enumerate((HEADER + site_rows(0)).splitlines()):
            sheet.write_row(line, 0, row.split(","))
        sheet.write("U1048576", "x")


def seconds(work: Callable[[Path], None], path: Path) -> float:
    start = time.perf_counter()
    work(path)
    return time.perf_counter() - start


def split(path: Path) -> None:
    with path.open(newline="") as file:
        for _ in csv.reader(file):
            pass


def read(path: Path) -> None:
    read_history(path, "admissions", "census")


def peak_megabytes() -> float:
    # On Linux, ru_maxrss would carry over the parent's peak.
    with suppress(OSError):
        return float(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) / 1e3
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def measure(path: Path, repeats: int) -> str:
    """With no repeats, the file is only read once, for its memory."""
    try:
        first = seconds(read, path)
    except DataError:
        return f"refused | | {peak_megabytes():.0f}"
    if not repeats:
        return f"| | {peak_megabytes():.0f}"
    splitting = [seconds(split, path)]
    ratios = []
    for _ in range(repeats - 1):
        splitting.append(seconds(split, path))
        ratios.append(seconds(read, path) / splitting[-1])
    again = f"{statistics.median(ratios):.2f}" if ratios else ""
    return f"{first / statistics.median(splitting):.2f} | {again} | {peak_megabytes():.0f}"


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    print("| File | MB | First read, over csv.reader | Later reads | Peak memory, MB |")
    print("|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for title, write, repeats in (
            ("CSV of 400 sites", write_400_sites, 6),
            ("CSV at the limit", write_to_the_limit, 1),
            ("gzip that unpacks past the limit", write_packed_past_the_limit, 0),
            ("xlsx with a stray cell at U1048576", write_stray_cell, 0),
        ):
            path = Path(folder) / "history"
            write(path)
            with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
                figures = process.submit(measure, path, repeats).result()
            print(f"| {title} | {path.stat().st_size / 1e6:.1f} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
