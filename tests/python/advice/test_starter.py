import pytest

import bedcore
from bedcore.advice.consistency import inconsistencies, unfitting_guesses
from bedcore.advice.sizing import starter_for
from bedcore.scenario import starter_text

STARTER = bedcore.Scenario.from_toml(starter_text())


@pytest.mark.parametrize("beds", [60, 1200])
def test_the_starter_plans_sensibly_at_any_size(beds):
    scenario = starter_for({"beds.total": beds})
    assert inconsistencies(scenario) == []
    plan = bedcore.plan(scenario, "draft", paths=1000)
    assert plan.danger is None
    assert plan.run.quantile("isolation_beds", 0.5).max() <= beds / 4
    assert plan.run.diversions.mean() < 0.02 * scenario.arrivals.emergency.expected
    assert all(0.75 < row["occupancy"] < 0.95 for row in plan.records())


def test_a_guess_that_does_not_fit_the_users_sizes_is_named():
    assert unfitting_guesses(STARTER) == inconsistencies(STARTER) == []
    assert unfitting_guesses(STARTER.replace({"arrivals.elective.expected": 105})) == []
    sizes = {"beds.total": 420, "ordinary_ward.patients": 370, "arrivals.emergency.expected": 290}
    (warning,) = unfitting_guesses(STARTER.replace(sizes | {"arrivals.elective.expected": 105}))
    assert "theatres take 55" in warning


def test_answers_are_kept_and_only_guesses_are_marked():
    answers = {
        "beds.total": 420,
        "limits.max_electives": 110,
        "costs.idle_bed": 300,
        "goals.subsidy_budget": None,
    }
    scenario = bedcore.Scenario.from_toml(starter_for(answers).to_toml())
    assert {key: scenario.get(key) for key in answers} == answers
    assert set(STARTER.made_up) - set(scenario.made_up) == set(answers)
    assert scenario.arrivals.elective.expected == 100


@pytest.mark.parametrize("beds", [1, 5, 100_000])
def test_any_hospital_gets_a_valid_starter(beds):
    assert starter_for({"beds.total": beds}).beds.total == beds


def test_a_bad_answer_is_the_only_fault_named():
    with pytest.raises(bedcore.ScenarioError) as caught:
        starter_for({"beds.total": "many"})
    assert [problem.key for problem in caught.value.problems] == ["beds.total"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        # 350 emergencies of 9 days and 14 electives of 5 fill 450 + 10 beds.
        ({"arrivals.emergency.expected": 350, "arrivals.elective.expected": 14}, "need about 460 beds"),
        ({"arrivals.emergency.expected": 35}, "need only about 117 beds"),
        ({"ordinary_ward.patients": 37}, "only 37 are full now"),
        ({"limits.max_electives": 80}, "105 elective patients join the list each week, and theatres take 80"),
        ({"beds.isolation": 14}, "not a whole number of the wards"),
        ({"arrivals.epidemic.last": 70}, "The wards listed have 114"),
        ({"goals.subsidy_budget": 400}, "£400 does not pay for one referral, at £3,710"),
    ],
)
def test_answers_that_cannot_all_be_true_are_pointed_out(changes, words):
    (problem,) = inconsistencies(bedcore.example("general-hospital").replace(changes))
    assert words in problem.message
