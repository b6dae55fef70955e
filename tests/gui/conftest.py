import gc
import os
from types import SimpleNamespace

import pytest
from app_driver import FUTURES, Window, seasonal_hospital, settle, small_hospital, write_counts
from PySide6.QtCore import QEvent, QLocale

import bedcore
from bedcore_gui import planner, solving
from bedcore_gui.document import prompts, settings
from bedcore_gui.theme import theme

os.environ["QT_QPA_PLATFORM"] = "offscreen"


@pytest.fixture(autouse=True)
def gui_home(tmp_path, monkeypatch, qapp):
    """Settings and recovery files go to a scratch folder, in subprocesses too. Numbers are British."""
    home = tmp_path / "gui-home"
    monkeypatch.setenv("BEDCORE_GUI_HOME", str(home))
    QLocale.setDefault(QLocale("en_GB"))
    theme()
    return home


@pytest.fixture(autouse=True)
def user(monkeypatch):
    """Answers the file prompts, so that none blocks. Set `answers[name]`; read `asked`."""
    answers = {
        "unsaved_changes": "discard",
        "recover": "recover",
        "overwrite": False,
        "restore": False,
        "after_today": False,
        "file_changed": "cancel",
        "replace_counts": True,
        "done_when": "then",
        "error": None,
        "choose_again": False,
        "send_to_printer": None,
        "file_to_open": None,
        "file_to_save": None,
        "data_to_open": None,
        "folder_to_fill": None,
    }
    asked = []

    def stand_in(name):
        def answer(_parent, *details):
            asked.append((name, *details))
            return answers[name]

        return answer

    for name in answers:
        monkeypatch.setattr(prompts, name, stand_in(name))
    return SimpleNamespace(answers=answers, asked=asked)


@pytest.fixture
def open_window(qapp, user, monkeypatch):
    """Opens real windows as the command does, with fewer futures and a shorter pause after typing."""
    monkeypatch.setattr(solving, "PATHS", FUTURES)
    monkeypatch.setattr(planner, "PAUSE_MILLISECONDS", 20)
    windows = []

    def start(file=None):
        windows.append(made := Window())
        made.showNormal()
        made.resize(1366, 740)
        made.files.start(file and str(file))
        return made

    gc.disable()  # As in the app: Qt's objects must not be collected on a worker's thread.
    yield start
    user.answers["unsaved_changes"] = "discard"
    for made in windows:
        made.close()
        made.deleteLater()
    qapp.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.enable()


@pytest.fixture
def window(open_window, tmp_path):
    """On a small hospital's file, with its plan finished and on screen."""
    small_hospital().save(tmp_path / "ward.toml")
    made = open_window(tmp_path / "ward.toml")
    made.pages.turn_to("plan")
    return settle(made)


@pytest.fixture
def winter(tmp_path):
    """A season's file, with the synthetic sample's counts to 1 February read from counts.csv.

    Windows plan in draft detail, and so only once.
    """
    settings().setValue("resolution", "draft")
    season = bedcore.Season.create(tmp_path / "winter.bedcore", seasonal_hospital())
    season.add_file(write_counts(tmp_path / "counts.csv", "2026-02-01"))
    return season.path


@pytest.fixture
def morning(open_window, winter):
    """On that season's Today page, with its advice given."""
    return settle(open_window(winter))
