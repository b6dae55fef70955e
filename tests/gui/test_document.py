from datetime import date

import pytest

from bedcore.scenario import example, example_names, load
from bedcore_gui.document import ScenarioDocument

DISTRICT = example("district-hospital")


@pytest.fixture
def document():
    return ScenarioDocument(DISTRICT)


def test_a_half_edited_draft_keeps_the_last_valid_scenario(document, qtbot):
    with qtbot.assertNotEmitted(document.scenario_changed), qtbot.waitSignal(document.problems_changed):
        document.set_value("beds.total", "6x")
    assert (document.value("beds.total"), document.scenario) == ("6x", DISTRICT)
    assert list(document.problems) == ["beds.total"]
    with qtbot.waitSignal(document.scenario_changed) as changed:
        document.set_value("beds.total", 700)
    assert changed.args[0].beds.total == 700
    assert not document.problems


def test_a_run_of_typing_is_one_undo_step(document):
    for value in (7, 70, 700):
        document.set_value("beds.total", value, typing=True)
    document.finish_typing()
    document.set_value("beds.total", 800, typing=True)
    document.history.undo()
    assert (document.scenario.beds.total, document.is_dirty) == (700, True)
    document.history.undo()
    assert (document.scenario, document.is_dirty) == (DISTRICT, False)
    document.history.redo()
    assert document.scenario.beds.total == 700


def test_replacing_the_scenario_is_one_undo_step(document):
    document.replace_scenario(example("thesis-weak"), "Next period")
    assert (document.scenario, document.history.undoText()) == (example("thesis-weak"), "Next period")
    document.history.undo()
    assert document.scenario == DISTRICT


def test_switching_alternatives_and_back_loses_nothing(document):
    document.choose_way("arrivals.epidemic", 1)
    assert list(document.problems) == ["arrivals.epidemic.expected"]
    document.set_value("arrivals.epidemic.expected", 9)
    assert (document.scenario.arrivals.epidemic.expected, document.scenario.arrivals.epidemic.growth) == (
        9,
        None,
    )
    document.choose_way("arrivals.epidemic", 0)
    assert document.scenario == DISTRICT


def test_shortening_the_plan_and_lengthening_it_again_keeps_a_list(document):
    document.set_value("arrivals.elective.expected", list(range(20)))
    document.set_value("horizon.periods", 2)
    assert document.scenario.arrivals.elective.expected == (0, 1)
    document.set_value("horizon.periods", 20)
    assert document.scenario.arrivals.elective.expected == tuple(range(20))
    document.set_value("horizon.periods", 21)
    assert list(document.problems) == ["arrivals.elective.expected"]


@pytest.mark.parametrize("name", example_names())
def test_saving_writes_only_what_was_edited(name, tmp_path):
    document = ScenarioDocument(example(name))
    document.set_value("horizon.start", date(2027, 1, 4))
    document.save(tmp_path / "ward.toml")
    assert (
        load(tmp_path / "ward.toml").to_toml()
        == example(name).replace({"horizon.start": "2027-01-04"}).to_toml()
    )
    assert (document.is_dirty, document.title) == (False, "ward.toml")
    document.history.undo()
    assert document.is_dirty
