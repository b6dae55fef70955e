"""What `bedcore-gui` does once Qt has started."""

import gc
from pathlib import Path

from PySide6.QtWidgets import QApplication, QWidget

from bedcore_gui.window import MainWindow


def open_window(file: str | None) -> MainWindow:
    """A window on `file`, a path or an example's name, or else on what was open last."""
    # Left to itself, Python collects garbage on any thread, and Qt's objects must die on their own.
    gc.disable()
    window = MainWindow()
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
