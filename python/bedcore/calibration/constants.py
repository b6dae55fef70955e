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

from bedcore.calibration.regression import Regression

SHIPPED = Path(__file__).with_name("constants.toml")


@dataclass(frozen=True)
class Constants:
    """The regressions by name; the usual stay, and the standard deviation of its logarithm between sites."""

    regressions: Mapping[str, Regression]
    stay_days: float
    stay_spread: float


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
    stay = tables.pop("stay")
    regressions = {name: _regression(table) for name, table in tables.items()}
    return Constants(regressions, stay["days"], stay["spread"])


def _regression(table: Mapping[str, Any]) -> Regression:
    centre, below, above, shape = (
        {name: np.array(row, float) for name, row in table[part].items()}
        for part in ("centre", "below", "above", "shape")
    )
    return Regression(np.array(table["steps"], float), centre, below, above, np.array(list(shape.values())).T)
