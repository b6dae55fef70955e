import csv
import io
import json
from datetime import date

import numpy as np
import openpyxl
import pandas as pd
import pytest

import bedcore
from bedcore.advice import export
from bedcore.support.wording import money, percent, whole

DISTRICT = bedcore.example("district-hospital")


def draft(changes):
    return bedcore.plan(DISTRICT.replace(changes), "draft", paths=400)


@pytest.fixture(scope="module")
def plan():
    return draft({"name": "=1+1"})


def test_the_table_holds_the_runs_medians_and_ranges(plan):
    table = pd.DataFrame(plan.records())
    assert table.start[1] == date(2026, 11, 9)
    ordered = np.sort(plan.run.waiting, axis=0)
    assert (
        table[["waiting_low", "waiting", "waiting_high"]].T.to_numpy().tolist()
        == ordered[[19, 199, 379]].tolist()
    )
    assert table.shortage_chance[7] == (plan.run.shortage[:, 7] > 0).mean()
    assert sum(row["cost"] for row in plan.cost_records()) == pytest.approx(plan.run.mean_cost)


def test_results_carry_version_seed_and_resolution(plan):
    saved = json.loads(json.dumps(plan.to_dict(), default=str))
    assert (saved["version"], saved["seed"], saved["resolution"]) == (bedcore.__version__, 0, "draft")


def test_with_a_delay_the_reason_looks_at_the_period_when_the_beds_are_ready():
    plan = draft({"arrivals.epidemic.last": 30})
    assert plan.risk.period == 2
    assert plan.risk.shortage_chance_acting < plan.risk.shortage_chance_not_acting
    assert "next week" in plan.reason()


def test_halves_round_up_and_a_small_chance_is_not_called_none():
    assert [whole(x) for x in (0.5, 1.5, 2.5, 2.49)] == [1, 2, 3, 2]
    assert [percent(x) for x in (0, 0.001, 0.125, 0.999, 1)] == ["0%", "<1%", "13%", ">99%", "100%"]


def test_a_workbook_keeps_a_formula_like_name_as_text(plan, tmp_path):
    export.write_workbook(tmp_path / "plan.xlsx", export.plan_tables(plan))
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert (book["Summary"]["B2"].value, book["Summary"]["B2"].data_type) == ("=1+1", "s")
    periods = list(book["Periods"].values)
    assert [row[periods[0].index("waiting")] for row in periods[1:]] == [
        row["waiting"] for row in plan.records()
    ]


def test_csv_defuses_formulas_but_not_negative_numbers(tmp_path):
    export.write_csv(
        tmp_path / "out.csv", [{"name": "=1+1", "change": -3}, {"name": "Córdoba", "change": None}]
    )
    with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file)) == [["name", "change"], ["'=1+1", "-3"], ["Córdoba", ""]]


@pytest.mark.parametrize("name", ["Ward A;=1+1;", "A\t+1", 'A; "@x', "A\r=1", "A,-1"])
@pytest.mark.parametrize("separator", [",", ";", "\t"])
def test_no_spreadsheet_finds_a_formula_inside_a_name(name, separator):
    text = export.csv_text([{"beds": 1, "name": name}])
    cells = [cell for row in csv.reader(io.StringIO(text, newline=""), delimiter=separator) for cell in row]
    assert not [cell for cell in cells if cell.strip(' "').startswith(("=", "+", "-", "@"))]
    assert list(csv.reader(io.StringIO(text, newline="")))[1][1].replace("'", "") == name


def test_a_workbook_has_charts_readable_columns_and_its_datas_name(tmp_path):
    plan = draft({"currency": "HKD", "notes.source": "flu.csv, St Mary", "notes.doubts": ["Late. " * 60]})
    export.write_workbook(tmp_path / "plan.xlsx", export.plan_tables(plan))
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert len(book["Summary"]._charts) == 5
    assert max(column.width for sheet in book for column in sheet.column_dimensions.values()) < 61
    summary = {row[0].value: row[1] for row in book["Summary"].rows}
    assert summary["Data"].value == "Fitted to flu.csv, St Mary."
    assert "HKD" in summary["Expected cost"].number_format


def test_money_carries_its_currency():
    assert [money(1500, "£"), money(-12.5, "HKD"), money(0)] == ["£1,500", "-HKD 12.50", "0"]


def test_the_outlook_follows_the_trend():
    outlook = bedcore.arrival_outlook(bedcore.example("thesis-medium"))
    assert outlook.median[6] == pytest.approx(1.21 * 1.7**7, abs=1)
    assert (outlook.low <= outlook.median).all()
    assert (outlook.median < outlook.high).all()
