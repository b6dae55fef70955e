import csv
import io
from pathlib import Path

import openpyxl
import pytest

import bedcore
from bedcore.cli.rendering.flags import in_flags
from bedcore.support.messages import Message, Option
from bedcore.support.wording import money

DANGEROUS = "small-stationary --set isolation_ward.patients=60 --set currency=€ --resolution draft --paths 60"
STUDIES = ["compare", "regions", "tradeoff --risks 10%", "sweep --vary costs.idle_bed=1,2"]


@pytest.mark.parametrize(
    ("option", "typed"),
    [
        (Option("as_of"), "--as-of"),
        (Option("cumulative", False), "--not-cumulative"),
        (Option("day_first"), "--day-first or --month-first"),
        (Option("census", False), "--no-census"),
        (Option("admissions", "New cases"), '--admissions "New cases"'),
        (Option("separator", "\t"), "--separator tab"),
        (Option("resolution", choices=("fine", "standard")), "--resolution fine or standard"),
        (Option("where", {"site": ["A", "$B"]}), "--where site=A --where 'site=$B'"),
        (Option("limits.max_isolation"), "limits.max_isolation"),
    ],
)
def test_an_option_is_worded_as_it_is_typed(option, typed):
    assert in_flags(Message("Leave share=2, and set ", option, ".")) == f"Leave share=2, and set {typed}."


@pytest.mark.parametrize("study", STUDIES)
def test_danger_comes_first_and_every_form_carries_the_warnings(cli, study):
    result = cli(f"{study} {DANGEROUS} --csv out.csv --xlsx out.xlsx")
    assert result.out.split("\n\n")[1].startswith("Warning: The chance of running short")
    first_row = next(csv.DictReader(io.StringIO(Path("out.csv").read_text("utf-8-sig"))))
    workbook = str([list(sheet.values) for sheet in openpyxl.load_workbook("out.xlsx")])
    for form in (result.prose, first_row["warnings"], workbook, cli(f"{study} {DANGEROUS} --json").out):
        assert "chance of running short" in form
        assert "made up" in form
    assert study == "regions" or result.out.count("€") > 3


def test_a_sweep_says_which_points_a_warning_is_about(cli):
    result = cli("sweep small-stationary --vary isolation_ward.patients=0,60 --paths 60")
    assert "Warning: For (isolation_ward.patients=60): The chance of running short" in result.prose
    assert result.prose.count("made up") == 1
    assert [row[0] for row in result.rows if row[1:2] == ["!"]] == ["60"]


def test_the_trade_off_prints_the_apis_figures(cli):
    result = bedcore.tradeoff(bedcore.example("small-stationary"), [0.25], resolution="draft", paths=200)
    printed = cli("tradeoff small-stationary --risks 25% --resolution draft --paths 200")
    assert result.summary() in printed.prose
    row = next(point for point in result.points if point["goal"] == 0.25)
    figures = [f"{row['worst_shortage_chance']:.1%}", f"{row['peak_isolation_beds']:.0f}"]
    figures += [
        f"{row['final_waiting']:.0f}",
        *(money(row[key]) for key in ("subsidy_spend", "cash", "harm")),
    ]
    assert ["25%", *figures] in printed.rows


def test_a_season_is_studied_by_its_daily_advice_and_left_as_it_was(cli):
    cli("season new w.bedcore district-hospital --set horizon.periods=3 --set horizon.peak_period=2")
    cli("season add w.bedcore sample --as-of 2026-03-01")
    before, options = Path("w.bedcore").read_bytes(), "--resolution draft --paths 50"
    run = bedcore.Season.open("w.bedcore").advise(None, "draft", log=False, paths=50).plan.run
    printed = cli(f"tradeoff w.bedcore --risks 10% {options}")
    assert [">", "none", f"{run.shortage_chance.mean():.1%}"] in [row[:3] for row in printed.rows]
    compared = cli(f"compare w.bedcore --set goals.shortage_risk=0.9 --json {options}").json
    assert compared["daily"]
    assert compared["policies"][0]["cost"] != run.mean_cost
    assert compared["policies"][0]["meets_goal"]
    assert "would be lost" in cli("compare w.bedcore --csv w.bedcore").err
    assert Path("w.bedcore").read_bytes() == before


def test_a_rule_from_a_file_is_compared_and_its_faults_are_placed(cli):
    Path("ours.py").write_text(
        'def four(states):\n    "Four beds."\n    return 4, 0\n\ndef bad(s):\n    s.bed\n'
    )
    alone = bedcore.simulate(lambda _: (4, 0), 60, scenario=bedcore.example("small-stationary"))
    ours = cli("compare small-stationary --paths 60 --rule ours.py:four --json").json["policies"][-1]
    assert (ours["label"], ours["description"], ours["cost"]) == ("four", "Four beds.", alone.mean_cost)
    assert "ours.py, line 6: AttributeError" in cli("compare small-stationary --rule ours.py:bad").err
    assert "has no function named five" in cli("compare small-stationary --rule ours.py:five").err
    assert "would be lost" in cli("compare small-stationary --rule ours.py:four --csv ours.py").err
