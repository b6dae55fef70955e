import json
import os
import runpy
import subprocess
import sys
from dataclasses import astuple

import pytest
from brute_force import BruteForce
from tiny_scenarios import ANSWERS, any_tiny, case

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


@pytest.mark.parametrize("seed", [*range(60), *range(1014, 1090)])
def test_any_mix_of_rules_agrees_with_brute_force(seed):
    scenario = any_tiny(seed)
    policy = bedcore.solve(scenario, "exact")
    best, options = BruteForce(scenario).at_start()
    decision = policy.decide()
    assert policy.value == pytest.approx(best, rel=1e-5, abs=1e-5)
    assert options[decision.isolation_beds, decision.referrals] == pytest.approx(best, rel=1e-5, abs=1e-5)


@pytest.mark.parametrize("seed", [*range(200, 215), *range(1200, 1220)])
def test_later_decisions_are_the_best_even_in_states_the_plan_avoids(seed):
    scenario = any_tiny(seed)
    policy, brute = bedcore.solve(scenario, "exact"), BruteForce(scenario)
    period, total = scenario.horizon.periods, scenario.beds.total
    typical = bedcore.simulate(policy, 50).typical_state(period)
    for beds in brute.steps_from(scenario.beds.isolation):
        if period == 1 and scenario.beds.refitting and beds != scenario.beds.isolation:
            continue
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
        "import bedcore as b, bedcore.engine.build as e; "
        "print(e.kernel_name(), b.solve(b.example('small-stationary'), 'exact').value)"
    )
    environment = os.environ | {"BEDCORE_KERNELS": "plain"}
    kernels, value = subprocess.check_output(
        [sys.executable, "-c", program], env=environment, text=True
    ).split()
    assert kernels == "plain"
    assert float(value) == pytest.approx(256.746, abs=1e-3)


def test_the_cpp_tests_have_the_same_cases():
    script = runpy.run_path(str(ANSWERS.parents[1] / "cpp" / "make_exact_cases.py"))
    assert script["TARGET"].read_text() == script["text"]()
