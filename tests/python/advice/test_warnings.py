from statistics import NormalDist

import pytest

import bedcore

DISTRICT = bedcore.example("district-hospital").replace({"notes": None})

# Everyone leaves after a period, so each period's patients are its arrivals, and can be worked out by hand.
WARD = bedcore.Scenario.from_dict(
    {
        "horizon": {"periods": 3},
        "beds": {"total": 40, "isolation": 10},
        "isolation_ward": {"patients": 0, "discharge_fraction": 1},
        "ordinary_ward": {"patients": 0, "discharge_fraction": 1},
        "arrivals": {
            "epidemic": {"expected": 10, "variance": 0},
            "elective": {"expected": 0},
            "emergency": {"expected": 0},
        },
        "costs": {"shortage": 100, "idle_bed": 1, "to_isolation": 1},
    }
)


def draft(scenario, changes, paths=400):
    return bedcore.plan(scenario.replace(changes), "draft", paths=paths)


def coping(plan):
    return [warning for warning in plan.warnings if "cope" in warning]


def test_as_many_patients_as_beds_is_no_shortage():
    plan = draft(WARD, {})
    assert (plan.risk.shortage_chance_acting, plan.risk.shortage_chance_not_acting, plan.warnings) == (
        0,
        0,
        [],
    )
    plan = draft(WARD, {"arrivals.epidemic.expected": 11})
    assert plan.decision.isolation_beds == 11
    assert (plan.risk.shortage_chance_acting, plan.risk.shortage_chance_not_acting) == (0, 1)


def test_the_risk_is_the_arrivals_upper_tail():
    plan = draft(WARD, {"arrivals.epidemic.variance": 4}, paths=20_000)
    above = [1 - NormalDist(10, 2).cdf(beds + 0.5) for beds in (plan.decision.isolation_beds, 10)]
    assert [plan.risk.shortage_chance_acting, plan.risk.shortage_chance_not_acting] == pytest.approx(
        above, abs=0.01
    )


def test_beds_that_are_still_being_refitted_do_not_count_as_ready():
    rising = {"arrivals.epidemic.expected": [10, 15, 22], "limits.max_conversions": 5}
    assert draft(WARD, rising).warnings == []
    (warning,) = draft(WARD, rising | {"limits.conversion_delay": 1}).warnings
    assert "in week 3, almost surely there will be more isolation patients than the 20 beds" in warning


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"arrivals.epidemic.last": 400, "limits": {}}, "than the 600 beds it could have ready"),
        ({"limits.max_conversions": 0}, "at most 0 beds can convert in a week"),
        ({"arrivals.emergency.expected": 900, "limits": {}}, "emergencies alone need"),
        (
            {"limits.conversion_block": 30, "limits.max_isolation": 53, "arrivals.epidemic.expected": 32},
            "than the 24 beds it could have ready. That is because at most 53 beds may be for isolation",
        ),
    ],
)
def test_the_plan_warns_when_the_hospital_cannot_cope(changes, words):
    (warning,) = coping(draft(DISTRICT, changes))
    assert "cannot cope" in warning
    assert words in warning


def test_a_hospital_that_can_cope_gets_no_warning():
    assert draft(DISTRICT, {}).warnings == []


@pytest.mark.parametrize(
    ("changes", "option"),
    [
        ({"limits.conversion_delay": 1}, "limits.conversion_delay"),
        ({"limits.conversion_days": 3, "isolation_ward.patients": 20}, "limits.conversion_days"),
        ({"limits.max_conversions": 4, "limits.max_isolation": 30}, "limits.max_conversions"),
        ({"limits.max_conversions": 20, "limits.max_isolation": 12}, "limits.max_isolation"),
        ({"beds.wards": [{"name": "Oak", "beds": 10}]}, "beds.wards"),
        ({"beds.total": 15}, "beds.total"),
        ({"costs.to_isolation": 1000}, "costs.to_isolation"),
        ({"costs.diversion": 500, "arrivals.emergency.expected": 60}, "costs.diversion"),
    ],
)
def test_danger_comes_first_and_names_its_cause(changes, option):
    plan = draft(WARD, {"arrivals.epidemic.expected": 20} | changes)
    assert plan.summary().startswith(plan.danger)
    assert plan.warnings[0] == plan.danger
    assert "this week is 100%" in plan.danger
    named = [each.name for each in plan.danger.options]
    assert named == (
        [option, "goals.shortage_risk", "costs.shortage"] if option.startswith("costs") else [option]
    )


