"""Public files as their publishers write them. They are not distributed, so these tests skip without them."""

from datetime import date
from pathlib import Path

import pytest

from bedcore.data import DataError, preview, read_forecast, read_history, read_neighbours
from bedcore.data.plausibility import screen

DATA = Path(__file__).parents[4] / "shared" / "data"
pytestmark = pytest.mark.skipif(not DATA.is_dir(), reason="the public data files are not here")

LOTHIAN = {"HB": "S08000024", "Specialty": "All"}
IRELAND = {"countryname": "Ireland", "pathogen": "Influenza", "indicator": "hospitaladmissions"}
PARIS = {"maille_code": "DEP-75", "source_type": "sante-publique-france-data"}


@pytest.mark.parametrize(
    ("file", "column", "where", "start", "count"),
    [
        ("malaysia-daily.csv", "admitted_covid", {"state": "Selangor"}, "2021-01-04", 927),
        ("malaysia-daily.csv", "admitted_covid", {"state": "Selangor"}, "2021-07-26", 4515),
        ("malaysia-daily.csv", "admitted_covid", None, "2021-01-04", 4891),
        ("scotland-daily.csv", "HospitalAdmissions", {"HBName": "Scotland"}, "2021-01-11", 993),
        ("scotland-daily.csv", None, None, "2021-01-11", 993),
        ("scotland-emergency-planned.csv", None, LOTHIAN | {"AdmissionType": "Planned"}, "2020-02-24", 560),
        (
            "scotland-emergency-planned.csv",
            None,
            {"HB": "S08000024", "AdmissionType": "Emergency"},
            "2020-02-24",
            1871,
        ),
        ("england-trusts.xlsx", None, {"Name": "ENGLAND"}, "2020-11-02", 9294),
        ("england-trusts.xlsx", "admissions", {"Code": "R1H"}, "2020-12-28", 695),
        ("england-trusts.xlsx", "value", {"Code": "R1H"}, "2020-12-28", 695),
        ("england-trusts.xlsx", None, None, "2020-11-02", 9294),
        ("england-trusts.xlsx", "Hosp ads & diag", {"Code": "R1H"}, "2020-11-02", 91),
        ("ecdc-weekly.csv", "value", IRELAND | {"age": "total"}, "2022-12-26", 734),
        ("denmark-weekly.csv", "Antal nyindlæggelser", None, "2020-12-28", 1000),
        ("denmark-weekly.csv", None, None, "2022-02-14", 2876),
        ("france-daily.csv", "nouvelles_hospitalisations", PARIS, "2020-10-12", 399),
        ("france-daily.csv", None, {"maille_nom": "Paris"}, "2020-10-12", 399),
        ("spain-cumulative.csv", "Hospitalizados", {"CCAA": "CT"}, "2020-03-23", 10088),
        ("netherlands-daily.csv", "Kliniek_Nieuwe_Opnames_COVID", None, "2021-01-04", 1716),
        ("netherlands-daily.csv", None, None, "2021-01-04", 1716),
        ("flusight-observed.csv", "value", {"location": "44"}, "2025-01-26", 173),
    ],
)
def test_a_known_week_has_its_published_count(file, column, where, start, count):
    history = read_history(DATA / file, admissions=column, where=where)
    assert history.admissions[history.starts.index(date.fromisoformat(start))] == count


def test_a_census_comes_from_a_second_sheet():
    history = read_history(DATA / "england-trusts.xlsx", census="All beds COVID", where={"Code": "R1H"})
    peak = history.admissions.argmax()
    assert (history.starts[peak], history.admissions[peak]) == (date(2020, 12, 28), 695)
    assert history.census[peak] > 500


def test_a_trusts_neighbours_are_the_rest_of_its_region():
    nearby = read_neighbours(DATA / "england-trusts.xlsx", {"Code": "R1H"}, census="All beds COVID")
    assert nearby.source == "england-trusts.xlsx (81 other sites in London)"
    # Trusts that began to report late add their changes to the sum, but not their size.
    assert 0.8 * 7100 < nearby.census.max() <= 7100


