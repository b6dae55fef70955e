"""The plan's own way through a wave, with a record of what it foresaw."""

from dataclasses import dataclass, field
from datetime import timedelta

import numpy as np

from bedcore.advice.goals import solve_for_goals
from bedcore.advice.today.bed_choice import choose_beds
from bedcore.advice.today.daily_inputs import read_inputs
from bedcore.data import History
from bedcore.engine.beds import bed_steps
from bedcore.engine.daily import BedValues
from bedcore.engine.planes import bed_rents
from bedcore.engine.policy import Policy
from bedcore.engine.run import Amounts, Counts, whole_quantile
from bedcore.engine.simulation import simulate
from bedcore.studies.replay.ledger import Ledger
from bedcore.studies.replay.walking import ReviewState

_BEDS_PRICED = 16
_PATHS_FOR_A_RISK = 2000


@dataclass(frozen=True)
class ForecastRecord:
    """What was stated as a period began."""

    admissions: tuple[int, int]
    """Their 90% range."""
    census: tuple[int, int]
    """The 90% range of the patients as it ends."""
    busiest_high: int
    """The 95% level of its busiest day."""
    shortage_chance: float


@dataclass(eq=False)
class Planner:
    """Advises as `today` does, but solves the weekly plan only as each period begins."""

    ledger: Ledger
    share: float
    neighbours: History | None = None
    forecasts: list[ForecastRecord] = field(default_factory=list)
    _rents: list[Amounts] = field(default_factory=list)
    _policy: Policy | None = None

    def decide(self, review: ReviewState) -> tuple[float, float]:
        ledger, hospital = self.ledger, review.hospital
        wave, threads = ledger.wave, ledger.threads
        known = wave.history.until(review.state.day - timedelta(1))
        inputs = read_inputs(
            wave.calendar,
            review.state,
            hospital,
            known,
            share=self.share,
            resolution=ledger.resolution,
            seed=ledger.seed,
            neighbours=self.neighbours,
        )
        period_begins = review.day % wave.timing.period == 0
        if period_begins or self._policy is None:
            last_prices = self._policy.prices if self._policy else None
            self._policy = solve_for_goals(inputs.scenario, ledger.resolution, threads, start=last_prices)
            self._rents.append(bed_rents(self._policy, self._beds_priced(), 1)[0])
        policy = self._policy

        if inputs.patients is None:
            run = simulate(policy, _PATHS_FOR_A_RISK, ledger.seed, threads)
            last, busiest, chance = (
                run.isolation_patients[:, 0],
                run.busiest_patients[:, 0],
                run.shortage_chance,
            )
            beds = policy.decide().isolation_beds
        else:
            solution = choose_beds(inputs, policy, threads)
            coming = inputs.patients[:, 1 : wave.timing.period + 1]
            last, busiest, chance = coming[:, -1], coming.max(axis=1), solution.shortage_chance
            beds = solution.beds if review.reviewing else hospital.beds.isolation
        if not period_begins:
            return beds, 0
        low, high = (int(whole_quantile(last, share)) for share in (0.05, 0.95))
        level = int(whole_quantile(busiest, 0.95))
        self.forecasts.append(ForecastRecord(inputs.admissions_range, (low, high), level, float(chance[0])))
        return beds, policy.starting_with(beds).decide().referrals

    def bed_values(self) -> BedValues:
        """What beds cost the ordinary side in each period, by the plans made so far."""
        beds = self._beds_priced()
        return BedValues(beds, np.array(self._rents), np.zeros(1), np.zeros((1, len(beds))))

    def _beds_priced(self) -> Counts:
        """Closer together at the low end, where most days are spent."""
        steps = bed_steps(self.ledger.wave.scenario)
        return np.unique(steps[(np.linspace(0, 1, _BEDS_PRICED) ** 2 * (len(steps) - 1)).round().astype(int)])
