"""Score calibrated arrivals on real weekly admissions, with each source left out of the fit in turn.

Every folder's weekly/*.csv is scored. Skill is the quantile loss, one to four weeks ahead, over that of "no
change, give or take the changes that this disease really had there".
"""

import argparse
import csv
from collections import defaultdict
from datetime import date
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import bedcore
from bedcore.calibration import constants
from held_out import folders_parser, held_out_constants
from judge import LEVELS

WEEKS_BEFORE, WEEKS_AHEAD, MOST_CASES, FEWEST_ADMISSIONS, RISING = 8, 4, 600, 5, 1.2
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


def read_cases(folders: list[Path]) -> dict[tuple[str, str], list[Weeks]]:
    """For each source and disease, a random sample of series that end in eight unbroken weeks."""
    sites = defaultdict(list)
    for path in (path for folder in folders for path in sorted(folder.glob("weekly/*.csv"))):
        for row in csv.DictReader(path.read_text(encoding="utf-8").splitlines()):
            group = row.get("source", path.stem), row["disease"].removesuffix("-19")
            sites[group, row["site"]].append(
                (date.fromisoformat(row["week_start"]), float(row["admissions"]))
            )
    cases: dict[tuple[str, str], list[Weeks]] = defaultdict(list)
    for (group, _), weeks in sites.items():
        cases[group] += [
            weeks[:end]
            for end in range(WEEKS_BEFORE + WEEKS_AHEAD, len(weeks) + 1)
            if (weeks[end - 1][0] - weeks[end - 8][0]).days == 49
            and weeks[end - 1 - WEEKS_AHEAD][1] >= FEWEST_ADMISSIONS
        ]
    return {
        group: [own[index] for index in np.random.default_rng(0).permutation(len(own))[:MOST_CASES]]
        for group, own in cases.items()
    }


def quantiles(cases: list[Weeks], missing: float) -> Floats:
    """Cases by weeks ahead by levels. On average, this part of each last week is `missing`."""
    told, random = [], np.random.default_rng(0)
    for weeks in cases:
        starts, counts = zip(*weeks[:-WEEKS_AHEAD], strict=True)
        last = random.binomial(int(counts[-1]), max(1 - random.exponential(missing), 0))
        scenario = bedcore.fit(HOSPITAL, bedcore.History(starts, (*counts[:-1], last))).scenario
        arrivals = bedcore.simulate(bedcore.solve(scenario, "draft"), 1000).epidemic_arrivals
        told.append(np.quantile(arrivals[:, :WEEKS_AHEAD], LEVELS, axis=0, method="inverted_cdf").T)
    return np.array(told, float)


def scores(cases: list[Weeks], told: Floats) -> list[float]:
    """The skill, and how often the 90% range holds: next week, next week if rising, and in all four."""
    counts = np.array([[count for _, count in weeks[-WEEKS_AHEAD - 2 :]] for weeks in cases])
    before, last, real = counts[:, 0], counts[:, 1:2], counts[:, 2:, None]
    ratios = (counts[:, 2:] + 5) / (last + 5)
    plain = (last[..., None] + 5) * np.quantile(np.r_[ratios, 1 / ratios], LEVELS, axis=0).T - 5
    ours, rivals = (
        np.mean(np.maximum(LEVELS * error, (LEVELS - 1) * error) / (last[..., None] + 10))
        for error in (real - told, real - np.maximum(plain, 0))
    )
    held = (told[..., 1] <= real[..., 0]) & (real[..., 0] <= told[..., -2])
    return [ours / rivals, held[:, 0].mean(), held[last[:, 0] >= RISING * before, 0].mean(), held.mean()]


def report(given: argparse.Namespace) -> None:
    groups, rows = read_cases([given.folder, *given.more]), {}
    with held_out_constants(given, {source for source, _ in groups}) as files:
        for (source, disease), cases in groups.items():
            with constants.using(files[source]):
                rows[f"{source}, {disease}"] = scores(cases, quantiles(cases, given.missing))
    for disease in sorted({disease for _, disease in groups}):
        own = [rows[f"{source}, {its}"] for source, its in groups if its == disease]
        rows[f"Mean for {disease}"] = np.mean(own, axis=0).tolist()
    print(
        "| Left out | Skill | Next week in its 90% range | If rising | Weeks 1 to 4 |\n|---|--:|--:|--:|--:|"
    )
    for name, (skill, *held) in rows.items():
        print(f"| {name} | {skill:.2f} | {' | '.join(f'{share:.1%}' for share in held)} |")


if __name__ == "__main__":
    parser = folders_parser(__doc__)
    parser.add_argument("--missing", type=float, default=0, help="the mean part of a last week to withhold")
    report(parser.parse_args())
