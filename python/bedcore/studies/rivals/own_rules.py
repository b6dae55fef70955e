"""The analyst's own rules: their names, and what they do when asked at every review."""

import inspect
from collections.abc import Container, Iterator, Mapping
from contextlib import contextmanager

import numpy as np

from bedcore.engine.ledger import referring_as
from bedcore.engine.ordinary_side import Referring
from bedcore.engine.rules import States, UserRule, checked_action
from bedcore.engine.run import Counts
from bedcore.errors import InputError
from bedcore.studies.rivals.reviews import Reviews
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


@contextmanager
def naming(name: str) -> Iterator[None]:
    """A fault in a rule begins with its name."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: " + error.text) from error


def ask_at_reviews(reviews: Reviews, rule: UserRule, last_epidemic: float) -> tuple[Counts, Referring]:
    """Its beds at every review, and its referrals as each period begins, with that period's ordinary side."""
    ledger, timing, held = reviews.ledger, reviews.timing, reviews.unchanged()
    scenario, paths = ledger.scenario, len(held)
    referrals = np.zeros((paths, scenario.horizon.periods))
    referring = referring_as(referrals)
    admitted = np.c_[np.full(paths, last_epidemic), ledger.admissions_by_row()]
    for passed in range(scenario.horizon.periods):
        first = passed * timing.period
        ordinary = ledger.ordinary_after(passed, held, referring)
        for day in range(first, first + timing.period):
            if not (reviewing := day % timing.review == 0) and day > first:
                continue
            beds = reviews.beds_before(held, day)
            in_beds = np.minimum(ordinary.patients, scenario.beds.total - beds)
            states = States(
                passed + 1,
                isolation_beds=beds.copy(),
                isolation_patients=reviews.patients_on(day).copy(),
                ordinary_patients=in_beds.copy(),
                waiting=ordinary.waiting.copy(),
                last_epidemic=admitted[:, passed].copy(),
                last_elective=ordinary.last_elective.copy(),
                peak_period=np.full(paths, -1),
                subsidy_spent=ordinary.spent.copy(),
                earlier_patients=reviews.patients_on(day - timing.period).copy(),
            )
            wanted, referred = checked_action(rule(states), paths)
            if reviewing:
                reviews.move(held, day, wanted, in_beds)
            if day == first:
                referrals[:, passed] = np.minimum(referred, ordinary.waiting)
    return held, referring
