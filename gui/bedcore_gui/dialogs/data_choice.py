"""How the user wants a data file read and used, and what came of it."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any

import bedcore
from bedcore import Calibration, DataError, Forecast, History, InputError
from bedcore.data import Preview, Reading, preview
from bedcore.data.detection.other_sites import OtherSites
from bedcore.data.detection.vocabulary import is_nation, names_sites
from bedcore.data.neighbours_reader import offered_sites
from bedcore.data.options import several
from bedcore.support.messages import Message, without_the_remedy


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


def read(answers: Answers) -> ReadAttempt:
    attempt = ReadAttempt(answers)
    try:
        looking = answers.keywords(preview)
        looking["admissions"] = next(iter(several(looking.get("admissions"))), None)
        attempt.preview = seen = preview(answers.path, **looking)
        attempt.is_forecast = seen.is_forecast if answers.is_forecast is None else answers.is_forecast
        keywords = answers.keywords(attempt.reader)
        if attempt.is_forecast:
            attempt.data = bedcore.read_forecast(answers.path, **keywords)
        else:
            history = bedcore.read_history(answers.path, period_days="file", **keywords)
            _ask_what_was_guessed(history, seen)
            attempt.data, attempt.other_sites = history, offered_sites(answers.path, keywords)
    except InputError as error:
        attempt.error = error.with_traceback(None)
        sites = [column for column in answers.where if names_sites(column)]
        if isinstance(error, DataError) and len(sites) > 1 and error.column in sites:
            # A code and a name that are of two hospitals: the later choice stands.
            return read(
                replace(answers, where={key: n for key, n in answers.where.items() if key != sites[0]})
            )
    return attempt


def _ask_what_was_guessed(history: History, seen: Preview) -> None:
    """For a meaning, the choices are the options for each: as admissions, and as a census."""
    reading = history.reading or Reading()
    for column, label in (reading.where or {}).items() if "where" in reading.guesses else ():
        if is_nation(str(label)) and column in seen.sites:
            raise DataError("The file has many sites. Which is yours?", "where", seen.sites[column], column)
    if guess := reading.guesses.get("census"):
        said = f"{without_the_remedy(guess)} Choose the patients in beds. You can add a second column."
        raise DataError(said, "census", several(reading.census or Message(guess).options[0].value))
    if guess := reading.guesses.get("meaning"):
        name = reading.admissions or reading.census
        meanings = [{"admissions": name}, {"admissions": False, "census": name}]
        doubt = "" if Message(guess).options else f" {guess}"
        subject = "this table’s numbers count" if name == "value" else f"“{name}” counts"
        raise DataError(f"The file does not say plainly what {subject}.{doubt}", "meaning", meanings)
