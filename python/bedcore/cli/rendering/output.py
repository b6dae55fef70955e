"""A result on its way out: as text, JSON, CSV or a workbook."""

import json
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated

import typer

from bedcore.advice.export import Tables, csv_text, write_csv, write_workbook
from bedcore.cli.options.destinations import STDOUT, check_destinations
from bedcore.cli.rendering.flags import all_in_flags
from bedcore.cli.rendering.terminal import complain, say, write_data
from bedcore.errors import InputError
from bedcore.support.records import Record
from bedcore.support.wording import counted
from bedcore.version import __version__

AsJson = Annotated[bool, typer.Option("--json", help="Print only JSON.")]

NOTHING_SOLVED = {"version": __version__, "resolution": None, "seed": None}
"""Keeps the JSON of every command alike."""


@dataclass(frozen=True)
class Result:
    """One result in each of its forms."""

    show: Callable[[], None]
    """Prints it for a person. `warnings` are added to every other form."""
    document: Record
    rows: Sequence[Record]
    sheets: Tables
    provenance: Record
    warnings: Sequence[str] = ()


@dataclass(frozen=True)
class Output:
    as_json: AsJson = False
    csv: Annotated[
        str | None, typer.Option("--csv", metavar="FILE", help="Write the main table as CSV; - prints it.")
    ] = None
    xlsx: Annotated[
        str | None, typer.Option("--xlsx", metavar="FILE", help="Write every table to an Excel workbook.")
    ] = None

    def check(self, *inputs: str) -> None:
        if self.xlsx == STDOUT:
            raise InputError("--xlsx needs a file's name: a workbook cannot be printed.")
        check_destinations({"--csv": self.csv, "--xlsx": self.xlsx}, inputs, json=self.as_json)

    def deliver(self, result: Result) -> None:
        """Files go first, so that a closed pipe cannot lose them; and if they fail, the rest is printed."""
        rows = [all_in_flags(row) | result.provenance for row in result.rows]
        warnings = all_in_flags(result.warnings)
        if rows and warnings and "warnings" not in rows[0]:
            rows[0]["warnings"] = " ".join(warnings)  # A CSV file has nowhere else to carry them.
        try:
            if self.csv not in (None, STDOUT):
                write_csv(str(self.csv), rows)
            if self.xlsx is not None:
                sheets = _with_warnings(all_in_flags(result.sheets), warnings)
                write_workbook(self.xlsx, {**sheets, "About": [result.provenance]})
        finally:
            self._print(result, rows)

    def _print(self, result: Result, rows: list[Record]) -> None:
        if self.as_json or self.csv == STDOUT:
            for warning in result.warnings:
                complain("Warning", warning)
            write_data(json_text(result.provenance | result.document) if self.as_json else csv_text(rows))
            return
        result.show()
        made = result.provenance
        say()
        say(
            f"bedcore {made['version']}, {made['resolution']} resolution, "
            f"{counted(made['paths'], 'simulated future')}, seed {made['seed']}.",
            "dim",
        )


def _with_warnings(sheets: Tables, warnings: Sequence[str]) -> Tables:
    cells = (cell for rows in sheets.values() for row in rows for cell in row.values())
    if set(warnings) <= {cell for cell in cells if isinstance(cell, str)}:
        return sheets
    return {**sheets, "Warnings": [{"warning": warning} for warning in warnings]}


def say_warnings(warnings: Sequence[str]) -> None:
    """In a report they are part of the text, and stay with it when it is saved or printed."""
    for warning in warnings:
        say()
        say("Warning: " + warning, "yellow")


def json_text(document: Record) -> str:
    return json.dumps(_finite(all_in_flags(document)), indent=2, default=str, allow_nan=False) + "\n"


def _finite(value: object) -> object:
    """JSON has no NaN or infinity."""
    if isinstance(value, dict):
        return {key: _finite(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(inner) for inner in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
