"""Walking through a past wave, deciding at each review on what was known by then."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

import numpy as np

from bedcore.advice.caveats import made_up_warning
from bedcore.advice.goals import implied_prices
from bedcore.calibration.evidence import checked_share
from bedcore.calibration.neighbours import checked_neighbours
from bedcore.data import DataError, History
from bedcore.engine.ledger import Ledger, referring_as
from bedcore.engine.rules import UserRule
from bedcore.engine.run import Counts, Run
from bedcore.engine.simulation import check_sampling
from bedcore.scenario import Scenario
from bedcore.scenario.wording import period_noun
from bedcore.studies.replay.planner import Planner
from bedcore.studies.replay.result import LABELS, PolicyDays, Replay
from bedcore.studies.replay.walking import walk
from bedcore.studies.replay.wave import Wave, find_wave
from bedcore.studies.rivals.daily_rivals import OPEN_ABOVE, RETURN_BELOW, DailyRivals
from bedcore.studies.rivals.fixed_beds import holding_summary
from bedcore.studies.rivals.own_rules import ask_at_reviews, checked_rules, description_of, naming
from bedcore.studies.rivals.reviews import Reviews, reviews_summary
from bedcore.studies.rivals.rule_of_thumb import tune_in_advance
from bedcore.support.options import Progress, checked_resolution, part_of, report
from bedcore.support.wording import money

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
    options = paths, seed, resolution, threads
    admissions = np.zeros(len(wave.starts), np.int64) if wave.admissions is None else wave.admissions
    ledger = Ledger(wave.scenario, wave.first_state, wave.census[None], 0.0, *options, admissions, True)
    reviews = Reviews(ledger, tuple(wave.earlier_census.astype(int).tolist()))

    # The analyst's rules go first, so that a fault in one is found before the long work.
    own = {}
    for name, own_rule in rules.items():
        with naming(name):
            own[name] = ask_at_reviews(reviews, own_rule, wave.earlier_admissions)
    planner = Planner(wave, ledger, share, neighbours)
    plan = walk(wave, reviews, scenario.horizon.periods, planner.decide, part_of(progress, 0, 0.8))
    price, price_notes = _shortage_price(scenario, planner, part_of(progress, 0.8, 0.85))
    ledger = replace(ledger, shortage_price=price)
    rule = tune_in_advance(
        scenario.replace({"costs.shortage": price}), seed, threads, part_of(progress, 0.85, 0.9)
    )

    referring = referring_as(plan.referrals)
    rivals = DailyRivals(replace(reviews, ledger=ledger), plan.held, referring, plan.free_beds)
    rule_in_hindsight, (trend_rule, by_trend) = rivals.best_rule_of_thumb(rule), rivals.best_trend_rule()
    report(progress, 0.95)
    fixed = rivals.holding(rivals.best_fixed_beds()[0])
    by_occupancy, knowing = rivals.occupancy_rule(), rivals.hindsight()
    fixed_run, fixed_beds = rivals.at_its_best(fixed), int(fixed[0, -1])
    occupancy = f"Open beds above {OPEN_ABOVE:.0%} occupancy, and return them below {RETURN_BELOW:.0%}."
    tried: dict[str, _Tried] = {
        "optimal": (_how_planned(wave), plan.held, ledger.run(plan.held, referring)),
        "best_static": (holding_summary(fixed_beds, fixed_run), fixed, fixed_run),
        "rule_of_thumb": (rule.summary(), *rivals.rule_of_thumb(rule)),
        "rule_of_thumb_in_hindsight": (rule_in_hindsight.summary(), *rivals.rule_of_thumb(rule_in_hindsight)),
        "occupancy_rule": (occupancy, by_occupancy, rivals.at_its_best(by_occupancy)),
        "trend_rule": (trend_rule.summary(), by_trend, rivals.at_its_best(by_trend)),
    }
    tried |= {
        name: (description_of(rules[name]), held, ledger.run(held, by)) for name, (held, by) in own.items()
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
        fixed_beds,
        rule,
        rule_in_hindsight,
        (*wave.notes, *price_notes),
        tuple(warning for warning in (*history.warnings, made_up_warning(scenario)) if warning),
        {name: PolicyDays(words, held[0], ledger.spare(held)[0]) for name, (words, held, _) in tried.items()},
        tuple(planner.forecasts),
        trend_rule,
        wave,
    )


def _shortage_price(
    scenario: Scenario, planner: Planner, progress: Progress | None
) -> tuple[float, tuple[str, ...]]:
    """With a shortage free of cost, the rival with the fewest beds would always win."""
    if scenario.costs.shortage or scenario.goals.shortage_risk is None:
        return scenario.costs.shortage or 0.0, ()
    ledger, noun = planner.ledger, period_noun(scenario)
    if planner.wave.history.period_days == 1:
        prices, where = planner.prices, f"in the advice's typical {noun}"
    else:
        prices = [implied_prices(scenario, ledger.resolution, ledger.threads, progress)]
        where = "in the scenario's own epidemic"
    price = float(f"{np.median([each.shortage or 0 for each in prices]):.2g}")
    return price, (
        f"Every policy's shortages are costed at {money(price, scenario.currency)} a patient a {noun}: the "
        f"price that the risk goal implies {where}.",
    )


def _how_planned(wave: Wave) -> str:
    if wave.history.period_days > 1:
        return "Calibrated and solved each period, on the data so far."
    return f"{reviews_summary(wave.scenario)}, on the counts so far."
