"""Today's advice as a planner reads it: the action, its risk on each day, and what to watch for."""

from dataclasses import asdict
from datetime import date, timedelta
from functools import cached_property
from typing import Self

import numpy as np

from bedcore.advice.bed_cost import BedCost, cost_of_beds
from bedcore.advice.caveats import caveats
from bedcore.advice.consistency import unfitting_guesses
from bedcore.advice.plan import Plan, plan_from
from bedcore.advice.today import reasons, sentences
from bedcore.advice.today.daily_inputs import DAYS_SHOWN, DailyInputs
from bedcore.advice.today.daily_plan import daily_plan
from bedcore.advice.today.daily_policy import DailyPolicy
from bedcore.advice.today.dates import age_warning
from bedcore.advice.today.referrals import referrals_summary
from bedcore.advice.today.tripwire import NextMorning, Tripwire
from bedcore.advice.today.wards import WardStatus, ward_statuses
from bedcore.advice.warnings import shortage_is_free
from bedcore.data.history import last_day
from bedcore.data.plausibility import Doubt, screen
from bedcore.engine.arrays import chance_of_shortage
from bedcore.engine.policy import Policy
from bedcore.engine.run import Amounts, Counts, whole_quantile
from bedcore.engine.ward_days import usable_beds
from bedcore.hospital.as_scenario import carried_forward
from bedcore.scenario.timing import Timing
from bedcore.support.messages import Question, joined, questions_first
from bedcore.support.options import Progress, report
from bedcore.support.records import Record, from_columns, provenance
from bedcore.support.wording import counted


