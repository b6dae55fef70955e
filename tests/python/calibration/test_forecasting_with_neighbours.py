from datetime import timedelta

import numpy as np
import pytest
from calibration.synthetic_wards import MONDAY, daily, ward
from hypothesis import given, settings
from hypothesis import strategies as st

import bedcore
from bedcore import DataError, History, fit, forecast_patients
from bedcore.calibration.slips import sure_periods
from bedcore.data.history import regrouped

DAYS = np.arange(84)
HOSPITAL = bedcore.example("district-hospital")


def course(daily_growth):
    """A swell that all share, then a last fortnight's own growth."""
    return np.exp(
        0.7 * np.sin(np.pi * np.minimum(DAYS, 49) / 49) ** 2 + daily_growth * np.maximum(DAYS - 70, 0)
    )


def region(daily_growth):
    return ward(100 * course(daily_growth), 5, seed=1)


OWN = daily(*ward(3 * course(0), 5))
UP = daily(None, region(0.05)[1])


def fortnight(neighbours, history=OWN):
    return forecast_patients(history, neighbours=neighbours).patients[:, -1].mean()


@pytest.mark.parametrize("own", [OWN, daily(None, OWN.census), daily(OWN.admissions)])
@pytest.mark.parametrize("kept", ["census", "admissions", "weeks"])
def test_the_forecast_follows_the_neighbours(own, kept):
    def neighbours(growth):
        admissions, census = region(growth)
        days = daily(None if kept == "census" else admissions, None if kept == "admissions" else census)
        weeks = regrouped(days, 7)
        return History(weeks.starts, weeks.admissions, weeks.census) if kept == "weeks" else days

    down, level, up = (fortnight(neighbours(growth), own) for growth in (-0.05, 0, 0.05))
    assert 1.1 * down < level < up / 1.1


@pytest.mark.parametrize("kept", ["census", "admissions"])
def test_weekly_arrivals_follow_the_neighbours(kept):
    weeks = History(OWN.starts[::7], OWN.admissions.reshape(-1, 7).sum(axis=1))
    down, up = (
        fit(HOSPITAL, weeks, neighbours=daily(admissions) if kept == "admissions" else daily(None, census))
        for admissions, census in map(region, (-0.05, 0.05))
    )
    assert up.mean > 1.2 * down.mean
    assert (up.nearby.split()[0], down.nearby.split()[0]) == ("Rising", "Falling")
    assert f"\n{up.nearby}.\n" in up.summary()


def test_nothing_after_the_hospitals_own_counts_is_used():
    cut = MONDAY + timedelta(75)
    whole, until = (forecast_patients(OWN, as_of=cut, neighbours=own) for own in (UP, UP.until(cut)))
    assert np.array_equal(whole.patients, until.patients)


def test_late_neighbours_count_for_less_and_at_last_for_nothing():
    down = daily(None, region(-0.05)[1])
    fresh, late, stale = (fortnight(down.until(down.starts[-1 - days])) for days in (0, 4, 14))
    assert fresh < late < stale == fortnight(None)


@pytest.mark.parametrize("factor", [0.5, 0.8, 1.5])
@pytest.mark.parametrize("days", [1, 4, 10])
def test_a_change_of_membership_is_not_a_trend(factor, days):
    census = region(0)[1]
    stepped = np.round(census * np.where(len(DAYS) - days <= DAYS, factor, 1))
    # The day's real change is lost with the step, which matters most on the last day.
    close = 0.2 if days == 1 else 0.05
    assert fortnight(daily(None, stepped)) == pytest.approx(fortnight(daily(None, census)), rel=close)


@pytest.mark.parametrize("daily_growth", [0.1, 0.25])
def test_a_surge_is_not_taken_for_a_change_of_membership(daily_growth):
    surge = np.round(region(0)[1] * np.exp(daily_growth * np.maximum(DAYS - 79, 0)))
    assert fortnight(daily(None, surge)) > 1.3 * fortnight(daily(None, region(0)[1]))


def test_an_end_that_is_flagged_or_all_zeros_is_left_out():
    admissions, cut = region(0)[0], OWN.starts[-5]
    thinned = History(
        OWN.starts, admissions * np.minimum((85 - DAYS) / 6, 1), None, 1, incomplete=OWN.starts[-4:]
    )
    for unsure in (thinned, daily(admissions * (DAYS < 80))):
        assert fortnight(unsure) == fortnight(daily(admissions).until(cut))


