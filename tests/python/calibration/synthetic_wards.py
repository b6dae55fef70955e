"""Synthetic counts to forecast from."""

from datetime import date, timedelta

import numpy as np

from bedcore import History

MONDAY = date(2026, 1, 5)


def daily(admissions, census=None):
    days = len(census if admissions is None else admissions)
    return History([MONDAY + timedelta(day) for day in range(days)], admissions, census, period_days=1)


def ward(rates, stay=8, seed=0):
    """Admissions and census of a synthetic ward."""
    random = np.random.default_rng(seed)
    admissions, census = random.poisson(rates), [round(rates[0] * stay)]
    for admitted in admissions:
        census.append(random.binomial(census[-1], 1 - 1 / stay) + admitted)
    return admissions.astype(float), np.array(census[1:], float)


def width(forecast, day=6):
    return forecast.quantile(0.95)[day] - forecast.quantile(0.05)[day]
