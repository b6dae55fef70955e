"""Reading a forecast of admissions."""

import os
import re
from dataclasses import replace
from datetime import date

from bedcore.data.detection import vocabulary
from bedcore.data.detection.measures import Book, Measure, count_columns, guess_admissions, require_measure
from bedcore.data.detection.selection import Where
from bedcore.data.errors import DataError, naming_the_file
from bedcore.data.forecast import Forecast
from bedcore.data.formats.table import Table
from bedcore.data.hub import is_hub_forecast, read_hub
from bedcore.data.totals.extraction import Options, extract
from bedcore.data.wording import listed

_CENTRE = vocabulary.Meaning("mean median point forecast expected predicted prediction estimate")


def read_forecast(
    path: str | os.PathLike[str],
    where: Where | None = None,
    *,
    admissions: str | None = None,
    sheet: str | None = None,
    date_column: str | None = None,
    day_first: bool | None = None,
    week_ending: bool | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    add_up: bool | None = None,
    as_of: date | str | None = None,
    horizon_days: int | None = None,
) -> Forecast:
    """Read hubverse quantiles or samples, the older hub layout, or a dated curve such as CHIME's.

    `where` picks one location, model and round. `admissions` names a curve's column where that is not
    clear. The forecast keeps the file's own days or weeks. The other options are those of `read_history`.
    """
    notes: list[str] = []
    options = Options(where, date_column, day_first, week_ending, decimal)
    with naming_the_file(path):
        table = Book(path, encoding, separator, notes).main_table(sheet, admissions)
        if is_hub_forecast(table):
            return read_hub(table, options, notes)
        return _read_curve(table, admissions, options, notes)


def quantile_columns(table: Table) -> dict[float, str]:
    """Columns named as in `q0.05`, `p95`, `97.5%` or `lower_90`, by level."""
    found: dict[float, str] = {}
    for name in table.of_kind("number"):
        text = vocabulary.plain(name)
        if match := re.fullmatch(r"(lower|upper|lo|hi|low|high)[ _-]?(\d\d)%?", text):
            level = 0.5 + int(match[2]) / (-200 if match[1].startswith("lo") else 200)
        elif match := re.fullmatch(r"(?:quantile|q)?[ _]?(0\.\d+)", text):
            level = float(match[1])
        elif match := re.fullmatch(r"[qp][ _]?(\d\d?(?:\.\d)?)|(\d\d?(?:\.\d)?) ?%", text):
            level = float(match[1] or match[2]) / 100
        elif text == "median":
            level = 0.5
        else:
            continue
        found[round(level, 9)] = name
    return dict(sorted(found.items()))


def _centre(table: Table, admissions: str | None, bands: dict[float, str], options: Options) -> Measure:
    if admissions:
        return require_measure(table, admissions, "admissions")
    named = [name for name in count_columns(table) if _CENTRE(name) and name not in bands.values()]
    if len(named) == 1:
        return Measure(table, named[0])
    if 0.5 in bands:
        return Measure(table, bands[0.5])
    return guess_admissions(table, [table.find(str(key)) or "" for key in options.where or {}])


def _read_curve(table: Table, admissions: str | None, options: Options, notes: list[str]) -> Forecast:
    bands = quantile_columns(table)
    centre = _centre(table, admissions, bands, options)
    if centre.column is None:
        raise DataError("Found no column of forecast admissions.", "admissions", count_columns(table))
    if vocabulary.CUMULATIVE(centre.name):
        raise DataError(f"{centre.name!r} is cumulative. A forecast of admissions in each period is needed.")
    if not admissions:
        notes.append(f"Took the forecast from {centre.name!r}.")
    options = replace(options, decimal=options.decimal or table.plain_decimal(centre.column), is_model=True)
    found = extract(centre, options, notes)
    curve = {day: value for day, value in found.series.items() if isinstance(value, float)}
    if not (bands and min(bands) < 0.5 < max(bands)):
        notes.append("The forecast is a single curve, and says nothing of its own uncertainty.")
        return Forecast(curve, list(curve.values()), period_days=found.step, notes=notes)
    if len(found.parts) > 1:
        raise DataError(f"Quantiles cannot be added up. Use where to choose one of {listed(found.parts)}.")
    bands = dict(sorted(({0.5: centre.column} | bands).items()))
    columns = []
    for name in bands.values():
        series = extract(replace(centre, column=name), options, []).series
        values = [value for day in curve if isinstance(value := series.get(day), float)]
        if len(values) < len(curve):
            raise DataError(f"{name!r} has no value on some of the forecast's dates.")
        columns.append(values)
    return Forecast(curve, list(curve.values()), bands, list(zip(*columns, strict=True)), found.step, notes)
