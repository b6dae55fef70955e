from datetime import date

import pytest

import bedcore
from bedcore.errors import ScenarioError
from bedcore.scenario import Refit, example, next_period

BASE = example("district-hospital").replace({"horizon.periods": 5, "horizon.peak_period": 3})
SEEN = {
    "isolation_beds": 30,
    "isolation_patients": 21,
    "ordinary_patients": 548,
    "waiting": 910,
    "epidemic_arrivals": 25,
}


def mean_arrivals(scenario, first_seen=None):
    """The model's recursion for the epidemic's mean, which is linear in the last arrivals."""
    stream, peak = scenario.arrivals.epidemic, scenario.horizon.peak_period
    keep, before, last, means = stream.effective_persistence, stream.last or 0, stream.last, []
    for t in range(1, scenario.horizon.periods + 1):
        if stream.expected is None:
            trend = before * (stream.growth if t <= peak else stream.growth_after_peak)
        else:
            trend = stream.expected[t - 1] if isinstance(stream.expected, tuple) else stream.expected
        means.append(trend * (1 - keep + keep * last / before) if before else trend)
        before, last = trend, first_seen if t == 1 and first_seen is not None else means[-1]
    return means


def test_the_state_dates_and_lists_move_on():
    moved = next_period(BASE.replace({"arrivals.emergency.cv": [0.1, 0.2, 0.3, 0.4, 0.5]}), **SEEN)
    assert (moved.horizon.periods, moved.horizon.start) == (4, date(2026, 11, 9))
    assert (moved.beds.isolation, moved.isolation_ward.patients) == (30, 21)
    assert (moved.ordinary_ward.patients, moved.waiting_list.patients) == (548, 910)
    assert moved.arrivals.emergency.cv == (0.2, 0.3, 0.4, 0.5)
    assert moved.to_toml().startswith("# Every figure is illustrative")


@pytest.mark.parametrize("persistence", [0, 0.6, 1])
@pytest.mark.parametrize("expected", [20, [10, 20, 40, 30, 5], [10, 20, 0, 30, 5], [0, 20, 40, 30, 5]])
def test_an_expected_curve_keeps_every_implied_mean(expected, persistence):
    old = BASE.replace({"arrivals.epidemic.expected": expected, "arrivals.epidemic.persistence": persistence})
    assert mean_arrivals(next_period(old, **SEEN)) == pytest.approx(mean_arrivals(old, 25)[1:])


@pytest.mark.parametrize(("persistence", "exact_periods"), [(0, 4), (0.6, 1), (1, 4)])
@pytest.mark.parametrize("peak", [0, 1, 3, 9])
def test_growth_keeps_the_implied_means(peak, persistence, exact_periods):
    old = BASE.replace({"horizon.peak_period": peak, "arrivals.epidemic.persistence": persistence})
    new = mean_arrivals(next_period(old, **SEEN))
    assert new[:exact_periods] == pytest.approx(mean_arrivals(old, 25)[1 : 1 + exact_periods])


@pytest.mark.parametrize(
    ("peak", "passed", "moved", "trend"),
    [
        ([4, 9], None, (3, 8), 18.2),
        ([0, 3], False, (0, 2), 18.2),
        ([0, 1], None, 0, 18.2),
        ([0, 3], True, 0, 11.2),
        (5, True, 0, 11.2),
        (0, False, 0, 11.2),
        (None, None, None, 18.2),
    ],
)
def test_the_peak_and_the_trend_follow_what_was_seen(peak, passed, moved, trend):
    old = BASE.replace({"horizon.peak_period": peak, "arrivals.epidemic.persistence": 0})
    new = next_period(old, **SEEN, peak_passed=passed)
    assert (new.horizon.peak_period, new.arrivals.epidemic.last) == (moved, trend)


def test_unseen_streams_follow_their_trend():
    growing = {"growth": 1.1, "last": 100}
    old = BASE.replace({"arrivals.elective": growing, "arrivals.emergency": growing})
    assert next_period(old, **SEEN).arrivals.elective.last == 110
    arrivals = next_period(old, **SEEN, elective_arrivals=90).arrivals
    assert (arrivals.elective.last, arrivals.emergency.last) == (90, 110)


def test_keeping_the_horizon_repeats_each_lists_last_value():
    old = BASE.replace({"arrivals.elective.expected": [1, 2, 3, 4, 5]})
    assert next_period(old, **SEEN, keep_horizon=True).arrivals.elective.expected == (2, 3, 4, 5, 5)


def test_every_fault_in_what_was_seen_is_named():
    with pytest.raises(ScenarioError) as caught:
        next_period(
            BASE.replace({"horizon.periods": 1}),
            **SEEN | {"epidemic_arrivals": -1, "ordinary_patients": 599, "waiting": None},
        )
    assert {problem.key for problem in caught.value.problems} == {
        "horizon.periods",
        "epidemic_arrivals",
        "ordinary_ward.patients",
        "waiting_list.patients",
    }


@pytest.mark.parametrize("given_by", [{}, {"arrivals.epidemic": {"expected": 20, "persistence": 1}}])
def test_a_period_without_arrivals_does_not_end_the_epidemic(given_by):
    quiet = next_period(BASE.replace(given_by), **SEEN | {"epidemic_arrivals": 0})
    assert mean_arrivals(quiet)[0] == pytest.approx(0.5 if given_by else 0.65)
    plan = bedcore.plan(quiet, "draft", paths=200)
    assert plan.run.epidemic_arrivals[:, -1].any()
    assert "no new epidemic patients last week" in plan.summary()
    assert next_period(quiet, **SEEN).notes.doubts == ()


@pytest.mark.parametrize("days", [0.5, 3.5, 30.4])
def test_fractions_of_a_day_add_up(days):
    first = moved = BASE.replace({"horizon.period_days": days})
    for passed in range(1, 5):
        moved = bedcore.Scenario.from_toml(next_period(moved, **SEEN).to_toml())
        assert moved.period_starts() == first.period_starts()[passed:]
    assert (moved.horizon.start - date(2026, 11, 2)).days == int(4 * days)


def test_a_real_hospitals_keys_move_on():
    refits = [{"beds": 4, "ready": date(2026, 11, 9)}, {"beds": 8, "ready": date(2026, 11, 10)}]
    old = example("general-hospital").replace(
        {"beds.refitting": refits, "limits.max_referrals": range(16), "notes.forecast_periods": 4}
    )
    seen = SEEN | {"isolation_beds": 20, "ordinary_patients": 360}
    new = next_period(old, **seen, referrals=10)
    assert new.goals.subsidy_budget == 400_000 - 37_000 - 1_000
    assert (new.limits.max_electives[5:9], new.limits.max_referrals[0]) == ((110, 40, 40, 110), 1)
    # Elm bay, which opened since, is ready before the side rooms are.
    assert new.beds.refitting == (Refit(8, date(2026, 11, 10), "Side rooms"),)
    assert new.notes.forecast_periods == 3
    assert "goals.subsidy_budget" in new.made_up
    assert "ordinary_ward.patients" not in new.made_up
    assert next_period(old, **seen, referrals=200).goals.subsidy_budget == 0
    assert "referrals were not given" in next_period(old, **seen).notes.doubts[0]
