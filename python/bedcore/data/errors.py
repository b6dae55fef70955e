"""The error for a data file that cannot be read without guessing."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from bedcore.data.wording import listed
from bedcore.errors import InputError
from bedcore.support.messages import Message, Option


class DataError(InputError):
    """A fault in a data file, or a question that the file does not settle.

    The arguments are the first four attributes.

    Attributes:
        message: The fault or the question, without the file's name or the choices.
        option: Where the user must choose, the keyword to pass.
        choices: Its possible values, likeliest first.
        column: Where the option is `where`, the column that the choices belong to.
        source: The file's name, if a file is at fault.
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

    @property
    def text(self) -> str:
        """The file's name, the message and the first choices."""
        text = Message(f"{self.source}: " if self.source else "", self.message)
        if not (self.option and self.choices):
            return text
        column = f" {self.column!r}" if self.column else ""
        choices = listed(map(repr, self.choices), most=20)
        return Message(text, " Choices for ", Option(self.option), f"{column}: {choices}.")

    @property
    def options(self) -> tuple[Option, ...]:
        """The options that the message names, and last the one to choose, with all its choices."""
        named = Message(self.message).options
        if self.option is None:
            return named
        choices = tuple({self.column: choice} if self.column else choice for choice in self.choices)
        return (*named, Option(self.option, choices=choices))

    def __str__(self) -> str:
        return str(self.text)


def file_name(path: str | os.PathLike[str]) -> str:
    return Path(path).name or os.fspath(path)


@contextmanager
def naming_the_file(path: str | os.PathLike[str]) -> Iterator[None]:
    """Faults found within name the file. Running out of memory is one of them."""
    try:
        try:
            yield
        except MemoryError:
            raise DataError("There is not enough memory to read it. Keep only your site's rows.") from None
    except DataError as error:
        error.source = file_name(path)
        raise
