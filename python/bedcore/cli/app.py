"""The commands put together, and how each way of failing ends."""

import functools
import os
import sys
from collections.abc import Callable, Sequence
from typing import Annotated

import typer

from bedcore.cli.commands import calibrate, compare, new, plan, regions, replay, sweep, thesis
from bedcore.cli.hints import in_flags
from bedcore.cli.options.groups import with_groups_as_flags
from bedcore.cli.rendering.terminal import complain, tolerate_any_console
from bedcore.errors import InputError
from bedcore.version import __version__

_BAD_INPUT = 2
_INTERRUPTED = 130
_PIPE_CLOSED = 141  # As a shell reports SIGPIPE.

_COMMANDS: tuple[Callable[..., None], ...] = (
    plan.plan,
    new.new,
    compare.compare,
    regions.regions,
    sweep.sweep,
    thesis.thesis,
    calibrate.calibrate,
    replay.replay,
)


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command line, and exit with its status."""
    tolerate_any_console()
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )
    app.callback()(_bedcore)
    for command in _COMMANDS:
        app.command()(_without_tracebacks(with_groups_as_flags(command)))
    app(arguments, prog_name="bedcore")


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"bedcore {__version__}")
        raise typer.Exit


def _bedcore(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Plan hospital beds through an epidemic: what to convert, whom to refer, and at what risk.

    To begin, try: bedcore plan district-hospital
    """


def _without_tracebacks(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def guarded(**options: object) -> None:
        try:
            command(**options)
        except InputError as error:
            complain("Error", in_flags(error))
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
