"""Series cut into cases: the counts so far, the neighbours' counts, and those that followed."""

from collections.abc import Iterable
from dataclasses import dataclass, fields, replace

import numpy as np
from forecast_series import Publisher
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from bedcore.calibration.admission_signals import WEEKS_READ
from bedcore.calibration.census_signals import DAYS_FOR_A_TREND, DAYS_READ
from bedcore.calibration.smoothing import Floats, running_mean
from bedcore.data.plausibility.missed_returns import without_missed_returns

DAYS_AHEAD, WEEKS_AHEAD = 112, 12
MOST_CASES, MOST_SYNTHETIC_CASES, SUMS_OF_SITES = 6000, 2500, 25
# The share of sites that have only a few of their area's others for neighbours.
WITH_FEW_NEIGHBOURS, FEW = 0.25, 3
# The share of weekly cases whose last week is still being reported, and the mean part of it that is missing.
INCOMPLETE, MISSING = 0.25, 0.12


@dataclass(frozen=True)
class Cases:
    """A row per case. The counts end as the forecast is made, and `later` follows them.

    `neighbours` and `later` are censuses in daily cases, and admissions in weekly ones.
    """

    publisher: NDArray[np.str_]
    census: Floats
    admissions: Floats
    neighbours: Floats
    later: Floats

    def where(self, chosen: NDArray[np.bool_]) -> "Cases":
        return Cases(*(getattr(self, field.name)[chosen] for field in fields(self)))

    @classmethod
    def joined(cls, parts: Iterable["Cases"]) -> "Cases":
        return cls(*map(np.concatenate, zip(*(vars(part).values() for part in parts), strict=True)))


def daily_cases(publisher: Publisher) -> Cases:
    """A random sample of days that have ten counts in three weeks behind them.

    An eighth as many again come from sums of real sites, which are smoother than any one.
    """
    random, census = publisher.random(), without_missed_returns(publisher.census)
    sites = census, publisher.admissions, _neighbours(publisher, census, random)
    if publisher.is_weekly:
        return _sample(publisher.name, *sites, MOST_SYNTHETIC_CASES, random)
    own = _sample(publisher.name, *sites, MOST_CASES, random)
    sums = _sums_of_sites(census, publisher.admissions, random)
    return Cases.joined([own, _sample(publisher.name, *sums, len(own.census) // 8, random)])


def _sample(
    name: str, census: Floats, admissions: Floats, neighbours: Floats, most: int, random: np.random.Generator
) -> Cases:
    counted = np.isfinite(_before(census, 21)).sum(axis=2)
    lately = running_mean(np.pad(census, ((0, 0), (13, 0)), constant_values=np.nan), 14)
    # A handful of patients counts for less in the fit, so fewer such cases are drawn.
    usable = (counted >= 10) & (random.random(census.shape) < np.minimum((census + 2) / 6, lately / 3 + 0.1))
    chosen = tuple(random.permutation(np.argwhere(usable))[:most].T)
    return Cases(
        np.full(len(chosen[0]), name),
        _before(census, DAYS_READ)[chosen],
        _before(admissions, DAYS_READ)[chosen],
        _before(neighbours, DAYS_FOR_A_TREND)[chosen],
        _after(census, DAYS_AHEAD)[chosen],
    )


def weekly_cases(publisher: Publisher) -> Cases:
    """Every week with some admissions in the last four. Some last weeks are thinned, as first reports are."""
    random, weeks = publisher.random(), publisher.admissions
    past = _before(weeks, WEEKS_READ)
    chosen = np.nonzero(~np.isnan(weeks) & (np.nansum(past[..., -4:], axis=2) > 0))
    past, cases = past[chosen], len(chosen[0])
    missing = np.minimum(random.exponential(MISSING, cases), 0.7) * (random.random(cases) < INCOMPLETE)
    for week, part in ((-1, 1), (-2, 0.3)):
        past[:, week] -= random.binomial(np.nan_to_num(past[:, week]).astype(int), part * missing)
    neighbours = _before(_neighbours(publisher, weeks, random), WEEKS_READ)[chosen]
    return Cases(
        np.full(cases, publisher.name), past[:, :0], past, neighbours, _after(weeks, WEEKS_AHEAD)[chosen]
    )


def _before(series: Floats, length: int) -> Floats:
    """Sites by periods by the values that end there."""
    return sliding_window_view(np.pad(series, ((0, 0), (length - 1, 0)), constant_values=np.nan), length, 1)


def _after(series: Floats, length: int) -> Floats:
    return sliding_window_view(
        np.pad(series, ((0, 0), (0, length)), constant_values=np.nan)[:, 1:], length, 1
    )


def _neighbours(publisher: Publisher, counts: Floats, random: np.random.Generator) -> Floats:
    """For each site, the sum of others in its area. A site that is silent counts as it last did."""
    last_known = np.maximum.accumulate(np.where(np.isnan(counts), 0, np.arange(counts.shape[1])), axis=1)
    carried = np.nan_to_num(np.take_along_axis(counts, last_known, axis=1))
    sums = np.full_like(counts, np.nan)
    for site, area in enumerate(publisher.areas):
        others = random.permutation(np.setdiff1d(np.flatnonzero(publisher.areas == area), site))
        others = others[:FEW] if random.random() < WITH_FEW_NEIGHBOURS else others
        sums[site] = np.where(np.isnan(counts[others]).all(axis=0), np.nan, carried[others].sum(axis=0))
    return sums


def _sums_of_sites(
    census: Floats, admissions: Floats, random: np.random.Generator
) -> tuple[Floats, Floats, Floats]:
    """Sums of a few sites each, scaled to the size of a hospital or of a few. They have no neighbours."""
    fullest = np.argsort(np.isnan(census).sum(axis=1), kind="stable")[: len(census) // 2 + 4]
    sums = []
    for _ in range(SUMS_OF_SITES):
        sites = random.permutation(fullest)[: random.integers(3, 9)]
        total = np.array([census[sites].sum(axis=0), admissions[sites].sum(axis=0)])
        sums.append(np.round(total * min(1, random.uniform(100, 1500) / np.nanmax(total[0], initial=1))))
    summed_census, summed_admissions = np.swapaxes(sums, 0, 1)
    return summed_census, summed_admissions, np.full_like(summed_census, np.nan)


def with_poorer_records(cases: Cases) -> Cases:
    """Some cases cut short, and some counted only weekly, so that the fit learns what that costs."""
    random = np.random.default_rng(0)
    kind, age = random.random(len(cases.census))[:, None], np.arange(DAYS_READ)[::-1]
    forgotten = (kind < 0.06) & (age >= random.integers(3, 22, kind.shape))
    is_weekly = kind > 0.95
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
