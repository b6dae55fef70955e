"""What `bedcore-gui` does once Qt has started."""

from pathlib import Path

from pyqtgraph.util.garbage_collector import GarbageCollector
from PySide6.QtWidgets import QApplication

import bedcore
from bedcore_gui.charts.over_time import Observed
from bedcore_gui.exports.brief import write_brief
from bedcore_gui.pages.compare import compare
from bedcore_gui.planner import Request, solve
from bedcore_gui.window import MainWindow
from bedcore_gui.worker import explained


def run(file: str | None, report: Path | None) -> int:
    """Open the window on `file`, a path or an example's name; or only write its brief to `report`."""
    if file and report:
        is_example = file in bedcore.example_names() and not Path(file).is_file()
        request = Request.of(bedcore.example(file) if is_example else bedcore.load(file), "standard")
        if report.exists() and not is_example and report.samefile(file):
            raise bedcore.InputError(f"{report} is the scenario itself. Give the brief another name.")
        try:
            write_brief(report, solve(request), compare(request), Observed())
        except OSError as error:
            raise bedcore.InputError(explained(error)) from error
        return 0
    # Left to itself, Python collects garbage on any thread, and Qt's objects must die on their own.
    collector = GarbageCollector()
    window = MainWindow()
    window.show()
    window.files.start(file)
    status = QApplication.exec()
    collector.timer.stop()
    return status