@pytest.mark.parametrize(("mean", "dangerous"), [(9.0, False), (9.3, True)])
def test_danger_begins_at_one_chance_in_four(mean, dangerous):
    """More than 10 arrive with a chance of 23% and of 27%."""
    changes = {
        "arrivals.epidemic.expected": mean,
        "arrivals.epidemic.variance": 4,
        "limits.max_conversions": 0,
    }
    assert bool(draft(WARD, changes, paths=10_000).danger) == dangerous


def test_notes_reach_the_report():
    notes = {"doubts": ["Sunday looks late."], "source": "flu.csv, St Mary", "forecast_periods": 2}
    plan = draft(WARD, {"notes": notes | {"made_up": ["costs.idle_bed"]}})
    for words in (
        "Sunday looks late.",
        "flu.csv, St Mary",
        "before week 3",
        "One figure is still made up: idle",
    ):
        assert words in plan.summary()
    assert [row["extrapolated"] for row in plan.records()] == [False, False, True]


def test_growth_from_nothing_is_not_taken_for_safety():
    (warning,) = draft(DISTRICT, {"arrivals.epidemic.last": 0}).warnings
    assert "foresees none at all" in warning


def test_a_plan_with_no_reason_to_avoid_a_shortage_says_so():
    plan = draft(WARD, {"costs.shortage": None, "arrivals.epidemic.expected": 20})
    assert "Nothing counts against a shortage" in plan.warnings[-1]


def test_the_risk_is_that_of_the_period_in_which_the_beds_are_ready():
    risk = draft(WARD, {"arrivals.epidemic.expected": [10, 15, 5], "limits.conversion_delay": 1}).risk
    assert (risk.period, risk.expected_patients) == (2, 15)
    assert (risk.shortage_chance_acting, risk.shortage_chance_not_acting) == (0, 1)


def test_the_first_periods_danger_is_not_repeated_and_hides_no_later_one():
    plan = draft(WARD, {"arrivals.epidemic.expected": [20, 50, 10], "limits.conversion_delay": 1})
    (warning,) = coping(plan)
    assert "in week 2" in warning


def test_each_stretch_of_an_impossible_goal_has_its_own_cause():
    changes = {
        "horizon.periods": 4,
        "arrivals.epidemic": {"expected": [9, 5, 30, 30], "variance": [4, 0, 0, 0]},
        "limits": {"conversion_delay": 1, "max_isolation": 25},
        "goals.shortage_risk": 0.05,
    }
    (warning,) = draft(WARD, changes, paths=10_000).warnings
    assert "in weeks 1, 3 and 4: a refit takes a week (limits.conversion_delay); and at most 25" in warning


def test_blocks_are_blamed_only_where_there_are_some():
    limits = {"max_isolation": 12, "max_conversions": 2}
    plan = draft(WARD, {"arrivals.epidemic.expected": 20, "limits": limits})
    assert [option.name for option in plan.danger.options] == [
        "limits.max_conversions",
        "limits.max_isolation",
    ]


def test_occupancy_is_the_median_share_of_ordinary_beds():
    emergencies = {"expected": 15, "variance": 25}
    plan = draft(WARD, {"arrivals.emergency": emergencies, "limits.max_conversions": 0}, paths=4000)
    assert plan.records()[0]["occupancy"] == 15 / 30
