"""The error for a data file that cannot be read without guessing."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from bedcore.data.wording import listed
from bedcore.errors import InputError


class DataError(InputError):
    """A fault in a data file, or a question that the file does not settle.

    Where the user must choose, `option` is the keyword to pass and `choices` are its possible values.
    For `option == "where"` they are the values of the column named in `column`.
    """

    def __init__(
        self,
        message: str,
        option: str | None = None,
        choices: Iterable[object] = (),
        column: str | None = None,
    ) -> None:
        self.message = message
        self.option = option
        self.choices = tuple(choices)
        self.column = column
        self.source = ""
        super().__init__(message, option, self.choices, column)

    def __str__(self) -> str:
        text = f"{self.source}: {self.message}" if self.source else self.message
        if not self.choices:
            return text
        option = f"{self.option} {self.column!r}" if self.column else self.option
        return f"{text} Choices for {option}: {listed(map(repr, self.choices), most=20)}."


@contextmanager
def naming_the_file(path: str | os.PathLike[str]) -> Iterator[None]:
    try:
        yield
    except DataError as error:
        error.source = Path(path).name or os.fspath(path)
        raise
