"""Score the daily advice on real winters, with each publisher left out of the forecaster's fit in turn.

    python benchmarks/winters.py FOLDER [OTHER ...] [--neighbours] [--goal 0.15]

The folder holds the publishers' series, which are not part of this project: see docs/real-waves.md.
"""

from functools import partial
from pathlib import Path
from typing import Any

import judge
import judge_winters
from bedcore.calibration import constants
from held_out import folders_parser, held_out_constants


def live_held_out(files: dict[str, Path], site: Any, *arguments: Any) -> Any:
    with constants.using(files[site.publisher]):
        return judge_winters.live(site, *arguments)


def main() -> None:
    parser = folders_parser(__doc__)
    parser.add_argument("--neighbours", action="store_true")
    parser.add_argument("--goal", type=float, default=0.05)
    parser.add_argument("--most", type=int, default=10, help="winters for each publisher")
    given = parser.parse_args()
    sites = judge_winters.read_sites(given.folder, given.neighbours)
    with held_out_constants(given, {site.publisher for site in sites}) as files:
        judge.show(
            judge_winters.judge_season(sites, given.goal, given.most, live=partial(live_held_out, files))
        )


if __name__ == "__main__":
    main()
