"""Small wards, missed returns, and paths to the season's end."""

import numpy as np
import pytest
from calibration.synthetic_wards import daily, ward, width

from bedcore import forecast_patients
from bedcore.calibration.regression import SHAPE_SCORES, ChangeLaw
from bedcore.calibration.wandering import wandering_logs
from bedcore.data.plausibility.missed_returns import without_missed_returns

NAN = np.nan
RISING = np.r_[np.full(30, 1.0), 1.06 ** np.arange(36)]


def bends(paths, week):
    return np.abs(np.diff(np.sqrt(paths[..., 7 * week - 7 : 7 * week] + 1), 2))


def test_two_patients_to_six_is_not_a_tripling_as_two_hundred_to_six_hundred_is():
    course = np.r_[np.tile([2, 2, 1, 2, 3, 2, 2], 4), 2, 3, 3, 4, 5, 5, 6]
    small = forecast_patients(daily(None, course))
    assert 4 <= small.quantile(0.5)[13] < 2 * 6
    large = np.r_[np.full(28, 200), np.geomspace(200, 600, 7).round()]
    assert forecast_patients(daily(None, large)).quantile(0.5)[13] > 1.4 * 600


@pytest.mark.parametrize(
    ("counts", "read"),
    [
        ([6, 0, 0, 5], [6, NAN, NAN, 5]),
        ([2, 0, 0, 5], None),
        ([6, 0, 0], None),
        ([0, 0, 30, 31], [NAN, NAN, 30, 31]),
        ([0, 0, 6, 12], None),
        ([12, *[0] * 20, 9], [12, *[NAN] * 20, 9]),
        ([5, *[0] * 20, 5], None),
        ([30, NAN, NAN, 0, NAN, NAN, 30], None),
    ],
)
def test_zeros_are_missed_returns_only_between_counts_too_high_for_them(counts, read):
    assert np.array_equal(
        without_missed_returns(np.array([counts], float))[0], read or counts, equal_nan=True
    )


def test_returns_typed_as_zero_are_forecast_as_missing_unless_they_are_trusted():
    census, weekends = ward(np.full(60, 1.1))[1] + 3, np.arange(60) % 7 >= 5
    blank, zeros = (daily(None, np.where(weekends, typed, census)) for typed in (NAN, 0))
    assert width(forecast_patients(zeros)) == pytest.approx(width(forecast_patients(blank)), abs=1)
    trusted = forecast_patients(zeros.trusting(zeros.starts))
    assert trusted.quantile(0.5)[2] < forecast_patients(zeros).quantile(0.5)[2] / 2  # Saturday


@pytest.mark.parametrize("size", [12, 30, 200])
def test_a_sudden_fall_does_not_raise_the_upper_range(size):
    census = ward(np.full(60, size / 8))[1]

    def highs(share):
        history = daily(None, np.r_[census[:-1], round(share * census[-2])])
        return forecast_patients(history.trusting(history.starts)).quantile(0.95)[[0, 6, 13]]

    for share in (0.8, 0.6, 0.4, 0.2, 0):
        assert np.all(highs(share) <= 1.05 * highs(1))


def test_a_ward_long_empty_expects_next_to_nobody():
    assert np.all(forecast_patients(daily(None, np.zeros(60))).quantile(0.95)[[0, 6, 13]] <= [0, 1, 3])


def test_a_ward_that_has_just_emptied_may_fill_again():
    falling = daily(None, np.round(40 * 0.9 ** np.arange(43)))
    ahead = forecast_patients(falling, neighbours=daily(None, np.round(4000 * 0.9 ** np.arange(43))))
    assert (ahead.quantile(0.5)[13], ahead.quantile(0.95)[13] > 0) == (0, True)


def test_last_returns_that_were_missed_are_forecast_and_widen_the_range():
    census = np.round(20 * 1.04 ** np.arange(40)) + np.arange(40) % 2
    counted, missed = (forecast_patients(daily(None, np.r_[census, [0] * days])) for days in (0, 4))
    assert missed.patients_now == pytest.approx(counted.quantile(0.5)[3], rel=0.1)
    assert width(missed, 0) > 2 * width(counted, 0)


def test_a_rising_wave_turns_and_falls():
    ahead = forecast_patients(daily(None, ward(RISING)[1]), days=140)
    median = ahead.quantile(0.5)
    assert 10 < median.argmax() < 60
    assert median[-1] < ahead.patients_now / 2
    weeks = ahead.patients.reshape(-1, 20, 7).mean(axis=2)
    assert np.mean(weeks[:, -1] < weeks.max(axis=1) / 2) > 0.7


@pytest.mark.parametrize("rates", [np.full(84, 2), np.full(84, 30), RISING], ids=["small", "large", "rising"])
def test_paths_are_as_rough_in_week_six_as_in_week_one_and_as_their_past(rates):
    census = ward(rates)[1]
    paths = forecast_patients(daily(None, census), days=42).patients
    first, sixth = bends(paths, 1), bends(paths, 6)
    assert sixth.mean() == pytest.approx(first.mean(), rel=0.2)
    assert np.quantile(sixth, 0.99) == pytest.approx(np.quantile(first, 0.99), rel=0.3)
    # These wards are smoother than real ones, towards which the fit leans.
    assert 1 < first.mean() / np.abs(np.diff(np.sqrt(census[-42:] + 1), 2)).mean() < 1.6


def test_days_without_a_count_widen_the_paths_but_do_not_roughen_them():
    admissions, census = ward(np.full(70, 10))
    counted = forecast_patients(daily(admissions, census), days=42)
    census[-8:] = NAN
    late = forecast_patients(daily(admissions, census), days=42)
    assert width(late, 0) > 2 * width(counted, 0)
    assert bends(late.patients, 6).mean() < 1.5 * bends(counted.patients, 6).mean()


@pytest.mark.parametrize("paths", [1, 2, 7])
def test_a_few_paths_are_as_rough_as_many(paths):
    history = daily(*ward(np.full(60, 20)))
    few = np.sqrt([forecast_patients(history, 28, paths, seed).patients for seed in range(20)])
    many = np.sqrt(forecast_patients(history, 28).patients)
    assert np.abs(np.diff(few)).mean() == pytest.approx(np.abs(np.diff(many)).mean(), rel=0.2)


def test_the_range_hardly_depends_on_the_seed():
    history = daily(*ward(np.full(60, 20)))
    highs = [forecast_patients(history, paths=1000, seed=seed).quantile(0.95)[13] for seed in range(5)]
    assert np.ptp(highs) <= 0.01 * highs[0]


@pytest.mark.parametrize(("power", "least", "most"), [(0, -0.03, 0.03), (0.5, 0.46, 0.54), (1, 0.55, 0.7)])
def test_the_spreads_settle_how_days_hang_together(power, least, most):
    """Pure noise, a random walk and a trend."""
    spread = 0.01 * np.arange(1.0, 5) ** power
    law = ChangeLaw(np.zeros(4), spread, spread, np.tile(SHAPE_SCORES, (4, 1)))
    paths = np.array(list(wandering_logs(law, 5, np.random.default_rng(0), 20_000)))
    assert paths.std(axis=1) == pytest.approx(spread, rel=0.03)
    assert least < np.corrcoef(paths[0], paths[3])[0, 1] < most
