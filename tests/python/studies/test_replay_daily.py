from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest

import bedcore
from bedcore.data import sample_history_path

DAYS = bedcore.read_history(sample_history_path(), period_days=1)
START = date(2026, 3, 2)
FIRST = DAYS.starts.index(START)
STEPS = [0, 12, 20, 36, 64, 84, 114]
HOSPITAL = bedcore.example("general-hospital").replace(
    {
        "horizon.periods": 4,
        "horizon.peak_period": 2,
        "horizon.review_days": 2,
        "beds.isolation": 36,
        "ordinary_ward.patients": 340,
        "limits.conversion_days": 3,
        "limits.max_conversions": 30,
        "limits.max_electives": [110, 110, 20, 110],
        "costs.shortage": 30_000,
        "goals.shortage_risk": None,
        "goals.subsidy_budget": 100_000,
    }
)


def ten_spare(states):
    """Ten beds to spare."""
    return states.isolation_patients + 10, 40


def replay(history=DAYS, changes=None, **options):
    options = {"start": START, "resolution": "draft", "paths": 20} | options
    return bedcore.replay(HOSPITAL.replace(changes or {}), history, **options)


def quick(history=DAYS, changes=None, **options):
    return replay(history, {"goals.subsidy_budget": None} | (changes or {}), **{"periods": 2} | options)


@pytest.fixture(scope="module")
def result():
    return replay(rules={"ours": ten_spare})


def courses(result):
    table = pd.DataFrame(result.day_records())
    return {name: table[f"{name}_beds"].to_numpy() for name in result.runs}


def test_every_real_day_is_paid_for(result):
    census = DAYS.census[FIRST : FIRST + 28]
    for name, held in courses(result).items():
        ordered = [36, 36, 36, *held]
        spare = np.array([min(ordered[day : day + 4]) for day in range(28)]) - census
        change, parts = np.diff(held, prepend=36), result.runs[name].cost_parts
        assert parts["shortage"] == pytest.approx(30_000 / 7 * -spare[spare < 0].sum())
        assert parts["idle_bed"] == pytest.approx(300 / 7 * spare[spare > 0].sum())
        assert parts["to_isolation"] == pytest.approx(1500 * change[change > 0].sum())
        assert result.shortage[name] == pytest.approx(-spare[spare < 0].sum() / 7)
        assert result.records()[list(result.runs).index(name)]["days_short"] == (spare < 0).sum()
    assert result.shortage["occupancy_rule"] > 0


def test_every_policy_keeps_to_every_limit(result):
    mornings = DAYS.census[FIRST - 1 : FIRST + 27]
    for name, held in courses(result).items():
        before, run = np.r_[36, held[:-1]], result.runs[name]
        assert set(held) <= set(STEPS)
        assert (held == before)[1::2].all()
        assert (held >= np.minimum(before, mornings)).all()
        assert (abs(held - np.r_[[36] * 7, held[:-7]]) <= 30).all()
        assert (run.subsidy_spend.sum(axis=1) <= 100_000).all()
        assert (run.elective_admissions <= [110, 110, 20, 110]).all()
        assert (run.ordinary_patients + run.isolation_beds <= 420).all()


def test_more_isolation_beds_leave_a_longer_list():
    runs = quick(rules={"few": lambda _: (36, 0), "many": lambda _: (114, 0)}).runs
    assert runs["many"].waiting[:, -1].mean() > runs["few"].waiting[:, -1].mean() + 10


def test_the_rivals_are_the_rules_that_they_say(result):
    assert list(result.cost)[-4:] == ["occupancy_rule", "trend_rule", "ours", "hindsight"]
    assert result.cost["hindsight"] == min(result.cost.values())
    assert result.records()[-2]["description"] == "Ten beds to spare."
    saving = 1 - result.cost["optimal"] / result.cost["occupancy_rule"]
    assert f"{saving:.0%} less than the 90/70 rule" in result.summary()
    assert '"ours"' in result.summary()
    crowded = next(day for day in range(0, 28, 2) if DAYS.census[FIRST + day - 1] > 0.9 * 36)
    assert courses(result)["occupancy_rule"][: crowded + 1].tolist() == [36] * crowded + [64]


def test_stated_risks_are_set_beside_what_happened(result):
    weeks = pd.DataFrame(result.day_records()).groupby(np.arange(28) // 7)
    rows = pd.DataFrame(result.period_records())
    assert result.risks == {
        "periods": 4,
        "expected_short": pytest.approx(rows.stated_risk.sum()),
        "short": (weeks.shortage.max() > 0).sum(),
        "over_high": (weeks.census.max() > rows.busiest_high).sum(),
    }
    first = bedcore.today(HOSPITAL, DAYS, START - timedelta(1), "draft")
    assert rows.stated_risk[0] == first.period_shortage_chance
    assert courses(result)["optimal"][0] == first.decision.isolation_beds
    assert rows.referrals[0] == first.decision.referrals
    assert rows.optimal_beds.tolist() == weeks.optimal_beds.last().tolist()


def test_later_counts_change_no_earlier_decision():
    def doubled_from_the_eighth_day(factor):
        scale = np.where(np.arange(len(DAYS)) >= FIRST + 7, factor, 1)
        history = bedcore.History(DAYS.starts, scale * DAYS.admissions, scale * DAYS.census, 1)
        return courses(quick(history, {"beds.wards": None}))["optimal"]

    real, changed = doubled_from_the_eighth_day(1), doubled_from_the_eighth_day(2)
    assert (real[:8] == changed[:8]).all()
    assert (real[8:] != changed[8:]).any()


def test_a_census_alone_with_days_missing_is_replayed_around_its_largest_wave():
    kept = [index for index, day in enumerate(DAYS.starts) if day.weekday() < 5]
    census = DAYS.census.copy()
    census[200] = 900  # A slip, and no wave.
    result = quick(bedcore.History([DAYS.starts[i] for i in kept], None, census[kept], 1), start=None)
    assert result.starts[0] <= DAYS.starts[DAYS.census.argmax()] < result.starts[0] + timedelta(14)
    assert result.period_records()[0]["admissions"] is None
    assert "No census is recorded for 4 days" in result.notes[0]


def test_fixed_beds_that_cannot_be_returned_are_not_said_to_be():
    result = quick(changes={"costs.shortage": 1, "beds.isolation": 20, "isolation_ward.overflow": False})
    assert result.static_beds == 20
    assert result.records()[1]["description"] == "Keep 20 isolation beds throughout."


def test_a_risk_goal_gives_shortages_their_price():
    changes = {"costs.shortage": None, "goals.shortage_risk": 0.1, "beds.isolation": 20}
    result, one_week = quick(changes=changes, periods=1), {"horizon.periods": 1, "horizon.peak_period": 1}
    first = bedcore.today(
        HOSPITAL.replace(changes | one_week | {"goals.subsidy_budget": None}),
        DAYS,
        START - timedelta(1),
        "draft",
        paths=20,
    )
    assert f"£{float(f'{first.plan.policy.shortage_price:.2g}'):,.0f} a patient" in result.notes[-1]
    assert result.runs["optimal"].cost_parts["shortage"].min() > 0
