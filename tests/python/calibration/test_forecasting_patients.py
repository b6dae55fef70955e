from datetime import date, timedelta

import numpy as np
import pytest
from calibration.synthetic_wards import MONDAY, daily, ward, width
from hypothesis import given, settings
from hypothesis import strategies as st

from bedcore import DataError, History, InputError, forecast_patients, read_history
from bedcore.data import sample_history_path

SAMPLE = read_history(sample_history_path(), period_days=1)


def test_paths_start_the_day_after_the_data_in_whole_patients():
    ahead = forecast_patients(SAMPLE, days=10, paths=301)
    assert (ahead.first_day, ahead.patients.shape, ahead.patients_now) == (date(2026, 11, 2), (301, 10), 13)
    assert ahead.patients.dtype.kind == "i"
    assert ahead.records()[-1]["day"] == date(2026, 11, 11)
    assert ahead.summary().startswith("13 patients now; expect about")


def test_a_longer_forecast_carries_on_the_same_paths_and_a_seed_changes_them():
    short = forecast_patients(SAMPLE, days=7).patients
    assert np.array_equal(forecast_patients(SAMPLE, days=60).patients[:, :7], short)
    assert not np.array_equal(forecast_patients(SAMPLE, days=7, seed=1).patients, short)


def test_nothing_after_as_of_changes_the_forecast():
    admissions, census = ward(np.full(80, 12))
    cut = forecast_patients(daily(admissions[:60], census[:60]))
    admissions[60:], census[60:] = 0, 900
    ahead = forecast_patients(daily(admissions, census), as_of=MONDAY + timedelta(59))
    assert np.array_equal(ahead.patients, cut.patients)
    assert (ahead.first_day, ahead.warnings) == (cut.first_day, cut.warnings)


@pytest.mark.parametrize("days", [14, 60])
@pytest.mark.parametrize("kept", ["both", "admissions", "census"])
@pytest.mark.parametrize(
    ("weekly_growth", "least", "most"), [(1.5, 1.1, 1.7), (1, 0.9, 1.1), (0.65, 0.6, 0.93)]
)
def test_the_trend_is_followed_from_either_count(days, kept, weekly_growth, least, most):
    rates = 40 * weekly_growth ** (np.maximum(np.arange(-60, 0), -28) / 7)
    admissions, census = (counts[-days:] for counts in ward(rates))
    history = daily(None if kept == "census" else admissions, None if kept == "admissions" else census)
    ahead = forecast_patients(history, stay_days=8)
    assert ahead.patients_now == pytest.approx(census[-1], rel=0.15)
    assert least < ahead.quantile(0.5)[6] / ahead.patients_now < most


def test_admissions_that_jump_lift_the_forecast_before_the_census_shows_it():
    admissions, census = ward(np.full(60, 20))
    jumped = np.r_[admissions[:-3], 28, 32, 36]
    usual, lifted = (forecast_patients(daily(own, census)).quantile(0.5)[6] for own in (admissions, jumped))
    assert lifted > 1.05 * usual


def test_a_smooth_series_gets_a_narrower_range_than_a_rough_one():
    noise = np.random.default_rng(0).normal(size=90)
    smooth, rough = (forecast_patients(daily(None, np.round(300 + size * noise))) for size in (1, 25))
    assert width(rough) > 2 * width(smooth)


def test_growth_is_skewed_upwards():
    low, median, high = (forecast_patients(SAMPLE).quantile(q)[13] for q in (0.05, 0.5, 0.95))
    assert high - median > 1.5 * (median - low)


def test_a_weekday_pattern_is_carried_forward():
    week = np.array([0, -10, -15, -15, -10, 10, 25])
    medians = forecast_patients(daily(None, 200 + np.tile(week, 10))).quantile(0.5)
    assert medians[:7] == pytest.approx(200 + week, abs=3)


def test_a_census_missing_at_the_end_is_carried_on_by_admissions_and_widens_the_range():
    admissions, census = ward(np.r_[np.full(50, 20), np.full(5, 32)])
    counted = forecast_patients(daily(admissions, census))
    census[-5:] = np.nan
    ahead = forecast_patients(daily(admissions, census))
    assert ahead.patients_now == pytest.approx(counted.patients_now, rel=0.1)
    assert width(ahead, 0) > 1.5 * width(counted, 0)


