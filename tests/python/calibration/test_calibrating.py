import logging
import pickle
from datetime import date, timedelta
from statistics import NormalDist

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bedcore.calibration import CalibrationWarning, calibrate, fit
from bedcore.data import DataError, Forecast, History, read_history, sample_history_path
from bedcore.engine.trial import Trial
from bedcore.scenario import example, example_names

DISTRICT = example("district-hospital")
MONDAY = date(2021, 1, 4)


def weeks(count):
    return [MONDAY + timedelta(7 * n) for n in range(count)]


def weekly(counts, census=None):
    return History(weeks(len(counts)), counts, census)


def highest_trend(scenario):
    return max(scenario.arrivals.epidemic.expected)


def simulated(scenario, paths=10_000):
    return Trial.draw(scenario, paths).counts["epidemic_arrivals"]


def test_the_sample_gives_a_rising_wave_with_its_patients_and_stay():
    result = fit(DISTRICT, read_history(sample_history_path()))
    scenario = result.scenario
    assert scenario.horizon.start == date(2026, 11, 2)
    assert scenario.arrivals.epidemic.expected[2] > 1.1 * result.mean
    assert scenario.isolation_ward.patients == 13
    assert scenario.isolation_ward.mean_stay_days == pytest.approx(8, rel=0.08)
    assert "isolation_ward.patients: 13 (was 15)" in result.summary()
    assert pickle.loads(pickle.dumps(result)) == result


def test_a_doubling_is_followed_but_does_not_run_on():
    result = fit(DISTRICT, weekly([5, 10, 20, 40, 80]))
    # After three weeks of rapid growth, real admissions rose by a median of an eighth in the next.
    assert 1.2 * 80 < result.mean < 160
    assert result.interval[1] > 150
    assert highest_trend(result.scenario) < 6 * 80


def test_a_steady_series_stays_steady():
    result = fit(DISTRICT, weekly([100] * 30))
    assert result.mean == pytest.approx(100, rel=0.05)
    assert highest_trend(result.scenario) < 110


@pytest.mark.parametrize("counts", [[200, 150, 110, 80, 60], [9, 4, 1, 0, 0, 0]])
def test_a_fall_leaves_room_for_a_new_rise(counts):
    scenario = calibrate(DISTRICT, weekly(counts))
    assert scenario.horizon.peak_period == 0
    assert np.mean(simulated(scenario)[:, 3] > counts[-1]) > 0.05


@pytest.mark.parametrize("name", ["district-hospital", "general-hospital"], ids=["normal", "skewed"])
def test_the_interval_is_that_of_the_scenario_s_own_law(name):
    result = fit(example(name), weekly([200, 120, 130, 80, 90]))
    assert result.interval == pytest.approx(
        np.quantile(simulated(result.scenario)[:, 0], [0.05, 0.95]), abs=1.5
    )


def test_a_noisier_history_gives_a_wider_interval():
    calm, wild = (fit(DISTRICT, weekly([100 - swing, 100 + swing] * 15)).interval for swing in (2, 35))
    assert wild[1] - wild[0] > 2 * (calm[1] - calm[0])


@pytest.mark.parametrize("period_days", [1, 7])
@pytest.mark.parametrize("days_later", [0, 3])
def test_nothing_after_as_of_is_used(tmp_path, period_days, days_later):
    as_of = date(2026, 3, 15) + timedelta(days_later)
    lines = sample_history_path().read_text().splitlines()
    changed = lines[:2] + [line if line[:10] <= str(as_of) else f"{line[:10]},70,400" for line in lines[2:]]
    cut = lines[:2] + [line for line in lines[2:] if line[:10] <= str(as_of)]
    results = []
    for text in (lines, changed, cut):
        (tmp_path / "h.csv").write_text("\n".join(text))
        results.append(fit(DISTRICT, read_history(tmp_path / "h.csv", period_days=period_days), as_of))
    assert results[0] == results[1] == results[2]
    assert results[0].scenario.horizon.start <= as_of + timedelta(1)


def test_share_scales_a_region_and_ends_the_warning(caplog):
    region = weekly([3000] * 10, census=[3500] * 10)
    with pytest.warns(CalibrationWarning, match="exceed the hospital's beds"):
        calibrate(DISTRICT, region)
    with caplog.at_level(logging.INFO, "bedcore"):
        scenario = calibrate(DISTRICT, region, share=0.01)
    assert (scenario.isolation_ward.patients, scenario.isolation_ward.mean_stay_days) == (35, 8.17)
    assert highest_trend(scenario) == pytest.approx(30, rel=0.1)
    assert "isolation_ward.patients: 35 (was 15)" in caplog.messages


