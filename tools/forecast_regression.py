"""Fitting a `Regression`, and writing one as TOML."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from bedcore.calibration.regression import SHAPE_LEVELS, Regression, Signals
from bedcore.calibration.smoothing import Floats

ROUNDS = 8
FEWEST_CASES = 20
RIDGE = 0.01
# A freak count may pull a spread no harder than an error of this many spreads.
LARGEST_ERROR = 8


@dataclass(frozen=True, eq=False)
class Examples:
    """What one regression learns from. `changes` and `weights` are cases by steps, and NaN is not known."""

    name: str
    about: str
    publisher: NDArray[np.str_]
    signals: Signals
    steps: NDArray[np.int64]
    changes: Floats
    weights: Floats


def fit_regression(examples: Examples, chosen: NDArray[np.bool_]) -> Regression:
    """To the `chosen` cases. The steps end where too few of them reach."""
    signals, fits = examples.signals, []
    of_centre, of_spread = (np.array(list(part.values())).T for part in signals)
    for change, weights in zip(examples.changes.T, examples.weights.T, strict=True):
        known = chosen & ~np.isnan(change) & (weights > 0)
        if known.sum() < FEWEST_CASES:
            break
        fits.append(_fit_step(of_centre[known], of_spread[known], change[known], weights[known]))
    if not fits:
        raise SystemExit(f"There are too few series to fit {examples.name}.")
    centre, below, above, shape = (np.array(part) for part in zip(*fits, strict=True))
    return Regression(
        examples.steps[: len(fits)].astype(float),
        dict(zip(signals.centre, centre.T, strict=True)),
        dict(zip(signals.spread, below.T, strict=True)),
        dict(zip(signals.spread, above.T, strict=True)),
        shape,
    )


def _fit_step(of_centre: Floats, of_spread: Floats, change: Floats, weights: Floats) -> tuple[Floats, ...]:
    centre = median_regression(of_centre, change, weights)
    return centre, *fit_spreads(of_spread, change - of_centre @ centre, weights)


def median_regression(signals: Floats, change: Floats, weights: Floats) -> Floats:
    """Least absolute errors, by reweighted least squares."""
    error, floor = np.ones(len(change)), 0.2 * np.median(np.abs(change)) + 1e-3
    for _ in range(ROUNDS):
        weighted = signals.T * (weights / np.maximum(np.abs(error), floor))
        squares = weighted @ signals
        # A signal that is always 0, as those of last year are in short series, gets no weight.
        coefficients = np.linalg.solve(squares + np.diag(RIDGE * np.diag(squares) + 1e-9), weighted @ change)
        error = change - signals @ coefficients
    return coefficients


def fit_spreads(signals: Floats, error: Floats, weights: Floats) -> tuple[Floats, Floats, Floats]:
    """The weights for the spreads below and above the centre, and the shape of the errors over them."""
    is_above = error > 0
    below, above = (
        _size_regression(signals[side], np.abs(error[side]), weights[side]) for side in (~is_above, is_above)
    )
    scaled = error / np.exp(np.where(is_above, signals @ above, signals @ below))
    order = np.argsort(scaled)
    return below, above, np.interp(SHAPE_LEVELS, np.cumsum(weights[order]) / weights.sum(), scaled[order])


def _size_regression(signals: Floats, size: Floats, weights: Floats) -> Floats:
    """The logarithm of the mean size, by Fisher scoring. The first signal is the constant."""
    coefficients: Floats = np.r_[np.log(size.mean()), np.zeros(signals.shape[1] - 1)]
    weighted = signals.T * weights
    squares = weighted @ signals + np.eye(len(coefficients))
    for _ in range(ROUNDS):
        ratio = np.minimum(size / np.exp(signals @ coefficients), LARGEST_ERROR)
        coefficients += np.linalg.solve(squares, weighted @ (ratio - 1))
    return coefficients


def as_toml(name: str, regression: Regression, about: str) -> str:
    def row(key: str, values: Iterable[float], form: str = "6.3f") -> str:
        return f"{key:24}= [{','.join(format(value, form) for value in values)}]"

    shape = {f'"{100 * level:g}%"': own for level, own in zip(SHAPE_LEVELS, regression.shape.T, strict=True)}
    parts: Mapping[str, Mapping[str, Floats]] = {
        "centre": regression.centre,
        "below": regression.below,
        "above": regression.above,
        "shape": shape,
    }
    lines = [f"# {about}", f"[{name}]", row("steps", regression.steps, "6.0f")]
    for part, rows in parts.items():
        lines += [f"[{name}.{part}]", *(row(key, values) for key, values in rows.items())]
    return "\n".join(lines) + "\n"
