"""The pieces of work that speed.py times. Each runs in a process of its own, so that memory is its own."""

import json
import statistics
import sys
import time
import tomllib
from collections.abc import Callable
from pathlib import Path

import bedcore
from scaling import scaled

THREADS = 2
MEDIUM = bedcore.example("thesis-medium")
SMALL = bedcore.example("small-stationary")
DISTRICT = bedcore.example("district-hospital")
TENFOLD = scaled(DISTRICT, 10)
LONG = DISTRICT.replace({"horizon.periods": 200})

Job = Callable[[], float]


def solving(scenario: bedcore.Scenario, resolution: str, threads: int = THREADS) -> Job:
    return lambda: bedcore.solve(scenario, resolution, threads).value


def planning(scenario: bedcore.Scenario, resolution: str = "standard", paths: int = 10_000) -> Job:
    return lambda: bedcore.plan(scenario, resolution, paths, threads=THREADS).run.mean_cost


def baseline() -> Job:
    from baseline import solve

    solve(tomllib.loads(SMALL.to_toml()))  # Compiles it.
    return lambda: float(solve(tomllib.loads(MEDIUM.to_toml()))[0])


def peer() -> Job:
    from peer import prepared_solve

    solve = prepared_solve(SMALL)
    solve()  # Compiles it.
    return solve


def simulating(paths: int) -> Job:
    policy = bedcore.solve(DISTRICT)
    return lambda: bedcore.simulate(policy, paths, threads=THREADS).mean_cost


# How to prepare each job, and how many times to time it in each round.
JOBS: dict[str, tuple[Callable[[], Job], int]] = {
    "baseline": (baseline, 1),
    "peer": (peer, 1),
    "exact": (lambda: solving(MEDIUM, "exact"), 5),
    "exact, one thread": (lambda: solving(MEDIUM, "exact", 1), 5),
    "standard": (lambda: solving(MEDIUM, "standard"), 9),
    "small": (lambda: solving(SMALL, "exact"), 51),
    "district": (lambda: planning(DISTRICT), 3),
    "district, draft": (lambda: planning(DISTRICT, "draft", 1000), 9),
    "tenfold": (lambda: planning(TENFOLD), 3),
    "long": (lambda: planning(LONG), 1),
    "paths": (lambda: simulating(10_000), 9),
    "many paths": (lambda: simulating(100_000), 3),
    "compare": (lambda: lambda: bedcore.compare(DISTRICT, threads=THREADS)["optimal"].cost, 1),
}


def peak_bytes() -> int:
    """Of this process alone: unlike getrusage, the count starts afresh when a program is run."""
    status = dict(line.split(":", 1) for line in Path("/proc/self/status").read_text().splitlines())
    return 1024 * int(status["VmHWM"].split()[0])


def main(name: str) -> None:
    prepare, repeats = JOBS[name]
    job, seconds = prepare(), []
    for _ in range(repeats):
        began = time.perf_counter()
        value = job()
        seconds.append(time.perf_counter() - began)
    print(json.dumps({"seconds": statistics.median(seconds), "size": peak_bytes(), "value": value}))


if __name__ == "__main__":
    main(*sys.argv[1:])
