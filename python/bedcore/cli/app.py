"""The commands put together. Start-up is timed, so this imports little until a command is chosen."""

import atexit
import gc
import importlib
import os
import sys
from collections.abc import Callable, Sequence
from typing import Annotated

import typer

from bedcore.cli.commands import COMMANDS
from bedcore.cli.options.groups import with_groups_as_flags
from bedcore.cli.rendering.streams import tolerate_any_console
from bedcore.support.wording import counted
from bedcore.version import __version__

_OBJECTS_PER_COLLECTION = 100_000


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command line.

    Args:
        arguments: The words after `bedcore`. Left out, they are the process's own.

    Raises:
        SystemExit: Always, with the exit status.
    """
    tolerate_any_console()
    if arguments is None:
        _tune_for_a_short_life()
    words = sys.argv[1:] if arguments is None else arguments
    chosen = next((word for word in words if not word.startswith("-")), None)
    app = _group()
    app.callback()(_bedcore)
    for name, summary in COMMANDS.items():
        if name == chosen:
            _add_in_full(app, name)
        else:
            app.command(name, help=summary)(_only_listed)
    app(arguments, prog_name="bedcore")


def _tune_for_a_short_life() -> None:
    # Most objects come from imports and never die, so searching them for cycles is wasted.
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    atexit.register(gc.freeze)
    # Typer checks values with pydantic, which would search every installed package for plug-ins.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    # NumPy's matrices here are small, and its idle threads would spin on the solver's cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def _group() -> typer.Typer:
    return typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    )


def _add_in_full(app: typer.Typer, name: str) -> None:
    from bedcore.cli.failures import without_tracebacks

    def add(group: typer.Typer, command: Callable[..., None]) -> None:
        group.command()(without_tracebacks(with_groups_as_flags(command)))

    module = importlib.import_module(f"bedcore.cli.commands.{name}")
    if not hasattr(module, "SUBCOMMANDS"):
        add(app, getattr(module, name))
        return
    group = _group()
    for command in module.SUBCOMMANDS:
        add(group, command)
    app.add_typer(group, name=name, help=COMMANDS[name])


def _only_listed() -> None:
    """Stands for a command that was not asked for, in the help and in suggestions for a misspelt one."""


def _show_version(wanted: bool) -> None:
    if wanted:
        from bedcore.engine.build import default_threads, has_openmp, kernel_name

        threads = counted(default_threads(), "thread") + ("" if has_openmp() else " (built without OpenMP)")
        typer.echo(f"bedcore {__version__}\n{threads}, {kernel_name()} kernels")
        raise typer.Exit


def _bedcore(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_show_version, is_eager=True, help="Show the version, threads and kernels."
        ),
    ] = False,
) -> None:
    """Plan hospital beds through an epidemic: what to convert, whom to refer, and at what risk.

    To begin, try: bedcore plan general-hospital
    """
