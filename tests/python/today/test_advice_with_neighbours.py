from datetime import timedelta

import pytest
from nearby_counts import DAYS, NEARBY, OWN, PHRASE, STEADY, watch_forecasts

import bedcore

HOSPITAL = bedcore.example("general-hospital").replace(
    {"horizon.periods": 3, "horizon.peak_period": 2, "horizon.review_days": 3, "costs.shortage": 30_000}
    | {"goals.shortage_risk": None, "goals.subsidy_budget": None}
)


def test_every_forecast_behind_an_advice_has_the_neighbours_as_they_were_known(monkeypatch):
    calls = watch_forecasts(monkeypatch)
    advice = bedcore.today(HOSPITAL, OWN.until(DAYS[-5]), DAYS[-3], "draft", neighbours=NEARBY, paths=100)
    before_the_tripwire = len(calls)
    assert advice.summary().count(PHRASE) == 1
    assert len(calls) > before_the_tripwire
    known = NEARBY.until(DAYS[-3])
    assert {name for name, given in calls[:before_the_tripwire] if given == known} == {
        "fit_from",
        "forecast_patients",
    }
    # A tripwire's forecasts carry those counts on, and do not look at the real ones.
    assert all(given.until(DAYS[-3]) == known and given != NEARBY for _, given in calls)
    assert advice.nearby == advice.to_dict()["nearby"] == PHRASE
    assert not any(PHRASE in warning for warning in advice.warnings)


def test_weekly_counts_have_the_phrase_too_and_none_without_neighbours():
    weeks = bedcore.History(DAYS[::7], None, STEADY[6::7])
    for neighbours, phrase in ((NEARBY, PHRASE), (None, "")):
        advice = bedcore.today(HOSPITAL, weeks, resolution="draft", neighbours=neighbours, paths=100)
        assert (advice.nearby, advice.reason().endswith(f" {PHRASE}.")) == (phrase, bool(phrase))


def test_a_replay_never_sees_the_neighbours_later_days(monkeypatch):
    calls = watch_forecasts(monkeypatch)
    bedcore.replay(HOSPITAL, OWN, DAYS[28], 1, neighbours=NEARBY, resolution="draft", paths=10)
    for function in ("fit_from", "forecast_patients"):
        seen = [given for name, given in calls if name == function]
        assert seen == [NEARBY.until(DAYS[28] + timedelta(day - 1)) for day in (0, 3, 6)]


@pytest.mark.parametrize("function", [bedcore.today, bedcore.replay])
def test_neighbours_must_be_a_history(function):
    with pytest.raises(bedcore.DataError, match="must be a History, not a list"):
        function(HOSPITAL, OWN, neighbours=[412])
