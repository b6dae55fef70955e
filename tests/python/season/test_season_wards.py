import shutil
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import pytest

import bedcore
from bedcore import InputError, Scenario
from bedcore.scenario import NamedWard, Refit
from bedcore.season import Season
from bedcore.support import clock

QUICK = {"resolution": "draft", "paths": 200, "log": False}
MONDAY = date(2026, 11, 2)
WARDS = [
    NamedWard("Side rooms", 6, days=0),
    NamedWard("51", 20),
    NamedWard("43", 14),
    NamedWard("7", 9, days=1),
]


def day(index):
    return MONDAY + timedelta(index)


def counts(last, census):
    days = [day(last - back) for back in reversed(range(len(census)))]
    return bedcore.History(days, None, np.round(census), period_days=1, trusted=days)


@pytest.fixture
def hospital(hospital):
    beds = {"beds.wards": WARDS, "beds.isolation": 6, "ordinary_ward.patients": 40}
    return hospital.replace({"horizon.start": MONDAY} | beds)


@pytest.fixture
def season(path, hospital):
    return Season.create(path, hospital)


def edit(season, ward_name, **changes):
    wards = [replace(w, **changes) if w.name == ward_name else w for w in season.scenario.beds.wards]
    season.change_scenario(season.scenario.replace({"beds.wards": wards}))


def test_the_ward_that_opened_is_the_one_shown_refitting(season):
    season.add_history(counts(0, [15] * 30))
    season.record(day(0), open_wards=["side  ROOMS", "43"])
    advice = season.advise(**QUICK)
    assert advice.usable_beds_not_acting[:4].tolist() == [6, 6, 20, 20]
    assert (advice.wards[2].state, advice.wards[2].ready) == ("refitting", day(3))
    exported = Scenario.from_toml(season.current_scenario().to_toml())
    assert [ward.open for ward in exported.beds.wards] == [True, False, True, False]
    assert (exported.format, exported.beds.refitting) == (3, (Refit(14, day(3)),))


@pytest.mark.parametrize(("until", "opened"), [(1, "51"), (20, "43")])
def test_an_unavailable_ward_is_passed_over_until_its_day(season, hospital, until, opened):
    season.add_history(counts(0, np.linspace(4, 12, 30)))
    edit(season, "51", unavailable_until=day(until))
    advice = season.advise(**QUICK | {"log": True})
    assert advice.decision.wards[0].name == opened
    season.done()
    assert list(season.open_beds(day(1)))[1] == opened


def test_a_shortage_that_an_unavailable_ward_causes_names_it(season):
    season.add_history(counts(0, [38] * 30))
    season.record(day(-9), open_wards=["Side rooms", "43", "7"])
    edit(season, "51", unavailable_until=day(20))
    advice = season.advise(**QUICK)
    assert advice.decision.isolation_beds == 29 and "51 is unavailable until 22 Nov 2026" in advice.danger
    # The third week has the ward's 20 beds for its last two days.
    assert advice.plan.run.isolation_beds[:, :4].max(axis=0).tolist() == [29, 29, 35, 49]


def test_side_rooms_serve_at_once_and_a_ward_after_its_days(season):
    season.add_history(counts(0, [16] * 30))
    season.record(day(-9), open_wards=[])
    advice = season.advise(**QUICK)
    assert advice.usable_beds[:4].tolist() == [6, 15, 15, 49]
    assert "7 is ready sooner than 51 and 43" in advice.summary()
    assert (advice.shortage_chance == (advice.patients > advice.usable_beds).mean(axis=0)).all()


def test_open_wards_stay_open_through_edits_to_the_list(season):
    season.record(day(0), isolation_beds=26)
    edit(season, "51", beds=16)
    assert season.open_beds(day(1)) == {"Side rooms": 6, "51": 16}
    edit(season, "51", name="Birch", beds=24, unavailable_until=day(30))
    wards = season.scenario.beds.wards
    season.change_scenario(season.scenario.replace({"beds.wards": [wards[0], *wards[:0:-1]]}))
    edit(season, "Side rooms", beds=4)
    assert season.open_beds(day(1)) == {"Side rooms": 4, "Birch": 24}
    assert season.current_scenario(day(1)).beds.refitting == (Refit(24, day(3)),)
    season.change_scenario(season.scenario.replace({"beds.isolation": 4}))
    assert season.open_beds(day(1)) == {"Side rooms": 4, "Birch": 24}
    season.change_scenario(season.scenario.replace({"beds.isolation": 13}))
    assert season.open_beds(day(1)) == {"Side rooms": 4, "7": 9}


