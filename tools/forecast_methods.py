"""Compare ways to forecast the census, leaving one publisher out: `python tools/forecast_methods.py FOLDER`.

The score is the quantile loss over that of today's census times the publisher's own real changes.
"""

import argparse
from collections.abc import Callable
from itertools import combinations_with_replacement
from pathlib import Path
from statistics import NormalDist

import numpy as np
from forecast_cases import Cases, case_weights, daily_cases
from forecast_regression import fit_regression

from bedcore.calibration.census_signals import EXTRA_PATIENTS, census_signals, log_patients
from bedcore.calibration.regression import SHAPE_SCORES, Signals
from bedcore.calibration.smoothing import Floats, bridged

LEVELS = np.array([0.01, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.99])
DAYS = np.array([7, 14])


def chosen(cases: Cases) -> Signals:
    return census_signals(cases.census, cases.admissions)[0]


def census_alone(cases: Cases) -> Signals:
    return census_signals(cases.census, None)[0]


def no_trend(cases: Cases) -> Signals:
    return Signals({"constant": np.ones(len(cases.census))}, chosen(cases).spread)


def recent_changes(cases: Cases) -> Signals:
    level = bridged(log_patients(cases.census))
    weeks = np.log(bridged(cases.admissions)[:, -21:].reshape(-1, 3, 7).mean(axis=2) + 1)
    changes = [*(level[:, -1] - level[:, -1 - lag] for lag in (1, 3, 7, 14, 21)), *np.diff(weeks).T]
    return Signals({str(index): change for index, change in enumerate(changes)}, chosen(cases).spread)


def spread_by_size(cases: Cases) -> Signals:
    centre, spread = chosen(cases)
    return Signals(centre, {name: spread[name] for name in ("constant", "size")})


def with_products(cases: Cases) -> Signals:
    centre, spread = chosen(cases)
    pairs = combinations_with_replacement((centre | spread).items(), 2)
    return Signals({f"{a}, {b}": first * second for (a, first), (b, second) in pairs}, spread)


METHODS: dict[str, Callable[[Cases], Signals]] = {
    "No trend": no_trend,
    "The census's own changes": census_alone,
    "Seven recent changes in census and admissions": recent_changes,
    "Flows, with a spread by size alone": spread_by_size,
    "Flows, with the site's own spread (chosen)": chosen,
    "The same, with every product of two signals": with_products,
}


def quantile_loss(real: Floats, told: Floats, now: Floats) -> float:
    error = real[:, None] - told
    return float(np.mean(np.maximum(LEVELS * error, (LEVELS - 1) * error) / (now[:, None] + 10)))


def skills(method: Callable[[Cases], Signals], fitted: Cases, scored: Cases) -> list[float]:
    changes = log_patients(fitted.later[:, DAYS - 1]) - log_patients(fitted.census[:, -1:])
    weights = case_weights(fitted.publisher, fitted.census[:, -1])
    regression = fit_regression(method(fitted), changes, DAYS.tolist(), weights)
    signals, now, found = method(scored), scored.census[:, -1], []
    parts = (
        (regression.centre, signals.centre),
        (regression.below, signals.spread),
        (regression.above, signals.spread),
    )
    centre, below, above = (sum(np.outer(own[name], values[name]) for name in own) for own, values in parts)
    for step, day in enumerate(DAYS):
        shape = np.interp([NormalDist().inv_cdf(q) for q in LEVELS], SHAPE_SCORES, regression.shape[step])
        spread = np.exp(np.where(shape > 0, np.array(above)[step, :, None], np.array(below)[step, :, None]))
        told = np.exp((log_patients(now) + np.array(centre)[step])[:, None] + shape * spread) - EXTRA_PATIENTS
        real = scored.later[:, day - 1]
        plain = now[:, None] * np.quantile(real / now, LEVELS)
        found.append(quantile_loss(real, np.maximum(told, 0), now) / quantile_loss(real, plain, now))
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    folder = parser.parse_args().folder
    fitted, sites = daily_cases(folder, pooled=True), daily_cases(folder)
    fitted = fitted.where(np.arange(len(fitted.census)) % 2 == 0)  # Half is plenty, and takes half the time.
    unbroken = ~np.isnan(np.c_[sites.census[:, -28:], sites.later[:, :14]]).any(axis=1)
    sites = sites.where(unbroken & (sites.census[:, -1] >= 10))
    print("| Method | 7 days ahead | 14 days ahead |\n|---|--:|--:|")
    for name, method in METHODS.items():
        each = [
            skills(method, fitted.where(fitted.publisher != own), sites.where(sites.publisher == own))
            for own in np.unique(sites.publisher)
        ]
        print(f"| {name} | {' | '.join(f'{skill:.3f}' for skill in np.mean(each, axis=0))} |", flush=True)


if __name__ == "__main__":
    main()
