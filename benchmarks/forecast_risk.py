"""How often stated risks come true on real series, with each publisher left out of the fit in turn.

The folder holds the publishers' series, which are not part of this project: see docs/real-waves.md.
"""

from functools import partial
from pathlib import Path
from typing import Any

import judge
from bedcore.calibration import constants
from held_out import folders_parser, held_out_constants

SAMPLES = {"daily": judge.daily_forecast_samples, "weekly": judge.weekly_plan_samples}


def held_out(sample: Any, files: dict[str, Path], site: Any, day: int, resolution: str) -> Any:
    with constants.using(files[site.publisher]):
        return sample(site, day, resolution)


def main() -> None:
    parser = folders_parser(__doc__)
    parser.add_argument("--of", choices=SAMPLES, nargs="+", default=list(SAMPLES), help="forecast, or plan")
    given = parser.parse_args()
    sites = judge.read_sites(given.folder)
    with held_out_constants(given, {site.publisher for site in sites}) as files:
        for name in given.of:
            judge.show(judge.judge_risk(sites, partial(held_out, SAMPLES[name], files)), f"{name}, ")


if __name__ == "__main__":
    main()
