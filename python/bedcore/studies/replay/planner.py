"""The plan's own way through a wave, with a record of what it foresaw."""

from dataclasses import dataclass, field
from datetime import timedelta

from bedcore.advice.goals import solve_for_goals
from bedcore.advice.today.daily_inputs import DailyInputs, read_inputs
from bedcore.advice.today.daily_policy import DailyPolicy
from bedcore.data import History
from bedcore.engine.ledger import Ledger
from bedcore.engine.policy import Prices
from bedcore.engine.run import Amounts, Counts, whole_quantile
from bedcore.engine.simulation import simulate
from bedcore.studies.replay.walking import ReviewState
from bedcore.studies.replay.wave import Wave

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
    """Advises as `today` does. It keeps what it stated, and the prices that it went by, in each period."""

    wave: Wave
    ledger: Ledger
    share: float
    neighbours: History | None = None
    forecasts: list[ForecastRecord] = field(default_factory=list)
    prices: list[Prices] = field(default_factory=list)

    def decide(self, review: ReviewState) -> tuple[int, int]:
        """The beds and, as a period begins, its referrals."""
        wave, ledger = self.wave, self.ledger
        inputs = read_inputs(
            wave.calendar,
            review.state,
            review.hospital,
            wave.history.until(review.state.day - timedelta(1)),
            share=self.share,
            resolution=ledger.resolution,
            seed=ledger.seed,
            neighbours=self.neighbours,
        )
        if inputs.patients is None:
            return self._by_the_weekly_model(inputs)
        policy = DailyPolicy(inputs.scenario, inputs.state, inputs.patients, ledger.threads)
        if review.day % wave.timing.period:
            return policy.beds, 0
        coming = inputs.patients[:, 1 : wave.timing.period + 1]
        self._record(inputs, policy.prices, coming[:, -1], coming.max(axis=1), policy.season.shortage_chance)
        return policy.beds, policy.referrals

    def _by_the_weekly_model(self, inputs: DailyInputs) -> tuple[int, int]:
        threads, last_prices = self.ledger.threads, self.prices[-1] if self.prices else None
        policy = solve_for_goals(inputs.scenario, inputs.resolution, threads, start=last_prices)
        run, decision = simulate(policy, _PATHS_FOR_A_RISK, inputs.seed, threads), policy.decide()
        last, busiest = run.isolation_patients[:, 0], run.busiest_patients[:, 0]
        self._record(inputs, policy.prices, last, busiest, run.shortage_chance)
        return decision.isolation_beds, decision.referrals

    def _record(
        self, inputs: DailyInputs, prices: Prices, last: Counts, busiest: Counts, chances: Amounts
    ) -> None:
        low, high = (int(whole_quantile(last, share)) for share in (0.05, 0.95))
        level = int(whole_quantile(busiest, 0.95))
        self.forecasts.append(ForecastRecord(inputs.admissions_range, (low, high), level, float(chances[0])))
        self.prices.append(prices)
