import json
import os
import subprocess
import sys
from dataclasses import astuple

import pytest
from brute_force import BruteForce
from tiny_scenarios import ANSWERS, case, tiny_scenario

import bedcore

CASES = json.loads((ANSWERS / "cases.json").read_text())
THESIS = json.loads((ANSWERS / "thesis.json").read_text())


@pytest.mark.parametrize("name", CASES)
def test_each_rule_gives_its_known_value_and_first_decision(name):
    policy = bedcore.solve(case(name), "exact")
    decision, known = policy.decide(), CASES[name]
    assert policy.value == pytest.approx(known["value"], abs=1e-4)
    assert astuple(decision)[:3] == (known["to_isolation"], known["to_ordinary"], known["referrals"])
    assert not decision.outside


@pytest.mark.parametrize("alert", THESIS["optimal"])
def test_thesis_alerts_are_exact_and_standard_is_within_half_a_percent(alert):
    scenario = bedcore.example(f"thesis-{alert}")
    exact = bedcore.plan(scenario, "exact", paths=3000)
    assert exact.policy.value == pytest.approx(THESIS["optimal"][alert], rel=5e-4)
    standard = bedcore.plan(scenario, "standard", paths=3000)
    assert not standard.policy.exact
    assert standard.run.mean_cost <= 1.005 * exact.run.mean_cost


@pytest.mark.parametrize("seed", range(120))
def test_any_mix_of_rules_agrees_with_brute_force(seed):
    scenario = tiny_scenario(seed)
    policy = bedcore.solve(scenario, "exact")
    best, options = BruteForce(scenario).at_start()
    decision = policy.decide()
    assert policy.value == pytest.approx(best, rel=1e-5, abs=1e-5)
    assert options[decision.isolation_beds, decision.referrals] == pytest.approx(best, rel=1e-5, abs=1e-5)


@pytest.mark.parametrize("seed", range(200, 230))
def test_later_decisions_are_the_best_even_in_states_the_plan_avoids(seed):
    scenario = tiny_scenario(seed)
    policy, brute = bedcore.solve(scenario, "exact"), BruteForce(scenario)
    period, total = scenario.horizon.periods, scenario.beds.total
    typical = bedcore.simulate(policy, 50).typical_state(period)
    for beds in range(
        scenario.beds.isolation % scenario.limits.conversion_block,
        total + 1,
        scenario.limits.conversion_block,
    ):
        for patients in (0, 2, total):
            state = bedcore.State(
                beds, patients, (total - beds) // 2, scenario.waiting_list.patients, *astuple(typical)[4:]
            )
            decision = policy.decide(period, state)
            best, options = brute.options(period, *astuple(state))
            assert options[decision.isolation_beds, decision.referrals] == pytest.approx(
                best, rel=1e-5, abs=1e-5
            )


def test_the_plain_kernels_give_the_same_answer():
    program = (
        "import bedcore as b; print(b._core.KERNELS, b.solve(b.example('small-stationary'), 'exact').value)"
    )
    environment = os.environ | {"BEDCORE_KERNELS": "plain"}
    kernels, value = subprocess.check_output(
        [sys.executable, "-c", program], env=environment, text=True
    ).split()
    assert kernels == "plain"
    assert float(value) == pytest.approx(256.746, abs=1e-3)
