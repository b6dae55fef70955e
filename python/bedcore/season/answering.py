"""Recording the answer to a day's advice: that it was followed, or what was done instead."""

import math
from collections.abc import Iterable
from datetime import date
from typing import NoReturn

from bedcore.errors import InputError
from bedcore.hospital.as_scenario import referral_limits
from bedcore.hospital.state import HospitalState, referral_cost
from bedcore.scenario.timing import Timing
from bedcore.season.actions import beds_if_followed, enter_action, entries_for
from bedcore.season.entries import MOST_PATIENTS, enter_day
from bedcore.season.file.transactions import Write
from bedcore.season.folding import state_on
from bedcore.season.snapshot import Advised, Snapshot, advice_document
from bedcore.season.spending import daily_spend, spending_of
from bedcore.support.options import whole_number


def enter_as_advised(write: Write, snapshot: Snapshot, day: date, advised: Advised, done_on: date) -> None:
    """Its moves are made from the beds as they are now known, whatever has been corrected since."""
    if done_on < day:
        raise InputError(f"The advice for {day} cannot have been followed on {done_on}, before it.")
    followed = {when: e for when, e in snapshot.typed.get("followed", {}).items() if e.value == str(day)}
    if other := {*followed, *snapshot.before_answers.keys() & {day}} - {done_on}:
        raise InputError(
            f"The answer to this advice is already recorded for {min(other)}. Take that back first."
        )
    if done_on in followed and (done_on != day or followed[day].revision > advised.revision):
        return
    made = _referred_first(snapshot, done_on)
    referrals = made + max(advised.referrals - _referred_first(snapshot, day), 0)
    state, document = state_on(snapshot, done_on, so_far=True)[0], advice_document(write.database, advised)
    wanted, decision = beds_if_followed(snapshot, state.beds, advised, document), document["decision"]
    moved = decision["to_isolation"] - decision["to_ordinary"]
    beds = min(max(state.beds.total + moved, 0), snapshot.scenario.beds.total)
    if wanted is not None:
        beds = sum(wanted.values())
    elif snapshot.changed_at("beds.wards") > advised.revision and state.beds.wards and decision["wards"]:
        _refuse(day, "names a ward that is no longer listed")
    values = entries_for(snapshot, done_on, wanted, beds) | _with_their_cost(snapshot, done_on, referrals)
    if limit := _limit_passed(snapshot, state, beds, referrals - made):
        _refuse(day, f"would pass {limit}, given what is already recorded")
    enter_day(write, snapshot, done_on, values | {"why": "", "followed": str(day)})


def enter_instead(
    write: Write,
    snapshot: Snapshot,
    day: date,
    beds: int | None,
    open_wards: Iterable[str] | None,
    referrals: int | None,
    why: str,
) -> None:
    values: dict[str, object] = {"isolation_beds": beds}
    if beds is None and open_wards is None:
        unchanged = state_on(snapshot, day, so_far=day in snapshot.advised)[0].beds
        values = entries_for(snapshot, day, unchanged.open, unchanged.total)
    if day in snapshot.advised or day not in snapshot.typed.get("isolation_beds", ()):
        count = _referred_first(snapshot, day) if referrals is None else referrals
        values |= _with_their_cost(snapshot, day, whole_number("referrals", count, 0, MOST_PATIENTS))
    else:  # It replaces an earlier decision.
        values["referrals"] = referrals or 0
    enter_action(write, snapshot, day, values | {"why": why}, open_wards)


def _referred_first(snapshot: Snapshot, day: date) -> int:
    """The day's referrals that were no answer to its advice."""
    return int(snapshot.before_answer(day).values("referrals").get(day, 0))


def _with_their_cost(snapshot: Snapshot, day: date, referrals: int) -> dict[str, object]:
    """What was spent before the answer stands, even if it was not today's price."""
    first, made = snapshot.before_answer(day), _referred_first(snapshot, day)
    price = snapshot.scenario.costs.subsidy
    cost = daily_spend(first).get(day, 0)
    earlier = state_on(snapshot, day)[0].referred
    if referrals < made or math.isclose(cost, referral_cost(price, earlier, made)):
        return {"referrals": referrals}
    return {"referrals": referrals, "paid": cost + referral_cost(price, earlier + made, referrals - made)}


def _limit_passed(snapshot: Snapshot, state: HospitalState, beds: int, referrals: int) -> str | None:
    """An advice keeps every limit as it is given, but other days may have been recorded since."""
    scenario, day, first = snapshot.scenario, state.day, snapshot.before_answer(state.day)
    calendar, moved = snapshot.calendar(day), beds - state.beds.total
    opened, returned = state.converted_within(Timing.of(scenario).period)
    most, budget = scenario.limits.max_conversions, scenario.goals.subsidy_budget
    if moved and most is not None and abs(moved) + (opened if moved > 0 else returned) > most:
        return "the most conversions"
    period = calendar.period_of(day)
    made = sum(n for when, n in first.values("referrals").items() if calendar.period_of(when) == period)
    if referrals and made + referrals > referral_limits(calendar, day, 1)[0]:
        return "the most referrals"
    spent = spending_of(first).spent + referral_cost(scenario.costs.subsidy, made, referrals)
    return "the budget" if referrals and budget is not None and round(spent - budget, 4) > 0 else None


def _refuse(day: date, cause: str) -> NoReturn:
    raise InputError(f"The advice for {day} is out of date, and {cause}. Ask again, or record what was done.")
