import json

import numpy as np
import pandas as pd
import pytest
from tiny_scenarios import ANSWERS, case

import bedcore
from bedcore.studies.rivals.fixed_beds import holding

THESIS = json.loads((ANSWERS / "thesis.json").read_text())


@pytest.fixture(scope="module", params=bedcore.example_names())
def comparison(request):
    return bedcore.compare(bedcore.example(request.param), paths=2000)


def test_the_optimal_policy_is_no_worse_than_any_other(comparison):
    assert list(comparison) == ["optimal", "best_static", "rule_of_thumb", "no_subsidy"]
    for outcome in comparison.values():
        assert outcome.saving_high >= 0
        assert outcome.saving == pytest.approx(outcome.cost - comparison["optimal"].cost)


def test_all_policies_meet_the_same_futures(comparison):
    for run in comparison.runs.values():
        assert (run.isolation_patients == comparison.runs["optimal"].isolation_patients).all()
        assert (run.elective_arrivals == comparison.runs["optimal"].elective_arrivals).all()


def test_each_rival_does_what_it_says(comparison):
    assert comparison["no_subsidy"].subsidy_spend == 0
    distance = np.abs(comparison.runs["best_static"].isolation_beds - comparison.static_beds)
    assert (np.diff(distance, axis=1) <= 0).all()
    assert np.median(distance[:, -1]) == 0
    curve = pd.DataFrame(comparison.static_curve).query("not too_risky").set_index("isolation_beds").cost
    assert (curve.idxmin(), curve.min()) == (
        comparison.static_beds,
        pytest.approx(comparison["best_static"].cost),
    )
    assert f"{comparison.rule.beds_per_patient:g} × " in comparison["rule_of_thumb"].description


def test_the_rule_of_thumb_follows_its_three_numbers():
    comparison = bedcore.compare(bedcore.example("thesis-weak"), "draft", paths=200)
    rule, run = comparison.rule, comparison.runs["rule_of_thumb"]
    wanted = np.floor(rule.beds_per_patient * run.isolation_patients[:, :-1] + rule.spare_beds + 0.5)
    fewest = np.minimum(run.isolation_beds, run.isolation_patients)[:, :-1]
    most = 120 - run.ordinary_patients[:, :-1]
    assert (run.isolation_beds[:, 1:] == np.clip(wanted, fewest, most)).all()
    assert (run.referrals[:, 1:] == (run.waiting[:, :-1] - rule.longest_list).clip(min=0)).all()


def test_a_small_hospitals_static_curve_is_whole_and_exact():
    scenario = case("plain")
    comparison = bedcore.compare(scenario, "exact", paths=500)
    exact = [bedcore.solve(scenario.replace(holding(beds)), "exact").value for beds in range(11)]
    assert comparison.static_beds == np.argmin(exact)
    assert comparison["best_static"].exact_cost == pytest.approx(min(exact))
    assert np.diff([row["cost"] for row in comparison.static_curve]) == pytest.approx(np.diff(exact))


def test_the_static_search_finds_the_best_of_all_blocks():
    scenario = bedcore.example("district-hospital")
    found = bedcore.compare(scenario, "draft", paths=1500)
    near = range(found.static_beds - 18, found.static_beds + 19, 6)
    costs = [bedcore.plan(scenario.replace(holding(beds)), "draft", 1500).run.mean_cost for beds in near]
    assert found["best_static"].cost <= 1.002 * min(costs)


def test_the_static_plan_keeps_within_the_users_limits():
    comparison = bedcore.compare(
        case("plain").replace({"limits.min_isolation": 6, "limits.max_isolation": 8}), paths=50
    )
    assert [row["isolation_beds"] for row in comparison.static_curve] == [6, 7, 8]


def test_check_measures_what_a_draft_leaves_on_the_table():
    scenario = bedcore.example("thesis-medium")
    draft, standard = (
        bedcore.plan(scenario, resolution, 1000, seed=3) for resolution in ("draft", "standard")
    )
    check = bedcore.check(draft)
    assert check.gap == pytest.approx(draft.run.mean_cost - standard.run.mean_cost)
    assert check.gap_low < check.gap < check.gap_high
    assert check.action_changes == (draft.decision != standard.decision)
    assert bedcore.check(bedcore.plan(case("plain"), paths=10)).finer_resolution is None


@pytest.mark.slow
def test_every_thesis_cost_is_reproduced_exactly():
    result = bedcore.thesis("exact", paths=500)
    close = {"rel": 5e-4}
    assert {row["alert"]: row["optimal_cost"] for row in result.alerts} == pytest.approx(
        THESIS["optimal"], **close
    )
    assert [row["best_fixed_beds"] for row in result.alerts] == [20, 70, 120]
    for alert, known in THESIS["fixed_beds"].items():
        found = {
            str(row["fixed_beds"]): row["static_cost"] for row in result.table_5_2 if row["alert"] == alert
        }
        assert found == pytest.approx(known, **close)
    assert {str(row["rule"]): row["cost"] for row in result.table_5_3} == pytest.approx(
        THESIS["subsidy_rule"], **close
    )
    for row, (beds, known) in zip(result.figure_5_7, THESIS["capacity"].items(), strict=True):
        assert row["beds"] == int(beds)
        assert {name: row[name] for name in known} == pytest.approx(known, **close)
    assert len(pd.DataFrame(result.figures_5_1_to_5_6)) == 3 * 16
