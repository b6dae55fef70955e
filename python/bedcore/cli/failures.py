"""How each way of failing ends: with a message and an exit status, never a traceback."""

import functools
import os
import sys
from collections.abc import Callable

import typer

from bedcore.cli.rendering.flags import in_flags, quoted, setting, typed
from bedcore.cli.rendering.terminal import complain
from bedcore.errors import InputError
from bedcore.support.messages import Message

_BAD_INPUT = 2
_INTERRUPTED = 130
_PIPE_CLOSED = 141  # As a shell reports SIGPIPE.
_MOST_CHOICES = 20


def without_tracebacks(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def guarded(**options: object) -> None:
        try:
            command(**options)
        except InputError as error:
            complain("Error", _explained(error))
            raise typer.Exit(_BAD_INPUT) from None
        except MemoryError:
            remedy = "Try fewer --paths, or --resolution draft." if "paths" in options else "Free some."
            complain("Error", f"there is not enough memory for this. {remedy}")
            raise typer.Exit(_BAD_INPUT) from None
        except KeyboardInterrupt:
            complain("Stopped", "interrupted by Ctrl-C.")
            raise typer.Exit(_INTERRUPTED) from None
        except BrokenPipeError:
            _discard_unwritten_output()
            raise typer.Exit(_PIPE_CLOSED) from None
        except OSError as error:
            if error.filename is None:
                _discard_unwritten_output()
            complain("Error", f"{error.filename or 'the output'}: {error.strerror or error}")
            raise typer.Exit(_BAD_INPUT) from None

    return guarded


def _explained(error: InputError) -> str:
    """A question that a data file leaves open ends with the flags that would settle it, likeliest first."""
    from bedcore.data.errors import DataError

    if not isinstance(error, DataError):  # A file may have left no memory in which to load the season's code.
        return _with_way_to_restore(error)
    if error.option is None:
        return error.text
    text = Message(f"{error.source}: " if error.source else "", error.message)
    option = error.options[-1]
    if not option.choices or isinstance(option.choices[0], bool):
        named = any(each.name == option.name for each in text.options)
        return text if named else f"{in_flags(text)}\nTo settle it yourself, pass {typed(option)}."
    lines = [f"  {setting(option.name, choice)}" for choice in option.choices[:_MOST_CHOICES]]
    if len(option.choices) > _MOST_CHOICES:
        lines.append(f"  and {len(option.choices) - _MOST_CHOICES:,} less likely")
    return "\n".join([in_flags(text), "Pass one of:", *lines])


def _with_way_to_restore(error: InputError) -> str:
    from bedcore.season import Season, SeasonError

    if isinstance(error, SeasonError) and error.may_need_restoring and Season.backups(error.path):
        command = f"bedcore season restore {quoted(str(error.path))}"
        return f"{error}\nTo go back to its last backup, run:\n  {command}"
    return error.text


def _discard_unwritten_output() -> None:
    """Python would otherwise try to write it again on exit, and print that failure."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
