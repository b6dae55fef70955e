"""The file that a season's counts come from, and how it is read."""

import inspect
import os
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from bedcore import data
from bedcore.data import History, Reading
from bedcore.data.options import NeighboursWanted, ReadOptions, several
from bedcore.errors import InputError
from bedcore.season.texts import restored, stored_parts
from bedcore.support.records import Record

_WHICH_COUNTS = ("where", "admissions", "census", "sheet", "census_sheet")


@dataclass(frozen=True)
class Source:
    """A data file that can be read again each morning.

    Attributes:
        path: The file.
        options: Keywords for `read_history`, such as its columns and site.
        share: The hospital's part of the file's counts.
        neighbours: True to learn from the file's other sites too, a list of some of them, or the path of
            another file, whose sites are all neighbours.
    """

    path: Path
    options: Mapping[str, Any] = field(default_factory=dict)
    share: float = 1.0
    neighbours: NeighboursWanted = False

    @property
    def files(self) -> list[Path]:
        """Every file that is read."""
        return [Path(each) for each in (self.path, self.neighbours) if isinstance(each, str | os.PathLike)]

    def read(self) -> History:
        """Read the file as it is now, working out afresh what the options leave open.

        Returns:
            Its counts, day by day if it has days, before `share` is applied.

        Raises:
            InputError: It cannot be read with these options.
        """
        return data.read_history(self.path, **self._keywords())

    def read_options(self) -> ReadOptions:
        """The options, checked."""
        return ReadOptions.of(self._keywords())

    def read_neighbours(self, reading: Reading | None = None) -> History | None:
        """Read the neighbours' counts as they are now.

        Args:
            reading: How the hospital's own counts were read, which holds for the same file's other sites.

        Returns:
            Their sum, or None if none are wanted.

        Raises:
            InputError: They cannot be read.
        """
        from bedcore.data.neighbours_reader import wanted_neighbours

        own = reading.keywords() if reading and not isinstance(self.neighbours, str | os.PathLike) else {}
        return wanted_neighbours(self.path, {**self.options, **own}, self.neighbours)

    def _keywords(self) -> dict[str, Any]:
        if unknown := set(self.options) - set(inspect.signature(data.read_history).parameters):
            raise InputError(f"{self.path} cannot be read with {', '.join(sorted(unknown))}: no such option.")
        return {**self.options, "period_days": self.options.get("period_days") or "file"}


def remembered(source: Source, season: Path, reading: Reading | None = None) -> Record:
    given = {name: value for name, value in source.options.items() if value is not None}
    given = (given.pop("reading").keywords() if "reading" in given else {}) | given
    # These two hold for one morning: with them a refresh would never bring a later day, or undo a distrust.
    options = {name: value for name, value in given.items() if name not in ("as_of", "trust")}
    setting: Record = _place(source.path, season) | {"options": options, "share": float(source.share)}
    if isinstance(wanted := source.neighbours, str | os.PathLike):
        setting["neighbours"] = _place(wanted, season)
    elif wanted:
        setting["neighbours"] = wanted if wanted is True else [str(site) for site in wanted]
    if reading:
        guesses = {name: stored_parts(guess) for name, guess in reading.guesses.items()}
        setting["reading"] = reading.keywords() | {"guesses": guesses}
    return setting


def stored_reading(setting: Record) -> Reading | None:
    """None for a file that an earlier release added, until it is first read again."""
    if not (stored := setting.get("reading")):
        return None
    return Reading(
        **stored | {"guesses": {name: restored(parts) for name, parts in stored["guesses"].items()}}
    )


def recalled(setting: Record, season: Path) -> Source:
    wanted = setting.get("neighbours", False)
    neighbours = _file_at(wanted, season) if isinstance(wanted, dict) else wanted
    return Source(_file_at(setting, season), setting["options"], setting["share"], neighbours)


def _place(file: str | os.PathLike[str], season: Path) -> Record:
    """Two people may know one shared folder by different names, so the way from the season is kept too."""
    path = Path(file).absolute()
    place: Record = {"path": str(path)}
    with suppress(ValueError):  # There is no way from one of Windows' drives to another.
        place["relative_path"] = Path(os.path.relpath(path, season.parent)).as_posix()
    return place


def _file_at(place: Record, season: Path) -> Path:
    beside = Path(os.path.normpath(season.parent / str(place.get("relative_path", place["path"]))))
    return beside if beside.is_file() else Path(place["path"])


def reads_same_neighbours(setting: Record, earlier: Record, season: Path) -> bool:
    def choice(each: Record) -> object:
        wanted = recalled(each, season).neighbours
        return {site.strip().casefold() for site in wanted} if isinstance(wanted, list) else wanted

    is_same_choice = choice(setting) == choice(earlier)
    return is_same_choice and not reads_other_counts(setting | {"share": earlier["share"]}, earlier)


def reads_other_counts(setting: Record, earlier: Record | None) -> bool:
    """Another site, column or share. Another file may only be a later extract of the same counts."""

    def spelt_one_way(value: object) -> object:
        if isinstance(value, Mapping):
            return {str(key).strip().casefold(): spelt_one_way(each) for key, each in value.items()} or None
        return value and {str(each).strip().casefold() for each in several(value)}

    def choices(each: Record, part: str) -> object:
        return each["share"], [spelt_one_way(each[part].get(name) or None) for name in _WHICH_COUNTS]

    # Naming what was found anyway changes the options, but not the reading.
    parts = [part for part in ("options", "reading") if earlier and part in earlier and part in setting]
    return earlier is not None and all(choices(setting, part) != choices(earlier, part) for part in parts)
