"""How each way of failing ends: with a message and an exit status, never a traceback."""

import functools
import os
import sys
from collections.abc import Callable

import typer

from bedcore.cli.rendering.terminal import complain
from bedcore.errors import InputError

_BAD_INPUT = 2
_INTERRUPTED = 130
_PIPE_CLOSED = 141  # As a shell reports SIGPIPE.


def without_tracebacks(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def guarded(**options: object) -> None:
        try:
            command(**options)
        except InputError as error:
            from bedcore.cli.hints import in_flags

            complain("Error", in_flags(error))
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


def _discard_unwritten_output() -> None:
    """Python would otherwise try to write it again on exit, and print that failure."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
