"""Doing to the real window what a user does, and reading what it draws."""

import threading
import time

from PySide6.QtCore import QEvent, QEventLoop, QPointF, Qt, QTimer
from PySide6.QtGui import QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import bedcore
from bedcore_gui.charts.items import Curve

FUTURES = 300


def small_hospital():
    return bedcore.example("district-hospital").replace(
        {
            "horizon.periods": 5,
            "horizon.peak_period": 3,
            "beds.total": 120,
            "ordinary_ward.patients": 90,
            "waiting_list.patients": 80,
            "arrivals.elective.expected": 45,
            "arrivals.emergency.expected": 80,
            "costs.final_waiting": 3000,
        }
    )


def wait_until(condition):
    deadline = time.monotonic() + 90
    while not condition():
        assert time.monotonic() < deadline, "the window never got there"
        loop = QEventLoop()
        QTimer.singleShot(5, loop.quit)
        loop.exec()


def settle(window, dialog=None):
    wait_until(lambda: not window.busy and not (dialog and dialog.worker.busy))
    QApplication.processEvents()
    return window


def show(window, page):
    window.show_page(page)
    settle(window)
    return page


def type_in(entry, text):
    entry.selectAll()
    QTest.keyClick(entry, Qt.Key.Key_Delete)
    QTest.keyClicks(entry, text)


def edit(window, key, text):
    type_in(window.panel.rows[key].editor.entries[0], text)


def choose(picker, value):
    picker.setCurrentIndex(picker.values.index(value))
    picker.activated.emit(picker.currentIndex())


def curves(card):
    """The lines in the plot, as {name: (x, y)}."""
    items = [item for item in card.view.scene().items() if isinstance(item, Curve)]
    return {item.name(): tuple(values.tolist() for values in item.getData()) for item in items}


def point_at(card, x, y):
    at, none = card.view.place(x, y), Qt.MouseButton.NoButton
    move = QMouseEvent(QEvent.Type.MouseMove, at, QPointF(), none, none, Qt.KeyboardModifier.NoModifier)
    QApplication.sendEvent(card.view.viewport(), move)
    card.grab()  # Paints the read-out.
    return card.view.reading


class Held:
    """Wraps a function of bedcore's, and holds each call back until `release`, or until it is cancelled."""

    def __init__(self, monkeypatch, name, *, deaf=False):
        self.calls, self.cancelled, self._go = [], 0, threading.Event()
        real = getattr(bedcore, name)

        def held(*arguments, progress, **options):
            self.calls.append(arguments)
            try:
                while not self._go.wait(0.005):
                    if not deaf:
                        progress(0.5)
            except bedcore.Cancelled:
                self.cancelled += 1
                raise
            return real(*arguments, progress=None if deaf else progress, **options)

        monkeypatch.setattr(bedcore, name, held)

    def release(self):
        self._go.set()
