"""A scenario's values as the user has typed them so far, valid or not."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from bedcore.errors import Problem, ScenarioError
from bedcore.scenario import CHOICES, FIELDS, Scenario, Shape


@dataclass(frozen=True)
class Draft:
    """`values` has every key: None where blank, and the text itself where it does not read as a value.

    `ways` has, for each table with two alternatives, the index of the one in use. Values of the other, and
    list entries past the last period, are kept but not used, so that changing one's mind loses nothing.
    `base` carries the file's comments.
    """

    base: Scenario
    values: Mapping[str, Any]
    ways: Mapping[str, int]

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        ways = {choice.table: int(scenario.get(choice.ways[0].keys[0]) is None) for choice in CHOICES}
        return cls(scenario, {key: scenario.get(key) for key in FIELDS}, ways)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Draft) and vars(self) == vars(other) and self.base.notes == other.base.notes

    def with_values(self, changes: Mapping[str, Any]) -> Self:
        fixed = {FIELDS[key].key: tuple(v) if isinstance(v, list) else v for key, v in changes.items()}
        return replace(self, values={**self.values, **fixed})

    def with_way(self, table: str, way: int) -> Self:
        return replace(self, ways={**self.ways, table: way})

    def in_use(self, key: str) -> bool:
        return not any(key in choice.ways[1 - self.ways[choice.table]].keys for choice in CHOICES)

    @property
    def periods(self) -> int | None:
        """The number of periods, if it is valid."""
        try:
            return int(FIELDS["horizon.periods"].clean(self.values["horizon.periods"]))
        except ValueError:
            return None

    def build(self) -> Scenario:
        """The scenario, or a ScenarioError in which every problem belongs to a field."""
        base_ways = Draft.of(self.base)
        periods = self.periods
        changes: dict[str, Any] = {}
        for key, value in self.values.items():
            if not self.in_use(key):
                if base_ways.in_use(key):
                    changes[key] = None
                continue
            if isinstance(value, tuple) and FIELDS[key].shape is Shape.PER_PERIOD:
                value = value[:periods]
            # Untouched defaults stay out of the user's file.
            if value != self.base.get(key) or not base_ways.in_use(key):
                changes[key] = value
        try:
            return self.base.replace(changes)
        except ScenarioError as error:
            raise ScenarioError([self._at_its_field(problem) for problem in error.problems]) from None

    def _at_its_field(self, problem: Problem) -> Problem:
        for choice in CHOICES:
            if problem.key == choice.table:
                key = choice.ways[self.ways[choice.table]].keys[0]
                return Problem(key, f"is missing; give {FIELDS[key].allowed}")
        return problem
