import json
import sys
from datetime import date, timedelta

import numpy as np
import pytest
from daily_hospital import DAYS, FALLING, HOSPITAL, RISING, WARDS, advise, steady, with_counts

import bedcore
from bedcore.advice.today.wards import ward_statuses
from bedcore.cli import main
from bedcore.data.history import regrouped
from bedcore.engine.decision import decision_to
from bedcore.hospital.as_scenario import carried_forward
from bedcore.hospital.state import HospitalState
from bedcore.scenario.calendar import Calendar


@pytest.fixture(scope="module")
def advice():
    return advise()


def test_a_rising_wave_opens_a_ward_that_helps_only_once_refitted(advice):
    assert advice.day == RISING + timedelta(1)
    assert advice.action().startswith("Open Birch (20 beds), making 60")
    assert advice.usable_beds.tolist() == [40] * 3 + [60] * 11
    assert (advice.shortage_chance == (advice.patients > advice.usable_beds).mean(axis=0)).all()
    assert (advice.shortage_chance[:3] == advice.shortage_chance_not_acting[:3]).all()
    assert (advice.shortage_chance[3:] < advice.shortage_chance_not_acting[3:]).all()
    assert [ward.state for ward in advice.wards] == ["open"] * 3 + ["refitting", "next", "closed"]
    assert (advice.wards[3].ready, advice.wards[3].change) == (advice.day + timedelta(3), "open")


def test_following_the_advice_does_not_order_the_same_ward_twice(advice):
    again = advise(advice.changes | {"horizon.start": advice.day})
    assert again.decision.to_isolation == again.decision.to_ordinary == 0
    assert (again.usable_beds == advice.usable_beds).all()


def test_data_after_as_of_change_nothing(advice):
    later = np.array([start > RISING for start in DAYS.starts])
    changed = with_counts(DAYS, admissions=DAYS.admissions * ~later, census=DAYS.census * (1 + 9 * later))
    assert advise(history=changed).to_dict() == advice.to_dict()
    assert advise(history=DAYS.until(RISING), as_of=None).to_dict() == advice.to_dict()


@pytest.mark.parametrize("typed", [None, 125])
def test_no_occupied_bed_is_closed_even_if_its_count_is_doubted(typed):
    known = DAYS.until(FALLING)
    census = np.r_[known.census[:-1], typed or known.census[-1]]
    free_shortage = {"beds.isolation": 130, "costs.shortage": 0}
    beds = advise(free_shortage, with_counts(known, census=census), FALLING).decision.isolation_beds
    assert beds == min(step for step in np.cumsum([n for _, n in WARDS]) if step >= census[-1])


def test_longer_refits_and_rarer_reviews_call_for_more_beds():
    def beds(refit, review):
        changes = {"beds.wards": None, "limits.conversion_days": refit, "horizon.review_days": review}
        return advise(changes | {"beds.isolation": 30}).decision.isolation_beds

    assert beds(0, 1) < beds(5, 1) < beds(5, 7)


@pytest.mark.parametrize(
    ("limit", "options", "beds"),
    [
        ({"limits.max_isolation": 44}, {}, 44),
        ({"limits.max_conversions": 5}, {}, 45),
        ({"limits.max_conversions": 5}, {"converted": 3}, 42),
        (
            {
                "limits.max_conversions": 5,
                "horizon.start": RISING,
                "beds.refitting": [{"beds": 4, "ready": RISING}],
            },
            {},
            41,
        ),
        ({"limits.conversion_block": 50}, {}, 90),
    ],
)
def test_every_limit_holds(limit, options, beds):
    changes = {"beds.wards": None, "costs.shortage": 400_000} | limit
    assert advise(changes, **options).decision.isolation_beds == beds


def test_referrals_keep_to_the_budget():
    cheap = {"limits.max_referrals": 50, "costs.subsidy.linear": 1000}
    assert advise(cheap).decision.referrals == 50
    assert advise(cheap | {"goals.subsidy_budget": 20_000}).decision.referrals <= 20


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"beds.isolation": 24}, "a refit takes 3 days"),
        ({"limits.max_isolation": 24, "beds.isolation": 24}, "at most 24 beds may be for isolation"),
        ({"limits.max_isolation": 12, "beds.isolation": 60}, "at most 12 beds may be for isolation"),
        ({"costs.shortage": 100, "limits.conversion_days": 0}, "patient-nights without a bed, at 14.00 each"),
    ],
)
def test_danger_comes_first_with_its_cause(changes, cause):
    risky = advise(changes)
    assert cause in risky.danger
    assert risky.summary().startswith(risky.danger)
    assert risky.warnings[0] == risky.danger


