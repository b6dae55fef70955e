import shlex
from datetime import date, timedelta
from pathlib import Path

import pytest

import bedcore
from bedcore.data import sample_history_path

DISTRICT = bedcore.example("district-hospital")
SAMPLE = bedcore.read_history(sample_history_path())
MONDAY = date(2026, 1, 5)


def write(lines):
    Path("data.csv").write_text("\n".join(lines), "utf-8")


@pytest.fixture
def three_sites():
    sites = {"North": 1, "St Mary's [old]": 2, "South": 5}
    days = [MONDAY + timedelta(day) for day in range(28)]
    write(["date,site,admissions", *(f"{day},{site},{n}" for day in days for site, n in sites.items())])


def test_calibrate_saves_what_the_api_gives_and_says_what_changed(cli):
    expected = bedcore.fit(DISTRICT, SAMPLE, "2026-03-15", 0.5)
    result = cli("calibrate district-hospital sample --as-of 2026-03-15 --share 0.5 --output ward.toml")
    assert bedcore.load("ward.toml") == expected.scenario
    for text in ("synthetic", *SAMPLE.notes, *(change.summary() for change in expected.changes)):
        assert text in result.prose


def test_doubts_are_saved_in_flags_and_overruled_by_one(cli):
    counts = [20, 22, 19, 21, 20, 18, 20] * 5 + [20, 22, 19, 21, 0, 0, 0]
    write(["date,admissions", *(f"{MONDAY + timedelta(day)},{n}" for day, n in enumerate(counts))])
    cli("calibrate district-hospital data.csv -o ward.toml")
    notes = bedcore.load("ward.toml").notes
    assert (notes.source, "--trust 2026-02-13..2026-02-15" in notes.doubts[0]) == ("data.csv", True)
    trusted = cli("calibrate ward.toml data.csv --trust 2026-02-13..2026-02-15 --json").json
    assert (trusted["warnings"], "doubts" in trusted["scenario"]["notes"]) == ([], False)


def test_a_census_alone_is_enough(cli):
    write(["date,occupied_beds", *(f"{MONDAY + timedelta(day)},40" for day in range(28))])
    document = cli("calibrate district-hospital data.csv --json").json
    assert document["mean"] == pytest.approx(40 * 7 / 8, rel=0.05)
    assert "worked out from the census" in document["notes"][-1]


def test_prophets_output_is_a_forecast_even_when_its_column_is_named(cli):
    write(["ds,yhat_lower,yhat_upper,yhat", *(f"{MONDAY + timedelta(7 * n)},30,50,40" for n in range(4))])
    document = cli("calibrate district-hospital data.csv --admissions yhat --json").json
    assert (document["kind"], document["start"], document["mean"]) == ("forecast", "2026-01-05", 40)
    assert document["scenario"]["notes"]["forecast_periods"] == 4


def test_calibrate_saves_nothing_unless_asked(cli):
    assert "Nothing was saved" in cli("calibrate district-hospital sample").out
    assert list(Path().iterdir()) == []


def test_a_printed_scenario_is_only_toml(cli):
    result = cli("calibrate district-hospital sample --stream elective -o -")
    assert bedcore.Scenario.from_toml(result.out) == bedcore.fit(DISTRICT, SAMPLE, stream="elective").scenario
    assert "Took the admissions" in result.err


@pytest.mark.parametrize(
    "command",
    ["calibrate ward.toml data.csv -o", "replay ward.toml data.csv --csv"],
    ids=["calibrate", "replay"],
)
@pytest.mark.parametrize("target", ["ward.toml", "data.csv"])
def test_neither_input_is_overwritten(cli, three_sites, command, target):
    cli("new ward.toml")
    before = Path(target).read_bytes()
    result = cli(command, target)
    assert (result.status, Path(target).read_bytes()) == (2, before)
    assert "an input of this command" in result.err


def test_a_setting_that_the_data_replace_is_pointed_out(cli):
    document = cli("calibrate district-hospital sample --set isolation_ward.patients=3 --json").json
    assert "--set isolation_ward.patients" in document["warnings"][0]


def test_where_picks_one_site_or_adds_up_several(cli, three_sites):
    def weekly(options):
        return cli(f"calibrate district-hospital data.csv --json {options}").json["data"][0]["admissions"]

    assert (weekly(""), weekly("--where site=North"), weekly("--where site=North --where site=South")) == (
        56,
        7,
        42,
    )


def test_notes_name_flags(cli, three_sites):
    assert "Use --where to choose" in cli("calibrate district-hospital data.csv").prose


def test_each_offered_choice_works_as_typed(cli, three_sites):
    refusal = cli("calibrate district-hospital data.csv --where site=West")
    offered = [shlex.split(line) for line in refusal.err.splitlines() if line.startswith("  --where")]
    runs = [cli("calibrate district-hospital data.csv --json", *flags) for flags in offered]
    assert sorted(run.json["data"][0]["admissions"] for run in runs) == [7, 14, 35]


def test_dates_that_read_two_ways_ask_for_a_flag(cli):
    write(["date,admissions", "01/02/2026,4"])
    command = "calibrate district-hospital data.csv --set horizon.period_days=1 --json"
    assert "--day-first or --month-first" in cli(command).err
    assert cli(command, "--day-first").json["start"] == "2026-02-02"
    assert cli(command, "--month-first").json["start"] == "2026-01-03"


def test_a_forecast_is_known_by_its_quantiles(cli):
    write(["week_starting,q0.05,median,q0.95", *(f"{MONDAY + timedelta(7 * n)},10,20,35" for n in range(4))])
    document = cli("calibrate district-hospital data.csv --json -o ward.toml").json
    assert document["kind"] == "forecast"
    assert bedcore.load("ward.toml") == bedcore.fit(DISTRICT, bedcore.read_forecast("data.csv")).scenario
    assert "takes no --missing" in cli("calibrate district-hospital data.csv --missing zero").err


def test_a_plain_curve_is_a_forecast_only_when_told(cli):
    write(["date\tadmissions", *(f"{MONDAY + timedelta(day)}\t3" for day in range(28))])
    command = "calibrate district-hospital data.csv --separator tab --json"
    assert cli(command).json["start"] == "2026-02-02"
    assert cli(command, "--forecast").json["start"] == "2026-01-05"


def test_replay_gives_the_apis_costs(cli):
    expected = bedcore.replay(DISTRICT, SAMPLE, "2026-03-09", 3, share=0.5, resolution="draft")
    command = "replay district-hospital sample --start 2026-03-09 --periods 3 --share 0.5 --resolution draft"
    assert cli(command, "--json").json["cost"] == expected.cost
    assert expected.summary() in cli(command).prose


def test_replay_reads_the_history_in_the_scenarios_periods(cli):
    command = (
        "replay district-hospital sample --set horizon.period_days=14 --periods 2 --resolution draft --json"
    )
    first, second = (date.fromisoformat(row["start"]) for row in cli(command).json["periods"])
    assert second - first == timedelta(14)
