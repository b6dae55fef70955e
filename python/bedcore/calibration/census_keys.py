"""The keys that make the weekly model's census follow the daily forecast.

A period ends with f·X·(1 + v·W) patients, where X is what stays and arrivals leave (docs/model.md). Period by
period, f and the noise are solved to give the forecast's mean and variance.
"""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from bedcore.calibration.admissions_forecast import ArrivalCurve
from bedcore.calibration.arrivals_ahead import LARGEST_CV, SMALLEST_CV, tidy
from bedcore.calibration.census_paths import CensusPaths
from bedcore.calibration.census_signals import EXTRA_PATIENTS
from bedcore.calibration.skewed_law import LEVELS_MATCHED, skewed_moments
from bedcore.scenario import Scenario
from bedcore.support.wording import whole

PATHS_MATCHED = 2000
# The medians of those matched to real series: for later periods, and where a forecast has no census.
USUAL_KEYS = {"census_cv": 0.09, "census_skew": 2.0, "daily_swing": 0.9}
_FACTORS, _LARGEST_CV, _LARGEST_SKEW, _LARGEST_SWING = (0.2, 5.0), 1.0, 2.0, 100.0
_LEAST_NOISE_KEPT = 0.25
_HALF_LIFE_DAYS = 7


@dataclass(frozen=True)
class Turnover:
    """The shares of a period's patients and of its admissions that are still in as it ends."""

    staying: float
    admitted: float
    # The variance of the share that stays, where all patients draw one; else each stays or leaves alone.
    common_variance: float | None = None

    @classmethod
    def of(cls, scenario: Scenario, stay_days: float | None) -> Self:
        ward = scenario.isolation_ward
        if stay_days := stay_days or ward.mean_stay_days:
            stays = scenario.horizon.period_days / stay_days
            return cls(math.exp(-stays), -math.expm1(-stays) / stays)
        low, high = np.broadcast_to(np.array(ward.discharge_fraction, float), 2)
        return cls(1 - (low + high) / 2, 1.0, (high - low) ** 2 / 12)

    def chance_variance(self, patients: float, variance: float, arrivals: float) -> float:
        if self.common_variance is not None:
            return self.common_variance * (patients**2 + variance)
        return self.staying * (1 - self.staying) * patients + self.admitted * (1 - self.admitted) * arrivals


def match_census(
    drawn: CensusPaths, curve: ArrivalCurve, turnover: Turnover, period_days: int
) -> tuple[ArrivalCurve, dict[str, object]]:
    """The arrivals with their noise adjusted, and the isolation ward's keys."""
    staying, admitted, persistence = turnover.staying, turnover.admitted, curve.persistence
    variances, cvs, factors, census_cvs = curve.variances.copy(), curve.cvs.copy(), [], []
    at_the_ends = np.quantile(drawn.patients[period_days - 1 :: period_days], LEVELS_MATCHED, axis=1)
    wanted_means, wanted_variances, wanted_skews = (own.tolist() for own in skewed_moments(*at_the_ends))
    # The census's mean and variance; the variance of arrivals over their mean; and how the two covary.
    level, variance, inherited, covariance = float(whole(drawn.now)), 0.0, 0.0, 0.0
    first_cv = skew = 0.0
    for period, (wanted, wanted_variance) in enumerate(zip(wanted_means, wanted_variances, strict=True)):
        arrivals = admitted * curve.means[period]
        inherited, covariance = persistence**2 * inherited, persistence * covariance
        left = staying * level + arrivals
        factor = float(np.clip(wanted / left, *_FACTORS))
        settled = staying**2 * variance + 2 * staying * arrivals * covariance + arrivals**2 * inherited
        settled += turnover.chance_variance(level, variance, curve.means[period])
        total = wanted_variance / factor**2
        of_counts, per_cv = admitted**2 * variances[period], arrivals**2 * (1 + inherited)
        if period == 0:
            # Arrivals keep their own noise, unless it alone is too much. The rest is in the stays.
            kept = min(max((total - settled) / (of_counts + cvs[0] ** 2 * per_cv), _LEAST_NOISE_KEPT), 1)
            variances[0], cvs[0], of_counts = kept * variances[0], math.sqrt(kept) * cvs[0], kept * of_counts
            fresh = of_counts + cvs[0] ** 2 * per_cv
            added = max(total - settled - fresh, 0)
            cv = first_cv = min(math.sqrt(added / (left**2 + settled + fresh)), _LARGEST_CV)
            skew = (wanted_skews[0] * total**1.5 - curve.skew * fresh**1.5) / (added**1.5 + 1e-9)
        else:
            # Later doubt goes to the arrivals, whose surprises last: a plan sees them coming, and adapts.
            cv = first_cv * _by_size(wanted, wanted_means[0])
            room = (total - (cv * left) ** 2) / (1 + cv**2) - settled - of_counts
            cvs[period] = min(math.sqrt(max(room / per_cv, SMALLEST_CV**2)), LARGEST_CV)
            fresh = of_counts + cvs[period] ** 2 * per_cv
        inherited += fresh / arrivals**2
        covariance = factor * (staying * covariance + arrivals * inherited)
        level, variance = factor * left, factor**2 * ((settled + fresh) * (1 + cv**2) + (cv * left) ** 2)
        factors.append(factor)
        census_cvs.append(cv)
    later = len(curve.means) - len(factors)
    fading = 0.5 ** (period_days * np.arange(1, later + 1) / _HALF_LIFE_DAYS)
    usual = USUAL_KEYS["census_cv"] * math.sqrt(period_days / 7)
    ward: dict[str, object] = {
        "census_factor": [tidy(factor) for factor in (*factors, *factors[-1] ** fading)],
        "census_cv": [
            round(float(cv), 3) for cv in (*census_cvs, *(usual + (census_cvs[-1] - usual) * fading))
        ],
        "census_skew": round(float(np.clip(skew, 0, _LARGEST_SKEW)), 2),
        "daily_swing": round(_swing(drawn, period_days), 2),
    }
    return replace(curve, variances=variances, cvs=cvs), ward


def _by_size(patients: float, at_first: float) -> float:
    """A fuller ward varies less, in proportion."""
    return math.pow((at_first + EXTRA_PATIENTS) / (patients + EXTRA_PATIENTS), 0.25)


def _swing(drawn: CensusPaths, period_days: int) -> float:
    """How far the first period's days stray from the straight line between its ends."""
    if period_days == 1:
        return 0.0
    first, last = drawn.now, drawn.patients[period_days - 1]
    along = (np.arange(1, period_days) / period_days)[:, None]
    astray = np.abs(drawn.patients[: period_days - 1] - first - along * (last - first))
    # The model's mean absolute departure, for a swing of 1.
    usual = np.sqrt(2 * (first + last + 1) * along * (1 - along) * 2 / np.pi)
    return min(float(astray.sum() / usual.sum()), _LARGEST_SWING)
