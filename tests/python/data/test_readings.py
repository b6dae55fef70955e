"""Readings as values, guesses, and the files that hospitals really have. All counts are synthetic."""

import random
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import accumulate
from zoneinfo import ZoneInfo

import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from bedcore.data import DataError, Reading, read_history
from bedcore.data.formats import limits

DAYS = [date(2026, 1, 5) + timedelta(n) for n in range(42)]
NEW = random.Random(1).choices(range(2, 9), k=42)


def daily(path, **options):
    return read_history(path, period_days=1, **options)


def rows(*columns):
    return [",".join(map(str, row)) for row in zip(DAYS, *columns, strict=False)]


@pytest.mark.parametrize(
    "header",
    [
        "admissions",
        "New hospitalisations",
        "occupied beds",
        "inpatients",
        "Non-elective admissions",
        "Admissions today (so far)",
    ],
)
def test_a_plain_header_is_taken_in_silence(saved, header):
    assert daily(saved(f"date,{header}", *rows(NEW))).warnings == ()


@pytest.mark.parametrize(
    "header", ["Hospitalizations", "value", "flu", "Admitted inpatients", "Open admissions"]
)
def test_any_other_is_a_guess_that_offers_both_meanings(saved, header):
    path = saved(f"date,{header}", *rows(NEW))
    assert [option.name for option in daily(path).warnings[0].options] == ["admissions", "census"]
    assert daily(path, admissions=header).warnings == ()
    census = daily(path, census=header)
    assert (census.admissions, census.census.tolist(), census.warnings) == (None, NEW, ())


def test_a_reading_settles_what_a_short_extract_could_not(saved):
    def extract(days):
        return saved("date,total", *(f"{DAYS[n]:%d/%m/%Y},{100 + sum(NEW[: n + 1])}" for n in days))

    reading = daily(extract(range(42))).reading
    assert (reading.day_first, reading.cumulative, reading.row_days) == (True, True, 1)
    with pytest.raises(DataError, match="day first or month first"):
        daily(extract(range(28, 33)))
    assert daily(extract(range(28, 33)), reading=reading).admissions.tolist() == NEW[29:33]


def test_a_reading_is_checked_and_has_one_spelling():
    assert Reading(admissions=["a"], where={"site": [7]}) == Reading(admissions="a", where={"site": "7"})
    with pytest.raises(DataError, match="layout cannot be 'sideways'"):
        Reading(layout="sideways")


def test_the_read_back_says_what_where_and_the_latest_counts(saved):
    path = saved("date,site,admissions,Flu beds occupied", *rows(["QA1"] * 42, [4] * 42, [21] * 42))
    assert read_history(path, where={"site": "QA1"}).read_back() == (
        "Flu beds occupied at QA1: 21 patients on Sun 15 Feb; 28 admitted in the week to Sun 15 Feb"
    )


def test_several_columns_add_up_but_not_one_twice(saved):
    path = saved("date,adults,children,flu beds,rsv beds", *rows(NEW, [1] * 42, [20] * 42, [5] * 42))
    history = daily(path, admissions=["adults", "children"], census=["flu beds", "rsv beds"])
    assert history.admissions.tolist() == [n + 1 for n in NEW]
    assert history.census.tolist() == [25] * 42
    with pytest.raises(DataError, match="named twice"):
        daily(path, admissions=["adults", "Adults"])


@pytest.mark.parametrize("has_zeros", [True, False])
def test_weekends_that_mondays_hold_are_spread_back(saved, has_zeros):
    counts = [12, 4, 4, 4, 4, 0, 0] * 6
    lines = [line for line, n in zip(rows(counts), counts, strict=True) if n or has_zeros]
    history = daily(saved("date,admissions", *lines))
    assert set(history.admissions) == {4}
    assert "Weekends have no admissions" in history.warnings[0]


def test_a_census_taken_twice_a_day_is_the_later_one(saved):
    lines = [f"{day} {time},{n}" for day in DAYS for time, n in (("20:00", 21), ("08:00", 18))]
    assert set(daily(saved("time,occupied beds", *lines)).census) == {21}


