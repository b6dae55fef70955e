"""`bedcore new`: a scenario file to start from."""

from pathlib import Path
from typing import Annotated

import typer

import bedcore
from bedcore.cli.options.destinations import STDOUT
from bedcore.cli.rendering.flags import quoted
from bedcore.cli.rendering.output import NOTHING_SOLVED, AsJson, json_text
from bedcore.cli.rendering.terminal import say, write_data
from bedcore.scenario import starter_text
from bedcore.support.files import why_unwritable, write_atomically


def new(
    file: Annotated[
        str, typer.Argument(metavar="FILE", help="The file to write; - prints it.")
    ] = "scenario.toml",
    example: Annotated[
        str | None,
        typer.Option(metavar="NAME", help=f"Copy an example instead: {', '.join(bedcore.example_names())}."),
    ] = None,
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
    as_json: AsJson = False,
) -> None:
    """Write a commented scenario file to start from."""
    text = starter_text() if example is None else bedcore.example(example).to_toml()
    if file != STDOUT:
        if cause := why_unwritable(file):
            raise bedcore.InputError(f"{file}: cannot be written: {cause}.")
        if Path(file).exists() and not force:
            raise bedcore.InputError(
                f"{file} already exists. Choose another name, or pass --force to replace it."
            )
        write_atomically(file, text.encode())
    if as_json:
        written = {"file": None if file == STDOUT else file, "example": example, "toml": text}
        write_data(json_text(NOTHING_SOLVED | written))
    elif file == STDOUT:
        write_data(text)
    else:
        say(f"Wrote {file}. Put in your own figures, then run:\n  bedcore plan {quoted(file)}")
