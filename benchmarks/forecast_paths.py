"""Compare the forecast's paths with what followed: how rough they are, and how they turn and fall.

Each publisher is left out of the fit in turn. docs/real-waves.md describes the series.
"""

from collections import defaultdict

import numpy as np
from numpy.typing import NDArray

import bedcore
import judge
import judge_winters
from bedcore.calibration import constants
from held_out import folders_parser, held_out_constants

DAYS, CASES, PATHS = 84, 150, 200
Floats = NDArray[np.float64]


def roughness(paths: Floats, week: int) -> float:
    """How sharply the days bend, on square roots, where chance is alike at any size."""
    return float(np.abs(np.diff(np.sqrt(paths[:, 7 * week - 7 : 7 * week] + 1), 2)).mean())


def measures(paths: Floats) -> dict[str, float]:
    weeks = paths.reshape(len(paths), -1, 7).mean(axis=2)
    return {
        "Roughness in week 1": roughness(paths, 1),
        "Roughness in week 6": roughness(paths, 6),
        "Week 12 under half the busiest": float(np.mean(weeks[:, -1] < weeks.max(axis=1) / 2)),
    }


def main() -> None:
    given = folders_parser(__doc__).parse_args()
    sites = judge_winters.read_sites(given.folder)
    cases = [(site, day) for site in sites for day in site.mondays(DAYS) if site.census[day - 1] >= 5]
    print("| Left out | | Paths | Real |\n|---|---|--:|--:|")
    with held_out_constants(given, {site.publisher for site in sites}) as files:
        for publisher, own in judge.spread_over(cases, CASES).items():
            found = defaultdict(list)
            with constants.using(files[publisher]):
                for site, day in own:
                    drawn = bedcore.forecast_patients(site.history(day), DAYS, PATHS).patients.astype(float)
                    told, real = measures(drawn), measures(site.census[None, day : day + DAYS])
                    for name in told:
                        found[name].append((told[name], real[name]))
            for name, pairs in found.items():
                print(f"| {publisher} | {name} | {' | '.join(f'{mean:.2f}' for mean in np.mean(pairs, 0))} |")


if __name__ == "__main__":
    main()