def test_a_total_beside_its_bands_is_counted_once_and_a_missing_week_is_noted():
    history = read_history(DATA / "ecdc-weekly.csv", admissions="value", where=IRELAND)
    assert history.admissions.sum() == 6304
    assert any("2023-07-24" in note for note in history.notes)


@pytest.mark.parametrize(
    ("file", "column", "where", "message"),
    [
        ("scotland-daily.csv", "HospitalAdmissions", {"HBName": "NHS Lothian"}, "no values"),
        ("scotland-daily.csv", "HospitalAdmissions", {"HBName": "Lothian"}, "'NHS Lothian'.*no values"),
        ("spain-cumulative.csv", "Hospitalizados", {"CCAA": "MD"}, "falls.*census"),
        ("spain-occupancy-latin1.csv", None, {"Provincia": "Córdoba"}, "no admissions"),
        ("ecdc-weekly.csv", "value", {"countryname": "Ireland"}, "'indicator'"),
        ("france-daily.csv", "nouvelles_hospitalisations", {"maille_code": "FRA"}, "'source_"),
        ("france-daily.csv", "nouvelles_hospitalisations", None, "'source_"),
        ("flusight-ensemble.csv", "value", {"location": "44"}, "forecast"),
        (
            "us-facility-suppressed.csv",
            "previous_day_admission_adult_covid_confirmed_7_day_sum",
            {"hospital_pk": "451329"},
            "suppressed",
        ),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_cause(file, column, where, message):
    with pytest.raises(DataError, match=message):
        read_history(DATA / file, admissions=column, where=where)


def test_latin_1_names_are_spelt_right():
    assert "Córdoba" in preview(DATA / "spain-occupancy-latin1.csv").sites["Provincia"]


@pytest.mark.parametrize(
    ("file", "start", "expected"),
    [
        ("flusight-ensemble.csv", date(2025, 1, 26), [29, 73, 130]),
        ("flusight-legacy.csv", date(2022, 12, 4), [16.54, 30.1, 48.43]),
    ],
)
def test_hub_quantiles_are_the_published_ones(file, start, expected):
    forecast = read_forecast(DATA / file, where={"location": "44"})
    week = forecast.starts.index(start)
    assert [forecast.quantile(q)[week] for q in (0.025, 0.5, 0.975)] == pytest.approx(expected, abs=0.005)


def test_the_mean_is_that_of_the_samples():
    assert read_forecast(DATA / "flusight-samples.csv", where={"location": 44}).mean[-1] == pytest.approx(
        78.14
    )


def test_a_chime_curve_keeps_every_admission():
    assert read_forecast(DATA / "chime-admits.csv").quantile(0.5).sum() == pytest.approx(7496.574, abs=1e-3)


def test_every_file_can_be_previewed_and_the_forecasts_are_recognised():
    files = [path for path in DATA.iterdir() if path.suffix != ".md"]
    forecasts = {path.stem for path in files if preview(path).is_forecast}
    assert forecasts == {"chime-admits", "flusight-ensemble", "flusight-legacy", "flusight-samples"}


@pytest.mark.parametrize("trust", [{"Code": "R0A"}, {"Name": "Manchester University NHS Foundation Trust"}])
def test_the_winter_situation_report_reads_by_a_trusts_code_or_name(trust):
    history = read_history(DATA / "england-sitrep-flu.xlsx", where=trust, period_days=1, as_of="2023-01-02")
    assert history.admissions is None
    assert history.census[-2:].tolist() == [198, 200]


def test_the_situation_reports_missing_returns_are_doubted():
    path = DATA / "england-sitrep-flu.xlsx"
    (doubt,) = screen(read_history(path, where={"Code": "RRK"}, period_days=1, as_of="2022-12-30")).doubts
    assert (doubt.days[-1], doubt.set_aside) == (date(2022, 12, 29), True)


def test_a_nations_total_is_not_taken_in_silence():
    assert "the counts of ENGLAND" in read_history(DATA / "england-trusts.xlsx").warnings[0]
