import pickle
from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bedcore.errors import ScenarioError
from bedcore.scenario import FIELDS, Scenario, example, parse_setting

DISTRICT = example("district-hospital")


def faults(changes):
    with pytest.raises(ScenarioError) as caught:
        DISTRICT.replace(changes)
    return {problem.key: problem.message for problem in caught.value.problems}


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [
        ("costs.shortage", -1, "negative"),
        ("costs.shortage", float("nan"), "finite"),
        ("costs.shortage", float("inf"), "finite"),
        ("costs.shortage", 10**400, "at most"),
        ("costs.shortage", "800", "not the text '800'"),
        ("costs.shortage", True, "not true"),
        ("costs.shortage", [1], "not a list"),
        ("costs.waiting", 5, "linear, quadratic"),
        ("beds.total", 600.5, "whole number"),
        ("beds.total", 100_001, "at most 100,000"),
        ("beds.total", None, "missing"),
        ("beds.isolation", 601, "600 beds"),
        ("ordinary_ward.patients", 577, "576 ordinary beds"),
        ("horizon.periods", 371, "at most 370"),
        ("horizon.periods", 0, "at least 1"),
        ("horizon.peak_period", [9, 4], "lower end first"),
        ("horizon.peak_period", [1, 2, 3], "list of 3"),
        ("horizon.start", "02/11/2026", "year-month-day"),
        ("horizon.start", date(9999, 12, 31), "years"),
        ("arrivals.elective.expected", [1, 2], "list of 2, but needs 20"),
        ("arrivals.elective.cv", [0] * 19 + [-1], "period 20 must not be negative"),
        ("arrivals.elective.growth_after_peak", 1, "together with expected"),
        ("arrivals.epidemic.last", None, "missing"),
        ("arrivals.emergency.persistence", 0.5, "no persistence"),
        ("limits.conversion_delay", 2, "0 or 1"),
        ("name", "a\x1bb", "control"),
        ("format", 4, "upgrade"),
    ],
)
def test_a_fault_names_its_key_and_cause(key, value, cause):
    found = faults({key: value})
    assert list(found) == [key]
    assert cause in found[key]


def test_faults_within_and_across_keys_come_together():
    changes = {
        "format": 4,
        "costs.shortge": 1,
        "costs.idle_bed": -3,
        "ordinary_ward.patients": 590,
        "arrivals.elective.expected": [1],
        "arrivals.epidemic.growth": 9,
    }
    assert faults(changes).keys() == changes.keys()


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("costs.shortge", "costs.shortage"),
        ("Costs.Shortage", "costs.shortage"),
        ("costs.max_referrals", "limits.max_referrals"),
        ("horizon.peak", "horizon.peak_period"),
        ("limit", "limits"),
        ("arrivals.elective.persistance", "arrivals.elective.persistence"),
    ],
)
def test_a_misspelt_key_suggests_the_right_one(typed, meant):
    assert faults({typed: 1})[typed].endswith(f"did you mean {meant}?")


def test_a_misspelt_required_key_is_one_fault():
    assert list(faults({"beds.total": None, "beds.totl": 600})) == ["beds.totl"]


def test_explosive_growth_is_refused_with_its_size_under_the_latest_peak():
    message = faults({"arrivals.epidemic.growth": 4})["arrivals.epidemic.growth"]
    assert f"{14 * 4**9:,} in period 9" in message
    assert (
        DISTRICT.replace({"arrivals.epidemic.growth": 4, "horizon.peak_period": 8}).horizon.peak_period == 8
    )


def test_growth_beyond_any_float_after_an_early_peak_is_refused():
    found = faults({"arrivals.epidemic.growth_after_peak": 1000, "horizon.periods": 370})
    assert "e+1099" in found["arrivals.epidemic.growth_after_peak"]


@pytest.mark.parametrize(
    "changes",
    [
        {"isolation_ward.patients": 5000},
        {"beds.isolation": 600, "ordinary_ward.patients": 0},
        {"horizon.periods": 1, "horizon.peak_period": 50},
        {"horizon.periods": 370, "beds.total": 100_000, "costs.shortage": 1e12},
        {"arrivals.epidemic.last": 0, "arrivals.epidemic.growth": 1000, "arrivals.epidemic.variance": 0},
        {"waiting_list.capacity": 0, "limits.max_isolation": 9000, "limits.max_conversions": 0},
        {"arrivals.epidemic.cv": 2, "horizon.discount": 0},
    ],
)
def test_zeros_and_extremes_are_accepted(changes):
    scenario = DISTRICT.replace(changes)
    assert {key: scenario.get(key) for key in changes} == changes


