"""Results as CSV files and Excel workbooks, in which a user's text stays text."""

import os
import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from bedcore.advice.caveats import source_line
from bedcore.scenario import FIELDS, Kind, Scenario
from bedcore.support.files import write_atomically
from bedcore.support.records import Record, as_cell, column_names, provenance

if TYPE_CHECKING:
    from bedcore.advice.plan import Plan

Tables = Mapping[str, Sequence[Record]]

# A spreadsheet splits a file on its own locale's separator, whatever the file's is. Quotes in the middle of
# what it takes for a cell do not stop it, so a formula can begin after any of these.
_BEFORE_A_FORMULA = re.compile(r"""^(?=[\t\r])|(?:^|(?<=[;,\t\r\n]))(?=[ "]*[=+\-@])""")
_NEEDS_QUOTES = re.compile(r"""[;,|\t\r\n"]""")


def plan_tables(plan: "Plan") -> dict[str, list[Record]]:
    """Lay a plan out as tables.

    Args:
        plan: The plan.

    Returns:
        The rows of "Summary", "Periods", "Costs" and "Inputs", by sheet name.
    """
    run, scenario = plan.run, plan.scenario
    words = [
        ("Scenario", scenario.name),
        *([("Warning", plan.danger)] if plan.danger else []),
        ("Action", plan.decision.summary()),
        ("Reason", plan.reason()),
        ("Beds", plan.bed_cost.summary()),
        *(("Warning", warning) for warning in plan.other_warnings),
        *(
            (item, text)
            for item, text in (("Goals", plan.goals_summary()), ("Data", source_line(scenario)))
            if text
        ),
    ]
    sums = {
        "Expected cost": run.mean_cost,
        "Standard error": run.standard_error,
        "Of which cash": plan.cash,
        "Of which harm": plan.harm,
    }
    currency = {"currency": scenario.currency} if scenario.currency else {}
    made = provenance(run.resolution, run.paths, run.seed)
    return {
        "Summary": [
            *({"item": item, "value": value} for item, value in words),
            *({"item": item, "value": value, **currency} for item, value in sums.items()),
            *({"item": name.capitalize(), "value": value} for name, value in made.items()),
        ],
        "Periods": plan.records(),
        "Costs": plan.cost_records(),
        "Inputs": input_records(scenario),
    }


def input_records(scenario: Scenario) -> list[Record]:
    """List a scenario's inputs.

    Args:
        scenario: The scenario.

    Returns:
        A row for each key in force: its `group`, `input` (the label), `value`, `unit`, `key`, and whether
        it is `made_up`. Wards and refits are given in words.
    """
    made_up, rows = scenario.made_up, []
    for key, field in FIELDS.items():
        value = scenario.get(key)
        if value is None or (field.since > 1 and value == field.default):
            continue
        if field.kind in (Kind.WARDS, Kind.REFITS):
            value = ", ".join(map(str, value))
        unit = f"{scenario.currency} {field.unit}".strip() if field.is_money else field.unit
        row = {"group": field.group, "input": field.label, "value": value, "unit": unit, "key": key}
        rows.append(row | {"made_up": key in made_up})
    return rows


def csv_text(records: Sequence[Record], separator: str = ",") -> str:
    """Write rows as CSV. Text that any spreadsheet could run as a formula gets an apostrophe before it.

    Args:
        records: The rows. Their keys become the header.
        separator: What stands between cells.

    Returns:
        The text, with Unix line ends.
    """
    columns = column_names(records)
    rows: list[Sequence[object]] = [
        columns,
        *([as_cell(record.get(column)) for column in columns] for record in records),
    ]
    # A lone empty cell is quoted, or its row would be read as a blank line.
    empty = '""' if len(columns) == 1 else ""
    return "".join(
        (separator.join(_csv_cell(cell, separator) for cell in row) or empty) + "\n" for row in rows
    )


def write_csv(path: str | os.PathLike[str], records: Sequence[Record]) -> None:
    """Save rows as CSV in UTF-8, with a byte-order mark only where Excel needs one.

    Args:
        path: Where to write.
        records: The rows. Their keys become the header.

    Raises:
        OSError: If the file is read-only, is open in another program, or cannot be written.
    """
    text = csv_text(records)
    write_atomically(path, text.encode("utf-8" if text.isascii() else "utf-8-sig"))


def write_workbook(path: str | os.PathLike[str], tables: Tables) -> None:
    """Save tables as an Excel workbook, with charts of those that run over time.

    Args:
        path: Where to write.
        tables: The rows of each sheet, by its name.

    Raises:
        OSError: If the file is read-only, is open in another program, or cannot be written.
    """
    from bedcore.advice.workbook import workbook_bytes

    write_atomically(path, workbook_bytes(tables))


def _csv_cell(cell: object, separator: str) -> str:
    text = _BEFORE_A_FORMULA.sub("'", cell) if isinstance(cell, str) else "" if cell is None else str(cell)
    return '"{}"'.format(text.replace('"', '""')) if separator in text or _NEEDS_QUOTES.search(text) else text
