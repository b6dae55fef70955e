"""What the app remembers between runs, and where. BEDCORE_GUI_HOME moves all of it to another folder."""

import os
import re
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

MAX_RECENT = 8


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
    return next((path.parent for path in recent_files() if path.parent.is_dir()), Path.home())


def file_stem(name: str) -> str:
    """A name fit for a file on any system."""
    return re.sub(r"\W+", "-", name.lower())[:60].strip("-") or "scenario"


def last_scenario() -> str:
    """The path or example name that was open last; empty if there is none."""
    return str(settings().value("last_scenario") or "")


def remember(scenario: Path | str) -> None:
    """Note a file, or an example's name, as the one to open next time."""
    settings().setValue("last_scenario", str(scenario))
    if isinstance(scenario, Path):
        set_recent_files([scenario, *recent_files()])
