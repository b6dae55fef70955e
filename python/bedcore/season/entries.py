"""What a person enters: checked, then written."""

import math
from datetime import date, timedelta
from numbers import Real

from bedcore.data.arrays import as_date
from bedcore.errors import InputError
from bedcore.hospital.state import COUNT_KEYS
from bedcore.scenario import FIELDS, Scenario
from bedcore.scenario.field import as_in_file
from bedcore.scenario.keys import KEYS
from bedcore.season.counts import period_start
from bedcore.season.file.transactions import Write
from bedcore.season.mornings import morning_of
from bedcore.season.snapshot import COUNTS, Snapshot, enter
from bedcore.season.texts import as_json
from bedcore.support.options import whole_number
from bedcore.support.wording import counted, day_name

MOST_PATIENTS = int(FIELDS["waiting_list.patients"].maximum)
_OF_BEDS = {"isolation_beds", "open_wards", "followed"}
_LONGEST_TEXT = 2000
_YEARS = range(1900, 2200)


def checked_day(day: date | str) -> date:
    checked = as_date(day, "day")
    if checked.year not in _YEARS:
        raise InputError(f"The day {checked} looks mistyped: check its year.")
    return checked


def enter_day(write: Write, snapshot: Snapshot, day: date, values: dict[str, object]) -> None:
    given = {name: _checked(snapshot.scenario, name, v) for name, v in values.items() if v is not None}
    if not given:
        raise InputError("There is nothing to record: give a count, the beds or the referrals.")
    held = {name: entry for name in given if (entry := snapshot.typed.get(name, {}).get(day))}
    differing = {name for name, value in given.items() if name not in held or held[name].value != value}
    again = {name for name, entry in held.items() if entry.revision < _restated_at(snapshot, name)}
    if "isolation_beds" in given and day in snapshot.advised and day not in snapshot.before_answers:
        again.add("isolation_beds")  # It answers the advice, even if it only confirms an earlier record.
    # What was said of the old value does not hold of the new.
    if "referrals" in differing:
        given.setdefault("paid", None)
        again.add("paid")
    if "isolation_beds" in given:
        given.setdefault("open_wards", None)
        given.setdefault("followed", None)
        if _OF_BEDS & (differing | again) or given["followed"]:
            again |= {name for name in _OF_BEDS if given[name] is not None}
    for name, value in given.items():
        when = period_start(snapshot, day) if name in COUNTS else day
        if name == "neighbours":
            when = period_start(snapshot, day) + timedelta(snapshot.period_days - 1)
        enter(write, snapshot, when, name, None if value == "" else value, again=name in again)


def _restated_at(snapshot: Snapshot, quantity: str) -> int:
    """Once the scenario has changed what a figure means, entering the same number again is news."""
    keys = (
        ("beds.isolation", "beds.wards") if quantity == "isolation_beds" else (COUNT_KEYS.get(quantity, ""),)
    )
    return max(map(snapshot.changed_at, keys))


def _checked(scenario: Scenario, name: str, value: object) -> object:
    if name in ("note", "why"):
        if not isinstance(value, str) or len(value) > _LONGEST_TEXT:
            raise InputError(f"{name} must be text of at most {_LONGEST_TEXT:,} characters.")
        return value.strip()
    if name in ("open_wards", "followed"):
        return value
    if name == "paid":
        if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) < math.inf:
            raise InputError(f"spent must be an amount of 0 or more, not {value!r}.")
        return float(value)
    is_of_beds = name in ("isolation_beds", "ordinary_patients")
    return whole_number(name, value, 0, scenario.beds.total if is_of_beds else MOST_PATIENTS)


def checked_scenario(scenario: object) -> Scenario:
    if not isinstance(scenario, Scenario):
        raise InputError(f"A season takes a Scenario, not a {type(scenario).__name__}. Load the file first.")
    return scenario


def enter_scenario(
    write: Write, snapshot: Snapshot, scenario: Scenario, why: str, base: Scenario | None
) -> None:
    if base is not None and base.to_toml() != snapshot.scenario.to_toml():
        # Someone else has changed it meanwhile. Their keys stay, and each mark of a guess follows its key.
        mine = {key: scenario.get(key) for key in KEYS if scenario.get(key) != base.get(key)}
        confirmed = set(base.made_up) - set(scenario.made_up)
        guesses = tuple(key for key in snapshot.scenario.made_up if key not in confirmed)
        scenario = snapshot.scenario.replace(mine | {"notes.made_up": guesses or None})
    if (toml := scenario.to_toml()) == snapshot.scenario.to_toml():
        return
    _refuse_a_moved_on_copy(snapshot, scenario)
    write.add("scenarios", toml, why)
    for key in FIELDS:
        old, new = snapshot.scenario.get(key), scenario.get(key)
        if old != new:
            write.add("changes", key, as_json(as_in_file(old)), as_json(as_in_file(new)))


def _refuse_a_moved_on_copy(snapshot: Snapshot, scenario: Scenario) -> None:
    """An export of the season starts later, with the referrals made taken off its budget and its limit."""
    start, own = scenario.horizon.start, snapshot.scenario
    if start is None or start == own.horizon.start:
        return
    made = sum(count for day, count in snapshot.values("referrals").items() if day <= start)
    budgets = scenario.goals.subsidy_budget, own.goals.subsidy_budget
    has_less_money = budgets[0] is not None and budgets[1] is not None and budgets[0] < budgets[1]
    morning, limit = morning_of(snapshot, start - timedelta(1)), scenario.limits.max_referrals
    has_less_room = morning and morning.state.referred and limit == morning.scenario.limits.max_referrals
    if made and (has_less_money or has_less_room):
        raise InputError(
            f"This scenario starts on {day_name(start)} with less to spend or refer, as an export of the "
            f"season does, so the {counted(made, 'referral')} already made would count twice. Edit the whole "
            "season's scenario instead, or change the first day and the rest one at a time."
        )
