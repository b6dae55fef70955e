from datetime import date
from statistics import NormalDist

import numpy as np
import pytest
from brute_force import BruteForce
from tiny_scenarios import any_tiny, case

import bedcore
from bedcore.engine import beds, planes
from bedcore.engine.arrivals import arrival_moments, mean_arrivals
from bedcore.engine.decision import decision_to
from bedcore.engine.policy import solve
from bedcore.engine.trial import Trial

DISTRICT = bedcore.example("district-hospital")
WARDS = DISTRICT.replace(
    {
        "beds.wards": [{"name": n, "beds": b} for n, b in (("Side rooms", 12), ("Elm", 24), ("Oak", 28))],
        "limits": {},
    }
)
# Exactly 30 patients as the week starts, and 44 as it ends: 32, 34, ... by day.
RISING = DISTRICT.replace(
    {
        "horizon": {"periods": 1, "start": date(2026, 11, 2)},
        "beds.isolation": 33,
        "isolation_ward": {"patients": 30, "discharge_fraction": 0},
        "arrivals.epidemic": {"expected": 14, "variance": 0},
        "costs": {"shortage": 70, "idle_bed": 7},
        "limits": {"conversion_days": 3},
    }
)


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        (36, 64, "Open Oak (28 beds), making 64"),
        (12, 64, "Open Elm (24 beds) and Oak (28 beds), making 64"),
        (64, 12, "Return Oak (28 beds) and Elm (24 beds) to ordinary use, leaving 12"),
        (24, 36, "Open the rest of Elm (12 beds), making 36"),
        (20, 12, "Return the open part of Elm (8 beds) to ordinary use, leaving 12"),
        (70, 64, "Return 6 isolation beds to ordinary use, leaving 64"),
        (
            70,
            36,
            "Return the beds outside the named wards (6 beds) and Oak (28 beds) to ordinary use, leaving 36",
        ),
        (36, 36, "Keep 36 isolation beds"),
    ],
)
def test_an_action_names_its_wards(before, after, words):
    assert (
        decision_to(WARDS, before, after, 1).summary()
        == f"{words}, and refer 1 waiting patient to private hospitals."
    )


@pytest.mark.parametrize("seed", [*range(20), *range(1000, 1020)])
def test_reachable_beds_agree_with_brute_force(seed):
    scenario = any_tiny(seed)
    brute, start = BruteForce(scenario), bedcore.State.at_start(scenario)
    levels = (start.isolation_beds, start.isolation_patients, start.ordinary_patients)
    allowed = brute.allowed_beds(*levels)
    assert beds.bed_steps(scenario).tolist() == list(brute.steps_from(start.isolation_beds))
    assert beds.allowed_beds(scenario).tolist() == allowed
    nearest = [min(reversed(allowed), key=lambda count: abs(count - wanted)) for wanted in range(-1, 9)]
    assert beds.nearest_allowed(scenario, np.arange(-1, 9), *levels).tolist() == nearest


def test_a_block_that_overshoots_the_most_beds_is_out_of_reach():
    scenario = DISTRICT.replace({"limits.conversion_block": 30, "limits.max_isolation": 53})
    assert set(beds.most_beds(scenario)) == set(beds.holdable_beds(scenario)) == {24}
    assert beds.most_beds(DISTRICT)[:3].tolist() == [72, 120, 168]


@pytest.mark.parametrize(
    ("changes", "chosen", "bed_days_short", "bed_days_idle", "worst"),
    [
        ({}, 43, 1 + 3 + 1, 1 + 5 + 3 + 1, 3),
        ({"limits.conversion_days": 0}, 44, 0, 12 + 10 + 8 + 6 + 4 + 2, 0),
        ({"beds.refitting": [{"beds": 5, "ready": date(2026, 11, 4)}]}, 44, 4 + 6 + 3, 6 + 4 + 2, 6),
    ],
)
def test_every_day_is_counted_against_the_beds_then_ready(
    changes, chosen, bed_days_short, bed_days_idle, worst
):
    scenario = RISING.replace(changes)
    run = bedcore.simulate(lambda _: (chosen, 0), 1, scenario=scenario)
    assert (run.cost_parts["shortage"][0], run.cost_parts["idle_bed"][0]) == pytest.approx(
        (10 * bed_days_short, bed_days_idle)
    )
    assert (run.shortage[0, 0], run.busiest_patients[0, 0]) == (worst, 44)
    assert run.shortage_chance == run.shortage_chance_with(chosen) == run.any_shortage_chance == (worst > 0)
    assert solve(scenario, "draft").starting_with(chosen).value == pytest.approx(run.cost[0], abs=1e-3)


