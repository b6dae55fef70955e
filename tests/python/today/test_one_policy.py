"""The season's plan is the daily advice, its goal comes true, and its price holds."""

import pickle
from datetime import timedelta
from unittest.mock import ANY

import numpy as np
import pytest
from daily_hospital import DAYS, HOSPITAL, RISING, advise, steady

import bedcore

GOAL = {"costs.shortage": None, "goals.shortage_risk": 0.05, "horizon.periods": 12}
AMPLE = GOAL | {
    "beds.wards": None,
    "limits.conversion_block": 6,
    "beds.isolation": 42,
    "ordinary_ward.patients": 100,
}


@pytest.fixture(scope="module")
def advice():
    return advise(
        GOAL | {"limits.max_referrals": 10, "costs.subsidy.linear": 2000, "goals.subsidy_budget": 50_000}
    )


def test_the_plan_is_the_daily_advice_followed_to_the_end(advice):
    plan, run = advice.plan, advice.plan.run
    assert (plan.decision, plan.action(), plan.reason()) == (
        advice.decision,
        advice.action(),
        advice.reason(),
    )
    assert run.isolation_beds.shape == (200, 12)
    assert (run.to_isolation[:, 0] >= advice.decision.to_isolation).all()
    assert (run.referrals[:, 0] == advice.decision.referrals).all()
    assert run.subsidy_spend.sum(axis=1).max() == 50_000
    # Only daily moves open and return beds in one week, and leave a mean that is no number of wards.
    assert ((run.to_isolation > 0) & (run.to_ordinary > 0)).any()
    assert set(np.unique(run.isolation_beds)) - {0, 12, 24, 40, 60, 90, 130}
    assert run.cost == pytest.approx(sum(run.cost_parts.values()))
    assert not run.cost_parts["shortage"].any()


def test_the_weekly_model_is_solved_only_for_the_map_and_at_the_same_prices(advice):
    policy = advice.plan.policy
    assert advice.to_dict(plan=True)["plan"]["goals"]["shortage_price"] == policy.shortage_price
    assert policy._solved is None
    assert policy.decide().isolation_beds == advice.decision.isolation_beds


def test_an_advice_and_its_plan_can_be_pickled(advice):
    assert pickle.loads(pickle.dumps(advice.complete())).to_dict(plan=True) == advice.to_dict(plan=True)


@pytest.mark.parametrize(("goal", "review"), [(0.02, 1), (0.05, 1), (0.15, 1), (0.1, 7)])
def test_the_share_of_weeks_short_is_the_goal_on_other_futures(goal, review):
    scenario = HOSPITAL.replace(AMPLE | {"goals.shortage_risk": goal, "horizon.review_days": review})
    run = bedcore.today(scenario, steady(30), None, "draft", paths=3000).plan.run
    assert run.shortage_chance[1:].mean() == pytest.approx(goal, rel=0.2)


def test_the_price_barely_moves_from_one_morning_to_the_next():
    days = (RISING + timedelta(day) for day in range(0, 8, 2))
    prices = [advise(GOAL, as_of=day).plan.policy.shortage_price for day in days]
    assert max(prices) < 1.4 * min(prices)


@pytest.mark.parametrize("overflow", [False, True])
def test_more_patients_never_mean_fewer_beds_even_beyond_all_the_wards(overflow):
    changes = GOAL | {"isolation_ward.overflow": overflow, "ordinary_ward.patients": 200}
    beds = [advise(changes, steady(patients)).decision.isolation_beds for patients in (30, 70, 110, 135, 264)]
    assert beds == sorted(beds)
    assert beds[-2:] == [130, 130]


def test_two_patients_open_no_wards_even_where_beds_are_free_to_hold():
    slack = {"beds.isolation": 12, "waiting_list.patients": 0, "arrivals.elective.expected": 20}
    calm = bedcore.History(DAYS.starts[:40], None, np.tile([2, 1, 2, 3], 10), period_days=1)
    assert advise(GOAL | slack, calm, None).decision.isolation_beds == 12


def test_a_bed_is_priced_at_the_electives_that_it_would_have_treated():
    # One a week, and 1.58 in the first, when the bed is emptied too.
    assert advise(GOAL).plan.daily_policy.cost_of_a_bed == pytest.approx(3000 * 12.58 / 12 + 300, rel=0.02)


def test_a_season_longer_than_any_forecast_is_planned_to_its_end():
    run = bedcore.today(HOSPITAL.replace({"horizon.periods": 60}), DAYS, RISING, "draft", paths=20).plan.run
    assert run.isolation_patients.shape == (20, 60)
    assert len(np.unique(run.isolation_patients[0, -6:])) > 1


@pytest.mark.parametrize(("at_first", "beds"), [(70, 190), (200, 40)])
def test_patients_with_no_bed_get_one_however_large_the_ward_unless_they_will_have_gone(at_first, beds):
    wards = [{"name": "Elm", "beds": 40}, {"name": "Hall", "beds": 150}]
    changes = GOAL | {"goals.shortage_risk": 0.1, "beds.wards": wards, "ordinary_ward.patients": 100}
    falling = bedcore.History(DAYS.starts[:30], None, np.linspace(at_first, 41, 30).round(), period_days=1)
    advice = advise(changes, falling, None)
    assert advice.decision.isolation_beds == beds
    assert "next 0" not in advice.summary()


def test_a_slow_ward_that_is_closed_does_not_keep_a_quick_one_open():
    wards = [{"name": "Ash", "beds": 38}, {"name": "Oak", "beds": 28}, {"name": "Yew", "beds": 30, "days": 7}]
    changes = GOAL | {
        "beds.wards": wards,
        "beds.isolation": 66,
        "limits.conversion_days": 0,
        "ordinary_ward.patients": 100,
    }
    assert advise(changes, steady(32))._policy.near.fewest_safe == 38


@pytest.mark.parametrize(("sizes", "refit"), [((40, 150), 5), ((36, 4, 150), 3)])
def test_a_large_ward_does_not_wait_until_a_shortage_is_likely(sizes, refit):
    wards = [{"name": f"W{size}", "beds": size} for size in sizes]
    changes = GOAL | {"beds.wards": wards, "ordinary_ward.patients": 100, "limits.conversion_days": refit}
    given = [advise(changes, steady(patients)) for patients in (30, 34, 38, 40)]
    assert [each.decision.isolation_beds for each in given] == [40, ANY, 190, 190]
    assert max(each.shortage_chance[refit] for each in given) <= 0.15


def test_no_discount_defeats_a_goal():
    beds = [advise(GOAL | {"horizon.discount": discount}).decision.isolation_beds for discount in (1, 0.01)]
    assert beds[0] == beds[1] > 40
