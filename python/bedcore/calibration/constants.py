"""The fitted constants: those of constants.toml, which tools/fit_forecaster.py writes, or another file's."""

import os
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from bedcore.calibration.neighbours import Nearby
from bedcore.calibration.regression import ChangeLaw, Regression, Signals
from bedcore.calibration.smoothing import Floats
from bedcore.data import DataError

SHIPPED = Path(__file__).with_name("constants.toml")
WITH_NEIGHBOURS = "_with_neighbours"
# Weights mean nothing to other signals than those that they were fitted to.
METHOD = 2


@dataclass(frozen=True)
class Constants:
    """The regressions by name; the usual stay, and the standard deviation of its logarithm between sites."""

    regressions: Mapping[str, Regression]
    stay_days: float
    stay_spread: float

    def law(self, name: str, signals: Signals, nearby: Nearby | None, ahead: Floats) -> ChangeLaw:
        """The named regression's law, moved towards its twin's as far as the neighbours are trusted."""
        alone = self.regressions[name].law(signals, ahead)
        if nearby is None or not nearby.trust[0]:
            return alone
        twin = self.regressions[name + WITH_NEIGHBOURS].law(nearby.added_to(signals), ahead)
        return alone.towards(twin, float(nearby.trust[0]))


_chosen: ContextVar[Constants | None] = ContextVar("constants", default=None)


def constants() -> Constants:
    return _chosen.get() or _shipped()


@contextmanager
def using(path: str | os.PathLike[str]) -> Iterator[None]:
    """Forecast with other constants, such as those fitted without one publisher, in this thread.

    Args:
        path: A file written by tools/fit_forecaster.py.

    Raises:
        OSError: The file cannot be read.
        DataError: It was fitted for another release's forecaster.
    """
    token = _chosen.set(_read(Path(path)))
    try:
        yield
    finally:
        _chosen.reset(token)


@cache
def _shipped() -> Constants:
    return _read(SHIPPED)


def _read(path: Path) -> Constants:
    tables = tomllib.loads(path.read_text(encoding="utf-8"))
    if tables.pop("method", 1) != METHOD:
        raise DataError(f"{path} is for another release's forecaster. Write it again with fit_forecaster.py.")
    stay = tables.pop("stay")
    regressions = {name: _regression(table) for name, table in tables.items()}
    return Constants(regressions, stay["days"], stay["spread"])


def _regression(table: Mapping[str, Any]) -> Regression:
    centre, below, above, shape = (
        {name: np.array(row, float) for name, row in table[part].items()}
        for part in ("centre", "below", "above", "shape")
    )
    return Regression(np.array(table["steps"], float), centre, below, above, np.array(list(shape.values())).T)
