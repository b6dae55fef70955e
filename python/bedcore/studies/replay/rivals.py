"""The simpler ways to set the beds that a replay sets the plan against. None of them forecasts."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from bedcore.engine.beds import bed_steps, holdable_beds
from bedcore.engine.daily import BedValues, DailyProblem
from bedcore.engine.run import Counts, Run
from bedcore.studies.replay.ledger import Ledger
from bedcore.studies.replay.walking import BedSchedule, allowed
from bedcore.studies.rivals.rule_of_thumb import RuleOfThumb
from bedcore.support.wording import counted, whole

OPEN_ABOVE, RETURN_BELOW = 0.9, 0.7
_FINALISTS = 4
_MOST_FIXED = 200
_LEVELS_IN_HINDSIGHT = 400
_LISTS_TRIED = 6
_SMALL_COUNT = 5
"""Added to both counts of a week's growth, so that 1 patient becoming 3 is not read as a surge."""


@dataclass(frozen=True)
class TrendRule:
    """Want `beds_per_patient` × patients × (the last week's growth)^`trend` + `spare_beds`.

    Beds are returned only once they exceed that by the share `slack`, of those wanted and 30 more.
    """

    trend: float
    beds_per_patient: float
    spare_beds: int
    slack: float

    def summary(self) -> str:
        spare = f"{'+' if self.spare_beds >= 0 else '−'} {counted(abs(self.spare_beds), 'bed')}"
        returning = (
            f"only when well above that (by {self.slack:.0%} or more)" if self.slack else "down to that"
        )
        return (
            f"Keep {self.beds_per_patient:g} × today's patients × the last week's growth to the power "
            f"{self.trend:g}, {spare}. Return beds {returning}."
        )


_TREND_RULES = [
    TrendRule(*numbers)
    for numbers in itertools.product(
        (0, 0.25, 0.5, 0.8), (1, 1.05, 1.1, 1.2, 1.3, 1.45, 1.7), (-2, 1, 5, 10), (0, 0.08, 0.2)
    )
]


