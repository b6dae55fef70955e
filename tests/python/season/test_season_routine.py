import json
import shutil
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import openpyxl
import pytest

import bedcore
from bedcore.data.history import regrouped
from bedcore.scenario import Refit
from bedcore.season import Season
from bedcore.season.review import whole_action

QUICK = {"resolution": "draft", "paths": 200}
MONDAY = date(2026, 11, 2)


def day(index):
    return MONDAY + timedelta(index)


def test_thirty_days_reopened_each_morning(season, path, sample, tmp_path):
    first = int(sample.census.argmax()) - 25
    days = sample.starts[first : first + 30]
    season.add_history(sample.until(days[0] - timedelta(1)))
    given, beds, referred = {}, 12, 0
    for index, today in enumerate(days, first):
        with Season.open(path) as reopened:
            advice = given[today] = reopened.advise(**QUICK)
            assert (advice.day, advice.scenario.beds.isolation) == (today, beds)
            if today == days[9]:
                beds, referrals = 60, advice.decision.referrals + 2
                reopened.did_instead(isolation_beds=beds, referrals=referrals, why="=The board asked")
            else:
                beds, referrals = advice.decision.isolation_beds, advice.decision.referrals
                reopened.done()
            referred += referrals
            slip = 2 * (today == days[14])
            reopened.record(today, sample.admissions[index] + slip, sample.census[index])
            if today == days[16]:
                reopened.record(days[14], admissions=sample.admissions[first + 14])

    season = Season.open(path)
    log = season.log()[-30:]
    assert season.history == sample.until(days[-1])
    assert [(row["day"], row["advice"]) for row in log] == [(day, whole_action(given[day])) for day in days]
    assert ["refer" in row["advice"] for row in log] == [given[day].decision.referrals > 0 for day in days]
    assert {row["version"] for row in log} == {bedcore.__version__}
    assert [(row["day"], row["why"]) for row in log if not row["followed"]] == [(days[9], "=The board asked")]
    assert [row["day"] for row in log if row["corrected"]] == [days[14]]
    assert len({row["isolation_beds"] for row in log}) > 2
    assert season.spending().spent == 1000 * referred > 0

    held = [
        low <= census <= high
        for index, advice in enumerate(given.values())
        for low, high, census in zip(
            advice.quantile(0.05),
            advice.quantile(0.95),
            sample.census[first + index : first + 30],
            strict=False,
        )
    ]
    assert (season.coverage().checked, season.coverage().within_90) == (
        len(held),
        pytest.approx(np.mean(held)),
    )

    season.export(tmp_path / "winter.xlsx")
    book = openpyxl.load_workbook(tmp_path / "winter.xlsx")
    assert (book["Advice"].max_row, book["Forecasts"].max_row) == (31, 30 * 14 + 1)
    assert [cell.data_type for row in book["Log"] for cell in row if cell.value == "=The board asked"] == [
        "s"
    ]
    season.export(tmp_path / "winter.json")
    assert len(json.loads((tmp_path / "winter.json").read_text())["corrections"]) == 1


def test_advice_is_todays_and_is_logged_once_and_survives_being_followed(season, sample, hospital):
    history = sample.until(sample.starts[sample.census.argmax()])
    season.add_history(history)
    draft = season.advise(log=False, **QUICK)
    assert draft.decision == bedcore.today(hospital, history, **QUICK).decision
    assert draft.decision.to_isolation > 0 and season.log()[-1]["advice"] is None
    season.log_advice(draft)
    season.done()
    written = season.revision
    assert season.advise(**QUICK).summary() == draft.summary()
    season.done()
    tried = season.advise(scenario=hospital.replace({"limits.max_referrals": 0}), **QUICK)
    assert (season.revision, tried.decision.referrals) == (written, 0)
    page = season.sheet()
    assert "St &lt;Anne&#x27;s&gt;" in page and draft.action() in page and page.count("<tr>") == 15
    assert "a refit takes 3 days (“A refit takes”)" in page


@pytest.mark.parametrize("name", ["daily", "weekly"])
def test_the_sheet_prints_advice_that_an_earlier_release_logged(name, tmp_path):
    season = Season.open(shutil.copy(Path(__file__).parents[2] / f"releases/2/{name}.bedcore", tmp_path))
    page = season.sheet()
    assert [row["advice"] for row in season.log() if row["advice"]][-1] in page
    assert "What the beds cost" not in page and "None" not in page


