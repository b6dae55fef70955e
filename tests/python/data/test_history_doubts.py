"""What a file leaves open is noted, or refused with the choices."""

import pickle
from datetime import date, timedelta
from itertools import accumulate

import pandas as pd
import pytest

from bedcore.advice.export import write_workbook
from bedcore.data import DataError, History, preview, read_history, sample_history_path

DAYS = [date(2021, 1, 4) + timedelta(n) for n in range(28)]
NOISY = [12, 30, 9, 25, 41, 8, 17] * 4


def daily(values, label=""):
    return [f"{day},{label}{value}" for day, value in zip(DAYS, values, strict=False) if value is not None]


def refusal(path, *arguments, **options):
    with pytest.raises(DataError) as caught:
        read_history(path, *arguments, **options)
    return caught.value


def noted(history, text):
    return any(text in note for note in history.notes)


def test_part_weeks_are_left_out_with_a_note(saved):
    history = read_history(saved("date,n", *daily([2] * 28)[2:-1]))
    assert history.starts == (DAYS[7], DAYS[14])
    assert noted(history, "2 part weeks")


@pytest.mark.parametrize("cell", [None, "", "NA", "<5", "*", "-999999", "-3", "9999"])
def test_a_day_without_a_count_is_never_read_as_one(saved, cell):
    history = read_history(saved("date,n", *daily([2] * 9 + [cell] + [2] * 18)))
    assert history.starts == (DAYS[0], DAYS[14], DAYS[21])
    assert noted(history, "gap")


def test_missing_days_and_suppressed_counts_can_be_given_a_value(saved):
    path = saved("date,n", *daily([2, None, 2, 2, 2, 2, 2] * 3 + [2, "<5", 2, 2, 2, 2, 2]))
    assert refusal(path).option == "missing"
    assert read_history(path, missing="zero").admissions.tolist() == [12, 12, 12]
    assert read_history(path, missing="estimate", suppressed=3).admissions.tolist() == [14, 14, 14, 15]


def test_dates_that_read_two_ways_are_refused_until_told(saved):
    path = saved("date,n", *(f"{day:02}/01/2021,1" for day in range(4, 11)))
    error = refusal(path)
    assert (error.option, error.choices) == ("day_first", (True, False))
    assert read_history(path, day_first=True).starts == (DAYS[0],)


def test_a_number_that_reads_two_ways_is_refused_until_told(saved):
    path = saved("date,n", *daily(["1.250"] * 7))
    assert refusal(path).option == "decimal"
    assert read_history(path, decimal=",").admissions[0] == 8750


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("2021-02-30,4", "Row 6.*not a date"),
        ("2201-01-08,4", "Row 6.*not a date"),
        ("2012-01-08,4", "Row 6.*year"),
        (",4", "Row 6.*no date"),
        ("2021-01-08,about 4", "Row 6.*not a count"),
        ("2021-01-08,1,204", "Row 6 has 3 cells"),
        ('2021-01-08,"4', "Row 6.*quotation"),
    ],
)
def test_a_faulty_row_is_named(saved, row, message):
    rows = daily(NOISY)
    with pytest.raises(DataError, match=message):
        read_history(saved("date,n", *rows[:4], row, *rows[5:]))


def test_monthly_counts_are_refused(saved):
    assert "month" in str(refusal(saved("date,n", *(f"2021-{month:02}-01,5" for month in range(1, 9)))))


def test_a_row_saved_twice_counts_once_but_two_accounts_need_a_choice(saved):
    rows = daily([2] * 7)
    assert read_history(saved("date,n", *rows, rows[0])).admissions[0] == 14
    path = saved("date,n", *rows, f"{DAYS[0]},5")
    assert refusal(path).option == "repeated"
    sums = [read_history(path, repeated=choice).admissions[0] for choice in ("sum", "first", "last")]
    assert sums == [19, 14, 17]


def test_sites_are_added_up_with_a_note_or_chosen(saved):
    path = saved("date,site,n", *daily([1] * 7, "A,"), *daily([2] * 7, "B,"), *daily([8] * 7, "C,"))
    assert read_history(path).admissions[0] == 77
    assert noted(read_history(path), "Added up 3")
    assert read_history(path, where={"Site": ["a", "B"]}).admissions[0] == 21
    error = refusal(path, where={"site": "D"})
    assert (error.option, error.column, error.choices) == ("where", "site", ("A", "B", "C"))


def test_a_total_is_never_added_to_its_parts(saved):
    parts = [*daily([1] * 7, "A,"), *daily([2] * 7, "B,")]
    assert read_history(saved("date,site,n", *parts, *daily([3] * 7, "All sites,"))).admissions[0] == 21
    assert "total ('County')" in str(refusal(saved("date,site,n", *parts, *daily([3] * 7, "County,"))))


def test_a_site_that_has_not_reported_yet_does_not_look_like_a_fall(saved):
    history = read_history(saved("date,site,n", *daily([10] * 14, "A,"), *daily([20] * 12, "B,")))
    assert history.admissions.tolist() == [210]


