"""Small synthetic files that once gave wrong advice. readings/cases.json says what is right for each."""

import json
import re
import shlex
from dataclasses import fields
from datetime import date, timedelta
from pathlib import Path

import pytest

import bedcore
from bedcore.cli.options.reading import ReadingOptions
from bedcore.cli.rendering.flags import in_flags
from bedcore.support import clock
from bedcore.support.messages import Message, Option

FOLDER = Path(__file__).parent / "readings"
FAST = "--resolution draft --paths 200 --threads 1 --json"
HOSPITAL = {"horizon.start": date(2025, 12, 29), "goals.shortage_risk": None, "costs.shortage": 20_000}
TODAY = date(2026, 2, 16)


def dated(text):
    return re.sub(r"\{today([+-]\d+)?\}", lambda found: str(TODAY + timedelta(int(found[1] or 0))), text)


CASES = json.loads(dated((FOLDER / "cases.json").read_text()))


def command(step):
    verb, *rest = shlex.split(step)
    if verb == "advise":
        return [f"season advise winter.bedcore --no-log {FAST}"]
    file = FOLDER / rest[0]
    copy = Path(f"data{file.suffix}")  # Its own name might seem to name the cause.
    copy.write_bytes(dated(file.read_text()).encode() if file.suffix == ".csv" else file.read_bytes())
    return {
        "today": [f"today hospital.toml {copy} {FAST}", *rest[1:]],
        "add": [f"season add winter.bedcore {copy}", *rest[1:]],
        "refresh": ["season refresh winter.bedcore"],
    }[verb]


def stored():
    return {
        row["day"]: (row["admissions"], row["census"]) for row in bedcore.Season.open("winter.bedcore").log()
    }


def outcome(cli, case):
    def names_cause(message):
        return "cause" in case and bool(re.search(case["cause"], " ".join(message.split()), re.IGNORECASE))

    changes = HOSPITAL | case.get("scenario", {})
    changes["horizon.start"] = date.fromisoformat(str(changes["horizon.start"]))
    scenario = bedcore.example("general-hospital").replace(changes)
    scenario.save("hospital.toml")
    bedcore.Season.create("winter.bedcore", scenario)
    seen, messages, first = {}, [], None
    for step in case["run"]:
        run = cli(*command(step))
        if run.status:
            assert run.status == 2 and names_cause(run.err), run.err
            messages.append(run.err)
        elif step.startswith(("today", "advise")):
            advice = run.json
            messages += advice["warnings"] + advice["notes"]
            seen |= {"patients": advice["patients_now"], "in_two_days": advice["days"][2]["patients"]}
            seen |= {"day": advice["day"], "beds": advice["decision"]["isolation_beds"]}
        else:
            messages += re.split(r"\n(?=- |Warning|Error)", f"{run.out}\n{run.err}")
        first = stored() if first is None else first
    if counts := stored():
        seen["last_week"] = sum(n or 0 for day, (n, _) in counts.items() if (max(counts) - day).days < 7)
        seen["kept"] = bool(first) and first.items() <= counts.items()
    return seen | {"named": any(map(names_cause, messages))}


@pytest.mark.parametrize("name", CASES)
def test_the_file_has_a_right_outcome(cli, monkeypatch, name):
    monkeypatch.setattr(clock, "today", lambda: TODAY)
    seen = outcome(cli, CASES[name])

    def agrees(key, wanted):
        return seen.get(key) == (
            pytest.approx(wanted, rel=0.2) if key in ("patients", "in_two_days") else wanted
        )

    assert any(all(agrees(*each) for each in way.items()) for way in CASES[name]["any_of"]), seen


def test_every_part_of_a_reading_has_a_flag():
    parts = {each.name for each in fields(bedcore.Reading)} - {"guesses"}
    assert parts <= {each.name for each in fields(ReadingOptions)}


@pytest.mark.parametrize(
    "file",
    ["running_total_whole.csv", "measures_under_the_dates.csv", "weekdays_only.csv", "midnights_in_utc.csv"],
)
def test_a_reading_spelt_as_flags_gives_the_same_reading_and_no_guess(cli, file):
    proposed = bedcore.read_history(FOLDER / file).reading
    flags = [shlex.split(in_flags(Message(Option(*each)))) for each in proposed.keywords().items()]
    cli("season new winter.bedcore general-hospital")
    run = cli("season add winter.bedcore", FOLDER / file, *(word for each in flags for word in each))
    assert run.status == 0, run.err
    stated = bedcore.Season.open("winter.bedcore").reading
    assert stated == proposed
    assert not stated.guesses


def test_a_changed_file_is_refused_until_it_is_accepted(cli):
    cli("season new winter.bedcore general-hospital")
    Path("data.csv").write_bytes((FOLDER / "column_before_renaming.csv").read_bytes())
    assert "24 admitted in the week to" in cli("season add winter.bedcore data.csv").prose
    Path("data.csv").write_bytes((FOLDER / "column_renamed.csv").read_bytes())
    refused = cli("season refresh winter.bedcore")
    assert refused.status == 2
    assert '--admissions "flu new"' in " ".join(refused.err.split())
    assert cli("season refresh winter.bedcore --accept --json").json["reading"]["admissions"] == "flu new"
    assert cli("season refresh winter.bedcore").status == 0
