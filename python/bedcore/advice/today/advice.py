"""Today's advice as a planner reads it: the action, its risk on each day, and what to watch for."""

from dataclasses import asdict
from datetime import date, timedelta
from functools import cached_property
from typing import Self

import numpy as np

from bedcore.advice.plan import Plan, plan_from
from bedcore.advice.today import sentences
from bedcore.advice.today.daily_inputs import DAYS_SHOWN, DailyInputs
from bedcore.advice.today.dates import age_warning
from bedcore.advice.today.tripwire import Tripwire, find_tripwire
from bedcore.advice.today.wards import WardStatus, ward_statuses
from bedcore.data.plausibility import Doubt, screen
from bedcore.engine.arrays import chance_of_shortage
from bedcore.engine.daily import DailySolution
from bedcore.engine.policy import Policy
from bedcore.engine.run import Amounts, Counts, whole_quantile
from bedcore.engine.ward_days import usable_beds
from bedcore.hospital.as_scenario import carried_forward
from bedcore.scenario.timing import Timing
from bedcore.support.messages import joined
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
        self,
        inputs: DailyInputs,
        policy: Policy,
        solution: DailySolution | None,
        paths: int,
        seed: int,
        threads: int | None,
    ) -> None:
        self._inputs, self._policy, self._solution = inputs, policy, solution
        self._paths, self._seed, self._threads = paths, seed, threads
        self._plan: Plan | None = None
        self._timing = Timing.of(inputs.scenario)
        self.day: date = inputs.state.day
        self.scenario = inputs.scenario
        self.decision = policy.decide()
        self.daily: bool = solution is not None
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
        """The season's plan, whose first decision is today's."""
        return self._simulated(None)

    def _simulated(self, progress: Progress | None) -> Plan:
        if self._plan is None:
            covered = DAYS_SHOWN // self._timing.period if self.daily else 0
            self._plan = plan_from(
                self._policy, self._paths, self._seed, self._threads, progress, daily_periods=covered
            )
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
        return float((self._solution or self.plan.run).shortage_chance[0])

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
        """When not to wait for the next review. None without daily counts, or if no more beds would open."""
        return None if self._solution is None else find_tripwire(self._inputs, self._solution, self._seed)

    @cached_property
    def doubts(self) -> tuple[Doubt, ...]:
        """The counts that look wrong. Their sentences are among the `warnings`."""
        return screen(self._inputs.history).doubts

    @cached_property
    def danger(self) -> str | None:
        """Why the chance of running short in the coming period is high, if it is."""
        return self.plan.danger if self._solution is None else sentences.danger(self._solution)

    @cached_property
    def warnings(self) -> list[str]:
        """The danger first, then doubts about the data, then the season plan's own warnings."""
        first = [self.danger] if self.danger else []
        return list(dict.fromkeys([*first, *self._inputs.warnings, *self.plan.other_warnings]))

    def action(self) -> str:
        """What to do, in a sentence."""
        return self.decision.summary()

    def reason(self) -> str:
        """The patients to expect, the chance of running short with the action and without, and `nearby`."""
        reason = self.plan.reason() if self._solution is None else sentences.reason(self._solution, self.day)
        return joined(" ", [reason, f"{self.nearby}."]) if self.nearby else reason

    def summary(self) -> str:
        """Any danger, the action, its reason, the tripwire, then other warnings and notes: one to a line."""
        tripwire = self.tripwire and self.tripwire.summary()
        lines = [self.danger, self.action(), self.reason(), tripwire, self.age, *self.warnings, *self.notes]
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
            **provenance(self._policy.resolution, self._paths, self._seed),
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
            "tripwire": self.tripwire and asdict(self.tripwire) | {"summary": self.tripwire.summary()},
            "wards": [asdict(ward) for ward in self.wards],
            "warnings": self.warnings,
            "notes": self.notes,
            "days": self.records(),
        } | ({"plan": self.plan.to_dict()} if plan else {})

    def __repr__(self) -> str:
        return f"<Advice for {self.day}: {self.action()}>"
