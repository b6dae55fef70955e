"""Monte Carlo on the true whole-number dynamics."""

from bedcore.engine.arrays import Amounts as Amounts
from bedcore.engine.arrays import Counts as Counts
from bedcore.engine.arrays import standard_error as standard_error
from bedcore.engine.arrays import whole_quantile as whole_quantile
from bedcore.engine.policy import Policy
from bedcore.engine.run import Run as Run
from bedcore.engine.sampling import check_sampling as check_sampling
from bedcore.engine.trial import Trial
from bedcore.engine.walk import Rule
from bedcore.errors import InputError
from bedcore.scenario import Scenario
from bedcore.support.options import Progress, part_of, report

_NOT_SOLVED = "none"


def simulate(
    policy: Rule,
    paths: int = 10_000,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress | None = None,
    *,
    scenario: Scenario | None = None,
) -> Run:
    """Follow a policy, or a rule of your own, through random futures.

    A rule is a function of `States`, called once a period for all paths together. It returns the isolation
    beds and the referrals that it wants. Each is brought to the nearest that the limits and the budget allow.

        def escalate(states):
            return 1.25 * states.isolation_patients + 4, 0

        run = bedcore.simulate(escalate, scenario=scenario)

    Args:
        policy: A policy from `solve`, or a rule.
        paths: How many futures.
        seed: A seed gives the same futures to every policy and rule, on any number of threads.
        threads: How many to use. By default, one for each core.
        progress: Called with the share done. It stops the work by raising.
        scenario: The hospital that a rule runs. A policy has its own.

    Returns:
        Every path's counts and costs.

    Raises:
        InputError: An option is out of range, the paths do not fit in memory, a rule has no scenario, or
            it returns something other than a pair of numbers or arrays.
    """
    if isinstance(policy, Policy):
        if scenario is not None and scenario != policy.scenario:
            raise InputError(
                "a policy follows its own scenario. To try it on another, pass policy.actions as the rule."
            )
        scenario, resolution = policy.scenario, policy.resolution
    elif isinstance(scenario, Scenario):
        resolution = _NOT_SOLVED
    else:
        raise InputError("simulate needs a Policy, or a rule and its hospital: simulate(rule, scenario=...)")
    trial = Trial.draw(scenario, paths, seed, resolution, threads, progress=part_of(progress, 0, 0.1))
    run = trial.run(policy, part_of(progress, 0.1, 1))
    report(progress, 1.0)
    return run
