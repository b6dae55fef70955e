"""One synthetic series, saved in many ways, always reads the same."""

from datetime import date, timedelta

import openpyxl
import pandas as pd
import pytest
import xlwt
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from bedcore.data import DataError, read_history
from bedcore.data.formats import limits

DAYS = [date(2021, 1, 4) + timedelta(n) for n in range(21)]
COUNTS = [1003, 998, 1210, 940, 1100, 870, 905, 3, 1, 4, 1, 5, 9, 2, 6, 5, 3, 5, 8, 9, 7]
PAIRS = list(zip(DAYS, COUNTS, strict=True))
ROWS = [f"{day},{count}" for day, count in PAIRS]


def check(history):
    assert history.starts == tuple(DAYS[::7])
    assert history.admissions.tolist() == [7026, 25, 43]


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%d",
        "%Y%m%d",
        "%d/%m/%Y",
        "%m/%d/%Y",
        "%d.%m.%y",
        "%d-%b-%y",
        '"%B %d, %Y"',
        "%a %d %b %Y",
        "%d%b%Y",
        "%Y/%m/%d 12:00:00 AM",
        "%Y-%m-%dT23:30:00-05:00",
        "%Y年%m月%d日",
    ],
)
def test_dates_are_read_in_any_common_form(saved, form):
    check(read_history(saved("when,n", *(f"{day.strftime(form)},{count}" for day, count in PAIRS))))


@pytest.mark.parametrize(
    ("site", "encoding"),
    [
        ("Córdoba", "utf-8-sig"),
        ("Córdoba", "utf-16"),
        ("Córdoba", "utf-16-le"),
        ("Córdoba", "latin-1"),
        ("Hôpital Saint-Étienne", "cp1252"),
        ("Szpital Wojewódzki w Łodzi, oddział zakaźny", "cp1250"),
        ("Городская клиническая больница", "cp1251"),
        ("東京都立の総合病院センター", "cp932"),
    ],
)
def test_site_names_survive_their_encoding(saved, site, encoding):
    path = saved("date;site;n", *(f"{day};{site};{count}" for day, count in PAIRS), encoding=encoding)
    check(read_history(path, where={"site": site}))


@pytest.mark.parametrize(
    ("separator", "spell"),
    [
        (",", lambda n: f'"{n:,}"'),
        (";", lambda n: f"{n:,}".replace(",", ".")),
        (";", lambda n: f"{n},0"),
        (";", lambda n: f"{n:,}".replace(",", "\u00a0")),
        ("\t", lambda n: f"{n:,.1f}"),
        ("|", lambda n: f" {n} "),
    ],
)
def test_grouped_digits_and_decimal_commas_keep_their_value(saved, separator, spell):
    check(read_history(saved(f"date{separator}n", *(f"{day}{separator}{spell(n)}" for day, n in PAIRS))))


@pytest.mark.parametrize(
    "lines",
    [
        ROWS,
        ["date,n", *reversed(ROWS)],
        [
            "Weekly return",
            "From,2021-01-04",
            "To,2021-01-24",
            "",
            "date,n",
            *ROWS,
            "Total,7094",
            "* provisional",
        ],
        ["date,n", "YYYY-MM-DD,patients", *ROWS],
        ["date,n", *ROWS[:9], "date,n", *ROWS[9:]],
        ["date,n", *ROWS[:7], "Subtotal,7026", *ROWS[7:]],
        ["Year,Month,Day,Patients", *(f"{day:%Y,%m,%d},{count}" for day, count in PAIRS)],
        ["week_start,date,n", *(f"{day - timedelta(day.weekday())},{day},{count}" for day, count in PAIRS)],
        ["site," + ",".join(map(str, DAYS)) + ",Total", "North," + ",".join(map(str, COUNTS)) + ",7094"],
        ["site," + ",".join(str(44200 + n) for n in range(21)), "North," + ",".join(map(str, COUNTS))],
        [",".join(map(str, DAYS)), ",".join(map(str, COUNTS))],
        ["week,n", "2021-W01,7026", "2021-W02,25", "2021-W03,43"],
        ["yearweek,n", "202101,7026", "202102,25", "202103,43"],
        ["Jahr;KW;n", "2021;1;7026", "2021;2;25", "2021;3;43"],
        ["Week ending,n", "10/01/2021,7026", "17/01/2021,25", "24/01/2021,43"],
        ["site,2021-W01,2021-W02,2021-W03", "North,7026,25,43"],
        ["date,cumulative", "2021-01-03,100", "2021-01-10,7126", "2021-01-17,7151", "2021-01-24,7194"],
    ],
)
def test_layouts_read_alike(saved, lines):
    check(read_history(saved(*lines)))


