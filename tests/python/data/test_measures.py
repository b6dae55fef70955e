"""No other measure is taken for admissions, and no gap for a fall."""

from datetime import date, timedelta

import numpy as np
import pytest

from bedcore.data import DataError, parse_date, preview, read_history
from bedcore.support.messages import Option

DAYS = [date(2026, 1, 5) + timedelta(n) for n in range(56)]
_draw = np.random.default_rng(1)
NEW = _draw.poisson(20, 56).tolist()
IN_BED = (140 + np.cumsum(_draw.poisson(20, 56) - _draw.poisson(20, 56))).tolist()
WEEKS = np.reshape(NEW, (8, 7)).sum(axis=1).tolist()


def lines(values, label=""):
    return [f"{day},{label}{value}" for day, value in zip(DAYS, values, strict=False) if value is not None]


def as_header_and_as_label(saved, name, values):
    yield saved(f"date,{name}", *lines(values))
    yield saved("date,site,metric,value", *lines(values, f"Elm,{name},"))
    yield saved("," + ",".join(map(str, DAYS)), f"{name}," + ",".join(map(str, values)))


@pytest.mark.parametrize(
    "name",
    [
        "Beds occupied",
        "hospitalizedCurrently",
        "currently_admitted",
        "Patients in hospital",
        "inpatients",
        "Belegte Betten",
        "hospitalises",
        "camas ocupadas",
        "In beds",
        "Daily hospital occupancy",
        "beds_used",
        "hosp_patients",
    ],
)
def test_a_census_is_read_as_one(saved, name):
    for path in as_header_and_as_label(saved, name, IN_BED):
        history = read_history(path)
        assert (history.admissions, history.census.tolist()) == (None, IN_BED[6::7])
        assert history.daily.census.tolist() == IN_BED
        assert any("census alone" in note for note in history.notes)


@pytest.mark.parametrize(
    "name",
    [
        "new_cases",
        "Casos confirmados",
        "Deaths",
        "admissions per 100k",
        "hospitalization_rate",
        "ED visits",
        "Discharges",
    ],
)
def test_another_measure_is_refused_until_named_and_then_doubted(saved, name):
    for path in as_header_and_as_label(saved, name, NEW):
        with pytest.raises(DataError, match=name) as caught:
            read_history(path)
        history = read_history(path, caught.value.choices[0])
        assert history.admissions.tolist() == WEEKS
        assert name in history.warnings[0]


@pytest.mark.parametrize("name", ["Inpatient admissions", "new_hospitalized", "Admissions of positive cases"])
def test_admissions_raise_no_doubt(saved, name):
    for path in as_header_and_as_label(saved, name, NEW):
        history = read_history(path)
        assert (history.admissions.tolist(), history.warnings) == (WEEKS, ())


def test_a_metric_that_is_not_known_is_doubted_until_named(saved):
    path = saved("date,metric,value", *lines(NEW, "vaccinations,"))
    assert "'vaccinations'" in read_history(path).warnings[0]
    assert read_history(path, "vaccinations").warnings == ()


def test_an_unknown_name_is_a_guess(saved):
    path = saved("datum,pocet", *lines(IN_BED))
    assert Option("census", "pocet") in read_history(path).warnings[0].options
    assert read_history(path, admissions=False).census.tolist() == IN_BED[6::7]


def test_a_census_alone_stops_at_the_last_whole_week_but_keeps_its_days(saved):
    history = read_history(saved("date,cases,census", *lines(IN_BED[:10], "5,")))
    assert (history.census.tolist(), len(history.daily)) == ([IN_BED[6]], 10)


