"""The time of a season's whole morning advice, over an earlier release's and for ten times the hospital.

    python benchmarks/today_speed.py [--against FOLDER]

The folder is an earlier release, installed by `pip install --no-deps --target FOLDER`.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

import bedcore
from bedcore.data import sample_history_path

ROUNDS = 5
RISING = date(2026, 3, 1)
SCALED = (
    "beds.total",
    "isolation_ward.patients",
    "waiting_list.patients",
    "arrivals.elective.expected",
    "arrivals.emergency.expected",
    "limits.max_referrals",
    "goals.subsidy_budget",
)


def hospital(times: int) -> bedcore.Scenario:
    general = bedcore.example("general-hospital")
    return general.replace(
        {key: times * general.get(key) for key in SCALED}
        | {
            "horizon.start": RISING + timedelta(1),
            "beds.isolation": 36 * times,
            "ordinary_ward.patients": 350 * times,
            "beds.wards": [
                {"name": ward.name, "beds": ward.beds * times} for ward in general.beds.wards or ()
            ],
            "limits.max_electives": [times * most for most in general.get("limits.max_electives")],
            "costs.subsidy.quadratic": general.costs.subsidy.quadratic / times,
        }
    )


def morning_seconds(times: int) -> float:
    """Advising, with the tripwires and the season's plan, and logging it. A draft first loads the code."""
    counts = bedcore.read_history(sample_history_path(), period_days=1).until(RISING)
    assert counts.admissions is not None
    assert counts.census is not None
    history = bedcore.History(counts.starts, times * counts.admissions, times * counts.census, period_days=1)
    with tempfile.TemporaryDirectory() as folder:
        season = bedcore.Season.create(Path(folder, "winter.bedcore"), hospital(times))
        season.add_history(history)
        season.advise(resolution="draft", paths=100, log=False).summary()
        began = time.perf_counter()
        season.advise(resolution="standard").to_dict(plan=True)
        return time.perf_counter() - began


def in_a_process(times: int, release: Path | None = None) -> float:
    environment = os.environ | ({"PYTHONPATH": str(release)} if release else {})
    return float(subprocess.check_output([sys.executable, __file__, f"--once={times}"], env=environment))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--against", type=Path, metavar="FOLDER")
    parser.add_argument("--once", type=int, help=argparse.SUPPRESS)
    given = parser.parse_args()
    if given.once:
        print(morning_seconds(given.once))
        return
    jobs = [(1, None), (10, None), *([(1, given.against)] if given.against else [])]
    # The jobs take turns, so that a slow moment does not fall on one side of a ratio.
    rounds = [[in_a_process(*job) for job in jobs] for _ in range(ROUNDS)]
    own, larger, *earlier = (statistics.median(times) for times in zip(*rounds, strict=True))
    print(
        f"A morning takes {own:.2f} s. Ten times the beds and patients take {larger / own:.2f} times as long."
    )
    if earlier:
        print(f"It takes {own / earlier[0]:.2f} of the earlier release's time.")


if __name__ == "__main__":
    main()
