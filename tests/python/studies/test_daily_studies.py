"""The trade-off, the comparison and the check of daily advice."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest

import bedcore
from bedcore.data import sample_history_path
from bedcore.engine.ledger import Ledger
from bedcore.hospital.state import Conversion
from bedcore.studies.rivals.reviews import Reviews

GOAL, PATHS = 0.1, 300
HOSPITAL = bedcore.example("general-hospital").replace(
    {
        "horizon.periods": 4,
        "horizon.peak_period": 2,
        "horizon.review_days": 2,
        "beds.isolation": 36,
        "ordinary_ward.patients": 340,
        "limits.conversion_days": 3,
        "limits.max_conversions": 30,
        "goals.shortage_risk": GOAL,
        "goals.subsidy_budget": 100_000,
    }
)


@pytest.fixture(scope="module")
def advice():
    days = bedcore.read_history(sample_history_path(), period_days=1)
    return bedcore.today(HOSPITAL, days, "2026-02-20", "draft", paths=PATHS, seed=3)


@pytest.fixture(scope="module")
def comparison(advice):
    return bedcore.compare(advice)


def test_the_comparison_is_of_the_advices_own_plan_on_its_futures(advice, comparison):
    run = advice.plan.run
    assert comparison.daily
    assert list(comparison) == ["optimal", "best_static", "rule_of_thumb", "no_subsidy"]
    assert comparison.runs["optimal"] is run
    for other in comparison.runs.values():
        assert (other.busiest_patients == run.busiest_patients).all()
        assert (other.elective_arrivals == run.elective_arrivals).all()
        assert (other.subsidy_spend.sum(axis=1) <= 100_000).all()
    assert comparison["no_subsidy"].subsidy_spend == 0 < comparison["optimal"].subsidy_spend


def test_the_rivals_are_tuned_to_the_share_of_weeks_short(comparison):
    thumb = comparison["rule_of_thumb"]
    assert thumb.share_of_periods_short == comparison.runs["rule_of_thumb"].shortage_chance.mean()
    assert thumb.share_of_periods_short == pytest.approx(GOAL, abs=0.04)
    assert thumb.meets_goal
    safe = [point for point in comparison.static_curve if not point["too_risky"]]
    best = min(safe, key=lambda point: point["cost"])
    assert best["isolation_beds"] == comparison.static_beds > comparison.static_curve[0]["isolation_beds"]
    assert best["cost"] == pytest.approx(comparison["best_static"].cost)


def test_a_rival_that_misses_the_goal_is_said_to(comparison):
    risky = replace(comparison["rule_of_thumb"], policy="ours", label="ours", share_of_periods_short=0.4)
    summary = replace(comparison, outcomes={**comparison, "ours": risky}).summary()
    assert '"ours", which misses the risk goal: it runs short in 40% of weeks' in summary


def test_an_own_rule_is_asked_at_every_review_about_each_path(advice, comparison):
    rule, seen = comparison.rule, []

    def the_same(states):
        seen.append(states)
        wanted = rule.beds_per_patient * states.isolation_patients + rule.spare_beds
        return wanted, (states.waiting - 500).clip(0, 4)

    run = bedcore.compare(advice.plan, rules={"same": the_same}).runs["same"]
    assert (run.shortage == comparison.runs["rule_of_thumb"].shortage).all()
    assert len(seen) == 14 + 2  # Weeks 2 and 4 begin between reviews.
    last = next(states for states in seen if states.period == 4)
    assert (last.waiting == run.waiting[:, 2]).all()
    assert (last.last_epidemic == run.epidemic_arrivals[:, 2]).all()
    assert (last.earlier_patients == run.isolation_patients[:, 1]).all()
    assert last.subsidy_spent == pytest.approx(run.subsidy_spend[:, :3].sum(axis=1))
    assert (run.referrals[:, 3] == (last.waiting - 500).clip(0, 4)).all()
    assert run.referrals.any()


def test_a_rival_waits_for_the_conversions_made_before_this_morning(advice):
    state = replace(advice.plan.ledger.state, conversions=(Conversion(date(2026, 2, 18), 16),))
    ledger = Ledger(advice.scenario, state, np.full((1, 29), 30), 0, 1, 0, "draft", 1)
    held = Reviews(ledger).follow(lambda *_: 114, 1, np.full(4, 200))[0, 0]
    assert held.tolist() == [36] * 4 + [64] * 8 + [84] * 8 + [114] * 8


def test_the_trade_off_goes_through_the_advices_own_plan(advice):
    result, run = bedcore.tradeoff(advice, [0.02, 0.4]), advice.plan.run
    safer, own, bolder = result.records()
    assert result.daily
    assert (own["current"], own["cost"], own["action"]) == (True, run.mean_cost, advice.decision.summary())
    assert (result.provenance["paths"], result.provenance["seed"]) == (PATHS, 3)
    shares = [point["share_of_periods_short"] for point in (safer, own, bolder)]
    assert shares[0] < shares[1] == run.shortage_chance.mean() < shares[2]
    assert safer["mean_isolation_beds"] > own["mean_isolation_beds"] > bolder["mean_isolation_beds"]
    assert f"the share of weeks short is {shares[1]:.0%}. Cutting it to {shares[0]:.0%}" in result.summary()


def test_weekly_advice_is_studied_by_the_weekly_model():
    weeks = bedcore.read_history(sample_history_path())
    weeks = bedcore.History(weeks.starts, weeks.admissions, weeks.census)
    advice = bedcore.today(bedcore.example("small-stationary"), weeks, None, "draft", share=0.2)
    asked, plain = (
        bedcore.tradeoff(each, [GOAL], resolution="draft", paths=50) for each in (advice, advice.scenario)
    )
    assert not asked.daily
    assert asked.records() == plain.records()


def test_a_check_weighs_the_advice_on_the_next_resolutions_paths(advice):
    days = bedcore.read_history(sample_history_path(), period_days=1)
    finer = bedcore.today(HOSPITAL, days, "2026-02-20", "standard", paths=PATHS, seed=3)
    check = bedcore.check(advice.plan)
    assert (check.finer_resolution, check.finer_decision) == ("standard", finer.decision)
    assert check.shares_of_periods_short == tuple(
        each.plan.run.shortage_chance.mean() for each in (advice, finer)
    )
    assert check.gap_low < check.gap < check.gap_high
    assert abs(check.gap_share) < 0.02