def test_a_running_total_that_has_stopped_moving_is_not_an_empty_ward(saved):
    totals = [sum(NEW[: min(n, 35) + 1]) for n in range(42)]
    history = daily(saved("date,cumulative admissions", *rows(totals)))
    assert history.starts[-1] == DAYS[35]
    assert f"has not moved since {DAYS[35]}" in history.warnings[0]


def test_local_midnights_in_utc_keep_their_days_across_a_change_of_clocks(saved):
    days = [date(2025, 10, 10) + timedelta(n) for n in range(30)]
    local = (datetime(day.year, day.month, day.day, tzinfo=ZoneInfo("Europe/London")) for day in days)
    lines = [f"{each.astimezone(ZoneInfo('UTC')):%FT%TZ},5" for each in local]
    assert list(daily(saved("date,admissions", *lines)).starts) == days


@pytest.mark.parametrize(
    ("formula", "count"),
    [("=B{0}+C{0}", 5), ("=SUM($B{0}:C{0})-1", 4), ("=SUM(B{0},2)", 5), ("=B{0}*2", None)],
)
def test_uncalculated_sums_are_worked_out_and_other_formulas_refused(tmp_path, formula, count):
    book = openpyxl.Workbook()
    book.active.append(["date", "adults", "children", "admissions"])
    for line, day in enumerate(DAYS, 2):
        book.active.append([day, 3, 2, formula.format(line)])
    book.save(path := tmp_path / "sums.xlsx")
    if count is None:
        with pytest.raises(DataError, match=r"Row 2 .* never calculated"):
            daily(path)
    else:
        assert set(daily(path).admissions) == {count}


@pytest.mark.parametrize(
    "other",
    [
        pa.array([bytes(16)] * 42, pa.uuid()),
        pa.array([b"\xff"] * 42),
        pa.array([[1]] * 42),
        pa.array([{"a": 1}] * 42),
        pa.array([True] * 42),
        pa.array([timedelta(1)] * 42),
        pa.array([1] * 42, pa.duration("ns")),
        pa.array([1] * 42, pa.time64("ns")),
        pa.nulls(42),
    ],
    ids=lambda array: str(array.type),
)
@pytest.mark.parametrize(
    "counts", [pa.array(map(Decimal, NEW)), pa.array(NEW, pa.uint8()).cast(pa.float16())]
)
def test_parquet_columns_of_any_type_are_read_or_passed_over(tmp_path, other, counts):
    pq.write_table(
        pa.table({"key": other, "date": DAYS, "admissions": counts}), path := tmp_path / "a.parquet"
    )
    assert daily(path).admissions.tolist() == NEW


def test_a_file_too_large_for_the_memory_is_refused_before_it_is_split(saved, monkeypatch):
    monkeypatch.setattr(limits, "memory_budget", lambda: 10_000_000)
    with pytest.raises(DataError, match="not enough memory"):
        daily(saved("date,admissions", *rows(NEW) * 3000))


CENSUS = random.Random(2).choices(range(25, 35), k=42)


@pytest.mark.parametrize("header", ["Beds unoccupied", "Inpatient capacity", "Free beds"])
def test_other_beds_are_not_taken_for_the_census(saved, header):
    assert daily(saved(f"date,admissions,{header}", *rows(NEW, CENSUS))).census is None


@pytest.mark.parametrize(
    ("header", "is_guess"),
    [
        ("Inpatient beds", True),
        ("Patients still in hospital", True),
        ("Royal Free inpatients", False),
        ("Occupied beds (with surge capacity)", False),
    ],
)
def test_a_census_beside_the_admissions_is_read_and_any_guess_is_told(saved, header, is_guess):
    history = daily(saved(f"date,admissions,{header}", *rows(NEW, CENSUS)))
    assert (history.census.tolist(), bool(history.warnings)) == (CENSUS, is_guess)


def test_small_columns_may_equal_the_others_by_chance(saved):
    path = saved("date,flu,rsv,covid", *rows([1, 1, 1, 0], [1, 1, 1, 0], [0] * 4))
    assert daily(path, census=["flu", "rsv", "covid"]).census.tolist() == [2, 2, 2, 0]