@dataclass(frozen=True, eq=False)
class Rivals:
    """Many settings of a rule are ranked at the plan's price of a bed, and the best few are simulated."""

    ledger: Ledger
    plan: BedSchedule
    values: BedValues

    def occupancy_rule(self) -> Counts:
        def wanted(day: int, beds: Counts) -> ArrayLike:
            patients = self.ledger.wave.census[day]
            fewest = self._enough(patients / OPEN_ABOVE)
            return np.clip(beds, fewest, np.maximum(fewest, self._enough(patients / RETURN_BELOW, -1)))

        return np.asarray(self._follow(wanted, 1)[0])

    def trend_rule(self) -> tuple[TrendRule, Counts]:
        wave = self.ledger.wave
        trend, times, spare, slack = np.array([list(vars(rule).values()) for rule in _TREND_RULES]).T

        def wanted(day: int, beds: Counts) -> ArrayLike:
            growth = (wave.census[day] + _SMALL_COUNT) / (wave.census_before(day, 7) + _SMALL_COUNT)
            need = times * wave.census[day] * np.clip(growth, 0.5, 2) ** trend + spare
            return np.clip(beds, self._enough(need), self._enough(need + slack * (need + 30)))

        courses = self._follow(wanted, len(_TREND_RULES))
        best = self._best(courses)
        return _TREND_RULES[best], courses[best]

    def fixed_beds(self) -> Counts:
        choices = holdable_beds(self.ledger.wave.scenario)
        choices = choices[: np.searchsorted(choices, self.ledger.wave.census.max()) + 1]
        choices = choices[:: 1 + len(choices) // _MOST_FIXED]
        courses = self._follow(lambda _day, _beds: choices, len(choices))
        return np.asarray(courses[self._best(courses)])

    def rule_of_thumb(self, rule: RuleOfThumb) -> tuple[Counts, Run]:
        held = self._by_thumb([rule])[0]
        referring = replace(rule, beds_per_patient=0, spare_beds=0)
        return held, self.ledger.run(held, self.ledger.ordinary_side(held).run(referring))

    def thumb_in_hindsight(self, beforehand: RuleOfThumb) -> RuleOfThumb:
        peak = self.ledger.wave.census.max()
        spares = sorted({whole(peak * share) for share in (0, 0.02, 0.05, 0.1, 0.15, 0.25, 0.4, 0.6, 0.8, 1)})
        rules = [
            replace(beforehand, beds_per_patient=twentieths / 20, spare_beds=spare)
            for twentieths, spare in itertools.product((0, 10, 15, *range(18, 32), 35, 40), spares)
        ]
        courses = self._by_thumb(rules)
        best = self._best(courses)
        longest = int(self.ledger.with_referrals(courses[best], []).waiting.max())
        lists = [None, *(longest * part // _LISTS_TRIED for part in range(_LISTS_TRIED))]
        finalists = [beforehand, rules[best], *(replace(rules[best], longest_list=own) for own in lists)]
        return min(finalists, key=lambda rule: self.rule_of_thumb(rule)[1].mean_cost)

    def hindsight(self) -> Counts:
        wave = self.ledger.wave
        known = DailyProblem(
            wave.scenario, wave.first_state, wave.census[None], self.values, self.ledger.shortage_price
        )
        best = known.solve(1, _LEVELS_IN_HINDSIGHT).held[0]
        return np.asarray(self._follow(lambda day, _beds: best[day : day + 1], 1)[0])

    def at_its_best(self, held: Counts) -> Run:
        """With referrals planned for these beds, or with the plan's if they do better."""
        runs = self.ledger.with_best_referrals(held), self.ledger.with_referrals(held, self.plan.referrals)
        return min(runs, key=lambda run: run.mean_cost)

    def _by_thumb(self, rules: Sequence[RuleOfThumb]) -> Counts:
        times, spare = np.array([(rule.beds_per_patient, rule.spare_beds) for rule in rules]).T
        return self._follow(lambda day, _beds: times * self.ledger.wave.census[day] + spare, len(rules))

    def _enough(self, beds: ArrayLike, further: int = 0) -> Counts:
        """Rounded up to whole blocks or wards, and moved on by `further` of them."""
        steps = bed_steps(self.ledger.wave.scenario)
        return np.asarray(steps[np.clip(np.searchsorted(steps, beds) + further, 0, len(steps) - 1)])

    def _follow(self, wanted: Callable[[int, Counts], ArrayLike], courses: int) -> Counts:
        """Each period begins with as many free ordinary beds as the plan had."""
        wave = self.ledger.wave
        total, period = wave.scenario.beds.total, wave.timing.period
        held = np.full((courses, wave.days), wave.scenario.beds.isolation)
        for day in range(0, wave.days, wave.timing.review):
            passed, beds = day // period, held[:, day]
            at_first = held[:, passed * period - 1] if passed else wave.scenario.beds.isolation
            ordinary = np.clip(total - at_first - self.plan.free_beds[passed], 0, total - beds)
            held[:, day:] = allowed(wave, held, day, wanted(day, beds), ordinary)[:, None]
        return held

    def _best(self, courses: Counts) -> int:
        ledger, values = self.ledger, self.values
        taken = ledger.wave.by_period(ledger.taken(courses))
        rents = np.hstack([np.interp(taken[:, i], values.beds, rent) for i, rent in enumerate(values.rent)])
        costs = (
            sum(ledger.isolation_costs(courses).values()) + rents @ ledger.weights / ledger.wave.timing.period
        )
        finalists = np.unique(costs, return_index=True)[1][:_FINALISTS].tolist()
        return int(
            min(finalists, key=lambda i: ledger.with_referrals(courses[i], self.plan.referrals).mean_cost)
        )
