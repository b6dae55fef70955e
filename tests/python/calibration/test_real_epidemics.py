"""Calibration against public series, which are not part of the project. Run with -s to see the figures."""

from datetime import timedelta
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from bedcore.calibration import fit
from bedcore.data import preview, read_forecast, read_history
from bedcore.scenario import example

DATA = Path(__file__).parents[4] / "shared" / "data"
pytestmark = pytest.mark.skipif(not DATA.is_dir(), reason="the public data files are not here")
DISTRICT = example("district-hospital")


@cache
def histories():
    states = preview(DATA / "malaysia-daily.csv").sites["state"]
    sources = [
        *(("malaysia-daily.csv", "admitted_covid", {"state": state}) for state in states[::4]),
        *(("england-trusts.xlsx", None, {"Code": code}) for code in ("R1H", "RGT")),
        *(("france-daily.csv", None, {"maille_code": code}) for code in ("DEP-67", "DEP-75")),
        *(("flusight-observed.csv", "value", {"location": code}) for code in ("33", "44")),
        *(
            ("ecdc-weekly.csv", "hospitaladmissions", {"countryname": country, "pathogen": pathogen})
            for country in ("Ireland", "Malta")
            for pathogen in ("Influenza", "SARS-CoV-2")
        ),
        *(
            (file, None, None)
            for file in ("scotland-daily.csv", "denmark-weekly.csv", "netherlands-daily.csv")
        ),
    ]
    return [read_history(DATA / file, column, where=where) for file, column, where in sources]


def coverage(peak, thinned):
    """`peak` scales each series to one hospital, whose arrivals are its exact share or a random one."""
    random, inside, above = np.random.default_rng(0), [], []
    for history in histories():
        share = min(1, peak / history.admissions.max()) if peak else 1
        for index in range(3, len(history), 9):
            if history.starts[index] - history.starts[index - 1] == timedelta(7):
                low, high = fit(DISTRICT, history, history.starts[index] - timedelta(1), share).interval
                count = history.admissions[index]
                real = random.binomial(int(count), share) if thinned else round(share * count)
                inside.append(low <= real <= high)
                above.append(real > high)
    print(
        f"{peak=} {thinned=}: {len(inside)} weeks, {np.mean(inside):.1%} inside, {np.mean(above):.1%} above"
    )
    return np.mean(inside)


@pytest.mark.parametrize(("peak", "thinned"), [(None, False), (150, False), (150, True), (40, True)])
def test_ninety_percent_intervals_cover_about_ninety_percent(peak, thinned):
    assert 0.82 <= coverage(peak, thinned) <= 0.96


@pytest.mark.parametrize("peak", [80, 40])
def test_a_small_exact_share_errs_on_the_side_of_wide_intervals(peak):
    assert coverage(peak, thinned=False) >= 0.9


@pytest.mark.parametrize(("state", "days"), [("Melaka", 7.07), ("Perak", 5.33)])
def test_the_stay_agrees_with_total_census_over_total_admissions(state, days):
    """Not exactly: the stay is measured over discharges, and from the second whole week."""
    history = read_history(DATA / "malaysia-daily.csv", "admitted_covid", "hosp_covid", {"state": state})
    assert fit(DISTRICT, history).scenario.isolation_ward.mean_stay_days == pytest.approx(days, rel=0.02)


@pytest.mark.parametrize("file", ["flusight-ensemble.csv", "flusight-samples.csv"])
def test_a_hub_forecast_starts_with_the_week_in_which_it_was_made(file):
    forecast = read_forecast(DATA / file, where={"location": "44"})
    scenario = fit(DISTRICT, forecast).scenario
    assert str(scenario.horizon.start) == "2025-01-05"
    assert scenario.arrivals.epidemic.expected[3] == pytest.approx(forecast.mean[-1], rel=1e-3)
