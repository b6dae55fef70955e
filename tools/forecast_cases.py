"""Real series, cut into cases: the counts up to a day, and those that followed."""

import csv
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from datetime import date
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from bedcore.calibration.admission_signals import WEEKS_READ
from bedcore.calibration.census_signals import DAYS_READ
from bedcore.calibration.smoothing import Floats

DAYS_AHEAD, WEEKS_AHEAD = 28, 12
CASES_PER_PUBLISHER, SUMS_PER_PUBLISHER = 8000, 25


@dataclass(frozen=True)
class Cases:
    """A row per case. `census` and `admissions` end on the day of the forecast, and `later` follows it."""

    publisher: NDArray[np.str_]
    census: Floats
    admissions: Floats
    later: Floats

    def where(self, chosen: NDArray[np.bool_]) -> "Cases":
        return Cases(*(getattr(self, field.name)[chosen] for field in fields(self)))


def daily_series(folder: Path) -> Iterator[tuple[str, Floats, Floats]]:
    """Each publisher's name, census and admissions, as sites by days."""
    for path in sorted(folder.glob("*.csv")):
        sites = rows_by(path, "site").values()
        days = [date.fromisoformat(row["date"]) for rows in sites for row in rows]
        first, last = min(days), max(days)
        census, admissions = (
            np.array([on_calendar(rows, "date", column, first, last, 1) for rows in sites])
            for column in ("census", "admissions")
        )
        yield path.stem, census, admissions


def rows_by(path: Path, *columns: str) -> dict[tuple[str, ...], list[dict[str, str]]]:
    groups = defaultdict(list)
    with path.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            groups[tuple(row[column] for column in columns)].append(row)
    return groups


def on_calendar(
    rows: list[dict[str, str]], dates: str, column: str, first: date, last: date, period_days: int
) -> Floats:
    """A value for every period from `first` to `last`: NaN if it is absent, blank or negative."""
    series = np.full((last - first).days // period_days + 1, np.nan)
    for row in rows:
        series[(date.fromisoformat(row[dates]) - first).days // period_days] = float(row[column] or "nan")
    return np.where(series < 0, np.nan, series)


def windows(series: Floats, before: int, after: int) -> tuple[Floats, Floats]:
    """For each place in a series, the `before` values that end there, and the `after` that follow."""
    padded = np.pad(series, (before - 1, after), constant_values=np.nan)
    both = sliding_window_view(padded, before + after)
    return both[:, :before], both[:, before:]


def daily_cases(folder: Path, pooled: bool = False) -> Cases:
    """A random sample of each publisher's days that have most of a fortnight behind them.

    With `pooled`, a quarter as many again come from sums of its sites, which are smoother than any one.
    """
    samples = {}
    for publisher, census, admissions in daily_series(folder):
        own = _sample(census, admissions, CASES_PER_PUBLISHER)
        more = _sample(*_sums_of_sites(census, admissions), len(own) // 4) if pooled else own[:0]
        samples[publisher] = np.r_[own, more]
    names = np.repeat(list(samples), [len(own) for own in samples.values()])
    return Cases(names, *np.split(np.concatenate(list(samples.values())), [DAYS_READ, 2 * DAYS_READ], axis=1))


def _sample(census: Floats, admissions: Floats, most: int) -> Floats:
    rows = []
    for patients, admitted in zip(census, admissions, strict=True):
        past, later = windows(patients, DAYS_READ, DAYS_AHEAD)
        before, _ = windows(admitted, DAYS_READ, 0)
        known = ~np.isnan(past + before)
        usable = known[:, -1] & (known[:, -14:].sum(axis=1) >= 10) & (np.nansum(past[:, -14:], axis=1) > 0)
        rows.append(np.c_[past, before, later][usable])
    return np.random.default_rng(0).permutation(np.concatenate(rows))[:most]


def _sums_of_sites(census: Floats, admissions: Floats) -> tuple[Floats, Floats]:
    """Sums of a few sites each, scaled to the size of a hospital or of a few."""
    random = np.random.default_rng(0)
    fullest = np.argsort(np.isnan(census + admissions).sum(axis=1), kind="stable")[: len(census) // 2 + 4]
    sums = []
    for _ in range(SUMS_PER_PUBLISHER):
        sites = random.permutation(fullest)[: random.integers(3, 9)]
        total = np.array([census[sites].sum(axis=0), admissions[sites].sum(axis=0)])
        sums.append(np.round(total * min(1, random.uniform(100, 1500) / np.nanmax(total[0], initial=1))))
    return np.array(sums)[:, 0], np.array(sums)[:, 1]


def weekly_series(folder: Path) -> Iterator[tuple[str, Floats]]:
    """Each site's admissions in weekly/admissions.csv, under a name such as us_nhsn/rsv."""
    path = folder / "weekly" / "admissions.csv"
    for (source, disease, _), rows in rows_by(path, "source", "disease", "site").items():
        weeks = [date.fromisoformat(row["week_start"]) for row in rows]
        yield f"{source}/{disease}", on_calendar(rows, "week_start", "admissions", min(weeks), max(weeks), 7)


def weekly_cases(folder: Path) -> tuple[NDArray[np.str_], Floats, Floats]:
    """The publisher, the weeks before and those after, for every week of the weekly and the daily series."""
    summed = [
        (name, own[len(own) % 7 :].reshape(-1, 7).sum(axis=1))
        for name, _, sites in daily_series(folder)
        for own in sites
    ]
    names, pasts, laters = [], [], []
    for name, series in (*weekly_series(folder), *summed):
        past, later = windows(series, WEEKS_READ, WEEKS_AHEAD)
        usable = ~np.isnan(past[:, -1]) & (np.nansum(past[:, -4:], axis=1) > 0)
        names += [name] * usable.sum()
        pasts.append(past[usable])
        laters.append(later[usable])
    return np.array(names), np.concatenate(pasts), np.concatenate(laters)


def with_poorer_records(cases: Cases) -> Cases:
    """Some cases cut short, and some counted only weekly, so that the fit learns what that costs."""
    random = np.random.default_rng(0)
    kind, age = random.random(len(cases.census))[:, None], np.arange(DAYS_READ)[::-1]
    forgotten = (kind < 0.08) & (age >= random.integers(3, 22, kind.shape))
    is_weekly = kind > 0.94
    by_week = np.repeat(cases.admissions.reshape(len(kind), -1, 7).mean(axis=2), 7, axis=1)
    return replace(
        cases,
        census=np.where(forgotten | is_weekly & (age % 7 > 0), np.nan, cases.census),
        admissions=np.where(
            forgotten, np.nan, np.where(is_weekly & ~np.isnan(by_week[:, -1:]), by_week, cases.admissions)
        ),
    )


def case_weights(publisher: NDArray[np.str_], counts: Floats) -> Floats:
    """Publishers count nearly alike, however many cases they have. A handful of patients counts for less."""
    _, own, sizes = np.unique(publisher, return_inverse=True, return_counts=True)
    weights = sizes[own] ** -0.8 * np.minimum(1, (counts + 2) / 12)
    even: Floats = weights / weights.mean()
    return even
