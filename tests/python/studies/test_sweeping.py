import multiprocessing
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from tiny_scenarios import case

import bedcore
from bedcore.studies import dispatch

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


def test_the_chance_of_a_shortage_is_of_one_in_any_period():
    # Everyone leaves each period, and arrivals are round(4 + Z), so 4 beds are short when Z > 1/2.
    scenario = PLAIN.replace(
        {
            "beds.isolation": 4,
            "isolation_ward": {"patients": 0, "discharge_fraction": 1},
            "arrivals.epidemic": {"expected": 4, "variance": 1},
            "limits.max_conversions": 0,
        }
    )
    (point,) = bedcore.sweep(scenario, [{}], paths=8000)
    assert point["shortage_chance"] == pytest.approx(1 - 0.691462**4, abs=0.02)


def test_cancelling_stops_points_that_are_running_on_threads(monkeypatch):
    started, stopped = threading.Event(), []

    def endless(scenario, resolution, paths, seed, threads, progress):
        started.set()
        try:
            while True:
                progress(0.5)
        finally:
            stopped.append(scenario)

    def cancel_once_started(_done):
        if started.is_set():
            raise bedcore.Cancelled

    monkeypatch.setattr(sys.modules[bedcore.sweep.__module__], "plan", endless)
    with ThreadPoolExecutor(1) as executor:
        result = bedcore.sweep(PLAIN, GRID, executor, progress=cancel_once_started)
    assert (result, result.interrupted) == ([], True)
    assert stopped


def test_a_sweep_ends_when_its_last_dask_worker_dies(monkeypatch, caplog):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(dispatch, "SECONDS_WITHOUT_WORKERS", 0.3)
    local = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": None, "processes": False}
    local["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0", "dashboard": False}
    with (
        distributed.LocalCluster(n_workers=1, threads_per_worker=1, **local) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):

        def lose_the_worker(_record):
            if cluster.workers:
                cluster.sync(cluster.workers[0].close)
                cluster.scale(0)

        variations = {"costs.shortage": range(1, 61)}
        executor = client.get_executor(pure=False)
        result = bedcore.sweep(bedcore.example("thesis-weak"), variations, executor, on_point=lose_the_worker)
    assert len(result) == 60 > len(result.failed) > 0
    assert {point["error"] for point in result.failed} == {"the cluster has no workers left"}
    assert "lost its last worker" in caplog.text
