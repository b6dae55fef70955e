"""What the app remembers between runs, and where. BEDCORE_GUI_HOME moves all of it to another folder."""

import itertools
import os
import re
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

from bedcore.errors import InputError
from bedcore.scenario import Scenario, example, example_names, load

FIRST_EXAMPLE = "general-hospital"
MAX_RECENT = 8
SEASON_SUFFIX = ".bedcore"


def home() -> Path:
    configuration = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericConfigLocation)
    return Path(os.environ.get("BEDCORE_GUI_HOME") or Path(configuration, "bedcore"))


def settings() -> QSettings:
    return QSettings(str(home() / "settings.ini"), QSettings.Format.IniFormat)


def recent_files() -> list[Path]:
    """The latest first."""
    stored = settings().value("recent_files")
    # QSettings reads a list of one back as a plain string.
    names = [stored] if isinstance(stored, str) else stored if isinstance(stored, list) else []
    return [Path(name) for name in names if name]


def set_recent_files(paths: list[Path]) -> None:
    settings().setValue("recent_files", [str(path) for path in dict.fromkeys(paths)][:MAX_RECENT])


def usual_folder() -> Path:
    """Where file dialogs start."""
    folders = (path.parent for path in recent_files())
    return next((folder for folder in folders if folder.is_dir() and folder != home()), Path.home())


def file_stem(name: str) -> str:
    """A name fit for a file on any system."""
    return re.sub(r"\W+", "-", name.lower())[:60].strip("-") or "scenario"


def unused(folder: Path, stem: str, suffix: str) -> Path:
    paths = (folder / f"{stem}{f'-{number}' * (number > 1)}{suffix}" for number in itertools.count(1))
    return next(path for path in paths if not path.exists())


def is_example(name: str) -> bool:
    """A file of the same name comes first."""
    return name in example_names() and not Path(name).is_file()


def is_season(path: Path) -> bool:
    """By its name or, since a season may have been given any, by being a database."""
    try:
        if path.suffix.lower() != SEASON_SUFFIX and path.is_file():
            with path.open("rb") as file:
                return file.read(15) == b"SQLite format 3"
    except OSError:
        pass
    return path.suffix.lower() == SEASON_SUFFIX


def refuse_a_season(path: Path) -> None:
    """Before writing something else there, which would wipe out a winter's record."""
    if is_season(path):
        raise InputError(f"“{path.name}” is a season’s name. Choose another.")


def last_scenario() -> str:
    """The path or example name that was open last; empty if there is none."""
    return str(settings().value("last_scenario") or "")


def likely_scenario(file: str | None) -> Scenario | None:
    """What a window started on `file` will open, unless that is a season or cannot be read."""
    name = file or last_scenario() or FIRST_EXAMPLE
    if is_example(name):
        return example(name)
    try:
        return load(name) if Path(name).is_file() and not is_season(Path(name)) else None
    except (InputError, OSError):
        return None


def remember(scenario: Path | str) -> None:
    """Note a file, or an example's name, as the one to open next time."""
    settings().setValue("last_scenario", str(scenario))
    if isinstance(scenario, Path):
        set_recent_files([scenario, *recent_files()])
