"""How often the checks warn on real series, and how often they find a fault planted in them.

FOLDER holds one CSV for each publisher, with the columns site, date, admissions and census. Every Monday
with four unbroken weeks before it is a case. With no folder, only speed is measured.
"""

import argparse
import csv
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import date, timedelta
from pathlib import Path

import numpy as np

import bedcore
from bedcore.data.history import regrouped, unchecked_copy
from bedcore.data.plausibility import screen

BUSY_DAY = 10
Plant = Callable[[np.ndarray, np.ndarray], None]


def three_zero_days(admissions: np.ndarray, _: np.ndarray) -> None:
    admissions[-3:] = 0


def backlog_of_a_week(admissions: np.ndarray, _: np.ndarray) -> None:
    admissions[-3] += admissions[-7:].sum()


def backlog_on_the_last_day(admissions: np.ndarray, _: np.ndarray) -> None:
    admissions[-1] += 4 * admissions[-7:].mean()


def held_back_three_days(admissions: np.ndarray, _: np.ndarray) -> None:
    admissions[-4:] = 0, 0, 0, admissions[-4:].sum()


def late_entries(admissions: np.ndarray, _: np.ndarray) -> None:
    admissions[-3:] = np.round(admissions[-3:] * [0.6, 0.3, 0.1])


def zero_census(_: np.ndarray, census: np.ndarray) -> None:
    census[-1] = 0


PLANTS: tuple[Plant, ...] = (
    three_zero_days,
    backlog_of_a_week,
    backlog_on_the_last_day,
    held_back_three_days,
    late_entries,
    zero_census,
)


def read_sites(path: Path) -> Iterator[bedcore.History]:
    sites = defaultdict(list)
    with path.open(encoding="utf-8", newline="") as file:
        for row in csv.DictReader(file):
            admitted, census = (float(row[name] or "nan") for name in ("admissions", "census"))
            if admitted >= 0:
                sites[row["site"]].append((row["date"], admitted, census if census >= 0 else np.nan))
    for rows in sites.values():
        days, admissions, patients = zip(*sorted(rows), strict=True)
        yield bedcore.History(days, admissions, patients, period_days=1)


def mondays(site: bedcore.History) -> Iterator[bedcore.History]:
    for index, day in enumerate(site.starts[27:], 27):
        if day.weekday() == 6 and day - site.starts[index - 27] == timedelta(27):
            known = site.until(day)
            if not np.isnan(np.asarray(known.census)[-28:]).any():
                yield known


def planted(history: bedcore.History, plant: Plant) -> bedcore.History:
    admissions, census = np.array(history.admissions), np.array(history.census)
    plant(admissions, census)
    return unchecked_copy(history, admissions=admissions, census=census)


def warns(history: bedcore.History, since: date = date.min) -> bool:
    return any(doubt.days[-1] >= since for doubt in screen(history).doubts)


def warnings_of(cases: list[bedcore.History]) -> dict[str, list[bool]]:
    busy = [case for case in cases if np.asarray(case.admissions)[-14:].mean() >= BUSY_DAY]
    forms: dict[str, Callable[[bedcore.History], bedcore.History]] = {
        "real": lambda case: case,
        "real, admissions alone": lambda case: unchecked_copy(case, census=None),
        "real, census alone": lambda case: unchecked_copy(case, admissions=None),
        "real, weekly": lambda case: unchecked_copy(regrouped(case, 7), daily=None),
    }
    warned = {name: [warns(form(case)) for case in cases] for name, form in forms.items()}
    for plant in PLANTS:
        warned[plant.__name__.replace("_", " ")] = [
            warns(planted(case, plant), case.starts[-4]) for case in busy
        ]
    return warned


def report_warnings(folder: Path, most: int) -> None:
    warned = {}
    for path in sorted(folder.glob("*.csv")):
        cases = [case for site in read_sites(path) for case in mondays(site)]
        chosen = np.random.default_rng(0).permutation(len(cases))[:most]
        warned[path.stem] = warnings_of([cases[index] for index in chosen])
    print("| Weeks with a warning |", " | ".join(warned), "|\n|" + "---|" * (len(warned) + 1))
    for name in next(iter(warned.values())):
        print(
            f"| {name} |", " | ".join(f"{sum(own[name])} of {len(own[name])}" for own in warned.values()), "|"
        )


def report_speed() -> None:
    history = bedcore.read_history(bedcore.data.sample_history_path(), period_days=1)
    seconds = []
    for work, times in ((screen, 2000), (bedcore.forecast_patients, 100)):
        work(history)
        began = time.process_time()
        for _ in range(times):
            work(history)
        seconds.append((time.process_time() - began) / times)
    print(f"The checks take {seconds[0] * 1e3:.2f} ms, {seconds[0] / seconds[1]:.2f} of a forecast's time.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--most", type=int, default=2000, help="cases for each publisher")
    arguments = parser.parse_args()
    if arguments.folder:
        report_warnings(arguments.folder, arguments.most)
    else:
        report_speed()
