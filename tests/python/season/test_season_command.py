import html
import json
import sys
from pathlib import Path

import pytest

import bedcore
from bedcore.cli import main


@pytest.fixture
def run(capsys, monkeypatch, tmp_path, hospital):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.chdir(tmp_path)
    hospital.save("hospital.toml")

    def command(line, status=0):
        name, _, rest = line.partition(" ")
        with pytest.raises(SystemExit) as stop:
            main(["season", name, "winter.bedcore", *rest.split()])
        out, err = capsys.readouterr()
        assert stop.value.code == status, err
        return json.loads(out) if "--json" in line else " ".join((out + err).split())

    command("new hospital.toml")
    return command


def test_a_morning_at_the_command_line(run):
    assert run("add sample --as-of 2026-10-28 --json")["new"][-1] == "2026-10-28"
    assert "Recorded for 2026-10-29: admissions 3 and census 9." in run(
        "record 2026-10-29 --admissions 3 --census 9"
    )
    run("record 2026-10-29 --waiting 150")  # Too long to clear itself.
    advice = run("advise --resolution draft --paths 200 --sheet meeting.html --json")
    assert advice["day"] == "2026-10-30" and advice["action"] in Path("meeting.html").read_text("utf-8")
    referrals = advice["decision"]["referrals"]
    assert referrals > 1
    assert f"£{1000 * referrals:,} spent on {referrals} referrals" in run("record 2026-10-30 --done")
    assert "Added 3 days, to 2026-11-01." in run("refresh")
    assert "costs.idle_bed: from 300" in run("change --set costs.idle_bed=350 --why Finance")
    log = run("log --json")
    assert [row["day"] for row in log["log"] if row["followed"]] == ["2026-10-30"]
    assert log["coverage"]["checked"] == 3
    assert "(Finance)" in run("log")
    run("export today.toml")
    exported = bedcore.load("today.toml")
    assert (str(exported.horizon.start), exported.costs.idle_bed) == ("2026-11-02", 350)


def test_the_console_and_the_sheet_have_both_tripwires_the_beds_cost_and_the_referrals(run):
    run("add sample --as-of 2026-02-15")
    run("record 2026-02-08 --isolation-beds 36")
    run("record 2026-02-15 --waiting 150")
    shown = run("advise --resolution draft --paths 200 --sheet meeting.html")
    page = html.unescape(Path("meeting.html").read_text("utf-8"))
    advice = run("advise --resolution draft --paths 200 --json")
    lines = [advice[key]["summary"] for key in ("tripwire", "return_tripwire", "bed_cost")]
    lines += [advice[key] for key in ("action", "reason", "referrals_summary")]
    assert [line for line in lines if line not in shown or line not in page] == []
    assert lines[-1].startswith("Refer 10 waiting patients")


def test_a_doubt_names_the_flag_that_overrules_it(run):
    run("add sample")
    assert "--trust 2026-11-02" in run("record 2026-11-02 --admissions 300 --census 9")
    run("advise --resolution draft --paths 200 --sheet meeting.html")
    page = Path("meeting.html").read_text("utf-8")
    assert page.count("2 Nov 2026 are 300") == 1 and "trust" not in page
    assert run("trust 2026-11-02 --json")["warnings"] == []


def test_wards_are_changed_and_recorded_by_name(run):
    run("add sample")
    assert "Oak (12 beds, unavailable until 9 Nov 2026)" in run("ward oak --unavailable-until 2026-11-09")
    assert run("record 2026-11-01 --open-wards elm,Yew --json")["record"]["open_wards"] == ["Elm", "Yew"]
    assert "unavailable until Mon 09 Nov" in run("advise --resolution draft --paths 200 --sheet meeting.html")
    assert "Unavailable until 9 Nov 2026: Oak (12)" in Path("meeting.html").read_text("utf-8")
    assert "from Oak (12 beds) to Oak (12 beds, unavailable" in run("log")
    assert "The wards are Elm, Oak" in run("record 2026-11-01 --open-wards Pine", status=2)
    assert run("record 2026-11-01 --open-wards none --json")["record"]["isolation_beds"] == 0


def test_a_damaged_season_names_the_command_that_restores_it(run):
    run("record 2026-11-02 --census 9")
    Path("winter.bedcore").write_bytes(Path("winter.bedcore").read_bytes()[:9000])
    assert "bedcore season restore" in run("log", status=2)
    assert len(run("restore --list --json")["backups"]) == 1
    assert "Restored the season as it was at" in run("restore")
    assert run("log --json")["log"][0]["census"] == 9
    assert "Nothing was changed" in run("restore")


@pytest.mark.parametrize(
    ("line", "fault"),
    [
        ("new hospital.toml", "never replaces"),
        ("record 2026-11-02", "nothing to record"),
        ("record 2026-11-02 --done --census 3", "No advice is logged"),
        ("record 2026-11-02 --done --referrals 3", "--done records"),
        ("advise --sheet meeting.pdf", "end its name in .html"),
        ("log --csv winter.bedcore", "would be lost"),
        ("export winter.docx", ".xlsx, .json or .csv"),
    ],
)
def test_a_mistake_is_named_and_changes_nothing(run, line, fault):
    before = Path("winter.bedcore").read_bytes()
    assert fault in run(line, status=2)
    assert Path("winter.bedcore").read_bytes() == before
