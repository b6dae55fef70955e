"""From a hospital and its history to one action."""

from datetime import date

from bedcore.advice.goals import solve
from bedcore.advice.today.advice import Advice
from bedcore.advice.today.bed_choice import choose_beds
from bedcore.advice.today.morning import FORECAST_PATHS, read_morning
from bedcore.advice.today.refits import recently_opened
from bedcore.data import History
from bedcore.engine.simulation import check_sampling
from bedcore.scenario import Scenario
from bedcore.support.options import Progress, checked_resolution, part_of, report, whole_number


def today(
    scenario: Scenario,
    history: History,
    as_of: date | str | None = None,
    resolution: str = "standard",
    *,
    converted: int | None = None,
    share: float = 1.0,
    paths: int = 10_000,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress | None = None,
) -> Advice:
    """Say which beds to open or return now, and how many patients to refer.

    Args:
        scenario: The hospital as it is this morning. It is calibrated to `history` here.
        history: Admissions, a census or both. Without daily counts, the action is the weekly plan's.
        as_of: The last day whose counts may be used. The advice is for the day after it, or, if it is left
            out, for the day after the last count.
        resolution: "draft", "standard", "fine" or "exact", for the weekly plan.
        converted: Beds opened, less beds returned, on the six days before (a period less a day). They count
            against `limits.max_conversions`. If left out, those that `beds.refitting` shows were opened then.
        share: The hospital's part of the history's counts.
        paths: How many futures the season's plan is simulated on.
        seed: The same seed gives the same advice.
        threads: How many threads to use; every core if left out.
        progress: Called with the share done. Raise from it to stop.

    Returns:
        The action. Its risks, its tripwire and the season's plan are worked out when first asked for.

    Raises:
        DataError: The history is too short, or does not fit the scenario's periods.
        InputError: An option is out of range.
        TooLargeError: The weekly plan does not fit in memory at this resolution.
    """
    paths, seed = check_sampling(scenario, paths, seed)
    if converted is not None:
        now, total = scenario.beds.isolation, scenario.beds.total
        converted = whole_number("converted", converted, now - total, now)
    forecast_paths = FORECAST_PATHS[checked_resolution(resolution)]
    morning = read_morning(scenario, history, as_of, share, forecast_paths, seed)
    policy = solve(morning.scenario, resolution, threads, part_of(progress, 0.05, 0.9))
    solution = None
    if morning.patients is not None:
        if converted is None:
            converted = min(recently_opened(scenario, morning.day), scenario.beds.isolation)
        solution = choose_beds(morning.scenario, morning.patients, policy, converted, threads)
        policy = policy.starting_with(solution.beds)
    report(progress, 1.0)
    return Advice(morning, policy, solution, paths, seed, threads)
