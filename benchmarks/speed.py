"""Every speed and memory target, as ratios measured in one run. For Linux, with nothing else running."""

import argparse
import importlib.util
import json
import operator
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


@dataclass(frozen=True)
class Timing:
    seconds: float
    size: float
    value: float


def timed(names: list[str], baseline: Path) -> dict[str, Timing]:
    """The jobs take turns, so that a slow minute on the machine does not fall on one side of a ratio."""
    rounds: dict[str, list[Timing]] = {name: [] for name in names}
    for name in names * ROUNDS:
        command = [
            sys.executable,
            str(HERE / "jobs.py"),
            name,
            *([str(baseline)] if name == "baseline" else []),
        ]
        rounds[name].append(Timing(**json.loads(subprocess.check_output(command))))
    return {
        name: Timing(statistics.median(t.seconds for t in each), max(t.size for t in each), each[0].value)
        for name, each in rounds.items()
    }


def row(work: str, measured: float, comparison: str, target: float, unit: str) -> None:
    met = {"at least": operator.ge, "at most": operator.le}[comparison](measured, target)
    shown = f"{measured:,.0f}" if measured >= 100 else f"{measured:.3g}"
    print(f"| {work} | {shown}{unit} | {comparison} {target:,g}{unit} | {'yes' if met else '**no**'} |")


def dearer(scenario: bedcore.Scenario, finer: str) -> float:
    """Per cent that "standard" costs more, on the same futures."""
    return 100 * (jobs.planning(scenario)() / jobs.planning(scenario, finer)() - 1)


def report_targets(t: dict[str, Timing]) -> None:
    def ratio(slow: str, fast: str) -> float:
        return t[slow].seconds / t[fast].seconds

    print("\n| Work | Measured | Target | Met |\n|---|--:|--:|---|")
    if "baseline" in t:
        row(
            "thesis-medium, exact: speed over the baseline's", ratio("baseline", "exact"), "at least", 12, "×"
        )
        row("thesis-medium, standard: the same", ratio("baseline", "standard"), "at least", 40, "×")
        row(
            "district-hospital, standard, 10,000 paths: the same",
            ratio("baseline", "district"),
            "at least",
            5,
            "×",
        )
        row(
            "district-hospital, draft, 1,000 paths: the same",
            ratio("baseline", "district, draft"),
            "at least",
            30,
            "×",
        )
    if "peer" in t:
        row("small-stationary, exact: speed over QuantEcon's", ratio("peer", "small"), "at least", 500, "×")
        row(
            "Its value's distance from QuantEcon's",
            100 * abs(t["small"].value / t["peer"].value - 1),
            "at most",
            0.01,
            "%",
        )
    row("thesis-medium, exact: memory", t["exact"].size / 1e6, "at most", 1000, " MB")
    row("district-hospital, standard: memory", t["district"].size / 1e6, "at most", 500, " MB")
    row("Ten times the hospital: time", ratio("tenfold", "district"), "at most", 2, "×")
    row("Ten times the hospital: memory", t["tenfold"].size / t["district"].size, "at most", 2, "×")
    row("Ten times the periods: time", ratio("long", "district"), "at most", 11, "×")
    row("Ten times the paths: time to simulate", ratio("many paths", "paths"), "at most", 11, "×")
    row(
        "Two threads: speed over one's, exact solve",
        ratio("exact, one thread", "exact"),
        "at least",
        1.7,
        "×",
    )
    row("`compare` over `plan`, district-hospital: time", ratio("compare", "district"), "at most", 6, "×")
    for alert in ("weak", "medium", "serious"):
        row(
            f"thesis-{alert}: standard's cost over exact",
            dearer(bedcore.example(f"thesis-{alert}"), "exact"),
            "at most",
            0.5,
            "%",
        )
    for name in ("thesis-compounding", "district-hospital"):
        row(f"{name}: standard's cost over fine", dearer(bedcore.example(name), "fine"), "at most", 1, "%")
    row("Ten times the hospital: standard's cost over fine", dearer(jobs.TENFOLD, "fine"), "at most", 1, "%")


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
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--baseline", type=Path, default=HERE.resolve().parents[1] / "shared" / "baseline.py")
    baseline = parser.parse_args().baseline
    absent = {
        "baseline": not (baseline.exists() and importlib.util.find_spec("numba")),
        "peer": not importlib.util.find_spec("quantecon"),
    }
    print("| Job | Median time | Peak memory | Value |\n|---|--:|--:|--:|")
    timings = timed([name for name in jobs.JOBS if not absent.get(name)], baseline)
    for name, timing in timings.items():
        print(f"| {name} | {timing.seconds:.3g} s | {timing.size / 1e6:,.0f} MB | {timing.value:,.3f} |")
    report_targets(timings)
    report_bounds(timings["exact"].seconds)
    for name in filter(absent.get, absent):
        print(f"\nThe {name} is not installed, so its rows are left out.")


if __name__ == "__main__":
    main()
