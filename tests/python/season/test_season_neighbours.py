import json
import shutil
import sqlite3
from contextlib import closing
from datetime import timedelta
from pathlib import Path

import pytest
from nearby_counts import DAYS, NEARBY, OWN, PHRASE, RISING, write_report

import bedcore
from bedcore import InputError, Season

WHERE = {"site": "Own"}


def format_of(path):
    with closing(sqlite3.connect(path)) as database:
        return database.execute("PRAGMA user_version").fetchone()[0]


def test_neighbours_alone_neither_date_the_season_nor_make_its_counts_newer(season):
    described = season.current_scenario()
    season.record(DAYS[0] - timedelta(9), neighbours=30)
    assert (season.history, season.next_day, season.current_scenario()) == (None, None, described)
    season.add_history(OWN.until(DAYS[30]))
    morning = season.current_scenario()
    season.record(DAYS[35], neighbours=412)
    assert (season.history, season.next_day) == (OWN.until(DAYS[30]), DAYS[31])
    assert season.current_scenario() == morning
    assert season.neighbours == bedcore.History([DAYS[0] - timedelta(9), DAYS[35]], None, [30, 412], 1)


def test_a_typed_count_is_corrected_withdrawn_and_wins_over_the_files(season):
    season.add_history(OWN, neighbours=NEARBY)
    season.record(DAYS[-1], neighbours=900)
    assert season.neighbours.census[-1] == season.log()[-1]["neighbours"] == 900
    assert [(row["old"], row["new"]) for row in season.corrections()] == [(NEARBY.census[-1], 900)]
    with pytest.raises(InputError, match="neighbours must be"):
        season.record(DAYS[-1], census=1, neighbours=-1)
    season.withdraw(DAYS[-1], only="counts")
    assert (season.history, season.neighbours) == (OWN, NEARBY)


def test_a_weekly_season_takes_typed_weeks_and_daily_files(season):
    season.record(DAYS[0], census=20, neighbours=100, period_days=7)
    for day, count in ((DAYS[11], 1), (DAYS[8], 130)):
        season.record(day, neighbours=count)
    assert season.neighbours == bedcore.History([DAYS[0], DAYS[7]], None, [100, 130], 7)
    assert [row["neighbours"] for row in season.log()] == [100, 130]
    season.withdraw(DAYS[9])
    season.add_history(season.history, neighbours=NEARBY)
    assert season.neighbours.census[[6, 13]].tolist() == [100, NEARBY.census[13]]


def test_the_advice_its_sheet_and_the_export_have_them(season, hospital, tmp_path):
    season.add_history(OWN, neighbours=NEARBY)
    advice = season.advise(DAYS[-3], "draft", paths=100)
    known = bedcore.today(hospital, OWN, DAYS[-3], resolution="draft", neighbours=NEARBY.until(DAYS[-3]))
    assert advice.patients.tolist() == known.patients.tolist()
    assert advice.scenario.arrivals.epidemic == known.scenario.arrivals.epidemic
    assert (advice.nearby, season.sheet().count(PHRASE)) == (PHRASE, 1)
    season.export(tmp_path / "all.json")
    exported = json.loads((tmp_path / "all.json").read_text())
    assert [row["census"] for row in exported["neighbours"]] == NEARBY.census.tolist()


def test_refresh_brings_them_until_the_file_is_added_without(season, tmp_path):
    report = write_report(tmp_path / "report.csv", 30)
    season.add_file(report, where=WHERE, neighbours=True)
    write_report(report)
    added = season.refresh()
    assert added.summary().endswith("The neighbours' counts run to 2026-02-15.")
    assert added.notes[-1] == "The neighbours are from report.csv (2 other sites)."
    assert (season.history, Season.open(season.path).neighbours) == (OWN, NEARBY)
    season.add_file(report, where=WHERE, neighbours=["East"])
    season.refresh()
    assert (season.neighbours.census.tolist(), season.corrections()) == (RISING, [])
    assert "no longer used" in season.add_file(report, where=WHERE).summary()
    assert season.neighbours is None


def test_a_separate_file_that_has_gone_does_not_stop_the_hospitals_own_counts(season, tmp_path):
    own, region = write_report(tmp_path / "own.csv", 30), tmp_path / "region.csv"
    with pytest.raises(InputError, match=r"region\.csv"):
        season.add_file(own, where=WHERE, neighbours=region)
    with pytest.raises(InputError, match="True, a list of sites or a file's path, not a History"):
        season.add_file(own, where=WHERE, neighbours=NEARBY)
    assert season.history is None
    season.add_file(own, where=WHERE, neighbours=write_report(region))
    with pytest.raises(InputError, match="its source"):
        season.export(region)
    region.unlink()
    write_report(own)
    assert "could not be read: region.csv" in season.refresh().summary()
    assert (season.history, season.neighbours) == (OWN, NEARBY)


@pytest.mark.parametrize("is_format_1", [True, False])
def test_only_neighbours_make_a_season_format_3_and_it_keeps_all_else(season, tmp_path, is_format_1):
    season.add_history(OWN)
    if is_format_1:
        season = Season.open(shutil.copy(Path(__file__).with_name("format-1.bedcore"), tmp_path))
    before, log = season.fingerprint, season.log()
    assert format_of(season.path) == (1 if is_format_1 else 2)
    season.record(log[0]["day"], neighbours=50)
    opened = Season.open(season.path)
    assert (format_of(season.path), opened.includes(before)) == (3, True)
    assert opened.log() == [log[0] | {"neighbours": 50}, *log[1:]]


def test_earlier_days_stay_when_a_site_leaves_a_rolling_file(season, tmp_path):
    def write(days, sites):
        rows = [f"{day},{site},20" for day in days for site in ("Own", *sites)]
        (path := tmp_path / "week.csv").write_text("\n".join(["date,site,census", *rows]))
        return path

    season.add_file(write(DAYS[:7], "ABC"), where=WHERE, neighbours=True)
    path = write(DAYS[7:14], "AB")
    season.refresh()
    assert len(season.neighbours) == 14
    season.add_file(path, where=WHERE, neighbours=["A"])
    assert len(season.neighbours) == 7
    season.add_file(path, where=WHERE, neighbours=["A", "B"])
    season.add_file(write(DAYS[14:21], "AB"), where=WHERE, neighbours=["b", "a"])
    assert len(season.neighbours) == 14


def test_a_few_fresh_censuses_win_over_old_admissions(season):
    season.add_history(OWN, neighbours=bedcore.History(DAYS[:20], [30] * 20, None, 1))
    for day in DAYS[-3:]:
        season.record(day, neighbours=400)
    assert season.neighbours == bedcore.History(DAYS[-3:], None, [400] * 3, 1)
