import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from tiny_scenarios import case

import bedcore

PLAIN = case("plain")
GRID = {"beds.total": np.array([8, 12]), "costs.shortage": [10, 120, 900]}


def test_a_grid_plans_every_combination_in_order():
    table = pd.DataFrame(bedcore.sweep(PLAIN, GRID, paths=200))
    assert table[list(GRID)].to_numpy().tolist() == [[b, s] for b in (8, 12) for s in (10, 120, 900)]
    last = bedcore.plan(PLAIN.replace({"beds.total": 12, "costs.shortage": 900}), paths=200)
    assert (table.cost[5], table.to_isolation[5]) == (last.run.mean_cost, last.decision.to_isolation)


def test_one_at_a_time_says_which_inputs_change_the_decision():
    base, cheap, same = bedcore.sweep(
        PLAIN, {"costs.shortage": [1], "costs.diversion": [0]}, one_at_a_time=True, paths=200
    )
    assert (base["varied"], cheap["varied"], same["varied"]) == (None, "costs.shortage", "costs.diversion")
    assert (cheap["decision_changes"], same["decision_changes"]) == (True, False)
    assert cheap["cost_change"] < 0 == same["cost_change"]


def test_a_failed_point_is_reported_and_the_others_are_kept():
    result = bedcore.sweep({"north": PLAIN, "south": case("delay")}, {"beds.total": [3, 10]}, paths=50)
    assert [(row["scenario"], row["cost"] is None) for row in result] == [
        ("north", True),
        ("north", False),
        ("south", True),
        ("south", False),
    ]
    assert "ordinary_ward.patients" in result.failed[0]["error"]


@pytest.mark.parametrize(
    ("variations", "cause"),
    [({"costs.shortag": [1]}, "shortage"), ({"beds.total": 5}, "list"), ({"beds.total": []}, "no values")],
)
def test_a_bad_request_is_refused_before_any_work(variations, cause):
    with pytest.raises(bedcore.InputError, match=cause):
        bedcore.sweep(PLAIN, variations)


@pytest.mark.parametrize("stop", [KeyboardInterrupt, bedcore.Cancelled])
def test_an_interrupted_sweep_keeps_what_it_finished(stop):
    seen = []

    def after_two(record):
        seen.append(record)
        if len(seen) == 2:
            raise stop

    result = bedcore.sweep(PLAIN, GRID, paths=50, on_point=after_two)
    assert result.interrupted
    assert result == seen


def test_threads_give_the_same_records():
    with ThreadPoolExecutor(2) as executor:
        assert bedcore.sweep(PLAIN, GRID, executor, paths=50) == bedcore.sweep(PLAIN, GRID, paths=50)


@pytest.mark.skipif(sys.platform != "linux", reason="forking is the default only on Linux")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_process_forked_after_a_threaded_solve_does_not_hang():
    scenario, grid = bedcore.example("thesis-weak"), {"costs.shortage": [100, 500]}
    here = bedcore.sweep(scenario, grid, paths=200, threads=2)
    with ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("fork")) as executor:
        assert bedcore.sweep(scenario, grid, executor, paths=200, threads=2) == here


@pytest.mark.parametrize("name", bedcore.example_names())
def test_the_ready_made_variations_are_valid_and_include_today(name):
    scenario = bedcore.example(name)
    for variations in (bedcore.subsidy_rules(scenario), bedcore.bed_capacities(scenario)):
        assert scenario in [scenario.replace(changes) for changes in variations]
