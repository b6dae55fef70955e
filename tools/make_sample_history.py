"""Write the synthetic sample history: `python tools/make_sample_history.py`.

A spring wave, a quiet summer and a new rise, sized for the district hospital example.
"""

from datetime import date, timedelta

import numpy as np

from bedcore.data import sample_history_path
from bedcore.support.files import write_atomically

FIRST, LAST = date(2026, 1, 5), date(2026, 11, 1)
SEED = 8
MEAN_STAY_DAYS = 8
WEEKDAY_EFFECT = (1.15, 1.1, 1.05, 1.0, 1.0, 0.85, 0.85)
# Admissions a week, by week of the year's data; the days between are interpolated on a log scale.
COURSE = {0: 6, 3: 9, 7: 30, 10: 74, 12: 88, 14: 70, 18: 28, 23: 9, 30: 4, 37: 4, 40: 7.5, 43: 16.5}


def sample_history() -> str:
    random = np.random.RandomState(SEED)  # its stream is frozen, so the file never changes with NumPy
    days = (LAST - FIRST).days + 1
    log_rate = np.interp(np.arange(days) / 7, list(COURSE), np.log(list(COURSE.values())))
    stays_a_day = np.exp(-1 / MEAN_STAY_DAYS)
    stays_first_day = MEAN_STAY_DAYS * (1 - stays_a_day)
    lines = [
        "# Synthetic data: made up to try bedcore on. No real hospital or patient is described.",
        "date,admissions,census",
    ]
    census, drift = 6, 0.0
    for offset in range(days):
        day = FIRST + timedelta(offset)
        drift = 0.9 * drift + random.normal(0, 0.06)
        admitted = random.poisson(np.exp(log_rate[offset] + drift) / 7 * WEEKDAY_EFFECT[day.weekday()])
        census = random.binomial(census, stays_a_day) + random.binomial(admitted, stays_first_day)
        lines.append(f"{day},{admitted},{census}")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    write_atomically(sample_history_path(), sample_history().encode())
