"""What a person enters: checked, then written."""

import math
from dataclasses import replace
from datetime import date
from numbers import Real

from bedcore.data.arrays import as_date
from bedcore.errors import InputError
from bedcore.scenario import FIELDS, Scenario
from bedcore.scenario.field import as_in_file
from bedcore.scenario.keys import KEYS
from bedcore.season.counts import period_start
from bedcore.season.file.transactions import Write
from bedcore.season.snapshot import COUNTS, Snapshot, enter
from bedcore.season.spending import cost_of_referrals
from bedcore.season.texts import as_json
from bedcore.support.options import whole_number

_MOST_PATIENTS = int(FIELDS["waiting_list.patients"].maximum)
_LONGEST_TEXT = 2000
_YEARS = range(1900, 2200)
# These also stand in the scenario, so entering the same number again may be news.
_SCENARIO_KEYS = {
    "isolation_beds": "beds.isolation",
    "waiting": "waiting_list.patients",
    "ordinary_patients": "ordinary_ward.patients",
}


def checked_day(day: date | str) -> date:
    checked = as_date(day, "day")
    if checked.year not in _YEARS:
        raise InputError(f"The day {checked} looks mistyped: check its year.")
    return checked


def enter_day(write: Write, snapshot: Snapshot, day: date, values: dict[str, object]) -> None:
    given = {
        name: _checked(snapshot.scenario, name, value) for name, value in values.items() if value is not None
    }
    if not given:
        raise InputError("There is nothing to record: give a count, the beds or the referrals.")
    referrals, earlier = given.get("referrals"), snapshot.typed.get("referrals", {}).get(day)
    if isinstance(referrals, int) and (earlier is None or earlier.value != referrals):
        given.setdefault("spent", cost_of_referrals(snapshot, day, referrals))
    for name, value in given.items():
        entry = snapshot.typed.get(name, {}).get(day)
        if entry and entry.revision < snapshot.changed_at.get(_SCENARIO_KEYS.get(name, ""), 0):
            snapshot = replace(snapshot, typed=snapshot.typed | {name: {}})
        enter(
            write,
            snapshot,
            period_start(snapshot, day) if name in COUNTS else day,
            name,
            None if value == "" else value,
        )


def _checked(scenario: Scenario, name: str, value: object) -> object:
    if name in ("note", "why"):
        if not isinstance(value, str) or len(value) > _LONGEST_TEXT:
            raise InputError(f"{name} must be text of at most {_LONGEST_TEXT:,} characters.")
        return value.strip()
    if name == "spent":
        if isinstance(value, bool) or not isinstance(value, Real) or not 0 <= float(value) < math.inf:
            raise InputError(f"spent must be an amount of 0 or more, not {value!r}.")
        return float(value)
    is_of_beds = name in ("isolation_beds", "ordinary_patients")
    return whole_number(name, value, 0, scenario.beds.total if is_of_beds else _MOST_PATIENTS)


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
    write.add("scenarios", toml, why)
    for key in FIELDS:
        old, new = snapshot.scenario.get(key), scenario.get(key)
        if old != new:
            write.add("changes", key, as_json(as_in_file(old)), as_json(as_in_file(new)))
