"""From a hospital and its history to one action."""

from dataclasses import replace
from datetime import date, timedelta

from bedcore.advice.goals import solve
from bedcore.advice.today.advice import Advice
from bedcore.advice.today.daily_inputs import DailyInputs, daily_counts, read_inputs
from bedcore.advice.today.daily_policy import DailyPolicy
from bedcore.advice.today.dates import future_warning
from bedcore.calibration.evidence import evidence
from bedcore.calibration.neighbours import checked_neighbours
from bedcore.data import DataError, History
from bedcore.data.arrays import as_date
from bedcore.data.history import last_day
from bedcore.engine.beds import beds_allowed_today
from bedcore.engine.policy import Policy
from bedcore.engine.simulation import check_sampling
from bedcore.hospital.as_scenario import scenario_for
from bedcore.hospital.state import Conversion, HospitalState
from bedcore.scenario import Scenario
from bedcore.scenario.calendar import Calendar
from bedcore.support.options import Progress, checked_resolution, part_of, report, thread_count, whole_number

_LONGEST_GAP_DAYS = 14


def today(
    scenario: Scenario,
    history: History,
    as_of: date | str | None = None,
    resolution: str = "standard",
    *,
    converted: int | None = None,
    share: float = 1.0,
    neighbours: History | None = None,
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
        resolution: "draft", "standard", "fine" or "exact". With daily counts it sets how many paths of
            patients the advice is weighed on.
        converted: Beds opened, or if negative returned, on the six days before (a period less a day). They
            count against `limits.max_conversions`. If left out, those that `beds.refitting` shows.
        share: The hospital's part of the history's counts.
        neighbours: The summed counts of nearby hospitals, without this one's, as from `read_neighbours`.
        paths: How many futures the season's plan is simulated on.
        seed: The same seed gives the same advice.
        threads: How many threads to use; every core if left out.
        progress: Called with the share done. Raise from it to stop.

    Returns:
        The action. Its risks, its tripwires and the season's plan are worked out when first asked for.

    Raises:
        DataError: The history is too short, or does not fit the scenario's periods.
        InputError: An option is out of range.
        TooLargeError: Without daily counts, the weekly plan does not fit in memory at this resolution.
    """
    paths, seed = check_sampling(scenario, paths, seed)
    if not isinstance(history, History):
        raise DataError(f"Today's advice needs a History, not a {type(history).__name__}.")
    as_of = None if as_of is None else as_date(as_of, "as_of")
    known = history if as_of is None else history.until(as_of)
    day = _day_to_advise_on(known, as_of)
    calendar, state = Calendar.of(scenario, day), HospitalState.as_described(scenario, day)
    if converted is not None:
        now, total = scenario.beds.isolation, scenario.beds.total
        lately = Conversion(day - timedelta(1), whole_number("converted", converted, now - total, now))
        state = replace(state, conversions=(lately,))
    hospital = scenario_for(calendar, state, scenario.horizon.periods)
    resolution = checked_resolution(resolution)
    inputs = read_inputs(
        calendar,
        state,
        hospital,
        known,
        share=share,
        resolution=resolution,
        seed=seed,
        as_of=as_of,
        neighbours=checked_neighbours(neighbours),
    )
    counted = (start + timedelta(inputs.history.period_days - 1) for start in inputs.history.starts)
    early = future_warning("The counts", counted, "correct the file")
    return advise(replace(inputs, warnings=(*early, *inputs.warnings)), paths, threads, progress)


def advise(inputs: DailyInputs, paths: int, threads: int | None, progress: Progress | None) -> Advice:
    thread_count(threads)
    report(progress, 0.05)
    policy: Policy | DailyPolicy
    if inputs.patients is None:
        policy = _weekly_policy(inputs, threads, part_of(progress, 0.05, 0.9))
    else:
        policy = DailyPolicy(inputs.scenario, inputs.state, inputs.patients, threads)
    advice = Advice(inputs, policy, paths, threads)
    report(progress, 1.0)
    return advice


def _weekly_policy(inputs: DailyInputs, threads: int | None, progress: Progress | None) -> Policy:
    """Its first beds keep to the limit on conversions, of whose recent use the weekly model knows nothing."""
    scenario = inputs.scenario
    policy = solve(scenario, inputs.resolution, threads, progress)
    low, high = beds_allowed_today(scenario, inputs.state, scenario.isolation_ward.patients)
    beds = policy.decide().isolation_beds
    return policy if low <= beds <= high else policy.starting_with(min(max(beds, low), high))


def _day_to_advise_on(known: History, as_of: date | None) -> date:
    """The day after `as_of` if a forecast can bridge the gap to it, or else the day after the counts."""
    days = daily_counts(known)
    gap_is_short = days and (as_of is None or (as_of - last_day(days)).days <= _LONGEST_GAP_DAYS)
    if days and gap_is_short:
        return (as_of or last_day(days)) + timedelta(1)
    if not (counts := evidence(days or known, None).history):
        raise DataError(f"The history has no counts{f' by {as_of}' if as_of else ''}.")
    return last_day(counts) + timedelta(1)