def test_a_census_of_other_patients_does_not_set_the_stay():
    result = fit(DISTRICT, weekly([10] * 10, census=[500] * 10))
    assert result.scenario.isolation_ward.mean_stay_days == 8
    assert "same patients" in result.warnings[0]


@pytest.mark.parametrize("stream", ["emergency", "elective"])
def test_other_streams_leave_the_epidemic_alone_and_shrug_off_one_holiday(stream):
    scenario = calibrate(DISTRICT, weekly([300] * 20 + [200, 300, 300], census=[99] * 23), stream=stream)
    assert scenario.get(f"arrivals.{stream}.expected") == pytest.approx(300, rel=0.06)
    assert (scenario.arrivals.epidemic, scenario.isolation_ward) == (
        DISTRICT.arrivals.epidemic,
        DISTRICT.isolation_ward,
    )


def test_lists_and_the_peak_keep_their_dates_when_the_start_moves():
    before = DISTRICT.replace({"horizon.start": MONDAY, "arrivals.elective.expected": list(range(100, 120))})
    after = calibrate(before, weekly([400] * 5), stream="emergency")
    assert after.arrivals.elective.expected == (*range(105, 120), *[119] * 5)
    assert after.horizon.peak_period == (0, 4)


@settings(derandomize=True, max_examples=100, deadline=None)
@given(
    st.sampled_from(example_names()),
    st.lists(st.sampled_from([0, 0, 1, 3, 40, 5000]), min_size=1, max_size=12),
    st.sampled_from([1, 2, 20, 52]),
    st.sampled_from([1, 7, 28]),
)
def test_any_history_gives_a_valid_scenario_that_does_not_explode(name, counts, periods, days):
    refit = (
        {"limits.conversion_days": 1, "horizon.review_days": 1}
        if example(name).limits.conversion_days
        else {}
    )
    scenario = example(name).replace(
        {"horizon.periods": periods, "horizon.period_days": days, "horizon.peak_period": 1} | refit
    )
    history = History([MONDAY + timedelta(days * n) for n in range(len(counts))], counts, period_days=days)
    result = fit(scenario, history)
    assert highest_trend(result.scenario) <= 15 * max(*counts, 1)
    assert result.interval[0] <= result.mean + 0.5 <= result.interval[1] + 1


@pytest.mark.parametrize(
    "options",
    [{"share": 0}, {"share": float("nan")}, {"stream": "flu"}, {"as_of": MONDAY}, {"as_of": "soon"}],
)
def test_impossible_options_are_refused(options):
    with pytest.raises(DataError):
        fit(DISTRICT, weekly([5, 6]), **options)


def rising_forecast():
    means, levels = np.array([100, 120, 140, 160]), (0.05, 0.5, 0.95)
    spreads = means * [0.15, 0.22, 0.28, 0.33]
    quantiles = [[NormalDist(m, s).inv_cdf(q) for q in levels] for m, s in zip(means, spreads, strict=True)]
    return Forecast(weeks(4), means, levels, quantiles, issued=MONDAY)


def test_a_forecast_keeps_its_means_and_spread_and_then_levels_off():
    forecast = rising_forecast()
    scenario = calibrate(DISTRICT, forecast)
    expected = scenario.arrivals.epidemic.expected
    assert (scenario.horizon.start, expected[:4]) == (MONDAY, (100, 120, 140, 160))
    assert 160 < expected[4] < expected[-1] < 230
    assert np.quantile(simulated(scenario)[:, :4], 0.95, axis=0) == pytest.approx(
        forecast.quantile(0.95), rel=0.04
    )


def test_a_forecast_starts_after_as_of_and_cannot_come_from_the_future():
    assert (
        calibrate(DISTRICT, rising_forecast(), as_of=MONDAY + timedelta(6)).arrivals.epidemic.expected[0]
        == 120
    )
    with pytest.raises(DataError, match="could not have been used"):
        calibrate(DISTRICT, rising_forecast(), as_of=MONDAY - timedelta(30))


def test_a_daily_curve_is_summed_into_periods_and_given_noise():
    result = fit(DISTRICT, Forecast([MONDAY + timedelta(n) for n in range(16)], range(16), period_days=1))
    assert result.scenario.arrivals.epidemic.expected[:2] == (21, 70)
    assert result.interval[1] > 30
    assert "no uncertainty" in result.warnings[0]
