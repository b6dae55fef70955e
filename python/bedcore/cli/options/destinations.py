"""Checking where results are to go, before the long work."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path

from bedcore.errors import InputError
from bedcore.support.files import why_unwritable

STDOUT = "-"


def check_destinations(files: Mapping[str, str | None], inputs: Iterable[str], *, json: bool) -> None:
    """`files` gives each flag's file, or None where the flag was not passed."""
    given = {flag: name for flag, name in files.items() if name is not None}
    on_stdout = ["--json"] * json + [f"{flag} -" for flag, name in given.items() if name == STDOUT]
    if len(on_stdout) > 1:
        raise InputError(f"{' and '.join(on_stdout)} cannot share standard output. Send one to a file.")
    taken = {name: "an input of this command" for name in inputs if Path(name).is_file()}
    for flag, name in given.items():
        if name == STDOUT:
            continue
        for other, use in taken.items():
            if _same_file(name, other):
                raise InputError(f"{flag} {name}: that file is {use}, and would be lost. Choose another.")
        if cause := why_unwritable(name):
            raise InputError(f"{flag} {name}: cannot be written: {cause}.")
        taken[name] = f"also given to {flag}"


def _same_file(one: str, other: str) -> bool:
    try:
        return Path(one).samefile(other)
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)