@pytest.mark.parametrize("last", [0, 250, 1000])
def test_a_last_week_that_jumps_alone_waits_for_the_next(last):
    weeks = OWN.starts[::7]
    own, jumped = History(weeks, [48, 52, 50] * 4), History(weeks, [500] * 11 + [last])
    assert fit(HOSPITAL, own, neighbours=jumped).mean == pytest.approx(fit(HOSPITAL, own).mean, rel=0.05)


@pytest.mark.parametrize(
    ("counts", "kept"),
    [
        ([100, 100, 1000, 100], [100, 100, 100]),
        ([100, 100, 50, 100], [100, 100, 100]),
        ([100, 100, 100, 250], [100, 100, 100]),
        ([100, 100, 250, 250], [100, 100, 250, 250]),
        ([100, 190, 350, 600], [100, 190, 350, 600]),
    ],
)
def test_only_the_week_that_jumps_alone_is_left_out(counts, kept):
    late_census = History(OWN.starts[:28:7], counts, [900, 900, 900, np.nan])
    assert sure_periods(late_census).admissions.tolist() == kept


def test_an_old_flag_costs_only_its_own_day():
    flagged = History(UP.starts, None, UP.census, 1, incomplete=[UP.starts[-20]])
    assert fortnight(flagged) == pytest.approx(fortnight(UP), rel=0.02)


def test_gaps_and_missed_returns_change_little():
    census = UP.census.copy()
    census[DAYS % 7 == 2], census[DAYS % 7 == 4] = np.nan, 0
    assert fortnight(daily(None, census)) == pytest.approx(fortnight(UP), rel=0.05)


def test_neighbours_that_have_moved_the_other_way_are_not_followed():
    history = daily(*ward(20 * course(0), 5))
    contrary = daily(None, ward(100 * course(0.1) / course(0) ** 2, 5)[1])
    assert fortnight(contrary, history) == fortnight(None, history)
    assert "poor guide" in forecast_patients(history, neighbours=contrary).nearby


@pytest.mark.parametrize(
    ("ours", "neighbours", "phrase"),
    [
        (0, None, ""),
        (0, 0, "Steady nearby"),
        (0, 0.05, "Rising nearby"),
        (0.02, 0.05, "Rising faster nearby"),
        (0.05, 0.05, "Rising nearby too"),
        (0.08, 0.03, "Rising more slowly nearby"),
        (0.05, -0.05, "Falling nearby"),
        (-0.02, -0.05, "Falling faster nearby"),
        (0, UP.until(UP.starts[-4]), "Rising nearby (as of 26 Mar 2026)"),
        (
            0,
            daily(None, [*np.round(900 * course(0))[:-1], 90]),
            "Steady nearby (check their last count: 90, after 900)",
        ),
        (0, UP.until(UP.starts[-20]), "Nearby counts are too old to use"),
        (0, History([], None, [], 1), "Nearby counts are too old to use"),
        (0, History(UP.starts[-2:], None, [400, 500], 1), "Nearby counts are too few to use"),
        (0, daily(None, np.zeros(len(DAYS))), "Nearby counts are too few to use"),
    ],
)
def test_what_they_add_is_said_in_a_phrase_and_never_warned_of(ours, neighbours, phrase):
    if isinstance(neighbours, int | float):
        neighbours = daily(None, np.round(900 * course(neighbours)))
    ahead = forecast_patients(daily(None, np.round(200 * course(ours)) + DAYS % 2), neighbours=neighbours)
    assert (ahead.nearby, ahead.warnings) == (phrase, ())
    assert phrase in ahead.summary()


@settings(derandomize=True, max_examples=60, deadline=None)
@given(
    st.lists(
        st.tuples(st.sampled_from([1, 1, 1, 9]), st.sampled_from([0, 3, 400, 1e9, np.nan])), max_size=40
    ),
    st.sampled_from([1, 7, 28]),
    st.integers(-30, 30),
    st.booleans(),
)
def test_no_neighbours_can_move_the_forecast_far(rows, period_days, late, is_census):
    gaps, counts = np.reshape(rows, (-1, 2)).T
    starts = [OWN.starts[-1] - timedelta(late + period_days * day) for day in np.cumsum(gaps).tolist()][::-1]
    neighbours = History(
        starts, *((None, counts) if is_census else (np.nan_to_num(counts), None)), period_days
    )
    assert 0.4 < fortnight(neighbours) / fortnight(None) < 2.5
    assert 0.4 < fit(HOSPITAL, OWN, neighbours=neighbours).mean / fit(HOSPITAL, OWN).mean < 2.5


def test_neighbours_must_be_a_history():
    with pytest.raises(DataError, match="must be a History, not a list"):
        forecast_patients(OWN, neighbours=[412])
