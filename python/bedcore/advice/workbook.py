"""An Excel workbook of tables: readable columns, and charts of what runs over time."""

import io
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import xlsxwriter

from bedcore.support.records import Record, as_cell, column_names

_WIDEST_COLUMN = 60
_CHART_SIZE = {"width": 640, "height": 300}
_SHARES = ("chance", "chance_not_acting", "share", "occupancy")
_BLUE, _ORANGE = "#1F6FB2", "#D9730D"


@dataclass(frozen=True)
class _Line:
    """A column to draw. Its `_low` and `_high` columns, if the table has them, are drawn dashed."""

    column: str
    name: str
    colour: str = _BLUE


# Each is drawn from any table that has its columns, and one of _TIME.
_CHARTS = {
    "Isolation beds and patients": (
        _Line("isolation_beds", "Beds"),
        _Line("isolation_patients", "Patients", _ORANGE),
    ),
    "Usable beds and patients": (_Line("usable_beds", "Beds"), _Line("patients", "Patients", _ORANGE)),
    "Chance of running short": (_Line("shortage_chance", "Chance", _ORANGE),),
    "Waiting list": (_Line("waiting", "Waiting"),),
    "Elective admissions and referrals": (
        _Line("elective_admissions", "Admitted"),
        _Line("referrals", "Referred", _ORANGE),
    ),
    "Ordinary beds occupied": (_Line("occupancy", "Occupancy"),),
}
_TIME = ("start", "day", "period")


def workbook_bytes(tables: Mapping[str, Sequence[Record]]) -> bytes:
    output = io.BytesIO()
    options = {"in_memory": True, "nan_inf_to_errors": True, "default_date_format": "yyyy-mm-dd"}
    with xlsxwriter.Workbook(output, options) as book:
        sheets = {name: book.add_worksheet(name) for name in tables}
        for name, records in tables.items():
            _fill(book, sheets[name], records)
        drawn = dict.fromkeys(tables, 0)
        for name, records in tables.items():
            # Beside the summary, where a reader starts; a wide table would push them off the screen.
            host = "Summary" if "Summary" in tables else name
            for chart in _charts(book, name, records):
                place = {"y_offset": 8 + drawn[host] * (_CHART_SIZE["height"] + 12), "object_position": 2}
                sheets[host].insert_chart(0, len(column_names(tables[host])) + 1, chart, place)
                drawn[host] += 1
    return output.getvalue()


def _fill(book: Any, sheet: Any, records: Sequence[Record]) -> None:
    style = cache(partial(_style, book))
    for column, key in enumerate(column_names(records)):
        sheet.write_string(0, column, key, style(bold=True, bottom=1))
        widest = len(key)
        for row, record in enumerate(records, start=1):
            cell = as_cell(record.get(key))
            shown = str(cell)
            if isinstance(cell, str) or (isinstance(cell, int) and abs(cell) > 2**53):
                # A large seed would lose digits as a number.
                sheet.write_string(row, column, shown, style(text_wrap=len(shown) > _WIDEST_COLUMN))
            elif isinstance(cell, float):
                sheet.write_number(row, column, cell, style(num_format=_number_format(key, record)))
                shown = f"{record.get('currency', '')}{cell:,.2f}"
            else:
                sheet.write(
                    row, column, cell, style(num_format="yyyy-mm-dd" if hasattr(cell, "day") else "General")
                )
            widest = max(widest, len(shown))
        sheet.set_column(column, column, min(widest + 2, _WIDEST_COLUMN))
    sheet.freeze_panes(1, 0)


def _style(book: Any, **properties: object) -> Any:
    return book.add_format({"valign": "top", **properties})


def _number_format(key: str, record: Record) -> str:
    if key.endswith(_SHARES):
        return "0.0%"
    if record.get("currency") and key in ("value", "cost", "cash", "harm", "subsidy_spend"):
        return '"{}"#,##0.00'.format(str(record["currency"]).replace('"', ""))
    return "General" if key == "value" else "#,##0.00"


def _charts(book: Any, sheet: str, records: Sequence[Record]) -> list[Any]:
    columns = column_names(records)
    time = next((key for key in _TIME if key in columns), None)
    # A table that repeats its dates holds several series, which one line would muddle.
    if time is None or not 1 < len(records) == len({str(record.get(time)) for record in records}):
        return []

    def cells(key: str) -> list[object]:
        return [sheet, 1, columns.index(key), len(records), columns.index(key)]

    charts = []
    for title, lines in _CHARTS.items():
        if any(line.column not in columns for line in lines):
            continue
        chart = book.add_chart({"type": "line"})
        series = [(line.column, line.name, {"color": line.colour, "width": 2.25}) for line in lines]
        last = lines[-1]
        dashed = {"color": last.colour, "width": 1, "dash_type": "dash"}
        ends = [(f"{last.column}_{end}", f"{last.name}, {end}", dashed) for end in ("low", "high")]
        for key, name, pen in series + [end for end in ends if end[0] in columns]:
            chart.add_series({"name": name, "categories": cells(time), "values": cells(key), "line": pen})
        chart.set_title({"name": title, "name_font": {"size": 12}})
        chart.set_x_axis(
            {"name": "Period"} if time == "period" else {"num_format": "d mmm", "text_axis": True}
        )
        grid = {"visible": True, "line": {"color": "#E3E3E3"}}
        shown_as = "0%" if last.column.endswith(_SHARES) else "#,##0"
        chart.set_y_axis({"min": 0, "num_format": shown_as, "major_gridlines": grid})
        chart.set_legend({"position": "bottom"} if len(chart.series) > 1 else {"none": True})
        chart.set_size(_CHART_SIZE)
        charts.append(chart)
    return charts
