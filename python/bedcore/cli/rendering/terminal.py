"""Writing to the console. All text goes through `plain`, so none is taken for markup or a control code."""

import re
import sys
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from rich.console import Console
from rich.text import Text

from bedcore.cli.rendering.flags import in_flags
from bedcore.support.options import Progress

_WIDEST_PROSE = 100
_PIPED_WIDTH = 80
_CONTROL_CODES = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")

# Only the console that draws a progress bar can print above it.
_under_a_bar: ContextVar[Console | None] = ContextVar("under_a_bar", default=None)


class _Console(Console):
    def on_broken_pipe(self) -> None:
        raise BrokenPipeError  # Rich would exit by itself, with a status of its own.


def console(*, stderr: bool = False) -> Console:
    """Piped output is the same whatever the size of the window that it was made in."""
    stream = sys.stderr if stderr else sys.stdout
    return _Console(file=stream, width=None if stream.isatty() else _PIPED_WIDTH, highlight=False)


def plain(text: str, style: str = "") -> Text:
    return Text(_CONTROL_CODES.sub(" ", text), style)


def say(text: str = "", style: str = "", *, hang: int = 0) -> None:
    """A paragraph on standard output. Lines after the first are indented by `hang`."""
    output = console()
    output.print(plain(_wrapped(in_flags(text), output.width, hang), style), soft_wrap=True)


def heading(text: str) -> None:
    say()
    say(text, "bold")


def say_item(text: str) -> None:
    say("- " + text, hang=2)


def complain(label: str, text: str) -> None:
    """A message on standard error. In a log it is not wrapped, so that it can be searched for."""
    errors = _under_a_bar.get() or console(stderr=True)
    text = f"{label}: {in_flags(text)}"
    message = plain(_wrapped(text, errors.width, 2) if errors.is_terminal else text)
    message.stylize("bold red" if label == "Error" else "bold yellow", 0, len(label) + 1)
    errors.print(message, soft_wrap=True)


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
    from rich import progress as bars  # Slow to load, and of no use in a pipe.

    columns = (doing, bars.BarColumn(), bars.TaskProgressColumn(), bars.TimeElapsedColumn())
    with bars.Progress(*columns, console=console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task(doing, total=1)
        token = _under_a_bar.set(bar.console)
        try:
            yield lambda done: bar.update(task, completed=done)
        finally:
            _under_a_bar.reset(token)


def _wrapped(text: str, width: int, hang: int) -> str:
    """Lines break only at spaces, never inside a number, a date or a path."""
    wrapper = textwrap.TextWrapper(
        min(width, _WIDEST_PROSE),
        subsequent_indent=" " * hang,
        break_long_words=False,
        break_on_hyphens=False,
    )
    return "\n".join(wrapper.fill(line) for line in text.split("\n"))
