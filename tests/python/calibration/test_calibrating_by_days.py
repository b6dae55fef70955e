"""The weekly model's census against the daily forecast, the notes, and calibrating again and again."""

from datetime import date, timedelta

import numpy as np
import pytest

import bedcore
from bedcore import DataError, Forecast, History, fit, forecast_patients
from bedcore.data import sample_history_path
from bedcore.engine.trial import Trial
from bedcore.scenario import FIELDS

MONDAY = date(2026, 1, 5)
SAMPLE = bedcore.read_history(sample_history_path(), period_days=1)
DISTRICT = bedcore.example("district-hospital")
BY_DAYS = DISTRICT.replace({"limits.conversion_delay": None, "limits.conversion_days": 3})
PUBLISHED = Forecast([MONDAY + timedelta(7 * week) for week in range(3)], [20, 25, 30])


def weekly(admissions, census=None, **keywords):
    starts = [MONDAY + timedelta(7 * week) for week in range(len(admissions or census))]
    return History(starts, admissions, census, **keywords)


@pytest.mark.parametrize("as_of", ["2026-03-08", "2026-04-22"])
@pytest.mark.parametrize("kept", ["both", "census", "admissions", "census, by fraction"])
def test_the_weekly_model_tells_the_daily_forecasts_story(as_of, kept):
    admissions = None if kept.startswith("census") else SAMPLE.admissions
    history = History(SAMPLE.starts, admissions, None if kept == "admissions" else SAMPLE.census, 1)
    now = int(SAMPLE.until(as_of).census[-1])
    hospital = BY_DAYS.replace(
        {"horizon.periods": 4, "horizon.peak_period": 1, "isolation_ward.patients": now}
    )
    if kept.endswith("fraction"):
        hospital = hospital.replace({"isolation_ward.discharge_fraction": [0.5, 0.6]})
    counts = Trial.draw(fit(hospital, history, as_of).scenario, 4000).counts
    days = forecast_patients(history, 14, 4000, as_of=as_of, patients=now, stay_days=8).patients.reshape(
        -1, 2, 7
    )
    for name, forecast in (("isolation_patients", days[:, :, -1]), ("busiest_patients", days.max(axis=2))):
        ours, wanted = (np.quantile(own, [0.1, 0.5, 0.95], axis=0) for own in (counts[name][:, :2], forecast))
        assert np.all(np.abs(ours - wanted) <= 0.15 * (wanted[2] - wanted[1]) + 1)


def test_a_scenario_without_days_gains_no_key_about_days():
    changes = [*fit(DISTRICT, SAMPLE).changes, *fit(DISTRICT, PUBLISHED).changes]
    assert {change.key for change in changes if FIELDS[change.key].since > 1} == {"arrivals.epidemic.skew"}


@pytest.mark.parametrize("counts", [[3, 4, 6, 9], [70, 110, 154, 220], [200, 150, 110, 80]])
def test_the_stated_range_is_that_of_the_simulated_arrivals(counts):
    result = fit(DISTRICT, weekly(counts))
    arrivals = Trial.draw(result.scenario, 20_000).counts["epidemic_arrivals"][:, 0]
    assert result.interval == pytest.approx(np.quantile(arrivals, [0.05, 0.95]), rel=0.02, abs=1)
    low, high = result.interval
    assert high - np.median(arrivals) > np.median(arrivals) - low


@pytest.mark.parametrize("hospital", [DISTRICT, BY_DAYS])
def test_a_surge_rises_and_then_falls_from_its_peak(hospital):
    result = fit(hospital, weekly([70, 110, 154, 400]))
    curve, peak = result.scenario.arrivals.epidemic.expected, result.scenario.horizon.peak_period
    assert 400 < curve[0] < curve[1] < curve[2]
    assert 2 <= peak <= 8
    assert curve[-1] < 0.8 * curve[peak - 1]


def test_a_falling_wave_does_not_come_back():
    curve = fit(DISTRICT, weekly([200, 150, 110, 80, 60])).scenario.arrivals.epidemic.expected
    assert curve[0] < 60
    assert np.all(np.diff(curve) <= 0)


def test_last_years_season_is_remembered():
    year = [20] * 8 + [35, 60, 100, 150, 150, 100, 60, 35] + [20] * 36
    with_it, without = (fit(DISTRICT, weekly(own + [20] * 8)).scenario for own in (year, [20] * 52))
    assert with_it.arrivals.epidemic.expected[3] > 1.4 * without.arrivals.epidemic.expected[3]


