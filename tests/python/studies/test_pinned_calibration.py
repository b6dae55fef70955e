"""Calibration's rules, against series drawn from known laws."""

from datetime import date, timedelta

import numpy as np
import pytest
from studies.certain import CERTAIN

import bedcore
from bedcore.calibration.census_keys import Turnover, _swing
from bedcore.calibration.census_paths import CensusPaths
from bedcore.calibration.evidence import evidence, finest
from bedcore.calibration.routine import routine_arrivals
from bedcore.calibration.skewed_law import LEVELS_MATCHED, skewed_moments, skewed_quantile
from bedcore.calibration.smoothing import weekday_pattern

MONDAY = date(2026, 1, 5)


def history(admissions, census=None, days=7, **more):
    starts = [MONDAY + timedelta(days * step) for step in range(len(admissions or census))]
    return bedcore.History(starts, admissions, census, period_days=days, **more)


@pytest.mark.parametrize("cv", [0.05, 0.2])
def test_routine_noise_is_that_of_the_series(cv):
    counts = np.random.default_rng(1).normal(2000, cv * 2000, 100).round().astype(int).tolist()
    keys = routine_arrivals(history(counts), 1, 1, "emergency")
    spread = np.sqrt(keys["variance"] + (keys["cv"] * keys["expected"]) ** 2)
    assert spread == pytest.approx(cv * 2000, rel=0.3)


def test_one_count_gives_itself_and_the_usual_noise_for_the_periods_length():
    week, month = (routine_arrivals(history([3], days=days), 1, 1, "emergency") for days in (7, 28))
    assert 3 <= week["expected"] <= 3.6
    assert week["cv"] == pytest.approx(0.07, rel=0.15)
    assert month["cv"] == pytest.approx(2 * week["cv"], rel=0.01)


def test_a_stream_that_has_stopped_is_still_expected_to_bring_a_few():
    assert routine_arrivals(history([0] * 30), 1, 1, "elective")["expected"] == 0.2


def test_a_weekday_pattern_is_kept_if_real_and_shrunk_if_chance():
    week, noise = np.array([3.0, 2, 1, 0, 0, -3, -3]), np.random.default_rng(2).normal(0, 1, (200, 56))
    assert weekday_pattern(np.tile(week, (1, 8)))[0] == pytest.approx(week)
    # Unshrunk, the mean of seven weeks' noise would have a deviation of about 0.35.
    assert weekday_pattern(noise).std() < 0.2


def test_a_census_alone_ends_with_its_last_count():
    known = evidence(history(None, [5, 6, 7, np.nan, np.nan], days=1), None).history
    assert known.census.tolist() == [5, 6, 7]


def test_weeks_give_way_to_the_days_that_they_were_summed_from():
    days = history([2] * 14, days=1)
    assert finest(history([14, 14], daily=days)).period_days == 1


def test_a_discharge_fraction_leaves_the_rest_staying():
    turnover = Turnover.of(CERTAIN.replace({"isolation_ward.discharge_fraction": [0.1, 0.4]}), None)
    assert (turnover.staying, turnover.common_variance) == pytest.approx((0.75, 0.0075))


def test_a_lognormal_census_gets_a_lognormals_moments():
    # exp(Z / 2) has mean exp(1/8), variance (exp(1/4) - 1) exp(1/4), and skewness 1.750.
    samples = 100 * np.exp(np.random.default_rng(3).normal(0, 0.5, (1, 400_000)))
    (mean,), (variance,), (skew,) = skewed_moments(*np.quantile(samples, LEVELS_MATCHED, axis=1))
    assert mean == pytest.approx(113.31, rel=0.005)
    assert (variance, skew) == pytest.approx((3647, 1.750), rel=0.03)
    assert skewed_quantile(113.31, 3647, 1.750, 0.05) == pytest.approx(100 * np.exp(-1.6449 / 2), rel=0.002)


def test_the_daily_swing_of_a_brownian_bridge_is_recovered():
    walk = np.random.default_rng(4).normal(0, 7**-0.5, (7, 20_000)).cumsum(axis=0)
    bridge = walk - np.arange(1, 8)[:, None] / 7 * walk[-1]
    week = 400 + 1.5 * np.sqrt(400) * 2 * bridge
    drawn = CensusPaths(400, np.vstack([week, np.full((7, 20_000), 900)]))
    assert _swing(drawn, 7) == pytest.approx(1.5, rel=0.02)


def test_a_new_fit_moves_lists_on_by_the_weeks_that_passed():
    counts, hospital = history([100] * 8), bedcore.example("district-hospital")
    theatres = {"horizon.periods": 4, "limits.max_electives": [1, 2, 3, 4], "horizon.start": None}
    first = bedcore.fit(hospital.replace(theatres), counts, MONDAY + timedelta(41)).scenario
    assert bedcore.fit(first, counts).scenario.limits.max_electives == (3, 4, 4, 4)
