from datetime import date

import pytest

from bedcore.data import DataError, preview, read_forecast

HUBVERSE = "reference_date,location,horizon,target,target_end_date,output_type,output_type_id,value"


def hub_rows(kind, values, location="01", target="wk inc flu hosp"):
    return [
        f"2025-01-11,{location},{ahead},{target},2025-01-{11 + 7 * ahead},{kind},{key},{value + ahead}"
        for ahead in range(2)
        for key, value in values.items()
    ]


QUANTILES = hub_rows("quantile", {0.1: 10, 0.5: 20, 0.9: 40})


def test_quantiles_are_interpolated_but_not_extrapolated(saved):
    forecast = read_forecast(saved(HUBVERSE, *QUANTILES))
    assert forecast.starts == (date(2025, 1, 5), date(2025, 1, 12))
    assert forecast.quantile(0.7) == pytest.approx([30, 31])
    with pytest.raises(DataError, match="quantiles from"):
        forecast.quantile(0.99)


def test_samples_give_the_mean_and_quantiles(saved):
    forecast = read_forecast(saved(HUBVERSE, *hub_rows("sample", {"a": 1, "b": 2, "c": 9})))
    assert (forecast.mean.tolist(), forecast.quantile(0.5).tolist()) == ([4, 5], [2, 3])


def test_two_places_need_a_choice_and_a_code_may_lose_its_zero(saved):
    path = saved(HUBVERSE, *QUANTILES, *hub_rows("quantile", {0.1: 1, 0.9: 2}, location="02"))
    with pytest.raises(DataError) as caught:
        read_forecast(path)
    assert (caught.value.column, caught.value.choices) == ("location", preview(path).sites["location"])
    assert read_forecast(path, where={"location": 1}).quantile(0.5)[0] == 20


def test_the_admissions_target_is_picked_from_others(saved):
    path = saved(HUBVERSE, *hub_rows("quantile", {0.1: 1, 0.9: 2}, target="wk inc death"), *QUANTILES)
    assert read_forecast(path).quantile(0.5)[0] == 20


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (hub_rows("quantile", {0.1: 30, 0.9: 20}), "fall"),
        (hub_rows("quantile", {10: 30, 90: 40}), "between 0 and 1"),
        (QUANTILES + hub_rows("quantile", {0.5: 25}), "repeats"),
        (QUANTILES + hub_rows("quantle", {0.6: 25}), "unknown output type"),
        (hub_rows("pmf", {"up": 0}), "no quantiles"),
    ],
)
def test_a_faulty_forecast_is_refused(saved, rows, message):
    with pytest.raises(DataError, match=message):
        read_forecast(saved(HUBVERSE, *rows))


def test_the_older_layout_may_be_daily_and_have_points(saved):
    rows = [
        f"2021-01-04,{ahead} day ahead inc hosp,2021-01-0{4 + ahead},US,{kind},{value}"
        for ahead in (1, 2)
        for kind, value in (("point,NA", 5), ("quantile,0.25", 4), ("quantile,0.75", 6))
    ]
    forecast = read_forecast(
        saved("forecast_date,target,target_end_date,location,type,quantile,value", *rows)
    )
    assert (forecast.period_days, forecast.starts[0], forecast.quantile(0.75)[0]) == (1, date(2021, 1, 5), 6)


def test_target_dates_follow_from_the_horizon_where_they_are_not_given(saved):
    rows = [f"2025-01-11,{ahead},mean,NA,{ahead}" for ahead in (1, 2)]
    forecast = read_forecast(saved("origin_date,horizon,output_type,output_type_id,value", *rows))
    assert forecast.starts == (date(2025, 1, 12), date(2025, 1, 19))


def test_a_curve_keeps_its_days_and_its_bands(saved):
    forecast = read_forecast(
        saved("date,lower_90,mean,upper_90", "2021-01-04,1,2.554,4", "2021-01-05,2,3.125,6")
    )
    assert (forecast.period_days, forecast.mean.tolist()) == (1, [2.554, 3.125])
    assert forecast.quantile(0.95).tolist() == [4, 6]


def test_levels_of_one_model_are_never_mixed_with_anothers(saved):
    rows = [f"{row},{'solo' if n < 3 else 'hub-ensemble'}" for n, row in enumerate(QUANTILES)]
    with pytest.raises(DataError) as caught:
        read_forecast(saved(f"{HUBVERSE},model_id", *rows))
    assert caught.value.choices == ("hub-ensemble", "solo")


