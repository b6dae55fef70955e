"""Score the daily advice on real waves, with each publisher left out of the forecaster's fit in turn.

    python benchmarks/waves.py FOLDER [OTHER ...]

The folder holds the publishers' series, which are not part of this project: see docs/real-waves.md.
"""

from pathlib import Path
from typing import Any

import judge
from bedcore.calibration import constants
from bedcore.support.wording import counted
from held_out import folders_parser, held_out_constants

RIVALS = ("hindsight", "best fixed beds", "90/70 rule", "tuned rule", "tuned trend rule")


def hold_out(files: dict[str, Path]) -> None:
    """The judge still tunes its rivals on every publisher's waves, as it does when run alone."""
    decide = judge.decide

    def decide_held_out(site: Any, *arguments: Any, **keywords: Any) -> int:
        with constants.using(files[site.publisher]):
            return int(decide(site, *arguments, **keywords))

    judge.decide = decide_held_out


def report(sites: list[Any], terms: str, every: int, most: int) -> None:
    (scores,) = judge.judge_cost(sites, judge.TERMS[terms], every, most).values()
    print(f"\n{terms.capitalize()}, deciding every {counted(every, 'day')}. Cost over each rival's:\n")
    print(f"| Publisher | Waves | {' | '.join(RIVALS)} |\n|---|--:|{'--:|' * len(RIVALS)}")
    for publisher, own in scores.items():
        ratios = " | ".join(f"{own[rival]:.3f}" for rival in RIVALS)
        print(f"| {publisher} | {own['waves']:g} | {ratios} |", flush=True)


def main() -> None:
    parser = folders_parser(__doc__)
    parser.add_argument("--terms", choices=judge.TERMS, nargs="+", default=list(judge.TERMS))
    parser.add_argument("--every", type=int, nargs="+", default=[7, 1], help="days between decisions")
    parser.add_argument("--most", type=int, default=12, help="waves for each publisher")
    given = parser.parse_args()
    sites = judge.read_sites(given.folder)
    with held_out_constants(given, {site.publisher for site in sites}) as files:
        hold_out(files)
        for every in given.every:
            for terms in given.terms:
                report(sites, terms, every, given.most)


if __name__ == "__main__":
    main()