def test_numpy_values_become_plain_ones():
    scenario = DISTRICT.replace(
        {
            "beds.total": np.float32(700),
            "arrivals.elective.expected": np.arange(20),
            "horizon.peak_period": [np.int8(2), np.int64(3)],
            "horizon.start": np.datetime64("2027-01-04"),
        }
    )
    assert type(scenario.beds.total) is int
    assert scenario.arrivals.elective.expected == tuple(range(20))
    assert scenario.horizon.peak_period == (2, 3)
    assert scenario.period_starts()[:2] == (date(2027, 1, 4), date(2027, 1, 11))


def test_one_way_replaces_the_other():
    scenario = DISTRICT.replace({"arrivals.epidemic.expected": 5, "ordinary_ward.discharge_fraction": 0.5})
    epidemic = scenario.arrivals.epidemic
    assert (epidemic.growth, epidemic.growth_after_peak, epidemic.last, epidemic.cv) == (
        None,
        None,
        None,
        0.1,
    )
    assert scenario.ordinary_ward.mean_stay_days is None


def test_a_table_is_replaced_or_removed_whole():
    scenario = DISTRICT.replace({"costs.subsidy": {"linear": 1}, "limits": None})
    assert (scenario.costs.subsidy.linear, scenario.costs.subsidy.quadratic) == (1, 0)
    assert (scenario.limits.conversion_block, scenario.limits.max_referrals) == (1, None)


def test_persistence_defaults_by_way_and_is_zero_for_emergencies():
    changes = {
        "arrivals.emergency.growth": 1,
        "arrivals.emergency.last": 5,
        "arrivals.emergency.persistence": 0,
    }
    arrivals = DISTRICT.replace(changes).arrivals
    streams = (arrivals.epidemic, arrivals.elective, arrivals.emergency)
    assert [stream.effective_persistence for stream in streams] == [1, 0, 0]


def test_scenarios_and_their_errors_pickle():
    assert pickle.loads(pickle.dumps(DISTRICT)).to_toml() == DISTRICT.to_toml()
    with pytest.raises(ScenarioError) as caught:
        DISTRICT.get("costs.shortge")
    assert pickle.loads(pickle.dumps(caught.value)).problems == caught.value.problems


def test_equality_ignores_comments_and_spelt_out_defaults():
    plain = Scenario.from_dict(DISTRICT.to_dict())
    assert plain == DISTRICT
    assert hash(plain) == hash(DISTRICT)
    assert DISTRICT.replace({"costs.shortage": 1}) != DISTRICT


@pytest.mark.parametrize(
    ("setting", "value"),
    [
        ("costs.shortage=800", 800),
        ("horizon.discount = .9", 0.9),
        ("horizon.peak_period=[2, 5]", [2, 5]),
        ("horizon.start=2027-01-04", date(2027, 1, 4)),
        ("costs.subsidy={linear=1}", {"linear": 1}),
        ("name=St Mary's = #1", "St Mary's = #1"),
        ("name=2026", "2026"),
        ('name="Quoted"', "Quoted"),
        ("limits.max_referrals=none", None),
    ],
)
def test_settings_read_as_toml_or_bare_text(setting, value):
    assert parse_setting(setting) == (setting.partition("=")[0].strip(), value)


@pytest.mark.parametrize(("setting", "cause"), [("shortage", "KEY=VALUE"), ("shortage=1", "costs.shortage")])
def test_a_bad_setting_says_how_to_write_it(setting, cause):
    with pytest.raises(ScenarioError, match=cause):
        parse_setting(setting)


ANYTHING = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text() | st.dates() | st.times(),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(), inner, max_size=2),
    max_leaves=4,
)


@settings(derandomize=True, deadline=None, database=None, max_examples=300)
@given(st.sampled_from(list(FIELDS)), ANYTHING)
def test_any_value_is_either_refused_or_survives_saving(key, value):
    try:
        scenario = DISTRICT.replace({key: value})
    except ScenarioError as error:
        assert error.problems
    else:
        assert Scenario.from_toml(scenario.to_toml()) == scenario
