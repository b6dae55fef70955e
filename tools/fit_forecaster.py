"""Refit the forecaster's constants: `python tools/fit_forecaster.py FOLDER`.

FOLDER holds a CSV per publisher, with the columns site, date, admissions and census, and
weekly/admissions.csv, with source, disease, site, week_start and admissions. To leave out part of that file,
name a source, or a source and a disease: `--without us_nhsn/rsv`.
"""

import argparse
from pathlib import Path

import numpy as np
from forecast_cases import Cases, case_weights, daily_cases, weekly_cases, with_poorer_records
from forecast_regression import as_toml, fit_regression
from numpy.typing import NDArray

from bedcore.calibration.admission_signals import admission_signals, log_admissions
from bedcore.calibration.census_signals import census_signals, implied_census, leaving_daily, log_patients
from bedcore.calibration.constants import SHIPPED
from bedcore.calibration.regression import Regression
from bedcore.calibration.smoothing import Floats
from bedcore.support.files import write_atomically

DAYS = np.array([1, 2, 4, 7, 10, 14, 21, 28])
WEEKS = np.array([1, 2, 3, 4, 6, 8, 12])
# The daily series are all of the pandemic's sharp waves, and would otherwise crowd out the seasonal diseases.
WEIGHT_OF_SUMMED_DAYS = 0.3
HEADER = """\
# The forecaster's constants, written by tools/fit_forecaster.py. docs/calibration.md explains them.
# A column is a number of steps ahead, and a row is a signal's weight, or a quantile of the scaled errors.
# Fitted to:
#   {publishers}
"""


def fit_census(cases: Cases, census: Floats, admissions: Floats | None, later: Floats) -> Regression:
    signals, weekdays = census_signals(census, admissions)
    changes = log_patients(later[:, DAYS - 1]) - log_patients(census[:, -1:]) - weekdays[:, (DAYS - 1) % 7]
    return fit_regression(signals, changes, DAYS.tolist(), case_weights(cases.publisher, census[:, -1]))


def fit_admissions_alone(cases: Cases, stays: Floats) -> Regression:
    """As for a user who knows today's patients and the usual stay, but has kept no census."""
    implied = implied_census(cases.admissions, stays)
    still_in = np.exp(-np.arange(1, cases.later.shape[1] + 1) / stays[:, None])
    later = np.maximum(cases.later - still_in * (cases.census[:, -1:] - implied[:, -1:]), 0)
    return fit_census(cases, implied, cases.admissions, later)


def fit_weekly_admissions(publisher: NDArray[np.str_], past: Floats, later: Floats) -> Regression:
    changes = log_admissions(later[:, WEEKS - 1]) - log_admissions(past[:, -1:])
    is_weekly = np.char.find(publisher, "/") > 0
    weights = case_weights(publisher, past[:, -1]) * np.where(is_weekly, 1, WEIGHT_OF_SUMMED_DAYS)
    return fit_regression(admission_signals(past), changes, WEEKS.tolist(), weights)


def is_named(publisher: NDArray[np.str_], names: list[str]) -> NDArray[np.bool_]:
    return np.isin(publisher, names) | np.isin(np.char.partition(publisher, "/")[:, 0], names)


def stay_days(cases: Cases) -> Floats:
    return 1 / leaving_daily(cases.census, cases.admissions, 28)


def stay_table(cases: Cases) -> str:
    weights = case_weights(cases.publisher, cases.census[:, -1])
    usual = np.average(np.log(stay_days(cases)), weights=weights)
    spread = np.sqrt(np.average((np.log(stay_days(cases)) - usual) ** 2, weights=weights))
    return (
        "# The usual stay, and the standard deviation of its logarithm.\n"
        f"[stay]\ndays = {np.exp(usual):.1f}\nspread = {spread:.2f}\n"
    )


def constants_text(folder: Path, without: list[str]) -> str:
    weeks = weekly_cases(folder)
    if unknown := [name for name in without if not is_named(weeks[0], [name]).any()]:
        raise SystemExit(f"There is no {', '.join(unknown)} among {', '.join(np.unique(weeks[0]))}.")
    sites, whole = (
        own.where(~is_named(own.publisher, without))
        for own in (daily_cases(folder), daily_cases(folder, True))
    )
    kept = ~is_named(weeks[0], without)
    publisher, past, later = weeks[0][kept], weeks[1][kept], weeks[2][kept]
    cases = with_poorer_records(whole)
    tables = [
        HEADER.format(publishers="\n#   ".join(np.unique(publisher))),
        stay_table(sites),
        as_toml(
            "census_and_admissions",
            fit_census(cases, cases.census, cases.admissions, cases.later),
            "The census, days ahead, from both counts.",
        ),
        as_toml("census", fit_census(cases, cases.census, None, cases.later), "From the census alone."),
        as_toml("admissions", fit_admissions_alone(cases, stay_days(whole)), "From admissions alone."),
        as_toml(
            "weekly_admissions", fit_weekly_admissions(publisher, past, later), "Admissions, weeks ahead."
        ),
    ]
    return "\n".join(tables)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--without", action="append", default=[], metavar="PUBLISHER", help="leave one out")
    parser.add_argument("--output", type=Path, metavar="FILE", help="instead of the package's own file")
    given = parser.parse_args()
    if given.without and not given.output:
        parser.error("--without needs --output, so that the package's own constants stay whole")
    write_atomically(given.output or SHIPPED, constants_text(given.folder, given.without).encode())