def test_an_open_ward_that_leaves_the_list_is_warned_of(season):
    season.add_history(counts(0, [3] * 30))
    season.record(day(0), open_wards=["Side rooms", "7"])
    season.change_scenario(season.scenario.replace({"beds.wards": WARDS[:3]}))
    advice = season.advise(**QUICK)
    assert advice.scenario.beds.isolation == 6 and "no longer has 7" in advice.summary()


def test_a_late_correction_outlives_the_advice_followed_since(season):
    history = counts(3, [18] * 30)
    edit(season, "7", days=None)
    season.change_scenario(season.scenario.replace({"costs.shortage": 8000}))
    for index in range(3):
        season.add_history(history.until(day(index - 1)))
        season.advise(**QUICK | {"log": True})
        season.done()
    assert season.open_beds(day(2)) == {"Side rooms": 6, "51": 20}
    for names in (["Side rooms", "43"], ["Side rooms", "43", "7"]):
        season.record(day(0), open_wards=names)
        assert list(season.open_beds(day(2))) == names
        assert [row["followed"] for row in season.log()[-2:]] == [True, True]
    season.record(day(1), open_wards=["51"])
    season.record(day(0), open_wards=["7"])
    assert list(season.open_beds(day(2))) == ["51"]


def test_done_opens_the_advised_ward_whatever_was_corrected_meanwhile(season):
    season.add_history(counts(0, np.linspace(2, 9, 30)))
    edit(season, "7", days=None)
    assert [ward.name for ward in season.advise(**QUICK | {"log": True}).decision.wards] == ["51"]
    season.record(day(0), open_wards=["Side rooms", "7"])
    season.done()
    assert season.open_beds(day(1)) == {"Side rooms": 6, "51": 20, "7": 9}


def test_old_advice_that_is_done_today_starts_its_refit_today(season):
    season.add_history(counts(0, np.linspace(2, 9, 30)))
    edit(season, "7", days=None)
    season.advise(**QUICK | {"log": True})
    season.done(on=day(4))
    advice = season.advise(**QUICK)
    assert (advice.day, advice.usable_beds_not_acting[:4].tolist()) == (day(4), [6, 6, 6, 26])


def test_what_was_done_before_the_advice_is_its_starting_point(season):
    season.change_scenario(season.scenario.replace({"waiting_list.patients": 900}))
    season.add_history(counts(-1, [12] * 30))
    season.record(day(0), open_wards=["Side rooms", "43"], referrals=4, spent=100)
    advice = season.advise(**QUICK | {"log": True})
    assert (advice.scenario.beds.isolation, advice.decision.referrals) == (20, 6)
    assert not season.log()[-1]["answered"]
    season.done()
    assert "43" in season.open_beds(day(0)) and season.spending().spent == 100 + 6 * 1000
    assert season.advise(**QUICK).summary() == advice.summary()


@pytest.mark.parametrize("period_days", [1, 7])
def test_a_return_cancels_a_refit_before_it_closes_a_ready_ward(season, period_days):
    for index in range(-35, 0, period_days):
        season.record(day(index), census=10, period_days=period_days)
    season.record(day(-9), open_wards=["Side rooms", "43"])
    season.record(day(-1), open_wards=["Side rooms", "51", "43"])
    season.change_scenario(season.scenario.replace({"limits.max_isolation": 30}))
    advice = season.advise(**QUICK)
    assert ([ward.name for ward in advice.decision.wards], advice.usable_beds[0]) == (["51"], 20)


def test_restating_the_beds_ends_no_refit_and_outlasts_earlier_corrections(season):
    season.record(day(-20), isolation_beds=6)
    season.record(day(0), isolation_beds=26)
    season.change_scenario(season.scenario.replace({"beds.isolation": 40}))
    season.record(day(-20), isolation_beds=0)
    beds = season.current_scenario(day(0)).beds
    assert (beds.isolation, sum(refit.beds for refit in beds.refitting)) == (40, 20)
    assert season.open_beds(day(-19)) == {}
    edit(season, "51", open=False)
    assert "51" not in season.open_beds(day(1))


def test_a_scenario_that_is_tried_gives_what_it_would_once_saved(season):
    season.change_scenario(season.scenario.replace({"goals.subsidy_budget": 50_000}))
    season.add_history(counts(3, [12] * 30))
    season.record(day(0), isolation_beds=26, referrals=5, waiting=70)
    wards = [WARDS[0], NamedWard("Birch", 15), *WARDS[2:]]
    other = season.scenario.replace(
        {"beds.wards": wards, "costs.subsidy.linear": 3000, "waiting_list.patients": 9}
    )
    tried = season.advise(scenario=other, **QUICK)
    season.change_scenario(other)
    assert tried.scenario == season.advise(**QUICK).scenario
    assert (tried.scenario.goals.subsidy_budget, tried.scenario.beds.isolation) == (45_000, 21)


