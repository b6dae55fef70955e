"""The options of every command that solves and simulates."""

from dataclasses import dataclass
from typing import Annotated

import typer

from bedcore.support.options import (
    LARGEST_SEED,
    MOST_PATHS,
    MOST_THREADS,
    RESOLUTIONS,
    checked_resolution,
    whole_number,
)
from bedcore.support.records import Record, provenance


@dataclass(frozen=True)
class Solving:
    """The fields are named as the Python API's keywords."""

    resolution: Annotated[
        str, typer.Option(metavar="LEVEL", help=f"How finely to solve: {', '.join(RESOLUTIONS)}.")
    ] = "standard"
    paths: Annotated[int, typer.Option(metavar="N", help="How many futures to simulate.")] = 10_000
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed gives the same futures.")] = 0
    threads: Annotated[
        int | None, typer.Option(metavar="N", help="Threads for each solve. Left out, every core is used.")
    ] = None

    def __post_init__(self) -> None:
        checked_resolution(self.resolution)
        whole_number("paths", self.paths, 1, MOST_PATHS)
        whole_number("seed", self.seed, 0, LARGEST_SEED)
        if self.threads is not None:
            whole_number("threads", self.threads, 1, MOST_THREADS)

    @property
    def provenance(self) -> Record:
        return provenance(self.resolution, self.paths, self.seed)
