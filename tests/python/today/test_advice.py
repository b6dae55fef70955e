import json
import sys
from datetime import date, timedelta

import numpy as np
import pytest

import bedcore
from bedcore.advice.today.wards import ward_statuses
from bedcore.cli import main
from bedcore.data import sample_history_path
from bedcore.data.history import regrouped
from bedcore.engine.decision import decision_to
from bedcore.engine.planes import bed_rents
from bedcore.hospital.as_scenario import carried_forward
from bedcore.hospital.state import HospitalState
from bedcore.scenario.calendar import Calendar

DAYS = bedcore.read_history(sample_history_path(), period_days=1)
RISING, FALLING = date(2026, 3, 12), date(2026, 5, 10)
WARDS = [("Side rooms", 12), ("Elm", 12), ("Oak", 16), ("Birch", 20), ("Rowan", 30), ("Ash", 40)]
HOSPITAL = bedcore.Scenario.from_dict(
    {
        "horizon": {"periods": 5, "review_days": 1},
        "beds": {"total": 400, "isolation": 40, "wards": [{"name": name, "beds": n} for name, n in WARDS]},
        "isolation_ward": {"patients": 30, "mean_stay_days": 8},
        "ordinary_ward": {"patients": 260, "mean_stay_days": 7},
        "waiting_list": {"patients": 3000},
        "arrivals": {
            "epidemic": {"expected": 0},
            "elective": {"expected": 400},
            "emergency": {"expected": 80},
        },
        "costs": {
            "to_isolation": 1500,
            "to_ordinary": 400,
            "idle_bed": 300,
            "shortage": 40_000,
            "final_waiting": 3000,
            "diversion": 6000,
        },
        "limits": {"conversion_days": 3, "max_referrals": 0},
    }
)


def advise(changes=None, history=DAYS, as_of=RISING, **options):
    return bedcore.today(HOSPITAL.replace(changes or {}), history, as_of, "draft", paths=200, **options)


def with_counts(history, **counts):
    return bedcore.History(
        history.starts, **{"admissions": history.admissions, "census": history.census} | counts, period_days=1
    )


def steady(patients, days=60):
    starts = [RISING - timedelta(back) for back in reversed(range(days))]
    noise = np.random.default_rng(1).integers(-1, 2, (2, days))
    return bedcore.History(starts, patients // 8 + noise[0], patients + noise[1], period_days=1)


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


def test_the_plan_starts_with_todays_action(advice):
    assert advice.plan.decision == advice.decision
    assert (advice.plan.run.isolation_beds[:, 0] == advice.decision.isolation_beds).all()


def test_a_bed_is_priced_at_the_electives_that_it_would_have_treated(advice):
    assert bed_rents(advice.plan.policy, [40, 60], 1)[0, 1] == pytest.approx(20 * 3000, rel=0.02)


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


@pytest.mark.parametrize(("goal", "beds", "most"), [(0.05, 42, 0.05), (0.3, 70, 0.15)])
def test_a_risk_goal_is_met_and_by_a_margin_when_beds_are_returned(goal, beds, most):
    changes = {
        "beds.wards": None,
        "beds.isolation": beds,
        "limits.conversion_days": 0,
        "costs.shortage": None,
        "goals.shortage_risk": goal,
    }
    assert most / 8 <= advise(changes, steady(40)).period_shortage_chance <= most


def test_referrals_keep_to_the_budget():
    cheap = {"limits.max_referrals": 50, "costs.subsidy.linear": 1000}
    assert advise(cheap).decision.referrals == 50
    assert advise(cheap | {"goals.subsidy_budget": 20_000}).decision.referrals <= 20


def test_the_tripwire_is_where_the_advice_changes():
    calm = steady(30)
    wire = advise(history=calm).tripwire
    assert wire.summary() == f"Open Birch if patients reach {wire.patients} before Saturday."

    def opened_after(count):
        starts = [*calm.starts, RISING + timedelta(1)]
        admitted = calm.admissions[-7:].mean() + (count - 30) / 2
        history = bedcore.History(
            starts, [*calm.admissions, admitted], [*calm.census, count], 1, trusted=starts
        )
        return advise(history=history, as_of=None).decision.to_isolation

    assert (opened_after(wire.patients - 2), opened_after(wire.patients + 2)) == (0, 20)
    assert advise({"limits.max_isolation": 40}, calm).tripwire is None


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"beds.isolation": 24}, "a refit takes 3 days"),
        ({"limits.max_isolation": 24, "beds.isolation": 24}, "at most 24 beds may be for isolation"),
        ({"limits.max_isolation": 12, "beds.isolation": 60}, "at most 12 beds may be for isolation"),
        ({"costs.shortage": 100, "limits.conversion_days": 0}, "outweighs a shortage at 100"),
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


def test_a_share_of_a_region_gets_about_the_hospitals_own_tripwire():
    own = steady(30)
    region = with_counts(own, admissions=2 * own.admissions, census=2 * own.census)
    expected = advise(history=own).tripwire.patients
    assert advise(history=region, share=0.5).tripwire.patients == pytest.approx(expected, abs=3)
