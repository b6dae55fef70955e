import _thread
import itertools
import subprocess
import sys
import threading
from dataclasses import replace

import numpy as np
import pytest
from tiny_scenarios import case

import bedcore

DISTRICT = bedcore.example("district-hospital")
MEDIUM = bedcore.example("thesis-medium")
STATE = bedcore.State(26, 25, 62, 22)
NO_NOISE = {f"arrivals.{name}.variance": 0 for name in ("epidemic", "elective", "emergency")}

EXTREMES = {
    "no epidemic": {"arrivals.epidemic": {"expected": 0}, "isolation_ward.patients": 0},
    "no noise": NO_NOISE | {"arrivals.epidemic.cv": 0},
    "no list": {"waiting_list": {"patients": 0, "capacity": 0}},
    "no ordinary arrivals": {"arrivals.elective.expected": 0, "arrivals.emergency.expected": 0},
    "no costs": {"costs": {}},
    "every bed isolation": {"beds.isolation": 600, "ordinary_ward.patients": 0},
    "one bed": {"beds": {"total": 1, "isolation": 0}, "ordinary_ward.patients": 1},
    "one period": {"horizon.periods": 1},
    "longest horizon": {"horizon.periods": 370},
    "most beds": {"beds.total": 100_000, "limits": {}},
    "longest list": {"waiting_list.patients": 1_000_000},
    "frozen": {"limits.max_conversions": 0, "limits.max_referrals": 0},
    "blocks beyond the pace": {"limits.conversion_block": 50},
    "nobody leaves": {"isolation_ward.discharge_fraction": 0, "ordinary_ward.discharge_fraction": 0},
    "instant stays": {
        "isolation_ward.mean_stay_days": 0.01,
        "ordinary_ward.mean_stay_days": 0.01,
        "horizon.period_days": 366,
    },
    "wild noise": {"arrivals.epidemic.cv": 3, "arrivals.elective.cv": 2, "arrivals.elective.persistence": 1},
    "vast costs": {"costs.shortage": 1e12, "costs.waiting.quadratic": 1e12, "costs.subsidy.quadratic": 1e-12},
    "no theatres": {"limits.max_electives": 0, "limits.max_occupancy": 0.001},
    "overflow beyond all beds": {"isolation_ward.overflow": True, "isolation_ward.patients": 5000},
    "one ward of every bed": {"beds.wards": [{"name": "All", "beds": 600}], "limits": {}},
    "instant electives": {"ordinary_ward.elective_stay_days": 0.01},
    "a wild census": {
        "limits": {"conversion_days": 7},
        "isolation_ward": {"patients": 15, "mean_stay_days": 8, "census_factor": 100, "census_cv": 10}
        | {"census_skew": 20, "daily_swing": 100, "overflow": True},
        "arrivals.epidemic.skew": 20,
    },
    "no census": {"isolation_ward.census_factor": 0, "isolation_ward.census_cv": 0.3},
    "a phase per peak date": {"arrivals.epidemic.persistence": 0.5},
}


@pytest.mark.parametrize("name", EXTREMES)
def test_zeros_and_extremes_give_a_sound_plan(name):
    plan = bedcore.plan(DISTRICT.replace(EXTREMES[name]), "draft", paths=100)
    assert np.isfinite(plan.run.cost).all()
    assert 0 <= plan.policy.value < 1e30
    assert (plan.run.isolation_beds[:, 0] == plan.decision.isolation_beds).all()
    assert (plan.run.ordinary_patients <= plan.run.ordinary_beds).all()


def test_with_nothing_to_gain_the_plan_does_nothing():
    assert bedcore.solve(DISTRICT.replace({"costs": {}}), "draft").decide() == bedcore.Decision(0, 0, 0, 24)


@pytest.mark.parametrize("name", ["district-hospital", "thesis-compounding"])
def test_standard_is_within_one_percent_of_fine(name):
    plan = bedcore.plan(bedcore.example(name), paths=4000)
    assert bedcore.check(plan).gap_share <= 0.01
    assert plan.run.outside_share < 0.02


@pytest.mark.parametrize(
    "changes",
    [
        {"limits.max_conversions": 2, "limits.max_referrals": 1},
        {"limits.conversion_block": 4, "limits.conversion_delay": 1},
        {"beds.isolation": 60, "ordinary_ward.patients": 20, "limits.max_isolation": 31},
    ],
)
def test_limits_tighter_than_the_node_spacing_are_planned_for(changes):
    scenario = MEDIUM.replace({"horizon.periods": 10, **changes})
    exact, standard = (bedcore.plan(scenario, resolution, 1000) for resolution in ("exact", "standard"))
    assert not standard.policy.exact
    assert standard.run.mean_cost <= 1.005 * exact.run.mean_cost


