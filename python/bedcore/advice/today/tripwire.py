"""The counts of patients at which the next advice will open beds, or return them."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from functools import cached_property

import numpy as np

from bedcore.advice.today.daily_inputs import DailyInputs
from bedcore.advice.today.daily_policy import DailyPolicy
from bedcore.advice.today.sentences import short_date
from bedcore.engine.daily import DailyProblem
from bedcore.engine.decision import decision_to
from bedcore.hospital.as_scenario import scenario_for
from bedcore.hospital.state import DayEvents
from bedcore.scenario.timing import Timing
from bedcore.support.wording import counted, listed

_SMALL_CHANGE = 10
"""The search looks this far beyond a change by half, so that it covers a small ward too."""
_FIRST_STRIDE = 0.03
_NEAR_ENOUGH = 0.03
"""As a share of a count that no path of the forecast reaches. Other counts are exact."""


@dataclass(frozen=True)
class Tripwire:
    """The count at which to move beds: at tomorrow's review, or without waiting for a later one.

    Attributes:
        patients: The isolation patients that trip it: at least so many, or for returning beds at most.
        before: The day of the next review.
        beds: How many beds to open or return then.
        wards: Their wards' names, if the scenario has wards.
        days: How many days away the next review is.
        returns: Whether it is for returning beds.
        reached: Whether this morning's patients, if they stay as they are, would trip it.
    """

    patients: int
    before: date
    beds: int
    wards: tuple[str, ...]
    days: int
    returns: bool = False
    reached: bool = False

    def summary(self) -> str:
        """In a sentence: "Open Oak if patients reach 31 by Thursday morning."."""
        verb, unnamed = (
            ("Return", "bed") if self.returns else ("Open" if self.wards else "Convert", "more bed")
        )
        action = f"{verb} {listed(self.wards) or counted(self.beds, unnamed)}"
        when = f"{self.before:%A}" if self.days < 7 else short_date(self.before)
        if self.reached and not (self.returns or self.patients):
            return f"Expect to {action[0].lower()}{action[1:]} {'on' if self.days == 1 else 'before'} {when}."
        count = f"{'fall to' if self.returns else 'reach'} {self.patients:,}"
        if self.reached:
            count = f"are still {self.patients:,} or {'fewer' if self.returns else 'more'}"
        return f"{action} if patients {count} {f'by {when} morning' if self.days == 1 else f'before {when}'}."


@dataclass(frozen=True, eq=False)
class NextMorning:
    """The advice of tomorrow, or of half way to a later review, for any count. Prices stay as today's."""

    inputs: DailyInputs
    policy: DailyPolicy
    _beds_by_count: dict[int, int] = field(default_factory=dict)

    def tripwire(self) -> Tripwire | None:
        held, now = self.policy.beds, self._now
        if self._problem.choices[1] <= held:
            return None
        return self._search(1, max(now // 2 - _SMALL_CHANGE, 0), max(held, now) * 3 // 2 + _SMALL_CHANGE)

    def return_tripwire(self) -> Tripwire | None:
        held, now = self.policy.beds, self._now
        if held > self.policy.scenario.beds.isolation and Timing.of(self.policy.scenario).review > 1:
            return None  # Beds that have just been opened can wait for the next review.
        if held == 0 or replace(self._problem, patients=np.zeros((1, 1), np.int64)).choices[0] >= held:
            return None
        # A fall beyond all the forecast's paths would trip it, but would be misread as the usual level.
        fewest = min(int(self.policy.patients[:, self._waited].min()), now, held)
        return self._search(-1, min(held, now * 3 // 2 + _SMALL_CHANGE), fewest)

    @property
    def _now(self) -> int:
        return self.policy.scenario.isolation_ward.patients

    @cached_property
    def _waited(self) -> int:
        return min(math.ceil(Timing.of(self.policy.scenario).review / 2), self.policy.near.days)

    @cached_property
    def _problem(self) -> DailyProblem:
        near, calendar, state = self.policy.near, self.inputs.calendar, self.inputs.state
        then = state.after(calendar, DayEvents(state.day, self.policy.beds))
        then = then.on(calendar, state.day + timedelta(self._waited))
        scenario = scenario_for(calendar, then, near.scenario.horizon.periods)
        next_review = Timing.of(scenario).review - self._waited or None
        return replace(near, scenario=scenario, state=then, next_review=next_review)

    def _beds_at(self, count: int) -> int:
        if count not in self._beds_by_count:
            problem, inputs = self._problem, self.inputs
            assert inputs.forecast is not None
            last = problem.state.day - timedelta(1)
            forecast = inputs.forecast.reaching(count, inputs.scenario.isolation_ward.patients, last)
            patients = forecast.draw(len(problem.patients), problem.days).patients
            self._beds_by_count[count] = replace(problem, patients=patients).best_beds()
        return self._beds_by_count[count]

    def _search(self, sign: int, first: int, last: int) -> Tripwire | None:
        """The first count, on the way to the `last`, at which beds move up (`sign` is 1) or down (-1)."""
        policy, scenario = self.policy, self._problem.scenario
        then = policy.patients[:, self._waited]

        def near_enough(count: int) -> float:
            return 1 if then.min() <= sign * count <= then.max() else max(_NEAR_ENOUGH * abs(count), 1)

        def moves(count: int) -> bool:
            return sign * (self._beds_at(sign * count) - policy.beds) > 0

        found = _first_true(moves, sign * first, sign * last, sign * self._guess(sign), near_enough)
        if found is None:
            return None
        move = decision_to(scenario, policy.beds, self._beds_at(sign * found))
        every, wards = Timing.of(scenario).review, tuple(ward.name for ward in move.wards)
        before, beds = policy.state.day + timedelta(every), move.to_isolation + move.to_ordinary
        return Tripwire(sign * found, before, beds, wards, every, sign < 0, found <= sign * self._now)

    def _guess(self, sign: int) -> int:
        """The count at which the season's paths soonest make that move."""
        policy = self.policy
        moved = sign * (policy.season.held - policy.beds) > 0
        paths = np.flatnonzero(moved.any(axis=1))
        if not len(paths):
            return policy.beds if sign > 0 else 0
        days = moved[paths].argmax(axis=1)
        soonest = days <= np.quantile(days, 0.1)
        return int(np.quantile(policy.patients[paths[soonest], days[soonest]], 0.5 - sign * 0.3))


def _first_true(
    holds: Callable[[int], bool], first: int, last: int, guess: int, near_enough: Callable[[int], float]
) -> int | None:
    """Strides out from the guess, then halves. Each try is a whole advice, so they are kept few."""
    no, yes, at = first - 1, last + 1, min(max(guess, first), last)
    stride = max(round(_FIRST_STRIDE * abs(at)), 1)
    while True:
        no, yes = (no, at) if holds(at) else (at, yes)
        is_bracketed = first <= no and yes <= last
        if yes - no <= (min(near_enough(no), near_enough(yes)) if is_bracketed else 1):
            return yes if yes <= last else None
        at = (
            (no + yes) // 2 if is_bracketed else min(max(at + (stride if at == no else -stride), first), last)
        )
        stride *= 2
