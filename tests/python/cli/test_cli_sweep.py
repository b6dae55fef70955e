import csv
import io
import json
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest

import bedcore
from bedcore.cli.options.varying import parse_variations

GRID = "sweep small-stationary --vary costs.shortage=100,400 --vary beds.total=14:15 --paths 100 --json"


@pytest.fixture(scope="module")
def grid_points():
    variations = {"costs.shortage": [100, 400], "beds.total": [14, 15]}
    return bedcore.sweep({"small-stationary": bedcore.example("small-stationary")}, variations, paths=100)


@pytest.mark.parametrize(
    ("option", "values"),
    [
        ("beds.total=100, 120", [100, 120]),
        ("beds.total=100:150:20,200", [100, 120, 140, 200]),
        ("beds.total=3:1:-1", [3, 2, 1]),
        ("horizon.discount=0.7:1:0.1", [0.7, 0.8, 0.9, 1]),
        ("horizon.peak_period=[3,5],7,none", [[3, 5], 7, None]),
        ("costs.subsidy={linear=1,quadratic=2},{linear=3}", [{"linear": 1, "quadratic": 2}, {"linear": 3}]),
        ('name="a,b",1:2', ["a,b", "1:2"]),
    ],
)
def test_values_and_ranges_are_read(option, values):
    assert list(parse_variations([option]).values()) == [values]


def test_every_bad_variation_is_named_at_once():
    options = [
        "beds.totl=1,2",
        "beds.total=5:1",
        "costs.shortage=lots",
        "costs.idle_bed=0:1e9",
        "costs.diversion=1,",
        "x",
    ]
    with pytest.raises(bedcore.ScenarioError) as refusal:
        parse_variations(options)
    keys = [option.partition("=")[0] for option in options[:-1]]
    assert [problem.key for problem in refusal.value.problems] == [*keys, ""]


@pytest.mark.parametrize("jobs", [1, 3])
def test_a_grid_gives_the_apis_points_on_any_number_of_jobs(cli, grid_points, jobs):
    assert cli(GRID, "--jobs", jobs).json["points"] == grid_points


def test_copies_of_one_hospital_are_told_apart_by_file(cli):
    for name in ("north.toml", "south.toml"):
        cli("new --example small-stationary", name)
    assert [p["scenario"] for p in cli("sweep north.toml south.toml --json").json["points"]] == [
        "north.toml",
        "south.toml",
    ]
    missing = cli("sweep east.toml north.toml west.toml").err
    assert "'east.toml'" in missing
    assert "'west.toml'" in missing


def test_one_at_a_time_names_what_changes_the_action(cli):
    result = cli("sweep small-stationary --one-at-a-time --vary limits.max_referrals=0 --vary name=Other")
    assert "Today's action changes with - limits.max_referrals=0: " in result.prose
    assert "- name=Other" not in result.prose


def test_a_failed_point_is_reported_and_the_others_are_kept(cli):
    result = cli("sweep small-stationary --vary beds.total=1,14 --json")
    assert [point["cost"] is None for point in result.json["points"]] == [True, False]
    assert result.err.startswith("Failed: beds.total=1: ")
    assert cli("sweep small-stationary --vary beds.total=1,2").status == 2


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
@pytest.mark.parametrize("jobs", [1, 2])
def test_an_interrupted_sweep_prints_and_writes_what_it_finished(start, jobs):
    # The failure of the fifth point is the sign that others have finished, with thousands to go.
    values = "1:4,-1,5:5000"
    process = start(
        f"sweep thesis-weak --vary costs.shortage={values} --jobs {jobs} --paths 100 --json --csv kept.csv"
    )
    assert process.stderr.readline().startswith(b"Failed: costs.shortage=-1")
    process.send_signal(signal.SIGINT)
    out, err = process.communicate(timeout=120)
    document = json.loads(out)
    assert (process.returncode, document["interrupted"]) == (130, True)
    assert b"Traceback" not in err
    costs = [point["cost"] for point in document["points"] if not point["error"]]
    assert 3 <= len(costs) < 5000
    rows = csv.DictReader(io.StringIO(Path("kept.csv").read_text()))
    assert [float(row["cost"]) for row in rows if not row["error"]] == costs


def test_a_dask_cluster_gives_the_same_points(start, grid_points):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        host="127.0.0.1",
        protocol="tcp://",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
        n_workers=2,
        threads_per_worker=1,
        processes=False,
    ) as cluster:
        process = start(f"{GRID} --scheduler {cluster.scheduler_address}")
        out, err = process.communicate(timeout=120)
        assert (process.returncode, err.count(b"\n")) == (0, 1)
        assert b"made up" in err
        assert sum(worker.state.executed_count for worker in cluster.workers.values()) == len(grid_points)
    assert json.loads(out)["points"] == grid_points


@pytest.mark.parametrize("listening", [False, True], ids=["closed", "silent"])
def test_an_unreachable_scheduler_is_named(listening):
    pytest.importorskip("distributed")
    impatient = "from bedcore.cli import main; from bedcore.cli.options import executors; "
    impatient += "executors.SECONDS_TO_CONNECT = 0.3; main()"
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        if listening:
            deaf.listen()
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        command = [sys.executable, "-c", impatient, *GRID.split(), "--scheduler", address]
        result = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert result.returncode == 2
    assert result.stderr.startswith(f"Error: The Dask scheduler at {address} cannot be reached")
    assert "Traceback" not in result.stderr


def test_a_missing_dask_says_how_to_get_it(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    result = cli(GRID, "--scheduler", "tcp://127.0.0.1:0")
    assert result.status == 2
    assert "pip install" in result.err
