"""One value per date."""

from dataclasses import dataclass, field
from datetime import date

from bedcore.data.formats.numbers import Unknown
from bedcore.data.options import ReadOptions

Series = dict[date, float | Unknown]


@dataclass(frozen=True)
class DatedCounts:
    """Values by the first of the `step` days that each covers. The `incomplete` ones may yet rise."""

    series: Series
    step: int
    incomplete: list[date] = field(default_factory=list)
    cumulative: bool = False


def known_values(series: Series) -> dict[date, float]:
    return {day: value for day, value in sorted(series.items()) if isinstance(value, float)}


@dataclass(frozen=True)
class Observed:
    """What a file holds, and the options by which it was read, with nothing left open."""

    admissions: DatedCounts | None
    census: DatedCounts | None
    options: ReadOptions
