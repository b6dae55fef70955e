from statistics import NormalDist

import numpy as np
import pytest

import bedcore
from bedcore.advice.plan import plan_from

GENERAL = bedcore.example("general-hospital")
BUDGET = 400_000

# Everyone leaves after a period, so each period's patients are its arrivals, and can be worked out by hand.
WARD = bedcore.Scenario.from_dict(
    {
        "horizon": {"periods": 3},
        "beds": {"total": 40, "isolation": 10},
        "isolation_ward": {"patients": 0, "discharge_fraction": 1},
        "ordinary_ward": {"patients": 0, "discharge_fraction": 1},
        "arrivals": {
            "epidemic": {"expected": 10, "variance": 4},
            "elective": {"expected": 0},
            "emergency": {"expected": 0},
        },
        "costs": {"idle_bed": 1},
        "goals": {"shortage_risk": 0.05},
    }
)


@pytest.fixture(scope="module")
def general():
    return bedcore.plan(GENERAL)


def test_the_general_hospital_breaks_no_limit_on_any_path(general):
    run = general.run
    assert set(np.unique(run.isolation_beds)) <= {0, 12, 20, 36, 64, 84, 114}
    assert (run.elective_admissions <= [110] * 7 + [40] * 2 + [110] * 7).all()
    assert run.referrals.max() <= 40
    assert (run.ordinary_patients <= 420 - run.isolation_beds).all()
    # In a week that admits electives, only the ceiling's share of the beds is full.
    booked = run.elective_admissions > 0
    assert (run.ordinary_patients[booked] <= 0.92 * run.ordinary_beds[booked] + 1).all()


def test_the_general_hospital_meets_its_risk_goal_without_excess(general):
    assert 0.025 <= general.run.shortage_chance.max() <= 0.06
    assert f"£{general.policy.prices.shortage:,.0f} a week" in general.summary()


def test_the_general_hospital_uses_its_budget_and_never_passes_it(general):
    spend = (3700 * general.run.referrals + 10 * general.run.referrals**2).sum(axis=1)
    assert spend.max() <= BUDGET
    assert spend.mean() >= 0.85 * BUDGET
    assert general.to_dict()["goals"]["subsidy_spend"] == pytest.approx(spend.mean())


def test_spreading_the_budget_beats_any_fixed_number_of_referrals(general):
    own = bedcore.simulate(general.policy, 500).mean_cost
    for weekly in (k for k in range(41) if 16 * (3700 * k + 10 * k * k) <= BUDGET):

        def rule(states, weekly=weekly):
            return general.policy.actions(states)[0], weekly

        assert own < bedcore.simulate(rule, 500, scenario=GENERAL).mean_cost


def test_standard_resolution_costs_within_one_per_cent_of_fine(general):
    standard, fine = (bedcore.simulate(policy, 2000) for policy in (general.policy, general.policy.finer()))
    assert standard.mean_cost == pytest.approx(fine.mean_cost, rel=0.01)


def test_cash_and_harm_make_up_the_cost(general):
    run = general.run
    paid = 1500 * run.to_isolation + 400 * run.to_ordinary + 3700 * run.referrals + 10 * run.referrals**2
    assert general.cash == pytest.approx(paid.sum(axis=1).mean() + run.cost_parts["idle_bed"].mean())
    waited = 150 * run.waiting.sum(axis=1) + 3700 * run.waiting[:, -1]
    assert general.harm == pytest.approx((waited + 6000 * run.diversions.sum(axis=1)).mean())


def test_a_plan_can_start_with_an_action_decided_elsewhere(general):
    forced = plan_from(general.policy.starting_with(36), paths=50)
    assert forced.decision.isolation_beds == forced.records()[0]["isolation_beds"] == 36


@pytest.mark.parametrize("shortage", [None, 10_000])
def test_the_price_is_the_lowest_that_buys_the_needed_bed(shortage):
    """13 beds are the fewest within 5%. The 13th pays once the shortage it spares covers its idling."""
    plan = bedcore.plan(WARD.replace({"costs.shortage": shortage}))
    used = 1 - NormalDist(10, 2).cdf(12.5)
    assert plan.decision.isolation_beds == 13
    assert 1 <= plan.policy.prices.shortage / ((1 - used) / used) <= 1.25
    assert (plan.exact_cost, plan.warnings) == (None, [])


def test_an_impossible_goal_names_its_weeks_and_limit_and_is_met_in_the_rest():
    changes = {
        "horizon.periods": 5,
        "arrivals.epidemic.expected": [10, 30, 30, 30, 10],
        "limits.max_isolation": 25,
    }
    plan = bedcore.plan(WARD.replace(changes), paths=4000)
    assert "No plan can meet the risk goal of 5% in weeks 2 to 4: at most 25 beds" in plan.warnings[0]
    assert plan.run.shortage_chance[[0, 4]].max() <= 0.05
    assert plan.run.isolation_beds[0].tolist() == [13, 25, 25, 25, 25]


def test_a_goal_that_is_impossible_throughout_still_opens_what_it_can():
    plan = bedcore.plan(
        WARD.replace({"arrivals.epidemic.expected": 30, "limits.max_isolation": 25}), paths=100
    )
    assert plan.decision.isolation_beds == 25
    assert "No plan can prevent it" in plan.danger
    assert ["week 1" in plan.danger, "in weeks 2 and 3:" in plan.warnings[1], len(plan.warnings)] == [
        True,
        True,
        2,
    ]


def test_a_miss_in_periods_that_daily_advice_covers_is_left_to_it():
    too_few = bedcore.solve(WARD).starting_with(12)
    assert "misses the risk goal of 5% in week 1" in plan_from(too_few).warnings[0]


@pytest.mark.parametrize(("budget", "referrals"), [(0, 0), (9, 0), (50, 5), (10_000, 20)])
def test_a_flat_subsidy_is_spent_at_once_as_far_as_the_budget_goes(budget, referrals):
    costs = {"subsidy": {"linear": 10}, "waiting": {"linear": 20}}
    changes = {"waiting_list.patients": 20, "limits.max_electives": 0, "costs": costs}
    plan = bedcore.plan(WARD.replace(changes | {"goals": {"subsidy_budget": budget}}), paths=20)
    assert plan.run.referrals[0].tolist() == [referrals, 0, 0]
    assert (f"expects to spend {10 * referrals}" if referrals else "spends none") in plan.goals_summary()


def test_the_prices_do_not_depend_on_the_reported_futures():
    assert len({bedcore.plan(WARD, paths=20, seed=seed).policy.prices for seed in (0, 1)}) == 1
