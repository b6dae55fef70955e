"""Replay real epidemic waves, and list every one, won or lost.

    python benchmarks/waves.py DATA_FOLDER

The folder holds the publishers' files, which are not part of this project: see docs/benchmarks.md.
"""

import argparse
from dataclasses import dataclass, field
from datetime import date, timedelta
from pathlib import Path
from statistics import fmean
from typing import Any

import bedcore
from scaling import scaled

# Weeks before the wave takes off, and weeks in all. Fixed beds look worse the more quiet weeks there are.
WINDOWS = ((0, 20), (6, 30))
# The district hospital's own wave fills about a quarter of its beds at its worst.
BEDS_PER_PEAK_PATIENT = 4


@dataclass(frozen=True)
class Site:
    name: str
    file: str
    starts: tuple[str, ...]
    reading: dict[str, Any] = field(default_factory=dict)


def _malaysia(state: str, *starts: str) -> Site:
    reading = {"admissions": "admitted_covid", "census": "hosp_covid", "where": {"state": state}}
    return Site(state, "malaysia-daily.csv", starts, reading)


def _england(name: str, where: dict[str, str]) -> Site:
    return Site(
        name,
        "england-trusts.xlsx",
        ("2020-10-26",),
        {"census": "All beds COVID", "where": where},
    )


def _ecdc(country: str, pathogen: str, *starts: str) -> Site:
    where = {"countryname": country, "pathogen": pathogen, "indicator": "hospitaladmissions", "age": "total"}
    return Site(f"{country}, {pathogen}", "ecdc-weekly.csv", starts, {"admissions": "value", "where": where})


SITES = (
    _malaysia("Selangor", "2021-05-17", "2022-01-10"),
    _malaysia("Perak", "2021-06-28", "2022-01-10"),
    _malaysia("Melaka", "2021-05-17", "2022-01-10"),
    _england("Trust R1H", {"Code": "R1H"}),
    _england("Trust RRK", {"Code": "RRK"}),
    Site(
        "Scotland",
        "scotland-daily.csv",
        ("2020-09-14", "2021-05-24", "2021-11-29"),
        {"admissions": "HospitalAdmissions", "where": {"HBName": "Scotland"}},
    ),
    Site("Denmark", "denmark-weekly.csv", ("2020-10-19", "2021-11-29")),
    _ecdc("Ireland", "Influenza", "2022-10-31"),
    Site(
        "Rhode Island, influenza",
        "flusight-observed.csv",
        ("2024-11-24",),
        {"admissions": "value", "where": {"location": "44"}},
    ),
)


def hospital_for(history: bedcore.History, start: date, weeks: int) -> bedcore.Scenario:
    """The district hospital, with its beds, patients and limits scaled to the site's wave."""
    district = bedcore.example("district-hospital")
    during = [start <= begins < start + timedelta(weeks=weeks) for begins in history.starts]
    peak = history.admissions[during].max() * (district.isolation_ward.mean_stay_days or 0) / 7
    if history.census is not None:
        peak = max(patients for patients in history.census[during] if patients >= 0)
    return scaled(district, BEDS_PER_PEAK_PATIENT * float(peak) / district.beds.total)


def report(folder: Path, lead: int, most_weeks: int) -> None:
    rivals = ("best_static", "rule_of_thumb", "rule_of_thumb_in_hindsight", "hindsight")
    print(f"\n{most_weeks} weeks, from {lead} before take-off. The plan's cost over each rival's:\n")
    print("| Site | From | Beds | Fixed beds | Rule of thumb | Rule in hindsight | Hindsight | Coverage |")
    print("|---|---|--:|--:|--:|--:|--:|--:|")
    results: list[tuple[int, bedcore.Replay]] = []
    for site in SITES:
        history = bedcore.read_history(folder / site.file, **site.reading)
        for take_off in map(date.fromisoformat, site.starts):
            start = take_off - timedelta(weeks=lead)
            weeks = min(most_weeks, sum(begins >= start for begins in history.starts))
            scenario = hospital_for(history, start, weeks)
            result = bedcore.replay(scenario, history, start, weeks)
            results.append((scenario.beds.total, result))
            ratios = " | ".join(f"{result.cost['optimal'] / result.cost[name]:.2f}" for name in rivals)
            wave = f"{site.name} | {start} | {scenario.beds.total:,}"
            print(f"| {wave} | {ratios} | {result.coverage:.0%} |", flush=True)

    coverage = fmean((r.coverage for _, r in results), [len(r.starts) for _, r in results])
    for label, per_bed in (("Total", False), ("Total, each wave per bed", True)):
        totals = {
            name: sum(result.cost[name] / (beds if per_bed else 1) for beds, result in results)
            for name in ("optimal", *rivals)
        }
        ratios = " | ".join(f"**{totals['optimal'] / totals[name]:.2f}**" for name in rivals)
        print(f"| **{label}** | | | {ratios} | **{coverage:.0%}** |")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    for window in WINDOWS:
        report(parser.parse_args().folder, *window)
