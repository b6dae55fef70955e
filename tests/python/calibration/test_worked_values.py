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
from bedcore.engine.trial import Trial

DISTRICT = bedcore.example("district-hospital")
BY_DAYS = DISTRICT.replace({"limits.conversion_delay": None, "limits.conversion_days": 3})
WEEKS = [date(2026, 1, 5) + timedelta(7 * week) for week in range(80)]


def test_the_signals_of_admissions_that_grow_steadily():
    centre, _ = admission_signals(10 * np.exp(0.05 * np.arange(WEEKS_READ))[None] - 2)
    assert centre["growth_in_both_last_weeks"] == pytest.approx(np.tanh(0.05))
    assert centre["last_year_growth"] == pytest.approx(np.tanh(4 * 0.05))
    assert centre["last_year_3_weeks_on"] == pytest.approx(np.tanh(-49 * 0.05))


def test_the_signals_of_a_census_that_grows_steadily():
    (centre, spread), _ = census_signals(50 * np.exp(0.01 * np.arange(DAYS_READ))[None] - 5, None)
    assert centre["over_median_of_5_days"] == pytest.approx(0.02)
    assert centre["change_in_14_days"] == pytest.approx(0.6 * np.tanh(0.14 / 0.6))
    weight = sum(0.5 ** (age / 40) for age in range(DAYS_READ - 14))
    surprise = (weight * 0.07 / 2 + 5 * 0.15) / (weight + 5)
    assert spread["weekly_surprise"] == pytest.approx(np.log((surprise + 0.01) / 0.15))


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
