"""The weekly solver's speed and memory, as ratios in one run. For Linux, with nothing else running."""

import importlib.util
import json
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import bedcore
import hardware
import jobs

HERE = Path(__file__).parent
ROUNDS = 5
# A backup writes and reads the value and the cost after the decision, and writes the policy's copy.
BYTES_PER_STATE = 5 * 4
TIME_RATIOS = {
    "Ten times the hospital: time": ("tenfold", "district"),
    "Ten times the periods: time": ("long", "district"),
    "Ten times the paths: time to simulate": ("many paths", "paths"),
    "Two threads: speed over one's, exact solve": ("exact, one thread", "exact"),
    "`compare` over `plan`, district-hospital: time": ("compare", "district"),
    "thesis-medium, exact: speed over the baseline's": ("baseline", "exact"),
    "thesis-medium, standard: the same": ("baseline", "standard"),
    "district-hospital, standard, 10,000 paths: the same": ("baseline", "district"),
    "district-hospital, draft, 1,000 paths: the same": ("baseline", "district, draft"),
    "small-stationary, exact: speed over QuantEcon's": ("peer", "small"),
}


@dataclass(frozen=True)
class Timing:
    seconds: float
    size: float
    value: float


def timed(names: list[str]) -> dict[str, Timing]:
    """The jobs take turns, so that a slow minute on the machine does not fall on one side of a ratio."""
    rounds: dict[str, list[Timing]] = {name: [] for name in names}
    for name in names * ROUNDS:
        printed = subprocess.check_output([sys.executable, HERE / "jobs.py", name])
        rounds[name].append(Timing(**json.loads(printed)))
    return {
        name: Timing(statistics.median(t.seconds for t in each), max(t.size for t in each), each[0].value)
        for name, each in rounds.items()
    }


def row(work: str, measured: float, unit: str) -> None:
    print(f"| {work} | {f'{measured:,.0f}' if measured >= 100 else f'{measured:.3g}'}{unit} |")


def dearer(scenario: bedcore.Scenario, finer: str) -> float:
    """Per cent that "standard" costs more, on the same futures."""
    return 100 * (jobs.planning(scenario)() / jobs.planning(scenario, finer)() - 1)


def report_ratios(timings: dict[str, Timing]) -> None:
    print("\n| Work | Measured |\n|---|--:|")
    for work, (slow, fast) in TIME_RATIOS.items():
        if slow in timings:
            row(work, timings[slow].seconds / timings[fast].seconds, "×")
    if "peer" in timings:
        row(
            "Its cost's distance from QuantEcon's",
            100 * abs(timings["small"].value / timings["peer"].value - 1),
            "%",
        )
    row("thesis-medium, exact: memory", timings["exact"].size / 1e6, " MB")
    row("district-hospital, standard: memory", timings["district"].size / 1e6, " MB")
    row("Ten times the hospital: memory", timings["tenfold"].size / timings["district"].size, "×")
    for name in ("thesis-weak", "thesis-medium", "thesis-serious"):
        row(f"{name}: standard's cost over exact", dearer(bedcore.example(name), "exact"), "%")
    for name in ("thesis-compounding", "district-hospital"):
        row(f"{name}: standard's cost over fine", dearer(bedcore.example(name), "fine"), "%")
    row("Ten times the hospital: standard's cost over fine", dearer(jobs.TENFOLD, "fine"), "%")


def report_bounds(seconds: float) -> None:
    policy = bedcore.solve(jobs.MEDIUM, "exact")
    bandwidth, rate = hardware.limits()
    print("\n| Exact solve of thesis-medium | Needs | The machine, each second | Share of that rate |")
    print("|---|--:|--:|--:|")
    for name, amount, best, unit in (
        ("Memory traffic", policy.states * BYTES_PER_STATE, bandwidth, "GB"),
        ("Multiply-adds", policy._core.multiply_adds, rate, "billion"),
    ):
        share = amount / best / seconds
        print(f"| {name} | {amount / 1e9:.1f} {unit} | {best / 1e9:.0f} {unit} | {share:.0%} |")
    print("\n| Kernel | 8-lane instructions | Scalar ones |\n|---|--:|--:|")
    for kernel, counts in sorted(hardware.kernel_arithmetic().items()):
        print(f"| `{kernel}` | {counts['vector']} | {counts['scalar']} |")


def main() -> None:
    absent = {
        "baseline": not importlib.util.find_spec("numba"),
        "peer": not importlib.util.find_spec("quantecon"),
    }
    print("| Job | Median time | Peak memory | Value |\n|---|--:|--:|--:|")
    timings = timed([name for name in jobs.JOBS if not absent.get(name)])
    for name, timing in timings.items():
        print(f"| {name} | {timing.seconds:.3g} s | {timing.size / 1e6:,.0f} MB | {timing.value:,.3f} |")
    report_ratios(timings)
    report_bounds(timings["exact"].seconds)
    for name in filter(absent.get, absent):
        print(f"\nThe {name} is not installed, so its rows are left out.")


if __name__ == "__main__":
    main()
