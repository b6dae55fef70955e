"""What a chart shows. Colours are names from `theme.Colours`, so that paper and screen can differ."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from bedcore_gui import words

Values = NDArray[Any]
Point = tuple[float, float]
Style = Literal["solid", "dashed", "dotted", "none"]


@dataclass(frozen=True, eq=False)
class Line:
    """`bands` are (low, high) pairs, the widest first. `samples` are single futures, a row each."""

    label: str
    colour: str
    x: Values
    y: Values
    bands: Sequence[tuple[Values, Values]] = ()
    samples: Values | None = None
    style: Style = "solid"
    dots: bool = False


@dataclass(frozen=True, eq=False)
class Bars:
    """Bars stand at `x`. With `notes`, written at their ends, they lie across instead, at heights `x`."""

    label: str
    colour: str
    x: Values
    y: Values
    notes: Sequence[str] = ()


@dataclass(frozen=True, eq=False)
class Area:
    """The cells of a grid, indexed [x, y], that are `inside`. `tag` is written on it."""

    label: str
    colour: str
    x: Values
    y: Values
    inside: Values
    strength: float
    tag: str = ""


@dataclass(frozen=True)
class Marker:
    label: str
    at: Point
    hollow: bool = False


Series = Line | Bars | Area


@dataclass(frozen=True)
class Axis:
    """Ticks are round numbers counted from `origin`, or else `names` at 0, 1, 2…"""

    low: float
    high: float
    title: str = ""
    label: Callable[[float], str] | None = words.short
    whole: bool = True
    origin: int = 0
    names: Sequence[str] = ()
    days: bool = False
    """Whether it counts days, whose ticks then fall on one weekday."""


@dataclass(frozen=True)
class ReadOut:
    """A heading, then facts. On a map, `leads_to` is the end of an arrow from the place read."""

    lines: Sequence[str]
    leads_to: Point | None = None


@dataclass(frozen=True, eq=False)
class Chart:
    """`read(column, row)` describes a place on the grid of `columns` and `rows`. Either may be empty."""

    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    read: Callable[[int, int], ReadOut]
    columns: Sequence[float] = ()
    rows: Sequence[float] = ()
    markers: Sequence[Marker] = ()
    zooms: bool = False
    cell_offset: Point = (0, 0)
    """On a map, from a place on the grid to the middle of the cell that is drawn for it."""


def cell_edges(centres: Values) -> Values:
    """Halfway between a grid's places, which need not be evenly spaced."""
    gaps = np.diff(centres) if len(centres) > 1 else np.ones(1)
    return np.array([centres[0] - gaps[0] / 2, *(centres[:-1] + gaps / 2), centres[-1] + gaps[-1] / 2])


def from_zero(
    series: Sequence[Line | Bars],
    label: Callable[[float], str] | None = None,
    *,
    least: float = 1,
    whole: bool = True,
) -> Axis:
    """A vertical axis that holds every line and band."""
    tops = [each.y for each in series]
    tops += [high for each in series if isinstance(each, Line) for _, high in each.bands]
    top = max([least, *(float(np.nan_to_num(values).max(initial=0)) for values in tops)])
    return Axis(0, 1.06 * top, label=label or partial(words.short, largest=top), whole=whole)


def close_to(lines: Sequence[Line], label: Callable[[float], str] | None = None) -> Axis:
    """A vertical axis that holds every line and band, and need not start at zero."""
    values = np.concatenate(
        [part for line in lines for part in (line.y, *(line.bands[0] if line.bands else ()))]
    )
    room = 0.08 * float(np.ptp(values)) + 0.01 * float(values.max()) or 1
    low, high = max(float(values.min()) - room, 0), float(values.max()) + room
    return Axis(low, high, label=label or partial(words.short, largest=high), whole=label is None)


def around(values: Values, title: str = "", margin: float = 0.05) -> Axis:
    low, high = float(values.min()), float(values.max())
    room = margin * (high - low) or 1
    return Axis(
        low - room,
        high + room,
        title,
        partial(words.short, largest=high),
        whole=bool((values % 1 == 0).all()),
    )


def ranking(
    title: str,
    names: Sequence[str],
    amounts: Sequence[float],
    notes: Sequence[str],
    money: Callable[[float], str],
    *,
    first_apart: bool,
) -> Chart:
    """Amounts of money as bars lying across, the first on top."""
    heights, lengths = np.arange(len(names))[::-1], np.array(amounts, dtype=float)
    parts = (("ordinary", slice(1)), ("capacity" if first_apart else "ordinary", slice(1, None)))
    return Chart(
        title,
        Axis(0, float(lengths.max(initial=0)) or 1, label=None),
        Axis(-0.6, len(names) - 0.4, names=names[::-1], label=None),
        [
            Bars("", colour, heights[part], lengths[part], notes[part])
            for colour, part in parts
            if notes[part]
        ],
        lambda _, row: ReadOut([names[-1 - row], f"Cost: {money(amounts[-1 - row])}"]),
        rows=range(len(names)),
    )