@pytest.mark.parametrize(
    ("name", "divisor"),
    [
        ("admissions_last_7_days", 1),
        ("Admissions 7-day average", 7),
        ("admissions_ma7", 7),
        ("Aufnahmen 7-Tage-Mittel", 7),
        ("admissionsRollingSum7d", 1),
    ],
)
def test_rolling_weeks_are_taken_once(saved, name, divisor):
    rolling = [None] * 6 + [f"{sum(NEW[n : n + 7]) / divisor:.6f}" for n in range(50)]
    for header, label in (
        (f"date,{name}", ""),
        ("date,metric,value", f"{name},"),
        ("date,basis,admissions", f"{name},"),
    ):
        history = read_history(saved(header, *lines(rolling, label)))
        assert (history.starts[0], history.admissions) == (DAYS[0], pytest.approx(WEEKS))


@pytest.mark.parametrize("name", ["admissions_14_day_sum", "rolling admissions"])
def test_other_rolling_sums_are_refused_with_a_way_on(saved, name):
    path = saved(f"date,{name}", *lines(NEW))
    with pytest.raises(DataError, match="rolling sum"):
        read_history(path)
    assert read_history(path, cumulative=False).admissions.tolist() == WEEKS


@pytest.mark.parametrize(
    "name", ["Mean admissions per day", "admissions (7 day avg)", "admissions per day", "Admissions/day"]
)
def test_a_weeks_daily_average_is_multiplied(saved, name):
    assert read_history(saved(f"week,{name}", "2026-W02,3", "2026-W03,4")).admissions.tolist() == [21, 28]


def test_sites_are_added_up_with_a_warning_or_at_the_users_word(saved):
    path = saved("date,klinik,admissions", *lines(NEW, "Oak,"), *lines(NEW, "Elm,"))
    assert Option("add_up", True) in read_history(path).warnings[0].options
    assert read_history(path, add_up=True).warnings == ()
    assert read_history(path, where={"klinik": ["Oak", "Elm"]}, add_up=False).warnings == ()
    assert read_history(path, where={"klinik": "Oak"}).source == "data.csv (klinik Oak)"
    with pytest.raises(DataError) as caught:
        read_history(path, add_up=False)
    assert caught.value.options[-1] == Option("where", choices=({"klinik": "Elm"}, {"klinik": "Oak"}))


@pytest.mark.parametrize(("first", "days"), [(49, 7), (48, 8), (42, 14), (21, 7), (14, 21), (0, 7), (30, 1)])
def test_a_large_site_that_is_missing_leaves_a_gap(saved, first, days):
    patchy = [None if first <= n < first + days else count for n, count in enumerate(NEW)]
    history = read_history(saved("date,site,n", *lines(NEW, "A,"), *lines(patchy, "B,")))
    whole = [week for week in range(8) if None not in patchy[7 * week : 7 * week + 7]]
    assert history.admissions.tolist() == [2 * WEEKS[week] for week in whole]


def test_a_small_site_may_leave_out_its_zeros(saved):
    history = read_history(saved("date,site,n", *lines(NEW, "A,"), *lines([1, *[None] * 6] * 8, "B,")))
    assert history.admissions.tolist() == [week + 1 for week in WEEKS]


def test_a_large_site_that_stopped_long_ago_is_named(saved):
    history = read_history(saved("date,site,n", *lines(NEW, "A,"), *lines(NEW[:21], "B,")), "n", add_up=True)
    assert "B stops on 2026-01-25" in history.warnings[0]


@pytest.mark.parametrize(
    ("name", "sound", "flagged"),
    [
        ("provisional", "0", "1"),
        ("is_complete", "TRUE", "FALSE"),
        ("status", "final", "Preliminary"),
        ("note", "", "incomplete"),
        ("vorläufig", "nein", "ja"),
    ],
)
def test_days_that_the_publisher_flags_are_left_out_unless_trusted(saved, name, sound, flagged):
    path = saved(
        f"date,admissions,{name}",
        *(f"{row},{sound if n < 53 else flagged}" for n, row in enumerate(lines(NEW))),
    )
    history = read_history(path)
    assert (history.admissions.tolist(), history.incomplete) == (WEEKS[:-1], tuple(DAYS[53:]))
    assert read_history(path, trust=f"{DAYS[53]}..{DAYS[55]}").admissions.tolist() == WEEKS


