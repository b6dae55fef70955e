"""What `bedcore-gui` does once Qt has started."""

import gc
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QApplication, QWidget

from bedcore_gui.document import ScenarioDocument
from bedcore_gui.document.storage import likely_scenario
from bedcore_gui.planner import Planner

if TYPE_CHECKING:
    from bedcore_gui.window import MainWindow


def open_window(file: str | None) -> "MainWindow":
    """A window on `file`, a path or an example's name, or else on what was open last."""
    # Left to itself, Python collects garbage on any thread, and Qt's objects must die on their own.
    gc.disable()
    # Painting calls Python often, and each call would wait this long for a worker that is running Python.
    sys.setswitchinterval(0.0005)
    likely = likely_scenario(file)
    planner = Planner(ScenarioDocument(likely))
    if likely:
        planner.solve_now()  # While the window is imported and built.

    from bedcore_gui.window import MainWindow

    window = MainWindow(planner)
    window.finished_starting.connect(lambda: _collect_on_this_thread(window))
    window.show()
    window.files.start(file)
    return window


def run(file: str | None, report: Path | None) -> int:
    """Open the window; or only write the brief on `file` to `report`."""
    if file and report:
        from bedcore_gui.report import write_report

        write_report(file, report)
        return 0
    window = open_window(file)
    status = QApplication.exec()
    del window
    return status


def _collect_on_this_thread(window: QWidget) -> None:
    from pyqtgraph.util.garbage_collector import GarbageCollector

    collector = GarbageCollector()
    collector.timer.setParent(window)
    window.setProperty("collector", collector)
