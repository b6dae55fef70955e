"""Faults that seasons have had. Each check returns whether the result is right. The data are synthetic."""

import re
import subprocess
import sys
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pytest

import bedcore
from bedcore import Season

MONDAY = date(2025, 11, 3)
THEATRES_CLOSE = MONDAY + timedelta(weeks=7)
FAST = {"resolution": "draft", "paths": 500, "threads": 1}
SURGE = np.r_[np.full(28, 12), np.geomspace(12, 60, 14)]
CHECKS = {}


def check(function):
    CHECKS[function.__name__] = function
    return function


def day(number: int) -> date:
    return MONDAY + timedelta(number)


def general(changes: dict | None = None) -> bedcore.Scenario:
    """With a price for shortages, which solves sooner than a goal, and a list worth referring from."""
    prices = {"goals.shortage_risk": None, "costs.shortage": 20_000, "costs.waiting.linear": 3000}
    return bedcore.example("general-hospital").replace({"horizon.start": MONDAY} | prices | (changes or {}))


def district(changes: dict) -> bedcore.Scenario:
    daily = {
        "horizon.start": MONDAY,
        "horizon.periods": 6,
        "horizon.peak_period": [2, 4],
        "horizon.review_days": 1,
    }
    return bedcore.example("district-hospital").replace(daily | changes)


def limited_to_24(changes: dict) -> bedcore.Scenario:
    limits = {"limits.conversion_delay": None, "limits.conversion_days": 2, "limits.max_conversions": 24}
    return district(limits | {"ordinary_ward.patients": 400} | changes)


def counts(last: date, level=(9,) * 42) -> bedcore.History:
    """Daily counts that end on `last`, with a census near `level`."""
    census = np.round(level) + np.random.default_rng(1).integers(-1, 2, len(level))
    admissions = np.maximum(np.round(np.diff(census, prepend=census[0]) + census / 8), 0)
    days = [last - timedelta(back) for back in reversed(range(len(census)))]
    return bedcore.History(days, admissions, census, period_days=1)


def new_season(scenario: bedcore.Scenario, history: bedcore.History | None = None, name="winter") -> Season:
    season = Season.create(f"{name}.bedcore", scenario)
    if history is not None:
        season.add_history(history)
    return season


def weekly_season(weeks: range) -> Season:
    season = new_season(general())
    for count, week in enumerate(weeks, 7):
        season.record(day(7 * week), admissions=count, census=count + 1, period_days=7)
    return season


def says(cause: str, *texts: str) -> bool:
    return any(re.search(cause, " ".join(text.split()), re.IGNORECASE) for text in texts)


def refuses(cause: str, action) -> bool:
    """Whether `action` is refused with a message that names the cause. Any other error is raised."""
    try:
        action()
    except bedcore.InputError as error:
        if not says(cause, str(error)):
            raise
        return True
    return False


def command(line: str, statuses=(0,)) -> str:
    """All that a command prints."""
    run = subprocess.run(
        [sys.executable, "-B", "-m", "bedcore", *line.split()], capture_output=True, text=True
    )
    if run.returncode not in statuses:
        raise RuntimeError(run.stderr)
    return run.stdout + run.stderr


def theatres_close_on_time(advice) -> bool:
    closing = advice.scenario.period_starts()[advice.scenario.limits.max_electives.index(40)]
    return abs((closing - THEATRES_CLOSE).days) <= 3


@check
def refit_of_a_week_is_not_ready_overnight():
    season = new_season(district({"limits.conversion_delay": 1}), counts(day(0), np.geomspace(6, 24, 42)))
    season.record(day(0), isolation_beds=48)
    return season.advise(log=False, **FAST).usable_beds_not_acting[:6].tolist() == [24] * 6


@check
def late_counts_keep_the_weeks_referral_limit():
    season = new_season(general({"goals.subsidy_budget": None}), counts(day(3)))
    season.record(day(7), referrals=40)
    return season.advise(day(7), log=False, **FAST).decision.referrals == 0