class Advice:
    """One action, and what to expect of it. Made by `today`.

    Figures by day are for today's action, or none, with no change of beds after it.

    Attributes:
        day: The day that the advice is for.
        scenario: The hospital, calibrated to the history and starting on `day`.
        decision: Today's conversions, and the referrals for the period that starts today.
        daily: Whether there were daily counts. If not, the action is the weekly plan's, and each day shows
            the figures of its period.
        next_review: The day of the next decision on beds.
        days: The fourteen days from `day`.
        patients_now: The isolation patients this morning.
        already_referred: Patients that a season had recorded as referred on `day`. The decision adds to them.
        nearby: What the neighbours' counts add, as a phrase: "Rising faster nearby". Empty without them.
        notes: What was assumed for want of data.
    """

    def __init__(
        self, inputs: DailyInputs, policy: Policy | DailyPolicy, paths: int, threads: int | None
    ) -> None:
        self._inputs, self._policy, self._paths, self._threads = inputs, policy, paths, threads
        self._daily = policy if isinstance(policy, DailyPolicy) else None
        self._plan: Plan | None = None
        self._timing = Timing.of(inputs.scenario)
        self.day: date = inputs.state.day
        self.scenario = inputs.scenario
        self.decision = policy.decision if isinstance(policy, DailyPolicy) else policy.decide()
        self.daily: bool = self._daily is not None
        self.next_review = self.day + timedelta(self._timing.review if self.daily else self._timing.period)
        self.days = tuple(self.day + timedelta(ahead) for ahead in range(DAYS_SHOWN))
        self.patients_now: int = self.scenario.isolation_ward.patients
        self.nearby: str = inputs.nearby
        self.notes: list[str] = [*inputs.notes, *sentences.out_of_turn(self.scenario, self.decision)]
        self.notes += sentences.partly_open(inputs.state.beds)
        self.already_referred: int = inputs.already_referred
        if self.already_referred:
            self.notes.append(
                f"This allows for the {counted(self.already_referred, 'referral')} made that day."
            )

    def complete(self, progress: Progress | None = None) -> Self:
        """Work out now all that is otherwise left until it is asked for.

        Args:
            progress: Called with the share done. Raise from it to stop.

        Returns:
            This advice.
        """
        self._simulated(progress)
        self.summary()
        report(progress, 1.0)
        return self

    @property
    def plan(self) -> Plan:
        """The season's plan. With daily counts, it is this advice and every later review's, to the end."""
        return self._simulated(None)

    def _simulated(self, progress: Progress | None) -> Plan:
        if self._plan is None and isinstance(self._policy, DailyPolicy):
            self._plan = daily_plan(self._inputs, self._policy, self._paths)
        if self._plan is None:
            assert isinstance(self._policy, Policy)
            self._plan = plan_from(self._policy, self._paths, self._inputs.seed, self._threads, progress)
        return self._plan

    @cached_property
    def patients(self) -> Counts:
        """(paths, days): the forecast of isolation patients."""
        if self._inputs.patients is not None:
            return self._inputs.patients[:, 1 : DAYS_SHOWN + 1]
        periods = np.minimum(np.arange(DAYS_SHOWN) // self._timing.period, self.scenario.horizon.periods - 1)
        return self.plan.run.busiest_patients[:, periods]

    def quantile(self, share: float) -> Counts:
        """The patients on each day that this share of the forecast's paths do not exceed.

        Args:
            share: From 0 to 1; 0.5 gives the median.

        Returns:
            A whole number for each of `days`.
        """
        return whole_quantile(self.patients, share)

    @cached_property
    def usable_beds(self) -> Counts:
        """The isolation beds ready for patients on each day, with today's action."""
        return usable_beds(
            self.scenario, self._inputs.state, np.full(DAYS_SHOWN, self.decision.isolation_beds)
        )

    @cached_property
    def usable_beds_not_acting(self) -> Counts:
        """The same without it."""
        return usable_beds(
            self.scenario, self._inputs.state, np.full(DAYS_SHOWN, self.scenario.beds.isolation)
        )

    @cached_property
    def shortage_chance(self) -> Amounts:
        """The chance of more patients than usable beds on each day, with today's action."""
        return self._chance_with(self.decision.isolation_beds, self.usable_beds)

    @cached_property
    def shortage_chance_not_acting(self) -> Amounts:
        """The same without it."""
        return self._chance_with(self.scenario.beds.isolation, self.usable_beds_not_acting)

    def _chance_with(self, beds: int, usable: Counts) -> Amounts:
        if self.daily:
            return chance_of_shortage(self.patients - usable)
        by_period = self.plan.run.shortage_chance_with(beds)
        return by_period[np.minimum(np.arange(DAYS_SHOWN) // self._timing.period, len(by_period) - 1)]

    @cached_property
    def period_shortage_chance(self) -> float:
        """The chance of a shortage on any day of the coming period, if every review's advice is followed."""
        return float((self._daily.season if self._daily else self.plan.run).shortage_chance[0])

    @cached_property
    def wards(self) -> tuple[WardStatus, ...]:
        """Each named ward once the action is taken, as the scenario lists them."""
        return ward_statuses(self.scenario, self.decision)

    @property
    def changes(self) -> dict[str, object]:
        """What to pass to `Scenario.replace` once the action is taken: the beds, refits and first day."""
        return carried_forward(self._inputs.calendar, self._inputs.state, self.decision.isolation_beds)

    @property
    def age(self) -> str | None:
        """How old the advice is by the clock, in a sentence, once its day has passed."""
        return age_warning(self.day, self.next_review, daily=self.daily)

    @cached_property
    def tripwire(self) -> Tripwire | None:
        """The count at which the advice will open beds. None without daily counts, or if none would open."""
        return self._next_morning.tripwire() if self._next_morning else None

    @cached_property
    def return_tripwire(self) -> Tripwire | None:
        """The count at which it will return beds. None without daily counts, or if none would return."""
        return self._next_morning.return_tripwire() if self._next_morning else None

    @cached_property
    def _next_morning(self) -> NextMorning | None:
        return NextMorning(self._inputs, self._daily) if self._daily else None

    @cached_property
    def bed_cost(self) -> BedCost:
        """What the isolation beds cost the ordinary side, once today's action is taken."""
        taken = self._daily.taken if self._daily else None
        return cost_of_beds(self.scenario, self.decision, self._inputs.state, taken)

    @property
    def patients_without_a_bed(self) -> int:
        """The isolation patients who have no isolation bed this morning."""
        return sentences.without_a_bed(self.scenario, self._inputs.state)

    @property
    def _no_bed_now(self) -> str:
        is_counted = last_day(self._inputs.history) + timedelta(1) >= self.day
        return sentences.no_bed_now(self.patients_without_a_bed, is_counted=is_counted)

    @cached_property
    def doubts(self) -> tuple[Doubt, ...]:
        """The counts that look wrong. Their sentences are among the `warnings`."""
        return screen(self._inputs.history).doubts

    @cached_property
    def danger(self) -> str | None:
        """Why the chance of running short in the coming period is high, if it is."""
        danger = sentences.danger(self._daily) if self._daily else self.plan.danger
        return danger and joined(" ", filter(None, [self._no_bed_now, danger]))

    @cached_property
    def warnings(self) -> list[str]:
        """What needs a decision: any question about what was read, the danger, then other doubts.

        What later weeks may bring is in the plan's `other_warnings`.
        """
        scenario, chances = (
            self.scenario,
            (self._daily.season if self._daily else self.plan.run).shortage_chance,
        )
        of_figures = [shortage_is_free(scenario, chances), *unfitting_guesses(scenario), *caveats(scenario)]
        return questions_first(filter(None, [self.danger, *self._inputs.warnings, *of_figures]))

    @property
    def questions(self) -> list[str]:
        """The first of the `warnings`: that the counts may not be what they were taken for."""
        return [warning for warning in self.warnings if isinstance(warning, Question)]

    def action(self) -> str:
        """What to do, in a sentence. With daily counts it is the beds alone: see `referrals_summary`."""
        return f"{self.decision.beds_summary()}." if self.daily else self.decision.summary()

    def reason(self) -> str:
        """The patients to expect, the risk or the limit that decided the action, and `nearby`."""
        short = "" if self.danger else self._no_bed_now
        reason = reasons.reason(self._daily) if self._daily else self.plan.reason()
        return joined(" ", filter(None, [short, reason, self.nearby and f"{self.nearby}."]))

    def referrals_summary(self) -> str:
        """The period's referrals, what they cost, and why they are made now or not."""
        return referrals_summary(self._inputs, self.decision.referrals, self._daily)

    def summary(self) -> str:
        """Any question or danger, the action, its reason, tripwires and cost, referrals, then the rest."""
        tripwires = [wire.summary() for wire in (self.tripwire, self.return_tripwire) if wire]
        lines = [
            *self.questions,
            self.danger,
            self.action(),
            self.reason(),
            *tripwires,
            self.bed_cost.summary(),
        ]
        lines += [self.referrals_summary(), self.age, *self.warnings, *self.notes]
        return joined("\n", dict.fromkeys(line for line in lines if line))

    def records(self) -> list[Record]:
        """A row per day. `patients` is the median; `_low` and `_high` bound its 90% range."""
        return from_columns(
            day=self.days,
            patients=self.quantile(0.5),
            patients_low=self.quantile(0.05),
            patients_high=self.quantile(0.95),
            usable_beds=self.usable_beds,
            usable_beds_not_acting=self.usable_beds_not_acting,
            shortage_chance=self.shortage_chance,
            shortage_chance_not_acting=self.shortage_chance_not_acting,
        )

    def to_dict(self, plan: bool = False) -> Record:
        """Everything, in plain values.

        Args:
            plan: Whether to include the season's plan.

        Returns:
            What `bedcore today --json` prints.
        """
        return {
            "scenario": self.scenario.name,
            **provenance(self._inputs.resolution, self._paths, self._inputs.seed),
            "day": self.day,
            "next_review": self.next_review,
            "daily": self.daily,
            "age": self.age,
            "action": self.action(),
            "reason": self.reason(),
            "nearby": self.nearby,
            "decision": asdict(self.decision),
            "patients_now": self.patients_now,
            "shortage_chance": self.shortage_chance.tolist(),
            "period_shortage_chance": self.period_shortage_chance,
            "patients_without_a_bed": self.patients_without_a_bed,
            "tripwire": _with_summary(self.tripwire),
            "return_tripwire": _with_summary(self.return_tripwire),
            "bed_cost": _with_summary(self.bed_cost),
            "referrals_summary": self.referrals_summary(),
            "wards": [asdict(ward) for ward in self.wards],
            "warnings": self.warnings,
            "notes": self.notes,
            "days": self.records(),
        } | ({"plan": self.plan.to_dict()} if plan else {})

    def __repr__(self) -> str:
        return f"<Advice for {self.day}: {self.action()}>"


def _with_summary(part: Tripwire | BedCost | None) -> Record | None:
    return asdict(part) | {"summary": part.summary()} if part else None
