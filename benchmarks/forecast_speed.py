"""The time of `forecast_patients` and of `fit`, as parts of that of district-hospital's plan."""

import statistics
import timeit
from collections.abc import Callable

import bedcore
from bedcore.data import sample_history_path

ROUNDS = 5
HISTORY = bedcore.read_history(sample_history_path(), period_days=1)
NEARBY = bedcore.History(HISTORY.starts, 10 * HISTORY.admissions, period_days=1)  # type: ignore[operator]
DISTRICT = bedcore.example("district-hospital")
BY_DAYS = DISTRICT.replace({"limits.conversion_delay": None, "limits.conversion_days": 3})
JOBS: dict[str, tuple[Callable[[], object], int]] = {
    "plan": (lambda: bedcore.plan(DISTRICT), 1),
    "`forecast_patients`, 2,000 paths of 14 days": (lambda: bedcore.forecast_patients(HISTORY), 40),
    "The same to that plan's end, with neighbours": (
        lambda: bedcore.forecast_patients(HISTORY, 7 * DISTRICT.horizon.periods, neighbours=NEARBY),
        10,
    ),
    "`fit`, with the census's keys": (lambda: bedcore.fit(BY_DAYS, HISTORY), 10),
}

if __name__ == "__main__":
    # The jobs take turns, so that a slow moment does not fall on one side of a ratio.
    rounds = [[timeit.timeit(job, number=n) / n for job, n in JOBS.values()] for _ in range(ROUNDS)]
    plan, *others = (statistics.median(times) for times in zip(*rounds, strict=True))
    print("| Work | Part of district-hospital's plan |\n|---|--:|")
    for name, seconds in zip(list(JOBS)[1:], others, strict=True):
        print(f"| {name} | 1/{plan / seconds:.0f} |")
