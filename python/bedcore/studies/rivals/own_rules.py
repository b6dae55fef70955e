"""The analyst's own rules, given by name."""

import inspect
from collections.abc import Container, Mapping

from bedcore.engine.rules import UserRule
from bedcore.errors import InputError
from bedcore.support.messages import Message, Option


def checked_rules(
    rules: Mapping[str, UserRule] | None, taken_names: Container[str]
) -> Mapping[str, UserRule]:
    if rules is None:
        return {}
    if not isinstance(rules, Mapping):
        raise InputError(Message(Option("rules"), ' must give each rule a name, as in {"Our rule": rule}'))
    for name in rules:
        if not isinstance(name, str) or not name.strip() or name in taken_names:
            raise InputError(f"a rule cannot be named {name!r}: give it a name of its own, as text")
    return rules


def description_of(rule: UserRule) -> str:
    """The first paragraph of a function's docstring."""
    written = inspect.getdoc(rule) if inspect.isroutine(rule) else None
    return " ".join(written.partition("\n\n")[0].split()) if written else "Your own rule."
