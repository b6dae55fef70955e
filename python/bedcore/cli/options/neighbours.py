"""The options that bring in the counts of nearby hospitals."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from bedcore import data
from bedcore.cli.options.reading import ReadingOptions, data_path
from bedcore.data.options import NeighboursWanted
from bedcore.errors import InputError


@dataclass(frozen=True)
class NeighbourOptions:
    neighbours: Annotated[
        bool | None,
        typer.Option(
            "--neighbours/--no-neighbours",
            help="Also learn from the file's other sites: those of your region, if it has regions.",
            show_default=False,
        ),
    ] = None
    neighbour_site: Annotated[
        list[str] | None, typer.Option(metavar="SITE", help="Learn from just this other site. Repeatable.")
    ] = None
    neighbours_file: Annotated[
        str | None, typer.Option(metavar="FILE", help="Learn from the sites of another file.")
    ] = None

    @property
    def files(self) -> list[str]:
        """Those that no output may replace."""
        return [str(self.wanted)] if isinstance(self.wanted, Path) else []

    @property
    def wanted(self) -> NeighboursWanted:
        if self.neighbours_file and self.neighbour_site:
            raise InputError(
                "--neighbour-site chooses among DATA's sites, so it cannot go with --neighbours-file."
            )
        if self.neighbours is False:
            return False
        return (
            data_path(self.neighbours_file)
            if self.neighbours_file
            else self.neighbour_site or bool(self.neighbours)
        )

    def read(
        self, name: str, reading: ReadingOptions, as_of: str | None = None
    ) -> "tuple[data.History | None, list[str]]":
        """Their counts, and a note that says whose they are, or that there are some to be had."""
        from bedcore.data.neighbours_reader import wanted_neighbours

        found = wanted_neighbours(data_path(name), reading.history_keywords() | {"as_of": as_of}, self.wanted)
        return found, self.hint(name, reading) if found is None else [
            f"The neighbours are from {found.source}."
        ]

    def hint(self, name: str, reading: ReadingOptions) -> list[str]:
        from bedcore.data.neighbours_reader import offered_sites

        if self.neighbours is not None or self.wanted:
            return []
        offered = offered_sites(data_path(name), reading.history_keywords())
        return [f"To learn from the file's {offered[1]} too, add --neighbours."] if offered else []
