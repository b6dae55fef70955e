import csv
import io
import os
import re
from dataclasses import asdict
from pathlib import Path

import openpyxl
import pytest

import bedcore
from bedcore.cli.commands import COMMANDS
from bedcore.cli.rendering.tables import Column, show_table
from bedcore.support.wording import money, percent

SMALL = bedcore.example("small-stationary")
SOLVING = [
    "plan district-hospital",
    "compare small-stationary",
    "regions thesis-medium --period 11",
    "regions small-stationary --structure",
    "sweep small-stationary --vary costs.shortage=100,200",
    "tradeoff small-stationary --risks 2%",
    "thesis",
    "replay district-hospital sample --periods 3",
]
QUICKLY = " --resolution draft --paths 60 --seed 7 --threads 1"


def test_the_version_names_the_threads_and_kernels_in_use(start):
    process = start("--version", env=os.environ | {"OMP_NUM_THREADS": "3"}, text=True)
    version, build = process.communicate(timeout=120)[0].splitlines()
    assert version == f"bedcore {bedcore.__version__}"
    assert re.fullmatch(r"(3 threads|1 thread \(built without OpenMP\)), (avx2|plain) kernels", build)


@pytest.mark.parametrize(
    ("command", "needless"),
    [
        ("--help", {"numpy", "rich", "bedcore.scenario"}),
        ("plan small-stationary", {"xlsxwriter", "pyarrow", "sqlite3", "asyncio", "bedcore.data"}),
    ],
)
def test_a_command_loads_only_what_it_needs(start, command, needless):
    process = start(command, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}, text=True)
    loaded = {line.rpartition("|")[2].strip() for line in process.communicate(timeout=120)[1].splitlines()}
    assert (process.returncode, "typer" in loaded, loaded & needless) == (0, True, set())


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_help_and_a_section_of_the_manual(cli, command):
    assert f"Usage: bedcore {command} " in cli(f"{command} --help").out
    assert f"\n## {command}\n" in (Path(__file__).parents[3] / "docs" / "command-line.md").read_text("utf-8")


@pytest.mark.parametrize("command", SOLVING)
def test_json_and_files_say_how_they_were_made(cli, command):
    document = cli(command + QUICKLY + " --json --csv out.csv --xlsx out.xlsx").json
    made = {"version": bedcore.__version__, "resolution": "draft", "paths": 60, "seed": 7}
    assert made.items() <= document.items()
    first = next(csv.DictReader(io.StringIO(Path("out.csv").read_text("utf-8"))))
    assert {key: str(value) for key, value in made.items()}.items() <= first.items()
    assert dict(zip(*openpyxl.load_workbook("out.xlsx")["About"].values, strict=True)) == made


@pytest.mark.parametrize("command", SOLVING)
def test_piped_reports_are_plain_and_fit_80_columns(cli, command):
    result = cli(command + QUICKLY)
    assert (result.status, result.err) == (0, "")
    assert max(map(len, result.out.splitlines())) <= 80
    assert not any(mark in result.out for mark in ("\x1b", "…", " \n"))
    assert result.prose.endswith("draft resolution, 60 simulated futures, seed 7.")


def test_a_wide_table_comes_in_parts_with_every_digit(capsys):
    numbers = [f"{10**18 + index:,}" for index in range(7)]
    show_table(Column("Row", ["first"]), *(Column("Cost", [number]) for number in numbers))
    lines = capsys.readouterr().out.splitlines()
    assert [cell for line in lines if line.startswith("first") for cell in line.split()[1:]] == numbers
    assert max(map(len, lines)) <= 80


def test_a_plan_gives_the_action_then_the_periods_then_the_cost(cli):
    plan = bedcore.plan(bedcore.example("district-hospital"), "draft", 300)
    result = cli("plan district-hospital --resolution draft --paths 300")
    cost = f"Expected cost {money(plan.run.mean_cost)} (standard error {money(plan.run.standard_error)})"
    places = [result.prose.index(text) for text in (plan.decision.summary(), "2 9 Nov", cost, "Subsidies")]
    assert places == sorted(places)
    week = plan.records()[1]

    def spread(key):
        return [str(week[key]), f"({week[key + '_low']}-{week[key + '_high']})"]

    beds, ordinary = (row[3:] for row in result.rows if row[:3] == ["2", "9", "Nov"])
    action = [f"+{week['to_isolation']}", percent(week["shortage_chance"])]
    assert beds == [*spread("isolation_beds"), *spread("isolation_patients"), *action]
    assert ordinary[:4] == [*spread("waiting"), str(week["elective_admissions"]), str(week["referrals"])]


def test_settings_change_the_plan(cli):
    changed = bedcore.plan(SMALL.replace({"costs.shortage": 800, "horizon.periods": 3}), paths=50)
    document = cli(
        "plan small-stationary --set costs.shortage=800 --set horizon.periods=3 --paths 50 --json"
    ).json
    assert (document["cost"], document["periods"]) == (changed.run.mean_cost, changed.records())


def test_a_hospital_that_cannot_cope_is_warned_in_every_form(cli):
    command = "plan thesis-serious" + QUICKLY
    assert "cannot cope" in cli(command).prose
    as_csv, as_json = cli(command + " --csv -"), cli(command + " --json")
    assert "cannot cope" in as_csv.err
    assert [row["period"] for row in csv.DictReader(io.StringIO(as_csv.out))] == [
        str(n) for n in range(1, 17)
    ]
    assert "cannot cope" in as_json.err
    assert "cannot cope" in as_json.json["warnings"][0]


