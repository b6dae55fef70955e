"""Checking a scenario's answers against each other, before anything is solved."""

from collections.abc import Iterator

import numpy as np

from bedcore.engine.arrivals import mean_arrivals
from bedcore.engine.beds import most_beds
from bedcore.engine.core_model import wards_in_order
from bedcore.engine.trial import Trial
from bedcore.errors import Problem
from bedcore.scenario import Scenario
from bedcore.scenario.derived import periods_in_bed
from bedcore.scenario.wording import period_noun
from bedcore.support.wording import counted, money, percent, whole

_TOO_FULL, _TOO_EMPTY = 1.05, 0.6
_PATHS = 200


def inconsistencies(scenario: Scenario) -> list[Problem]:
    """Find figures that are valid alone, but unlikely to be true together.

    Args:
        scenario: The scenario to look over.

    Returns:
        For each, the key most likely to be wrong, and a sentence such as "These arrivals and stays need
        about 460 beds, and there are 408 ordinary ones."
    """
    return [*_ordinary_beds(scenario), *_theatres(scenario), *_isolation_beds(scenario), *_budget(scenario)]


def unfitting_guesses(scenario: Scenario) -> list[str]:
    """The inconsistencies that fall on a made-up figure, once the user has given the hospital's size."""
    made_up = scenario.made_up
    if not made_up or "beds.total" in made_up:
        return []
    return [
        f"A made-up figure does not fit yours. {p.message}"
        for p in inconsistencies(scenario)
        if p.key in made_up
    ]


def _ordinary_beds(scenario: Scenario) -> Iterator[Problem]:
    ward, beds = scenario.ordinary_ward, scenario.beds.total - scenario.beds.isolation
    stay = periods_in_bed(scenario, ward)
    elective_stay = (
        ward.elective_stay_days / scenario.horizon.period_days if ward.elective_stay_days else stay
    )
    electives = _mean(scenario, "elective")
    if scenario.limits.max_electives is not None:
        electives = min(electives, float(np.mean(scenario.limits.max_electives)))
    needed = _mean(scenario, "emergency") * stay + electives * elective_stay
    given_by = "growth" if scenario.arrivals.emergency.expected is None else "expected"
    if not _TOO_EMPTY * beds <= needed <= _TOO_FULL * beds:
        only = "" if needed > beds else "only "
        yield Problem(
            f"arrivals.emergency.{given_by}",
            f"These arrivals and stays need {only}about {counted(whole(needed), 'bed')}, and the hospital "
            f"has {beds:,} for ordinary use.",
        )
    elif ward.patients < _TOO_EMPTY * needed:
        yield Problem(
            "ordinary_ward.patients",
            f"These arrivals and stays would keep about {counted(whole(needed), 'ordinary bed')} full, and "
            f"only {ward.patients:,} are full now.",
        )


def _theatres(scenario: Scenario) -> Iterator[Problem]:
    if scenario.limits.max_electives is None:
        return
    arriving, taken = _mean(scenario, "elective"), float(np.mean(scenario.limits.max_electives))
    if arriving > 1.15 * taken + 1:
        yield Problem(
            "limits.max_electives",
            f"About {whole(arriving):,} elective patients join the list each {period_noun(scenario)}, and "
            f"theatres take {whole(taken):,}, so the list will grow whatever is done with beds.",
        )


def _isolation_beds(scenario: Scenario) -> Iterator[Problem]:
    wards, beds = wards_in_order(scenario), scenario.beds.isolation
    if not wards:
        return
    totals = np.cumsum([0, *(ward.beds for ward in wards)])
    if beds not in totals:
        yield Problem(
            "beds.wards",
            f"The {counted(beds, 'isolation bed')} of today are not a whole number of the wards listed. List "
            "first those that are already open, or mark them as open.",
        )
    busiest = Trial.draw(scenario, _PATHS, threads=1).counts["busiest_patients"].max(axis=1)
    most = max(int(most_beds(scenario).max()), beds)
    if most >= totals[-1] and (chance := float((busiest > most).mean())) >= 0.5:
        yield Problem(
            "beds.wards",
            f"This epidemic would need about {counted(whole(float(np.median(busiest))), 'isolation bed')} at "
            f"its peak. The wards listed have {totals[-1]:,}: the chance of too few is {percent(chance)}.",
        )


def _budget(scenario: Scenario) -> Iterator[Problem]:
    budget, referral, currency = (
        scenario.goals.subsidy_budget,
        scenario.costs.subsidy.of(1),
        scenario.currency,
    )
    if budget and not referral:
        yield Problem("costs.subsidy.linear", "Referrals cost nothing, so the budget limits nothing.")
    elif budget and budget < referral:
        yield Problem(
            "goals.subsidy_budget",
            f"The budget of {money(budget, currency)} does not pay for one referral, at "
            f"{money(referral, currency)}.",
        )


def _mean(scenario: Scenario, stream: str) -> float:
    return float(mean_arrivals(scenario, stream).mean())
