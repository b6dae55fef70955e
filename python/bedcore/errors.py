"""The errors that bedcore raises for faults in its input."""

from collections.abc import Iterable
from dataclasses import dataclass

from bedcore.support.messages import Message, Option, joined


class InputError(ValueError):
    """A fault that the user can mend. Its message names the place and the cause."""

    @property
    def text(self) -> str:
        """The whole message, as a `Message` if it names options, for a front end to word."""
        return self.args[0] if len(self.args) == 1 and isinstance(self.args[0], str) else str(self)

    @property
    def options(self) -> tuple[Option, ...]:
        """The options that the message names, with their choices."""
        return Message(self.text).options


@dataclass(frozen=True)
class Problem:
    """One fault in a scenario. `key` is dotted, and empty where the file as a whole is at fault."""

    key: str
    message: str

    @property
    def text(self) -> str:
        return Message(f"{self.key}: " if self.key else "", self.message)

    def __str__(self) -> str:
        return str(self.text)


class ScenarioError(InputError):
    """Every fault found in a scenario, at once."""

    def __init__(self, problems: Iterable[Problem], source: str = "") -> None:
        self.problems = tuple(problems)
        self.source = source
        super().__init__(self.problems, source)

    @property
    def text(self) -> str:
        """The file's name, and a line for each problem."""
        place = f"{self.source}: " if self.source else ""
        count = [] if len(self.problems) == 1 else [f"{len(self.problems)} problems"]
        return place + joined("\n  ", [*count, *(problem.text for problem in self.problems)])

    def __str__(self) -> str:
        return str(self.text)


class TooLargeError(ScenarioError):
    """A valid scenario whose solve, at the resolution asked for, cannot fit in memory."""


class Cancelled(Exception):
    """Raise this from a `progress` callback to stop the work."""
