import subprocess
import sys
from datetime import date

import pytest
from PySide6.QtCore import QMimeData, QPoint, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow

from bedcore.scenario import example, load
from bedcore_gui.document import FileActions, ScenarioDocument

CRASH = """
import os
from datetime import date
from PySide6.QtCore import QCoreApplication, QTimer
from bedcore.scenario import example
from bedcore_gui.document import ScenarioDocument
from bedcore_gui.document.recovery import Autosave
application = QCoreApplication([])
document = ScenarioDocument(example("thesis-weak"))
autosave = Autosave(document)
document.set_values({"horizon.start": date(2027, 1, 4), "horizon.peak_period": (2, 5)}, "Edit")
document.set_value("beds.total", "12x")
timer = QTimer(interval=20, timeout=lambda: autosave.file.exists() and os._exit(0))
timer.start()
application.exec()
"""


@pytest.fixture
def open_window(qtbot):
    windows = []

    def make(file=None):
        window = QMainWindow()
        qtbot.addWidget(window)
        windows.append(window)
        window.document = ScenarioDocument(parent=window)
        window.files = FileActions(window, window.document)
        window.show()
        window.files.start(file and str(file))
        return window

    yield make
    windows.clear()


@pytest.fixture
def ward(tmp_path):
    example("thesis-medium").save(tmp_path / "A & E, north.toml")
    return tmp_path / "A & E, north.toml"


def test_the_first_start_shows_an_example_and_later_ones_the_last_scenario(open_window, ward):
    assert open_window().document.scenario == example("general-hospital")
    open_window("thesis-weak")
    assert open_window().document.scenario == example("thesis-weak")
    open_window(ward)
    assert open_window().document.path == ward
    ward.unlink()
    assert open_window().document.scenario == example("general-hospital")


def test_a_recent_file_opens_from_its_menu(open_window, ward):
    window = open_window(ward)
    window.files.new_action.trigger()
    assert window.document.path is None
    window.files.recent_menu.aboutToShow.emit()
    entry = window.files.recent_menu.actions()[0]
    assert "A && E, north.toml" in entry.text()
    entry.trigger()
    assert window.document.path == ward


def test_an_example_opens_from_its_menu(open_window):
    window = open_window()
    window.files.examples_menu.actions()[-1].trigger()
    assert window.document.scenario == example("thesis-weak")


def test_a_faulty_file_is_explained_and_changes_nothing(open_window, ward, user):
    window = open_window()
    ward.write_text(ward.read_text().replace("shortage", "shortge"))
    assert not window.files.open(ward)
    assert "did you mean costs.shortage" in user.asked[-1][2]
    assert window.document.scenario == example("general-hospital")


@pytest.mark.parametrize(
    ("answer", "closes", "on_disk"), [("save", True, 7), ("discard", True, 500), ("cancel", False, 500)]
)
def test_closing_asks_about_unsaved_changes(open_window, ward, user, answer, closes, on_disk):
    window = open_window(ward)
    window.document.set_value("costs.shortage", 7)
    window.files.autosave.write()
    assert window.isWindowModified()
    user.answers["unsaved_changes"] = answer
    assert window.close() == closes
    assert load(ward).costs.shortage == on_disk
    assert window.files.autosave.file.exists() != closes


def test_a_failed_save_keeps_the_window_and_the_changes(open_window, user, tmp_path):
    window = open_window()
    window.document.set_value("costs.shortage", 7)
    user.answers |= {"unsaved_changes": "save", "file_to_save": tmp_path / "absent" / "ward.toml"}
    assert not window.close()
    assert "could not be saved" in user.asked[-1][1]
    assert window.document.is_dirty


def test_a_faulty_draft_is_not_saved(open_window, ward, user):
    window = open_window(ward)
    window.document.set_value("beds.total", None)
    assert not window.files.save()
    assert user.asked[-1][2] == "Beds: All beds"
    assert load(ward) == example("thesis-medium")


def test_saving_over_another_windows_changes_asks_first(open_window, ward, user):
    first, second = open_window(ward), open_window(ward)
    first.document.set_value("costs.shortage", 1)
    second.document.set_value("costs.shortage", 2)
    assert first.files.save()
    assert not second.files.save()
    assert load(ward).costs.shortage == 1
    user.answers["overwrite"] = True
    assert second.files.save()
    assert load(ward).costs.shortage == 2


def test_a_dropped_file_opens(open_window, ward, qtbot):
    window, data = open_window(), QMimeData()
    data.setUrls([QUrl.fromLocalFile(ward)])
    held = (Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    try:
        entering = QDragEnterEvent(QPoint(5, 5).toPointF(), *held)
    except TypeError:  # Older Qt takes only whole pixels, which newer Qt deprecates.
        entering = QDragEnterEvent(QPoint(5, 5), *held)
    with qtbot.waitSignal(window.document.opened):
        QApplication.sendEvent(window, entering)
        QApplication.sendEvent(window, QDropEvent(QPoint(5, 5).toPointF(), *held))
    assert window.document.path == ward


def test_half_edited_work_survives_a_crash_and_is_offered_once(open_window, user):
    subprocess.run([sys.executable, "-c", CRASH], check=True, timeout=60)
    user.answers["recover"] = "cancel"
    assert not open_window().document.is_dirty
    user.answers["recover"] = "recover"
    document = open_window().document
    assert (document.value("beds.total"), document.is_dirty) == ("12x", True)
    assert (document.scenario.horizon.start, document.scenario.horizon.peak_period) == (
        date(2027, 1, 4),
        (2, 5),
    )
    assert "# assumed" in document.scenario.to_toml()
    open_window()
    assert [question[0] for question in user.asked] == ["recover", "recover"]


def test_an_open_windows_autosave_and_a_damaged_one_are_left_alone(open_window, user):
    first = open_window()
    first.document.set_value("costs.shortage", 7)
    first.files.autosave.write()
    first.files.autosave.file.with_name("damaged.json").write_text('{"base": 3')
    open_window().close()
    assert user.asked == []
    assert first.files.autosave.file.exists()


def test_an_autosave_that_fails_is_reported(open_window, gui_home):
    window = open_window()
    gui_home.mkdir(exist_ok=True)
    (gui_home / "recovery").write_text("a file in the folder's place")
    assert not window.files.autosave.write()
    assert "Autosave failed" in window.statusBar().currentMessage()
