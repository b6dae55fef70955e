"""Doing to the real window what a user does, and reading what it draws."""

import threading
import time
from datetime import date

from pypdf import PdfReader
from PySide6.QtCore import QEvent, QEventLoop, QPointF, Qt, QTimer
from PySide6.QtGui import QAction, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import bedcore
from bedcore.data import sample_history_path
from bedcore_gui.charts.items import Curve
from bedcore_gui.pages.shelf import PAGES
from bedcore_gui.window import MainWindow

FUTURES = 300


class Window(MainWindow):
    """The real window, whose pages can also be had by name: `window.plan`."""

    def __getattr__(self, name):
        if name in PAGES:
            return self.pages[name]
        raise AttributeError(name)

    def show_page(self, page):
        self.pages.turn_to(next(name for name, built in self.pages.built.items() if built is page))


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


def seasonal_hospital():
    """With named wards, a refit time and a budget, and large enough for the synthetic sample's wave."""
    wards = [("Side rooms", 12), ("Elm", 16), ("Oak", 28), ("Birch", 40)]
    return small_hospital().replace(
        {
            "name": "St Elsewhere",
            "currency": "£",
            "horizon.start": date(2026, 2, 2),
            "horizon.review_days": 1,
            "beds.total": 200,
            "beds.isolation": 12,
            "beds.wards": [{"name": name, "beds": beds} for name, beds in wards],
            "waiting_list.patients": 400,
            "limits": {"conversion_days": 2, "max_referrals": 10},
            "goals.subsidy_budget": 200_000,
        }
    )


def sample_counts():
    """The synthetic sample, as {day: (admissions, census)}."""
    rows = (line.split(",") for line in sample_history_path().read_text().splitlines() if line[0].isdigit())
    return {date.fromisoformat(day): (int(admitted), int(census)) for day, admitted, census in rows}


def write_counts(path, last_day):
    rows = [f"{day},{a},{c}" for day, (a, c) in sample_counts().items() if str(day) <= last_day]
    path.write_text("\n".join(["date,admissions,census", *rows]))
    return path


class Hands:
    """Counts a user's actions: each box typed in, button pressed or file chosen is one."""

    def __init__(self, user):
        self.actions, self._user = 0, user

    def type(self, entry, text):
        assert entry.isVisible() and entry.isEnabled()
        self.actions += 1
        type_in(entry, str(text))

    def press(self, control):
        assert control.isVisible() and control.isEnabled()
        self.actions += 1
        if isinstance(control, QAction):
            self.actions += 1  # Its menu has to be opened.
            control.trigger()
        else:
            QTest.mouseClick(control, Qt.MouseButton.LeftButton)

    def will_choose(self, prompt, path):
        self.actions += 1
        self._user.answers[prompt] = path


def pdf_pages(path):
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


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

    def __init__(self, monkeypatch, name, *, deaf=False, of=bedcore, only=lambda options: True):
        self.calls, self.cancelled, self._go = [], 0, threading.Event()
        real = getattr(of, name)

        def held(*arguments, progress, **options):
            if not only(options):
                return real(*arguments, progress=progress, **options)
            self.calls.append(arguments)
            try:
                while not self._go.wait(0.005):
                    if not deaf:
                        progress(0.5)
            except bedcore.Cancelled:
                self.cancelled += 1
                raise
            return real(*arguments, progress=None if deaf else progress, **options)

        monkeypatch.setattr(of, name, held)

    def release(self):
        self._go.set()
