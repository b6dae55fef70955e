"""The options for reading a data file, which every command that takes one shares."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from bedcore import data
from bedcore.cli.rendering.flags import flag
from bedcore.data import sample_history_path
from bedcore.data.options import several
from bedcore.errors import InputError

_SAMPLE = "sample"
_HISTORY_ONLY = (
    "no_admissions",
    "census",
    "no_census",
    "census_sheet",
    "period_days",
    "week_start",
    "cumulative",
    "missing",
    "suppressed",
    "repeated",
    "leave_out",
    "layout",
    "utc_midnights",
    "row_days",
    "rolling",
    "trust",
)

DataName = Annotated[
    str,
    typer.Argument(
        metavar="DATA", help=f"A CSV file, workbook or Parquet file; {_SAMPLE} is a synthetic one."
    ),
]
Share = Annotated[
    float, typer.Option(metavar="PART", help="The hospital's part of the data: 0.1 for a tenth of a region.")
]


def _value(metavar: str, meaning: str) -> Any:
    return typer.Option(metavar=metavar, help=meaning)


def _switch(flags: str, meaning: str) -> Any:
    return typer.Option(flags, help=meaning, show_default=False)


@dataclass(frozen=True)
class ReadingOptions:
    """Named as the readers' keywords. None leaves the matter to the reader."""

    admissions: Annotated[
        list[str] | None, _value("NAME", "The column, sheet or row label of admissions. Repeat it to add up.")
    ] = None
    census: Annotated[list[str] | None, _value("NAME", "The same, for patients in hospital.")] = None
    no_admissions: Annotated[bool, _switch("--no-admissions", "Read a census alone.")] = False
    no_census: Annotated[bool, _switch("--no-census", "Read no census, even if there is one.")] = False
    where: Annotated[
        list[str] | None, _value("COL=VALUE", "Keep these rows. Repeat a column to add up several values.")
    ] = None
    leave_out: Annotated[list[str] | None, _value("COL=VALUE", "Leave out these rows.")] = None
    add_up: Annotated[
        bool | None, _switch("--add-up/--no-add-up", "Add up several sites with no warning, or refuse to.")
    ] = None
    sheet: Annotated[str | None, _value("NAME", "The workbook's sheet.")] = None
    census_sheet: Annotated[str | None, _value("NAME", "The sheet that holds the census.")] = None
    layout: Annotated[str | None, _value("KIND", "Dates run down or across, or rows are stays.")] = None
    date_column: Annotated[
        list[str] | None, _value("NAME", "The column of dates; or of years, then of weeks.")
    ] = None
    day_first: Annotated[bool | None, _switch("--day-first/--month-first", "How to read 02/11/2026.")] = None
    utc_midnights: Annotated[
        bool | None, _switch("--utc-midnights/--no-utc-midnights", "Whether 23:00 UTC is the next local day.")
    ] = None
    row_days: Annotated[int | None, _value("N", "The days that each row covers.")] = None
    period_days: Annotated[int | None, _value("N", "Sum days into periods this long.")] = None
    week_start: Annotated[str | None, _value("DAY", "The day weeks begin, if not monday.")] = None
    week_ending: Annotated[
        bool | None, _switch("--week-ending/--week-starting", "Which day a weekly file's dates give.")
    ] = None
    cumulative: Annotated[
        bool | None, _switch("--cumulative/--not-cumulative", "Whether counts are running totals.")
    ] = None
    rolling: Annotated[str | None, _value("KIND", "Each value is a week's sum, or its daily average.")] = None
    missing: Annotated[
        str | None,
        _value("RULE", "For a missing day: skip its period, zero, estimate, or spread the next count back."),
    ] = None
    suppressed: Annotated[float | None, _value("N", "The number to use for a hidden count such as <5.")] = (
        None
    )
    repeated: Annotated[str | None, _value("RULE", "For rows with one date: sum, first or last.")] = None
    trust: Annotated[
        list[str] | None, _value("DAY[..DAY]", "Take these days' counts as they are, however unlikely.")
    ] = None
    horizon_days: Annotated[
        int | None, _value("N", "The days in a step of a forecast's horizon: 1 or 7.")
    ] = None
    encoding: Annotated[str | None, _value("NAME", "A text file's encoding, such as cp1252.")] = None
    separator: Annotated[str | None, _value("MARK", "A text file's separator: , ; | or tab.")] = None
    decimal: Annotated[str | None, _value("MARK", "The decimal mark: . or ,")] = None

    def is_forecast(self, name: str) -> bool:
        path = data_path(name)
        if not path.is_file():
            return False  # A pipe can be read only once, and the reader reports a missing file.
        keywords = self._keywords()
        looking = {key: keywords.get(key) for key in ("sheet", "encoding", "separator")}
        looking["admissions"] = next(iter(several(self.admissions)), None)
        return data.preview(path, rows=0, **looking).is_forecast

    def history(self, name: str, period_days: int | str | None, as_of: str | None = None) -> "data.History":
        keywords: dict[str, Any] = {"period_days": period_days} | self.history_keywords()
        return data.read_history(data_path(name), as_of=as_of, **keywords)

    def forecast(self, name: str, as_of: str | None = None) -> "data.Forecast":
        keywords = self._keywords()
        if unfit := [flag(key) for key in _HISTORY_ONLY if key in keywords]:
            raise InputError(
                f"{name} is being read as a forecast, which takes no {' or '.join(unfit)}. "
                "If it is a history, pass --history."
            )
        if len(several(self.admissions)) > 1:
            raise InputError("A forecast is one column, so give --admissions once.")
        return data.read_forecast(data_path(name), as_of=as_of, **keywords)

    def history_keywords(self) -> dict[str, Any]:
        """What to pass to `read_history`."""
        keywords = self._keywords()
        if "horizon_days" in keywords:
            raise InputError("--horizon-days is for a forecast, and this file is being read as a history.")
        for measure, naming in (("admissions", ["admissions"]), ("census", ["census", "census_sheet"])):
            if keywords.pop(f"no_{measure}", False):
                if keywords.keys() & naming:
                    raise InputError(f"--no-{measure} cannot go with {' or '.join(map(flag, naming))}.")
                keywords[measure] = False
        return keywords

    def _keywords(self) -> dict[str, Any]:
        keywords = asdict(self) | {
            name: _rows_wanted(name, getattr(self, name)) for name in ("where", "leave_out")
        }
        for name in ("admissions", "census", "date_column"):
            names = several(keywords[name])
            keywords[name] = names[0] if len(names) == 1 else names or None
        keywords["trust"] = self.trust or None
        keywords |= {switch: keywords[switch] or None for switch in ("no_admissions", "no_census")}
        if self.separator in ("tab", r"\t"):
            keywords["separator"] = "\t"
        return {key: value for key, value in keywords.items() if value is not None}


def data_path(name: str) -> Path:
    """A file wins over the sample of the same name."""
    return sample_history_path() if name == _SAMPLE and not Path(name).is_file() else Path(name).expanduser()


def data_title(name: str) -> str:
    return "the synthetic sample history" if data_path(name) == sample_history_path() else name


def _rows_wanted(option: str, conditions: list[str] | None) -> dict[str, list[str]] | None:
    where: dict[str, list[str]] = {}
    for condition in conditions or ():
        column, sign, value = (part.strip() for part in condition.partition("="))
        if not (column and sign):
            raise InputError(f"{flag(option)} {condition!r} is not COL=VALUE, such as site=North.")
        where.setdefault(column, []).append(value)
    return where or None
