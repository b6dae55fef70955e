"""Reading a data file and fitting a scenario to it, as far as the user's choices allow."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Any

import bedcore
from bedcore import Calibration, DataError, Forecast, History, InputError, Scenario
from bedcore.data import Preview, preview


@dataclass(frozen=True)
class Choices:
    """`options` and `where` are the readers' own. `is_forecast` is None until the user says."""

    path: Path
    is_forecast: bool | None = None
    options: dict[str, Any] = field(default_factory=dict)
    where: dict[str, Any] = field(default_factory=dict)


@dataclass
class Reading:
    """Each step's result, up to the one that raised `error`."""

    choices: Choices
    is_forecast: bool = False
    preview: Preview | None = None
    data: History | Forecast | None = None
    error: InputError | None = None


def read(choices: Choices, scenario: Scenario) -> Reading:
    reading = Reading(choices)
    options = choices.options | {"period_days": max(1, round(scenario.horizon.period_days))}
    try:
        reading.preview = preview(choices.path, **_taken_by(preview, options))
        reading.is_forecast = (
            reading.preview.is_forecast if choices.is_forecast is None else choices.is_forecast
        )
        reader: Callable[..., History | Forecast]
        reader = bedcore.read_forecast if reading.is_forecast else bedcore.read_history
        reading.data = reader(choices.path, where=choices.where or None, **_taken_by(reader, options))
    except InputError as error:
        reading.error = error.with_traceback(None)
    return reading


def fit(
    scenario: Scenario, data: History | Forecast, as_of: object, percent: object, stream: str
) -> Calibration:
    """`bedcore.fit`, for values as they were typed."""
    if not isinstance(percent, int | float) or percent <= 0:
        raise DataError("Give this hospital’s share as a percentage above 0.", "share")
    if not isinstance(as_of, date | None):
        raise DataError("The last day to use is not a date. Leave it blank to use everything.", "as_of")
    return bedcore.fit(scenario, data, as_of, percent / 100, stream)


def _taken_by(function: Callable[..., object], options: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in options.items() if name in inspect.signature(function).parameters}
