import json
import subprocess
import sys
from dataclasses import dataclass

import pytest

from bedcore.cli import main


@dataclass(frozen=True)
class Finished:
    status: int
    out: str
    err: str

    @property
    def prose(self):
        """The output without its line breaks and padding."""
        return " ".join(self.out.split())

    @property
    def rows(self):
        return [line.split() for line in self.out.splitlines()]

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out, parse_constant=pytest.fail)


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("FORCE_COLOR", "TTY_COMPATIBLE", "NO_COLOR", "COLUMNS"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def cli(capsys, monkeypatch):
    """Runs a command in this process. `line` is split at spaces, and `more` is passed as it is."""
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)

    def run(line, *more):
        with pytest.raises(SystemExit) as stop:
            main([*line.split(), *map(str, more)])
        return Finished(stop.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def start():
    """Starts a command as a process of its own."""
    started = []

    def launch(line, **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
        started.append(subprocess.Popen([sys.executable, "-m", "bedcore", *line.split()], **options))
        return started[-1]

    yield launch
    for process in started:
        with process:
            process.kill()