def test_a_flag_in_an_unknown_language_is_doubted(saved):
    path = saved(
        "date,admissions,stav", *(f"{row},{'' if n < 53 else 'neuplne'}" for n, row in enumerate(lines(NEW)))
    )
    assert "'neuplne'" in read_history(path).warnings[0]


def test_the_latest_version_is_read_though_it_holds_only_what_changed(saved):
    path = saved(
        "week_ending,issue,site,admissions",
        *(f"2026-01-{day},2026-01-20,{site},10" for day in (10, 17) for site in "AB"),
        "2026-01-17,2026-01-27,A,15",
        *(f"2026-01-24,2026-01-27,{site},7" for site in "AB"),
    )
    assert read_history(path).admissions.tolist() == [20, 25, 14]
    assert read_history(path, as_of="2026-01-25").admissions.tolist() == [20, 20]


@pytest.mark.parametrize(
    ("header", "weeks", "options", "first"),
    [
        ("when", ["EW202601", "EW202602"], {}, date(2026, 1, 4)),
        ("epiweek", ["202552", "202553", "202601"], {}, date(2025, 12, 21)),
        ("semana epidemiológica", ["2026-01", "2026-02"], {}, date(2026, 1, 4)),
        ("week", ["2025-W52", "2025-W53", "2026-W01"], {}, date(2025, 12, 21)),
        ("epi week", ["2026-W52", "2026-W53", "2027-W01"], {}, date(2026, 12, 21)),
        ("week", ["2026-W01", "2026-W02"], {"week_start": "sunday"}, date(2026, 1, 4)),
        ("tydzien", ["202630", "202631", "202632"], {}, date(2026, 7, 20)),
    ],
)
def test_numbered_weeks_start_on_the_right_day(saved, header, weeks, options, first):
    history = read_history(saved(f"{header},admissions", *(f"{week},5" for week in weeks)), **options)
    assert history.starts == tuple(first + timedelta(7 * n) for n in range(len(weeks)))


def test_a_week_53_that_no_calendar_has_is_explained(saved):
    with pytest.raises(DataError, match=r"53 of 2023.*ISO.*MMWR"):
        read_history(saved("year,week,n", "2023,52,4", "2023,53,4"))


def test_the_likeliest_choices_come_first(saved):
    others = [f"score{n}" for n in range(30)]
    path = saved(",".join(["date", *others, "flu admissions", "rsv admissions"]), *lines(NEW, "1," * 31))
    with pytest.raises(DataError) as caught:
        read_history(path)
    assert caught.value.choices[:2] == ("flu admissions", "rsv admissions")
    path = saved("date,site,n", *(f"{DAYS[0]},{site},1" for site in [*others, "Zetland General"]))
    with pytest.raises(DataError) as caught:
        read_history(path, where={"site": "zetland"})
    assert caught.value.choices[0] == "Zetland General"


def test_a_preview_shows_the_chosen_site(saved):
    seen = preview(saved("date,site,census", *lines(NEW, "A,"), *lines(IN_BED, "B,")), where={"site": "b"})
    assert (seen.rows[0], seen.row_count) == (("2026-01-05", "B", str(IN_BED[0])), 56)
    assert (seen.sites, seen.admissions, seen.census) == ({"site": ("A", "B")}, None, "census")


def test_a_typed_date_is_read_unless_it_reads_two_ways():
    assert {parse_date(text) for text in ("22/11/2020", "11/22/20", "22 Nov 2020")} == {date(2020, 11, 22)}
    assert parse_date("02/11/2020", day_first=False) == date(2020, 2, 11)
    for text in ("02/11/2020", "soon"):
        with pytest.raises(DataError):
            parse_date(text)
