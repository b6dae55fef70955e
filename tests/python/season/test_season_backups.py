import os
import random
import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from datetime import date, datetime, timedelta
from pathlib import Path

import pytest

from bedcore.season import Season, SeasonError
from bedcore.season.file import backups, connection

FIRST = date(2026, 11, 2)
FORMAT_1 = Path(__file__).with_name("format-1.bedcore")
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="forks, and limits a file's size")


def everything(path):
    season = Season.open(path)
    lists = season.log(), season.corrections(), season.scenario_changes(), season.forecasts()
    return *lists, season.scenario.to_toml(), season.pins, season.trusted, season.spending()


def format_of(path):
    with closing(sqlite3.connect(path)) as database:
        return database.execute("PRAGMA user_version").fetchone()[0]


def damage(path):
    path.write_bytes(path.read_bytes()[:-4096] + b"\xff" * 4096)


@pytest.fixture
def old(path):
    return Path(shutil.copyfile(FORMAT_1, path))


def test_no_flipped_bit_changes_a_season_silently(old):
    Season.open(old).record("2026-02-04", 1, 5)
    sound, held, chance, refused = old.read_bytes(), everything(old), random.Random(0), 0
    for place in [*range(100), *chance.sample([i for i, byte in enumerate(sound) if byte], 300)]:
        flipped = bytearray(sound)
        flipped[place] ^= 1 << chance.randrange(8)
        old.write_bytes(flipped)
        try:
            assert everything(old) == held
        except SeasonError:
            refused += 1
    assert refused > 250


def test_damage_to_an_open_season_is_neither_read_nor_sealed_in(season, path):
    season.record(FIRST, note="Birch is open")
    season.log()
    path.write_bytes(damaged := path.read_bytes().replace(b"Birch is open", b"Birch is shut"))
    for use in (season.log, lambda: season.record(FIRST, 3)):
        with pytest.raises(SeasonError, match="checksum"):
            use()
    assert path.read_bytes() == damaged


def test_format_1_is_backed_up_and_migrated_by_its_first_write_alone(old):
    held = everything(old)
    Season.open(old).change_scenario(Season.open(old).scenario)
    assert (old.read_bytes(), Season.backups(old)) == (FORMAT_1.read_bytes(), [])
    Season.open(old).unpin("No such pin")
    newest, first = Season.backups(old)
    assert [format_of(file) for file in (old, newest.path, first.path)] == [2, 2, 1]
    assert everything(old) == everything(first.path) == held


def test_without_a_backup_nothing_is_migrated_and_other_writes_warn(old, hospital):
    other = Season.create(old.with_name("other.bedcore"), hospital)
    shutil.rmtree(backups.folder_of(other.path))
    for path in (old, other.path):
        backups.folder_of(path).touch()
    with pytest.raises(SeasonError, match="no backup"):
        Season.open(old).record(FIRST, 3)
    assert old.read_bytes() == FORMAT_1.read_bytes()
    other.record(FIRST, 3)
    assert len(other.history) == 1 and "saved, but no backup" in other.backup_warning


def test_each_of_the_last_days_keeps_its_last_backup(old, monkeypatch):
    class Clock(datetime):
        @classmethod
        def now(cls):
            return time

    monkeypatch.setattr(backups, "datetime", Clock)
    for index in range(16):
        time = datetime(2026, 11, 2, 8) + index * timedelta(hours=12)
        Season.open(old).record(FIRST, census=index)
    *rotating, first = Season.backups(old)
    assert [Season.open(each.path).history.census[-1] for each in rotating] == [15, 13, 11, 9, 7]
    assert (format_of(first.path), len(list(first.path.parent.iterdir()))) == (1, 6)


def test_a_wrong_clock_does_not_make_an_old_backup_the_newest(season, path):
    season.record(FIRST, 3)
    (early,) = Season.backups(path)
    early.path.rename(early.path.with_name("2099" + early.path.name[4:]))
    season.record(FIRST, 4)
    damage(path)
    Season.restore(path)
    assert season.history.admissions.tolist() == [4]


def test_a_file_replaced_while_it_was_closed_is_noticed(season, path):
    older = path.read_bytes()
    season.record(FIRST, 3)
    assert Season.open(path).fuller_backup is None
    path.write_bytes(older)
    Season.restore(path, Season.open(path).fuller_backup)
    assert (len(season.history), Season.open(path).fuller_backup) == (1, None)


def test_a_later_format_is_replaced_only_by_a_backup_that_is_named(season, path):
    with closing(sqlite3.connect(path)) as database:
        database.execute("PRAGMA user_version = 4")
    with pytest.raises(SeasonError, match="later bedcore"):
        Season.restore(path)
    assert Season.restore(path, Season.backups(path)[0].path).changed


def test_a_write_keeps_the_backup_of_what_a_replaced_file_has_lost(season, path):
    older = path.read_bytes()
    season.record(FIRST, 3)
    seen = season.fingerprint
    path.write_bytes(older)
    season.record(FIRST, 4)
    assert season.revision == seen.revision and not season.includes(seen)
    assert [Season.open(each.path).includes(seen) for each in Season.backups(path)] == [False, True]


