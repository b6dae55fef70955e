"""Score calibrated arrivals one to four weeks ahead, on real weekly admissions, against another release's.

Each source and disease in FOLDER/weekly/admissions.csv is left out of the fit in turn. The rival is the
Python of an environment that holds the other release; it runs this file too, so only public names are used.
"""

import argparse
import csv
import subprocess
import sys
import tempfile
from collections import defaultdict
from datetime import date
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import bedcore

LEVELS = np.array([0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.99])
WEEKS_BEFORE, WEEKS_AHEAD, MOST_CASES = 8, 4, 600
# Arrivals do not depend on the hospital, so this one is the quickest to solve.
HOSPITAL = bedcore.Scenario.from_dict(
    {
        "horizon": {"periods": 6},
        "beds": {"total": 1, "isolation": 0},
        "isolation_ward": {"patients": 0, "mean_stay_days": 1},
        "ordinary_ward": {"patients": 0, "mean_stay_days": 1},
        "waiting_list": {"patients": 0},
        "arrivals": {stream: {"expected": 0} for stream in ("epidemic", "elective", "emergency")},
        "costs": {"shortage": 1},
        "limits": {"max_conversions": 0, "max_referrals": 0},
    }
)
Weeks = list[tuple[date, float]]
Floats = NDArray[np.float64]


def read_cases(folder: Path) -> dict[str, list[Weeks]]:
    """For each source and disease, a random sample of series that end in eight unbroken weeks."""
    sites = defaultdict(list)
    with (folder / "weekly" / "admissions.csv").open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            week = date.fromisoformat(row["week_start"]), float(row["admissions"])
            sites[f"{row['source']}/{row['disease']}", row["site"]].append(week)
    cases: dict[str, list[Weeks]] = defaultdict(list)
    for (name, _), weeks in sites.items():
        ends = range(WEEKS_BEFORE + WEEKS_AHEAD, len(weeks) + 1)
        cases[name] += [weeks[:end] for end in ends if (weeks[end - 1][0] - weeks[end - 8][0]).days == 49]
    return {
        name: [own[index] for index in np.random.default_rng(0).permutation(len(own))[:MOST_CASES]]
        for name, own in cases.items()
    }


def quantiles(cases: list[Weeks]) -> Floats:
    """Cases by weeks ahead by levels."""
    told = []
    for weeks in cases:
        starts, counts = zip(*weeks[:-WEEKS_AHEAD], strict=True)
        scenario = bedcore.fit(HOSPITAL, bedcore.History(starts, counts)).scenario
        arrivals = bedcore.simulate(bedcore.solve(scenario, "draft"), 1000).epidemic_arrivals
        told.append(np.quantile(arrivals[:, :WEEKS_AHEAD], LEVELS, axis=0, method="inverted_cdf").T)
    return np.array(told, float)


def scores(cases: list[Weeks], told: Floats) -> tuple[float, float]:
    """The quantile loss, with each case's over its last count plus 10, and the 90% intervals' coverage."""
    counts = np.array([[count for _, count in weeks[-WEEKS_AHEAD - 1 :]] for weeks in cases])
    error = counts[:, 1:, None] - told
    loss = np.maximum(LEVELS * error, (LEVELS - 1) * error).mean(axis=(1, 2)) / (counts[:, 0] + 10)
    return float(loss.mean()), float(np.mean((error[..., 1] >= 0) & (error[..., -2] <= 0)))


def compare(folder: Path, rival: Path, kept: Path) -> None:
    from bedcore.calibration import constants
    from waves import held_out_constants

    if not (kept / "rival.npz").exists():
        subprocess.check_call([rival, "-E", __file__, folder, "--save", kept / "rival.npz"])
    theirs, rows, sizes = np.load(kept / "rival.npz"), {}, []
    for name, cases in read_cases(folder).items():
        (kept / name).parent.mkdir(exist_ok=True)
        with constants.using(held_out_constants(folder, {name}, kept)[name]):
            rows[name] = np.array([*scores(cases, quantiles(cases)), *scores(cases, theirs[name])])
        sizes.append(len(cases))
    table = np.array(list(rows.values()))
    rows["All cases"] = np.average(table, axis=0, weights=sizes)
    print("| Left out | Cases | Loss over rival's | Inside the 90% range | Rival |\n|---|--:|--:|--:|--:|")
    for (name, (loss, inside, rivals, rival_inside)), size in zip(
        rows.items(), [*sizes, sum(sizes)], strict=True
    ):
        print(f"| {name} | {size:,} | {loss / rivals:.3f} | {inside:.1%} | {rival_inside:.1%} |")
    ratio, inside, rival_inside = np.mean([table[:, 0] / table[:, 2], table[:, 1], table[:, 3]], axis=1)
    print(f"| Mean of the groups | | {ratio:.3f} | {inside:.1%} | {rival_inside:.1%} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--rival", type=Path, default=sys.executable, metavar="PYTHON")
    parser.add_argument("--constants", type=Path, metavar="FOLDER", help="where to keep what was fitted")
    parser.add_argument("--save", type=Path, metavar="FILE", help="only save this release's quantiles")
    given = parser.parse_args()
    if given.save:
        told = {name: quantiles(cases) for name, cases in read_cases(given.folder).items()}
        np.savez(given.save, **told)  # type: ignore[arg-type]
        return
    with tempfile.TemporaryDirectory() as scratch:
        compare(given.folder, given.rival, given.constants or Path(scratch))


if __name__ == "__main__":
    main()
