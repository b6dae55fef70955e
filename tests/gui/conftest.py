import os
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QLocale

from bedcore_gui.document import prompts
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
        "error": None,
        "file_to_open": None,
        "file_to_save": None,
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