def test_recording_an_earlier_day_does_not_move_the_weeks(path, hospital):
    season = Season.create(path, hospital.replace({"horizon.start": None, "waiting_list.patients": 900}))
    season.add_history(counts(-1, [3] * 30))
    assert season.advise(**QUICK | {"log": True}).decision.referrals == 10
    season.done()
    season.record(day(-5), open_wards=["Side rooms"])
    assert season.advise(day(1), **QUICK).decision.referrals == 0


def test_conversions_used_up_are_named_as_the_obstacle(season):
    season.change_scenario(season.scenario.replace({"limits.max_conversions": 20}))
    season.add_history(counts(3, [30] * 30))
    season.record(day(0), isolation_beds=26)
    assert "20 of the 20 beds that can convert in a week just have" in season.advise(**QUICK).danger


def test_counts_and_actions_are_withdrawn_apart_and_withdrawn_advice_is_passed_over(season):
    season.add_history(counts(-1, [3] * 30))
    season.record(day(5), census=3, isolation_beds=9, referrals=2)
    assert "Only 3 of the 20 beds in 51" in season.advise(**QUICK | {"log": True}).summary()
    season.withdraw(day(5), only="counts")
    assert (season.next_day, season.spending().spent) == (day(0), 2000)
    season.withdraw(day(5), only="actions")
    season.advise(**QUICK | {"log": True})
    assert "Monday 2 Nov 2026" in season.sheet()


@pytest.fixture
def advised(season):
    """Tuesday's advice, to open Ward 51 and refer 10, is logged."""
    edit(season, "7", days=None)
    season.change_scenario(
        season.scenario.replace(
            {"waiting_list.patients": 900, "limits.max_conversions": 20, "limits.min_isolation": 26}
        )
    )
    season.add_history(counts(0, np.linspace(2, 9, 30)))
    decision = season.advise(**QUICK | {"log": True}).decision
    assert (decision.isolation_beds, decision.referrals) == (26, 10)
    return season


def test_setting_the_total_to_what_was_done_ends_no_refit(advised):
    advised.done()
    advised.change_scenario(advised.scenario.replace({"beds.isolation": 26}))
    assert advised.advise(**QUICK | {"log": True}).usable_beds[0] == 6
    advised.done()
    assert advised.current_scenario(day(1)).beds.refitting == (Refit(20, day(4)),)


def test_a_refit_that_overruns_is_given_its_new_date(advised):
    advised.done()
    refits = [{"beds": 20, "ready": day(8)}]
    advised.change_scenario(advised.scenario.replace({"beds.isolation": 26, "beds.refitting": refits}))
    assert advised.current_scenario(day(1)).beds.refitting == (Refit(20, day(8)),)


def test_a_ward_returned_and_then_reopened_on_advice_is_refitted(advised):
    advised.record(day(-9), isolation_beds=26)
    advised.record(day(0), census=9)
    advised.record(day(1), census=10)
    advised.record(day(2), open_wards=["Side rooms"])
    assert advised.advise(**QUICK | {"log": True}).decision.to_isolation == 20
    advised.done()
    assert advised.current_scenario(day(2)).beds.refitting == (Refit(20, day(5)),)


def test_an_advice_is_done_once(advised):
    for _ in range(2):
        advised.done(on=day(3))
    assert advised.spending().spent == 10_000
    with pytest.raises(InputError, match="already recorded for 2026-11-05"):
        advised.done()


@pytest.mark.parametrize(
    ("since", "cause"),
    [
        (lambda season: season.record(day(0), referrals=1), "the most referrals"),
        (lambda season: season.record(day(0), open_wards=["Side rooms", "7"]), "the most conversions"),
        (
            lambda season: season.change_scenario(season.scenario.replace({"goals.subsidy_budget": 9999})),
            "budget",
        ),
        (
            lambda season: season.change_scenario(season.scenario.replace({"beds.wards": WARDS[::2]})),
            "listed",
        ),
    ],
)
def test_advice_that_later_records_have_outdated_cannot_be_done(advised, since, cause):
    since(advised)
    with pytest.raises(InputError, match=f"out of date.*{cause}"):
        advised.done()


def test_done_passes_over_the_advice_on_a_withdrawn_count(advised):
    advised.record(day(20), census=9)
    advised.advise(**QUICK | {"log": True})
    advised.withdraw(day(20))
    advised.advise(**QUICK | {"log": True})
    advised.done()
    assert [row["day"] for row in advised.log() if row["answered"]] == [day(1)]


