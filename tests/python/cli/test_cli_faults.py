import os
import signal
import sys
from pathlib import Path

import pytest

import bedcore

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and pseudo-terminals")


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("plan thesis-medum", "Did you mean thesis-medium?"),
        ("plan no/ward.toml", "no/ward.toml: cannot be read"),
        ("plan small-stationary --resolution best", "--resolution must be one of draft, standard"),
        ("compare small-stationary --paths 0", "--paths must be from 1"),
        ("thesis --seed -1", "--seed must be from 0"),
        ("plan small-stationary --threads 0", "--threads must be from 1"),
        ("plan small-stationary --paths many", "--paths"),
        ("plan district-hospital --resolution exact", "Try --resolution fine or standard"),
        ("plan small-stationary --json --csv -", "cannot share standard output"),
        ("plan small-stationary --xlsx -", "cannot be printed"),
        ("plan small-stationary --csv out --xlsx ./out", "also given to --csv"),
        ("new --example ward", "The examples are"),
        ("new no/ward.toml", "there is no folder"),
        ("regions small-stationary --period 99", "--period must be from 1"),
        ("regions small-stationary --ordinary-patients 99", "--ordinary-patients is 99"),
        ("tradeoff small-stationary --risks 5", "--risks must be chances between 0 and 1"),
        ("tradeoff small-stationary --risks 5%,low", "'low' is not a chance"),
        ("compare small-stationary --rule ours.py", "is not FILE.py:NAME"),
        ("compare small-stationary --rule ours.py:rule", "there is no file ours.py"),
        ("sweep small-stationary", "Say what to vary"),
        ("sweep small-stationary --vary costs.shortage=1 --jobs 0", "--jobs must be from 1"),
        ("sweep thesis-weak thesis-medium --scheduler foo://x", "--scheduler must be an address"),
        ("calibrate district-hospital none.csv", "none.csv: The file cannot be opened"),
        ("calibrate district-hospital sample --as-of monday", "--as-of must be a date"),
        ("calibrate district-hospital sample --share 0", "--share must be a number above 0"),
        ("calibrate district-hospital sample --where site", "is not COL=VALUE"),
        ("calibrate district-hospital sample --stream all", "--stream emergency"),
        ("calibrate district-hospital sample --census census --no-census", "cannot go with"),
        ("replay district-hospital sample --start 2020-01-06", "cannot start on 2020-01-06"),
    ],
)
def test_a_fault_exits_2_with_its_cause(cli, command, message):
    result = cli(command)
    assert (result.status, result.out) == (2, "")
    assert message in result.err


def test_every_bad_setting_is_named_at_once(cli):
    result = cli("plan small-stationary --set costs.shortag=1 --set beds.total=-1 --set oops")
    assert result.status == 2
    for cause in (
        "did you mean costs.shortage?",
        "beds.total: must be at least 1",
        "'oops' is not KEY=VALUE",
    ):
        assert cause in result.err


@pytest.mark.parametrize("target", ["no/plan.csv", ".", "ward.toml", "./ward.toml", "link.csv", "x" * 300])
@pytest.mark.parametrize("flag", ["--csv", "--xlsx"])
def test_a_bad_destination_is_refused_before_the_work(cli, monkeypatch, flag, target):
    cli("new ward.toml")
    os.link("ward.toml", "link.csv")
    before = Path("ward.toml").read_bytes()
    monkeypatch.setattr(bedcore, "plan", lambda *_, **__: pytest.fail("solved first"))
    result = cli("plan ward.toml", flag, target)
    assert (result.status, Path("ward.toml").read_bytes()) == (2, before)
    assert f"{flag} {target}: " in result.err


def test_the_report_is_still_printed_when_its_file_fails_late(cli, monkeypatch):
    def full_disk(path, _content):
        raise OSError(28, "No space left on device", path)

    monkeypatch.setattr("bedcore.advice.export.write_atomically", full_disk)
    result = cli("plan small-stationary --csv plan.csv")
    assert (result.status, result.err) == (2, "Error: plan.csv: No space left on device\n")
    assert "Expected cost" in result.out


@posix_only
@pytest.mark.parametrize("form", ["", "--json"])
def test_a_closed_pipe_is_quiet_and_loses_no_file(start, form):
    reader, writer = os.pipe()
    os.close(reader)
    process = start(f"plan small-stationary --csv plan.csv {form}", stdout=writer)
    os.close(writer)
    complaints = [line for line in process.communicate(timeout=120)[1].splitlines() if b"made up" not in line]
    assert (complaints, process.returncode) == ([], 141)
    assert Path("plan.csv").read_text().startswith("period,")


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on address space")
def test_too_many_paths_for_a_memory_limit_are_refused_in_words(start):
    import resource

    def limit_memory():
        resource.setrlimit(resource.RLIMIT_AS, (1_500_000_000,) * 2)

    process = start("plan district-hospital --paths 5000000", preexec_fn=limit_memory, text=True)
    out, err = process.communicate(timeout=120)
    assert (process.returncode, out, err.count("\n")) == (2, "", 1)
    assert "memory" in err


def test_running_out_of_memory_anywhere_is_no_traceback(cli, monkeypatch):
    def exhausted(*_, **__):
        raise MemoryError

    monkeypatch.setattr(bedcore, "compare", exhausted)
    result = cli("compare small-stationary")
    assert result.status == 2
    assert "not enough memory for this. Try fewer --paths" in result.err


def test_an_ascii_console_gets_stand_ins(start):
    process = start(
        "compare small-stationary --paths 50 --set name=Córdoba",
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
    )
    out, err = process.communicate(timeout=120)
    assert (process.returncode, err) == (0, b"")
    for text in (b"C?rdoba", b" x today's", b"####"):
        assert text in out


@posix_only
def test_a_terminal_gets_a_progress_bar_and_ctrl_c_exits_130(start):
    screen, terminal = os.openpty()
    process = start("thesis --resolution exact --json", stderr=terminal, env=os.environ | {"TERM": "xterm"})
    os.close(terminal)
    with os.fdopen(screen, "rb", buffering=0) as shown:
        seen = b""
        while b"1%" not in seen:
            seen += shown.read(4096)
        process.send_signal(signal.SIGINT)
        while b"Ctrl-C" not in seen:
            seen += shown.read(4096)
        assert (process.communicate(timeout=120)[0], process.returncode) == (b"", 130)
    assert b"Recomputing" in seen
    assert b"Traceback" not in seen