def test_an_exact_solve_that_cannot_fit_is_refused_with_its_size():
    with pytest.raises(
        bedcore.TooLargeError,
        match=r"needs [\d,.]+ TB of memory, for about \d+ trillion states.*Try resolution=.fine",
    ):
        bedcore.solve(DISTRICT, "exact")


def test_decide_says_when_a_state_is_outside_what_was_solved_for():
    policy = bedcore.solve(MEDIUM)
    assert not policy.decide(6, STATE).outside
    far = policy.decide(6, replace(STATE, isolation_patients=90))
    assert far.outside
    assert far.isolation_beds == 120 - STATE.ordinary_patients
    assert policy.decide(6, replace(STATE, waiting=500)).outside
    assert policy.decide(6, replace(STATE, peak_period=2)).outside


def test_a_seen_peak_changes_the_decision():
    policy = bedcore.solve(DISTRICT, "draft")
    rising = bedcore.State(72, 55, 520, 700, last_epidemic=50)
    assert (
        policy.decide(7, replace(rising, peak_period=5)).isolation_beds
        < policy.decide(7, rising).isolation_beds
    )


@pytest.mark.parametrize(
    ("period", "state", "cause"),
    [
        (0, None, "period must be from 1 to 20"),
        (21, STATE, "period must be from 1 to 20"),
        (1.5, None, "whole number"),
        (2, None, "needs a state"),
        (2, STATE, "last_epidemic is needed"),
        (1, replace(STATE, waiting=-1), "waiting must be from 0"),
        (1, replace(STATE, ordinary_patients=590), "leave only 574 ordinary beds"),
        (1, replace(STATE, last_epidemic=float("nan")), "last_epidemic must be a number"),
    ],
)
def test_an_impossible_question_is_refused_with_its_cause(period, state, cause):
    with pytest.raises(bedcore.InputError, match=cause):
        bedcore.solve(DISTRICT, "draft").decide(period, state)


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        ({"resolution": "best"}, "draft, standard, fine, exact"),
        ({"threads": 0}, "threads must be from 1"),
        ({"paths": 0}, "paths must be from 1"),
        ({"paths": 10**8}, "Try fewer paths"),
        ({"seed": -1}, "seed must be from 0"),
    ],
)
def test_a_bad_option_is_refused_with_its_cause(option, cause):
    with pytest.raises(bedcore.InputError, match=cause):
        bedcore.plan(DISTRICT.replace({"horizon.periods": 370}), **option)


def test_progress_rises_to_one():
    seen = []
    bedcore.plan(DISTRICT, paths=100, progress=seen.append)
    assert all(0 <= a <= b for a, b in itertools.pairwise(seen))
    assert seen[0] < seen[-1] == 1


def test_raising_from_progress_stops_a_solve_midway():
    seen = []

    def stop(done):
        seen.append(done)
        if done > 0:
            raise bedcore.Cancelled

    with pytest.raises(bedcore.Cancelled):
        bedcore.solve(DISTRICT, "fine", progress=stop)
    assert seen[-1] < 1


def test_other_threads_run_during_a_solve_and_ctrl_c_stops_it():
    started, seen = threading.Event(), []
    interrupter = threading.Thread(target=lambda: started.wait() and _thread.interrupt_main())
    interrupter.start()
    with pytest.raises(KeyboardInterrupt):
        bedcore.solve(DISTRICT, "fine", progress=lambda done: (seen.append(done), started.set()))
    interrupter.join()
    assert seen[-1] < 1


def test_a_small_scenario_is_solved_exactly_at_any_resolution():
    assert bedcore.solve(case("mean-stay"), "draft").exact


def test_importing_bedcore_loads_neither_qt_nor_pandas():
    program = (
        "import sys, bedcore; print([name for name in ('PySide6', 'pandas', 'dask') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "[]"


def test_standard_is_near_exact_under_a_real_hospitals_rules():
    rules = {
        "horizon": {"periods": 7, "peak_period": 5},
        "beds.wards": [{"name": f"Ward {i}", "beds": beds} for i, beds in enumerate((8, 12, 5, 15), 1)],
        "isolation_ward.overflow": True,
        "isolation_ward.daily_swing": 0.4,
        "arrivals.epidemic.last": 2.2,
        "arrivals.emergency.variance": 10,
        "limits": {"max_occupancy": 0.9, "max_electives": 26, "conversion_days": 3},
    }
    exact, standard = (bedcore.plan(MEDIUM.replace(rules), r, 1000) for r in ("exact", "standard"))
    assert not standard.policy.exact
    assert standard.policy.value == pytest.approx(exact.policy.value, rel=0.02)
    assert standard.run.mean_cost <= 1.005 * exact.run.mean_cost
