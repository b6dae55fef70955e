"""The time that `today` takes over that of `plan`, for the same hospital and resolution."""

import statistics
import time
from collections.abc import Callable

import bedcore
from bedcore.data import sample_history_path

ROUNDS = {"draft": 3, "standard": 1}
RISING = "2026-03-01"
HISTORY = bedcore.read_history(sample_history_path(), period_days=1)


def seconds(job: Callable[[], object]) -> float:
    began = time.perf_counter()
    job()
    return time.perf_counter() - began


def report(name: str, resolution: str) -> None:
    scenario = bedcore.example(name)
    calibrated = bedcore.fit(scenario, HISTORY, RISING).scenario
    jobs: list[Callable[[], object]] = [
        lambda: bedcore.plan(calibrated, resolution).summary(),
        lambda: bedcore.today(scenario, HISTORY, RISING, resolution),
        lambda: bedcore.today(scenario, HISTORY, RISING, resolution).summary(),
    ]
    # The jobs take turns, so that a slow moment does not fall on one side of a ratio.
    rounds = [[seconds(job) for job in jobs] for _ in range(ROUNDS[resolution])]
    plan, action, everything = (statistics.median(times) for times in zip(*rounds, strict=True))
    print(f"| {name}, {resolution} | {action / plan:.2f} | {everything / plan:.2f} |", flush=True)


if __name__ == "__main__":
    print("| `today` over `plan` | The action | With its risks, tripwire and season plan |\n|---|--:|--:|")
    for example in ("district-hospital", "general-hospital"):
        for level in ("draft", "standard"):
            report(example, level)
