"""Every study on a hospital with named wards, theatres, a budget and a risk goal."""

import re
from pathlib import Path

import numpy as np
import pytest

import bedcore

WARDS = {"Ash": 4, "Elm": 2, "Oak": 7, "Yew": 5}
STEPS = [0, 4, 6, 13, 18]
THEATRES = [9, 9, 2, 9, 9]
BUDGET, GOAL = 900, 0.1
HOSPITAL = bedcore.Scenario.from_dict(
    {
        "format": 2,
        "currency": "£",
        "horizon": {"periods": 5},
        "beds": {"total": 50, "isolation": 4, "wards": [{"name": k, "beds": v} for k, v in WARDS.items()]},
        "isolation_ward": {"patients": 3, "mean_stay_days": 7, "overflow": True},
        "ordinary_ward": {"patients": 35, "mean_stay_days": 9, "elective_stay_days": 5},
        "waiting_list": {"patients": 30},
        "arrivals": {
            "epidemic": {"expected": [3, 5, 8, 5, 2]},
            "elective": {"expected": 9},
            "emergency": {"expected": 22},
        },
        "costs": {
            "to_isolation": 15,
            "idle_bed": 20,
            "diversion": 60,
            "waiting": {"linear": 8},
            "final_waiting": 45,
            "subsidy": {"linear": 37, "quadratic": 1},
        },
        "limits": {"max_occupancy": 0.92, "max_electives": THEATRES, "max_referrals": 12},
        "goals": {"shortage_risk": GOAL, "subsidy_budget": BUDGET},
        "notes": {"made_up": ["costs.idle_bed"], "doubts": ["Monday's count looks too low."]},
    }
)
OVERRUN = HOSPITAL.replace({"isolation_ward.patients": 45})
QUICK = {"resolution": "draft", "paths": 2000}


@pytest.fixture(scope="module")
def comparison():
    return bedcore.compare(HOSPITAL, **QUICK, rules={"Greedy": lambda states: (5, 1000)})


@pytest.fixture(scope="module")
def plan():
    return bedcore.plan(HOSPITAL, **QUICK)


def test_no_policy_breaks_a_limit_or_the_budget(comparison):
    for run in comparison.runs.values():
        assert np.isin(run.isolation_beds, STEPS).all()
        assert (run.elective_admissions <= THEATRES).all()
        assert run.referrals.max() <= 12
        assert (37 * run.referrals + run.referrals**2).sum(axis=1).max() <= BUDGET
    assert comparison.runs["Greedy"].referrals[0].tolist() == [12, 7, 0, 0, 0]  # 588, then 308 of 312.


def test_the_plan_in_a_comparison_is_the_plan(comparison, plan):
    assert comparison["optimal"].cost == plan.run.mean_cost
    assert list(comparison.warnings) == plan.warnings


def test_rivals_meet_the_risk_goal_and_use_the_budget(comparison):
    for name in ("optimal", "best_static", "rule_of_thumb", "no_subsidy"):
        assert comparison[name].meets_goal
        assert (comparison.runs[name].shortage > 0).mean(axis=0).max() < GOAL + 0.02
    for name in ("best_static", "rule_of_thumb"):
        assert comparison[name].subsidy_spend > 0.8 * BUDGET
    assert comparison["Greedy"].meets_goal is False
    assert '"Greedy", which misses the risk goal' in comparison.summary()


def test_the_fixed_beds_are_the_fewest_wards_that_meet_the_goal(comparison):
    patients = comparison.runs["optimal"].isolation_patients
    safe = [beds for beds in STEPS if (patients > beds).mean(axis=0).max() <= GOAL]
    assert [(point["isolation_beds"], point["too_risky"]) for point in comparison.static_curve] == [
        (beds, beds not in safe) for beds in STEPS
    ]
    assert comparison.static_beds == safe[0] == 13


def test_a_goal_out_of_reach_does_not_let_rivals_off():
    capped = HOSPITAL.replace({"limits.max_isolation": 6, "goals.subsidy_budget": None})
    comparison = bedcore.compare(capped, "draft", 500)
    assert comparison.static_beds == 6
    for outcome in comparison.values():
        assert outcome.meets_goal is False
        assert outcome.worst_shortage_chance == pytest.approx(
            comparison["optimal"].worst_shortage_chance, abs=0.03
        )


def test_a_lower_risk_takes_more_beds_and_cash(plan):
    result = bedcore.tradeoff(HOSPITAL, [0.3, 0.01], **QUICK)
    safe, current, bold = result.records()
    assert [(p["goal"], p["current"]) for p in result.points] == [(0.01, False), (GOAL, True), (0.3, False)]
    assert (current["cost"], current["action"]) == (plan.run.mean_cost, plan.decision.summary())
    beds = plan.run.isolation_beds
    assert current["peak_isolation_beds"] == pytest.approx(np.mean([max(path) for path in beds]))
    assert current["mean_isolation_beds"] == pytest.approx(beds.sum() / 10_000)
    assert current["final_waiting"] == pytest.approx(plan.run.waiting[:, 4].sum() / 2000)
    for key in ("mean_isolation_beds", "cash", "shortage_price"):
        assert safe[key] > current[key] > bold[key]
    for point in result.points:
        assert point["meets_goal"]
        assert point["worst_shortage_chance"] < point["goal"] + 0.02


