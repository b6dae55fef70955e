"""How the user wants a data file read and used, and what came of it."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

import bedcore
from bedcore import Calibration, DataError, Forecast, History, InputError, Scenario
from bedcore.data import Preview, preview
from bedcore.data.detection.other_sites import OtherSites
from bedcore.data.neighbours_reader import offered_sites


@dataclass(frozen=True)
class Answers:
    """`options` and `where` are the readers' own. `is_forecast` is None until the user says."""

    path: Path
    is_forecast: bool | None = None
    options: dict[str, Any] = field(default_factory=dict)
    where: dict[str, Any] = field(default_factory=dict)

    def keywords(self, reader: Callable[..., object]) -> dict[str, Any]:
        """Those that `reader` takes. Sites are never added up without the user's say."""
        given = {"add_up": False, **self.options, **({"where": self.where} if self.where else {})}
        return {name: value for name, value in given.items() if name in inspect.signature(reader).parameters}


@dataclass
class ReadAttempt:
    """Each step's result, up to the one that raised `error`."""

    answers: Answers
    is_forecast: bool = False
    preview: Preview | None = None
    data: History | Forecast | None = None
    error: InputError | None = None
    other_sites: tuple[History, OtherSites] | None = None

    @property
    def reader(self) -> Callable[..., History | Forecast]:
        return bedcore.read_forecast if self.is_forecast else bedcore.read_history


@dataclass(frozen=True, eq=False)
class DataChoice:
    """A file that was read with `options`. Without a `calibration`, it is only to be replayed."""

    path: Path
    name: str
    options: dict[str, Any]
    data: History | Forecast
    share: float
    as_of: date | None
    stream: str
    calibration: Calibration | None
    neighbours: History | None = None


def read(answers: Answers, scenario: Scenario) -> ReadAttempt:
    attempt = ReadAttempt(answers)
    try:
        attempt.preview = seen = preview(answers.path, **answers.keywords(preview))
        attempt.is_forecast = seen.is_forecast if answers.is_forecast is None else answers.is_forecast
        keywords = answers.keywords(attempt.reader)
        if attempt.is_forecast:
            attempt.data = bedcore.read_forecast(answers.path, **keywords)
        else:
            attempt.data = _history(answers.path, keywords, scenario)
            attempt.other_sites = offered_sites(answers.path, keywords)
    except InputError as error:
        attempt.error = error.with_traceback(None)
    return attempt


def _history(path: Path, keywords: dict[str, Any], scenario: Scenario) -> History:
    """Day by day, if the file has days."""
    try:
        return bedcore.read_history(path, period_days=1, **keywords)
    except DataError as error:
        if error.option != "period_days":
            raise
    return bedcore.read_history(path, period_days=max(1, round(scenario.horizon.period_days)), **keywords)
