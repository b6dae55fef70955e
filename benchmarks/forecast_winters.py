"""Score the daily forecast on ordinary winters, with each publisher left out of the fit in turn.

It is scored alone, and with good and bad neighbours. The series are not part of this project: see
docs/real-waves.md.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import judge
import judge_winters
from bedcore.calibration import constants
from held_out import folders_parser, held_out_constants


def three_of_the_area(site: Any, _day: int, sites: list[Any], random: np.random.Generator) -> Any:
    area = (site.publisher, site.place.get("area"))
    others = [own for own in sites if (own.publisher, own.place.get("area")) == area and own is not site]
    censuses = [judge_winters.carried_forward(others[i].census) for i in random.permutation(len(others))[:3]]
    return np.sum([np.zeros(len(site.census)), *censuses], axis=0)


def late(site: Any, day: int, *_: object) -> Any:
    return np.where(np.arange(len(site.census)) < day - 4, site.neighbours, np.nan)


def with_gaps(site: Any, _day: int, _sites: object, random: np.random.Generator) -> Any:
    return np.where(random.random(len(site.census)) < 0.4, np.nan, site.neighbours)


def with_a_step(site: Any, day: int, _sites: object, random: np.random.Generator) -> Any:
    since = np.arange(len(site.census)) >= day - random.integers(1, 15)
    return np.round(np.where(since, random.choice([0.6, 0.8, 1.25, 1.6]), 1) * site.neighbours)


def unrelated(site: Any, day: int, sites: list[Any], random: np.random.Generator) -> Any:
    other = sites[random.integers(len(sites))].neighbours
    end = random.integers(judge_winters.WARM_UP, len(other))
    return np.r_[np.full(day, np.nan), other[:end]][-day:]


def noise(site: Any, _day: int, _sites: object, random: np.random.Generator) -> Any:
    return np.round(random.lognormal(np.log(300), 0.3, len(site.census)))


NEIGHBOURS: dict[str, Callable[..., Any]] = {
    "none": lambda *_: None,
    "area": lambda site, *_: site.neighbours,
    "three": three_of_the_area,
    "late": late,
    "gaps": with_gaps,
    "step": with_a_step,
    "unrelated": unrelated,
    "noise": noise,
}


def sample(neighbours: Callable[..., Any], files: dict[str, Path], site: Any, day: int) -> Any:
    with constants.using(files[site.publisher]):
        return judge_winters.forecast_paths(replace(site, neighbours=neighbours(site, day)), day)


def main() -> None:
    parser = folders_parser(__doc__)
    parser.add_argument("--neighbours", choices=NEIGHBOURS, nargs="+", default=list(NEIGHBOURS))
    given = parser.parse_args()
    sites = judge_winters.read_sites(given.folder, neighbours=True)
    with held_out_constants(given, {site.publisher for site in sites}) as files:
        for name in given.neighbours:
            random = np.random.default_rng(0)
            chosen = partial(lambda make, random, *case: make(*case, sites, random), NEIGHBOURS[name], random)
            judge.show(
                judge_winters.judge_forecast(sites, sample=partial(sample, chosen, files)), f"{name}, "
            )


if __name__ == "__main__":
    main()