@pytest.mark.parametrize("spoil", [damage, Path.unlink, lambda path: path.write_bytes(b"")])
def test_restoring_brings_back_the_last_write_and_keeps_the_old_file(season, path, spoil):
    season.record(FIRST, 3, 21)
    held = everything(path)
    spoil(path)
    spoilt = path.read_bytes() if path.exists() else None
    restored = Season.restore(path)
    assert everything(path) == held
    assert (restored.replaced and restored.replaced.read_bytes()) == spoilt
    season.record(FIRST, 4)


def test_a_damaged_backup_is_passed_over_or_refused(old):
    Season.open(old).record(FIRST, 3)
    newest, first = Season.backups(old)
    damage(newest.path)
    with pytest.raises(SeasonError, match="damaged"):
        Season.restore(old, newest.path)
    restored = Season.restore(old)
    assert restored.backup == first.path and everything(old) == everything(FORMAT_1)
    assert Season.open(restored.replaced).history.admissions[-1] == 3
    shutil.rmtree(backups.folder_of(old))
    with pytest.raises(SeasonError, match="no sound backup"):
        Season.restore(old)


def test_a_season_in_use_is_not_restored(old, monkeypatch):
    monkeypatch.setattr(connection, "BUSY_SECONDS", 0.05)
    Season.open(old).record(FIRST, 3)
    with closing(sqlite3.connect(old, isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        with pytest.raises(SeasonError, match="someone else"):
            Season.restore(old, FORMAT_1)
    assert format_of(old) == 2


CRASH = """
import os, resource, signal, sys, bedcore
season, size = bedcore.Season.open(sys.argv[1]), os.path.getsize(sys.argv[1])
signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))
for number in range(100):
    season.record("2026-11-02", note=f"{number:02}" * 1000)
"""


@posix_only
@pytest.mark.parametrize("writes_before_the_copy", [0, 1, 8])
def test_a_crashs_journal_is_not_played_into_a_copy_put_back_by_hand(old, writes_before_the_copy):
    season, copies = Season.open(old), []
    for index in range(8):
        copies.append((old.read_bytes(), everything(old)))
        season.record(FIRST + timedelta(index), 3, note="n" * 500)
    copy, held = [*copies, (old.read_bytes(), everything(old))][writes_before_the_copy]
    assert subprocess.run([sys.executable, "-B", "-c", CRASH, old]).returncode == -signal.SIGXFSZ
    assert Path(f"{old}-journal").exists()
    old.write_bytes(copy)
    assert (everything(old), old.read_bytes()) == (held, copy)


# Each line of input forks a worker, which a timer kills after that many seconds.
KILLER = """
import os, signal, sys, time
from bedcore.season import Season

path, job = sys.argv[1:]
for line in sys.stdin:
    began = time.perf_counter()
    if pid := os.fork():
        print(os.waitpid(pid, 0)[1], time.perf_counter() - began, flush=True)
        continue
    signal.setitimer(signal.ITIMER_REAL, float(line))
    if job == "restore":
        Season.restore(path, path + ".copy")
    else:
        Season(path).record("2026-11-02", 3)
    os._exit(0)
"""


@posix_only
@pytest.mark.parametrize("job", ["migrate", "back up", "restore", "restore over damage"])
def test_a_kill_at_any_moment_loses_nothing(tmp_path, job):
    first, work = tmp_path / "first" / "winter.bedcore", tmp_path / "work" / "winter.bedcore"
    first.parent.mkdir()
    shutil.copyfile(FORMAT_1, first)
    if job != "migrate":
        Season.open(first).record(FIRST, census=8)
        shutil.copyfile(first, f"{first}.copy")
        Season.open(first).record(FIRST, census=9)
    before = Season.open(first).log()
    if job == "restore over damage":
        damage(first)

    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", KILLER, work, job.split()[0]], **pipes) as killer:

        def run(seconds):
            shutil.rmtree(work.parent, ignore_errors=True)
            shutil.copytree(first.parent, work.parent)
            print(seconds, file=killer.stdin, flush=True)
            status, taken = killer.stdout.readline().split()
            return os.WIFSIGNALED(int(status)), float(taken)

        duration = min(run(60)[1] for _ in range(3))
        after, kills = Season.open(work).log(), 0
        assert after != before
        for step in range(1, 41):
            kills += run(duration * step / 40)[0]
            if work.read_bytes() == first.read_bytes() and job == "restore over damage":
                Season.restore(work)
            log = Season.open(work).log()
            assert log in (before, after)
            kept = [Season.open(each.path).log() for each in Season.backups(work)]
            if job == "migrate":
                assert log == before or before in kept
            elif job == "back up":
                assert before in kept or after in kept
            elif log == after:
                replaced = backups.folder_of(work).glob("replaced-*.bedcore")
                assert first.read_bytes() in [file.read_bytes() for file in replaced]
    assert kills
