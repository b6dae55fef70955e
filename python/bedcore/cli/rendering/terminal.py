"""Writing to the console. No text is ever taken for markup or a control code.

Rich is slow to load, so it is used only where there is a terminal to colour.
"""

import re
import shutil
import sys
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TYPE_CHECKING, TextIO

from bedcore.cli.rendering.flags import in_flags
from bedcore.support.options import Progress

if TYPE_CHECKING:
    from rich.console import Console

_WIDEST_PROSE = 100
_PIPED_WIDTH = 80
_CONTROL_CODES = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")

# Only the console that draws a progress bar can print above it.
_under_a_bar: ContextVar["Console | None"] = ContextVar("under_a_bar", default=None)


def width_of(stream: TextIO) -> int:
    """Piped output is the same whatever the size of the window that it was made in."""
    return shutil.get_terminal_size().columns if stream.isatty() else _PIPED_WIDTH


def write_lines(text: str, style: str = "") -> None:
    """On standard output, broken only where the text is."""
    _write(sys.stdout, (text, style))


def say(text: str = "", style: str = "", *, hang: int = 0) -> None:
    """A paragraph on standard output. Lines after the first are indented by `hang`."""
    write_lines(_wrapped(in_flags(text), width_of(sys.stdout), hang), style)


def heading(text: str) -> None:
    say()
    say(text, "bold")


def say_item(text: str) -> None:
    say("- " + text, hang=2)


def complain(label: str, text: str) -> None:
    """A message on standard error. In a log it is not wrapped, so that it can be searched for."""
    message = f"{label}: {in_flags(text)}"
    if sys.stderr.isatty():
        message = _wrapped(message, width_of(sys.stderr), 2)
    start, colon, rest = message.partition(":")
    _write(sys.stderr, (start + colon, "bold red" if label == "Error" else "bold yellow"), (rest, ""))


def write_data(text: str) -> None:
    """JSON, CSV or TOML on standard output: UTF-8 whatever the console, since a program reads it."""
    sys.stdout.flush()
    sys.stdout.buffer.write(text.encode(errors="replace"))
    sys.stdout.buffer.flush()


@contextmanager
def progress_bar(doing: str) -> Iterator[Progress | None]:
    """Yields a `progress` callback that draws on standard error, or None where that is not a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress as bars
    from rich.console import Console

    columns = (doing, bars.BarColumn(), bars.TaskProgressColumn(), bars.TimeElapsedColumn())
    console = Console(file=sys.stderr)
    with bars.Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(doing, total=1)
        token = _under_a_bar.set(console)
        try:
            yield lambda done: bar.update(task, completed=done)
        finally:
            _under_a_bar.reset(token)


def _write(stream: TextIO, *parts: tuple[str, str]) -> None:
    """Texts with their styles, and then the end of the line."""
    cleaned = [(_CONTROL_CODES.sub(" ", text), style) for text, style in parts]
    if not stream.isatty():
        print("".join(text for text, _ in cleaned), file=stream, flush=True)
        return
    from rich.console import Console
    from rich.text import Text

    above_the_bar = _under_a_bar.get() if stream is sys.stderr else None
    (above_the_bar or Console(file=stream)).print(Text.assemble(*cleaned), soft_wrap=True)


def _wrapped(text: str, width: int, hang: int) -> str:
    """Lines break only at spaces, never inside a number, a date or a path."""
    wrapper = textwrap.TextWrapper(
        min(width, _WIDEST_PROSE),
        subsequent_indent=" " * hang,
        break_long_words=False,
        break_on_hyphens=False,
    )
    return "\n".join(wrapper.fill(line) for line in text.split("\n"))
