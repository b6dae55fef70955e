"""A hospital with daily reviews, and synthetic counts to advise it on."""

from datetime import date, timedelta

import numpy as np

import bedcore
from bedcore.data import sample_history_path

DAYS = bedcore.read_history(sample_history_path(), period_days=1)
RISING, FALLING = date(2026, 3, 12), date(2026, 5, 10)
WARDS = [("Side rooms", 12), ("Elm", 12), ("Oak", 16), ("Birch", 20), ("Rowan", 30), ("Ash", 40)]
HOSPITAL = bedcore.Scenario.from_dict(
    {
        "horizon": {"periods": 5, "review_days": 1},
        "beds": {"total": 400, "isolation": 40, "wards": [{"name": name, "beds": n} for name, n in WARDS]},
        "isolation_ward": {"patients": 30, "mean_stay_days": 8},
        "ordinary_ward": {"patients": 260, "mean_stay_days": 7},
        "waiting_list": {"patients": 3000},
        "arrivals": {
            "epidemic": {"expected": 0},
            "elective": {"expected": 400},
            "emergency": {"expected": 80},
        },
        "costs": {
            "to_isolation": 1500,
            "to_ordinary": 400,
            "idle_bed": 300,
            "shortage": 40_000,
            "final_waiting": 3000,
            "diversion": 6000,
        },
        "limits": {"conversion_days": 3, "max_referrals": 0},
    }
)


def advise(changes=None, history=DAYS, as_of=RISING, **options):
    return bedcore.today(HOSPITAL.replace(changes or {}), history, as_of, "draft", paths=200, **options)


def with_counts(history, **counts):
    return bedcore.History(
        history.starts, **{"admissions": history.admissions, "census": history.census} | counts, period_days=1
    )


def steady(patients, days=60):
    starts = [RISING - timedelta(back) for back in reversed(range(days))]
    noise = np.random.default_rng(1).integers(-1, 2, (2, days))
    return bedcore.History(starts, patients // 8 + noise[0], patients + noise[1], period_days=1)
