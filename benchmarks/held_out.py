"""The forecaster's constants, fitted without each publisher in turn."""

import argparse
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

FITTER = Path(__file__).parents[1] / "tools" / "fit_forecaster.py"


def folders_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="the series to score")
    parser.add_argument("more", type=Path, nargs="*", metavar="OTHER", help="more series to fit to")
    parser.add_argument("--constants", type=Path, metavar="FOLDER", help="where to keep the fitted constants")
    return parser


@contextmanager
def held_out_constants(given: argparse.Namespace, publishers: Iterable[str]) -> Iterator[dict[str, Path]]:
    """A file for each publisher. Those already in the folder of constants are used again."""
    with tempfile.TemporaryDirectory() as scratch:
        kept = given.constants or Path(scratch)
        files = {publisher: kept / f"{publisher}.toml" for publisher in publishers}
        if without := [f"--without={publisher}" for publisher, file in files.items() if not file.exists()]:
            folders = [given.folder, *given.more]
            subprocess.check_call([sys.executable, FITTER, *folders, *without, "--each", "--output", kept])
        yield files
