"""Real series from folders of CSV files, and synthetic days made from real weeks."""

import csv
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from bedcore.calibration.smoothing import Floats, bridged

Row = dict[str, str]
# A synthetic hospital's busiest week of admissions, and its mean stay in days.
BUSIEST_WEEKS, STAYS = (40, 400), (4, 10)
STAY_SHAPE, DAYS_TO_FILL = 1.3, 14


@dataclass(frozen=True, eq=False)
class Publisher:
    """The counts are sites by periods, NaN where not known. Sites of one area are neighbours."""

    name: str
    census: Floats
    admissions: Floats
    areas: NDArray[np.str_]

    @property
    def is_weekly(self) -> bool:
        """Whether the counts were published by week, whatever their periods are now."""
        return "/" in self.name

    def random(self) -> np.random.Generator:
        """Its own draws, which do not change when another publisher is left out."""
        return np.random.default_rng(crc32(self.name.encode()))


def daily_publishers(folders: Iterable[Path]) -> Iterator[Publisher]:
    for folder in folders:
        places = folder / "about" / "places.csv"
        areas = (
            {(row["publisher"], row["site"]): row["area"] for row in _rows(places)} if places.exists() else {}
        )
        for path in sorted(folder.glob("*.csv")):
            sites, census, admissions = _on_calendar(_rows(path), "date", 1)
            yield Publisher(
                path.stem, census, admissions, np.array([areas.get((path.stem, site), "") for site in sites])
            )


def weekly_publishers(folders: Iterable[Path]) -> Iterator[Publisher]:
    """Each source's each disease, under a name such as us_nhsn/rsv. The source may be the file's name."""
    for path in (path for folder in folders for path in sorted(folder.glob("weekly/*.csv"))):
        groups = defaultdict(list)
        for row in _rows(path):
            groups[f"{row.get('source', path.stem)}/{row['disease']}"].append(row)
        for name, rows in groups.items():
            sites, census, admissions = _on_calendar(rows, "week_start", 7)
            yield Publisher(name, census, admissions, np.full(len(sites), ""))


def _rows(path: Path) -> list[Row]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _on_calendar(rows: list[Row], dates: str, period_days: int) -> tuple[list[str], Floats, Floats]:
    """The sites, their census and their admissions. A count that is absent, blank or negative is NaN."""
    days = np.array([date.fromisoformat(row[dates]).toordinal() for row in rows])
    sites, places = np.unique([row["site"] for row in rows], return_inverse=True)
    counts = np.full((2, len(sites), np.ptp(days) // period_days + 1), np.nan)
    for own, column in zip(counts, ("census", "admissions"), strict=True):
        own[places, (days - days.min()) // period_days] = [float(row.get(column) or "nan") for row in rows]
    counts[counts < 0] = np.nan
    return sites.tolist(), counts[0], counts[1]


def in_weeks(daily: Publisher) -> Publisher:
    days = daily.admissions[:, daily.admissions.shape[1] % 7 :]
    weeks = days.reshape(len(days), -1, 7).sum(axis=2)
    return replace(daily, census=np.full_like(weeks, np.nan), admissions=weeks)


def in_synthetic_days(weekly: Publisher) -> Publisher:
    """Hospitals that draw their admissions from real weeks. Their course is real, but not their days."""
    random = weekly.random()
    census, admissions = np.swapaxes([_synthetic_hospital(own, random) for own in weekly.admissions], 0, 1)
    return replace(weekly, census=census, admissions=admissions)


def _synthetic_hospital(weeks: Floats, random: np.random.Generator) -> Floats:
    filled, days = np.nan_to_num(bridged(weeks[None])[0]), np.arange(7 * len(weeks))
    share = min(1, np.exp(random.uniform(*np.log(BUSIEST_WEEKS))) / max(filled.max(), 1))
    rates = np.exp(np.interp((days - 3) / 7, np.arange(len(weeks)), np.log(filled + 0.5))).reshape(-1, 7)
    in_week = random.binomial(filled.round().astype(int), share)
    admissions = random.multinomial(in_week, rates / rates.sum(axis=1, keepdims=True)).ravel()
    stays = random.gamma(STAY_SHAPE, (random.uniform(*STAYS) - 0.5) / STAY_SHAPE, admissions.sum())
    leaving = np.bincount(np.repeat(days, admissions) + np.ceil(stays).astype(int), minlength=len(days))
    known = np.repeat(~np.isnan(weeks), 7)
    known[: np.argmax(known) + DAYS_TO_FILL] = False
    return np.where(known, [np.cumsum(admissions - leaving[: len(days)]), admissions], np.nan)
