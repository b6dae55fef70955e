import os
import signal
import subprocess
import sys
import threading
from pathlib import Path
from types import SimpleNamespace

import pytest
from app_driver import FUTURES, pdf_pages
from PySide6.QtWidgets import QApplication, QMessageBox

import bedcore
from bedcore.errors import InputError
from bedcore_gui import launch, solving

FIRST_ACTION = """
import os, sys
from PySide6.QtWidgets import QApplication
from bedcore_gui.app import open_window
application = QApplication([])
today = open_window(None).today
today.painted.connect(lambda: print(today.card.action.text(), *sys.modules, sep="\\n", flush=True))
today.painted.connect(lambda: os._exit(0))
application.exec()
"""
linux_only = pytest.mark.skipif(not sys.platform.startswith("linux"), reason="checks X11 and Debian advice")


@pytest.fixture(autouse=True)
def restore_hooks(monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(threading, "excepthook", threading.excepthook)
    handler = signal.getsignal(signal.SIGINT)
    yield
    signal.signal(signal.SIGINT, handler)


def launched(**variables):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "XDG_SESSION_TYPE")
    environment = {name: value for name, value in os.environ.items() if name not in hidden} | variables
    command = [sys.executable, "-c", "from bedcore_gui.launch import main; raise SystemExit(main([]))"]
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=60)


@linux_only
@pytest.mark.parametrize(
    ("variables", "advice"),
    [
        ({}, "there is no display"),
        ({"DISPLAY": "nonsense"}, "`bedcore plan FILE`"),
        ({"QT_QPA_PLATFORM": "nonsense"}, "QT_QPA_PLATFORM=nonsense"),
    ],
)
def test_without_a_usable_display_it_advises_instead_of_aborting(variables, advice):
    result = launched(**variables)
    assert result.returncode == 1
    assert advice in result.stderr


@linux_only
def test_missing_x11_libraries_are_named_with_their_packages(tmp_path):
    ldd = tmp_path / "ldd"
    ldd.write_text(
        "#!/bin/sh\necho 'libxcb-cursor.so.0 => not found'\necho 'libxkbcommon-x11.so.0 => not found'\n"
    )
    ldd.chmod(0o755)
    result = launched(DISPLAY="nonsense", PATH=str(tmp_path))
    assert "sudo apt install libxcb-cursor0 libxkbcommon-x11-0\n" in result.stderr


def test_a_library_missing_at_import_is_named_with_its_package():
    error = ImportError("libEGL.so.1: cannot open shared object file: No such file or directory")
    assert "apt install libegl1" in launch.import_advice(error)


def test_the_arguments_reach_the_app_and_its_status_comes_back(monkeypatch):
    calls = []
    app = SimpleNamespace(run=lambda *arguments: calls.append(arguments) or 7)
    monkeypatch.setitem(sys.modules, "bedcore_gui.app", app)
    assert launch.main(["ward.toml", "--report", "brief.pdf"]) == 7
    assert calls == [("ward.toml", Path("brief.pdf"))]


def test_bad_input_exits_with_2_and_a_message(monkeypatch, capsys):
    def run(file, report):
        raise InputError(f"{file}: is empty")

    monkeypatch.setitem(sys.modules, "bedcore_gui.app", SimpleNamespace(run=run))
    assert launch.main(["ward.toml", "--report", "brief.pdf"]) == 2
    assert capsys.readouterr().err == "bedcore-gui: ward.toml: is empty\n"


def test_with_no_console_a_reports_error_is_saved_beside_it(monkeypatch, tmp_path):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    (tmp_path / "winter.bedcore").write_text("not a season")
    status = launch.main([str(tmp_path / "winter.bedcore"), "--report", str(tmp_path / "brief.pdf")])
    assert (status, sys.stderr) == (2, None)
    assert "winter.bedcore" in (tmp_path / "brief.pdf.error.txt").read_text("utf-8")
    with pytest.raises(SystemExit, match="2"):
        launch.main(["--no-such-flag"])


def test_a_seasons_brief_has_todays_action_and_leaves_the_file_alone(winter, tmp_path, monkeypatch):
    monkeypatch.setattr(solving, "PATHS", FUTURES)
    before = winter.read_bytes()
    assert launch.main([str(winter), "--report", str(tmp_path / "brief.pdf")]) == 0
    assert launch.main([str(winter), "--report", str(winter)]) == 2
    assert winter.read_bytes() == before
    assert bedcore.Season.open(winter).advise(log=False).action() in pdf_pages(tmp_path / "brief.pdf")[0]


def test_the_first_action_does_not_wait_for_the_slow_libraries():
    result = subprocess.run([sys.executable, "-c", FIRST_ACTION], capture_output=True, text=True, timeout=90)
    action, *loaded = result.stdout.splitlines()
    assert "isolation" in action or "beds" in action
    assert not {"pyqtgraph", "xlsxwriter", "pyarrow", "bedcore.studies.compare"} & set(loaded)


def test_a_report_needs_a_scenario(capsys):
    with pytest.raises(SystemExit, match="2"):
        launch.main(["--report", "brief.pdf"])
    assert "--report needs a scenario" in capsys.readouterr().err


def test_errors_from_any_thread_share_one_dialog(qapp, qtbot):
    def boxes():
        return [w for w in QApplication.topLevelWidgets() if isinstance(w, QMessageBox) and w.isVisible()]

    launch.install_exception_dialog(qapp)
    worker = threading.Thread(target=lambda: 1 / 0)
    worker.start()
    worker.join()
    qtbot.waitUntil(lambda: bool(boxes()))
    sys.excepthook(KeyError, KeyError("second"), None)
    qtbot.wait(20)
    (box,) = boxes()
    assert "ZeroDivisionError" in box.detailedText()
    box.close()
