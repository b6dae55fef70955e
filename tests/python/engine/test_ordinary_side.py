import numpy as np
import pytest

import bedcore
from bedcore.engine.ordinary_side import OrdinarySide

DISTRICT = bedcore.example("district-hospital")
LONG_LIST = DISTRICT.replace(
    {
        "waiting_list.patients": 5000,
        "arrivals.emergency.expected": 100,
        "arrivals.elective.expected": 800,
        "costs": {"final_waiting": 2700},
        "limits": {"max_referrals": 0},
    }
)
SMALL = bedcore.Scenario.from_dict(
    {
        "horizon": {"periods": 6, "discount": 0.95},
        "beds": {"total": 24, "isolation": 6},
        "isolation_ward": {"patients": 0, "mean_stay_days": 7},
        "ordinary_ward": {"patients": 15, "mean_stay_days": 6},
        "waiting_list": {"patients": 20},
        "arrivals": {
            "epidemic": {"expected": 0},
            "elective": {"expected": 12},
            "emergency": {"expected": 10},
        },
        "costs": {
            "admission": 5,
            "waiting": {"linear": 10, "quadratic": 1},
            "subsidy": {"linear": 60, "quadratic": 4},
        },
        "limits": {"min_isolation": 6, "max_isolation": 6},
    }
)


def planned(scenario, beds, paths=2000):
    side, taken = OrdinarySide(scenario), np.full((1, scenario.horizon.periods), float(beds))
    return side.run(taken, side.plan(taken).referrals, paths, 0, "draft")


def test_a_bed_rents_for_the_electives_that_it_would_have_treated():
    taken = np.full((1, LONG_LIST.horizon.periods), 30.0)
    rents = OrdinarySide(LONG_LIST.replace({"horizon.discount": 1})).rents(taken, np.array([0, 60, 120]))[:3]
    assert rents == pytest.approx(np.tile([0, 60, 120], (3, 1)) * 2700 * 7 / 5.5, rel=0.01)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"limits.max_referrals": [0, 3, 3, 9, 0, 3], "costs.final_waiting": 100},
        {"waiting_list.capacity": 25, "costs.turned_away": 40, "costs.subsidy": {"linear": 90}},
    ],
)
def test_its_referrals_cost_what_the_exact_weekly_solvers_do(changes):
    scenario = SMALL.replace(changes)
    exact, ours = bedcore.simulate(bedcore.solve(scenario, "exact"), 2000), planned(scenario, 6)
    assert exact.referrals.any()
    assert ours.mean_cost == pytest.approx(exact.mean_cost, rel=0.01)


def test_a_budget_is_spent_where_it_does_most_good_and_never_passed():
    costs = {"waiting": {"linear": 100}, "final_waiting": 2700, "subsidy": {"linear": 1000}}
    changes = {"costs": costs, "limits.max_referrals": 10, "goals.subsidy_budget": 35_500}
    run = planned(LONG_LIST.replace(changes), 30, paths=20)
    assert (run.referrals == [10, 10, 10, 5] + [0] * (run.referrals.shape[1] - 4)).all()


def test_a_price_that_rises_with_each_referral_spreads_the_budget():
    costs = {"final_waiting": 2700, "subsidy": {"linear": 1000, "quadratic": 10}}
    changes = {"costs": costs, "limits": None, "horizon.discount": 1, "goals.subsidy_budget": 11_000 * 20}
    run = planned(LONG_LIST.replace(changes | {"horizon.periods": 20}), 30, paths=20)
    assert run.referrals[0, :18] == pytest.approx(10, abs=1)
    assert 0.99 * 220_000 <= run.subsidy_spend[0].sum() <= 220_000
