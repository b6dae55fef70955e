from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bedcore import DataError, History, read_history
from bedcore.data import sample_history_path
from bedcore.data.history import regrouped
from bedcore.data.plausibility import screen

LAST = date(2026, 11, 1)
ADMISSIONS = [20, 23, 21, 18, 19, 22, 17, 21, 19, 24, 20] * 5 + [19]
CENSUS = [141, 138, 139, 143, 140, 137, 142, 144] * 7


def series(admissions=ADMISSIONS, census=None, days=1, last=LAST, **more):
    size = len(census if admissions is None else admissions)
    starts = [last + timedelta(1 - days * (size - index)) for index in range(size)]
    return History(starts, admissions, census, days, **more)


def ending(counts, *last):
    return [*counts[: -len(last)], *last]


def found(history, **options):
    """Each doubt's kind, its days counted back from the last, and whether it is set aside."""
    return [
        (
            doubt.kind,
            [(history.starts[-1] - day).days // history.period_days for day in doubt.days],
            doubt.set_aside,
        )
        for doubt in screen(history, **options).doubts
    ]


@pytest.mark.parametrize(
    ("admissions", "census", "doubt"),
    [
        (ending(ADMISSIONS, 0, 0, 0), None, ("zeros", [2, 1, 0], True)),
        (ending(ADMISSIONS, 0, 0, 0), CENSUS, ("zeros", [2, 1, 0], True)),
        (ending(ADMISSIONS, 0, 0, 0), ending(CENSUS, 119, 103, 88), ("zeros", [2, 1, 0], False)),
        (ending(ADMISSIONS, 1, 0, 1, 20, 21), None, ("zeros", [4, 3, 2], True)),
        (ending(ADMISSIONS, 12, 4, 2), None, ("late", [1, 0], True)),
        (ending(ADMISSIONS, 8, 7, 6, 6), None, ("late", [3, 2, 1, 0], False)),
        (ending(ADMISSIONS, 220, 18, 19), None, ("backlog", [2], True)),
        (ending(ADMISSIONS, 220), CENSUS, ("backlog", [0], True)),
        (ending(ADMISSIONS, 220), None, ("backlog", [0], False)),
        (ending(ADMISSIONS, 0, 0, 0, 80), CENSUS, ("backlog", [3, 2, 1, 0], True)),
        (ending(ADMISSIONS, 20, 41, 60, 82), CENSUS, ("carried", [2, 1, 0], True)),
        (ending(ADMISSIONS, *[22] * 7), None, ("carried", [5, 4, 3, 2, 1, 0], False)),
        (ending(ADMISSIONS, 25, *ADMISSIONS[-14:-8], 25), None, ("carried", [6, 5, 4, 3, 2, 1, 0], False)),
        (ending(ADMISSIONS, *[22] * 4), ending(CENSUS, *[140] * 4), ("carried", [2, 1, 0], False)),
        (ending(ADMISSIONS, 142, 144), ending(CENSUS, 20, 19), ("swapped", [1, 0], True)),
        (ADMISSIONS, ending(CENSUS, 0), ("census", [0], True)),
        (None, ending(CENSUS, 0, 0), ("census", [1, 0], True)),
        (None, ending(CENSUS, 14, 141, 140), ("census", [2], True)),
        (ADMISSIONS, ending(CENSUS, 1390), ("census", [0], True)),
        (None, ending(CENSUS, 1390), ("census", [0], False)),
        (ADMISSIONS, ending(CENSUS, 70, 72, 69, 71), ("census", [3], False)),
    ],
)
def test_a_daily_fault_is_named_with_its_days_and_can_be_overruled(admissions, census, doubt):
    history = series(admissions, census)
    assert found(history) == [doubt]
    mended, (only,), widening = screen(history)
    assert str(only.days[0]) in only.message and str(only.days[-1]) in only.message
    assert widening > 1
    if only.set_aside:
        assert mended.starts == history.starts
        assert admissions is None or mended.admissions[-7:].sum() == pytest.approx(142, rel=0.15)
        assert census is None or mended.census[-7:] == pytest.approx(140, rel=0.05)
    else:
        assert mended is history
    (option,) = only.message.options
    assert screen(history.trusting(option.value)) == (history, (), 1.0)


@pytest.mark.parametrize(
    ("admissions", "doubt"),
    [
        ([210, 240, 228, 262, 281, 270, 296, 22], ("zeros", [0], True)),
        ([210, 240, 228, 262, 281, 270, 296, 110], ("late", [0], False)),
        ([140, 147, 133, 141, 145, 0, 138, 142], ("zeros", [2], True)),
        ([140, 147, 133, 141, 145, 138, 0, 290], ("backlog", [1, 0], True)),
        ([140, 147, 133, 141, 145, 138, 700, 142], ("backlog", [1], True)),
        ([210, 240, 228, 262, 281, 296, 296, 296], ("carried", [1, 0], False)),
    ],
)
def test_weekly_faults(admissions, doubt):
    assert found(series(admissions, days=7)) == [doubt]


def test_holiday_weeks_are_set_aside_only_for_routine_admissions():
    counts = [101, 98, 103, 99, 100, 104, 97, 102, 55, 62]
    christmas = series(counts, days=7, last=date(2027, 1, 3))
    assert found(christmas) == [("holiday", [1, 0], False)]
    assert screen(christmas, steady=True).history.admissions[-2:].tolist() == pytest.approx([102, 102], abs=4)
    assert found(series(counts, days=7)) == []


@pytest.mark.parametrize("with_census", [True, False])
@pytest.mark.parametrize(
    "surge", [[20 * 2 ** (day / 3) for day in range(1, 13)], [100] * 2 + [104, 96] * 4, range(40, 240, 20)]
)
def test_a_real_surge_is_never_smoothed_away(surge, with_census):
    admissions, census = list(ADMISSIONS), list(CENSUS)
    for admitted in surge:
        admissions.append(round(admitted))
        census.append(round(census[-1] * 6 / 7 + admitted))
        history = series(admissions, census if with_census else None)
        assert screen(history).history is history
        assert not (with_census and found(history))


def test_an_outbreak_of_one_day_is_believed_if_the_census_shows_it():
    assert found(series(ending(ADMISSIONS, 90, 18, 21), ending(CENSUS, 210, 199, 192))) == []


@pytest.mark.parametrize(
    ("last", "doubts"),
    [
        ((7, 0), [[0]]),
        ((7, 0, 0), [[1, 0]]),
        ((7, 0, 0, 0), []),
        ((7, 0, 6), [[1]]),
        ((4, 0), []),
        ((7, 1), []),
    ],
)
def test_a_small_ward_that_empties_overnight_is_doubted_for_two_days(last, doubts):
    history = series(None, ending([6, 8, 5, 7] * 8, *last))
    assert found(history) == [("census", days, True) for days in doubts]
    assert screen(history).history.census[-1] == (last[-1] or (7 if doubts else 0))
    assert not found(history.trusting(history.starts[-2:]))


@pytest.mark.parametrize(("last", "patients"), [((13, 16, 0, 0, 0, 0, 0), 16), ((0, 70, 0, 42, 0, 5), 42)])
def test_patchy_returns_never_make_a_busy_ward_look_empty(last, patients):
    screened = screen(series(None, [3, 0, 9, 2, 12, 5, 14, 4, 11, 6, 15, 7, 12, *last]))
    assert screened.doubts[-1].days[-1] == LAST and screened.history.census[-1] == patients


def test_a_census_that_drifts_back_after_a_fall_is_not_rewritten():
    history = series(ADMISSIONS, ending(CENSUS, 40, 55, 68, 80, 90, 98, 105, 111, 116, 121))
    assert screen(history).history is history


def test_a_series_own_habits_are_no_fault():
    no_weekend_returns = [
        0 if day % 7 > 4 else n * (3 if day % 7 == 0 else 1) for day, n in enumerate(ADMISSIONS)
    ]
    for counts in (
        no_weekend_returns,
        no_weekend_returns[:-6],
        [20] * 28,
        [1, 0, 2, 0, 0, 3, 1] * 4 + [0] * 5,
    ):
        assert found(series(counts)) == []


def test_the_sample_and_random_arrivals_are_rarely_doubted():
    sample = read_history(sample_history_path(), period_days=1)
    assert np.mean([bool(screen(sample.until(day)).doubts) for day in sample.starts]) < 0.02
    rng = np.random.default_rng(0)
    assert np.mean([bool(found(series(rng.poisson(mean, 42)))) for mean in (1, 4, 10, 50) * 100]) < 0.02


def test_the_publishers_flag_raises_a_count_and_never_lowers_one():
    history = series(ending(ADMISSIONS, 31, 12), incomplete=[LAST - timedelta(1), LAST])
    assert found(history) == [("incomplete", [1, 0], True)]
    assert screen(history).history.admissions[-2:] == pytest.approx([31, 20], abs=2)


def test_rows_not_yet_filled_in_are_left_out():
    history = series(ADMISSIONS + [0] * 40, CENSUS + [0] * 40)
    mended, (doubt,), _ = screen(history)
    assert (mended, len(doubt.days)) == (history.until(LAST - timedelta(40)), 40)
    assert screen(history.trusting(doubt.days)).history == history


def test_columns_swapped_throughout_are_put_back():
    mended, (doubt,), _ = screen(series(CENSUS, ADMISSIONS))
    assert (mended, doubt.kind) == (series(ADMISSIONS, CENSUS), "swapped")
    assert found(series(CENSUS, ADMISSIONS).trusting(doubt.days)) == []


def test_weeks_are_mended_through_their_days():
    days = series(ending(ADMISSIONS, 220, 18, 19), ending(CENSUS, 0))
    weeks = screen(regrouped(days, 7)).history
    expected = regrouped(screen(days).history, 7)
    assert (weeks.admissions.tolist(), weeks.census[-1]) == (expected.admissions.tolist(), 142)
    assert weeks.mean_census == pytest.approx(expected.mean_census)
    assert weeks.daily == expected.daily != days


counts = st.sampled_from([0, 0, 1, 3, 20, 21, 25, 140, 150, 1e6])


@settings(max_examples=150, derandomize=True, deadline=None)
@given(
    st.lists(st.tuples(st.sampled_from([1] * 8 + [2, 9]), counts, counts | st.just(np.nan)), max_size=70),
    st.sampled_from([1, 1, 7, 30]),
    st.sampled_from(["both", "admissions", "census"]),
)
def test_any_history_comes_back_valid(rows, days, kept):
    gaps, admissions, census = zip(*rows, strict=True) if rows else ((), (), ())
    starts = [LAST + timedelta(days * int(place)) for place in np.cumsum(gaps)]
    columns = (None if kept == "census" else admissions, None if kept == "admissions" else census)
    mended, doubts, widening = screen(History(starts, *columns, days, incomplete=starts[-2:-1]))
    assert History(mended.starts, mended.admissions, mended.census, days).starts == tuple(
        starts[: len(mended)]
    )
    assert 1 <= widening <= 1.5
    assert not any("nan" in doubt.message for doubt in doubts)


def test_a_history_may_hold_a_census_alone():
    history = series(None, [5, np.nan, 7])
    assert [row["census"] for row in history.records()] == [5, None, 7]
    assert history.summary().endswith("with a census alone.")
    assert history.until(LAST - timedelta(1)).admissions is None
    with pytest.raises(DataError, match="admissions, a census or both"):
        History([LAST], None)


def test_weeks_are_counted_back_from_the_last_day_and_skip_a_gap():
    days = series(list(range(23)))
    gapped = History(np.delete(days.starts, 10), np.delete(days.admissions, 10), period_days=1)
    assert regrouped(days, 7).admissions.tolist() == [35, 84, 133]
    assert regrouped(gapped, 7).admissions.tolist() == [35, 133]
    assert len(regrouped(days, 7).until(LAST - timedelta(2)).daily) == 21