def test_admissions_are_estimated_for_no_more_than_a_week(saved):
    history = daily(
        saved("date,admissions,inpatients", *rows([*NEW[:30], *[""] * 12], CENSUS)), missing="spread"
    )
    assert (history.admissions, history.census.tolist()) == (None, CENSUS)


def test_two_columns_that_could_be_the_census_are_offered_as_a_sum(saved):
    history = daily(saved("date,admissions,adult inpatients,child inpatients", *rows(NEW, CENSUS, NEW)))
    assert history.warnings[0].options[0].value == ["adult inpatients", "child inpatients"]


def test_a_blank_that_means_zero_keeps_the_other_columns_count(saved):
    path = saved("date,adults,children", *rows(NEW, [*[9] * 40, "", 8]))
    assert daily(path, admissions=["adults", "children"], missing="zero").admissions[-2] == NEW[-2]


def test_a_total_is_not_added_to_its_parts(saved):
    path = saved("date,adults,children,both", *rows(NEW, [1] * 42, [n + 1 for n in NEW]))
    with pytest.raises(DataError, match="'both' is the total of the others"):
        daily(path, admissions=["adults", "children", "both"])


def test_counts_taken_twice_a_day_are_not_doubled(saved):
    totals = list(accumulate(NEW))
    mornings = rows(["08:00,Day"] * 42, [n - 1 for n in totals], [40] * 42)
    path = saved(
        "date,time,shift,cumulative admissions,inpatients",
        *mornings,
        *rows(["20:00,Night"] * 42, totals, CENSUS),
    )
    history = daily(path)
    assert (history.admissions.tolist(), history.census.tolist()) == (NEW[1:], CENSUS[1:])


def test_discharges_keep_their_day_beside_admissions_at_midnight(saved):
    stays = [f"{n},{DAYS[n]}T00:00:00Z,{f'{DAYS[n + 2]}T14:{n:02}:00Z' if n < 28 else ''}" for n in range(30)]
    assert daily(saved("patient,admitted,discharged", *stays)).census.tolist() == [1, *[2] * 29]


def test_a_list_of_mostly_recent_admissions_may_be_of_inpatients_only(saved):
    path = saved(
        "patient,admitted", *(f"{n},{DAYS[at]}" for n, at in enumerate([0, 9, 14, *range(17, 21), 20, 20]))
    )
    assert "only the patients in a bed now" in daily(path).warnings[0]
    assert daily(path, census=False).warnings == ()


def test_the_weekends_census_is_kept_while_its_admissions_wait_for_monday(saved):
    new = [0 if day.weekday() > 4 else 5 if day.weekday() else 15 for day in DAYS]
    history = daily(saved("date,admissions,inpatients", *rows(new, CENSUS)), missing="spread")
    assert (history.census[-1], history.admissions[-1], history.incomplete) == (
        CENSUS[-1],
        5,
        tuple(DAYS[-2:]),
    )


def test_one_sites_running_total_may_stop(saved):
    totals = list(accumulate(NEW))
    north, south = (
        rows(["N"] * 42, [*totals[:31], *[totals[31]] * 9, totals[31] - 1, totals[31] - 1]),
        rows(["S"] * 42, totals),
    )
    history = daily(saved("date,site,cumulative admissions", *north, *south), add_up=True, trust=DAYS[3])
    assert history.starts[-1] == DAYS[-1] and "for N has not moved" in history.warnings[0]


def test_small_counts_left_blank_are_suspected(saved):
    history = daily(saved("date,admissions", *rows([n if n > 4 else ".." for n in NEW])))
    assert "write them as <5" in history.warnings[0]


def test_dates_that_count_on_by_a_formula_are_worked_out(tmp_path):
    book = openpyxl.Workbook()
    for row in (("date", "admissions"), (DAYS[0], NEW[0]), *((f"=A{n + 1}+1", NEW[n]) for n in range(1, 42))):
        book.active.append(row)
    book.save(tmp_path / "counts.xlsx")
    assert daily(tmp_path / "counts.xlsx").starts == tuple(DAYS)
