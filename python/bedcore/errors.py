"""The errors that bedcore raises for faults in its input."""

from collections.abc import Iterable
from dataclasses import dataclass


class InputError(ValueError):
    """A fault that the user can mend. Its message names the place and the cause."""


@dataclass(frozen=True)
class Problem:
    """One fault in a scenario. `key` is dotted, and empty where the file as a whole is at fault."""

    key: str
    message: str

    def __str__(self) -> str:
        return f"{self.key}: {self.message}" if self.key else self.message


class ScenarioError(InputError):
    """Every fault found in a scenario, at once."""

    def __init__(self, problems: Iterable[Problem], source: str = "") -> None:
        self.problems = tuple(problems)
        self.source = source
        super().__init__(self.problems, source)

    def __str__(self) -> str:
        place = f"{self.source}: " if self.source else ""
        if len(self.problems) == 1:
            return f"{place}{self.problems[0]}"
        lines = "".join(f"\n  {problem}" for problem in self.problems)
        return f"{place}{len(self.problems)} problems{lines}"


class TooLargeError(ScenarioError):
    """A valid scenario whose solve, at the resolution asked for, cannot fit in memory."""


class Cancelled(Exception):
    """Raise this from a `progress` callback to stop the work."""
