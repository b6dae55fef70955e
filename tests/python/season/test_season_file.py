import os
import pickle
import random
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path

import pytest

from bedcore.season import Season, SeasonError
from bedcore.season.file import connection

FIRST = date(2026, 11, 2)


def sql(path, *statements):
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        for statement in statements:
            database.execute(statement)


def folder_of(path):
    return {file: file.read_bytes() for file in path.parent.rglob("*") if file.is_file()}


def another_programs_database(path):
    path.unlink()
    sql(path, "PRAGMA journal_mode = WAL", "CREATE TABLE patients (name)")


def overwritten_page(path):
    content = path.read_bytes()
    path.write_bytes(content[:-4096] + b"\xff" * 4096)


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda path: path.unlink(), "missing"),
        (lambda path: path.write_text("date,admissions\n" * 50), "foreign"),
        (lambda path: path.write_bytes(b""), "foreign"),
        (another_programs_database, "foreign"),
        (lambda path: sql(path, "PRAGMA user_version = 4"), "newer"),
        (lambda path: sql(path, "PRAGMA user_version = 1"), "damaged"),
        (lambda path: sql(path, "UPDATE entries SET value = 4"), "damaged"),
        (lambda path: sql(path, "DELETE FROM entries WHERE value = 3"), "damaged"),
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), "damaged"),
        (overwritten_page, "damaged"),
        (lambda path: sql(path, "DROP TABLE entries"), "damaged"),
        (lambda path: sql(path, "UPDATE entries SET value = 'many'"), "damaged"),
        (lambda path: sql(path, "UPDATE scenarios SET toml = 'beds = ['"), "damaged"),
    ],
)
def test_a_file_that_is_no_sound_season_is_refused_and_left_as_it_was(season, path, spoil, reason):
    season.record(FIRST, 3, 21)
    spoil(path)
    before = folder_of(path)
    with pytest.raises(SeasonError, match=path.name) as raised:
        Season.open(path)
    assert pickle.loads(pickle.dumps(raised.value)).reason == reason
    assert folder_of(path) == before


def test_a_season_never_replaces_a_file(season, path, hospital):
    before = folder_of(path)
    with pytest.raises(SeasonError, match="never replaces"):
        Season.create(path, hospital)
    with pytest.raises(SeasonError, match="No such file"):
        Season.create(path.parent / "absent" / "winter.bedcore", hospital)
    assert folder_of(path) == before


def test_a_read_only_season_can_be_read_and_not_written(season, path):
    season.record(FIRST, 3, 21)
    path.chmod(0o444)
    before, opened = folder_of(path), Season.open(path)
    assert opened.read_only and opened.history.census.tolist() == [21]
    for write in (lambda: opened.record(FIRST, 4), opened.advise):
        with pytest.raises(SeasonError, match="read-only"):
            write()
    assert folder_of(path) == before


def test_a_busy_season_says_so_and_works_once_it_is_free(season, path, monkeypatch):
    monkeypatch.setattr(connection, "BUSY_SECONDS", 0.05)
    with closing(sqlite3.connect(path, isolation_level=None)) as other:
        other.execute("BEGIN EXCLUSIVE")
        for use in (lambda: season.record(FIRST, 3), lambda: Season.open(path)):
            with pytest.raises(SeasonError, match="someone else"):
                use()
    season.record(FIRST, 4)
    assert (season.history.admissions.tolist(), season.corrections()) == ([4], [])


def test_writing_nothing_new_leaves_the_file_alone(season, path, sample):
    def write():
        season.add_history(sample)
        season.record(FIRST, 3, 21, 24, 5)
        season.trust(FIRST)
        season.change_scenario(season.scenario)

    write()
    before = folder_of(path)
    write()
    assert folder_of(path) == before


def test_two_people_lose_nothing(season, path):
    def enter(quantity):
        own = Season.open(path)
        for index in range(25):
            own.record(FIRST + timedelta(index), **{quantity: index})

    seen = season.revision
    with ThreadPoolExecutor() as pool:
        list(pool.map(enter, ("admissions", "census")))
    assert season.revision == seen + 50
    assert season.history.admissions.tolist() == season.history.census.tolist() == list(range(25))


def test_two_peoples_changes_to_the_scenario_are_both_kept(season, path):
    other, base = Season.open(path), season.scenario
    season.change_scenario(base.replace({"costs.idle_bed": 350}), "From finance", base)
    other.change_scenario(base.replace({"waiting_list.patients": 75}), base=base)
    assert season.scenario == base.replace({"costs.idle_bed": 350, "waiting_list.patients": 75})
    assert [(row["key"], row["old"], row["new"], row["why"]) for row in season.scenario_changes()] == [
        ("costs.idle_bed", 300, 350, "From finance"),
        ("waiting_list.patients", 60, 75, ""),
    ]


# Each writer is forked from one process that has loaded the package, and acknowledges a count by printing it.
WRITERS = """
import os, sys
from datetime import date, timedelta
from bedcore.season import Season

for line in sys.stdin:
    if pid := os.fork():
        os.waitpid(pid, 0)
        print("dead", flush=True)
        continue
    season = Season.open(sys.argv[1])
    os.write(1, b"%d\\n" % os.getpid())
    for index in range(int(line), 10**6):
        season.record(date(2026, 11, 2) + timedelta(index), index, index + 1)
        os.write(1, b"%d\\n" % index)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="forks")
def test_no_acknowledged_count_is_lost_in_a_hundred_kills(season, path):
    rng, saved, in_mid_write = random.Random(0), 0, 0
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", WRITERS, path], **pipes) as parent:
        for _ in range(100):
            print(saved, file=parent.stdin, flush=True)
            writer = int(parent.stdout.readline())
            began = time.perf_counter()
            acknowledged = int(parent.stdout.readline())
            time.sleep(rng.uniform(0, min(time.perf_counter() - began, 0.05)))
            os.kill(writer, signal.SIGKILL)
            acknowledged = max([acknowledged, *map(int, iter(parent.stdout.readline, "dead\n"))])
            in_mid_write += Path(f"{path}-journal").exists()
            history = Season.open(path).history
            saved = len(history)
            assert saved - acknowledged in (1, 2)
            assert history.admissions.tolist() == (history.census - 1).tolist() == list(range(saved))
    assert in_mid_write > 0


def test_a_season_saved_in_format_1_opens_whole(tmp_path):
    season = Season.open(shutil.copy(Path(__file__).with_name("format-1.bedcore"), tmp_path))
    log = {str(row["day"]): row for row in season.log()}
    assert (season.scenario.name, season.scenario.costs.idle_bed) == ("St <Anne's>", 350)
    assert (len(season.history), season.source.options) == (30, {"census": "census"})
    assert [(row["old"], row["new"]) for row in season.corrections()] == [(40, 4)]
    assert (log["2026-02-02"]["followed"], log["2026-02-03"]["why"]) == (True, "No staff for Oak")
    assert (list(season.pins), season.trusted) == (["As first set"], (date(2026, 1, 20),))
    assert season.scenario_changes()[0]["why"] == "From finance"
    assert (season.spending().records[-1]["spent"], season.coverage().checked) == (2000, 3)
    assert "Tuesday 3 Feb 2026" in season.sheet()
    season.record("2026-02-04", 1, 5)
    assert season.advise(resolution="draft", paths=100).day == date(2026, 2, 5)