@pytest.mark.parametrize("period_days", [1, 7])
def test_a_census_alone_gives_arrivals_by_littles_law_with_a_note(period_days):
    starts = [MONDAY + timedelta(period_days * index) for index in range(30)]
    result = fit(DISTRICT, History(starts, None, [80] * 30, period_days))
    assert result.mean == pytest.approx(80 * 7 / 8, rel=0.03)
    assert (result.scenario.isolation_ward.patients, result.warnings) == (80, ())
    assert "mean stay of 8 days" in result.notes[0]
    with pytest.raises(DataError, match="needs admissions"):
        fit(DISTRICT, History(starts, None, [80] * 30, period_days), stream="emergency")


def test_a_day_missing_from_the_last_week_neither_delays_the_start_nor_counts_as_zero():
    starts = [MONDAY + timedelta(day) for day in range(42) if day != 39]
    result = fit(DISTRICT, History(starts, [10] * 41, period_days=1))
    assert (result.scenario.horizon.start, round(result.mean / 7)) == (MONDAY + timedelta(42), 10)


def test_doubts_widen_and_travel_with_the_scenario_until_overruled():
    admissions = [20, 22, 19, 21, 20, 18, 20] * 6 + [0, 0, 0]
    starts = [MONDAY + timedelta(day) for day in range(45)]
    history = History(
        starts, admissions, period_days=1, source="returns.csv", warnings=["Two sites were added."]
    )
    doubted = fit(DISTRICT, history)
    assert doubted.mean == pytest.approx(140, rel=0.1)
    assert doubted.scenario.notes.doubts == doubted.warnings
    assert (len(doubted.warnings), doubted.scenario.notes.source) == (2, "returns.csv")
    clean = fit(DISTRICT, History(starts, [*admissions[:-3], 20, 22, 19], period_days=1))
    assert np.diff(doubted.interval) > np.diff(clean.interval)
    trusted = fit(doubted.scenario, history.trusting(starts[-3:]))
    assert trusted.scenario.notes.doubts == ("Two sites were added.",)
    assert trusted.mean < 100


def test_each_stream_keeps_its_own_source_and_doubts():
    scenario = DISTRICT
    for stream, name in (
        ("emergency", "old"),
        ("epidemic", "flu"),
        ("elective", "ops"),
        ("emergency", "new"),
    ):
        history = weekly([100] * 8, source=f"{name}.csv", warnings=[f"{name}?"])
        scenario = fit(scenario, history, stream=stream).scenario
    assert scenario.notes.source == "flu.csv; Elective arrivals: ops.csv; Emergency arrivals: new.csv"
    assert scenario.notes.doubts == ("flu?", "Elective arrivals: ops?", "Emergency arrivals: new?")


def test_only_what_the_data_replaced_stops_being_made_up():
    guessed = BY_DAYS.replace(
        {"horizon.start": MONDAY, "arrivals.elective.expected": list(range(20)), "notes.made_up": ["all"]}
    )
    made_up = fit(guessed, weekly([30] * 5, [34] * 5)).scenario.made_up
    assert not [key for key in made_up if key.startswith(("arrivals.epidemic", "isolation_ward"))]
    assert {"arrivals.elective.expected", "costs.shortage"} <= set(made_up)
    estimated = fit(guessed, weekly([70] * 5)).scenario
    assert estimated.isolation_ward.patients == 80
    assert {"isolation_ward.patients", "isolation_ward.mean_stay_days"} <= set(estimated.made_up)


def test_a_published_forecast_marks_its_end_and_drops_the_level_of_an_earlier_history():
    scenario = fit(fit(BY_DAYS, SAMPLE).scenario, PUBLISHED).scenario
    assert (scenario.notes.forecast_periods, scenario.isolation_ward.census_factor) == (3, 1)
    assert scenario.isolation_ward.daily_swing > 0
    assert fit(scenario, SAMPLE).scenario.notes.forecast_periods is None


@pytest.mark.parametrize("hospital", [DISTRICT, BY_DAYS])
def test_calibrating_every_day_ends_where_calibrating_once_does(hospital):
    first = date(2026, 2, 2)
    hospital = hospital.replace({"horizon.start": first, "arrivals.elective.expected": list(range(100, 120))})
    scenario = hospital
    for day in range(21):
        scenario = fit(scenario, SAMPLE, first + timedelta(day)).scenario
    once = fit(hospital, SAMPLE, first + timedelta(20)).scenario
    assert once.arrivals.elective.expected[0] == 103
    assert (scenario, scenario.made_up, scenario.notes.fitted) == (once, once.made_up, once.notes.fitted)


def test_the_horizon_can_be_changed_afterwards():
    scenario = fit(BY_DAYS, SAMPLE).scenario
    by_hand = bedcore.Scenario.from_toml(scenario.to_toml().replace("periods = 20", "periods = 26"))
    assert by_hand == scenario.replace({"horizon.periods": 26})
    assert len(by_hand.isolation_ward.census_factor) == 26