def test_a_total_that_follows_a_resized_ward_swaps_no_wards(season):
    season.record(day(0), open_wards=["Side rooms", "43"])
    wards = [*WARDS[:2], NamedWard("43", 10), WARDS[3]]
    season.change_scenario(season.scenario.replace({"beds.wards": wards, "beds.isolation": 16}))
    assert season.open_beds(day(0)) == {"Side rooms": 6, "43": 10}


def test_referrals_made_before_the_advice_count_towards_it(season):
    season.add_history(counts(-1, [3] * 30))
    season.change_scenario(season.scenario.replace({"waiting_list.patients": 900}))
    season.record(day(0), referrals=4)
    advice = season.advise(**QUICK | {"log": True})
    season.done()
    assert (advice.decision.referrals, season.log()[-1]["referrals"], season.log()[-1]["followed"]) == (
        6,
        10,
        True,
    )
    assert season.advise(**QUICK).summary() == advice.summary()


@pytest.mark.parametrize(
    ("values", "fault"),
    [
        ({"open_wards": ["52"]}, "no ward called '52'. The wards are Side rooms, 51, 43 and 7"),
        ({"open_wards": ["51"], "isolation_beds": 26}, "those wards have 20 beds"),
        ({"open_wards": 51}, "names of wards"),
    ],
)
def test_wards_that_cannot_be_recorded_are_named(season, values, fault):
    with pytest.raises(InputError, match=fault):
        season.record(day(0), **values)
    assert season.log() == []


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"beds.wards": [{"name": "A", "beds": 6, "days": 8}]}, "A longer to get ready than a period"),
        ({"beds.wards": [{"name": "A", "beds": 6, "opened": True}]}, "may also give days, open and"),
        ({"beds.wards": [{"name": "A", "beds": 9, "open": True}], "beds.isolation": 6}, "have 9 beds"),
        ({"beds.refitting": [{"beds": 2, "ready": day(2), "ward": "43"}]}, "more beds in '43'"),
    ],
)
def test_a_wards_keys_are_checked(hospital, changes, fault):
    with pytest.raises(bedcore.ScenarioError, match=fault):
        hospital.replace(changes)


def test_the_weekly_plan_and_a_replay_know_the_wards_too(hospital, sample):
    wards = [
        WARDS[0],
        replace(WARDS[1], unavailable_until=date(2026, 3, 23)),
        WARDS[2],
        replace(WARDS[3], open=True),
    ]
    start = date(2026, 3, 9)
    marked = hospital.replace({"beds.wards": wards, "horizon.start": start, "isolation_ward.patients": 40})
    plan = bedcore.plan(marked, "draft", paths=100)
    assert [ward.name for ward in plan.decision.wards] == ["Side rooms", "43"]
    replayed = bedcore.replay(marked, sample, start, 3, resolution="draft", paths=20)
    for name in replayed.runs:
        held = replayed._days[name].held
        assert held[:14].max() <= 29
    assert replayed._days["optimal"].held[14] == 49


def test_dates_after_today_are_warned_of_until_they_are_withdrawn(season, path, monkeypatch):
    monkeypatch.setattr(clock, "today", lambda: day(1))
    file = path.with_name("returns.csv")
    rows = ["date,census", *(f"{day(index)},{9 + index % 2}" for index in range(-20, 1))]
    file.write_text("\n".join([*rows, f"{day(3)},9", f"{day(4)},9"]))
    season.add_file(file)
    assert "5 Nov 2026 and 6 Nov 2026 are dated after today" in season.advise(day(-5), **QUICK).summary()
    season.withdraw(day(4))
    file.write_text("\n".join(rows))
    assert season.refresh().removed == (day(3),)
    season.record(day(30), referrals=2)
    assert "actions recorded for 2 Dec 2026" in season.advise(**QUICK).summary()
    season.withdraw(day(30))
    advice = season.advise(**QUICK | {"log": True})
    assert (advice.day, advice.age, season.dated_after_today()) == (day(1), None, [])
    monkeypatch.setattr(clock, "today", lambda: day(4))
    assert all("This advice is 3 days old" in text for text in (advice.summary(), season.sheet()))


def test_format_1s_prices_are_worked_out_afresh_and_typed_sums_are_kept(tmp_path):
    released = Path(__file__).parents[2] / "releases" / "2" / "daily.bedcore"
    season = Season.open(shutil.copyfile(released, tmp_path / "winter.bedcore"))
    season.record("2026-02-02", referrals=10, spent=1000)
    season.record("2026-02-08", referrals=5)
    assert [row["spent"] for row in season.spending().records] == [
        1000,
        5 * 3700 + 10 * (15**2 - 10**2),
        98750,
    ]
    season.withdraw("2026-02-09")
    season.record("2026-02-02", referrals=1)
    assert [row["spent"] for row in season.spending().records] == [3710, 5 * 3700 + 10 * (6**2 - 1)]