def test_a_trade_off_places_a_scenario_that_has_no_goal():
    priced = HOSPITAL.replace({"goals": {}, "costs.shortage": 150})
    points = bedcore.tradeoff(priced, [0.01, 0.9], resolution="draft", paths=500).records()
    assert [point["goal"] for point in points] == [0.01, None, 0.9]
    assert (points[1]["current"], points[1]["shortage_price"], points[1]["meets_goal"]) == (True, 150, None)


def test_a_sweep_honours_and_varies_goals(plan):
    same, poorer = bedcore.sweep(HOSPITAL, {"goals.subsidy_budget": [BUDGET, 200]}, **QUICK)
    assert (same["cost"], same["warnings"]) == (plan.run.mean_cost, plan.warnings)
    assert same["cash"] + same["harm"] == pytest.approx(same["cost"])
    assert 100 < poorer["subsidy_spend"] <= 200
    assert poorer["meets_goal"]


def test_a_check_counts_risk_and_spending_at_their_implied_prices():
    goals = {"horizon.periods": 4, "goals.shortage_risk": GOAL, "goals.subsidy_budget": 2e5, "currency": "£"}
    dear_list = {"costs.final_waiting": 4000}
    plan = bedcore.plan(bedcore.example("district-hospital").replace(goals | dear_list), **QUICK)
    check, prices = bedcore.check(plan), plan.policy.prices
    runs = plan.run, bedcore.simulate(plan.policy.finer(), 2000)
    own, finer = (
        (run.cost - run.cost_parts["shortage"]).mean()
        + (prices.shortage * run.shortage + prices.subsidy * run.subsidy_spend).sum() / 2000
        for run in runs
    )
    spent = runs[1].subsidy_spend.sum() / 2000
    assert min(prices.shortage, prices.subsidy, abs(check.gap)) > 0
    assert check.gap == pytest.approx(own - finer, abs=1e-3)
    assert check.worst_shortage_chances == tuple(run.shortage_chance.max() for run in runs)
    assert check.gap_share == pytest.approx(check.gap / (finer - prices.subsidy * spent))
    assert "£" in check.summary()


def test_the_map_steps_by_wards_and_names_them(plan):
    regions = bedcore.region_map(plan.policy, 3, bedcore.State(6, 5, 30, 40), wide=True)
    assert regions.y.tolist() == [beds - 5 for beds in STEPS]
    for y in regions.y:
        for w in regions.w[::20]:
            assert regions.decision_at(y, w) == plan.policy.decide(3, regions.state_at(y, w))
    assert "Oak" in regions.decision_at(1, 40).summary()
    assert [regions.cell_at(y, 0.4) for y in (-9, 4, 5, 99)] == [(0, 0), (2, 0), (3, 0), (4, 0)]
    assert np.isin(
        regions.region[:3], (1, 2, 3, 4)
    ).all()  # Short of Oak, at the price that the goal implies.


def test_every_study_passes_on_doubts_and_made_up_figures(comparison, plan):
    results = (comparison, bedcore.region_map(plan.policy), bedcore.structure_check(plan.policy, 1))
    for result in results:
        assert "Monday's count looks too low." in result.warnings
        assert any("made up" in warning for warning in result.warnings)


def test_every_study_warns_first_of_a_dangerous_week():
    plan = bedcore.plan(OVERRUN, "draft", 300)
    later = bedcore.region_map(plan.policy, 4, bedcore.State(18, 45, 20, 30))
    results = [
        bedcore.compare(OVERRUN, "draft", 300),
        bedcore.tradeoff(OVERRUN, [GOAL], resolution="draft", paths=300),
        bedcore.region_map(plan.policy),
        later,
    ]
    for result in results:
        assert result.warnings[0] == result.danger
        assert "running short" in result.danger
    assert bedcore.sweep(OVERRUN, [{}], resolution="draft", paths=300)[0]["danger"] == plan.danger
    assert bedcore.region_map(plan.policy, 4, bedcore.State(13, 2, 20, 30)).danger is None


def test_the_escalation_rule_in_the_docs_does_what_it_says():
    page = (Path(__file__).parents[3] / "docs" / "analyses.md").read_text("utf-8")
    code = re.search(r"## Your own rule.*?```python\n(.*?)\ncomparison = ", page, re.DOTALL)[1]
    names = {"bedcore": bedcore}
    exec(code, names)
    run = bedcore.simulate(names["escalation"], 300, scenario=names["hospital"])
    before, patients, after = (
        run.isolation_beds[:, :-1],
        run.isolation_patients[:, :-1],
        run.isolation_beds[:, 1:],
    )
    assert set(after[(before == 20) & (patients >= 18)]) == {36}
    assert set(after[(before == 20) & (patients <= 8)]) == {12}
    assert set(after[(before == 20) & (patients > 8) & (patients < 18)]) == {20}
    assert (run.referrals == 6).all()
