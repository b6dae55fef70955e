"""Regenerate docs/images from the real window. It needs no display: python tools/make_screenshots.py"""

import gc
import os
import tempfile
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEventLoop, QLocale, QTimer
from PySide6.QtGui import QFont, QImage
from PySide6.QtWidgets import QApplication, QWidget

from bedcore_gui.theme import theme
from bedcore_gui.window import MainWindow
from bedcore_gui.worker import Worker

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"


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


def take_all() -> None:
    theme().set_mode("light")
    window = MainWindow()
    window.showNormal()
    window.resize(1366, 740)
    window.files.start("district-hospital")

    def take(name: str, widget: QWidget) -> None:
        settle(window)
        if not with_palette(widget.grab().toImage()).save(str(IMAGES / f"{name}.png"), quality=0):
            raise SystemExit(f"{name}.png could not be saved")

    take("plan", window)
    window.show_page(window.map)
    window.map.slider.setValue(6)
    take("policy-map", window.map)
    window.show_page(window.compare)
    take("compare", window.compare)
    window.what_if.beds_button.click()
    window.show_page(window.what_if)
    take("what-if", window.what_if)
    dialog = window.import_data()
    dialog.sample_button.click()
    take("import", dialog)
    dialog.replay_button.click()
    window.show_page(window.replay)
    take("replay", window.replay)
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
        take_all()
        application.quit()


if __name__ == "__main__":
    main()
