"""Errors' and notes' text, with the options that it names kept as data for each front end to word."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import takewhile
from typing import Self


@dataclass(frozen=True)
class Option:
    """A keyword of the Python API, as a message names it.

    Attributes:
        name: The keyword, such as "cumulative".
        value: The value that the message recommends, if there is one.
        choices: The values to choose among, likeliest first.
    """

    name: str
    value: object = None
    choices: tuple[object, ...] = ()

    def __str__(self) -> str:
        values = self.choices if self.value is None else (self.value,)
        return f"{self.name}={' or '.join(map(repr, values))}" if values else self.name


class Message(str):
    """Text in Python's words, which the command line and the app can put in their own.

    `Message("To count it as it is, set ", Option("cumulative", False), ".")` is a string like any other.
    Build on one with `Message(...)`, `+` or `joined`: an f-string keeps the text and loses the options.
    """

    parts: tuple[str | Option, ...]

    def __new__(cls, *parts: str | Option) -> Self:
        flat = tuple(p for part in parts for p in (part.parts if isinstance(part, Message) else (part,)))
        message = super().__new__(cls, "".join(map(str, flat)))
        message.parts = flat
        return message

    def __add__(self, other: str) -> "Message":
        return Message(self, other)

    def __radd__(self, other: str) -> "Message":
        return Message(other, self)

    @property
    def options(self) -> tuple[Option, ...]:
        return tuple(part for part in self.parts if isinstance(part, Option))


class Question(Message):
    """A warning that the counts may not be what they were taken for. It comes before all others."""


def questions_first(warnings: Iterable[str]) -> list[str]:
    """Each warning once."""
    return sorted(dict.fromkeys(warnings), key=lambda warning: not isinstance(warning, Question))


def joined(separator: str, texts: Iterable[str]) -> Message:
    """As `separator.join(texts)`, keeping their options."""
    return Message(*[part for text in texts for part in (separator, text)][1:])


def worded(text: str, say: Callable[[Option], str]) -> str:
    """The text, with each option in it as `say` words it."""
    if not isinstance(text, Message):
        return text
    return "".join(say(part) if isinstance(part, Option) else part for part in text.parts)


def without_the_remedy(text: str) -> str:
    """The sentences before the first that names an option, for where a button does that job."""
    before = "".join(map(str, takewhile(lambda part: isinstance(part, str), Message(text).parts)))
    return text if before == text or ". " not in before else f"{before.rpartition('. ')[0]}."
