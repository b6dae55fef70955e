"""Refit the forecaster's constants: `python tools/fit_forecaster.py FOLDER [FOLDER ...]`.

A folder holds a CSV per publisher, with the columns site, date, admissions and census. It may have
weekly/*.csv, with disease, site, week_start, admissions and perhaps source; and about/places.csv, with
publisher, site and area. To leave out weekly series, name a source, or a source and a disease:
`--without us_nhsn/rsv`.
"""

import argparse
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from forecast_cases import Cases, case_weights, daily_cases, weekly_cases, with_poorer_records
from forecast_regression import Examples, as_toml, fit_regression
from forecast_series import daily_publishers, in_synthetic_days, in_weeks, weekly_publishers
from numpy.typing import NDArray

from bedcore.calibration.admission_signals import admission_signals, log_admissions
from bedcore.calibration.census_signals import census_signals, implied_census, leaving_daily, log_patients
from bedcore.calibration.constants import METHOD, SHIPPED, WITH_NEIGHBOURS
from bedcore.calibration.neighbours import Nearby, nearby_by_day, nearby_by_week
from bedcore.calibration.smoothing import Floats
from bedcore.support.files import write_atomically

DAYS = np.array([1, 2, 4, 7, 10, 14, 21, 28, 42, 56, 84, 112])
WEEKS = np.array([1, 2, 3, 4, 6, 8, 12])
# Synthetic days have a real course from week to week, so they teach more, the further ahead.
WEIGHT_OF_SYNTHETIC_DAYS = np.minimum((DAYS / 25) ** 2.5, 2.5)
# Most daily series are of the pandemic's sharp waves, and would otherwise crowd out the seasonal diseases.
WEIGHT_OF_SUMMED_DAYS = 0.4
HEADER = """\
# The forecaster's constants, written by tools/fit_forecaster.py. docs/calibration.md explains them.
# A column is a number of steps ahead, and a row is a signal's weight, or a quantile of the scaled errors.
# Fitted to:
#   {publishers}

method = {method}
"""


def is_weekly(publisher: NDArray[np.str_]) -> NDArray[np.bool_]:
    return np.char.find(publisher, "/") > 0


def is_named(publisher: NDArray[np.str_], names: list[str]) -> NDArray[np.bool_]:
    return np.isin(publisher, names) | np.isin(np.char.partition(publisher, "/")[:, 0], names)


def has_admissions(cases: Cases) -> NDArray[np.bool_]:
    known: NDArray[np.bool_] = np.isfinite(cases.admissions[:, -21:]).sum(axis=1) >= 10
    return known & np.isfinite(cases.admissions[:, -1])


def stay_days(cases: Cases) -> Floats:
    return 1 / leaving_daily(cases.census, cases.admissions, 28)


def with_twin(examples: Examples, nearby: Nearby) -> Iterator[Examples]:
    """The twin learns from each case as far as its neighbours would be trusted."""
    yield examples
    yield replace(
        examples,
        name=examples.name + WITH_NEIGHBOURS,
        about="The same, with the neighbours' counts.",
        signals=nearby.added_to(examples.signals),
        weights=examples.weights * nearby.trust[:, None],
    )


def census_examples(name: str, about: str, cases: Cases, with_admissions: bool) -> Iterator[Examples]:
    signals, weekdays = census_signals(cases.census, cases.admissions if with_admissions else None)
    changes = log_patients(cases.later[:, DAYS - 1]) - log_patients(cases.census[:, -1:])
    changes -= weekdays[:, (DAYS - 1) % 7]
    weights = case_weights(cases.publisher, cases.census[:, -1])[:, None]
    weights = weights * np.where(is_weekly(cases.publisher)[:, None], WEIGHT_OF_SYNTHETIC_DAYS, 1)
    examples = Examples(name, about, cases.publisher, signals, DAYS, changes, weights)
    return with_twin(examples, nearby_by_day(cases.census, cases.neighbours))


def as_if_without_a_census(cases: Cases, stays: Floats) -> Cases:
    """As for a user who knows today's patients and the usual stay, but has kept no census."""
    implied = implied_census(cases.admissions, stays)
    still_in = np.exp(-np.arange(1, cases.later.shape[1] + 1) / stays[:, None])
    later = np.maximum(cases.later - still_in * (cases.census[:, -1:] - implied[:, -1:]), 0)
    return replace(cases, census=implied, later=later)


