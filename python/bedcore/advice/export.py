"""Results as CSV files and Excel workbooks, in which a user's text stays text."""

import csv
import io
import json
import os
from collections.abc import Mapping, Sequence
from datetime import date

import xlsxwriter

from bedcore.advice.plan import Plan
from bedcore.scenario import FIELDS, Scenario
from bedcore.support.files import write_atomically
from bedcore.support.records import Record, provenance

Tables = Mapping[str, Sequence[Record]]

_STARTS_A_FORMULA = ("=", "+", "-", "@", "\t", "\r")


def plan_tables(plan: Plan) -> dict[str, list[Record]]:
    """All of a plan, by sheet name."""
    run, decision = plan.run, plan.decision
    summary = [
        ("Scenario", plan.scenario.name),
        ("Action", decision.summary()),
        ("Reason", plan.reason()),
        *(("Warning", warning) for warning in plan.warnings),
        ("Expected cost", run.mean_cost),
        ("Standard error", run.standard_error),
        *(
            (name.capitalize(), value)
            for name, value in provenance(run.resolution, run.paths, run.seed).items()
        ),
    ]
    return {
        "Summary": [{"item": item, "value": value} for item, value in summary],
        "Periods": plan.records(),
        "Costs": plan.cost_records(),
        "Inputs": input_records(plan.scenario),
    }


def input_records(scenario: Scenario) -> list[Record]:
    """Every key that has a value."""
    return [
        {"group": field.group, "input": field.label, "value": value, "unit": field.unit, "key": key}
        for key, field in FIELDS.items()
        if (value := scenario.get(key)) is not None
    ]


def csv_text(records: Sequence[Record], separator: str = ",") -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    columns = _columns(records)
    output = io.StringIO()
    writer = csv.writer(output, delimiter=separator, lineterminator="\n")
    writer.writerow(map(_defused, columns))
    writer.writerows([_defused(_cell(record.get(column))) for column in columns] for record in records)
    return output.getvalue()


def write_csv(path: str | os.PathLike[str], records: Sequence[Record]) -> None:
    """UTF-8, with a byte-order mark only where Excel needs one to read the text rightly."""
    text = csv_text(records)
    write_atomically(path, text.encode("utf-8" if text.isascii() else "utf-8-sig"))


def write_workbook(path: str | os.PathLike[str], tables: Tables) -> None:
    """A sheet for each table."""
    output = io.BytesIO()
    options = {"in_memory": True, "nan_inf_to_errors": True, "default_date_format": "yyyy-mm-dd"}
    with xlsxwriter.Workbook(output, options) as book:
        heading = book.add_format({"bold": True, "bottom": 1})
        amount, share = book.add_format({"num_format": "#,##0.00"}), book.add_format({"num_format": "0.0%"})
        for name, records in tables.items():
            sheet = book.add_worksheet(name)
            for column, key in enumerate(_columns(records)):
                sheet.write_string(0, column, key, heading)
                fractional = share if key.endswith(("chance", "share")) else amount
                for row, record in enumerate(records, start=1):
                    cell = _cell(record.get(key))
                    if isinstance(cell, str):
                        sheet.write_string(row, column, cell)
                    elif isinstance(cell, float) and key != "value":
                        sheet.write_number(row, column, cell, fractional)
                    elif isinstance(cell, int) and abs(cell) > 2**53:
                        sheet.write_string(row, column, str(cell))  # A large seed would lose digits.
                    else:
                        sheet.write(row, column, cell)
            sheet.freeze_panes(1, 0)
            sheet.autofit()
    write_atomically(path, output.getvalue())


def _columns(records: Sequence[Record]) -> list[str]:
    return list(dict.fromkeys(key for record in records for key in record))


def _defused(cell: object) -> object:
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip(" ").startswith(_STARTS_A_FORMULA) else cell


def _cell(value: object) -> str | float | date | None:
    return (
        value
        if value is None or isinstance(value, str | int | float | date)
        else json.dumps(value, default=str)
    )
