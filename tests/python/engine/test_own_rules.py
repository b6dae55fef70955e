import pickle
from dataclasses import replace

import numpy as np
import pytest
from tiny_scenarios import case

import bedcore
from bedcore.engine.policy import Prices, solve
from bedcore.engine.rules import RuleOfThumb
from bedcore.engine.trial import Trial

DISTRICT = bedcore.example("district-hospital").replace({"horizon.periods": 8})
BUDGETED = DISTRICT.replace({"goals.subsidy_budget": 100_000})


def test_a_function_meets_the_same_futures_and_limits_as_the_rule_of_thumb():
    def escalate(states):
        return 1.3 * states.isolation_patients + 5, np.minimum(states.waiting - 800, 70)

    own = bedcore.simulate(escalate, 200, seed=3, scenario=DISTRICT)
    assert (own.cost == Trial.draw(DISTRICT, 200, 3).run(RuleOfThumb(1.3, 5, 800, 70)).cost).all()
    assert own.referrals.max() == 70


def test_a_policy_used_as_a_rule_gives_its_own_run():
    policy = solve(BUDGETED, "draft")
    as_rule = bedcore.simulate(policy.actions, 100, scenario=BUDGETED)
    assert (as_rule.cost == bedcore.simulate(policy, 100).cost).all()
    assert as_rule.adjusted_share == 0


def test_a_rule_is_shown_what_was_known_as_each_period_started():
    seen = []
    run = bedcore.simulate(lambda states: (seen.append(states), (24, 10))[1], 50, scenario=DISTRICT)
    assert [states.period for states in seen] == list(range(1, 9))
    assert (seen[0].waiting == 900).all()
    assert (seen[0].peak_period == -1).all()
    assert (seen[1].earlier_patients == 15).all()
    assert (seen[7].isolation_patients == run.isolation_patients[:, 6]).all()
    assert (seen[7].earlier_patients == run.isolation_patients[:, 5]).all()
    assert (seen[7].last_epidemic == run.epidemic_arrivals[:, 6]).all()
    assert set(seen[7].peak_period) == {-1, 4, 5, 6}
    assert (seen[7].subsidy_spent == 7 * (2200 * 10 + 6 * 100)).all()


@pytest.mark.parametrize(
    ("wanted", "taken"), [((np.inf, np.inf), (72, 120)), ((-5, -5), (18, 0)), ((32.9, 7.6), (30, 8))]
)
def test_an_action_is_brought_to_the_nearest_allowed(wanted, taken):
    run = bedcore.simulate(lambda _: wanted, 3, scenario=DISTRICT.replace({"horizon.periods": 1}))
    assert (run.isolation_beds[0, 0], run.referrals[0, 0]) == taken
    assert run.adjusted_share == 1


@pytest.mark.parametrize(
    ("returned", "cause"),
    [
        (None, r"in period 1, a rule must return a pair.*not None"),
        (np.zeros(5), r"not one array. To refer nobody, return \(beds, 0\)"),
        ((np.zeros(4), 0), r"isolation beds must be one number, or one for each of the 5 paths"),
        ((1, "none"), "referrals must be numbers, not 'none'"),
        ((1, [[1], 2]), "referrals must be numbers"),
        (([1, 2, np.nan, 4, 5], 0), r"not a number \(NaN\) on 1 of the 5 paths"),
    ],
)
def test_a_bad_return_is_refused_with_its_cause(returned, cause):
    with pytest.raises(bedcore.InputError, match=cause):
        bedcore.simulate(lambda _: returned, 5, scenario=DISTRICT)


def test_a_rule_needs_a_hospital_and_a_policy_has_its_own():
    with pytest.raises(bedcore.InputError, match=r"simulate\(rule, scenario="):
        bedcore.simulate(lambda _: (0, 0))
    with pytest.raises(bedcore.InputError, match="its own scenario"):
        bedcore.simulate(solve(case("plain")), scenario=DISTRICT)


def test_no_kind_of_rule_overspends_and_each_can_spend_nearly_all():
    trial = Trial.draw(BUDGETED, 100, resolution="draft")
    for rule in (trial.solve(), RuleOfThumb(1, 0, 0), lambda states: (24, states.waiting)):
        spent = trial.run(rule).subsidy_spend.sum(axis=1)
        assert 100_000 - 2206 < spent.max() <= 100_000
        assert (trial.score(rule).spend == spent).all()


@pytest.mark.parametrize(("left", "referrals"), [(0, 0), (6.9, 0), (7, 1), (16, 2), (26.9, 2), (100, 3)])
def test_a_decision_keeps_to_what_is_left_of_the_budget(left, referrals):
    scenario = case("plain").replace({"goals.subsidy_budget": 100})  # r referrals cost 6r + r².
    state = replace(bedcore.State.at_start(scenario), subsidy_spent=100 - left)
    assert solve(scenario).decide(1, state).referrals == referrals


def test_prices_steer_the_solve_but_are_not_in_the_costs():
    plain = case("plain").replace({"horizon.discount": 1})
    steered = solve(plain, prices=Prices(shortage=9, subsidy=1))
    same = solve(plain.replace({"costs.shortage": 9, "costs.subsidy": {"linear": 12, "quadratic": 2}}))
    assert steered.value == same.value
    assert steered.exact_cost is None
    assert same.exact_cost == same.value
    run = bedcore.simulate(steered, 200)
    assert (run.cost_parts["shortage"] == 120 * run.shortage.sum(axis=1)).all()
    assert (run.cost_parts["subsidy"] == (6 * run.referrals + run.referrals**2).sum(axis=1)).all()


def test_a_forced_first_action_is_taken_and_priced():
    free = solve(case("plain"))
    forced = free.starting_with(5)
    run = bedcore.simulate(forced, 20_000)
    assert forced.decide().isolation_beds == 5 != free.decide().isolation_beds
    assert (run.isolation_beds[:, 0] == 5).all()
    assert run.mean_cost == pytest.approx(forced.value, abs=4 * run.standard_error)
    assert free.starting_with(99).decide().isolation_beds == 6


def test_a_pickled_policy_decides_as_the_original():
    near = solve(BUDGETED, "draft")
    policy = solve(BUDGETED, "draft", prices=Prices(5000, 0.2), near=near).starting_with(42)
    copy = pickle.loads(pickle.dumps(policy))
    assert (copy.value, copy.prices, copy.decide()) == (policy.value, policy.prices, policy.decide())
    run = pickle.loads(pickle.dumps(bedcore.simulate(copy, 50)))
    assert (run.cost == bedcore.simulate(policy, 50).cost).all()
