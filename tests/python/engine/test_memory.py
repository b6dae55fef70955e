import math
import subprocess
import sys

import pytest

import bedcore
from bedcore.engine import solving
from bedcore.support.memory import control_group_limit


@pytest.mark.parametrize(
    ("membership", "files", "limit"),
    [
        ("0::/a/b", {"memory.max": "max", "a/memory.max": "500", "a/b/memory.max": "900"}, 500),
        ("4:cpu,memory:/job\n1:pids:/other", {"memory/job/memory.limit_in_bytes": "700"}, 700),
        ("0::/elsewhere", {"memory.max": "300"}, 300),
        ("0::/a", {"b/memory.max": "100"}, math.inf),
    ],
)
def test_the_tightest_limit_above_the_process_counts(tmp_path, membership, files, limit):
    for name, text in (files | {"cgroup": membership}).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert control_group_limit(tmp_path / "cgroup", tmp_path) == limit


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
def test_too_many_paths_for_the_process_are_refused_in_words():
    program = (
        "import resource, bedcore; resource.setrlimit(resource.RLIMIT_AS, (1_500_000_000,) * 2)\n"
        "try: bedcore.plan(bedcore.example('thesis-weak'), 'draft', 1_000_000)\n"
        "except bedcore.InputError as error: print(error)"
    )
    said = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert said.startswith("1,000,000 paths need about 3.2 GB of memory")


def test_a_solve_counts_its_forecasts_as_well_as_its_tables(monkeypatch):
    # With one number of beds and no list, the tables take under 1 MB.
    narrow = {
        "limits.min_isolation": 24,
        "limits.max_isolation": 24,
        "waiting_list": {"patients": 0, "capacity": 0},
    }
    monkeypatch.setattr(solving, "memory_budget", lambda: 4e6)
    with pytest.raises(bedcore.TooLargeError, match=r"needs \d+ MB of memory, and 4 MB can be used"):
        bedcore.solve(bedcore.example("district-hospital").replace(narrow))
