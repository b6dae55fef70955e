from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

import bedcore
from bedcore.data import sample_history_path

DISTRICT = bedcore.example("district-hospital")
SHORT = DISTRICT.replace({"horizon.periods": 4, "horizon.peak_period": 2})
HISTORY = bedcore.read_history(sample_history_path())
START = date(2026, 3, 2)
FIRST = HISTORY.starts.index(START)


def replay(history=HISTORY, scenario=DISTRICT, **options):
    return bedcore.replay(
        scenario, history, **{"start": START, "periods": 8, "resolution": "draft", "paths": 30} | options
    )


@pytest.fixture(scope="module")
def result():
    return replay()


def test_every_policy_meets_the_real_admissions_and_census(result):
    assert {"optimal", "best_static", "rule_of_thumb", "hindsight"} < set(result.cost)
    for name, run in result.runs.items():
        assert (run.epidemic_arrivals == HISTORY.admissions[FIRST : FIRST + 8]).all()
        assert (run.isolation_patients == HISTORY.census[FIRST : FIRST + 8]).all()
        assert result.shortage[name] == run.shortage.sum(axis=1).mean()


def test_hindsight_is_cheapest_and_helps_the_rule_of_thumb(result):
    assert min(result.cost, key=result.cost.get) == "hindsight"
    assert result.cost["rule_of_thumb_in_hindsight"] <= result.cost["rule_of_thumb"]
    assert result.rule == bedcore.compare(DISTRICT, "draft", paths=10).rule


def test_coverage_counts_the_intervals_forecast_a_period_before(result):
    table = pd.DataFrame(result.period_records())
    assert result.coverage == table.admissions.between(table.forecast_low, table.forecast_high).mean()
    assert result.intervals[3] == bedcore.fit(DISTRICT, HISTORY, table.start[3] - timedelta(1)).interval


@pytest.mark.parametrize("has_census", [True, False])
def test_changing_later_data_changes_no_earlier_decision(has_census):
    def scaled_from_the_second_week(factor):
        scale = np.where(np.arange(len(HISTORY)) >= FIRST + 1, factor, 1)
        census = scale * HISTORY.census if has_census else None
        history = bedcore.History(HISTORY.starts, scale * HISTORY.admissions, census)
        return replay(history, SHORT, periods=4).runs["optimal"]

    real, changed = scaled_from_the_second_week(1), scaled_from_the_second_week(3)
    for name in ("isolation_beds", "referrals"):
        assert (getattr(real, name)[:, :2] == getattr(changed, name)[:, :2]).all()
    assert (real.isolation_beds[:, 2:] != changed.isolation_beds[:, 2:]).any()


def test_share_scales_a_region_and_a_region_unscaled_gets_a_note():
    region = bedcore.History(HISTORY.starts, 20 * HISTORY.admissions, 20 * HISTORY.census)
    shared = replay(region, SHORT, share=0.05, periods=3)
    assert (shared.runs["optimal"].isolation_patients == HISTORY.census[FIRST : FIRST + 3]).all()
    assert shared.notes == ()
    assert "set share" in replay(region, SHORT, periods=3).notes[0]


def test_a_replay_may_outlast_the_scenarios_horizon_and_its_lists():
    scenario = bedcore.example("thesis-weak").replace(
        {"horizon.periods": 3, "arrivals.emergency.expected": [9, 10, 30]}
    )
    run = replay(scenario=scenario, share=0.3, periods=6).runs["optimal"]
    assert run.emergency_arrivals.mean(axis=0) == pytest.approx([9, 10, 30, 30, 30, 30], abs=1)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"start": date(2020, 1, 6)}, "cannot start on 2020-01-06"),
        ({"start": HISTORY.starts[0]}, "cannot start on"),
        ({"periods": 300}, "can be replayed from 2026-03-02, not 300"),
        ({"share": 0}, "share must be"),
        ({"scenario": DISTRICT.replace({"horizon.period_days": 1})}, "periods of 7 days"),
    ],
)
def test_a_replay_that_cannot_run_says_why(options, cause):
    with pytest.raises(bedcore.InputError, match=cause):
        replay(**options)