def test_a_running_total_is_known_by_its_shape_but_a_smooth_rise_is_not_taken_for_one(saved):
    history = read_history(saved("date,n", *daily(accumulate(NOISY))))
    assert history.admissions.tolist() == [142] * 3
    assert noted(history, "cumulative")
    assert read_history(saved("date,n", *daily(range(28)))).admissions[0] == 21
    assert refusal(saved("date,n", *daily(accumulate(NOISY[:14])))).option == "cumulative"


def test_a_cumulative_count_may_be_corrected_but_not_fall_for_good(saved):
    totals = list(accumulate(NOISY))
    history = read_history(saved("date,cum_admissions", *daily([*totals[:9], totals[8] - 2, *totals[10:]])))
    assert history.admissions.tolist() == [142] * 3
    assert noted(history, "falls")
    assert "census" in str(refusal(saved("date,cum_admissions", *daily(totals[:20] + totals[18:10:-1]))))


def test_one_row_per_admission_is_counted_and_gives_a_census(saved):
    stays = [(0, 2), (0, 9), (3, None), (6, 7), (8, 9), (13, None)]
    rows = [f"{n},{60 + n},{DAYS[a]} 10:30,{DAYS[b] if b else ''}" for n, (a, b) in enumerate(stays)]
    path = saved("patient_id,age,admitted,discharged", *rows)
    assert read_history(path).admissions.tolist() == [4, 2]
    assert read_history(path, "admitted", "discharged").census.tolist() == [3, 2]


def test_the_census_is_the_last_value_and_weeks_can_start_on_any_day(saved):
    path = saved("date,admissions,occupied beds", *(f"{day},1,{n}" for n, day in enumerate(DAYS)))
    assert read_history(path).census.tolist() == [6, 13, 20, 27]
    assert read_history(path, census=False).census is None
    assert read_history(path, week_start="Sunday").starts[0] == date(2021, 1, 10)
    assert read_history(path, period_days=14).admissions.tolist() == [14, 14]


@pytest.mark.parametrize(
    "content", [b"", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", b"PK\x03\x04junk", b"<html><table>"]
)
def test_a_file_that_is_no_table_is_refused(tmp_path, content):
    (tmp_path / "x.csv").write_bytes(content)
    assert str(refusal(tmp_path / "x.csv")).startswith("x.csv: ")


def test_errors_and_histories_pickle(saved):
    error = refusal(saved("date,a,b", *daily(["1,2"] * 7)))
    copy = pickle.loads(pickle.dumps(error))
    assert (str(copy), copy.option, copy.choices) == (str(error), "admissions", error.choices)
    history = read_history(sample_history_path())
    assert pickle.loads(pickle.dumps(history)) == history


def test_until_keeps_only_periods_that_are_over():
    history = History(DAYS[::7], [1, 2, 3, 4], [5, 6, 7, 8])
    assert len(history.until(DAYS[12])) == 1
    assert pd.DataFrame(history.until(DAYS[13]).records())["census"].tolist() == [5, 6]


@pytest.mark.parametrize(("starts", "counts"), [(DAYS[:2], [1, 2]), (DAYS[:1], [1, 2]), (DAYS[:1], [-1])])
def test_a_history_built_in_memory_is_checked(starts, counts):
    with pytest.raises(DataError):
        History(starts, counts)


def test_the_sample_says_it_is_synthetic_and_previews_with_its_columns_found():
    assert "Synthetic" in sample_history_path().read_text().splitlines()[0]
    seen = preview(sample_history_path(), rows=3)
    assert (seen.date_column, seen.admissions, seen.census, len(seen.rows)) == (
        "date",
        "admissions",
        "census",
        3,
    )
    assert read_history(sample_history_path()).starts[-1] == date(2026, 10, 26)


def test_a_rolling_weekly_sum_is_not_added_up_again(saved):
    history = read_history(saved("date,weekly_hosp_admissions", *daily(range(100, 128))))
    assert (history.starts[0], history.admissions.tolist()) == (DAYS[0], [106, 113, 120, 127])


def test_a_census_is_never_also_taken_for_the_admissions(saved):
    history = read_history(saved("date,n", *daily(NOISY)), census="n")
    assert (history.admissions, history.census.tolist()) == (None, [17] * 4)


def test_sites_numbered_under_an_unknown_name_are_offered(saved):
    path = saved("date,klinik,n", *daily([1] * 7, "11,"), *daily([2] * 7, "12,"))
    error = refusal(path, "n")
    assert (error.column, error.choices) == ("klinik", ("11", "12"))
    assert read_history(path, "n", where={"klinik": [11, 12]}).admissions[0] == 21


def test_a_workbooks_other_sheets_are_offered_as_the_census(tmp_path):
    path = tmp_path / "returns.xlsx"
    days = [date(2026, 1, 5) + timedelta(day) for day in range(14)]
    sheets = {"Admissions": "admissions", "Beds": "patients"}
    write_workbook(
        path, {name: [{"date": day, column: 3} for day in days] for name, column in sheets.items()}
    )
    assert any("'Beds'" in note and "census" in note for note in read_history(path).notes)
    assert read_history(path, census="Beds").census.tolist() == [3, 3]
