"""What the morning's advice says: the reason that decided, both sides of the hospital, and few warnings."""

import re
from datetime import timedelta

import pytest
from daily_hospital import DAYS, HOSPITAL, RISING, advise, steady, with_counts

import bedcore

GOAL = {"costs.shortage": None, "goals.shortage_risk": 0.05}
REFERRING = {"limits.max_referrals": 10, "costs.subsidy.linear": 2000, "currency": "£"}


@pytest.mark.parametrize("limit", [None, 6])
def test_beds_never_open_for_a_risk_that_is_under_the_goal(limit):
    changes = GOAL | {"beds.wards": None, "limits.max_conversions": limit, "beds.isolation": 41}
    opening = [each for n in (33, 35, 37) if (each := advise(changes, steady(n))).decision.to_isolation]
    assert opening
    for advice in opening:
        acting, not_acting = map(int, re.findall(r"(\d+)% (?:if|without)", advice.reason()))
        assert not_acting >= 5
        assert not_acting > acting


@pytest.mark.parametrize(
    ("changes", "patients", "why"),
    [
        ({}, 22, "Without Oak it would be"),
        ({}, 27, "Without Oak there would be too few beds today"),
        ({"limits.min_isolation": 40}, 8, "At least 40 beds must be kept"),
        ({"limits.min_isolation": 60}, 8, "At least 60 beds must be kept"),
        ({"limits.max_isolation": 24}, 20, "At most 24 beds may be for isolation"),
        ({}, 8, "The beds that are left should do"),
        ({"limits.min_isolation": 24}, 8, "could be ready. At least 24 beds must be kept"),
        ({"limits.max_isolation": 40}, 34, "No more beds can be opened today"),
        ({"goals.shortage_risk": 1}, 66, "100% without more beds"),
    ],
)
def test_the_reason_is_the_one_that_decided(changes, patients, why):
    assert why in advise(GOAL | changes, steady(patients)).reason()


def test_a_ward_that_the_limit_on_conversions_keeps_open_is_named():
    kept = advise(GOAL | {"limits.max_conversions": 40}, steady(9), converted=-30)
    assert "The limit on conversions in a week keeps Oak from being returned" in kept.reason()


def test_patients_without_an_isolation_bed_come_first():
    short = advise(history=(counts := steady(48)))
    assert short.patients_without_a_bed == counts.census[-1] - 40
    assert short.summary().startswith(f"{short.patients_without_a_bed} patients have no isolation bed now.")
    at_once = advise({"limits.conversion_days": 0}, counts)
    assert (at_once.danger, at_once.reason()[:37]) == (None, short.summary()[:37])


def test_the_beds_cost_is_in_empty_beds_ordinary_patients_and_operations():
    full = {"beds.isolation": 40, "limits.min_isolation": 90, "ordinary_ward.patients": 340}
    cost = advise(full | {"limits.max_electives": 250}, counts := steady(20)).bed_cost
    assert (cost.empty_beds, cost.refitting_beds, cost.ordinary_without_a_bed) == (
        40 - counts.census[-1],
        50,
        30,
    )
    # Of 310 beds, 125 stay taken. The rest admit 292 patients, of whom 80 are emergencies.
    assert (cost.operations, cost.operations_lost) == (250, pytest.approx(250 - 212, abs=2))
    assert "30 ordinary patients without a bed (of the 340 last counted)" in cost.summary()


def test_a_week_with_no_electives_is_said_outright():
    crowded = advise({"arrivals.emergency.expected": 340, "limits.min_isolation": 130}, steady(20))
    assert re.search(
        r"all \d+ operations lost to isolation in the coming week, .* Expect to send about", crowded.summary()
    )


def test_a_weekly_plan_says_what_its_beds_cost_too():
    plan = bedcore.plan(HOSPITAL.replace({"limits.min_isolation": 90}), "draft", 50)
    assert (plan.bed_cost.empty_beds, plan.bed_cost.refitting_beds) == (10, 50)
    assert plan.bed_cost.operations_lost == pytest.approx(90 / 0.632, rel=0.02)


@pytest.mark.parametrize(
    ("changes", "line"),
    [
        (
            {"goals.subsidy_budget": 500_000, "costs.waiting.linear": 100},
            "Refer 10 waiting patients to private hospitals this week, for £20,000, leaving £480,000 of the "
            "budget. Each costs £2,000 and spares about £3,500 of waiting, and next week it would spare "
            "less. The limit allows no more.",
        ),
        ({"limits.max_referrals": 0}, "No referrals this week: the limit allows none."),
        ({"goals.subsidy_budget": 100}, "No referrals this week: the budget does not pay for one."),
        ({"waiting_list.patients": 0}, "No referrals this week: nobody is waiting."),
        (
            {"costs.subsidy.linear": 4000},
            "No referrals this week: one would cost £4,000, and spare only about £3,000 of waiting.",
        ),
    ],
)
def test_referrals_are_a_line_of_their_own_with_their_cost_and_why(changes, line):
    advice = advise(REFERRING | changes, steady(20))
    assert advice.referrals_summary() == line
    assert "refer" not in advice.action()