@check
def late_counts_keep_the_dates_of_lists():
    season = new_season(general(), counts(day(2)))
    return theatres_close_on_time(season.advise(day(6), log=False, **FAST))


@check
def conversion_limit_holds_after_a_return():
    season = new_season(limited_to_24({"beds.isolation": 60}), counts(day(1), SURGE))
    season.record(day(0), isolation_beds=36)
    season.record(day(1), isolation_beds=60)
    return season.advise(log=False, **FAST).decision.to_isolation == 0


@check
def conversion_limit_counts_the_scenarios_own_refit():
    scenario = limited_to_24({"beds.isolation": 48, "beds.refitting": [{"beds": 24, "ready": day(1)}]})
    season = new_season(scenario, counts(day(0), SURGE))
    season.record(day(0), isolation_beds=48)
    return season.advise(log=False, **FAST).decision.to_isolation == 0


@check
def friday_keeps_this_weeks_referral_limit():
    season = new_season(general({"limits.max_referrals": [0] + [40] * 15}), counts(day(3)))
    return season.advise(log=False, **FAST).decision.referrals == 0


@check
def patients_move_on_with_admissions_alone():
    level = np.r_[np.full(21, 1.1), np.geomspace(1.1, 7, 28), np.full(14, 7)]
    admissions = np.round(level) + np.random.default_rng(0).integers(-1, 2, 63)
    history = bedcore.History([day(number) for number in range(-21, 42)], admissions, None, period_days=1)
    hospital = general({"isolation_ward.patients": 9, "beds.isolation": 64, "ordinary_ward.patients": 330})
    season = new_season(hospital, history.until(day(-1)))
    season.add_history(history)
    return abs(season.advise(log=False, **FAST).patients_now / 57 - 1) <= 0.2


@check
def short_daily_file_keeps_the_weeks():
    season, added = weekly_season(range(12)), []
    refuses("week", lambda: added.append(season.add_history(counts(day(86), [19] * 3))))
    counted = {row["day"] for row in season.log() if row["census"] is not None}
    warned = any(says(r"week|remov|replac|dropp|hid", each.summary(), *each.notes) for each in added)
    return warned or all(day(7 * week) in counted for week in range(12))


@check
def spend_does_not_depend_on_the_order_typed():
    season = new_season(general())
    season.record(day(2), referrals=20)
    season.record(day(0), referrals=20)
    return round(season.spending().spent) == 164_000


@check
def withdrawing_referrals_reprices_the_week():
    season = new_season(general())
    season.record(day(0), referrals=20)
    season.record(day(2), referrals=20)
    season.withdraw(day(0))
    return round(season.spending().spent) == 78_000


@check
def following_advice_keeps_to_the_budget():
    season = new_season(
        general({"goals.subsidy_budget": 122_000, "costs.waiting.linear": 9000}), counts(day(0))
    )
    season.record(day(0), referrals=25)
    season.advise(**FAST)
    season.done()
    return season.spending().left >= 0


@check
def referrals_made_after_the_last_count_are_counted():
    season = new_season(general({"goals.subsidy_budget": 170_000}), counts(day(-1)))
    season.record(day(2), referrals=40)
    season.advise(**FAST)
    season.done()
    return sum(row["referrals"] or 0 for row in season.log()) <= 40 and season.spending().left >= 0


@check
def weekly_advice_starts_from_the_beds_of_its_day():
    season = weekly_season(range(-6, 0))
    season.record(day(0), isolation_beds=36)
    season.record(day(2), isolation_beds=64)
    advice = season.advise(log=False, **FAST)
    that_morning = 12 if advice.day <= day(0) else 36 if advice.day <= day(2) else 64
    return advice.scenario.beds.isolation in (that_morning, 64)


@check
def weekly_done_after_a_midweek_change_keeps_the_spend():
    season = weekly_season(range(-6, 0))
    season.advise(**FAST)
    season.done()
    spent = season.spending().spent
    season.record(day(2), isolation_beds=64)
    season.advise(**FAST)
    refuses("already|recorded", season.done)
    return season.spending().spent >= spent > 0


