from datetime import date, timedelta

import numpy as np
import pytest
from daily_hospital import RISING, advise, steady, with_counts

import bedcore
from bedcore.advice.today import Tripwire

TOMORROW = RISING + timedelta(1)


def moved_after(history, count, changes):
    starts = [*history.starts, TOMORROW]
    longer = bedcore.History(starts, None, [*history.census, count], 1, trusted=starts)
    decision = advise(changes, longer, None).decision
    return decision.to_isolation - decision.to_ordinary


# Tomorrow's count can move a goal's price a little.
@pytest.mark.parametrize(("changes", "slack"), [({}, 0), ({"goals.shortage_risk": 0.05}, 1)])
def test_the_tripwire_is_the_very_count_at_which_tomorrows_advice_opens_the_ward(changes, slack):
    calm = with_counts(steady(31), admissions=None)
    wire = advise(changes, calm).tripwire
    assert wire.summary() == f"Open Birch if patients reach {wire.patients} by Saturday morning."
    assert [moved_after(calm, wire.patients + more, changes) for more in (-1 - slack, slack)] == [0, 20]


def test_its_twin_is_the_count_at_which_tomorrows_advice_returns_one():
    calm = with_counts(steady(22), admissions=None)
    wire = advise(history=calm).return_tripwire
    assert wire.summary() == f"Return Oak if patients fall to {wire.patients} by Saturday morning."
    assert [moved_after(calm, wire.patients + more, {}) for more in (1, 0)] == [0, -16]


def test_there_is_none_where_a_limit_is_in_the_way():
    assert advise({"limits.max_isolation": 40}, steady(30)).tripwire is None
    assert advise({"limits.min_isolation": 40}, steady(20)).return_tripwire is None


def test_a_share_of_a_region_gets_about_the_hospitals_own_tripwire():
    own = steady(30)
    region = with_counts(own, admissions=2 * own.admissions, census=2 * own.census)
    expected = advise(history=own).tripwire.patients
    assert advise(history=region, share=0.5).tripwire.patients == pytest.approx(expected, abs=3)


@pytest.mark.parametrize(
    ("patients", "wards", "returns", "sentence"),
    [
        (25, ("Oak",), False, "Open Oak if patients are still 25 or more by Thursday morning."),
        (0, (), False, "Expect to convert 8 more beds on Thursday."),
        (25, (), True, "Return 8 beds if patients are still 25 or fewer by Thursday morning."),
    ],
)
def test_one_that_todays_count_would_trip_says_so(patients, wards, returns, sentence):
    assert Tripwire(patients, date(2026, 11, 5), 8, wards, 1, returns, reached=True).summary() == sentence


def test_tomorrows_admissions_go_with_the_change_in_patients_as_they_have_done():
    surprises = np.random.default_rng(0).integers(-4, 5, 60)
    history = bedcore.History(steady(9).starts, 10 + surprises, 80 + surprises.cumsum(), period_days=1)
    forecast, now = advise(history=history)._inputs.forecast, int(history.census[-1])
    admitted = [forecast.reaching(now + change, now, TOMORROW).history.admissions[-1] for change in (0, 6)]
    assert admitted == pytest.approx([10, 16], abs=0.1)
