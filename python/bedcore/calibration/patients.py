"""Forecasting the patients in hospital, day by day."""

from dataclasses import dataclass
from datetime import date, timedelta
from numbers import Real

import numpy as np
from numpy.typing import NDArray

from bedcore.calibration.census_paths import CensusPaths, Ward, census_paths
from bedcore.calibration.evidence import check_history_scale, checked_share, evidence, finest
from bedcore.calibration.neighbours import checked_neighbours
from bedcore.data import DataError, History
from bedcore.data.arrays import as_date
from bedcore.data.history import last_day
from bedcore.data.plausibility import Doubt
from bedcore.scenario.keys import MAX_ARRIVALS
from bedcore.support.messages import Message, Option
from bedcore.support.options import LARGEST_SEED, whole_number
from bedcore.support.wording import counted, whole

MOST_DAYS = 366
MOST_PATH_DAYS = 20_000_000
FEWEST_DAYS = 14
# Patients and admissions that differ by this factor are unlikely to describe the same ward.
_DISAGREEMENT = 2


@dataclass(frozen=True, eq=False)
class PatientForecast:
    """Equally likely futures of the census.

    Attributes:
        first_day: The day after the data.
        patients: The patients in hospital as each day ends: paths by days, in whole numbers.
        patients_now: The patients as the data end; an estimate, if they were not counted or not believed.
        doubts: What the checks of the last weeks found.
        warnings: The text of those doubts, the reader's, and any about thin data.
        nearby: What the neighbours' counts add, as a phrase: "Rising faster nearby". Empty without them.
    """

    first_day: date
    patients: NDArray[np.int64]
    patients_now: int
    doubts: tuple[Doubt, ...]
    warnings: tuple[str, ...]
    nearby: str = ""

    def quantile(self, q: float) -> NDArray[np.int64]:
        """The patients that each day stays at or under, with a given chance.

        Args:
            q: The chance, from 0 to 1.

        Returns:
            A whole number for each day.

        Raises:
            DataError: `q` is not between 0 and 1.
        """
        if not isinstance(q, Real) or not 0 <= q <= 1:
            raise DataError(f"A quantile's level must be from 0 to 1, not {q!r}.")
        levels: NDArray[np.int64] = np.quantile(self.patients, q, axis=0, method="inverted_cdf")
        return levels

    def records(self) -> list[dict[str, object]]:
        """A row per day, for `pandas.DataFrame`.

        Returns:
            Each `day`, with the `median` patients and the `low` and `high` ends of their 90% range.
        """
        columns = (self.quantile(q).tolist() for q in (0.05, 0.5, 0.95))
        return [
            {"day": self.first_day + timedelta(ahead), "low": low, "median": median, "high": high}
            for ahead, (low, median, high) in enumerate(zip(*columns, strict=True))
        ]

    def summary(self) -> str:
        """The patients today and on the last day in a sentence, what neighbours add, then the warnings."""
        last = self.records()[-1]
        outlook = (
            f"{counted(self.patients_now, 'patient')} now; expect about {last['median']:,} on {last['day']} "
            f"(90% range {last['low']:,} to {last['high']:,})."
        )
        outlook += f" {self.nearby}." if self.nearby else ""
        return "\n".join([outlook, *(f"Warning: {warning}" for warning in self.warnings)])


def forecast_patients(
    history: History,
    days: int = 14,
    paths: int = 2000,
    seed: int = 0,
    as_of: date | str | None = None,
    *,
    share: float = 1.0,
    patients: float | None = None,
    stay_days: float | None = None,
    neighbours: History | None = None,
) -> PatientForecast:
    """Sample paths of the patients in hospital, from the day after the data.

    Args:
        history: Admissions, a census or both. Daily counts give the sharpest forecast; weekly ones will do.
        days: How many days to forecast. The method is fitted to 112, after which the outlook stays level.
        paths: How many futures to draw.
        seed: The same seed gives the same futures, however many days are asked for.
        as_of: Nothing after this day is used.
        share: The hospital's part of the data: 0.1 for a tenth of a region's patients.
        patients: The hospital's patients as the data end. Used only if the history has no recent census.
        stay_days: Their mean stay. Used only if the history has no recent census; if left out, the usual
            stay is assumed, and the forecast is wider for it.
        neighbours: The summed counts of nearby hospitals, without this one's. They may end earlier
            or have gaps, and count only as far as they have moved with `history`.

    Returns:
        The futures, with any doubts about the data.

    Raises:
        InputError: An argument is out of range, or the history has no counts by `as_of`.
    """
    if not isinstance(history, History):
        raise DataError(f"Patients are forecast from a History, not a {type(history).__name__}.")
    days = whole_number("days", days, 1, MOST_DAYS)
    paths = whole_number("paths", paths, 1, MOST_PATH_DAYS // days)
    seed = whole_number("seed", seed, 0, LARGEST_SEED)
    ward = Ward(
        checked_share(share), _checked("patients", patients, 0), _checked("stay_days", stay_days, 0.01)
    )
    as_of = None if as_of is None else as_date(as_of, "as_of")
    known = evidence(history, as_of)
    counts = finest(known.history)
    if not counts.starts:
        raise DataError(f"The history has no counts{f' by {as_of}' if as_of else ''}.")
    check_history_scale(counts, ward.share, counts.period_days)
    drawn = census_paths(known.narrowed(counts, checked_neighbours(neighbours)), ward, days, paths, seed)
    return PatientForecast(
        last_day(counts) + timedelta(1),
        np.rint(drawn.patients, out=drawn.patients).T.astype(np.int64, order="C"),
        whole(drawn.now),
        known.doubts,
        (*known.warnings, *_too_short(counts), *_stale(counts, as_of), *disagreement(drawn)),
        drawn.nearby,
    )


def _checked(name: str, value: object, least: float) -> float | None:
    if value is None:
        return None
    if not isinstance(value, Real) or not least <= float(value) <= MAX_ARRIVALS:
        raise DataError(
            Message(Option(name), f" must be a number from {least:g} to {MAX_ARRIVALS:,}, not {value!r}."),
            name,
        )
    return float(value)


def _too_short(history: History) -> list[str]:
    if len(history) * history.period_days >= FEWEST_DAYS:
        return []
    return [
        f"The history has under {FEWEST_DAYS} days of counts, so its trend and spread are mostly assumed."
    ]


def _stale(history: History, as_of: date | None) -> list[str]:
    if as_of is None or (as_of - last_day(history)).days < max(history.period_days, 7):
        return []
    return [f"The data end on {last_day(history)}, well before {as_of}. The forecast starts where they end."]


def disagreement(drawn: CensusPaths) -> list[str]:
    """A warning, if the patients that the user gave are far from those that the admissions imply."""
    if (
        drawn.implied is None
        or max(drawn.now, drawn.implied) <= _DISAGREEMENT * min(drawn.now, drawn.implied) + 10
    ):
        return []
    return [
        f"These admissions and this stay would leave about {counted(whole(drawn.implied), 'patient')} in "
        f"beds, not {whole(drawn.now):,}. Check today's patients and their mean stay, or add a census."
    ]