def test_a_calm_hospital_has_no_warnings():
    assert advise(history=steady(20)).warnings == []


def test_weekly_counts_give_the_weekly_plans_action():
    weeks = regrouped(DAYS.until(RISING), 7)
    weeks = bedcore.History(weeks.starts, weeks.admissions, weeks.census)
    weekly = advise(history=weeks)
    assert weekly.decision == bedcore.solve(bedcore.fit(HOSPITAL, weeks).scenario, "draft").decide()
    assert (weekly.daily, weekly.tripwire, len(weekly.records())) == (False, None, 14)
    assert "Daily counts would" in weekly.summary()


@pytest.mark.parametrize("missing", ["admissions", "census"])
def test_either_count_alone_is_enough(missing):
    alone = advise(history=with_counts(DAYS, **{missing: None}))
    assert alone.daily
    assert alone.decision.isolation_beds in (40, 60)
    assert f"has no {missing}" in " ".join(alone.notes)


def test_stale_counts_are_bridged_with_a_wider_forecast(advice):
    stale = advise(history=DAYS.until(RISING - timedelta(5)))
    assert stale.day == stale.scenario.horizon.start == advice.day
    assert "lack the last 5 days" in " ".join(stale.warnings)
    assert stale.patients[:, 0].std() > 1.5 * advice.patients[:, 0].std()
    assert advise(history=DAYS.until(RISING), as_of=FALLING).day == advice.day


def test_a_scenario_without_days_keeps_its_weekly_delay_and_its_marks():
    district = bedcore.today(bedcore.example("district-hospital"), DAYS, RISING, "draft", paths=100)
    assert district.next_review == district.day + timedelta(7)
    assert district.usable_beds.tolist() == [24] * 7 + [district.decision.isolation_beds] * 7
    assert "made up" in district.summary()


def test_returning_beds_cancels_the_latest_refit_first():
    refits = [{"beds": 12, "ready": RISING}, {"beds": 16, "ready": RISING + timedelta(2)}]
    day = RISING - timedelta(1)
    hospital = HOSPITAL.replace({"horizon.start": day, "beds.refitting": refits})
    calendar, state = Calendar.of(hospital, day), HospitalState.as_described(hospital, day)
    assert state.converted_within(7) == (28, 0)
    after = hospital.replace(carried_forward(calendar, state, 24))
    assert [(refit.beds, refit.ready) for refit in after.beds.refitting] == [(12, RISING)]
    assert carried_forward(calendar, state.on(calendar, RISING + timedelta(2)), 40)["beds.refitting"] is None
    wards = ward_statuses(hospital, decision_to(hospital, 40, 24))
    assert [(ward.state, ward.change) for ward in wards[:3]] == [
        ("open", None),
        ("refitting", None),
        ("next", "return"),
    ]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"history": "counts.csv"}, "needs a History"),
        ({"as_of": date(2020, 1, 1)}, "2020-01-01"),
        ({"converted": 41}, "converted"),
    ],
)
def test_what_cannot_be_advised_on_says_why(options, cause):
    with pytest.raises(bedcore.InputError, match=cause):
        advise(**options)


def test_the_command_gives_the_same_advice(advice, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("sys.excepthook", sys.excepthook)
    HOSPITAL.save(tmp_path / "ours.toml")

    def run(*more):
        line = f"sample --as-of {RISING} --resolution draft --paths 200".split()
        with pytest.raises(SystemExit) as stop:
            main(["today", str(tmp_path / "ours.toml"), *line, *more])
        assert stop.value.code == 0
        return capsys.readouterr().out

    printed = json.loads(run("--json"))
    assert printed["action"] == printed["plan"]["action"] == advice.action()
    assert printed["shortage_chance"] == advice.shortage_chance.tolist()
    assert advice.action() in " ".join(run().split())


def test_danger_names_no_cause_that_is_not_one():
    capped = advise({"limits.max_isolation": 24, "beds.isolation": 24}).danger
    assert capped.endswith(
        "No action can prevent it: at most 24 beds may be for isolation (limits.max_isolation)."
    )


def test_a_goal_decides_in_place_of_the_scenarios_own_price(advice):
    assert advise({"goals.shortage_risk": 0.9}).decision.isolation_beds < advice.decision.isolation_beds
