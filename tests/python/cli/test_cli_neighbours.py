import pytest
from nearby_counts import NEARBY, PHRASE, RISING, watch_forecasts, write_report

import bedcore

DATA = "report.csv --where site=Own"
QUICK = "district-hospital --set horizon.periods=2 --set horizon.peak_period=1"
HINT = "To learn from the file's 2 other sites too, add --neighbours."


@pytest.fixture(autouse=True)
def _report(tmp_path):
    write_report(tmp_path / "report.csv")


def test_today_learns_from_the_other_sites(cli):
    said = cli(f"today {QUICK} {DATA} --neighbours --resolution draft --paths 100").prose
    assert (said.count(PHRASE), "report.csv (2 other sites)" in said, HINT in said) == (1, True, False)


def test_replay_takes_a_separate_file(cli, monkeypatch, tmp_path):
    rows = [f"{row['start']},{row['census']}" for row in NEARBY.records()]
    (tmp_path / "region.csv").write_text("\n".join(["day,patients in hospital", *rows]))
    calls = watch_forecasts(monkeypatch)
    options = "--census census --start 2026-02-02 --periods 1 --resolution draft --paths 10"
    assert cli(f"replay {QUICK} {DATA} --neighbours-file region.csv {options}").status == 0
    assert calls[0][1] == NEARBY.until("2026-02-01")


def test_other_sites_are_offered_unless_the_flag_settles_it(cli):
    assert HINT in cli(f"calibrate {QUICK} {DATA}").prose
    assert HINT not in cli(f"calibrate {QUICK} {DATA} --no-neighbours").prose
    refused = cli(f"calibrate {QUICK} report.csv --neighbours")
    assert (refused.status, "--where" in refused.err) == (2, True)


def test_a_season_reads_and_records_them(cli):
    cli("season new winter.bedcore district-hospital")
    assert HINT in cli(f"season add winter.bedcore {DATA}").prose
    cli(f"season add winter.bedcore {DATA} --neighbour-site East")
    assert "neighbours 412" in cli("season record winter.bedcore 2026-02-16 --neighbours 412").prose
    assert bedcore.Season.open("winter.bedcore").neighbours.census.tolist() == [*RISING, 412]
