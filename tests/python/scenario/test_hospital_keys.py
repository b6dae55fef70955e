import pickle
from datetime import date

import pytest

from bedcore.errors import ScenarioError
from bedcore.scenario import NamedWard, Scenario, example, example_names, starter_text

GENERAL = example("general-hospital")
PLAIN = Scenario.from_dict(example("district-hospital").replace({"notes": None}).to_dict())


@pytest.mark.parametrize(
    ("changes", "key", "cause"),
    [
        ({"beds.wards": [{"name": "Oak", "beds": 421}]}, "beds.wards", "421 beds, more than the 420"),
        ({"beds.wards": [{"name": "Oak", "beds": 2}] * 2}, "beds.wards", "'Oak' is given twice"),
        ({"beds.wards": [{"name": " ", "beds": 2}]}, "beds.wards", "have a name"),
        ({"beds.wards": [{"name": "Oak", "beds": 0}]}, "beds.wards", "entry 1 .* beds must be at least 1"),
        ({"beds.wards": [{"name": "Oak", "bed": 2}]}, "beds.wards", "name and beds, not name, bed"),
        ({"beds.wards": [12, 8]}, "beds.wards", "name and beds, not 12"),
        ({"limits.conversion_block": 4}, "limits.conversion_block", "beds.wards"),
        ({"limits.max_conversions": 29}, "limits.max_conversions", r"convert Rowan \(30 beds\)"),
        ({"limits.max_electives": [1, 2]}, "limits.max_electives", "list of 2, but needs 16"),
        ({"limits.max_referrals": [1] * 17}, "limits.max_referrals", "list of 17, but needs 16"),
        ({"limits.max_occupancy": 0}, "limits.max_occupancy", "at least"),
        ({"limits.max_occupancy": 92}, "limits.max_occupancy", "at most 1"),
        ({"limits.conversion_days": 8}, "limits.conversion_days", "longer than a period"),
        ({"limits.conversion_delay": 1}, "limits.conversion_delay", "conversion_days"),
        ({"beds.refitting": [{"beds": 13, "ready": "2026-11-04"}]}, "beds.refitting", "more than the 12"),
        ({"isolation_ward.overflow": "yes"}, "isolation_ward.overflow", "true or false"),
        ({"notes.made_up": ["costs.idle_beds"]}, "notes.made_up", "did you mean costs.idle_bed"),
    ],
)
def test_a_fault_in_a_hospitals_rules_is_named(changes, key, cause):
    with pytest.raises(ScenarioError, match=cause) as caught:
        GENERAL.replace(changes)
    assert [problem.key for problem in caught.value.problems] == [key]


def test_a_scenario_survives_every_round_trip():
    scenario = GENERAL.replace({"beds.refitting": [{"beds": 8, "ready": date(2026, 11, 4)}]})
    rebuilt = Scenario.from_dict(scenario.to_dict())
    assert scenario.beds.wards[3] == NamedWard("Oak", 28)
    assert (
        scenario == rebuilt == Scenario.from_toml(rebuilt.to_toml()) == pickle.loads(pickle.dumps(scenario))
    )
    assert rebuilt.made_up == scenario.made_up


@pytest.mark.parametrize(
    "change", [{"currency": "£"}, {"isolation_ward.overflow": False}, {"limits.max_referrals": [1] * 20}]
)
def test_a_file_is_format_2_only_while_it_needs_to_be(change):
    assert PLAIN.replace({"beds.total": 700}).to_toml().startswith("format = 1\n")
    saved = PLAIN.replace(change).to_toml()
    assert saved.startswith("format = 2\n")
    assert Scenario.from_toml(saved).replace(dict.fromkeys(change)).to_toml().startswith("format = 1\n")


def test_wards_written_as_tables_can_be_changed():
    text = PLAIN.replace({"limits": None}).to_toml() + '[[beds.wards]]\nname = "Oak"  # east\nbeds = 24\n'
    scenario = Scenario.from_toml(text)
    assert "# east" in scenario.replace({"beds.total": 700}).to_toml()
    for wards in ([NamedWard("Elm", 30)], None):
        changed = scenario.replace({"beds.wards": wards})
        assert Scenario.from_toml(changed.to_toml()) == changed


def test_another_horizon_resizes_the_lists_that_were_not_given():
    assert GENERAL.replace({"horizon.periods": 8}).limits.max_electives == (*[110] * 7, 40)
    fitted = {"arrivals.epidemic.cv": [0.3] + [0.2] * 19, "notes.fitted": ["arrivals.epidemic.cv"]}
    edited_by_hand = PLAIN.replace(fitted).to_toml().replace("periods = 20", "periods = 22")
    assert Scenario.from_toml(edited_by_hand).arrivals.epidemic.cv == (0.3, *[0.2] * 21)


@pytest.mark.parametrize("name", example_names())
def test_an_example_is_marked_as_made_up(name):
    assert {"beds.total", "costs.idle_bed"} <= set(example(name).made_up)


def test_a_figure_loses_its_mark_however_it_is_replaced():
    edited = Scenario.from_toml(starter_text().replace("total = 200", "total = 420"))
    changed = Scenario.from_toml(edited.replace({"costs.idle_bed": 300, "costs.diversion": 1}).to_toml())
    lost = set(Scenario.from_toml(starter_text()).made_up) - set(changed.made_up)
    assert lost == {"beds.total", "costs.idle_bed", "costs.diversion"}


def test_marks_that_a_program_passes_on_still_notice_an_edit_by_hand():
    starter = Scenario.from_toml(starter_text())
    saved = starter.replace({"costs.diversion": 1, "notes.made_up": starter.made_up}).to_toml()
    edited = Scenario.from_toml(saved.replace("total = 200", "total = 420"))
    assert set(starter.made_up) - set(edited.made_up) == {"beds.total"}


@pytest.mark.parametrize(
    ("comment", "saved"),
    [
        ("# 30% more", ""),
        ("# a week", "  # a week"),
        ("# 2025 audit", "  # was 1.3  # 2025 audit"),
        ("# assumed", "  # was 1.3  # assumed"),
    ],
)
def test_a_comment_is_never_left_saying_what_is_false(comment, saved):
    text = PLAIN.to_toml().replace("growth = 1.3", f"growth = 1.3  {comment}")
    for growth in (1.17, 1.2):
        text = Scenario.from_toml(text).replace({"arrivals.epidemic.growth": growth}).to_toml()
        assert f"growth = {growth}{saved}\n" in text
