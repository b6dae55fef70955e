"""From a hospital and its history to one action."""

from dataclasses import replace
from datetime import date, timedelta

from bedcore.advice.goals import solve
from bedcore.advice.today.advice import Advice
from bedcore.advice.today.bed_choice import choose_beds, weekly_beds
from bedcore.advice.today.daily_inputs import DailyInputs, daily_counts, read_inputs
from bedcore.advice.today.dates import future_warning
from bedcore.calibration.evidence import evidence
from bedcore.calibration.neighbours import checked_neighbours
from bedcore.data import DataError, History
from bedcore.data.arrays import as_date
from bedcore.data.history import last_day
from bedcore.engine.simulation import check_sampling
from bedcore.hospital.as_scenario import scenario_for
from bedcore.hospital.state import Conversion, HospitalState
from bedcore.scenario import Scenario
from bedcore.scenario.calendar import Calendar
from bedcore.support.options import Progress, checked_resolution, part_of, report, whole_number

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
        resolution: "draft", "standard", "fine" or "exact", for the weekly plan.
        converted: Beds opened, or if negative returned, on the six days before (a period less a day). They
            count against `limits.max_conversions`. If left out, those that `beds.refitting` shows.
        share: The hospital's part of the history's counts.
        neighbours: The summed counts of nearby hospitals, without this one's, as from `read_neighbours`.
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
    return advise(
        replace(inputs, warnings=(*early, *inputs.warnings)), resolution, paths, seed, threads, progress
    )


def advise(
    inputs: DailyInputs,
    resolution: str,
    paths: int,
    seed: int,
    threads: int | None,
    progress: Progress | None,
) -> Advice:
    policy = solve(inputs.scenario, resolution, threads, part_of(progress, 0.05, 0.9))
    solution = None if inputs.patients is None else choose_beds(inputs, policy, threads)
    beds = weekly_beds(inputs, policy) if solution is None else solution.beds
    if solution is not None or beds != policy.decide().isolation_beds:
        policy = policy.starting_with(beds)
    report(progress, 1.0)
    return Advice(inputs, policy, solution, paths, seed, threads)


def _day_to_advise_on(known: History, as_of: date | None) -> date:
    """The day after `as_of` if a forecast can bridge the gap to it, or else the day after the counts."""
    days = daily_counts(known)
    gap_is_short = days and (as_of is None or (as_of - last_day(days)).days <= _LONGEST_GAP_DAYS)
    if days and gap_is_short:
        return (as_of or last_day(days)) + timedelta(1)
    if not (counts := evidence(days or known, None).history):
        raise DataError(f"The history has no counts{f' by {as_of}' if as_of else ''}.")
    return last_day(counts) + timedelta(1)
