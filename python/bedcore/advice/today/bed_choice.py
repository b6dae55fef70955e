"""Today's beds: the daily solver, at the weekly plan's prices and within the risk goal."""

from dataclasses import replace

import numpy as np

from bedcore.advice.today.daily_inputs import DailyInputs
from bedcore.advice.today.risk_price import within_goal
from bedcore.engine.beds import beds_allowed_today
from bedcore.engine.daily import BedValues, DailyProblem, DailySolution, useful_beds
from bedcore.engine.planes import bed_rents, decide_plane
from bedcore.engine.policy import Policy
from bedcore.engine.run import Amounts, Counts
from bedcore.engine.simulation import simulate
from bedcore.scenario.timing import Timing

_BEDS_PRICED = 12
_PATHS_TO_A_TYPICAL_STATE = 32
_FINAL_SHARES = (0.1, 0.5, 0.9)


def choose_beds(inputs: DailyInputs, policy: Policy, threads: int | None) -> DailySolution:
    """The policy gives only prices, so it may be a few days older than the inputs."""
    scenario, patients = inputs.scenario, inputs.patients
    assert patients is not None
    values = bed_values(policy, patients, threads)
    problem = DailyProblem(scenario, inputs.state, patients, values, policy.shortage_price)
    goal = scenario.goals.shortage_risk
    return problem.solve() if goal is None else within_goal(problem, goal)


def weekly_beds(inputs: DailyInputs, policy: Policy) -> int:
    """The weekly plan's beds, within the limit on conversions, of whose recent use it knows nothing."""
    scenario = inputs.scenario
    low, high = beds_allowed_today(scenario, inputs.state, scenario.isolation_ward.patients)
    return min(max(policy.decide().isolation_beds, low), high)


def bed_values(policy: Policy, patients: Counts, threads: int | None) -> BedValues:
    """What the weekly plan says that beds cost the ordinary side, and are worth once the days run out."""
    scenario = policy.scenario
    steps = useful_beds(scenario, patients)
    beds = np.unique(steps[np.linspace(0, len(steps) - 1, _BEDS_PRICED).round().astype(int)])
    periods = (patients.shape[1] - 1) // Timing.of(scenario).period
    rent = bed_rents(policy, beds, min(periods, scenario.horizon.periods))
    if periods >= scenario.horizon.periods:
        return BedValues(beds, rent, np.zeros(1), np.zeros((1, len(beds))))

    typical = simulate(policy, _PATHS_TO_A_TYPICAL_STATE, 0, threads).typical_state(periods + 1)
    # As many ordinary patients whatever the beds, since the rent has already paid for the difference.
    ordinary = min(typical.ordinary_patients, scenario.beds.total - int(beds[-1]))

    def cost_to_go(census: float) -> Amounts:
        arrivals = (typical.last_epidemic or 0) * (census + 1) / (typical.isolation_patients + 1)
        state = replace(
            typical, isolation_patients=round(census), ordinary_patients=ordinary, last_epidemic=arrivals
        )
        value = decide_plane(policy, periods + 1, state, beds, np.array([typical.waiting])).value[:, 0]
        return np.asarray(value - value.min())

    final_patients = np.quantile(patients[:, -1], _FINAL_SHARES)
    return BedValues(beds, rent, final_patients, np.array([cost_to_go(count) for count in final_patients]))
