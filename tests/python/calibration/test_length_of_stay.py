from datetime import date, timedelta

import pytest

import bedcore
from bedcore.calibration.stay import mean_stay_days


def weekly(admissions, census):
    starts = [date(2026, 1, 5) + timedelta(weeks=week) for week in range(len(admissions))]
    return bedcore.History(starts, admissions, census)


def test_a_new_waves_shorter_stay_replaces_the_old_one():
    assert mean_stay_days(weekly([700] * 40, [1000] * 30 + [400] * 10)) == pytest.approx(4, abs=0.3)


def test_in_a_lull_the_whole_history_counts():
    assert mean_stay_days(weekly([700] * 30 + [70] * 10, [1000] * 30 + [40] * 10)) == pytest.approx(
        9.5, abs=0.3
    )


def test_zeros_before_the_census_was_first_counted_are_not_instant_discharges():
    assert mean_stay_days(weekly([700] * 33, [0] * 30 + [800] * 3)) == pytest.approx(8)
