"""Regenerate docs/images from the real window. It needs no display: python tools/make_screenshots.py"""

import gc
import os
import tempfile
from datetime import date, timedelta
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtCore import QEventLoop, QLocale, QTimer
from PySide6.QtGui import QFont, QImage
from PySide6.QtWidgets import QApplication, QWidget

import bedcore
from bedcore.data import sample_history_path
from bedcore.support import clock
from bedcore_gui.theme import theme
from bedcore_gui.window import MainWindow
from bedcore_gui.worker import Worker

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"
FIRST_DAY, EARLY, DEVIATION, LATER = date(2026, 2, 2), date(2026, 2, 16), date(2026, 2, 23), date(2026, 3, 3)


def settle(window: MainWindow) -> None:
    while True:
        loop = QEventLoop()
        QTimer.singleShot(100, loop.quit)
        loop.exec()
        workers = window.findChildren(Worker)
        if errors := [worker.error for worker in workers if worker.error]:
            raise SystemExit("\n".join(errors))
        if not window.busy and not any(worker.busy for worker in workers):
            return


def with_palette(image: QImage) -> QImage:
    """In 256 colours, for a much smaller file. Each is the one most missed after those before it."""
    image = image.convertToFormat(QImage.Format.Format_RGB32)
    colours, counts = np.unique(np.frombuffer(image.constBits(), np.uint32), return_counts=True)
    channels = colours.view(np.uint8).reshape(-1, 4).astype(float)
    palette, error = [], np.full(len(colours), 1e6)
    for _ in range(256):
        worst = int((counts * error).argmax())
        palette.append(int(colours[worst]))
        error = np.minimum(error, np.square(channels - channels[worst]).sum(axis=1))
    return image.convertToFormat(QImage.Format.Format_Indexed8, palette)


def live_through(season: bedcore.Season, last_day: date) -> None:
    """Follow the advice through the synthetic sample, up to that morning's counts."""
    day = season.next_day or FIRST_DAY
    while True:
        season.add_file(sample_history_path(), until=day - timedelta(1))
        if day.weekday() == 0:
            season.record(day - timedelta(1), waiting=900 + 2 * (day - FIRST_DAY).days)
        if day == last_day:
            clock.today = lambda: last_day
            return
        season.advise(resolution="draft", paths=1000)
        if day == DEVIATION:
            season.did_instead(day, referrals=10, why="The private hospital had only 10 places")
        else:
            season.done()
        day += timedelta(1)


def take_all(folder: Path) -> None:
    theme().set_mode("light")
    hospital = bedcore.example("general-hospital").replace({"horizon.start": FIRST_DAY})
    season = bedcore.Season.create(folder / "winter.bedcore", hospital)
    live_through(season, EARLY)
    window = MainWindow()
    window.showNormal()
    window.resize(1366, 740)
    window.files.start(str(season.path))

    def take(name: str, widget: QWidget) -> None:
        settle(window)
        settle(window)  # The last result has yet to be laid out.
        if not with_palette(widget.grab().toImage()).save(str(IMAGES / f"{name}.png"), quality=0):
            raise SystemExit(f"{name}.png could not be saved")

    def turn_to(name: str) -> Any:
        window.pages.turn_to(name)
        return window.page

    take("today", window)
    turn_to("plan")
    take("plan", window)
    window.planner.set_resolution("draft")  # The other pictures are of the page alone, and take long enough.
    window.files.watcher.stop()
    live_through(season, LATER)
    window.files.reload()
    take("record", turn_to("record"))
    window.files.open_example("general-hospital")
    turn_to("map").slider.setValue(2)
    take("policy-map", window.page)
    take("compare", turn_to("compare"))
    turn_to("what_if").beds_button.click()
    take("what-if", window.page)
    dialog = window.seasons.import_data()
    dialog.resize(1120, 620)  # Qt's stand-in for a screen is narrower than a real one.
    dialog.data.sample_button.click()
    take("import", dialog)
    dialog.replay_button.click()
    take("replay", turn_to("replay"))
    window.close()


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as home:
        os.environ.update(QT_QPA_PLATFORM="offscreen", BEDCORE_GUI_HOME=home)
        application = QApplication([])
        font = application.font()
        font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
        application.setFont(font)
        QLocale.setDefault(QLocale("en_GB"))
        gc.disable()  # Qt's objects must not be collected on a worker's thread.
        take_all(Path(home))
        application.quit()


if __name__ == "__main__":
    main()