def test_check_reports_the_finer_solve(cli):
    expected = bedcore.check(bedcore.plan(bedcore.example("thesis-medium"), "draft", 60, 7))
    command = "plan thesis-medium --check" + QUICKLY
    assert expected.summary() in cli(command).prose
    assert cli(command + " --json").json["check"]["gap"] == expected.gap


def test_a_check_too_large_for_memory_does_not_lose_the_plan(cli, monkeypatch):
    def too_large(*_):
        raise bedcore.TooLargeError([])

    monkeypatch.setattr(bedcore, "check", too_large)
    result = cli("plan small-stationary --check --json")
    assert result.json["check"] is None
    assert "not checked" in result.err


def test_one_path_and_no_costs_still_give_a_report(cli):
    command = "small-stationary --paths 1 --set costs={}"
    assert cli(f"plan {command} --json").json["cost"] == 0
    assert "Expected cost 0" in cli(f"plan {command}").out
    assert "does no better" in cli(f"compare {command}").out


def test_a_name_is_never_markup_or_a_control_code(cli):
    name = "[bold]Ward[/red] :smile:"
    assert cli("plan small-stationary --set", f"name={name}").out.startswith(f"{name}: ")
    assert name in cli("sweep small-stationary --vary", f'name="{name}"').out
    assert f"{name} [2J" in cli("plan", f"{name}\x1b[2J").err


def test_compare_shows_four_policies_the_rule_and_the_curve(cli):
    comparison = bedcore.compare(SMALL, paths=200)
    result = cli("compare small-stationary --paths 200")
    for outcome in comparison.values():
        assert f"{outcome.label} {money(outcome.cost)}" in result.prose
    assert comparison.rule.summary() in result.prose
    curve = [row for row in result.rows if len(row) > 2 and row[2].startswith("█")]
    assert [row[:2] for row in curve] == [
        [str(point["isolation_beds"]), money(point["cost"])] for point in comparison.static_curve
    ]
    assert [row[0] for row in curve if row[-1] == "best"] == [str(comparison.static_beds)]


def test_regions_prints_the_policys_own_decisions(cli):
    state = bedcore.State(4, 3, 5, 2, 2, 3)
    flags = [
        f"--{key.replace('_', '-')}={value}" for key, value in asdict(state).items() if value is not None
    ]
    policy = bedcore.solve(SMALL)
    regions = bedcore.region_map(policy, 3, state, wide=True)
    assert (
        cli("regions small-stationary --period 3 --json", *flags).json["thresholds"] == regions.thresholds()
    )
    result = cli("regions small-stationary --period 3", *flags)
    assert policy.decide(3, state).summary() in result.prose
    lists = next(row for row in result.rows if row[:2] == ["beds", "0"])[1:]
    grid = [row for row in result.rows if row[2:3] == ["/"]]
    assert len(grid) > 3
    for free, *cells in grid:
        for waiting, change, referrals in zip(lists, cells[::3], cells[2::3], strict=True):
            decision = policy.decide(3, regions.state_at(int(free), int(waiting)))
            assert (int(change), int(referrals)) == (
                decision.to_isolation - decision.to_ordinary,
                decision.referrals,
            )


def test_regions_says_when_the_state_was_not_solved_for(cli):
    command = "regions district-hospital --resolution draft --period 2"
    assert "outside what was solved for" not in cli(command).prose
    assert "outside what was solved for" in cli(command + " --isolation-patients 900").prose


def test_more_isolation_beds_leave_room_for_fewer_typical_ordinary_patients(cli):
    state = cli("regions district-hospital --resolution draft --isolation-beds 120 --json").json["state"]
    assert state["ordinary_patients"] == 480


def test_structure_covers_every_period_unless_one_is_named(cli):
    command = "regions small-stationary --structure --json"
    assert cli(command).json["findings"] == bedcore.structure_check(bedcore.solve(SMALL)).records()
    assert {row["period"] for row in cli(command + " --period 2").json["findings"]} == {2}


def test_thesis_sets_its_numbers_beside_the_published_and_owns_up_to_the_fit(cli):
    result = cli("thesis" + QUICKLY)
    assert "assumed here, and were fitted" in result.prose
    assert next(row for row in result.rows if row[:1] == ["none"])[2::2] == ["120,108", "67.9"]


def test_the_starter_solves(cli):
    assert cli("new").status == 0
    assert cli("plan scenario.toml --resolution draft --paths 60 --json").json["scenario"] == "My hospital"


def test_new_overwrites_only_when_forced(cli):
    Path("ward.toml").write_text("mine")
    refused = cli("new ward.toml")
    assert (refused.status, Path("ward.toml").read_text()) == (2, "mine")
    assert "--force" in refused.err
    assert cli("new ward.toml --force --example thesis-weak --json").json["file"] == "ward.toml"
    assert bedcore.load("ward.toml") == bedcore.example("thesis-weak")
    assert cli("new - --example thesis-weak").out == Path("ward.toml").read_text("utf-8")


def test_a_file_wins_over_the_example_of_its_name(cli):
    SMALL.replace({"name": "Mine"}).save("thesis-weak")
    assert cli("plan thesis-weak --json").json["scenario"] == "Mine"