@check
def same_site_from_the_command_and_python_is_one_source():
    for name, numbers in (("whole.csv", range(-60, 0)), ("recent.csv", range(-7, 7))):
        rows = [f"{day(n)},{site},{2 + n % 3},{20 + n % 4}\n" for n in numbers for site in ("North", "South")]
        Path(name).write_text("date,site,admissions,census\n" + "".join(rows))
    season = new_season(general())
    command("season add winter.bedcore whole.csv --where site=North")
    season.add_file("recent.csv", where={"site": "North"})
    return len(season.history) == 67


@check
def export_then_change_does_not_spend_twice():
    season = new_season(general(), counts(day(13)))
    season.record(day(0), referrals=40)
    command("season export winter.bedcore copy.toml")
    printed = command("season change winter.bedcore copy.toml", statuses=(0, 2))
    if says(r"\bexport|moved on|as-set|twice|already (been )?spent|what (is|was) left|whole season", printed):
        return True
    return round(season.spending().left) == 236_000 and not says(r"\berror\b", printed)


@check
def carrying_a_scenario_forward_keeps_the_dates_of_lists():
    scenario, history = general({"goals.subsidy_budget": None}), counts(day(6))
    for morning in range(8):
        advice = bedcore.today(scenario, history, day(morning - 1), **FAST)
        scenario = scenario.replace({"horizon.start": advice.day} | advice.changes)
    return theatres_close_on_time(advice)


@check
def looking_back_does_not_move_the_seasons_start():
    season = new_season(
        general({"horizon.start": None, "goals.subsidy_budget": None}), counts(day(-1), [9] * 70)
    )
    season.advise(**FAST)
    season.done()
    periods = season.current_scenario().horizon.periods
    refuses(r"\blog|before the season|first day", lambda: season.advise(day(-36), **FAST))
    return season.current_scenario().horizon.periods == periods


@check
def shrinking_an_open_ward_takes_its_beds_away():

    def wards(elm: int) -> dict:
        return {
            "beds.wards": [{"name": n, "beds": b} for n, b in (("Side rooms", 12), ("Elm", elm), ("Oak", 28))]
        }

    season = new_season(general(wards(24)), counts(day(9)))
    season.record(day(0), isolation_beds=36)
    if refuses(r"Elm|\bwards?\b", lambda: season.change_scenario(season.scenario.replace(wards(18)))):
        return True
    advice = season.advise(log=False, **FAST)
    cause = (
        r"Elm\b.*(shr[aiu]nk|smaller|fewer|\b24\b)|\b36 \w*.?beds.*\b30\b|recorded.*\bward|part(ly| of).*Oak"
    )
    return advice.usable_beds_not_acting[0] == 30 or says(cause, *advice.warnings, *advice.notes)


def mistyped_day_is_caught(days_ahead: int) -> bool:
    today = date.today()
    cause = (
        r"future\b|after today|later than today|not (yet )?(happened|come)|days? (ahead|from now)|mistyped"
    )
    season = new_season(general({"horizon.start": today - timedelta(14)}), counts(today - timedelta(2)))
    if refuses(cause, lambda: season.record(today + timedelta(days_ahead), admissions=1, census=9)):
        return season.next_day == today - timedelta(1)
    advice = season.advise(log=False, **FAST)
    return advice.day <= today or says(cause, *advice.warnings, *advice.notes)


@check
def count_typed_for_next_week_is_caught():
    return mistyped_day_is_caught(10)


@check
def count_typed_for_next_year_is_caught():
    return mistyped_day_is_caught(364)


@check
def old_advice_says_that_it_is_old():
    today = date.today()
    new_season(general({"horizon.start": today - timedelta(14)}), counts(today - timedelta(8)))
    printed = command(
        "season advise winter.bedcore --no-log --resolution draft --paths 500 --threads 1", (0, 2)
    )
    age = (
        r"(days?|week) (ago|old|late|behind)|out of date|stale|no counts (since|after|for)|counts (end|stop)"
    )
    return says(age, printed)


@pytest.mark.parametrize("name", CHECKS)
def test_the_fault_is_gone(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert CHECKS[name]()
