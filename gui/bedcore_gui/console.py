"""Where messages go when the program has no console, as a windowed one on Windows has not."""

import contextlib
import io
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

_PARENT_PROCESS = -1
_WARNING_ICON = 0x30


@dataclass
class Messages:
    matter: bool = True
    """False once the work has ended well, and what it wrote on the way need not be seen."""


@contextlib.contextmanager
def messages_kept(report: Path | None = None) -> Iterator[Messages]:
    """Give `sys.stdout` and `sys.stderr` somewhere to write, if they have nowhere.

    That is the console that started the program. Failing that, whatever was written is shown at the end in
    a box; or, for a `report`, which may run with nobody there to close a box, saved beside it.
    """
    messages, kept = Messages(), io.StringIO()
    with contextlib.ExitStack() as stack:
        if sys.stdout is None or sys.stderr is None:
            stream = stack.enter_context(_parent_console() or kept)
            stack.enter_context(contextlib.redirect_stdout(sys.stdout or stream))
            stack.enter_context(contextlib.redirect_stderr(sys.stderr or stream))
        try:
            yield messages
        finally:
            if messages.matter and (text := kept.getvalue()):
                _deliver(text, report)


def _deliver(text: str, report: Path | None) -> None:
    if report:
        with contextlib.suppress(OSError, ValueError):
            Path(f"{report}.error.txt").write_text(text, encoding="utf-8")
            return
    if sys.platform == "win32":  # Not Qt's box: Qt may be what failed.
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, text, "bedcore", _WARNING_ICON)


def _parent_console() -> io.TextIOWrapper | None:
    if sys.platform == "win32":
        import ctypes

        ctypes.windll.kernel32.AttachConsole(_PARENT_PROCESS)
        with contextlib.suppress(OSError):  # There is none.
            return Path("CONOUT$").open("w", encoding="utf-8")
    return None