def daily_examples(whole: Cases) -> Iterator[Examples]:
    cases, counted = with_poorer_records(whole), has_admissions(whole)
    both = cases.where(counted)
    yield from census_examples("census", "The census, days ahead, from itself alone.", cases, False)
    yield from census_examples("census_and_admissions", "From both counts.", both, True)
    implied = as_if_without_a_census(both, stay_days(whole.where(counted)))
    yield from census_examples("admissions", "From admissions alone.", implied, True)


def weekly_examples(cases: Cases) -> Iterator[Examples]:
    past = cases.admissions
    changes = log_admissions(cases.later[:, WEEKS - 1]) - log_admissions(past[:, -1:])
    weights = case_weights(cases.publisher, past[:, -1])
    weights *= np.where(is_weekly(cases.publisher), 1, WEIGHT_OF_SUMMED_DAYS)
    examples = Examples(
        "weekly_admissions",
        "Admissions, weeks ahead.",
        cases.publisher,
        admission_signals(past),
        WEEKS,
        changes,
        np.repeat(weights[:, None], len(WEEKS), axis=1),
    )
    return with_twin(examples, nearby_by_week(past, cases.neighbours))


def stay_table(cases: Cases) -> str:
    weights, stays = case_weights(cases.publisher, cases.census[:, -1]), np.log(stay_days(cases))
    usual = np.average(stays, weights=weights)
    spread = np.sqrt(np.average((stays - usual) ** 2, weights=weights))
    return (
        "# The usual stay, and the standard deviation of its logarithm.\n"
        f"[stay]\ndays = {np.exp(usual):.1f}\nspread = {spread:.2f}\n"
    )


class Fitter:
    """Works out the signals once, since that takes longer than a fit. A case's signals are its own."""

    def __init__(self, folders: list[Path]) -> None:
        daily, weekly = list(daily_publishers(folders)), list(weekly_publishers(folders))
        if not daily:
            raise SystemExit(f"There is no CSV file of daily counts in {', '.join(map(str, folders))}.")
        self.names = np.array(sorted(publisher.name for publisher in (*daily, *weekly)))
        days = Cases.joined(map(daily_cases, (*daily, *map(in_synthetic_days, weekly))))
        weeks = Cases.joined(map(weekly_cases, (*weekly, *map(in_weeks, daily))))
        self.stays = days.where(has_admissions(days) & ~is_weekly(days.publisher))
        self.examples = [*daily_examples(days), *weekly_examples(weeks)]

    def constants_text(self, without: list[str]) -> str:
        if unknown := [name for name in without if not is_named(self.names, [name]).any()]:
            raise SystemExit(f"There is no {', '.join(unknown)} among {', '.join(self.names)}.")
        kept = self.names[~is_named(self.names, without)]
        tables = [
            HEADER.format(publishers="\n#   ".join(kept), method=METHOD),
            stay_table(self.stays.where(np.isin(self.stays.publisher, kept))),
        ]
        for examples in self.examples:
            regression = fit_regression(examples, np.isin(examples.publisher, kept))
            tables.append(as_toml(examples.name, regression, examples.about))
        return "\n".join(tables)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="+", metavar="FOLDER")
    parser.add_argument("--without", action="append", default=[], metavar="PUBLISHER", help="leave one out")
    parser.add_argument("--output", type=Path, metavar="FILE", help="instead of the package's own file")
    parser.add_argument(
        "--each", action="store_true", help="leave them out in turn, and write PUBLISHER.toml in --output"
    )
    given = parser.parse_args()
    if (given.without or given.each) and not (given.output and given.without):
        parser.error(
            "--without needs --output, so that the package's constants stay whole; --each needs both"
        )
    fitter = Fitter(given.folders)
    files = {given.output or SHIPPED: given.without}
    if given.each:
        files = {given.output / f"{name}.toml": [name] for name in given.without}
    for file, without in files.items():
        file.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(file, fitter.constants_text(without).encode())


if __name__ == "__main__":
    main()