def test_the_days_swing_as_a_brownian_bridge():
    still = {
        "isolation_ward.patients": 10_000,
        "arrivals.epidemic.expected": 0,
        "isolation_ward.daily_swing": 1,
    }
    days = Trial.draw(RISING.replace(still), 20_000).futures.daily_patients[:, 0]
    gone = np.arange(1, 8) / 7
    bridge = np.minimum.outer(gone, gone) - np.outer(gone, gone)
    assert np.cov(days.T) / 10_000 == pytest.approx(4 * bridge, abs=0.03)


def test_the_census_factor_sets_the_level_spread_and_skew():
    keys = {"patients": 986, "discharge_fraction": 0, "census_factor": 1.2, "census_cv": 0.3}
    scenario = RISING.replace({"isolation_ward": keys | {"census_skew": 3 * 0.3 + 0.3**3}})
    patients = Trial.draw(scenario, 40_000).counts["isolation_patients"]
    logs = NormalDist(np.log(1200 / np.sqrt(1.09)), np.sqrt(np.log(1.09)))
    for share in (0.05, 0.5, 0.99):
        assert np.quantile(patients, share) == pytest.approx(np.exp(logs.inv_cdf(share)), rel=0.015)


def test_occupancy_counts_patients_who_overflow():
    scenario = RISING.replace({"isolation_ward.overflow": True})
    run = bedcore.simulate(lambda _: (40, 0), 5, scenario=scenario)
    assert run.occupancy == pytest.approx((run.ordinary_patients + 4) / 560)


def test_the_arrival_law_gives_its_means():
    scenario = DISTRICT.replace({"horizon.periods": 3, "horizon.peak_period": [1, 2]})
    assert mean_arrivals(scenario, "epidemic", None) == pytest.approx([18.2, 23.66, 30.758])
    assert mean_arrivals(scenario, "epidemic") == pytest.approx(
        [18.2, (14.56 + 23.66) / 2, (11.648 + 18.928) / 2]
    )
    assert arrival_moments(scenario, "epidemic", 2, 50, peak=1) == pytest.approx((40, 40 + 4**2))


def test_planes_of_cost_agree_with_brute_force():
    scenario = case("overflow").replace({"horizon.periods": 2})
    policy, brute, start = solve(scenario, "exact"), BruteForce(scenario), bedcore.State.at_start(scenario)
    plane = planes.cost_after_plane(policy, 1, start, [start.isolation_beds], [2, 4], chosen=[3], referred=1)
    assert plane[0] == pytest.approx([brute.cost_after(1, start, 3, w) for w in (1, 3)], rel=1e-5)
    values = planes.decide_plane(policy, 1, start, [start.isolation_beds], [start.waiting]).value
    assert values[0, 0] == pytest.approx(brute.at_start()[0], rel=1e-5)


def test_a_quantile_is_the_least_count_that_its_share_of_paths_do_not_pass():
    run = bedcore.simulate(solve(case("plain")), 20)
    ranked = np.sort(run.elective_arrivals, axis=0)
    assert (run.quantile("elective_arrivals", [0, 0.05, 0.06, 0.5, 1]) == ranked[[0, 0, 1, 9, 19]]).all()


def test_a_misspelt_count_is_named_with_the_likely_one():
    run = bedcore.simulate(solve(case("plain")), 5)
    with pytest.raises(bedcore.InputError, match=r"not 'wating'\. Did you mean 'waiting'\?"):
        run.quantile("wating", 0.5)
    with pytest.raises(bedcore.InputError, match="share must be from 0 to 1"):
        run.quantile("waiting", 95)
