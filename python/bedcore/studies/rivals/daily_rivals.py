"""The simpler ways to set the beds at every review, and their tuning. None of them forecasts."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import astuple, dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from bedcore.engine.bed_values import BedValues
from bedcore.engine.beds import bed_steps, holdable_beds
from bedcore.engine.daily import DailyProblem
from bedcore.engine.ledger import Ledger, by_period, taken_from_ordinary
from bedcore.engine.ordinary_side import Referring
from bedcore.engine.run import Amounts, Counts, Run
from bedcore.studies.rivals.reviews import Reviews
from bedcore.studies.rivals.rule_of_thumb import RuleOfThumb, referring_by
from bedcore.support.records import Record
from bedcore.support.wording import counted, whole

OPEN_ABOVE, RETURN_BELOW = 0.9, 0.7
_FINALISTS = 4
_MOST_FIXED, _FIXED_ON_A_CURVE = 200, 11
_BEDS_PRICED = 16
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
class DailyRivals:
    """Each rule's beds, as (paths, days): through a past wave's one path, or through a forecast's many.

    Many settings of a rule are ranked at the plan's price of a bed, and the best few are simulated.

    Attributes:
        reviews: The hospital, its patients and its limits.
        planned: The plan's own beds.
        referring: The plan's own referrals.
        free_beds: On the ordinary side, as each period begins.
        most_short: The share of periods with a shortage that tuning allows, if it goes by more than cost.
    """

    reviews: Reviews
    planned: Counts
    referring: Referring
    free_beds: Counts
    most_short: float = 1.0

    @property
    def ledger(self) -> Ledger:
        return self.reviews.ledger

    def holding(self, beds: int) -> Counts:
        return np.asarray(self._follow(lambda _day, _beds: beds)[0])

    def best_fixed_beds(self) -> tuple[int, list[Record]]:
        """The best number to hold, and `Comparison.static_curve`."""
        scenario = self.ledger.scenario
        choices = holdable_beds(scenario)
        choices = choices[: np.searchsorted(choices, self.ledger.patients.max()) + 1]
        choices = np.union1d(choices[:: 1 + len(choices) // _MOST_FIXED], choices[-1:])
        spread = choices[np.linspace(0, len(choices) - 1, _FIXED_ON_A_CURVE).round().astype(int)]
        # Numbers that are never reached all cost the same. The one nearest the start says what happens.
        choices = choices[abs(choices - scenario.beds.isolation).argsort(kind="stable")]
        schedules = self._follow(lambda _day, _beds: choices[:, None], len(choices))
        scores = self._scores(schedules, *np.flatnonzero(np.isin(choices, spread)).tolist())
        best = min(scores, key=scores.__getitem__)
        return int(choices[best]), [
            {"isolation_beds": int(choices[index]), "cost": cost, "too_risky": excess > scores[best][0]}
            for index, (excess, cost) in sorted(scores.items(), key=lambda each: choices[each[0]])
        ]

    def rule_of_thumb(self, rule: RuleOfThumb) -> tuple[Counts, Run]:
        held = self._by_thumb([rule])[0]
        return held, self.ledger.run(held, referring_by(rule))

    def best_rule_of_thumb(self, *also: RuleOfThumb) -> RuleOfThumb:
        """The cheapest of many, and of those given."""
        peak = np.median(self.ledger.patients.max(axis=1))
        spares = sorted({whole(peak * share) for share in (0, 0.02, 0.05, 0.1, 0.15, 0.25, 0.4, 0.6, 0.8, 1)})
        rules = [
            RuleOfThumb(twentieths / 20, spare, None)
            for twentieths, spare in itertools.product((0, 10, 15, *range(18, 32), 35, 40), spares)
        ]
        schedules = self._by_thumb(rules)
        best = self._best(schedules)
        costs = {rule: self.rule_of_thumb(rule)[1].mean_cost for rule in also}
        for rule in self._with_referrals(rules[best], schedules[best]):
            costs[rule] = self.ledger.run(schedules[best], referring_by(rule)).mean_cost
        return min(costs, key=costs.__getitem__)

    def occupancy_rule(self) -> Counts:
        def wanted(day: int, beds: Counts) -> ArrayLike:
            patients = self.reviews.patients_on(day)
            fewest = self._enough(patients / OPEN_ABOVE)
            return np.clip(beds, fewest, np.maximum(fewest, self._enough(patients / RETURN_BELOW, -1)))

        return np.asarray(self._follow(wanted)[0])

    def best_trend_rule(self) -> tuple[TrendRule, Counts]:
        trend, times, spare, slack = np.array([astuple(rule) for rule in _TREND_RULES]).T[..., None]

        def wanted(day: int, beds: Counts) -> ArrayLike:
            patients = self.reviews.patients_on(day)
            growth = (patients + _SMALL_COUNT) / (self.reviews.patients_on(day - 7) + _SMALL_COUNT)
            need = times * patients * np.clip(growth, 0.5, 2) ** trend + spare
            return np.clip(beds, self._enough(need), self._enough(need + slack * (need + 30)))

        schedules = self._follow(wanted, len(_TREND_RULES))
        best = self._best(schedules)
        return _TREND_RULES[best], schedules[best]

    def hindsight(self) -> Counts:
        """For a single path of patients, known in advance."""
        ledger = self.ledger
        known = DailyProblem(
            ledger.scenario, ledger.state, ledger.patients, self._values, ledger.shortage_price, threads=1
        )
        best = known.solve(_LEVELS_IN_HINDSIGHT).held
        return np.asarray(self._follow(lambda day, _beds: best[:, day])[0])

    def at_its_best(self, held: Counts) -> Run:
        """With referrals planned for these beds, or with the plan's if they do better."""
        runs = self.ledger.run(held), self.ledger.run(held, self.referring)
        return min(runs, key=lambda run: run.mean_cost)

    def _by_thumb(self, rules: Sequence[RuleOfThumb]) -> Counts:
        times, spare = np.array([(rule.beds_per_patient, rule.spare_beds) for rule in rules]).T[..., None]
        return self._follow(lambda day, _beds: times * self.reviews.patients_on(day) + spare, len(rules))

    def _with_referrals(self, rule: RuleOfThumb, held: Counts) -> list[RuleOfThumb]:
        """The rule as it is, and with lists to refer down to: at once, or at a pace that a budget lasts."""
        longest = int(self.ledger.run(held, referring_by(rule)).waiting.max())
        paces: list[int | None] = [None]
        if self.ledger.scenario.goals.subsidy_budget is not None:
            paces.append(max(1, whole(self.ledger.run(held).referrals.mean())))
        ends = longest, self.ledger.scenario.waiting_list.patients
        lists = sorted(
            {end * part // _LISTS_TRIED for end in ends for part in range(_LISTS_TRIED + 1)} - {longest}
        )
        return [rule, *(replace(rule, longest_list=n, most_referrals=pace) for pace in paces for n in lists)]

    @cached_property
    def _steps(self) -> Counts:
        return bed_steps(self.ledger.scenario)

    def _enough(self, beds: ArrayLike, further: int = 0) -> Counts:
        """Rounded up to whole blocks or wards, and moved on by `further` of them."""
        steps = self._steps
        return np.asarray(steps[np.clip(np.searchsorted(steps, beds) + further, 0, len(steps) - 1)])

    def _follow(self, wanted: Callable[[int, Counts], ArrayLike], rules: int = 1) -> Counts:
        return self.reviews.follow(wanted, rules, self.free_beds)

    def _best(self, schedules: Counts) -> int:
        scores = self._scores(schedules)
        return min(scores, key=scores.__getitem__)

    def _scores(self, schedules: Counts, *also: int) -> dict[int, tuple[float, float]]:
        """For the likeliest schedules and `also`: the risk beyond what is allowed, and the simulated cost."""
        ranks = [self._rank(np.ascontiguousarray(held)) for held in schedules]
        finalists = [ranks.index(rank) for rank in sorted(set(ranks))[:_FINALISTS]]
        return {
            index: (ranks[index][0], self.ledger.run(schedules[index], self.referring).mean_cost)
            for index in sorted({*finalists, *also})
        }

    def _rank(self, held: Counts) -> tuple[float, float]:
        """As a score, with rents in place of the ordinary side."""
        ledger, values, spare = self.ledger, self._values, self.ledger.spare(held)
        each_period = zip(self._taken(held).T, values.rent, strict=True)
        rents = [np.interp(beds, values.beds, rent).mean() for beds, rent in each_period]
        own = np.sum(list(ledger.isolation_costs(held, spare).values()), axis=0).mean()
        short = float(np.mean(by_period(ledger.scenario, spare).min(axis=-1) < 0))
        return max(short - self.most_short, 0), own + ledger.weights[:: self.reviews.timing.period] @ rents

    def _taken(self, held: Counts) -> Amounts:
        return taken_from_ordinary(self.ledger.scenario, held, self.ledger.patients)

    @cached_property
    def _values(self) -> BedValues:
        """Priced closer together at the low end, where most days are spent."""
        places = np.linspace(0, 1, _BEDS_PRICED) ** 2 * (len(self._steps) - 1)
        beds = np.unique(self._steps[places.round().astype(int)])
        return BedValues(beds, self.ledger.ordinary.rents(self._taken(self.planned), beds))
