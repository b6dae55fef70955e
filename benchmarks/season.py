"""The time to open a season and advise, with ten times a winter's days, over that with one winter's."""

import statistics
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

import numpy as np

import bedcore
from bedcore.season import Season
from bedcore.season.file import transactions
from bedcore.season.review import logged_form
from bedcore.season.texts import as_json

WINTER_DAYS = 182
ROUNDS = 5


def lived_through(path: Path, days: int) -> Path:
    """Every day has typed counts, a logged advice and an action. Both seasons end on the same winter."""
    hospital = bedcore.example("general-hospital")
    sample = bedcore.read_history(bedcore.data.sample_history_path(), period_days=1)
    first = (hospital.horizon.start or date(2026, 11, 2)) - timedelta(days)
    document = as_json(logged_form(bedcore.today(hospital, sample, resolution="draft", paths=200)))
    assert sample.admissions is not None and sample.census is not None
    counts = np.tile([sample.admissions[-WINTER_DAYS:], sample.census[-WINTER_DAYS:]], days // WINTER_DAYS)
    Season.create(path, hospital)
    beds = hospital.beds.isolation
    # One transaction: writing is not what is timed.
    with transactions.writing(path) as (write, _):
        for index, (admissions, census) in enumerate(counts.T.tolist()):
            day, write.revision = str(first + timedelta(index)), None
            write.add("advice", day, beds, 0, "Keep the beds.", document)
            entries = {
                "admissions": admissions,
                "census": census,
                "isolation_beds": beds,
                "referrals": 0,
            }
            for quantity, value in entries.items():
                write.add("entries", day, 1, quantity, value, True)
    return path


def seconds_to_advise(path: Path, seed: int) -> float:
    began = time.perf_counter()
    with Season.open(path) as season:
        season.advise(seed=seed)
    return time.perf_counter() - began


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        seasons = [lived_through(Path(folder, f"{n}.bedcore"), n * WINTER_DAYS) for n in (1, 10)]
        rounds = [[seconds_to_advise(path, seed) for path in seasons] for seed in range(ROUNDS)]
    one, ten = map(statistics.median, zip(*rounds, strict=True))
    print(f"Opening and advising, {10 * WINTER_DAYS:,} days over {WINTER_DAYS}: {ten / one:.2f}")