def test_a_census_alone_ends_with_its_last_count():
    assert forecast_patients(daily(None, [30] * 20 + [np.nan] * 3)).first_day == MONDAY + timedelta(20)


def test_admissions_alone_are_wider_without_the_stay_and_start_from_the_patients_given():
    history = daily(np.full(60, 10))
    known = forecast_patients(history, stay_days=5)
    assert known.patients_now == 50
    assert width(forecast_patients(history)) > 2 * width(known)
    stale = forecast_patients(history, days=28, patients=10, stay_days=5)
    assert stale.quantile(0.5)[[0, 27]] == pytest.approx([50 - 40 * np.exp(-1 / 5), 50], rel=0.15)
    assert "about 50 patients in beds, not 10" in stale.warnings[0]


def test_a_share_is_smaller_and_relatively_less_sure():
    region = daily(*ward(np.full(60, 150)))
    whole, part = forecast_patients(region), forecast_patients(region, share=0.02)
    assert part.quantile(0.5)[6] == pytest.approx(0.02 * whole.quantile(0.5)[6], abs=1)
    assert width(part) > 1.5 * 0.02 * width(whole)


def test_an_unreported_census_is_set_aside_unless_it_is_trusted():
    admissions, census = ward(np.full(60, 20))
    census[-1] = 0
    history = daily(admissions, census)
    ahead = forecast_patients(history)
    assert ahead.patients_now == pytest.approx(census[-2], rel=0.15)
    assert ahead.warnings == (ahead.doubts[0].message,)
    trusted = forecast_patients(history.trusting(ahead.doubts[0].days))
    assert (trusted.patients_now, trusted.warnings) == (0, ())


def test_weeks_read_from_a_daily_file_are_forecast_from_its_days():
    weeks = read_history(sample_history_path())
    as_of = "2026-03-18"
    assert np.array_equal(*(forecast_patients(own, as_of=as_of).patients for own in (weeks, SAMPLE)))


@settings(derandomize=True, max_examples=80, deadline=None)
@given(
    st.lists(
        st.tuples(
            st.sampled_from([1, 1, 1, 2, 40]),
            st.sampled_from([0, 1, 30, 5000]),
            st.sampled_from([0, 2, 900, np.nan]),
        ),
        min_size=1,
        max_size=30,
    ),
    st.sampled_from([1, 7, 28]),
    st.sampled_from(["both", "admissions", "census"]),
)
def test_any_history_gives_bounded_paths(rows, period_days, kept):
    gaps, admissions, census = np.array(rows).T
    census[0] = 5
    starts = [MONDAY + timedelta(period_days * day) for day in np.cumsum(gaps).tolist()]
    history = History(
        starts,
        None if kept == "census" else admissions,
        None if kept == "admissions" else census,
        period_days,
    )
    ahead = forecast_patients(history, days=28, paths=50)
    assert ahead.patients.min() >= 0
    assert ahead.quantile(0.5).max() <= 300 * max(np.nanmax(census), admissions.max())


@pytest.mark.parametrize(
    "options",
    [{"days": 0}, {"paths": 10**9}, {"seed": -1}, {"share": 0}, {"stay_days": 0}, {"patients": np.nan}],
)
def test_a_bad_argument_is_named(options):
    with pytest.raises(InputError, match=next(iter(options))):
        forecast_patients(SAMPLE, **options)


def test_counts_beyond_any_hospital_ask_for_a_share():
    with pytest.raises(DataError, match="Set share"):
        forecast_patients(daily([1e30] * 20))


def test_stale_data_are_pointed_out():
    assert "end on 2026-11-01, well before" in forecast_patients(SAMPLE, as_of="2026-11-20").warnings[0]


def test_a_day_before_the_data_is_refused():
    with pytest.raises(DataError, match="no counts by 2025-01-01"):
        forecast_patients(SAMPLE, as_of="2025-01-01")