def test_a_header_in_two_rows_is_joined(saved):
    path = saved("Date,Admissions,,Beds,", ",Flu,Covid,Flu,Covid", *(f"{day},1,{n},2,3" for day, n in PAIRS))
    check(read_history(path, "Admissions Covid"))


def test_rows_may_name_the_measures(saved):
    path = saved(
        "," + ",".join(map(str, DAYS)), "Admissions," + ",".join(map(str, COUNTS)), "Census" + ",40" * 21
    )
    for history in (read_history(path), read_history(path, "admissions", "census")):
        check(history)
        assert history.census.tolist() == [40, 40, 40]


def test_tables_stacked_on_one_sheet_are_not_added_up(saved):
    header, row = "Name," + ",".join(map(str, DAYS)), "North," + ",".join(map(str, COUNTS))
    path = saved("First estimate", header, row, "", "Second estimate", header, "North" + ",40" * 21)
    with pytest.raises(DataError) as caught:
        read_history(path)
    check(read_history(path, where={caught.value.column: caught.value.choices[0]}))


def test_us_weeks_start_on_sunday(saved):
    history = read_history(saved("MMWR year,MMWR week,n", "2020,53,5", "2021,1,7"))
    assert history.starts == (date(2020, 12, 27), date(2021, 1, 3))


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_a_workbook_with_a_cover_sheet_is_read(tmp_path, suffix):
    path = tmp_path / f"book.{suffix}"
    with pd.ExcelWriter(path) as writer:
        pd.DataFrame({"About": ["Synthetic"]}).to_excel(writer, sheet_name="Cover", index=False)
        pd.DataFrame({"day": DAYS, "n": COUNTS}).to_excel(writer, sheet_name="In", startrow=2, index=False)
    check(read_history(path))


def test_an_old_workbook_is_read_whatever_its_name(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("In")
    for row, (day, count) in enumerate(PAIRS):
        sheet.write(row, 0, day, xlwt.easyxf(num_format_str="dd/mm/yyyy"))
        sheet.write(row, 1, count)
    book.save(tmp_path / "really-xls.csv")
    check(read_history(tmp_path / "really-xls.csv"))


def test_a_merged_site_name_holds_for_its_rows(tmp_path):
    book = openpyxl.Workbook()
    for row in [("site", "date", "n"), *(("North", *pair) for pair in PAIRS), ("South", DAYS[0], 1)]:
        book.active.append(row)
    book.active.merge_cells("A2:A22")
    book.save(tmp_path / "merged.xlsx")
    check(read_history(tmp_path / "merged.xlsx", where={"site": "North"}))


def test_a_far_stray_cell_is_refused_before_it_fills_the_memory(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = "x"
    book.save(tmp_path / "far.xlsx")
    with pytest.raises(DataError, match="stray cells"):
        read_history(tmp_path / "far.xlsx")


def test_a_file_over_the_limit_is_refused(saved, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 100)
    with pytest.raises(DataError, match="over the limit"):
        read_history(saved(*ROWS))


CELLS = ["", "date", "week", "year", "site", "value", "total", "2021", "3", "1,5", "<5", "-1", "A", '"', "0"]


@settings(derandomize=True, max_examples=300, deadline=None, suppress_health_check=list(HealthCheck))
@given(st.lists(st.lists(st.sampled_from(CELLS + [str(day) for day in DAYS[::7]]), max_size=5), max_size=7))
def test_a_jumble_of_cells_is_read_or_refused_but_never_crashes(saved, rows):
    try:
        history = read_history(saved(*map(",".join, rows)))
    except DataError as error:
        assert str(error).startswith("data.csv: ")
    else:
        assert len(history) > 0