def test_of_several_rounds_the_newest_is_offered_first_or_chosen_by_the_day(saved):
    path = saved(HUBVERSE, *QUANTILES, *(row.replace("2025-01-11", "2025-01-04", 1) for row in QUANTILES))
    with pytest.raises(DataError) as caught:
        read_forecast(path)
    assert caught.value.choices == ("2025-01-11", "2025-01-04")
    assert read_forecast(path, as_of="2025-01-10").issued == date(2025, 1, 4)


def by_horizon(saved, origin, target, horizons, extra=""):
    rows = [f"{origin},{target},{ahead},mean,NA,5{extra and ',A'}" for ahead in horizons]
    return saved(f"origin_date,target,horizon,output_type,output_type_id,value{extra}", *rows)


@pytest.mark.parametrize(
    ("origin", "target", "extra", "first", "days"),
    [
        ("2024-04-28", "inc hosp", ",scenario_id", date(2024, 4, 28), 7),
        ("2024-04-28", "wk inc hosp", "", date(2024, 4, 28), 7),
        ("2024-04-27", "weekly admissions", "", date(2024, 4, 28), 7),
        ("EW202417", "inc hosp", "", date(2024, 4, 28), 7),
        ("2024-04-28", "day inc hosp", "", date(2024, 4, 29), 1),
    ],
)
def test_horizon_1_is_the_first_period_after_the_origin(saved, origin, target, extra, first, days):
    forecast = read_forecast(by_horizon(saved, origin, target, (1, 2, 3), extra))
    assert (forecast.starts[0], forecast.period_days) == (first, days)


@pytest.mark.parametrize("origin", ["2022-12-17", "2022-12-18", "2022-12-19"])
def test_horizons_of_no_stated_unit_are_asked_about(saved, origin):
    path = by_horizon(saved, origin, "inc hosp", range(1, 15))
    with pytest.raises(DataError) as caught:
        read_forecast(path)
    assert (caught.value.option, caught.value.choices) == ("horizon_days", (1, 7))
    assert read_forecast(path, horizon_days=1).period_days == 1


@pytest.mark.parametrize("target", ["wk inc flu hosp rate", "wk inc case", "hospital occupancy"])
def test_another_target_is_refused_until_chosen(saved, target):
    path = saved(HUBVERSE, *hub_rows("quantile", {0.1: 1, 0.9: 2}, target=target))
    with pytest.raises(DataError, match="not admissions"):
        read_forecast(path)
    assert target in read_forecast(path, where={"target": target}).warnings[0]


@pytest.mark.parametrize(
    ("header", "past", "future"),
    [
        ("type,median,lower_90,upper_90", "estimate based on partial data,3,2,4", "forecast,9,7,12"),
        ("art,anzahl", "gemessen,3", "Prognose,9"),
        ("y,yhat", "2,3", ",9"),
        ("is_forecast,admissions", "FALSE,3", "TRUE,9"),
        ("mean,lo 80,hi 80", "3,,", "9,7,12"),
        ("trend,trend_lower,trend_upper,yhat_lower,yhat_upper,yhat", "3,3,3,-1,5,3", "9,8,10,-1,15,9"),
        ("sample,type,value", "1,estimate,3", "1,forecast,9"),
    ],
)
def test_a_fit_to_the_past_is_not_taken_for_the_future(saved, header, past, future):
    path = saved(
        f"ds,{header}", *(f"2026-03-{day:02},{past if day < 15 else future}" for day in range(1, 29))
    )
    forecast = read_forecast(path)
    assert (forecast.starts[0], set(forecast.mean)) == (date(2026, 3, 15), {9})
    assert preview(path).is_forecast


def test_a_label_in_an_unknown_language_that_changes_once_is_doubted(saved):
    path = saved(
        "datum,typ,mean", *(f"2026-03-{day:02},{'odhad' if day < 15 else 'vyhled'},4" for day in range(1, 29))
    )
    assert "as_of='2026-03-14'" in read_forecast(path).warnings[0]


def test_a_named_column_shows_whether_a_file_is_a_forecast(saved):
    path = saved("date,admissions,predicted", "2026-03-01,3,4", "2026-03-02,,5")
    assert [preview(path, admissions=name).is_forecast for name in (None, "predicted")] == [False, True]
