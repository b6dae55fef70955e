"""Signals and matched keys against values worked out apart from the code."""

from datetime import date, timedelta
from itertools import pairwise
from statistics import NormalDist

import numpy as np
import pytest

import bedcore
from bedcore.calibration.admission_signals import WEEKS_READ, admission_signals
from bedcore.calibration.admissions_forecast import ArrivalCurve
from bedcore.calibration.census_keys import Turnover, match_census
from bedcore.calibration.census_paths import CensusPaths
from bedcore.calibration.census_signals import DAYS_READ, census_signals
from bedcore.engine.trends import TrendModel
from bedcore.engine.trial import Trial

DISTRICT = bedcore.example("district-hospital")
BY_DAYS = DISTRICT.replace({"limits.conversion_delay": None, "limits.conversion_days": 3})
WEEKS = [date(2026, 1, 5) + timedelta(7 * week) for week in range(80)]


def test_the_signals_of_admissions_that_grow_steadily():
    centre, _ = admission_signals(10 * np.exp(0.05 * np.arange(WEEKS_READ))[None] - 2)
    assert centre["growth_in_both_last_weeks"] == pytest.approx(0.05)
    assert centre["over_usual"] == pytest.approx(np.tanh(0.05 * (WEEKS_READ - 1) / 2), rel=0.01)
    assert centre["last_year_3_weeks_on"] == pytest.approx(np.tanh(-49 * 0.05))


def test_the_signals_of_a_census_that_grows_steadily():
    (centre, spread), _ = census_signals(50 * np.exp(0.005 * np.arange(DAYS_READ))[None] - 5, None)
    assert centre["growth"] == pytest.approx(7 * 0.005, rel=0.15)
    assert centre["over_usual"] == pytest.approx(np.tanh(0.005 * (DAYS_READ - 1) / 2), rel=0.01)
    squares = 52 * (7 * 0.005) ** 2 * (52**2 - 1) / 12
    assert spread["swings"] == pytest.approx(np.log((squares + 4 * 0.5) / (52 + 4) / 0.5) / 2)


@pytest.mark.parametrize("gaps", [[], [0, 1, 7, 8, 9, 28, 29]])
def test_a_filters_trend_is_the_conditional_mean_of_its_normal_model(gaps):
    """Worked out from the joint covariance of all the counts, with no recursion."""
    steps, change, slope_kept, excess_kept = 30, 0.02, 0.9, 0.6
    random, days = np.random.default_rng(0), np.arange(steps + 1)
    variances, values = random.uniform(0.01, 0.02, steps), 3 + np.cumsum(random.normal(0.02, 0.03, steps))
    values[gaps] = np.nan
    first = int(np.argmax(~np.isnan(values)))
    days, own = days[: steps + 1 - first], np.r_[variances[first], variances[first:]]

    def fading(kept, new):
        """The covariance of a settled process that keeps this share a day, from the day before the first."""
        weights = np.tril(kept ** np.abs(days[:, None] - days))
        return weights * np.r_[new[0] / (1 - kept**2), new[1:]] @ weights.T

    slopes, summed = fading(slope_kept, np.full(len(days), change**2)), np.tri(len(days), k=-1)
    levels = 1 + summed @ slopes @ summed.T
    counts = levels + fading(excess_kept, own) + 0.1 * np.diag(own)
    known = 1 + np.flatnonzero(~np.isnan(values[first:]))
    pull = np.linalg.solve(counts[np.ix_(known, known)], values[first:][known - 1] - values[first])
    wanted = values[first] + levels[-1, known] @ pull, (slopes @ summed.T)[-1, known] @ pull, np.log(change)
    model = TrendModel((change,), (1,), slope_kept, excess_kept, 1)
    assert model.find_trends(values[None], variances[None])[:, 0] == pytest.approx(wanted)


@pytest.mark.parametrize("leaving", [{"mean_stay_days": 16}, {"discharge_fraction": [0.25, 0.35]}])
def test_the_engine_gives_the_moments_and_swing_that_were_matched(leaving):
    """The paths to match are lognormal as each week ends, with a Brownian bridge of swing 1.5 between."""
    random, along = np.random.default_rng(0), np.arange(1, 8)[:, None] / 7
    ends = [400 * np.exp(0.1 * t + 0.17 * t**0.5 * random.standard_normal(20_000)) for t in range(4)]
    days = []
    for first, last in pairwise(ends):
        walk = np.cumsum(random.standard_normal((7, 20_000)), axis=0) / 7**0.5
        days.append(
            first + along * (last - first) + 1.5 * np.sqrt(2 * (first + last)) * (walk - along * walk[-1])
        )
    hospital = BY_DAYS.replace(
        {"horizon.periods": 3, "horizon.peak_period": 1, "isolation_ward": {"patients": 400, **leaving}}
    )
    curve = ArrivalCurve(np.full(3, 180.0), np.full(3, 180.0), np.full(3, 0.2), 0.9, 0)
    curve, ward = match_census(CensusPaths(400, np.vstack(days)), curve, Turnover.of(hospital, None), 7)
    keys = {f"isolation_ward.{name}": value for name, value in ward.items()}
    counts = Trial.draw(hospital.replace(keys | {"arrivals.epidemic": curve.keys()}), 20_000).counts
    assert counts["isolation_patients"].mean(axis=0) == pytest.approx(np.mean(ends[1:], axis=1), rel=0.008)
    assert counts["isolation_patients"].std(axis=0) == pytest.approx(np.std(ends[1:], axis=1), rel=0.04)
    assert ward["daily_swing"] == pytest.approx(1.5, rel=0.02)


def test_the_users_own_patients_are_kept_and_compared_with_the_admissions():
    result = bedcore.fit(
        BY_DAYS.replace({"isolation_ward.patients": 9}), bedcore.History(WEEKS[:6], [70] * 6)
    )
    assert result.scenario.isolation_ward.patients == 9
    assert "about 80 patients in beds, not 9" in result.warnings[0]


def test_routine_arrivals_get_a_range_that_holds_nine_weeks_in_ten():
    law, held = NormalDist(500, 50), []
    for counts in np.random.default_rng(0).normal(law.mean, law.stdev, (40, len(WEEKS))):
        low, high = bedcore.fit(DISTRICT, bedcore.History(WEEKS, counts), stream="emergency").interval
        held.append(law.cdf(high) - law.cdf(low))
    assert np.mean(held) == pytest.approx(0.9, abs=0.04)