def test_a_season_refers_once_a_week_and_warns_of_its_end_only_after_it(tmp_path):
    start = RISING + timedelta(1)
    scenario = HOSPITAL.replace(REFERRING | {"horizon.start": start, "horizon.periods": 1})
    season = bedcore.Season.create(tmp_path / "winter.bedcore", scenario)
    season.add_history(DAYS.until(RISING))
    season.did_instead(start, referrals=10)
    for days in range(7):
        season.record(start + timedelta(days), census=30)
    last, after = (season.advise(start + timedelta(days), "draft", log=False) for days in (5, 6))
    assert last.referrals_summary() == (
        "No more referrals this week: 10 have been made. The next are decided on Friday 20 Mar."
    )
    assert ["planned to end" in " ".join(each.warnings) for each in (last, after)] == [False, True]


def test_remote_weeks_are_in_the_outlook_and_not_in_the_mornings_warnings():
    advice = advise(GOAL | {"limits.max_isolation": 60, "beds.isolation": 60, "horizon.periods": 12})
    assert advice.warnings == []
    assert "at most 60 beds may be for isolation" in advice.plan.other_warnings[0]
    assert "Opening every bed at once would still leave" in advice.plan.goals_summary()


def test_an_old_count_of_ordinary_patients_is_dated_and_the_list_is_asked_for_only_when_it_matters(tmp_path):
    first = RISING - timedelta(20)
    changes = {"horizon.start": first, "limits.min_isolation": 90, "goals.subsidy_budget": 23_000}
    season = bedcore.Season.create(tmp_path / "winter.bedcore", HOSPITAL.replace(REFERRING | changes))
    season.add_history(DAYS.until(RISING))
    season.record(first, ordinary_patients=340, referrals=10)
    asked = season.advise(resolution="draft", log=False)
    assert "(of the 340 counted on 20 Feb 2026: count them again)" in asked.bed_cost.summary()
    assert "waiting list has not been counted" in " ".join(asked.warnings)
    season.record(first + timedelta(7), referrals=1)
    spent = season.advise(resolution="draft", log=False)
    assert spent.referrals_summary() == "No referrals this week: too little of the budget is left for one."
    assert "waiting list" not in " ".join(spent.warnings)


def test_a_danger_that_no_more_beds_could_lower_does_not_blame_their_price():
    all_open = GOAL | {"limits.max_isolation": 40}
    dangers = [danger for n in (36, 37, 38, 39) if (danger := advise(all_open, steady(n)).danger)]
    assert dangers
    assert not any("More beds could" in danger for danger in dangers)


def test_beds_that_must_go_back_are_not_offered_as_a_way_to_less_risk():
    over = {"beds.wards": None, "limits.max_isolation": 30}
    assert "More beds could" not in advise(GOAL | over, steady(38)).danger


def test_a_doubted_count_opens_no_ward_and_is_given_as_the_reason_for_returning_none():
    calm = steady(20)
    slip = with_counts(calm, census=[*calm.census[:-1], 200])
    advice = advise(GOAL | {"beds.isolation": 60}, slip)
    assert advice.decision.isolation_beds == 60
    assert "The last count was 200, so until a sure one" in advice.reason()


def test_patients_without_a_bed_are_no_fact_if_the_counts_are_late():
    late = advise(history=steady(48).until(RISING - timedelta(5)))
    assert re.match(r"About \d+ patients may have no isolation bed now", late.danger)


def test_a_limit_that_does_not_bind_is_not_blamed(tmp_path):
    rare = {"beds.wards": None, "horizon.review_days": 14, "limits.max_conversions": 400}
    reasons = [advise(GOAL | rare | {"beds.isolation": beds}, steady(30)).reason() for beds in (42, 44, 46)]
    assert any("The next review is not until" in reason for reason in reasons)
    assert not any("can convert" in reason for reason in reasons)
    rising = {
        "limits.max_referrals": None,
        "costs.subsidy.quadratic": 5,
        "horizon.start": RISING + timedelta(1),
    }
    season = bedcore.Season.create(tmp_path / "winter.bedcore", HOSPITAL.replace(REFERRING | rising))
    season.add_history(steady(20))
    season.did_instead(season.advise(resolution="draft").day, referrals=10)
    season.record(RISING + timedelta(1), census=20)
    line = season.advise(resolution="draft", log=False).referrals_summary()
    assert line.startswith("Refer 90 more") and "limit" not in line