def test_a_weeks_referrals_are_advised_once(season, sample):
    first = len(sample) - 9
    season.change_scenario(
        season.scenario.replace({"waiting_list.patients": 150})
    )  # Too long to clear itself.
    season.add_history(sample.until(sample.starts[first - 1]))
    advised = []
    for index in range(first, first + 8):
        advised.append(season.advise(**QUICK).decision.referrals)
        season.did_instead(referrals=min(advised[-1], 4))
        season.record(sample.starts[index], sample.admissions[index], sample.census[index])
    assert 4 < advised[0] <= 10
    assert advised[:7] == [max(advised[0] - 4 * day, 0) for day in range(7)]
    assert advised[7] > 4


def test_a_weekly_season_advises_and_judges_its_forecasts_by_the_week(season, sample):
    weeks = regrouped(sample, 7)
    season.add_history(bedcore.History(weeks.starts[:-1], weeks.admissions[:-1], weeks.census[:-1]))
    advice = season.advise(**QUICK)
    season.done()
    season.record(season.next_day, weeks.admissions[-1], weeks.census[-1])
    assert (advice.day, advice.daily) == (weeks.starts[-1], False)
    assert [(row["ahead"], row["census"]) for row in season.forecasts()[:2]] == [
        (7, weeks.census[-1]),
        (14, None),
    ]
    assert season.advise(**QUICK).scenario.beds.isolation == advice.decision.isolation_beds


def test_the_scenario_moves_on_with_the_days(path, hospital):
    changes = {"horizon.start": MONDAY, "horizon.peak_period": [3, 5], "goals.subsidy_budget": 50_000}
    lists = {"limits.max_electives": [30, 31, 32, 33, 34, 35, 36, 37], "costs.subsidy.quadratic": 10}
    season = Season.create(path, hospital.replace(changes | lists | {"notes.made_up": ["all"]}))
    season.record(day(0), isolation_beds=24, referrals=4)
    season.record(day(1), referrals=6, waiting=44)
    season.record(day(12), isolation_beds=48, referrals=1, spent=750)
    season.record(day(13), 3, 21, isolation_beds=36)
    now = season.current_scenario()
    assert (now.horizon.start, now.horizon.periods, now.horizon.peak_period) == (day(14), 6, (1, 3))
    assert now.limits.max_electives == (32, 33, 34, 35, 36, 37)
    assert (now.beds.isolation, now.beds.refitting) == (36, (Refit(12, day(15)),))
    assert (now.isolation_ward.patients, now.ordinary_ward.patients, now.waiting_list.patients) == (
        21,
        64,
        44,
    )
    assert now.goals.subsidy_budget == 50_000 - (10 * 1000 + 10 * 10**2) - 750
    assert "goals.subsidy_budget" in now.made_up and "waiting_list.patients" not in now.made_up
    assert (
        season.spending().summary() == "£11,750 spent on 11 referrals: £38,250 left of the budget of £50,000."
    )
    assert season.current_scenario(as_of=day(0)).beds.refitting == (Refit(12, day(3)),)

    season.change_scenario(
        season.scenario.replace({"waiting_list.patients": 90, "goals.subsidy_budget": 9000})
    )
    season.record(day(70), 3, 21)
    late = season.current_scenario()
    assert (late.waiting_list.patients, late.goals.subsidy_budget, late.beds.refitting) == (90, 0, None)
    assert late.limits.max_electives == (37,) * 4


def test_an_old_waiting_list_and_a_season_past_its_end_are_warned_of(season, sample):
    season.add_history(sample)
    season.record(day(-70), referrals=5)
    said = " ".join(season.advise(**QUICK).warnings)
    assert "since before 24 Aug 2026, and has had 5 referrals" in said and "to end on 18 Oct 2026" in said
    season.record(day(-3), waiting=50)
    assert "has not been counted" not in " ".join(season.advise(**QUICK).warnings)


def test_there_is_no_advice_without_counts_and_nothing_to_follow_without_advice(season):
    for use, fault in (
        (season.advise, "no counts"),
        (season.done, "No advice"),
        (season.refresh, "no data file"),
    ):
        with pytest.raises(bedcore.InputError, match=fault):
            use()
