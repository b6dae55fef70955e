"""The `bedcore-gui` command: start Qt, or say why it cannot start, then hand over to the app.

Qt is imported inside functions, because importing it is one of the things that can fail.
"""

import argparse
import os
import re
import signal
import subprocess
import sys
import threading
import traceback
from collections.abc import Callable, Iterable, Sequence
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING

from bedcore_gui.console import messages_kept

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

CANNOT_START, BAD_INPUT = 1, 2

_WITHOUT_A_SCREEN = (
    "Without a screen, `bedcore plan FILE` prints the plan and\n"
    "`bedcore-gui FILE --report OUT.pdf` writes the brief."
)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run `bedcore_gui.app.run(file, report)` with a QApplication in place, and return its exit status."""
    # NumPy's own threads would spin as they start, on the cores that the first plan needs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    with messages_kept():
        options = _parse(arguments)
    with messages_kept(options.report) as messages:
        status = _run(options)
        messages.matter = status != 0
    return status


def _run(options: argparse.Namespace) -> int:
    if sys.platform.startswith("linux"):
        if options.report:
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
        elif not any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")):
            advice = "there is no display. Start it from a desktop, or connect with `ssh -X`."
            return _fail(f"{advice}\n{_WITHOUT_A_SCREEN}", CANNOT_START)
    try:
        application = _start_qt()
    except ImportError as error:
        return _fail(import_advice(error), CANNOT_START)
    if not options.report:
        install_exception_dialog(application)
    # Qt's event loop would swallow KeyboardInterrupt. Unsaved work is recovered at the next start.
    signal.signal(signal.SIGINT, signal.SIG_DFL)

    from bedcore.errors import InputError
    from bedcore_gui.option_words import plain

    run: Callable[[str | None, Path | None], int] = import_module("bedcore_gui.app").run
    try:
        return run(options.file, options.report)
    except InputError as error:
        return _fail(plain(error.text), BAD_INPUT)
    except OSError as error:
        return _fail(str(error), BAD_INPUT)
    except Exception:
        return _fail(f"something went wrong inside bedcore.\n{traceback.format_exc()}", CANNOT_START)


def _parse(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="bedcore-gui", description="Plan hospital beds through an epidemic."
    )
    parser.add_argument("file", nargs="?", metavar="FILE", help="a season, a scenario or an example's name")
    parser.add_argument("--report", type=Path, metavar="OUT.pdf", help="write the brief, with no window")
    options = parser.parse_args(arguments)
    if options.report and not options.file:
        parser.error("--report needs a scenario or a season: bedcore-gui FILE --report OUT.pdf")
    return options


def _fail(message: str, status: int) -> int:
    print(f"bedcore-gui: {message}", file=sys.stderr, flush=True)
    return status


def _start_qt() -> "QApplication":
    from PySide6.QtCore import QtMsgType, qInstallMessageHandler
    from PySide6.QtWidgets import QApplication

    if isinstance(running := QApplication.instance(), QApplication):
        return running
    messages: list[str] = []

    def intercept(kind: QtMsgType, _context: object, message: str) -> None:
        # Qt aborts as soon as this returns from a fatal message, so an exception could not stop it.
        if kind == QtMsgType.QtFatalMsg:
            os._exit(_fail(_platform_advice(messages), CANNOT_START))
        messages.append(message)

    previous = qInstallMessageHandler(intercept)
    application = QApplication(["bedcore-gui"])
    qInstallMessageHandler(previous)
    for message in messages:
        print(message, file=sys.stderr)
    application.setApplicationName("bedcore")
    return application


def import_advice(error: ImportError) -> str:
    """What to do when Qt itself cannot be imported."""
    named = re.findall(r"(lib[\w.+-]+\.so[.\d]*): cannot open", str(error))
    if named:
        return library_advice([*named, *_missing_libraries()])
    return f"Qt cannot be loaded ({error}).\nTry `pip install --force-reinstall PySide6-Essentials`."


def _platform_advice(messages: list[str]) -> str:
    if platform := os.environ.get("QT_QPA_PLATFORM", "").replace("xcb", ""):
        reasons = "".join(f"\n  {message}" for message in messages)
        return f"Qt cannot start with QT_QPA_PLATFORM={platform}. Unset it and try again.{reasons}"
    if missing := _missing_libraries():
        return library_advice(missing)
    # Qt's own message blames libxcb-cursor0 whatever the cause, so it is not passed on.
    display = os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY", "")
    return (
        f"cannot connect to the display {display!r}. Check that it is running and that you may use it.\n"
        f"{_WITHOUT_A_SCREEN}"
    )


def _missing_libraries() -> list[str]:
    """The system libraries that Qt's X11 plug-in needs and the loader cannot find."""
    package = find_spec("PySide6")
    if package is None or package.origin is None:
        return []
    plugin = Path(package.origin).parent / "Qt" / "plugins" / "platforms" / "libqxcb.so"
    try:
        listing = subprocess.run(["ldd", plugin], capture_output=True, text=True, timeout=10, check=False)
    except (OSError, subprocess.TimeoutExpired):
        return []
    return re.findall(r"(\S+) => not found", listing.stdout)


def library_advice(libraries: Iterable[str]) -> str:
    names = sorted(set(libraries))
    return (
        f"Qt needs system libraries that are missing: {', '.join(names)}.\n"
        f"On Debian or Ubuntu:  sudo apt install {' '.join(map(_debian_package, names))}\n"
        "Elsewhere, install the packages that provide them. `bedcore plan FILE` works without them."
    )


def _debian_package(library: str) -> str:
    """Debian names a library's package after its soname: libxcb-cursor.so.0 is in libxcb-cursor0."""
    name, _, version = library.lower().partition(".so.")
    if name in ("libglib-2.0", "libgthread-2.0"):
        return "libglib2.0-0"
    return f"{name}-{version}" if name[-1].isdigit() else name + version


def install_exception_dialog(application: "QApplication") -> None:
    """Show unexpected errors from any thread in one dialog, however many arrive while it is open."""
    from PySide6.QtCore import Qt, QTimer
    from PySide6.QtWidgets import QMessageBox

    box = QMessageBox(QMessageBox.Icon.Critical, "bedcore", "Something went wrong inside bedcore.")
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setInformativeText(
        "You can carry on, and save your work. Please send the details with any bug report."
    )
    box.setModal(True)

    def show(details: str) -> None:
        if not box.isVisible():
            box.setDetailedText(details)
            box.show()

    def report(kind: type[BaseException], error: BaseException | None, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        print(details, file=sys.stderr)
        QTimer.singleShot(0, application, lambda: show(details))

    sys.excepthook = report
    threading.excepthook = lambda raised: report(raised.exc_type, raised.exc_value, raised.exc_traceback)
