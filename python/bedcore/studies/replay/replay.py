"""Walking through a past wave, deciding at each review on what was known by then."""

from collections.abc import Mapping
from datetime import date

from bedcore.advice.caveats import made_up_warning
from bedcore.advice.goals import implied_prices
from bedcore.calibration.evidence import checked_share
from bedcore.calibration.neighbours import checked_neighbours
from bedcore.data import DataError, History
from bedcore.engine.rules import UserRule
from bedcore.engine.run import Counts, Run
from bedcore.engine.simulation import check_sampling
from bedcore.errors import InputError
from bedcore.scenario import Scenario
from bedcore.scenario.wording import period_noun
from bedcore.studies.replay.ledger import Ledger
from bedcore.studies.replay.planner import Planner
from bedcore.studies.replay.result import LABELS, PolicyDays, Replay
from bedcore.studies.replay.rivals import OPEN_ABOVE, RETURN_BELOW, Rivals
from bedcore.studies.replay.walking import asking, walk
from bedcore.studies.replay.wave import Wave, find_wave
from bedcore.studies.rivals.fixed_beds import holding_summary
from bedcore.studies.rivals.own_rules import checked_rules, description_of
from bedcore.studies.rivals.rule_of_thumb import tune_in_advance
from bedcore.support.options import Progress, checked_resolution, part_of, report
from bedcore.support.wording import counted, money

__all__ = ["Replay", "replay"]

_Tried = tuple[str, Counts, Run]


def replay(
    scenario: Scenario,
    history: History,
    start: date | str | None = None,
    periods: int | None = None,
    *,
    share: float = 1.0,
    neighbours: History | None = None,
    resolution: str = "standard",
    paths: int = 200,
    seed: int = 0,
    threads: int | None = None,
    progress: Progress | None = None,
    rules: Mapping[str, UserRule] | None = None,
) -> Replay:
    """Follow the advice through a past wave, and set its cost against simpler rules'.

    At each review the plan sees only the counts so far. With daily counts, beds are reviewed every
    `horizon.review_days`, and every real day is paid for. Every policy keeps to the limits and the budget.

    Args:
        scenario: The hospital as the replay begins. Its horizon limits how far ahead each plan looks.
        history: Admissions, a census or both, by the day or in the scenario's periods.
        start: A day in the first period. If left out, the replay is centred on the largest wave.
        periods: How many to replay; the scenario's horizon if left out.
        share: The hospital's part of the history's counts.
        neighbours: The summed counts of nearby hospitals, without this one's, as from `read_neighbours`.
            Each review sees only their counts so far.
        resolution: "draft", "standard", "fine" or "exact".
        paths: How many futures of the ordinary ward to simulate.
        seed: The same seed gives the same result.
        threads: How many to use; every core if left out.
        progress: Called with the share done. Raise from it to stop.
        rules: Your own rules, by name, as for `compare`. Each is asked for beds at every review, and for
            referrals as each period begins.

    Returns:
        Each policy's beds and costs, and the plan's stated risks beside what happened.

    Raises:
        DataError: The history does not cover the periods, or does not fit the scenario's.
        InputError: An option is out of range, or a rule has a taken name or returns no action.
    """
    if not isinstance(history, History):
        raise DataError(f"A replay needs a History, not a {type(history).__name__}.")
    share, rules = checked_share(share), checked_rules(rules, LABELS)
    paths, seed = check_sampling(scenario, paths, seed)
    checked_resolution(resolution)
    checked_neighbours(neighbours)
    wave = find_wave(scenario, history, start, periods, share, seed)
    price, price_notes = _shortage_price(scenario, resolution, threads, part_of(progress, 0, 0.05))
    ledger, horizon = Ledger(wave, price, paths, seed, resolution, threads), scenario.horizon.periods

    # The analyst's rules go first, so that a fault in one is found before the long work.
    own = {name: _own_rule(ledger, horizon, name, rule) for name, rule in rules.items()}
    planner = Planner(ledger, share, neighbours)
    plan = walk(ledger, horizon, planner.decide, part_of(progress, 0.05, 0.8))
    rule = tune_in_advance(
        scenario.replace({"costs.shortage": price}), seed, threads, part_of(progress, 0.8, 0.85)
    )

    rivals = Rivals(ledger, plan, planner.bed_values())
    rule_in_hindsight, (trend_rule, by_trend) = rivals.thumb_in_hindsight(rule), rivals.trend_rule()
    report(progress, 0.9)
    fixed, by_occupancy, knowing = rivals.fixed_beds(), rivals.occupancy_rule(), rivals.hindsight()
    fixed_run = rivals.at_its_best(fixed)
    occupancy = f"Open beds above {OPEN_ABOVE:.0%} occupancy, and return them below {RETURN_BELOW:.0%}."
    tried: dict[str, _Tried] = {
        "optimal": (_how_planned(wave), plan.held, ledger.with_referrals(plan.held, plan.referrals)),
        "best_static": (holding_summary(int(fixed[-1]), fixed_run), fixed, fixed_run),
        "rule_of_thumb": (rule.summary(), *rivals.rule_of_thumb(rule)),
        "rule_of_thumb_in_hindsight": (rule_in_hindsight.summary(), *rivals.rule_of_thumb(rule_in_hindsight)),
        "occupancy_rule": (occupancy, by_occupancy, rivals.at_its_best(by_occupancy)),
        "trend_rule": (trend_rule.summary(), by_trend, rivals.at_its_best(by_trend)),
        **own,
    }
    # A planner who knew the series could also have copied any of the others.
    best = min(
        [("", knowing, rivals.at_its_best(knowing)), *tried.values()], key=lambda each: each[2].mean_cost
    )
    tried["hindsight"] = ("The best plan for a planner who knew the patients in advance.", *best[1:])
    report(progress, 1.0)
    return Replay(
        {name: run for name, (_, _, run) in tried.items()},
        wave.starts,
        tuple(told.admissions for told in planner.forecasts),
        int(fixed[-1]),
        rule,
        rule_in_hindsight,
        (*wave.notes, *price_notes),
        tuple(warning for warning in (*history.warnings, made_up_warning(scenario)) if warning),
        {name: PolicyDays(words, held, ledger.spare(held)) for name, (words, held, _) in tried.items()},
        tuple(planner.forecasts),
        trend_rule,
        wave,
    )


def _shortage_price(
    scenario: Scenario, resolution: str, threads: int | None, progress: Progress | None
) -> tuple[float, tuple[str, ...]]:
    """With a shortage free of cost, the rival with the fewest beds would always win."""
    if scenario.costs.shortage or scenario.goals.shortage_risk is None:
        return scenario.costs.shortage or 0.0, ()
    price = float(f"{implied_prices(scenario, resolution, threads, progress).shortage or 0:.2g}")
    return price, (
        f"Every policy's shortages are costed at {money(price, scenario.currency)} a patient a "
        f"{period_noun(scenario)}: the price that the risk goal implies in the scenario's own epidemic.",
    )


def _own_rule(ledger: Ledger, horizon: int, name: str, rule: UserRule) -> _Tried:
    try:
        course = walk(ledger, horizon, asking(ledger.wave, rule))
    except InputError as error:
        raise InputError(f"{name}: " + error.text) from error
    return description_of(rule), course.held, ledger.with_referrals(course.held, course.referrals)


def _how_planned(wave: Wave) -> str:
    if wave.history.period_days > 1:
        return "Calibrated and solved each period, on the data so far."
    every = "day" if wave.timing.review == 1 else counted(wave.timing.review, "day")
    return (
        f"Beds decided every {every}, and referrals every {period_noun(wave.scenario)}, on the counts so far."
    )
