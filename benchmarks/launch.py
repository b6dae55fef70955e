"""The app's launch to an action on screen, over the launch of an empty PySide6 window.

Both are whole processes, timed from outside, taking turns. The app opens as it does the first time, on the
example; and as it does each morning, on a season of the synthetic sample, whose logged advice shows first.
A season with counts that were never advised on has to wait for a draft. Without a display, Qt draws off
screen.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import bedcore
from bedcore.data import sample_history_path

ROUNDS = 5

EMPTY_WINDOW = """
import os
from PySide6.QtWidgets import QApplication, QMainWindow

class Window(QMainWindow):
    def paintEvent(self, event):
        print(flush=True)
        os._exit(0)

application = QApplication([])
window = Window()
window.show()
application.exec()
"""

# The command itself, which is told to leave once the Today page has painted its action.
APP = """
import os
from bedcore_gui import app, launch

def open_window(file, real=app.open_window):
    window = real(file)
    window.today.painted.connect(lambda: (print(window.today.card.action.text(), flush=True), os._exit(0)))
    return window

app.open_window = open_window
launch.main()
"""


def seconds_to_a_line(program: str, *arguments: str) -> tuple[float, str]:
    with tempfile.TemporaryDirectory() as home:
        environment = os.environ | {"BEDCORE_GUI_HOME": home}
        if sys.platform.startswith("linux") and "DISPLAY" not in environment:
            environment.setdefault("QT_QPA_PLATFORM", "offscreen")
        command = [sys.executable, "-c", program, *arguments]
        began = time.perf_counter()
        with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as process:
            assert process.stdout
            line = process.stdout.readline()
            return time.perf_counter() - began, line.strip()


def ratios() -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        launches: dict[str, tuple[str, ...]] = {"empty": (EMPTY_WINDOW,), "the example": (APP,)}
        for name, is_advised in (("a season", True), ("a season with new counts", False)):
            season = bedcore.Season.create(
                Path(folder, f"{name}.bedcore"), bedcore.example("general-hospital")
            )
            season.add_file(sample_history_path())
            if is_advised:
                season.advise(resolution="draft")
            launches[name] = (APP, str(season.path))
        times: dict[str, list[float]] = {name: [] for name in launches}
        for name in list(launches) * ROUNDS:
            seconds, action = seconds_to_a_line(*launches[name])
            if name != "empty" and not action:
                raise SystemExit(f"The app showed no action on {name}.")
            times[name].append(seconds)
    empty = statistics.median(times.pop("empty"))
    return {name: statistics.median(each) / empty for name, each in times.items()}


if __name__ == "__main__":
    for opened, ratio in ratios().items():
        print(f"Launch to an action on screen, on {opened}, over an empty window: {ratio:.2f}")
