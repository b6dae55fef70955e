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
